"""Plain text for a terminal or a pipe. No digit is ever cut off to fit a width."""

from collections.abc import Iterable, Sequence

from exact.model.notation import norm_name, rule_name


def table(header: Sequence[str], rows: Iterable[Sequence[str]], indent: int = 0) -> str:
    """Left-aligned columns. An empty header is left out."""
    lines = [*([header] if header else []), *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        " " * indent + "  ".join(map(str.ljust, line, widths)).rstrip() for line in lines
    )


def counting(count: int, singular: str, plural: str | None = None) -> str:
    return f"{count} {singular if count == 1 else plural or singular + 's'}"


def population_title(rules: Sequence[str], norm: str) -> str:
    """`gDisc + CDC under image-scoring`."""
    return f"{' + '.join(map(rule_name, rules))} under {norm_name(norm)}"

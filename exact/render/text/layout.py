"""Plain text for a terminal or a pipe. No digit is ever cut off to fit a width."""

from exact.display.cells import table

__all__ = ["counting", "formula_text", "table"]


def counting(count: int, singular: str, plural: str | None = None) -> str:
    return f"{count} {singular if count == 1 else plural or singular + 's'}"


def formula_text(expression: object) -> str:
    return str(expression).replace("**", "^")

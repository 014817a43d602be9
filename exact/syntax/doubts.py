r"""Runs of tokens that the grammar reads in one way, and that a writer may mean in another.

Each token becomes one character of a shape, so that a form is a short regular expression:

    a  a name       n  a number     ( ) { }  brackets     + - * ^  signs     F  \frac or a root
    d  the name d   t  the name t   s  * and S  ∗         .  a raised dot    ?  anything else

Before a token, `g` says that it is a TeX command's argument and `_` that a space comes first. A new
line is `|`, or `:` inside brackets.
"""

import re
from collections.abc import Iterator, Sequence

from exact.syntax.mistakes import TextError, doubt
from exact.syntax.tokens import Lexeme

_KINDS = {
    "NAME": "a",
    "NUMBER": "n",
    "OPEN": "(",
    "CLOSE": ")",
    "BEGIN": "{",
    "END": "}",
    "PLUS": "+",
    "MINUS": "-",
    "TIMES": "*",
    "POWER": "^",
    **dict.fromkeys(("FRAC", "ROOT", "TEX_ROOT"), "F"),
}
_VALUES = {"d": "d", "t": "t", "*": "s", "∗": "S", "·": ".", "⋅": ".", "∙": ".", r"\cdot": "."}
_NAME, _GAP = "[adt]", "[_|:]"
_OPERAND = r"(?:\([^()]*\)|[adtn)}])"
_POWER = r"(?:\^(?:n|\{n\}))"

# A form, its reading, and what to write for the other one. {0} and {1} are the form's two groups.
_FORMS = (
    (rf"({_OPERAND})[_:]?(n)", "{0}*{1}", "{0}^{1} for a power"),
    (
        rf"({_NAME}{_POWER}?)_?(\(_?(?:[adtn]|t_?[-+]_?n)_?\))",
        "{0}*{1}",
        "{0} alone, or a declared symbol, for a value or an entry of {0}",
    ),
    (rf"({_NAME})(\^\{{\(n\)\}})", "a power of {0}", "declare {0}{1} as a symbol"),
    (
        rf"(Fg\{{_?d_?{_NAME}_?\}}{_GAP}?g\{{_?d_?{_NAME}_?\}})",
        "a quotient in which d cancels",
        "the derivative in full",
    ),
    (r"([adtn)}])\|([adtn({F])", "a product across the break, with *", "the sign that is missing"),
    (r"(-)[|:](-)", "+", "a single - if the new line only repeats the sign"),
    (r"(?<!\^)(n)\.(n)(?!\^)", "{0}*{1}", "{0}.{1} for a decimal"),
    (rf"({_NAME})S(n)", "{0}*{1}", "{0}^{{*{1}}} for a power of the starred name"),
    (
        rf"({_NAME})[sS]{_GAP}?([-+])|({_OPERAND})_?[sS]{_GAP}?(\+|-(?={_GAP}))",
        "{0}*({1}...)",
        "{0}^* {1} ... if the star marks an equilibrium",
    ),
)


def second_readings(text: str, lexemes: Sequence[Lexeme]) -> Iterator[TextError]:
    """Yield a doubt for each run of tokens that has one of the forms."""
    yield from _chained_arrows(lexemes)
    shapes = list(map(_shape, lexemes, [None, *lexemes]))
    owners = [lexeme for lexeme, shape in zip(lexemes, shapes, strict=True) for _ in shape]
    shape = "".join(shapes)
    for form, taken, other in _FORMS:
        for run in re.finditer(form, shape):
            spans = [run.span(index + 1) for index, group in enumerate(run.groups()) if group]
            parts = [text[owners[start].start : owners[end - 1].end] for start, end in spans]
            yield doubt(taken.format(*parts), other.format(*parts), owners[spans[-1][0]].start)


def _chained_arrows(lexemes: Sequence[Lexeme]) -> Iterator[TextError]:
    """Yield a doubt for each arrow that follows one of its kind within the same brackets."""
    seen: list[set[bool]] = [set()]
    for kind, sign, start, *_ in lexemes:
        if kind == "OPEN":
            seen.append(set())
        elif kind == "CLOSE" and seen[1:]:
            seen.pop()
        elif kind in ("IFF", "IMPLIES", "IMPLIED"):
            if (kind == "IFF") in seen[-1]:
                steps = f"(A {sign} B) and (B {sign} C) for a chain of steps"
                yield doubt(f"A {sign} (B {sign} C)", steps, start)
            seen[-1].add(kind == "IFF")


def _shape(lexeme: Lexeme, before: Lexeme | None) -> str:
    gap = "_" if before and before.end < lexeme.start else ""
    if lexeme.starts_line:
        gap = ":" if lexeme.is_enclosed else "|"
    character = _VALUES.get(lexeme.value) or _KINDS.get(lexeme.kind, "?")
    return gap + ("g" if lexeme.is_argument else "") + character

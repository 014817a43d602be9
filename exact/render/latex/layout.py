"""How long a formula is, and where it may break. TeX chooses among those places (`fitting`).

A formula may break at a space that is not inside braces or short brackets. Widths are in em, and
slightly overestimate those of Computer Modern.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

# What is narrower than this fits beside its number in any column, such as one of two at 12 pt.
ALWAYS_FITS = 15.0
_LINE, _NOTEBOOK_LINE, _WIDEST_PART = 20.3, 36.0, 9.0

_RELATIONS = ("=", "<", ">", r"\approx", r"\le", r"\ge", r"\ne", r"\equiv", r"\to")
_OPERATORS = ("+", "-", "/", r"\times", r"\cdot")
_FRACTIONS = (r"\frac", r"\tfrac")
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
_INNERMOST_BRACKETS = re.compile(r"\\left\(((?:(?!\\left\().)*?)\\right\)")
_INNERMOST_PAIR = re.compile(r"\([^()]*\)")
_FACTOR_ENDS = re.compile(r"(?:[\d)}']|\\,|(?<![\\a-zA-Z])[a-zA-Z])$")
_FACTOR_STARTS = re.compile(r"[\w({]|\\(?:bigg?l|math|t?frac|sqrt)")
_MANY_DIGITS = re.compile(r"\d{21,}")
_SCRIPT_SCALE = 0.8
_WIDTHS = {
    **dict.fromkeys(_RELATIONS, 1.35),
    **dict.fromkeys(("+", "-", r"\times"), 1.24),
    **dict.fromkeys("0123456789/", 0.5),
    **dict.fromkeys("()[]", 0.4),
    **dict.fromkeys(("$", " ", r"\bigl", r"\bigr", r"\left", r"\right", r"\tilde"), 0.0),
    **dict.fromkeys((r"\mathrm", r"\text"), 0.0),
    **dict.fromkeys("mMW", 1.05),
    ".": 0.28,
    "'": 0.3,
    ",": 0.45,
    r"\,": 0.17,
    r"\quad": 1.0,
    r"\qquad": 2.0,
    r"\epsilon": 0.42,
    r"\sum": 1.7,
    r"\sqrt": 1.1,
    r"\cdots": 1.4,
    r"\pmod": 4.0,
    "w": 0.75,
    "i": 0.35,
}


def tokens(formula: str) -> Iterator[str]:
    """Yield each command, character, and whole group in braces."""
    depth = start = 0
    for token in _TOKEN.finditer(formula):
        depth += (token[0] == "{") - (token[0] == "}")
        if not depth:
            yield formula[start : token.end()]
            start = token.end()


def argument(rest: Iterator[str]) -> str:
    """Return what a command or a script applies to, taken from the text without its braces."""
    token = next(each for each in rest if each != " ")
    if token.startswith(r"\math"):
        return token + next(rest)
    return token[1:-1] if token[0] == "{" else token


def width(formula: str) -> float:
    """Return a formula's width on one line."""
    total, rest = 0.0, tokens(formula)
    for token in rest:
        if token[0] == "{":
            total += width(token[1:-1])
        elif token in ("^", "_"):
            total += 0.05 + _SCRIPT_SCALE * width(argument(rest))
        elif token in _FRACTIONS:
            total += 0.3 + max(width(argument(rest)), width(argument(rest)))
        else:
            total += _WIDTHS.get(token, 0.82 if token.lstrip("\\")[:1].isupper() else 0.6)
    return total


def fits(formula: str, lines: int) -> bool:
    """Return whether the formula takes at most about that many lines."""
    return width(formula) < _LINE * lines


def fraction(top: str, bottom: str) -> str:
    return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"


def matrix(cells: Sequence[Sequence[str]]) -> str | None:
    """Return a square matrix, or None if it is too wide for a narrow column."""
    if sum(1 + max(map(width, column)) for column in zip(*cells, strict=True)) > ALWAYS_FITS - 1:
        return None
    rows = r" \\ ".join(" & ".join(row) for row in cells)
    return rf"{{\begin{{pmatrix}} {rows} \end{{pmatrix}}}}"


def loosened(formula: str) -> str:
    r"""Return the same formula, able to break: TeX cannot part `\left` from `\right`."""
    changed = 1
    while changed:
        formula, changed = _INNERMOST_BRACKETS.subn(_bracketed, formula)
    return formula


def _bracketed(inside: re.Match[str]) -> str:
    size = "bigg" if r"\frac" in inside[1] else "big" if "(" in inside[1] else None
    return rf"\{size}l({inside[1]}\{size}r)" if size else f"({inside[1]})"


def sides(formula: str) -> tuple[str, str]:
    """Return what a formula defines, if that is short, and the rest.

    Formulas line up between the two.
    """
    first, *rest = _terms(formula)
    if rest and rest[0][0] in _RELATIONS and width(" ".join(first)) < _WIDEST_PART:
        return " ".join(first), " ".join(word for term in rest for word in term)
    return "", formula


def with_breaks(formula: str, tab: str = "") -> str:
    """Return a formula with its possible breaks marked, and `tab` between its `sides`."""
    left, right = sides(formula)
    if not left and not tab:
        return _sum(formula, 0)
    return " ".join(
        filter(None, [left, tab, (r"\penalty600" if width(left) > 3 else ""), _sum(right, 0)])
    )


def in_running_text(formula: str) -> str:
    """Return a formula for running text, where TeX breaks between terms unaided."""
    if any(width(" ".join(term)) > ALWAYS_FITS for term in _terms(formula)):
        return with_breaks(formula)
    return formula.replace(r" \approx ", r" \approx\nobreak ")


def notebook_lines(formula: str) -> list[str]:
    """Return a formula in lines for MathJax, which breaks none itself."""
    first, *rest = map(" ".join, _terms(formula))
    lines = [first]
    for term in rest:
        if width(lines[-1] + term) > _NOTEBOOK_LINE:
            lines.append(r"\quad")
        lines[-1] += f" {term}"
    return lines


def _terms(formula: str) -> list[list[str]]:
    """Return the words of each term. All but the first start with an operator or a relation."""
    tied = _INNERMOST_PAIR.sub(_tied_if_short, formula)
    terms: list[list[str]] = [[]]
    for word in "".join("\n" if each == " " else each for each in tokens(tied)).split("\n"):
        if terms[-1] and (word in _RELATIONS + _OPERATORS or word.startswith(r"\text{")):
            terms.append([])
        terms[-1] += [word.replace("\t", " ")] if word else []
    return terms


def _tied_if_short(pair: re.Match[str]) -> str:
    return pair[0].replace(" ", "\t") if width(pair[0]) < _WIDEST_PART else pair[0]


def _sum(formula: str, brackets: int) -> str:
    """Return a sum in lines, which end best before a relation, then before an outer operator."""
    texts: list[str] = []
    for term in _terms(formula):
        # A closing "= 0" never has a line to itself.
        if texts and not re.fullmatch("= 0[.,]?", " ".join(term)):
            cost = 100 * (term[0] not in _RELATIONS) + 700 * (term[0] == r"\times")
            texts.append(rf"\penalty{min(cost + 300 * brackets, 2000)}")
        texts.append(_product(term, brackets))
        brackets += texts[-1].count("(") - texts[-1].count(")")
    return " ".join(texts)


def _product(words: Sequence[str], brackets: int) -> str:
    """Return a term that may break between its factors, where a multiplication sign appears."""
    if width(" ".join(words)) < _WIDEST_PART:
        return " ".join(words)
    text = _factor(words[0], brackets)
    for before, word in pairwise(words):
        is_between = _FACTOR_ENDS.search(before) and _FACTOR_STARTS.match(word)
        is_product = is_between and not before.startswith((r"\text{", r"\sum", r"\lim"))
        text += r" \exacttimes " if is_product else " "
        text += _factor(word, brackets)
    return text


def _factor(word: str, brackets: int) -> str:
    """Return a wide fraction or root may be put on the line, and a long number may break."""
    text, rest = "", tokens(word)
    for token in rest:
        if token in _FRACTIONS or (token == r"\sqrt" and r"\sqrt[" not in word):
            parts = [argument(rest) for _ in range(1 + (token in _FRACTIONS))]
            if max(map(width, parts)) > _WIDEST_PART:
                token = r"\exactfrac" if token in _FRACTIONS else r"\exactsqrt"
                parts = [_sum(part, brackets + 1) for part in parts]
            token += "".join(f"{{{part}}}" for part in parts)
        text += token
    return _MANY_DIGITS.sub(_in_groups, text)


def _in_groups(digits: re.Match[str]) -> str:
    """Return digits in groups of five, counted from the decimal point."""
    is_decimal = digits.string[: digits.start()].endswith(".")
    groups = re.findall(".{1,5}" if is_decimal else ".{1,5}?(?=(?:.{5})*$)", digits[0])
    return r"\,\penalty900\relax ".join(groups)

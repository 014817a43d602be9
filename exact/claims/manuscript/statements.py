"""From the rows of a display to plain comparisons: steps of chains, and entries of vectors."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

from exact.claims.manuscript.source import SPACE, text_of
from exact.errors import InputError, quoted

Tokens: TypeAlias = Sequence[str]

ROW_ENDS = {r"\\", r"\cr"}
BRACKETS = {"(": 1, "[": 1, r"\{": 1, ")": -1, "]": -1, r"\}": -1}
_EQUALS = {"=", r"\equiv", r"\coloneqq", r"\triangleq"}
_ORDERS = r"< > ≤ ≥ ≠ \lt \gt \le \ge \leq \geq \leqq \geqq \leqslant \geqslant \ne \neq"
RELATIONS = {*_EQUALS, *_ORDERS.split(), r"\approx", r"\simeq", r"\sim"}
_GAPS = {"&", r"\quad", r"\qquad"}
_WORDS = r"\\(?:text\w*|mbox|mathrm|rm)\b[ {]*"
_LOGIC = re.compile(
    r"\\(?:iff|implies|(?:Long)?(?:[lL]eft)?[rR]ightarrow|land|lor|wedge|vee|neg|lnot|in)\b"
    rf"|{_WORDS}(?:and|or|not)\b"
)
_UNSUPPORTED = {
    r"\\(?:sum|prod)(?![a-z])": "a sum or product over an index",
    r"\\(?:int|lim)(?![a-z])": "an integral or a limit",
    r"\\begin\{d?cases\}": "a definition by cases",
    r"\\(?:approx|simeq|sim|propto)(?![a-z])": "an approximation",
    r"\\(?:[lcv]?dots|pm|mp|forall|exists)(?![a-z])": "a shorthand for several formulas",
    rf"(?<![_^]\{{)(?<![_^]){_WORDS}(?:for|if|where|when|with|otherwise)\b": "a condition in words",
}
_VECTOR = re.compile(r"\\begin\{(?:array|[pb]?matrix|smallmatrix)\}")
_TRANSPOSED = re.compile(r"\^\{*(?:\\(?:mathrm|mathsf|rm|text))?\{?(?:T|\\top|\\intercal)\}*")


def nesting(token: str) -> int:
    """Return 1 for what opens a group, a bracket or an environment, and -1 for what closes one."""
    if token == "{" or token.startswith(r"\begin{"):
        return 1
    return -1 if token == "}" or token.startswith(r"\end{") else BRACKETS.get(token, 0)


def statements(rows: Sequence[Tokens], chosen: range) -> list[tuple[str, ...]]:
    """Return what some rows say, each step as its left side, its relation and its right side.

    A formula with words of logic is not taken apart, and has just one part.
    """
    found: list[tuple[str, ...]] = []
    for index in chosen:
        if _LOGIC.search(whole := _text(rows[index])):
            found.append((_supported(whole),))
            continue
        for formula in _formulas(rows[index]):
            sides, relations = _split(formula, RELATIONS)
            if not relations and index + 1 in chosen and _starts_with_relation(rows[index + 1]):
                continue
            if not relations:
                raise InputError(f"{quoted(_supported(_text(formula)))} compares nothing")
            if not _text(sides[0]):
                sides[0] = _continued(rows[:index], relations[0])
            for (left, right), relation in zip(pairwise(sides), relations, strict=True):
                _supported(_text([*left, SPACE, relation, SPACE, *right]))
                sign = "=" if relation in _EQUALS else relation
                found += ((a, sign, b) for a, b in _entries(left, right, relation))
    return found


def _supported(text: str) -> str:
    for pattern, form in _UNSUPPORTED.items():
        if found := re.search(pattern, text):
            shown = found[0] + "}" * (found[0].count("{") - found[0].count("}"))
            raise InputError(f"{form} ({shown}) is not supported")
    return text


def _text(tokens: Tokens) -> str:
    """Return tokens as one line, without alignment, closing punctuation, or the colon of `:=`."""
    return text_of(SPACE if each in _GAPS else each for each in tokens).rstrip(" .,;:")


def _split(tokens: Tokens, marks: Collection[str]) -> tuple[list[list[str]], list[str]]:
    """Return the parts between those marks that are outside all brackets, and the marks."""
    parts: list[list[str]] = [[]]
    found, depth = [], 0
    for token in tokens:
        if token in marks and not depth:
            parts.append([])
            found.append(token)
        else:
            parts[-1].append(token)
        depth += nesting(token)
    return parts, found


def _formulas(row: Tokens) -> Iterator[list[str]]:
    """Yield the formulas that stand side by side in a row."""
    for part in _split(row, (",", ";"))[0]:
        formula: list[str] = []
        cells = [cell for cell in _split(part, _GAPS)[0] if _text(cell)]
        for index, cell in enumerate(cells):
            rest = [token for each in cells[index:] for token in each]
            if _is_whole(formula) and _is_whole(rest) and _text(cell)[0] not in "+-":
                yield formula
                formula = []
            formula += [SPACE, *cell]
        if formula:
            yield formula


def _is_whole(tokens: Tokens) -> bool:
    sides, relations = _split(tokens, RELATIONS)
    return bool(relations) and all(map(_text, sides)) and _text(tokens)[-1] not in "+-"


def _starts_with_relation(row: Tokens) -> bool:
    return not _text(_split(row, RELATIONS)[0][0])


def _continued(above: Sequence[Tokens], relation: str) -> list[str]:
    """Return the left side of a row that starts with a relation.

    A row of a chain of equalities is held against the start of that chain, so that one wrong row
    does not also refute the next.
    """
    left: list[str] = []
    for row in reversed(above):
        *_, formula = [[], *_formulas(row)]
        sides, relations = _split(formula, RELATIONS)
        for side, before in zip(sides[::-1], [*relations[::-1], None], strict=True):
            if not _text(side):
                break
            left = side
            if relation not in _EQUALS or before not in _EQUALS:
                return left
    if not left:
        raise InputError(f"nothing stands before {relation}, in this row or above it")
    return left


def _entries(left: Tokens, right: Tokens, relation: str) -> list[tuple[str, str]]:
    """Return the two sides of a comparison, or those of each entry if it is one of vectors."""
    if not any(_vector(_trimmed(side)) for side in (left, right)):
        for token in (*left, *right):
            if token.startswith(r"\begin{"):
                raise InputError(f"a matrix or an array ({token}) is not supported here")
        return [(_text(left), _text(right))]
    if relation in (r"\ne", r"\neq", "≠"):
        raise InputError(f"{relation} between vectors is not supported")
    lefts, rights = _components(left), _components(right)
    lefts, rights = lefts or ["0"] * len(rights), rights or ["0"] * len(lefts)
    if len(lefts) != len(rights):
        raise InputError(f"one side has {len(lefts)} entries, and the other {len(rights)}")
    return list(zip(lefts, rights, strict=True))


def _components(side: Tokens) -> list[str]:
    """Return the entries of a vector with any factor before it, or none for 0."""
    if _text(side) == "0":
        return []
    tokens, depth = _trimmed(side), 0
    for start, token in enumerate(tokens):
        if not depth and nesting(token) > 0 and (entries := _vector(tokens[start:])):
            factor = _text(tokens[:start])
            is_sum = len([each for each in _split(tokens[:start], "+-")[0] if _text(each)]) > 1
            if not factor:
                return entries
            if not is_sum and not re.search(r".[-+]$|/$|\\begin", factor):
                return [f"{factor} ({entry})" for entry in entries]
        depth += nesting(token)
    raise InputError(
        f"{quoted(_text(side))} is not supported beside a vector; write a vector, with a factor "
        "before it at most"
    )


def _trimmed(tokens: Tokens) -> list[str]:
    """Return tokens without spaces at their ends, closing punctuation, or a mark of transposing."""
    kept = list(tokens)
    while kept and kept[-1] in (SPACE, ".", ":", *_GAPS):
        kept.pop()
    while kept and kept[0] in (SPACE, *_GAPS):
        kept.pop(0)
    for start in range(max(len(kept) - 9, 0), len(kept)):
        if _TRANSPOSED.fullmatch("".join(kept[start:]).replace(SPACE, "")):
            return kept[:start]
    return kept


def _vector(tokens: Tokens) -> list[str]:
    """Return the entries, if these tokens are one tuple, one column or one row."""
    depth = 0
    for token in tokens[:-1]:
        if (depth := depth + nesting(token)) <= 0:
            return []
    if not tokens or nesting(tokens[-1]) >= 0:
        return []
    inside = _trimmed(tokens[1:-1])
    if _VECTOR.fullmatch(tokens[0]):
        rows = [row for row in _split(inside, ROW_ENDS)[0] if _text(row)]
        cells = [cell for row in rows for cell in _split(row, "&")[0]]
        if len(cells) > len(rows) > 1:
            raise InputError(f"a matrix of several columns ({tokens[0]}) is not supported")
        return [_text(cell) for cell in cells]
    if tokens[0] not in ("(", "["):
        return []
    entries = _split(inside, ",")[0]
    return [_text(entry) for entry in entries] if entries[1:] else _vector(inside)

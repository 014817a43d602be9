"""The formulas of a manuscript, row by row, and which of them each comment is about."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from exact.claims.manuscript.source import PARAGRAPH, SPACE, Source, Token, text_of
from exact.claims.manuscript.statements import BRACKETS, RELATIONS, ROW_ENDS, nesting

_ONE_NUMBER = "equation|multline|dmath"
_NUMBER_FOR_EACH_ROW = "align|alignat|flalign|eqnarray|gather|IEEEeqnarray"
_DISPLAY = re.compile(rf"\\begin\{{((?:{_ONE_NUMBER}|{_NUMBER_FOR_EACH_ROW}|displaymath)\*?)\}}")
_CLOSING = {r"\[": r"\]", r"\(": r"\)", r"\begin{math}": r"\end{math}", "$": "$"}
# These only break a formula into rows. So does an array, if nothing but a brace is beside it.
_ROWS_ONLY = re.compile(r"\\(?:begin|end)\{(?:split|aligned|alignedat|gathered|multlined)\}")
_SYSTEM = re.compile(r"(?:\\\{)?\\begin\{(?:array|d?cases)\}")
_SIZES = re.compile(r"\\(?:left|right|middle|[bB]igg?[lrm]?)")
_SPACES = re.compile(r"~|\\[ ,;:!>]?|\\(?:enspace|thinspace|xspace|allowbreak)")
_UNSEEN = re.compile(r"\\(?:(?:display|text)style|nonumber|notag|ensuremath|boxed|lefteqn|qedhere)")
_WITH_UNSEEN_ARGUMENT = re.compile(
    r"\\(?:label|tag|[hv]space|[hv]?phantom|(?:short)?intertext|(?:text)?color"
    r"|begin\{(?:array|alignat\*?|alignedat|IEEEeqnarray\*?)\})"
)
_LENGTH = re.compile(r"\*?\[ *[-+]?[0-9.]* *(?:pt|mm|cm|em|ex|in|bp|\\[a-z]+) *\]")
_SIGNS = ("+", "-", "/", r"\times", r"\cdot")
_FILLERS = (SPACE, "&", r"\quad", r"\qquad")


@dataclass(eq=False)
class Passage:
    """A display, or a formula in the text. `rows` has its tokens without their layout.

    A row that only goes on with a sum or a product is joined to the one above. `numbers` has the
    location, the label and the rows of each equation number.
    """

    opening: Token
    is_display: bool
    paragraph: int
    tokens: list[Token] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    numbers: list[tuple[str, str | None, range]] = field(default_factory=list)
    is_closed: bool = False


@dataclass(eq=False)
class Comment:
    """What follows `% exact`, the text of its `line`, and the `rows` of a `passage` that it means.

    `display_above` is the last display that ended before it.
    """

    text: str
    location: str
    line: str
    paragraph: int
    passage: Passage | None
    display_above: Passage | None
    rows: range = range(0)

    @property
    def kind(self) -> str:
        """Its first word, or nothing if it just checks a formula."""
        word = next(iter(self.text.split()), "")
        return word if word in ("use", "iff", "define", "value") else ""


def read(source: Source) -> tuple[list[Passage], list[Comment]]:
    """Return the formulas and the comments of a manuscript, in their order."""
    lines: dict[str, list[str]] = {}
    for token in source.tokens:
        if not token.is_comment:
            lines.setdefault(token.location, []).append(token.text)
    passages: list[Passage] = []
    comments: list[Comment] = []
    last: Passage | None = None
    display: Passage | None = None
    ends_on, paragraph, position = "", 0, 0

    def comment(token: Token, passage: Passage | None) -> Comment:
        line = source.above.get(token.location, token.location)
        about = passage or (last if line == ends_on else None)
        words = token.text.partition("exact")[2].strip()
        above = display if about is not display else None
        made = Comment(words, token.location, text_of(lines.get(line, ())), paragraph, about, above)
        made.rows = range(len(about.rows) if about else 0)
        comments.append(made)
        return made

    while position < len(source.tokens):
        token = source.tokens[position]
        position += 1
        paragraph += token.text == PARAGRAPH
        if token.is_comment:
            comment(token, None)
        elif token.text in _CLOSING or _DISPLAY.fullmatch(token.text):
            passage, position = _passage(source.tokens, position, paragraph)
            for inner, row in _lay_out(passage):
                made = comment(inner, passage)
                made.rows = made.rows if row is None else range(row, row + 1)
            passages.append(last := passage)
            display = passage if passage.is_display else display
            ends_on = source.tokens[position - 1].location
    # A macro that uses its argument twice repeats the comments in it.
    comments = list({(each.location, each.text): each for each in comments}.values())
    _widen_lone_comments(comments)
    return passages, comments


def _widen_lone_comments(comments: Sequence[Comment]) -> None:
    """Let the only comment on the formulas of a display mean all of it, except in an `align`."""
    on_formulas = [each for each in comments if each.kind not in ("use", "value")]
    counts = Counter(each.passage for each in on_formulas)
    for comment in on_formulas:
        passage = comment.passage
        if passage and counts[passage] == 1 and not _has_rows_of_its_own(passage):
            comment.rows = range(len(passage.rows))


def _has_rows_of_its_own(passage: Passage) -> bool:
    """Return whether it is an `align` or its kin, and not just the frame of one system."""
    is_align = re.search(_NUMBER_FOR_EACH_ROW, passage.opening.text)
    return bool(is_align) and len(_outer_rows(passage.tokens)) > 1


def _passage(tokens: Sequence[Token], position: int, paragraph: int) -> tuple[Passage, int]:
    """Return the formula that opens just before this position, and the position after it."""
    opening = tokens[position - 1]
    is_double = opening.text == "$" and [t.text for t in tokens[position : position + 1]] == ["$"]
    is_display = is_double or opening.text == r"\[" or opening.text not in _CLOSING
    closing = _CLOSING.get(opening.text) or opening.text.replace(r"\begin", r"\end")
    passage, depth = Passage(opening, is_display, paragraph), 0
    for index in range(position + is_double, len(tokens)):
        token = tokens[index]
        if token.text == closing and (depth <= 0 or closing != "$"):
            passage.is_closed = True
            return passage, min(index + 1 + is_double, len(tokens))
        if (token.text == PARAGRAPH and closing == "$") or _DISPLAY.fullmatch(token.text):
            return passage, index
        depth += (token.text == "{") - (token.text == "}")
        passage.tokens.append(token)
    return passage, len(tokens)


def _lay_out(passage: Passage) -> list[tuple[Token, int | None]]:
    """Fill in the rows and the numbers, and return each comment with the row that it follows."""
    rows, comments = passage.rows, list[tuple[Token, int | None]]()
    name = passage.opening.text
    has_many = bool(re.search(_NUMBER_FOR_EACH_ROW, name))
    is_numbered = bool(_DISPLAY.fullmatch(name)) and "*" not in name and "displaymath" not in name
    tokens = passage.tokens
    if _WITH_UNSEEN_ARGUMENT.fullmatch(name):
        tokens = tokens[_after_argument(tokens, 0) :]
    for outer in _outer_rows(tokens) if has_many else [tokens]:
        own: list[int] = []
        for row in _outer_rows(_unwrapped(list(_seen(outer)))):
            texts = [token.text for token in row if not token.is_comment]
            before = len(rows) - 1 if rows else None
            if _content(texts):
                if rows and _goes_on(rows[-1], texts):
                    _join(rows[-1], texts)
                else:
                    rows.append(texts)
                own.append(len(rows) - 1)
            for token in row:
                if token.is_comment:
                    comments.append((token, before))
                elif token.text not in _FILLERS:
                    before = len(rows) - 1
        typed = text_of(token.text for token in outer if not token.is_comment)
        is_counted = is_numbered and not re.search(r"\\no(?:number|tag)\b", typed)
        if own and (is_counted or re.search(r"\\tag\b", typed)):
            first = next(each for each in outer if each.text != SPACE and not each.is_comment)
            label = re.search(r"\\label ?\{([^{}]*)\}", typed)
            location = (first if has_many else passage.opening).location
            passage.numbers.append((location, label and label[1], range(own[0], own[-1] + 1)))
    return comments


def _outer_rows(tokens: Sequence[Token]) -> list[list[Token]]:
    """Return the rows outside all braces and environments."""
    rows: list[list[Token]] = [[]]
    depth, position = 0, 0
    while position < len(tokens):
        token = tokens[position]
        position += 1
        depth += 0 if token.text in BRACKETS else nesting(token.text)
        if token.text in ROW_ENDS and not depth:
            rows.append([])
            position = _after_length(tokens, position)
        else:
            rows[-1].append(token)
    return rows


def _seen(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield the tokens that bear on a formula's meaning, and the comments."""
    position = 0
    while position < len(tokens):
        token = tokens[position]
        position += 1
        if _WITH_UNSEEN_ARGUMENT.fullmatch(token.text):
            position = _after_argument(tokens, position)
            if token.text == r"\begin{array}":
                yield token
        elif _SIZES.fullmatch(token.text):
            position = _after(tokens, _after(tokens, position, SPACE), ".")
        elif _SPACES.fullmatch(token.text) or token.text == PARAGRAPH:
            yield token._replace(text=SPACE)
        elif not (_UNSEEN.fullmatch(token.text) or _ROWS_ONLY.fullmatch(token.text)):
            position = _after_length(tokens, position) if token.text in ROW_ENDS else position
            yield token


def _after(tokens: Sequence[Token], position: int, *texts: str) -> int:
    return position + (position < len(tokens) and tokens[position].text in texts)


def _after_length(tokens: Sequence[Token], position: int) -> int:
    r"""Return the position after the `[2mm]` of `\\[2mm]`, if one stands here."""
    texts = [token.text for token in tokens[position : position + 12]]
    return position + texts.index("]") + 1 if _LENGTH.match("".join(texts)) else position


def _after_argument(tokens: Sequence[Token], position: int) -> int:
    depth = 0
    for index in range(position, len(tokens)):
        depth += nesting(tokens[index].text)
        if not depth and tokens[index].text not in (SPACE, "*", "]"):
            return index + 1
    return len(tokens)


def _unwrapped(tokens: list[Token]) -> list[Token]:
    """Return a system of equations without the brace and the array that hold it."""
    at = [i for i, each in enumerate(tokens) if each.text not in _FILLERS and not each.is_comment]
    texts = [tokens[index].text for index in at]
    if texts[:1] == [r"\{"] and texts.count(r"\{") > texts.count(r"\}") and ROW_ENDS & {*texts}:
        has_array = _SYSTEM.match("".join(texts[:2]))
        if not has_array:  # The brace stood before an `aligned`.
            return tokens[: at[0]] + tokens[at[0] + 1 :]
    ends = [index for index, text in enumerate(texts) if text.startswith(r"\end{")]
    is_whole = len(ends) == 1 and {*texts[ends[0] + 1 :]} <= {r"\}", ".", ",", ";"}
    if not (_SYSTEM.match("".join(texts[:2])) and is_whole):
        return tokens
    frame = {*at[: 2 if texts[0] == r"\{" else 1], *at[ends[0] :]}
    return [token for index, token in enumerate(tokens) if index not in frame]


def _content(row: Sequence[str]) -> list[str]:
    return [text for text in row if text not in _FILLERS]


def _goes_on(above: Sequence[str], row: Sequence[str]) -> bool:
    """Return whether a row is only more of the expression in the row above."""
    last, first = _content(above)[-1], _content(row)[0]
    if sum(map(nesting, above)) > 0 or last in _SIGNS or last in RELATIONS:
        return True
    if last in (",", ";", ".") or first in RELATIONS:
        return False
    has_left_side = "&" in row and bool(_content(row[: row.index("&")]))
    return not RELATIONS & {*row} or (first in _SIGNS and not has_left_side)


def _join(above: list[str], row: Sequence[str]) -> None:
    """Add a row to the one above. Some styles repeat the sign at which a line breaks."""
    while above[-1] in _FILLERS:
        above.pop()
    first = _content(row)[0]
    is_repeated = first == above[-1] and (first in _SIGNS or first in RELATIONS)
    above += [SPACE, *row[row.index(first) + is_repeated :]]

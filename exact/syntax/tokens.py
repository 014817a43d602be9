"""Plain text and LaTeX, cut into the same tokens. Names are looked up here."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from exact.algebra.numbers.rationals import plain
from exact.syntax.mistakes import ESCAPED, TextError, ambiguity, doubt
from exact.syntax.names import (
    BRACED,
    END_OF_COMMAND,
    FONT,
    PLAIN_SCRIPT,
    SIZE,
    STAR,
    TEX_SCRIPT,
    TEX_STEM,
    WORD,
    Vocabulary,
    regular,
    shortened,
    split_marks,
    with_marks,
)

_WORD, _TEX_STEM = re.compile(WORD), re.compile(TEX_STEM)
_PLAIN_SCRIPT, _TEX_SCRIPT = re.compile(PLAIN_SCRIPT), re.compile(TEX_SCRIPT)


class Lexeme(NamedTuple):
    """A token, with its span in the text and what its surroundings say of it."""

    kind: str
    value: str
    start: int
    end: int
    starts_line: bool = False
    is_argument: bool = False
    is_enclosed: bool = False


def spellings(**kinds: str) -> dict[str, str]:
    """Return the kind of each spelling, given the spellings of each kind."""
    return {spelling: kind for kind, listed in kinds.items() for spelling in listed.split()}


SIGNS = spellings(
    PLUS="+",
    MINUS="-",
    TIMES=r"* .* × · ⋅ ∗ ∙ \cdot \times \ast",
    OVER=r"/ ./ ÷ \div",
    POWER="^ ** .^",
    FRAC=r"\frac \dfrac \tfrac \cfrac",
    TEX_OVER=r"\over",
    OPEN=r"( [ \{",
    CLOSE=r") ] \}",
    BEGIN="{",
    END="}",
)
_TEX_ARGUMENTS = {"FRAC": 2, "TEX_ROOT": 1}
_CLOSING = {"(": ")", "[": "]", r"\{": r"\}", "{": "}", "|": "|"}
_BEFORE_A_LIST = ("IN", "FUNCTION", "DIFF")
_ENDS_OF_OPERANDS = ("NAME", "NUMBER", "CLOSE", "END", "CLOSE_BAR")
_FUNCTIONS = ("sqrt", "√", "exp", "log", "ln", "sin", "cos", "tan", "tanh", "abs", "min", "max")
_NEVER_AFTER_TIMES = {
    *("TIMES", "OVER", "POWER", "TEX_OVER", "CLOSE", "END"),
    *("RELATION", "AND", "OR", "IN", "COMMA", "IFF", "IMPLIES", "IMPLIED"),
}

_DISPLAY = r"\{(?:equation|eqnarray|align|aligned|split|gather|gathered|multline|displaymath)\*?\}"
_SPACE = (
    rf"[\s$~]|\\[\s,;:!>()\[\]]|{SIZE}(?:\s*\.(?![0-9]))?|\\end{_DISPLAY}"
    rf"|\\(?:label|tag|[hv]space|[hv]?phantom)\*?\s*{BRACED}"
    rf"|\\(?:q?quad|enspace|displaystyle|textstyle|nonumber|notag|allowbreak){END_OF_COMMAND}"
)
_LENGTH = r"\[\s*[-+]?[0-9.]+\s*(?:pt|mm|cm|em|ex|in|bp|\\jot|\\baselineskip)\s*\]"
_NEW_ROW = rf"(?:\\\\(?:\s*{_LENGTH})?|\\cr{END_OF_COMMAND}|\\begin{_DISPLAY})(?:{_SPACE}|&)*+"
_ARROW = "iff|implie(?:s|dby)|(?:Left|Right|Leftright|Long(?:left|right|leftright))arrow"
_RELATION = rf"[=<>≤≥]|\\(?:[lg]eq?|[lg]eqslant|neq?|{_ARROW}){END_OF_COMMAND}"
_LAYOUT = re.compile(
    rf"(?:{_NEW_ROW}|{_SPACE}"
    # Elsewhere these may mean "and".
    rf"|&(?=\s*(?:{_RELATION}))|[.,;](?=(?:{_NEW_ROW}|{_SPACE})*+\Z))*+"
)
_AFTER_RELATION = re.compile(r"\s*&")
_BREAK = re.compile(r"[\n\r$]|\\\\|\\cr|\\q?quad")
_OPENING_BAR = re.compile(r"\\(?:left|[bB]igg?l|lvert)")
_EMPTY_GROUP = re.compile(r"\{\s*\}")
_GROUP = re.compile(BRACED)
# What Python and TOML make of "\beta", "\frac", "\times" or "\right" in ordinary quotes.
_ESCAPE = re.compile(r"[\a\x08\f\v]|\t(?:imes|au\b|heta|ext|ilde|frac)|\r(?:ho|ight|m\b)")
# "\nu" or "\ne" in such quotes, unless a line does start with these letters.
_POSSIBLE_ESCAPE = re.compile(r"(?<=\n)(?:u|e|eq|eg|ot|onumber|otag)")
_NUMBER = re.compile(
    r"([0-9]+\.?[0-9]*|\.[0-9]+)(?:([eE])([+-]?)([0-9]+)|(%(?!\s*[\w(])|(?:\s|\\,)?\\%))?"
)
_RAISED = re.compile("([⁺⁻]?)([⁰¹²³⁴-⁹]+)")
_SIGN = re.compile(r"\\[A-Za-z]+|\\.|\*\*|\.[*/^]|<?=>|[<>=!]=|.", re.DOTALL)
_STAR = re.compile(STAR)
_SPACED_SIGN = re.compile(r"\s+[+-]\s")
_WHOLE = re.compile("-?[0-9]+")
_MOST_SCRIPTS = 8


class Scanner:
    """Cuts one text into tokens, and adds to `doubts` the symbols that have a second reading."""

    def __init__(
        self, text: str, vocabulary: Vocabulary, signs: Mapping[str, str], doubts: list[TextError]
    ) -> None:
        self._text = regular(text)
        self._vocabulary = vocabulary
        self._signs = signs
        self._doubts = doubts
        self._position = 0

    def __iter__(self) -> Iterator[Lexeme]:
        """Yield the tokens, whose brackets match."""
        if escape := _ESCAPE.search(self._text):
            raise TextError(ESCAPED, escape.start())
        brackets: list[tuple[Lexeme, str]] = []  # With each, the kind of the token before it.
        owed = [0]  # How many arguments a TeX command still awaits, in each open bracket.
        last = Lexeme("", "", 0, 0)
        while self._skip_layout(last, is_argument=owed[-1] > 0):
            starts_line = bool(_BREAK.search(self._text, last.end, self._position))
            for lexeme in self._next(is_argument=owed[-1] > 0):
                lexeme = Lexeme(*lexeme[:4], starts_line, owed[-1] > 0, bool(brackets))
                if lexeme.kind == "BAR":
                    lexeme = self._bar(lexeme, last, brackets[-1][0] if brackets else None)
                owed[-1] = _TEX_ARGUMENTS.get(lexeme.kind, max(owed[-1] - 1, 0))
                if lexeme.kind in ("OPEN", "BEGIN", "OPEN_BAR"):
                    brackets.append((lexeme, last.kind))
                    owed.append(0)
                elif lexeme.kind in ("CLOSE", "END", "CLOSE_BAR"):
                    _check_closing(lexeme, brackets)
                    owed.pop()
                elif lexeme.kind == "COMMA" and not (
                    brackets and brackets[-1][1] in _BEFORE_A_LIST
                ):
                    raise self._stray(",", lexeme.start)
                # Some styles repeat a sign on the next line.
                is_repeat = starts_line and lexeme[:2] == last[:2]
                if not (is_repeat and lexeme.kind in ("TIMES", "RELATION")):
                    yield lexeme
                last, starts_line = lexeme, False
        if brackets:
            opening = brackets[-1][0]
            raise TextError(f"this {opening.value} is never closed", opening.start)

    def _bar(self, bar: Lexeme, last: Lexeme, opening: Lexeme | None) -> Lexeme:
        """Return a bar as a bracket. It closes if it can, unless TeX marks it as a left one."""
        may_close = opening and opening.kind == "OPEN_BAR" and last.kind in _ENDS_OF_OPERANDS
        closes = may_close and not _OPENING_BAR.search(self._text, last.end, bar.end)
        return bar._replace(kind="CLOSE_BAR" if closes else "OPEN_BAR", value="|")

    def _skip_layout(self, last: Lexeme, is_argument: bool) -> bool:
        """Move to the next token, and return whether there is one."""
        if last.kind in ("RELATION", "IFF", "IMPLIES", "IMPLIED"):
            self._take(_AFTER_RELATION)
        self._take(_LAYOUT)
        while not is_argument and last.kind != "POWER" and self._take(_EMPTY_GROUP):
            self._take(_LAYOUT)
        return self._position < len(self._text)

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self._text, self._position):
            self._position = match.end()
        return match

    def _next(self, is_argument: bool) -> list[Lexeme]:
        start = self._position
        if is_argument and self._text[start] in "0123456789":  # \frac12
            self._position += 1
            return [Lexeme("NUMBER", self._text[start], start, start + 1)]
        if number := self._take(_NUMBER):
            return [self._number(number)]
        if raised := self._take(_RAISED):
            return _power(plain(raised[0]).lstrip("+"), *raised.span())
        if word := self._take(_WORD):
            return self._word(word)
        # {g}_k is a symbol, and the {g} of \frac{1}{g} is not.
        group = None if is_argument else _GROUP.match(self._text, start)
        if group and (symbol := self._marked(self._vocabulary, *group.span())):
            return symbol
        sign = self._take(_SIGN)
        assert sign is not None
        if sign[0] not in self._signs:
            raise self._stray(sign[0], start)
        return [Lexeme(self._signs[sign[0]], sign[0], *sign.span())]

    def _number(self, match: re.Match[str]) -> Lexeme:
        digits, letter, sign, exponent, percent = match.groups()
        # Nobody writes 1e for e, so 1e-3 is a number even where e is a name.
        if letter and digits != "1":
            name, rest = (letter, f" {sign} {exponent}") if sign else (letter + exponent, "")
            if self._vocabulary.find(name):
                as_number = f"{digits}*10^({sign.strip('+')}{exponent})"
                raise ambiguity(as_number, f"{digits}*{name}{rest}", match.start())
        if percent == "%" and "\n" in self._text[match.end() :]:
            self._doubts.append(
                doubt(f"{digits}/100", f"{digits} if % starts a comment", match.start())
            )
        return Lexeme("NUMBER", f"{digits}%" if percent else match[0], *match.span())

    def _word(self, word: re.Match[str]) -> list[Lexeme]:
        """Return the tokens of a word: a declared symbol, a name, a sign, or else a product."""
        start, end = word.span()
        may_be_escaped = bool(_POSSIBLE_ESCAPE.fullmatch(self._text, start, _end_of_letters(word)))
        if may_be_escaped:
            command = rf"put \n{word[0]} in single quotes or a raw string"
            self._doubts.append(
                TextError(f"this is read as a new line; if it is LaTeX, {command}", start - 1)
            )
        for vocabulary, last_start, last_end in self._vocabulary.long_symbols(self._text, start):
            is_whole = last_end > end and not self._cuts_a_word(last_start, last_end)
            if is_whole and (symbol := self._symbol(vocabulary, last_start, last_end)):
                return [symbol[0]._replace(start=start), *symbol[1:]]
        if symbol := self._symbol(self._vocabulary, start, end):
            return symbol
        if (bare := _bare(word[0])) in self._signs:
            return [Lexeme(self._signs[bare], bare, start, end)]
        if bare in _FUNCTIONS:
            raise self._stray(bare, start)
        stems = list(_TEX_STEM.finditer(self._text, start, end))
        if stems[1:] and "".join(stem[0] for stem in stems) == word[0]:
            factors = [self._symbol(self._vocabulary, *stem.span()) for stem in stems]
            if all(factors):
                return [lexeme for factor in factors for lexeme in factor]
        raise TextError(ESCAPED, start - 1) if may_be_escaped else self._unknown(start, end)

    def _cuts_a_word(self, start: int, end: int) -> bool:
        """Return whether this span is only the start of a name, or of a word such as `and`."""
        word = _WORD.match(self._text, start)
        if word is None or word.end() == end:
            return False
        return word[0] in self._signs or bool(self._vocabulary.find(word[0], start))

    def _symbol(self, vocabulary: Vocabulary, start: int, end: int) -> list[Lexeme]:
        """Return the tokens of the symbol whose stem has this span, or none if it is unknown."""
        if symbol := self._marked(vocabulary, start, end):
            return symbol
        name = vocabulary.find(self._text[start:end], start)
        if name is None or self._has_label(end):
            return []
        self._position = end
        return [Lexeme("NAME", name, start, end)]

    def _marked(self, vocabulary: Vocabulary, start: int, end: int) -> list[Lexeme]:
        """Return the tokens of a stem with as many of the scripts after it as make a symbol."""
        scripts = [*self._scripts(end, _PLAIN_SCRIPT), *self._scripts(end, _TEX_SCRIPT)]
        for script in sorted({each.end(): each for each in scripts}.values(), key=re.Match.end)[
            ::-1
        ]:
            typed = self._text[start : script.end()]
            stem, marks = split_marks(typed)
            name, power = vocabulary.find(typed, start), []
            unmarked = vocabulary.find(with_marks(stem, marks[:-1]), start)
            # The power of x^2_1 or g^{*2} stands inside the symbol. Any other is read as usual.
            is_inside = script["subscript"] or split_marks(script[0])[1][1:]
            if not name and is_inside and marks and _WHOLE.fullmatch(marks[-1]):
                name, power = unmarked, _power(marks[-1], start, script.end())
            elif name and not self._is_mark(script, typed, name, unmarked):
                continue
            if name and not self._has_label(script.end()):
                self._position = script.end()
                return [Lexeme("NAME", name, start, script.end()), *power]
        return []

    def _scripts(self, position: int, pattern: re.Pattern[str]) -> list[re.Match[str]]:
        scripts: list[re.Match[str]] = []
        while len(scripts) < _MOST_SCRIPTS and (script := pattern.match(self._text, position)):
            scripts.append(script)
            position = script.end()
        return scripts

    def _has_label(self, position: int) -> bool:
        """Return whether a script stands here that can be neither a power nor a product's star."""
        for script in self._scripts(position, _TEX_SCRIPT):
            marks = "".join(split_marks(script[0])[1])
            is_label = re.search(r"[^\W\d]|[*']", marks) and not re.search("[0-9]", marks)
            if script["subscript"] or (is_label and not _STAR.fullmatch(script[0])):
                return True
        return False

    def _is_mark(self, script: re.Match[str], typed: str, name: str, unmarked: str | None) -> bool:
        """Return whether the last script of `typed` belongs to that symbol, which means `name`.

        It may be an operation on the name `unmarked` instead. A formula's own text must be read
        back as it was, so `g*x` and `g^2` are operations wherever `g` is a name.
        """
        if unmarked is None or script["subscript"]:
            return True
        start = script.end() - len(typed)
        if _STAR.fullmatch(script[0]):
            is_declared = name != unmarked
            is_mark = self._ends_factor(script.end()) or (is_declared and script[0] != "*")
            if is_mark and is_declared and script[0] == "*":
                other = f"{typed[:-1]}^*, since {typed} before a factor is {unmarked} times it"
                self._doubts.append(doubt(name, other, start))
            return is_mark
        exponent = split_marks(typed)[1][-1]
        if name != unmarked and re.fullmatch(r"-?[0-9]+|\(-[0-9]+\)", exponent):
            power = f"({unmarked})^{exponent}"
            is_mark = typed != f"{unmarked}^{exponent}"
            self._doubts.append(doubt(*((name, power) if is_mark else (power, name)), start))
            return is_mark
        return True

    def _ends_factor(self, position: int) -> bool:
        """Return whether what stands here shows that a star before it does not multiply."""
        if _SPACED_SIGN.match(self._text, position):
            return True
        layout = _LAYOUT.match(self._text, position)
        assert layout is not None
        following = _WORD.match(self._text, layout.end()) or _SIGN.match(self._text, layout.end())
        return not following or self._signs.get(_bare(following[0])) in _NEVER_AFTER_TIMES

    def _unknown(self, start: int, end: int) -> TextError:
        scripts = self._scripts(end, _TEX_SCRIPT) if self._has_label(end) else []
        while scripts and _STAR.fullmatch(scripts[-1][0]):
            scripts.pop()
        symbol = self._text[start : scripts[-1].end() if scripts else end]
        stem, marks = split_marks(symbol)
        labels = [mark for mark in marks if mark != "*" and not _WHOLE.fullmatch(mark)]
        if not labels and not self._vocabulary.find(stem, start):
            return self._vocabulary.unknown(stem, start)
        cause = "" if set(labels) <= {"'"} else "an exponent must be a whole number, so "
        remedy = "declare it, as the latex of a parameter or another name, or by --let"
        return TextError(f"unknown symbol {shortened(symbol)}; {cause}{remedy}", start)

    def _stray(self, sign: str, position: int) -> TextError:
        if sign.lstrip("\\") in _FUNCTIONS:
            return TextError(
                f"{sign} is not supported here; use + - * / and whole powers", position
            )
        hints = {
            ",": "; give one formula, or join comparisons by and",
            ".": "; a product is written a*b",
            "%": "; leave out comments, and write a percentage as 2%",
        }
        if re.fullmatch("[0-9],[0-9]", self._text[max(position - 1, 0) : position + 2]):
            hints[","] = "; a decimal is written 0.5, and a thousand 1000"
        shown = sign[:40] if sign.isprintable() else ascii(sign)
        return TextError(f"unexpected {shown}{hints.get(sign, '')}", position)


def words_in(text: str, signs: Collection[str]) -> list[str]:
    """Return the words of a text that are not among the signs."""
    tokens = re.finditer(f"{_NUMBER.pattern}|(?P<word>{WORD})|{_SIGN.pattern}", regular(text))
    return [word for token in tokens if (word := token["word"]) and _bare(word) not in signs]


def _bare(word: str) -> str:
    r"""Return `or` for `\text{ or }` and `O` for `\mathcal O`. A sign comes back as it is."""
    return re.sub(rf"{FONT}|\\(?:math)?(?:cal|scr)|[{{}}\s]", "", word) if word[2:] else word


def _end_of_letters(word: re.Match[str]) -> int:
    return word.start() + len(re.split("[^A-Za-z]", word[0])[0])


def _power(exponent: str, start: int, end: int) -> list[Lexeme]:
    """Return the tokens for a whole power that was not typed as one."""
    sign = [("MINUS", "-")] if exponent.startswith("-") else []
    tokens = [("POWER", "^"), *sign, ("NUMBER", exponent.lstrip("-"))]
    return [Lexeme(kind, value, start, end) for kind, value in tokens]


def _check_closing(closing: Lexeme, brackets: list[tuple[Lexeme, str]]) -> None:
    """Take the last of the open brackets off, if this closes it. An interval may be half open."""
    if not brackets:
        raise TextError(f"this {closing.value} closes no bracket", closing.start)
    opening, before = brackets.pop()
    if closing.value != (expected := _CLOSING[opening.value]) and before != "IN":
        raise TextError(f"expected {expected} to close {opening.value}", closing.start)

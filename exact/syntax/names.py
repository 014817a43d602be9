r"""Names: which may be declared, and which one a typed symbol means.

A symbol is a stem, which is a letter or word with its subscripts, and any number of marks, which
are stars, primes and other superscripts. `p_{\rm G}^{\prime *}` has the stem `p_G` and two marks.
"""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import islice

from exact.algebra.numbers.rationals import plain
from exact.errors import InputError, quoted
from exact.syntax.mistakes import TextError, ambiguity

MAX_NAME_LENGTH = 40
RESERVED = ("and", "or", "not", "sqrt")

_SMALL = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_CAPITAL = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
# The letters that TeX has commands for. The others look like Latin ones.
GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", f"{_SMALL} {_CAPITAL}".split(), strict=True))
VARIANTS = {f"var{name}": name for name in ("epsilon", "theta", "pi", "rho", "sigma", "phi")}
LETTER_COMMANDS = (*GREEK.values(), *VARIANTS, "ell")
ACCENTS = ("bar", "hat", "tilde", "dot", "ddot", "vec", "overline", "widehat", "widetilde")

# These fonts make another symbol of a letter, as accents do.
_STYLES = ("mathbf", "mathcal", "mathbb", "mathscr", "mathfrak", "boldsymbol", "bm")

END_OF_COMMAND = "(?![A-Za-z])"
BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
FONT = rf"\\(?:math(?:rm|it|sf)|text(?:rm|it|normal)?|operatorname|mbox|rm|it){END_OF_COMMAND}"
STAR = rf"(?:[*∗⋆]|\\(?:ast|star){END_OF_COMMAND})"
SIZE = rf"\\(?:left|right|[bB]igg?[lr]?){END_OF_COMMAND}"

_LETTER = f"[A-Za-z{''.join(GREEK)}]"
_ALPHANUMERIC = f"[0-9A-Za-z{''.join(GREEK)}]"
_LOWERED = "[₀-₉ₐₑₒₓₕ-ₜᵢ-ᵥⱼ]"
_GREEK = rf"\\(?:{'|'.join(LETTER_COMMANDS)}){END_OF_COMMAND}"
_ACCENT = rf"\\(?:{'|'.join(ACCENTS + _STYLES)}){END_OF_COMMAND}"
_DECORATED = (
    rf"(?:{FONT}|{_ACCENT})\s*(?:{BRACED}|{_GREEK}|{_LETTER})"
    rf"|\{{\s*(?:{FONT}|\\(?:bf|cal){END_OF_COMMAND})[^{{}}]*\}}"
)


def _subscript(repeat: str) -> str:
    return rf"\s*_\s*(?:{BRACED}|{_GREEK}|{_DECORATED}|{_ALPHANUMERIC}{repeat})|{_LOWERED}+"


def _script(repeat: str) -> str:
    raised = rf"{BRACED}|\([^()]*\)|{_DECORATED}|\\[A-Za-z]+|-?[0-9]+|{_LETTER}{repeat}|[-+*∗⋆']"
    mark = rf"'|\s*\^\s*(?:{raised})|[⁰¹²³⁴-⁹⁺⁻⁽⁾]+|{STAR}(?!\*)"
    return rf"(?P<subscript>{_subscript(repeat)})|(?P<mark>{mark})"


# These patterns take 30 ms to compile, which a command that reads no formula must not pay. So they
# stay text, and `re` compiles and keeps each on its first use.
# In plain text `e_1e_2` and `bc` are one name each. To TeX they are two.
WORD = rf"(?:{_GREEK}|{_DECORATED}|{_LETTER}{_ALPHANUMERIC}*)(?:{_subscript('+')})*"
TEX_STEM = rf"(?:{_GREEK}|{_DECORATED}|{_LETTER})(?:{_subscript('')})*"
PLAIN_SCRIPT, TEX_SCRIPT = _script("+"), _script("")
# One of the pieces of a long symbol, such as `\Delta p` or `f(x)`.
_PIECE = rf"(?:\s|\\[,;!]|{SIZE})*+(?P<stem>{TEX_STEM}|[0-9(),\[\]|]|\\[{{}}])(?:{_script('')})*"
_NAME = re.compile(rf"{_LETTER}{_ALPHANUMERIC}*(?:_{_ALPHANUMERIC}+)*{_LOWERED}*")
_ACCENTED = re.compile(rf"({_ACCENT})\s*(\{{[^{{}}]*\}}|\\[A-Za-z]+|.)")

_PASTED = {"′": "'", "’": "'", "〖": "{", "〗": "}", "\N{INVISIBLE TIMES}": " "}
_MATHEMATICA = {
    rf"\[{style}{name.capitalize()}]": letter
    for letter, name in GREEK.items()
    for style in (["Capital"] if name.istitle() else ["", "Curly"])
}


def regular(text: str) -> str:
    """Return the text with one spelling for what pasting varies. Everything keeps its column."""
    text = re.sub(r"\\\[\w+\]", lambda at: _MATHEMATICA.get(at[0], at[0]).rjust(len(at[0])), text)
    return "".join(_PASTED.get(character) or _regular_character(character) for character in text)


def _regular_character(character: str) -> str:
    if character.isascii() or unicodedata.decomposition(character).startswith(("<super>", "<sub>")):
        return character
    replacement = plain(character) or " "
    is_decorated = unicodedata.category(character) == "No"
    return character if len(replacement) > 1 or is_decorated else replacement


def check_name(text: object, where: str) -> str:
    """Return the name itself, if a user may declare it."""
    if not isinstance(text, str) or not _NAME.fullmatch(regular(text[: MAX_NAME_LENGTH + 1])):
        problem = "is no name; use a letter, then letters, digits and single underscores"
    elif len(text) > MAX_NAME_LENGTH:
        problem = f"is too long; a name may have {MAX_NAME_LENGTH} characters"
    elif regular(text) in RESERVED:
        problem = "is a word of the grammar, so it cannot be a name"
    else:
        return text
    raise InputError(f"{where}: {quoted(text)} {problem}")


def without_markup(symbol: str) -> str:
    r"""Return `beta_down` for `\beta_{\rm down}`, `β_1` for `β₁`, and `g_bar` for `\bar{g}`."""
    symbol = re.sub(f"{_LOWERED}+", lambda lowered: "_" + plain(lowered[0]), regular(symbol))
    symbol = re.sub(rf"\\(bf|cal){END_OF_COMMAND}", r"\\math\1", re.sub(FONT, "", symbol))
    symbol = re.sub(r"[\\{}\s]", "", _ACCENTED.sub(r"\2_\1", symbol))
    return re.sub("[,_]+", "_", symbol)


def name_for(symbol: str) -> str:
    r"""Return a name that recalls a symbol: `mu` for `\mu`, and `g_prime` for `g'`.

    A text that is no symbol comes back without its markup, and is no valid name.
    """
    name, pieces = without_markup(symbol), _pieces_of(symbol)
    if _NAME.fullmatch(name) or not pieces:
        return name
    words = []
    for stem, marks in map(split_marks, pieces):
        words += [stem, *({"*": "star", "'": "prime"}.get(each, f"sup_{each}") for each in marks)]
    letters = re.findall(f"{_ALPHANUMERIC}+", without_markup("_".join(words)))
    return "_".join(letters)[: MAX_NAME_LENGTH - 5].rstrip("_")  # A number may have to follow.


@lru_cache(maxsize=1024)
def split_marks(symbol: str) -> tuple[str, tuple[str, ...]]:
    r"""Return the stem of a symbol and its marks: `p_G`, and `'` and `*`, for `p^{\prime *}_G`."""
    marks: list[str] = []

    def taken_out(script: re.Match[str]) -> str:
        if script["mark"]:
            raised = re.sub(STAR, "*", plain(script["mark"])).replace(r"\prime", "'")
            raised = _spelled(re.sub(r"\\[,;!]", "", raised))
            marks.extend(re.findall(r"[*']|[^*'^]+", raised) or [""])
        return script["subscript"] or ""

    return re.sub(PLAIN_SCRIPT, taken_out, regular(symbol)), tuple(marks)


@lru_cache(maxsize=1024)
def appearance(symbol: str) -> tuple[str, tuple[str, ...]]:
    r"""Return what the spellings of one symbol have in common, such as `\mu^*` and `μ^{\ast}`."""
    stem, marks = split_marks(symbol)
    return _spelled(stem), _stars_last(marks)


def _stars_last(marks: Sequence[str]) -> tuple[str, ...]:
    return tuple(sorted(marks, key=lambda mark: mark == "*"))


def _pieces_at(text: str, position: int) -> Iterator[re.Match[str]]:
    while piece := re.compile(_PIECE).match(text, position):
        yield piece
        position = piece.end()


@lru_cache(maxsize=1024)
def _pieces_of(symbol: str) -> Sequence[str]:
    """Return the pieces of a symbol, or none if the text is no symbol."""
    text = regular(symbol).strip().strip("$")
    pieces = list(_pieces_at(text, 0))
    is_whole = pieces and pieces[-1].end() == len(text) and re.match(TEX_STEM, text)
    return [text[each.start("stem") : each.end()] for each in pieces] if is_whole else []


@lru_cache(maxsize=1024)
def _spelled(symbol: str) -> str:
    return "".join(GREEK.get(character, character) for character in without_markup(symbol))


@lru_cache(maxsize=1024)
def _loosely_spelled(symbol: str) -> str:
    words = re.sub(r"(?<=[A-Za-z])(?=[0-9])", "_", _spelled(symbol)).split("_")
    return "_".join("epsilon" if word == "eps" else VARIANTS.get(word, word) for word in words)


def _without_subscripts(symbol: str) -> str:
    return _loosely_spelled(symbol).replace("_", "")


_SPELLINGS = (_spelled, _loosely_spelled, _without_subscripts)


def aliases_of(latex: Mapping[str, str]) -> dict[str, str]:
    """Return the name for each LaTeX symbol, given the symbol of each name.

    A symbol that is itself a name, or that two names share, is left out.
    """
    uses = Counter(map(appearance, latex.values()))
    own = (name for name, symbol in latex.items() if uses[appearance(symbol)] == 1)
    return {latex[name]: name for name in own if latex[name] not in latex}


class Vocabulary:
    """The known names, and the declared symbols that stand for some of them."""

    def __init__(self, names: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        self._names, self._aliases = set(names), dict(aliases or {})
        for name in self._aliases.values():
            if name not in self._names:
                raise Vocabulary(self._names).unknown(name)

    def find(self, symbol: str, position: int | None = None) -> str | None:
        """Return the name that a symbol means, if any.

        A star marks the value at an equilibrium, so it changes nothing unless it is declared.
        """
        if symbol in self._aliases or symbol in self._names:
            return self._aliases.get(symbol, symbol)
        stem, marks = split_marks(symbol)
        if name := self._spelled_like(stem, _stars_last(marks), position):
            return name
        if marks.count("*") == 1:
            return self.find(with_marks(stem, [mark for mark in marks if mark != "*"]), position)
        return None

    def _spelled_like(self, stem: str, marks: tuple[str, ...], position: int | None) -> str | None:
        if marks and marks not in self._declared_marks:  # This spares g*x the index.
            return None
        # e_i may mean ei, but ab is a product and never a_b.
        for spelling in _SPELLINGS if "_" in _spelled(stem) else _SPELLINGS[:-1]:
            for is_declared in (True, False):
                match sorted(self._index.get((spelling, is_declared, spelling(stem), marks), [])):
                    case [name]:
                        return name
                    case [first, second, *_]:
                        raise ambiguity(first, second, position)
        return None

    @cached_property
    def _declared_marks(self) -> set[tuple[str, ...]]:
        return {appearance(symbol)[1] for symbol in self._aliases}

    @cached_property
    def _index(self) -> dict[object, set[str]]:
        """The names that each spelling of a name, or of a declared symbol, may mean."""
        index: dict[object, set[str]] = {}
        for symbol, name in [*((name, name) for name in self._names), *self._aliases.items()]:
            stem, marks = split_marks(symbol)
            for spelling in _SPELLINGS:
                key = spelling, symbol != name, spelling(stem), _stars_last(marks)
                index.setdefault(key, set()).add(name)
        return index

    def long_symbols(self, text: str, position: int) -> list[tuple["Vocabulary", int, int]]:
        r"""Return the ways in which a symbol such as `\Delta p` may start here, the longest first.

        Each is a vocabulary for the last piece, and the span of that piece's stem.
        """
        found: list[tuple[Vocabulary, int, int]] = []
        before: tuple[object, ...] = ()
        for piece in islice(
            _pieces_at(text, position), max(map(len, self._endings), default=-1) + 1
        ):
            if before in self._endings:
                found.insert(0, (self._endings[before], *piece.span("stem")))
            before += (appearance(text[piece.start("stem") : piece.end()]),)
        return found

    @cached_property
    def _endings(self) -> dict[tuple[object, ...], "Vocabulary"]:
        """The last pieces of the long symbols, by the pieces that come before them."""
        endings: dict[tuple[object, ...], Vocabulary] = {}
        for symbol, name in self._aliases.items():
            if len(pieces := _pieces_of(symbol)) > 1:
                before = tuple(map(appearance, pieces[:-1]))
                endings.setdefault(before, Vocabulary([]))._aliases[pieces[-1]] = name
        return endings

    def unknown(self, symbol: str, position: int | None = None) -> TextError:
        """Return the error for a symbol that means nothing, with the nearest name as a hint."""
        names = sorted({*self._names, *self._aliases})
        known = {_spelled(name).lower(): name for name in names}
        typed = _spelled(symbol[: 2 * MAX_NAME_LENGTH]).lower()
        if nearest := difflib.get_close_matches(typed, known, n=1, cutoff=0.5):
            hint = f"did you mean {known[nearest[0]]}?"
        elif names := sorted(self._names):
            hint = f"the names are {', '.join(names[:12])}{', ...' if names[12:] else ''}"
        else:
            hint = "only numbers may stand here"
        return TextError(f"unknown name '{shortened(symbol)}'; {hint}", position)


def shortened(symbol: str) -> str:
    return symbol if len(symbol) <= MAX_NAME_LENGTH else symbol[:MAX_NAME_LENGTH] + "..."


def with_marks(stem: str, marks: Iterable[str]) -> str:
    """Return a symbol that `split_marks` takes apart into these."""
    return stem + "".join(f"^{{{mark}}}" for mark in marks)

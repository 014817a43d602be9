"""Names: which may be declared, and which one a typed symbol means."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property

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

LETTER = f"[A-Za-z{''.join(GREEK)}]"
ALPHANUMERIC = f"[0-9A-Za-z{''.join(GREEK)}]"
LOWERED = "[₀-₉ₐₑₒₓₕ-ₜᵢ-ᵥⱼ]"
FONT = r"\\(?:math(?:rm|it|sf)|text(?:rm|it)?|operatorname|mbox|rm|it)(?![A-Za-z])"

_NAME = re.compile(rf"{LETTER}{ALPHANUMERIC}*(?:_{ALPHANUMERIC}+)*{LOWERED}*")
_ACCENTED = re.compile(rf"\\({'|'.join(ACCENTS)})(?![A-Za-z])\s*(\{{[^{{}}]*\}}|\\[A-Za-z]+|.)")


def regular(text: str) -> str:
    """The text without what pasting does to single characters. Each keeps its column."""
    return "".join(map(_regular_character, text))


def _regular_character(character: str) -> str:
    if character.isascii() or unicodedata.decomposition(character).startswith(("<super>", "<sub>")):
        return character
    replacement = plain(character) or " "
    is_decorated = unicodedata.category(character) == "No"
    return character if len(replacement) > 1 or is_decorated else replacement


def check_name(text: object, where: str) -> str:
    """The name itself, if a user may declare it."""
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
    r"""`beta_down` for `\beta_{\rm down}`, `β_1` for `β₁`, and `g_bar` for `\bar{g}`."""
    symbol = re.sub(f"{LOWERED}+", lambda lowered: "_" + plain(lowered[0]), regular(symbol))
    symbol = _ACCENTED.sub(r"\2_\1", re.sub(FONT, "", symbol))
    return re.sub(r"[\\{}\s]", "", symbol).replace(",", "_")


def _spelled(symbol: str) -> str:
    return "".join(GREEK.get(character, character) for character in without_markup(symbol))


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
    uses = Counter(latex.values())
    return {each: name for name, each in latex.items() if uses[each] == 1 and each not in latex}


class Vocabulary:
    """The known names, and the aliases that stand for some of them."""

    def __init__(self, names: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        self._meanings = {name: name for name in names}
        for name in (aliases or {}).values():
            if name not in self._meanings:
                raise self.unknown(name)
        self._meanings.update(aliases or {})

    def find(self, symbol: str, position: int | None = None) -> str | None:
        """The name that is written like this, or else the one that is spelled most like it."""
        if symbol in self._meanings:
            return self._meanings[symbol]
        # e_i may mean ei, but ab is a product and never a_b.
        spellings = _SPELLINGS if "_" in _spelled(symbol) else _SPELLINGS[:-1]
        for spelling, index in zip(spellings, self._indexes, strict=False):
            match sorted(index.get(spelling(symbol), [])):
                case [name]:
                    return name
                case [first, second, *_]:
                    raise ambiguity(first, second, position)
        return None

    @cached_property
    def _indexes(self) -> list[dict[str, set[str]]]:
        """For each way of spelling, the names that each spelling may mean."""
        indexes: list[dict[str, set[str]]] = [{} for _ in _SPELLINGS]
        for symbol, name in self._meanings.items():
            for spelling, index in zip(_SPELLINGS, indexes, strict=True):
                index.setdefault(spelling(symbol), set()).add(name)
        return indexes

    def unknown(self, symbol: str, position: int | None = None) -> TextError:
        known = {_spelled(name).lower(): name for name in sorted(self._meanings)}
        typed = _spelled(symbol[: 2 * MAX_NAME_LENGTH]).lower()
        if nearest := difflib.get_close_matches(typed, known, n=1, cutoff=0.5):
            hint = f"did you mean {known[nearest[0]]}?"
        elif names := sorted(self._meanings):
            hint = f"the names are {', '.join(names[:12])}{', ...' if names[12:] else ''}"
        else:
            hint = "only numbers may stand here"
        shown = symbol if len(symbol) <= MAX_NAME_LENGTH else symbol[:MAX_NAME_LENGTH] + "..."
        return TextError(f"unknown name '{shown}'; {hint}", position)

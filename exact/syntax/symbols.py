"""The LaTeX of a name. It must be harmless to TeX, and render in matplotlib as well."""

import re

from exact.errors import InputError, quoted, warn
from exact.syntax.mistakes import ESCAPED
from exact.syntax.names import ACCENTS, GREEK, LETTER_COMMANDS, without_markup

MAX_SYMBOL_LENGTH = 80
MAX_SYMBOL_NESTING = 4

_MARKS = ("ast", "star", "prime", "dagger", "circ", "infty", "uparrow", "downarrow", "pm", "to")
_FONTS = ("mathrm", "mathit", "mathbf", "mathsf", "mathcal")
_SWITCHES = ("rm", "it", "bf")

# Each piece of a symbol gets a letter for its role: (s)ign, (a)ccent, (f)ont, font s(w)itch.
# Braced groups are then rewritten as signs, from the inside out.
_SIGN = re.compile(rf"\\(?:{'|'.join(LETTER_COMMANDS + _MARKS)})(?![A-Za-z])|[A-Za-z0-9*+,()-]")
_COMMAND = re.compile(r"\\[A-Za-z]+|\\?.", re.DOTALL)
_ITEM = r"(?:s *(?:_ *s *(?:\^ *s *|'+ *)?|(?:\^ *s|'+) *(?:_ *s *)?)?)"
_GROUP = re.compile(rf"(?:[af] *)?\{{ *(?:w *)?{_ITEM}+\}}")
# TeX takes no accent as a bare subscript, and looks through the braces round an accent.
_MISPLACED_ACCENT = re.compile(r"[_^] *a|(?:^|[^_^a ]) *\{[w ]*a")
_ROLES = (
    {rf"\{name}": "a" for name in ACCENTS}
    | {rf"\{name}": "f" for name in _FONTS}
    | {rf"\{name}": "w" for name in _SWITCHES}
    | {character: character for character in "{}_^' "}
)
# What Python and TOML make of the start of "\rho" or "\tau" in ordinary quotes.
_ESCAPES = dict(zip("\a\b\f\n\r\t\v", "abfnrtv", strict=True))
_ESCAPED = re.compile(f"([{''.join(_ESCAPES)}])([A-Za-z]+)")


def default_latex(name: str) -> str:
    r"""Return the usual symbol of a name, as in `e`, `\mu`, `x_{1}` or `\mathrm{helped}`."""
    first, *rest = without_markup(name).split("_")
    # Digits after a letter, and anything after a Greek letter, are a subscript: x1 and εi.
    if split := re.fullmatch(r"(\D+)(\d+)", first) or re.fullmatch(r"([^A-Za-z])(.+)", first):
        first, rest = split[1], [split[2], *rest]
    return _word(first) + (f"_{{{','.join(map(_word, rest))}}}" if rest else "")


def _word(word: str) -> str:
    word = GREEK.get(word, "epsilon" if word == "eps" else word)
    if word in LETTER_COMMANDS:
        return rf"\{word}"
    kept = "".join(rf"\{GREEK[c]} " if c in GREEK else c for c in word if c.isalnum())
    return kept if len(kept) == 1 or kept.isdigit() else rf"\mathrm{{{kept}}}"


def check_latex_symbol(text: object, where: str) -> str:
    """Return a user's symbol in a spelling that TeX and matplotlib share, or refuse it."""
    if not isinstance(text, str) or len(text) > MAX_SYMBOL_LENGTH:
        raise InputError(f"{where}: a LaTeX symbol is text of up to {MAX_SYMBOL_LENGTH} characters")
    if (restored := _ESCAPED.sub(_restored, text)) != text:
        warn(f"{where}: the symbol is taken to be {restored}, since {ESCAPED}")
    symbol = _respelled(restored)
    roles = ""
    for piece in _COMMAND.findall(symbol):
        role = "s" if _SIGN.fullmatch(piece) else _ROLES.get(piece)
        if role is None:
            raise InputError(
                f"{where}: {quoted(piece)} may not stand in a LaTeX symbol; use letters, digits, "
                r"Greek letters, subscripts, superscripts, \mathrm and accents such as \bar"
            )
        roles += role
    if not _is_well_formed(roles) or _is_a_sum(symbol):
        raise InputError(
            f"{where}: {quoted(text)} is not a well-formed LaTeX symbol, "
            r"such as \mu_{\rm e} or \bar{g}^*"
        )
    return symbol


def _restored(escaped: re.Match[str]) -> str:
    """Return the command that an escape has mangled, or the match itself if it spells none."""
    command = rf"\{_ESCAPES[escaped[1]]}{escaped[2]}"
    is_known = _SIGN.fullmatch(command) or command in (*_ROLES, r"\text", r"\textrm")
    return command if is_known else escaped[0]


def _is_well_formed(roles: str) -> bool:
    if _MISPLACED_ACCENT.search(roles):
        return False
    for _ in range(MAX_SYMBOL_NESTING):
        roles = _GROUP.sub("s", roles)
    return re.fullmatch(f"{_ITEM}+", roles) is not None


def _is_a_sum(symbol: str) -> bool:
    """Return whether it is like 1 - e, which would show a wrong formula as a factor."""
    without_scripts = re.sub(r"[_^] *(?:\{(?:[^{}]|\{[^{}]*\})*\}|[+-])", "", symbol)
    return "+" in without_scripts or "-" in without_scripts


def _respelled(text: str) -> str:
    symbol = text.strip().removeprefix("$").removesuffix("$")
    symbol = "".join(rf"\{GREEK[c]} " if c in GREEK else c for c in symbol)
    symbol = re.sub(r"\\text(?:rm)?(?![A-Za-z])", r"\\mathrm", symbol)
    takes_argument = rf"(\\(?:{'|'.join(ACCENTS + _FONTS)}))(?![A-Za-z]) *(\\[A-Za-z]+|\w)"
    return re.sub(takes_argument, r"\1{\2}", symbol).strip()

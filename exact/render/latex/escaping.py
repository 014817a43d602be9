"""Any text as LaTeX that prints it and does nothing else.

The result is ASCII and needs only the Computer Modern fonts. A character that they lack is
printed as its code point.
"""

import re
import unicodedata
from itertools import groupby, pairwise

_IN_TEXT = {
    **{character: "\\" + character for character in "#%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    "'": "'{}",
    "-": "-{}",
    "‐": "-{}",
    "–": "--{}",
    "—": "---{}",
    "‘": "{}`{}",
    "’": "'{}",
    "“": "{}``",
    "”": "''{}",
    "…": r"\ldots{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "œ": r"\oe{}",
    "Œ": r"\OE{}",
    "ı": r"\i{}",
}
_GREEK = (
    "αalpha βbeta γgamma δdelta εepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu "
    "ξxi πpi ρrho σsigma τtau υupsilon φphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda "
    "ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega"
)
_SYMBOLS = (
    "→to ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow ≤le ≥ge ≈approx ≠ne ≡equiv ·cdot "
    "⋅cdot ×times ÷div ±pm ∓mp ∞infty ∈in ∑Sigma ∂partial √surd ∝propto ∪cup ∩cap ∅emptyset "
    "~sim ∼sim ∗ast •bullet §mathsection †dagger £mathsterling $mathdollar"
)
_IN_MATH = {
    **{entry[0]: "\\" + entry[1:] for entry in f"{_GREEK} {_SYMBOLS}".split()},
    "<": "<",
    ">": ">",
    "|": "|",
    "−": "-",
    "+": "+",
    "′": "{}'",
    "°": r"{}^\circ",
    "∛": r"\sqrt[3]{}",
    "⁄": "/",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc", strict=True)
)  # fmt: skip
_SCRIPTS = {"<super>": "^", "<sub>": "_"}

# One unit each: a norm's pair of signs, b/c, a symbol with the paper's subscript or star, and a
# fractional power, which Unicode cannot raise.
_UNIT = re.compile(
    r"(?<![\w+−-])[+−-]{2}(?![\w+−-])|\bb/c\b|\bc/b\b|(?:ε[iap]|β[du])\b|Φ\*(?![\w*(])"
    r"|\^\([0-9]{1,3}/[0-9]{1,3}\)|."
)
_RELATIONS = frozenset("<>=≤≥≈→−")
_LONG_WORD, _LONGEST_FORMULA, _CODE_POINT_LENGTH = 20, 32, 10
LONGEST_UNBROKEN = 16.0  # In em.


def escape(text: str) -> str:
    words = unicodedata.normalize("NFC", text).split()
    pieces, tied = list(map(_word, words[:1])), 0
    for before, word in pairwise(words):
        # A short formula stays on one line.
        tied += len(before)
        if not _RELATIONS & {before, word} or tied + len(word) > _LONGEST_FORMULA:
            tied = 0
        pieces += ["~" if tied else " ", _word(word)]
    return "".join(pieces)


def escaped_width(word: str) -> float:
    """Return a generous width, in em, of a word that `escape` has written."""
    letters = re.sub(r"\\[a-zA-Z]+", "x", word).translate(str.maketrans("", "", "{}$\\"))
    return sum(1.05 if each.isupper() or each in "mw%@&#" else 0.6 for each in letters)


def signs(norm: str) -> str:
    """Return signs in math mode, spaced as letters are."""
    return re.sub("[+-]", r"{\g<0>}", norm.replace("−", "-"))


def _word(word: str) -> str:
    """Return a word that may break after punctuation, and anywhere if it is long and has none."""
    units = [
        unit
        for script, run in groupby(_UNIT.findall(word), _script)
        for unit in (_scripts(script, "".join(run)) if script else map(_unit, run))
    ]
    is_short = len(word) <= _LONG_WORD and escaped_width(word) < LONGEST_UNBROKEN
    if is_short and not any("U+" in unit for unit in units):
        return "".join(units)
    pieces: list[str] = []
    run_length = 0
    for unit in units:
        if run_length >= _LONG_WORD or (pieces and (pieces[-1] in "/:,;" or "U+" in unit)):
            pieces.append(r"\allowbreak{}")
            run_length = 0
        pieces.append(unit)
        run_length += _CODE_POINT_LENGTH if "U+" in unit else 1 + unit.isupper()
    return "".join(pieces)


def _script(unit: str) -> str | None:
    return _SCRIPTS.get(_kind(unit[0]))


def _kind(character: str) -> str:
    """Return how Unicode says that a character is made of simpler ones, such as `<fraction>`."""
    return unicodedata.decomposition(character).partition(" ")[0]


def _keeps_meaning(character: str, simpler: str) -> bool:
    """Return a wide or bold digit is still that digit.

    One in ① or ㎡ would read as another number.
    """
    return character.isdecimal() or not any(map(str.isdigit, simpler))


def _scripts(mark: str, run: str) -> list[str]:
    letters = unicodedata.normalize("NFKC", run)
    chunks = (letters[start : start + 3] for start in range(0, len(letters), 3))
    return [rf"${mark}{{\text{{{''.join(map(_unit, chunk))}}}}}$" for chunk in chunks]


def _unit(unit: str) -> str:
    if len(unit) == 1:
        return _character(unit)
    if unit[0] in "+−-bc":
        return f"${signs(unit)}$"
    if unit[0] == "^":
        return f"$^{{{unit[2:-1]}}}$"
    script = "^*" if unit[1] == "*" else rf"_{{\mathrm{{{unit[1]}}}}}"
    return f"${_IN_MATH[unit[0]]}{script}$"


def _character(character: str) -> str:
    if character in _IN_TEXT:
        return _IN_TEXT[character]
    if character in _IN_MATH:
        return f"${_IN_MATH[character]}$"
    if character.isascii() and character.isprintable():
        return character
    if unicodedata.category(character) == "Cf":
        return ""
    base, mark = (parts := unicodedata.normalize("NFD", character))[0], parts[1:]
    if base.isascii() and base.isalpha() and mark in _ACCENTS:
        return "\\" + _ACCENTS[mark] + "{" + base + "}"
    kind, simpler = _kind(character), unicodedata.normalize("NFKC", character)
    if kind == "<fraction>" and not simpler.endswith("⁄"):
        return r"$\frac{{{}}}{{{}}}$".format(*simpler.split("⁄"))
    if simpler != character and len(simpler) <= 3 and _keeps_meaning(character, simpler):
        return "".join(map(_character, simpler))
    return rf"\texttt{{[U+{ord(character):04X}]}}"

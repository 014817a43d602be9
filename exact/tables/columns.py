"""The columns of a results table, and what the names in a header mean."""

import re
from collections.abc import Collection, Sequence

from exact.algebra.rationals import plain
from exact.errors import InputError, quoted

PARAMETERS = ("eps", "ei", "ea", "alpha", "beta_down", "beta_up", "levels")
INPUTS = ("rule", "norm", *PARAMETERS, "ratio")
RESULTS = ("phi", "cooperation", "lower", "upper", "stable")
VERSION = "format_version"
FORMAT_VERSION = 1
# `exact vectors` writes these to tell its rows apart.
LABELS = ("case", "equilibria")

_GREEK = str.maketrans({"ε": "eps", "α": "alpha", "β": "beta", "φ": "phi"})
_KNOWN = {name.replace("_", ""): name for name in (*INPUTS, *RESULTS, VERSION)} | {"bc": "ratio"}
# Not accepted, since they may mean something else, but too close to pass over.
_LOOKALIKES = {
    "eps": ("error", "noise"),
    "ei": ("epsi", "epsiloni", "errori", "implementation", "execution"),
    "ea": ("epsa", "epsilona", "errora", "assessment", "assignment"),
    "beta_down": ("bdown", "bd"),
    "beta_up": ("bup", "bu"),
    "levels": ("k",),
    "ratio": ("bcratio", "boverc", "benefit", "b"),
}
# What pandas, R and readr call a column of row numbers.
_INDEX = re.compile(r"(unnamed\d+|x|\d+|index)?")


def key(heading: str) -> str:
    """A heading without letter case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", plain(heading).lower().translate(_GREEK))


def column_named(heading: str) -> str | None:
    return _KNOWN.get(key(heading))


def read_header(
    headings: Sequence[str], ignore: Collection[str]
) -> tuple[dict[str, int], list[str]]:
    """The position of each column that is read, and the headings of those that are not."""
    keys = [key(heading) for heading in headings]
    for name in ignore:
        if key(name) not in keys:
            raise InputError(f"there is no column {quoted(name)} to ignore")
    ignored = {*map(key, ignore), *LABELS}
    positions: dict[str, int] = {}
    unknown = []
    for position, heading in enumerate(headings):
        if keys[position] in ignored or _INDEX.fullmatch(keys[position]):
            continue
        if (column := column_named(heading)) is None:
            unknown.append(heading)
        elif positions.setdefault(column, position) != position:
            raise InputError(f"the column {column} appears twice")
    for heading in unknown:
        _refuse_misspelling(heading, positions)
    if missing := [name for name in ("rule", "norm") if name not in positions]:
        raise InputError(f"the header has no column {missing[0]}")
    if not positions.keys() & RESULTS:
        raise InputError(f"nothing to check: the header has none of {', '.join(RESULTS)}")
    return positions, unknown


def _refuse_misspelling(heading: str, present: Collection[str]) -> None:
    """A misspelt input would fall back on its default, and a misspelt result go unchecked."""
    absent = [name for name in (*INPUTS, *RESULTS) if name not in present]
    if "ei" in present and "ea" in present and "eps" in absent:
        absent.remove("eps")
    meant = [name for name in absent if _resembles(key(heading), name, "eps" in present)]
    if meant:
        raise InputError(
            f"the column {quoted(heading)} is unknown; rename it if it means "
            f"{' or '.join(meant)}, or else pass over it with --ignore"
        )


def _resembles(word: str, name: str, has_eps: bool) -> bool:
    if has_eps and word == "error":  # Beside eps, this is the user's own measure of accuracy.
        return False
    own = name.replace("_", "")
    return any(_is_near(word, spelling) for spelling in (own, *_LOOKALIKES.get(name, ())))


def _is_near(word: str, spelling: str) -> bool:
    """One is the start of the other, or they differ by one slip of the hand."""
    if len(spelling) < 3:  # Nearly every short word is one slip away from these.
        slip = spelling[0] == "e" == word[0] and len(word) <= 3
        return slip or sorted(word) == sorted(spelling)
    if word.startswith(spelling) or (len(word) > 2 and spelling.startswith(word)):
        return True
    return not _shortened(word).isdisjoint(_shortened(spelling))


def _shortened(word: str) -> set[str]:
    """The word, and the word less any one letter."""
    return {word[:at] + word[at + 1 :] for at in range(len(word) + 1)}

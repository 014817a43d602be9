"""Rules and norms: reading what users type, naming them, and listing them.

Inside the package both are plain strings in one canonical spelling. A rule has a letter per
recipient reputation, best first (`CCD`). A rule that looks at the donor's reputation too has
one such row per donor reputation (`DDD/CCC/CCC`). A norm has a pair per recipient reputation,
the assessment of C and then of D (`+-,+-,++`).
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import Any, NamedTuple

from exact.algebra.numbers.rationals import plain
from exact.errors import InputError, quoted

# An action rule as a table. Its text is its name everywhere else (`CCD`, `DDD/CCC/CCC`).


# Stands in a rule where its model gives the chance of each action.
MIXED = "*"


class Rule(NamedTuple):
    """A row has the action toward each reputation, best first.

    A rule that looks at the donor's own reputation has a row for each, and any other has one.
    """

    rows: tuple[str, ...]

    @staticmethod
    @lru_cache(4096)
    def of(text: str) -> Rule:
        return Rule(tuple(text.split("/")))

    @staticmethod
    def text_of(rows: Iterable[str]) -> str:
        return "/".join(rows)

    @property
    def looks_at_donor(self) -> bool:
        return len(self.rows) > 1

    @property
    def table(self) -> tuple[str, ...]:
        """A row for each reputation of the donor."""
        return self.rows if self.looks_at_donor else self.rows * len(self.rows[0])

    def one_context_deviations(self, actions: str = "CD") -> tuple[str, ...]:
        """Return the rules that differ from this one for a single pair of donor and recipient."""
        text = Rule.text_of(self.table)
        return tuple(
            text[:index] + other + text[index + 1 :]
            for index, letter in enumerate(text)
            for other in actions
            if letter not in (other, "/")
        )


# Rules and norms: reading what users type, naming them, and listing them.


SELF, STAYING = "Self", "staying"
# The observers' two options that are parameters, each with the disagreement that it stands for.
OBSERVER_PARAMETERS = {"empathy": "1 - empathy", "disagreement": "disagreement"}
MIN_LEVELS, MAX_LEVELS = 2, 12

_ASSESSMENTS = {"scoring": "+-", "standing": "++", "judging": "-+", "shunning": "--"}
_ASSESSMENT_NAMES = {pair: name for name, pair in _ASSESSMENTS.items()}
_SWAP_SIGNS = str.maketrans("+-", "-+")
# The names of norms on two reputations.
_BINARY_NORMS = {"stern-judging": "+-,-+", "simple-standing": "+-,++", "shunning": "+-,--"}


@cache
def reputation_names(levels: int) -> tuple[str, ...]:
    """Return the names, best first: G, B; or G, N, B; or G, N1, N2, ..., B."""
    middle = ["N"] if levels == 3 else [f"N{index}" for index in range(1, levels - 1)]
    return ("G", *middle, "B")


def all_rules(levels: int) -> list[str]:
    return ["".join(actions) for actions in product("CD", repeat=levels)]


def all_norms(levels: int) -> list[str]:
    return [",".join(pairs) for pairs in product(_ASSESSMENTS.values(), repeat=levels)]


def self_rule(levels: int) -> str:
    """Return Self, which defects when its own reputation is the best, and otherwise cooperates."""
    return Rule.text_of(["D" * levels] + ["C" * levels] * (levels - 1))


def mirror_rule(rule: str) -> str:
    """Return the rule after G and B change places."""
    return rule[::-1]


def mirror_norm(norm: str) -> str:
    """Return the norm after G and B change places, and so do + and −."""
    return ",".join(reversed(norm.split(","))).translate(_SWAP_SIGNS)


def _named_rules(levels: int) -> dict[str, str]:
    return ({"Disc": "CD"} if levels == 2 else {}) | {
        "AllC": "C" * levels,
        "AllD": "D" * levels,
        "gDisc": "C" * (levels - 1) + "D",
        "rDisc": "C" + "D" * (levels - 1),
    }


def rule_name(rule: str) -> str:
    """Return the paper's name if the rule has one, or else its letters."""
    names = _named_rules(len(rule)).items()
    return next((name for name, letters in names if letters == rule), rule)


def norm_name(norm: str) -> str:
    """Return the usual name if the norm has one, or else its signs."""
    if norm in _BINARY_NORMS.values():
        return next(name for name, signs in _BINARY_NORMS.items() if signs == norm)
    best, *others = norm.split(",")
    if best != "+-":
        return norm
    if set(others) == {"+-"}:
        return "image-scoring"
    return "-".join(_ASSESSMENT_NAMES[pair] for pair in others)


def population_title(rules: Sequence[str], norm: str) -> str:
    """Return words such as `gDisc + CDC under image-scoring`."""
    return f"{' + '.join(map(rule_name, rules))} under {norm_name(norm)}"


def error_symbols(given: Collection[str]) -> dict[str, str]:
    """Return one symbol for both error rates, unless one of them is given."""
    return {name: name if "ei" in given or "ea" in given else "eps" for name in ("ei", "ea")}


def hyphenated(name: object) -> str:
    """Return a name of several words, however it was typed."""
    return "-".join(word for word in re.split(r"[-\s_]+", plain(str(name)).lower()) if word)


def implied_levels(rules: object, norm: object) -> int | None:
    """Return 2 if a name implies two levels. Scoring has any number, so there the rules decide."""
    typed = rules if isinstance(rules, list | tuple) else re.split("[,+]", str(rules))
    words = [re.sub(r"\s", "", str(rule)).lower() for rule in typed]
    is_short = hyphenated(norm) == "scoring" and any(len(word) == 2 for word in words)
    return 2 if is_short or "disc" in words or hyphenated(norm) in _BINARY_NORMS else None


def with_levels(rules: object, norm: object, options: Mapping[str, Any]) -> Any:
    """Return these options, with the number of levels that the names imply unless one is given."""
    given = options.get("levels")
    return {**options, "levels": implied_levels(rules, norm) if given is None else given}


def parse_rule(text: str, levels: int) -> str:
    letters = re.sub(r"\s", "", _text(text, "rule")).upper()
    letters = {name.upper(): rule for name, rule in _named_rules(levels).items()}.get(
        letters, letters
    )
    if letters == "DISC":
        raise InputError(f"rule Disc has 2 reputations, and there are {levels}; try gDisc or rDisc")
    if not re.fullmatch("[CD]+", letters):
        raise InputError(
            f"rule {quoted(text)} is not {levels} letters C or D, "
            "nor AllC, AllD, Disc, gDisc or rDisc"
        )
    _check_length("rule", text, len(letters), levels)
    return letters


def parse_rule_pair(rules: str | Sequence[str], levels: int) -> tuple[str, str]:
    """Return two different rules, from a pair or from `R1,R2`."""
    given = re.split("[,+]", plain(rules)) if isinstance(rules, str) else rules
    parts = list(given) if isinstance(given, Iterable) else []
    if len(parts) != 2:
        raise InputError(f"rules {quoted(rules)} must be two rules, as in gDisc,rDisc")
    first, second = (parse_rule(part, levels) for part in parts)
    if first == second:
        raise InputError(f"rules {quoted(rules)} must be two different rules")
    return first, second


def parse_norm(text: str, levels: int) -> str:
    cleaned = _text(text, "norm").lower()
    name = hyphenated(cleaned)
    words = name.split("-")
    signs = re.sub(r"\s", "", cleaned)
    if words in (["image", "scoring"], ["imagescoring"], ["scoring"]):
        pairs = ["+-"] * levels
    elif name in _BINARY_NORMS:
        pairs = _BINARY_NORMS[name].split(",")
    elif name == "staying":
        raise InputError("staying is no norm of + and -, so it has no census")
    elif all(word in _ASSESSMENTS for word in words):
        pairs = ["+-", *(_ASSESSMENTS[word] for word in words)]
    elif re.fullmatch("[+-]{2}(,?[+-]{2})*", signs):
        pairs = re.findall("[+-]{2}", signs)
    else:
        raise InputError(
            f"norm {quoted(text)} is not {levels} pairs of + and -, as in +-,+-,++, "
            "nor a name such as scoring-standing, image-scoring or stern-judging"
        )
    _check_length("norm", text, len(pairs), levels)
    return ",".join(pairs)


def _text(value: object, kind: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{kind} {quoted(value)} must be text")
    return plain(value)


def _check_length(kind: str, text: str, length: int, levels: int) -> None:
    if length != levels:
        hint = f"; is levels = {length} meant?" if MIN_LEVELS <= length <= MAX_LEVELS else ""
        raise InputError(
            f"{kind} {quoted(text)} covers {length} reputations, and there are {levels}{hint}"
        )

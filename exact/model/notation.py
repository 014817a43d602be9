"""Rules and norms: reading what users type, naming them, and listing them.

Inside the package both are plain strings in one canonical spelling. A rule has a letter per
recipient reputation, best first (`CCD`). A rule that looks at the donor's reputation too has
one such row per donor reputation (`DDD/CCC/CCC`). A norm has a pair per recipient reputation,
the assessment of C and then of D (`+-,+-,++`).
"""

import re
from collections.abc import Iterable, Sequence
from itertools import product

from exact.algebra.rationals import plain
from exact.errors import InputError, quoted
from exact.model.parameters import MAX_LEVELS, MIN_LEVELS

SELF = "Self"

_ASSESSMENTS = {"scoring": "+-", "standing": "++", "judging": "-+", "shunning": "--"}
_ASSESSMENT_NAMES = {pair: name for name, pair in _ASSESSMENTS.items()}
_SWAP_SIGNS = str.maketrans("+-", "-+")
_SWAP_ACTIONS = {"C": "D", "D": "C"}


def reputation_names(levels: int) -> tuple[str, ...]:
    """Best first: G, B; or G, N, B; or G, N1, N2, ..., B."""
    middle = ["N"] if levels == 3 else [f"N{index}" for index in range(1, levels - 1)]
    return ("G", *middle, "B")


def all_rules(levels: int) -> list[str]:
    return ["".join(actions) for actions in product("CD", repeat=levels)]


def all_norms(levels: int) -> list[str]:
    return [",".join(pairs) for pairs in product(_ASSESSMENTS.values(), repeat=levels)]


def self_rule(levels: int) -> str:
    """Self defects when its own reputation is the best one, and cooperates otherwise."""
    return "/".join(["D" * levels] + ["C" * levels] * (levels - 1))


def rows(rule: str, levels: int) -> list[str]:
    """What the rule intends for each donor reputation."""
    return rule.split("/") if "/" in rule else [rule] * levels


def one_context_deviations(rule: str, levels: int) -> list[str]:
    """The rules that differ from this one for a single pair of donor and recipient."""
    table = "/".join(rows(rule, levels))
    return [
        table[:index] + _SWAP_ACTIONS[action] + table[index + 1 :]
        for index, action in enumerate(table)
        if action != "/"
    ]


def mirror_rule(rule: str) -> str:
    """The rule after G and B change places."""
    return rule[::-1]


def mirror_norm(norm: str) -> str:
    """The norm after G and B change places, and so do + and −."""
    return ",".join(reversed(norm.split(","))).translate(_SWAP_SIGNS)


def _named_rules(levels: int) -> dict[str, str]:
    return {
        "AllC": "C" * levels,
        "AllD": "D" * levels,
        "gDisc": "C" * (levels - 1) + "D",
        "rDisc": "C" + "D" * (levels - 1),
    }


def rule_name(rule: str) -> str:
    """The paper's name if the rule has one, or else its letters."""
    names = _named_rules(len(rule)).items()
    return next((name for name, letters in names if letters == rule), rule)


def norm_name(norm: str) -> str:
    """The paper's name if the norm has one, or else its signs."""
    best, *others = norm.split(",")
    if best != "+-":
        return norm
    if set(others) == {"+-"}:
        return "image-scoring"
    return "-".join(_ASSESSMENT_NAMES[pair] for pair in others)


def parse_rule(text: str, levels: int) -> str:
    letters = re.sub(r"\s", "", _text(text, "rule")).upper()
    letters = {name.upper(): rule for name, rule in _named_rules(levels).items()}.get(
        letters, letters
    )
    if not re.fullmatch("[CD]+", letters):
        raise InputError(
            f"rule {quoted(text)} is not {levels} letters C or D, nor AllC, AllD, gDisc or rDisc"
        )
    _check_length("rule", text, len(letters), levels)
    return letters


def parse_rule_pair(rules: str | Sequence[str], levels: int) -> tuple[str, str]:
    """Two different rules, from a pair or from `R1,R2`."""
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
    words = [word for word in re.split(r"[-\s_]+", cleaned) if word]
    signs = re.sub(r"\s", "", cleaned)
    if words in (["image", "scoring"], ["imagescoring"], ["scoring"]):
        pairs = ["+-"] * levels
    elif words and all(word in _ASSESSMENTS for word in words):
        pairs = ["+-", *(_ASSESSMENTS[word] for word in words)]
    elif re.fullmatch("[+-]{2}(,?[+-]{2})*", signs):
        pairs = re.findall("[+-]{2}", signs)
    else:
        raise InputError(
            f"norm {quoted(text)} is not {levels} pairs of + and -, as in +-,+-,++, "
            "nor a name such as scoring-standing or image-scoring"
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

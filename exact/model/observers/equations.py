"""Observers, as the tables of a user's equations (docs/theory/observer-equations.md).

So they work in any ring, and derivations and certificates show them as they stand here. A rule has
a letter for the good and one for the bad, as its follower sees them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import comb
from typing import Any, NamedTuple

from exact.model.notation import rule_name
from exact.syntax.formulas import Formula
from exact.syntax.tree import Binding

KEEP = "keep"
CONTEXTS = ("GC", "GD", "BC", "BD")  # The recipient as the observer sees it, and the action.
SHARES = {"CC": "x", "DD": "y", "CD": "z"}  # Those of AllC, AllD and Disc.
STRATEGIES = tuple(SHARES)
_INDEX = {"CC": "X", "DD": "Y", "CD": "Z", "DC": "W"}
OWN_NAMES = frozenset(
    ["g", "d", "spread", "x", "y", "z", "cooperation", *(f"P_{context}" for context in CONTEXTS)]
    + [f"{stem}_{i}" for stem in ("g", "p", "f", "received", "given") for i in _INDEX.values()]
)


class Institution(NamedTuple):
    members: int
    quorum: int


class Assessment(NamedTuple):
    """`verdicts` has G, B, `KEEP` or a chance of G for each of the `CONTEXTS`."""

    verdicts: tuple[str | Formula, ...]
    disagreement: Formula
    institution: Institution | None


def residents(assessment: Assessment, rule: str) -> dict[str, Any]:
    """Return the tables of a population of `rule`, with the other `STRATEGIES` as mutants."""
    mutants = [other for other in STRATEGIES if other != rule]

    def advantage(mutant: str) -> str:
        received = _less(_helps(rule, "g"), _helps(rule, f"g_{_INDEX[mutant]}"))
        given = _less(_helps(rule, "g"), _helps(mutant, "g"))
        return f"(1 - ei)*({_less(_sum([('r', received)]), given)})"

    return {
        "unknowns": {"g": [0, 1]},
        "definitions": dict(_reputations(assessment, "g*(1 - g)", [*mutants, rule], "g")),
        "flow": {"g": f"g_{_INDEX[rule]} - g"},
        "quantities": {"cooperation": _sum([("1 - ei", _helps(rule, "g"))])},
        "mutants": {rule_name(mutant): advantage(mutant) for mutant in mutants},
    }


def mixed(assessment: Assessment, present: Sequence[str], absent: Sequence[str]) -> dict[str, Any]:
    """Return the tables of a population of several rules, with each payoff as a mutant's entry."""
    own = {rule: target_of(rule) for rule in (*present, *absent)}

    def mean(values: Mapping[str, str]) -> str:
        return _sum((SHARES[rule], values[rule]) for rule in present)

    def payoff(rule: str) -> str:
        received = mean({donor: _helps(donor, own[rule]) for donor in present})
        return f"(1 - ei)*({_less(_sum([('r', received)]), _helps(rule, 'g'))})"

    spread = _bracketed(mean({rule: f"{own[rule]}*(1 - {own[rule]})" for rule in present}))
    return {
        "unknowns": {own[rule]: [0, 1] for rule in present},
        "definitions": {
            "g": mean(own),
            **dict(_reputations(assessment, spread, own, "f")),
            **{own[rule]: f"f_{_INDEX[rule]}" for rule in absent},
        },
        "flow": {own[rule]: f"f_{_INDEX[rule]} - {own[rule]}" for rule in present},
        "quantities": {"cooperation": _sum([("1 - ei", mean({r: _helps(r, "g") for r in own}))])},
        "mutants": {rule: payoff(rule) for rule in own},
    }


def targets(assessment: Assessment) -> dict[str, Any]:
    """Return where each rule's reputation settles, given the means of g_t and of g_t(1 - g_t)."""
    means = ["g"] if assessment.disagreement.text == "0" else ["g", "spread"]
    return {
        "unknowns": {name: [0, 1] for name in means},
        "definitions": dict(_reputations(assessment, "spread", STRATEGIES, "g")),
        "flow": dict.fromkeys(means, 0),
    }


def target_of(rule: str) -> str:
    return f"g_{_INDEX[rule]}"


def _reputations(
    assessment: Assessment, spread: str, rules: Iterable[str], stem: str
) -> Iterator[tuple[str, str]]:
    """Yield the definitions that lead to the reputation toward which each rule's followers move.

    `spread` is the chance that one independent view of a player is good and a second one bad.
    """
    verdicts = dict(zip(CONTEXTS, assessment.verdicts, strict=True))
    good = _by_intention({key: _after_error(verdict) for key, verdict in verdicts.items()})
    judged = _by_intention({key: "0" if v == KEEP else "1" for key, v in verdicts.items()})
    yield from ((f"P_{key}", chance) for key, chance in good.items() if judged[key] != "0")
    if is_private := assessment.disagreement.text != "0":
        yield "d", f"{assessment.disagreement.text_within(Binding.PRODUCT)}*{spread}"
    for rule in rules:
        meetings = [(w, key) for w, key in _meetings(rule, is_private) if judged[key] != "0"]
        if len(meetings) == 1:  # Its weight cancels, even where no such meeting is left.
            meetings = [("1", meetings[0][1])]
        chance = _sum((weight, f"P_{key}") for weight, key in meetings)
        if KEEP in verdicts.values():
            rate = _sum((weight, judged[key]) for weight, key in meetings)
            chance = chance if rate == "1" else f"({chance})/({rate})"
        if assessment.institution:
            yield f"p_{_INDEX[rule]}", chance
            chance = _vote(assessment.institution, f"p_{_INDEX[rule]}")
        yield f"{stem}_{_INDEX[rule]}", chance


def _after_error(verdict: str | Formula) -> str:
    """Return the chance of a new verdict of good. Where there is no verdict, there is no error."""
    if isinstance(verdict, Formula):
        return f"ea + (1 - 2*ea)*{verdict.text_within(Binding.POWER)}"
    return {"G": "1 - ea", "B": "ea", KEEP: "0"}[verdict]


def _by_intention(by_action: dict[str, str]) -> dict[str, str]:
    """Return the chances by intended action, given that an intended C may fail."""
    chances = dict(by_action)
    for view in "GB":
        helped, refused = by_action[view + "C"], by_action[view + "D"]
        if helped != refused:
            chances[view + "C"] = _sum([("1 - ei", helped), ("ei", refused)])
    return chances


def _meetings(rule: str, is_private: bool) -> list[tuple[str, str]]:
    """Return the chance of each view of the recipient, joined with the donor's intent."""
    to_good, to_bad = rule[0], rule[1]
    if to_good == to_bad or not is_private:
        return [("g", f"G{to_good}"), ("1 - g", f"B{to_bad}")]
    return [
        ("g - d", f"G{to_good}"),
        ("d", f"G{to_bad}"),
        ("d", f"B{to_good}"),
        ("1 - g - d", f"B{to_bad}"),
    ]


def _vote(institution: Institution, p: str) -> str:
    """Return the chance that a quorum says good, if each member does so with chance p."""
    members, quorum = institution

    def power(base: str, exponent: int) -> str:
        return {0: "1", 1: base}.get(exponent, f"{base}^{exponent}")

    return _sum(
        (str(comb(members, n)), power(p, n), power(f"(1 - {p})", members - n))
        for n in range(quorum, members + 1)
    )


def _helps(rule: str, good: str) -> str:
    """Return the chance of intending C toward one who is seen as good with this chance."""
    return {"CC": "1", "DD": "0", "CD": good, "DC": f"1 - {good}"}[rule]


def _sum(products: Iterable[tuple[str, ...]]) -> str:
    """Return a sum of products, without the terms that are 0 and the factors that are 1."""
    terms = [[factor for factor in each if factor != "1"] for each in products if "0" not in each]
    return " + ".join("*".join(map(_bracketed, factors)) or "1" for factors in terms) or "0"


def _less(first: str, second: str) -> str:
    if first == second:
        return "0"
    return first if second == "0" else f"{first} - {_bracketed(second)}".removeprefix("0 ")


def _bracketed(text: str) -> str:
    return f"({text})" if " " in text else text

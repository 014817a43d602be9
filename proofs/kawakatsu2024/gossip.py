"""Gossip of length τ leaves the disagreement L = exp(−τ), so every statement is exact in L."""

import warnings
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import exact
from exact import Claim

SAME = "Gossip with peers and with one source have the same effect on Disc"
ENOUGH = "Under stern judging, Disc is stable just if b/c and the length of gossip are large enough"
ERRORS = ["0 < ei < 1/2", "0 < ea < 1/2"]
NORMS = ("stern-judging", "simple-standing", "shunning")
PEERS: dict[str, Any] = {"norm": "stern-judging", "disagreement": "L"}


def critical(r: str, gap: str) -> str:
    """exp(τ*) at b/c = r. `gap` is how much helping the good adds to the chance of being good."""
    return f"(2 - {r}/({r} - 1/(2*(1 - ea))))*{r}/({r} - 1/({gap}))"


def criterion(gap: str, **scope: Any) -> Iterator[Claim]:
    enough = f"r > 1/({gap}) and L*{critical('r', gap)} < 1"
    yield Claim.about_formula(
        "If Disc is stable under stern judging, then b/c and τ exceed their critical values.",
        enough,
        condition="stable",
        detail="necessary",
        **PEERS,
        **scope,
    ).paraphrased()
    yield Claim.about_formula(
        "If they do, then Disc earns more than AllC and AllD, whose reputations are g_X and g_Y.",
        "r*g - g > r*g_X - 1 and r*g - g > r*g_Y",
        condition=enough,
        detail="sufficient",
        **PEERS,
        **scope,
    ).paraphrased()


@exact.claim_group("source", "Eqs 3 to 5", supports=SAME)
def one_source() -> Iterator[Claim]:
    for norm in NORMS:
        yield Claim.about_formula(
            f"Among Disc under {norm}, a source that is asked with chance Q gives the reputations "
            "of peers who gossip until exp(−τ) = 1 − Q², or of an empathy of Q².",
            "g = ((1 - Q^2)*g^2 + Q^2*g)*P_GC + (1 - Q^2)*g*(1 - g)*(P_BC + P_GD)"
            " + ((1 - Q^2)*(1 - g)^2 + Q^2*(1 - g))*P_BD",
            model=exact.Observers.of(norm=norm, disagreement="1 - Q^2", parameters={"Q": 1}),
            box=[*ERRORS, "0 <= Q <= 1"],
            detail=norm,
        ).paraphrased()


@exact.claim_group("critical", "as restated in Eq 22 of Murase and Hilbe", supports=ENOUGH)
def critical_duration() -> Iterator[Claim]:
    for claim in criterion("1 - 2*ea", ei=0, box=["0 < ea < 1/2", "0 <= L <= 1", "r > 1"]):
        yield claim.noting("The restatement has no errors of execution, so ei = 0 here.")


@exact.claim_group("figure2", "Figure 2", supports=ENOUGH)
def figure_two() -> Iterator[Claim]:
    tau = Fraction(2, 5)
    below = 1 - tau + tau**2 / 2 - tau**3 / 6  # The series of exp(−τ) alternates around its sum.
    yield (
        Claim.about_formula(
            "At b/c = 5, Disc is stable if τ = 0.4, whose L lies in this range.",
            "stable",
            ratio=5,
            box={"L": (below, below + tau**4 / 24)},
            detail="gossip",
            **PEERS,
        )
        .paraphrased()
        .at("Figure 2A")
    )
    yield (
        Claim.about_formula(
            "Without gossip it is not, at any b/c.",
            "not stable",
            norm="stern-judging",
            disagreement=1,
            box=[*ERRORS, "r > 1"],
            detail="silence",
        )
        .paraphrased()
        .at("Figure 2C")
    )
    gap = "(1 - ei)*(1 - 2*ea)"
    with warnings.catch_warnings(action="ignore"):  # Only the statement uses s and t.
        with_two_ratios = exact.Observers.of(norm="stern-judging", parameters={"s": 5, "t": 6})
    yield (
        Claim.about_formula(
            "The critical duration falls as b/c rises from s to t.",
            f"{critical('t', gap)} < {critical('s', gap)}",
            model=with_two_ratios,
            box=[*ERRORS, "s > 1", "t > 1"],
            condition=f"t > s and s*{gap} > 1",
            detail="falls",
        )
        .paraphrased()
        .at("Figure 2E")
    )


@exact.claim_group("slips", beyond_paper=True)
def with_errors_of_execution() -> Iterator[Claim]:
    for claim in criterion("(1 - ei)*(1 - 2*ea)", box=[*ERRORS, "0 <= L <= 1", "r > 1"]):
        yield claim.noting("The form for ei > 0 is ours. The article may well have it too.")


@exact.claim_group("unique", beyond_paper=True)
def one_equilibrium() -> Iterator[Claim]:
    for norm in NORMS:
        yield Claim.about_formula(
            f"Among Disc under {norm}, reputations settle at one equilibrium for every τ.",
            "equilibria = 1 and attracting",
            norm=norm,
            disagreement="L",
            box=[*ERRORS, "0 <= L <= 1"],
            detail=norm,
        ).paraphrased()

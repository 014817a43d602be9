"""The kinds of claim that recur from one topic to the next."""

from collections.abc import Iterable, Sized

from exact import Claim, Equilibrium, Range
from proofs.populations import Population, label, name


def count(statement: str, printed: int, items: Sized, detail: str = "") -> Claim:
    found = len(items)
    return Claim.that(
        statement, found == printed, detail=detail, printed=str(printed), found=str(found)
    )


def stable_range(
    population: Population,
    lower: str | None,
    upper: str | None = None,
    *,
    topic: str = "",
    cause: str | None = None,
) -> Claim:
    statement = f"The range of b/c in which {name(population)} is stable."
    detail = _detail(topic, population)
    return Claim.about_range(statement, population.stable, lower, upper, detail=detail, cause=cause)


def cooperation(
    population: Equilibrium, printed: str, *, topic: str = "", cause: str | None = None
) -> Claim:
    statement = f"The probability of cooperation for {name(population)}."
    detail = _detail(topic, population)
    return Claim.about_value(statement, printed, population.cooperation, detail=detail, cause=cause)


def phi(population: Equilibrium, printed: str, *, topic: str = "") -> Claim:
    ea = population.parameters.ea
    before_error = (population.phi - ea) / (1 - 2 * ea)
    explained = Claim.about_value("", printed, before_error).verdict == "proved"
    return Claim.about_value(
        f"The probability Φ* of being assessed +, for {name(population)}.",
        printed,
        population.phi,
        detail=_detail(topic, population),
        cause=(
            "The printed value is (Φ* − εa)/(1 − 2εa), the chance of + before the assessment "
            "error, not the Φ* of the equations. No conclusion rests on it."
            if explained
            else None
        ),
    )


def ranges_text(ranges: Iterable[Range]) -> str:
    return " or ".join(window.text(7) for window in ranges) or "no b/c"


def _detail(topic: str, population: Population) -> str:
    return f"{topic}:{label(population)}" if topic else label(population)

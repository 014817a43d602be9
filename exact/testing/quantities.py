"""What a function under test can return: how each answer is read, judged and shown."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from flint import arb

from exact.algebra.numbers.number import Algebraic
from exact.algebra.ranges import ranges_text
from exact.analysis.equilibria import SolvedSite
from exact.errors import InputError, quoted
from exact.model.problem import ENDS
from exact.testing.scenario import ProblemScenario
from exact.testing.vicinities import NEVER, RatioSpan, Vicinity

ABOUT_STABILITY = ("stable_range", "stable", *ENDS)

_DIGITS = 17
# No tolerance tells an upper end above this from none, so `sys.float_info.max` and its kin pass.
_AS_GOOD_AS_INFINITE = 1e16
_SHARE_OF = "share of "


class AnswerForm(NamedTuple):
    """What a function returns for one quantity.

    `read` raises TypeError or ValueError on an answer that is not of the `form`.
    `fits` takes what was read and a vicinity, and `show` takes an equilibrium.
    """

    form: str
    read: Callable[[Any], Any]
    fits: Callable[[Any, Any], bool]
    show: Callable[[Any], str]


def form_of(name: str, scenario: ProblemScenario) -> AnswerForm:
    """Return the form of the answers for a quantity, or refuse one that does not apply."""
    if scenario.q is not None:
        _check_name(name, ["mixture"])
        return AnswerForm(
            "(phi1, phi2) in real numbers",
            _read_numbers,
            lambda phis, near: _inside(phis, near.unknowns),
            lambda rest: f"({', '.join(map(_show_number, rest.coordinates))})",
        )
    problem, may_lack = scenario.model, not scenario.built_in
    own = [each.name for each in problem.quantities]
    if name in (verdicts := problem.verdicts) and name not in own:
        return AnswerForm(
            "True or False",
            partial(_read_verdict, (True, False, None)),
            lambda verdict, near: verdict in near.verdicts(name),
            lambda rest: _show_decided(rest.verdict(name)),
        )
    if name in ABOUT_STABILITY and (problem.has_ratio or not problem.mutants):
        if not problem.mutants:
            raise InputError(f"the model has no mutants, so {name} does not apply to it")
        return _about_stability(name, scenario.ratio, float(problem.min_ratio), may_lack)
    if name in own:
        return AnswerForm(
            "a real number",
            _read_number_or_none if may_lack else read_number,
            lambda value, near: _inside([value], [near.value(name)], may_lack),
            lambda rest: _show_number(rest.value(name)),
        )
    shares = {
        each.label.removeprefix(_SHARE_OF): each.name
        for each in problem.quantities
        if each.label.startswith(_SHARE_OF)
    }
    others = (["distribution"] if shares else []) + (
        list(ABOUT_STABILITY) if problem.has_ratio else list(verdicts)
    )
    _check_name(name, own + others)
    form = "a real number for each reputation, best first"
    return _several(form, partial(_read_distribution, list(shares)), list(shares.values()))


def _several(form: str, read: Callable[[Any], list[float]], names: Sequence[str]) -> AnswerForm:
    return AnswerForm(
        form,
        read,
        lambda values, near: _inside(values, list(map(near.value, names))),
        lambda rest: "(" + ", ".join(_show_number(rest.value(name)) for name in names) + ")",
    )


def _check_name(name: str, names: Sequence[str]) -> None:
    if name not in names:
        raise InputError(
            f"quantity {quoted(name)} does not apply here; it must be one of {', '.join(names)}"
        )


def _about_stability(name: str, ratio: Any, least: float, may_lack: bool) -> AnswerForm:
    if name == "stable":
        read = partial(_read_verdict, (True, False, None) if may_lack else (True, False))
        fits, show = partial(_verdict_fits, ratio), partial(_show_verdict, ratio)
        return AnswerForm("True or False", read, fits, show)
    if name == "stable_range":
        form = "(lower, upper) in real numbers, or None"
        return AnswerForm(form, partial(_read_range, least), _range_fits, _show_range)
    end_fits = _lower_fits if name == "lower" else _upper_fits
    return AnswerForm("a real number, or None", _read_number_or_none, end_fits, _show_range)


def _read_range(least: float, answer: Any) -> RatioSpan:
    ends = [None if end is None else read_number(end) for end in (() if answer is None else answer)]
    if isinstance(answer, str) and ends:
        raise TypeError
    if all(end is None or math.isnan(end) for end in ends):
        return NEVER
    lower, upper = ends
    if lower is None or math.isnan(lower) or math.isnan(upper or 0):
        raise ValueError
    if upper is None or upper > max(lower, _AS_GOOD_AS_INFINITE):
        upper = math.inf
    return RatioSpan(max(lower, least), upper)


def read_number(answer: Any) -> float:
    """Return a real number. NumPy's `float` would drop an imaginary part."""
    if getattr(answer, "imag", 0) != 0:
        raise TypeError
    return float(getattr(answer, "real", answer))


def _read_numbers(answer: Any) -> list[float]:
    return list(map(read_number, answer))


def _read_number_or_none(answer: Any) -> float:
    return math.nan if answer is None else read_number(answer)


def _read_distribution(reputations: Sequence[str], answer: Any) -> list[float]:
    if isinstance(answer, Mapping):
        return _read_numbers(answer.get(name, math.nan) for name in reputations)
    return _read_numbers(answer)


def _read_verdict(allowed: Sequence[bool | None], answer: Any) -> bool | None:
    return allowed[allowed.index(answer)]


def _inside(values: Sequence[float], balls: Sequence[arb | None], may_lack: bool = False) -> bool:
    return len(values) == len(balls) and all(
        (ball is None or ball.overlaps(arb(value)))
        if math.isfinite(value)
        else (ball is None and may_lack)
        for value, ball in zip(values, balls, strict=True)
    )


def _range_fits(span: RatioSpan, vicinity: Vicinity) -> bool:
    return vicinity.leeway.surely.within(span) and span.within(vicinity.leeway.possibly)


def _lower_fits(end: float, vicinity: Vicinity) -> bool:
    """Return whether a lower end is right. NaN or infinity says that the range is empty."""
    surely, possibly, least = vicinity.leeway
    if not end < math.inf:
        return surely.is_empty
    most = possibly.upper if surely.is_empty else surely.lower
    return not possibly.is_empty and possibly.lower <= max(end, least) <= most


def _upper_fits(end: float, vicinity: Vicinity) -> bool:
    """Return whether an upper end is right. NaN or infinity says there is none, or no range."""
    surely, possibly, _ = vicinity.leeway
    if not end <= _AS_GOOD_AS_INFINITE:
        return surely.is_empty or possibly.upper > _AS_GOOD_AS_INFINITE
    least = possibly.lower if surely.is_empty else surely.upper
    return not possibly.is_empty and least <= end <= possibly.upper


def _verdict_fits(ratio: float, stable: bool | None, vicinity: Vicinity) -> bool:
    if stable is None:
        return not all(vicinity.advantages)
    if stable:
        return vicinity.leeway.possibly.holds(ratio)
    return not vicinity.leeway.surely.holds(ratio)


def _show_number(value: Algebraic | None) -> str:
    return "no value: it divides by 0" if value is None else value.decimal(_DIGITS)


def _show_decided(verdict: bool | None) -> str:
    return "undecided" if verdict is None else str(verdict)


def _show_range(rest: SolvedSite) -> str:
    return ranges_text(rest.stable, _DIGITS)


def _show_verdict(ratio: float, rest: SolvedSite) -> str:
    verdict = any(Fraction(ratio) in window for window in rest.stable)
    return f"{verdict} (stable: {_show_range(rest)})"

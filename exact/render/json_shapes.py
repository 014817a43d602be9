"""The JSON that commands print. Programs rely on these keys (docs/reference/json.md)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import fraction_text
from exact.algebra.ranges import Range
from exact.api.results import Equilibria, Equilibrium, Ties
from exact.model.ladder.options import Parameters
from exact.model.ladder.paths import ErrorPath
from exact.model.parameters import Free, Parametrised, Value
from exact.model.problem import Problem
from exact.model.third_order.problem import ModelErrors

if TYPE_CHECKING:
    from exact.analysis.mixtures.results import Branch, Degeneracy, End, MixedEquilibrium, Mixtures

Json: TypeAlias = dict[str, Any]

FORMAT_VERSION = 1
DEFAULT_DIGITS = 20


def number(value: Algebraic, digits: int) -> Json:
    return {
        "decimal": value.decimal(digits),
        "polynomial": list(map(fraction_text, value.minimal_polynomial)),
        "interval": list(map(fraction_text, value.interval)),
    }


def optional_number(value: Algebraic | None, digits: int) -> Json | None:
    return None if value is None else number(value, digits)


def ranges(windows: Iterable[Range], digits: int) -> list[Json]:
    return [
        {
            "lower": number(window.lower, digits),
            "upper": optional_number(window.upper, digits),
            "lower_mutants": list(window.lower_mutants),
            "upper_mutants": list(window.upper_mutants),
        }
        for window in windows
    ]


def parameters(values: Parameters | ModelErrors) -> Json:
    """Fractions become text, as in "1/50"."""
    return _as_text(values.stated if isinstance(values, ModelErrors) else vars(values))


def setting(model: Parametrised) -> Json:
    """Return a model's values as text. One that varies is given as its symbol."""
    return _as_text(model.recorded)


def path_json(path: ErrorPath) -> Json:
    return _as_text(path.recorded)


def subject(problem: Problem) -> Json:
    """Return what a question in one varying parameter is about."""
    names = {name: each for name, each in problem.labels.items() if name in ("rule", "norm")}
    names |= {"rules": list(problem.shares)} if problem.shares else {}
    return {"parameters": setting(problem), **names, "vary": problem.symbols[0]}


def _as_text(values: Mapping[str, Any]) -> Json:
    def text(value: Value) -> str:
        return str(value) if isinstance(value, Free) else fraction_text(value)

    return {name: each if isinstance(each, int) else text(each) for name, each in values.items()}


def equilibria(results: Equilibria[Any], digits: int) -> Json:
    return {
        "equilibria": [equilibrium(result, digits) for result in results],
        "continua": [
            {"dimension": each.dimension, "equations": list(map(str, each.equations))}
            for each in results.continua
        ],
    }


def equilibrium(result: Equilibrium, digits: int) -> Json:
    values: Json = (
        {
            "unknowns": _distribution(result.unknowns, digits),
            "quantities": {n: optional_number(v, digits) for n, v in result.quantities.items()},
        }
        if not result.distribution
        else {
            "distribution": _distribution(result.distribution, digits),
            "cooperation": number(result.cooperation, digits),
        }
    )
    values |= {"attracting": result.attracting}
    if isinstance(result.stable, bool):
        rest = {"restoring": result.restoring, "invaders": list(result.invaders)}
        return {**values, **rest, "stable": result.stable}
    values["stable"] = ranges(result.stable, digits)
    if result.rule is None:
        return {**values, "ties": _ties(result.ties, digits)}
    return {
        "rule": result.rule,
        "norm": result.norm,
        "phi": number(result.phi, digits),
        **values,
        "stable_with_self": ranges(result.stable_with_self, digits),
    }


def mixtures(result: Mixtures, key: str, digits: int) -> Json:
    """The branches go under `key`."""
    return {
        key: [branch(arc, digits) for arc in result.branches],
        "degeneracies": list(map(degeneracy, result.degeneracies)),
        **(
            {"equilibria": [mixed_equilibrium(p, digits) for p in result.equilibria]}
            if result.equilibria
            else {}
        ),
    }


def branch(result: Branch, digits: int) -> Json:
    return {
        "rules": list(result.rules),
        "norm": result.norm,
        "attracting": result.attracting,
        "ends": [_end(end, digits) for end in result.ends],
        "cooperation": result.cooperation and [number(x, digits) for x in result.cooperation],
        "stable": ranges(result.stable, digits),
        "stable_with_self": ranges(result.stable_with_self, digits),
    }


def degeneracy(result: Degeneracy) -> Json:
    return {
        "rules": list(result.rules),
        "norm": result.norm,
        "kind": result.kind,
        "reason": result.reason,
    }


def mixed_equilibrium(result: MixedEquilibrium, digits: int) -> Json:
    return {
        "rules": list(result.rules),
        "norm": result.norm,
        **_mixture(result, digits),
        "distribution": _distribution(result.distribution, digits),
        "attracting": result.attracting,
        "restoring": result.restoring,
        "invaders": list(result.invaders),
        "stable": result.stable,
        "stable_with_self": result.stable_with_self,
    }


def _ties(ties: Ties, digits: int) -> list[Json] | None:
    return None if ties is None else [number(tie, digits) for tie in ties]


def _end(end: End, digits: int) -> Json:
    return {**_mixture(end, digits), "reason": end.reason, "mutants": list(end.mutants)}


def _mixture(point: End | MixedEquilibrium, digits: int) -> Json:
    return {
        "q": number(point.q, digits),
        "ratio": optional_number(point.ratio, digits),
        "cooperation": optional_number(point.cooperation, digits),
        "phi": [number(phi, digits) for phi in point.phi],
    }


def _distribution(shares: Mapping[str, Algebraic], digits: int) -> Json:
    return {name: number(share, digits) for name, share in shares.items()}

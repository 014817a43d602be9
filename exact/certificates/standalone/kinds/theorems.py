"""The kind `theorem`, of version 2: a statement at every equilibrium, on a box of parameters."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from ...checker import NATURAL, MalformedError, OrNull, conform, fraction, limit, require
from ..arithmetic.functions import Function
from ..arithmetic.multivariate import MAX_DEGREE, Monomial, Multivariate
from ..models.choice import rebuild
from ..models.equations import MAX_FORMULAS
from ..models.formulas import FORMULA, NAME, evaluate
from ..models.system import LABEL, RATIONAL, System
from ..theorems.boxes import Side
from ..theorems.cases import MAX_ITEMS, Checker
from ..theorems.flows import Flow
from ..theorems.logic import at_least, denied, either
from ..theorems.ranges import StableRange
from ..theorems.statements import COUNT, ENDS, Meaning, clauses, text

MAX_SIDES = 9
_SIDE = {
    "name": NAME,
    **dict.fromkeys(("lower", "upper"), OrNull(RATIONAL)),
    **dict.fromkeys(("includes_lower", "includes_upper"), bool),
}
_SHAPE = {
    **dict.fromkeys(("format", "version", "kind", "model", "parameters", "statement"), object),
    "box": (_SIDE, range(MAX_SIDES + 1)),
    "ratio": OrNull({**_SIDE, "name": "r"}),
    "names": ({"name": NAME, "formula": r"[\w */-]{1,1000}"}, range(MAX_FORMULAS + 1)),
    "further_mutants": ({"name": LABEL, "formula": FORMULA}, range(MAX_FORMULAS + 1)),
    "polynomials": ("(?s).+", range(1, MAX_ITEMS + 1)),
    **dict.fromkeys(("factors", "flow", "at_equilibria", "at_parameters"), object),
}
# The ranges in which a third-order model's errors are chances, and its mutants stand for all.
_ERRORS = {"ei": (True, False), "ea": (False, False), "ep": (True, True), "er": (True, True)}
# Two further variables stand for the ends of the range. No name can be like these.
_SPARE = ("_lower", "_upper")
# A reader of the verdict takes these in their usual sense, so a file may give them no other.
_RESERVED = (*ENDS, COUNT, "and", "or", "not")


def setting(certificate: Any) -> tuple[System, dict[str, Side], Side | None, Checker, Meaning]:
    """The model, the sides of the box and of b/c, a checker of cases, and what statements mean."""
    sides = {entry["name"]: _side(entry) for entry in certificate["box"]}
    system = rebuild(certificate["model"], certificate["parameters"], [*sides, *_SPARE])
    _check_errors(certificate, sides)
    ratio = None if certificate["ratio"] is None else _side(certificate["ratio"])
    if len(sides) < len(certificate["box"]) or (ratio and not system.mutants):
        raise MalformedError("the box names a side twice, or has a b/c that the model lacks")
    _check_names(certificate, system, sides)
    checker = _checker(certificate, system, sides, ratio)
    return system, sides, ratio, checker, _meaning(certificate, system, ratio, checker.flow)


def check(certificate: Any) -> str:
    conform(certificate, _SHAPE, "certificate")
    statement, found = certificate["statement"], list(clauses(certificate["statement"]))
    system, sides, ratio, checker, meaning = setting(certificate)
    # The verdict repeats even a comparison that the proof skips, so each must be a formula.
    for clause in found:
        if "left" in clause:
            meaning.condition(clause, is_at_equilibrium=True)
    anywhere = meaning.condition(statement, is_at_equilibrium=False)
    if any(map(meaning.needs_equilibrium, found)):
        goal = meaning.condition(statement, is_at_equilibrium=True)
        goal = either(goal, denied(checker.flow.admissible))
        checker.follow(
            certificate["at_equilibria"], checker.start(checker.box, is_at_zeros=True), goal
        )
        anywhere = either(anywhere, at_least(1))
    else:
        require(certificate["at_equilibria"] is None, "the statement needs no equilibrium")
    checker.follow(
        certificate["at_parameters"], checker.start(checker.box, is_at_zeros=False), anywhere
    )
    return _verdict(certificate, system, {**sides, **({"r": ratio} if ratio else {})}, checker)


def _side(entry: Any) -> Side:
    lower, upper = (None if entry[end] is None else fraction(entry[end]) for end in ENDS)
    side = Side(lower, upper, entry["includes_lower"], entry["includes_upper"])
    if (lower is None and side.includes_lower) or (upper is None and side.includes_upper):
        raise MalformedError(f"the side {entry['name']} includes an infinite end")
    if lower is not None and upper is not None and not side.holds((lower + upper) / 2):
        raise MalformedError(f"the side {entry['name']} is empty")
    return side


def _check_errors(certificate: Any, sides: Mapping[str, Side]) -> None:
    for name, closed in _ERRORS.items() if certificate["model"]["kind"] == "third-order" else ():
        if (symbol := certificate["parameters"].get(name)) in (*sides, *_SPARE):
            side, allowed = (
                sides.get(symbol, Side(None, None)),
                Side(Fraction(0), Fraction(1), *closed),
            )
            ends = zip(side[:2], side[2:], strict=True)
            if not all(
                x is not None and (allowed.holds(x) if is_in else 0 <= x <= 1) for x, is_in in ends
            ):
                raise MalformedError(f"the box must keep to {allowed.text(name)}")


def _check_names(certificate: Any, system: System, sides: Mapping[str, Side]) -> None:
    """Each name in the verdict must have one meaning."""
    if any(name in system.values and certificate["parameters"].get(name) != name for name in sides):
        raise MalformedError("a side of the box has the name of something else in the model")
    declared = {*system.values, *sides, *["r"] * bool(system.mutants)}
    for entry in certificate["names"]:
        if entry["name"] in declared:
            raise MalformedError(f"names declares {entry['name']} again")
        declared.add(entry["name"])
    for name in _RESERVED:
        if name in declared:
            raise MalformedError(f"statements use the word {name}, so it cannot be a name")
    if certificate["further_mutants"] and certificate["model"]["kind"] == "third-order":
        raise MalformedError("a third-order model has no further mutants")


def _checker(
    certificate: Any, system: System, sides: Mapping[str, Side], ratio: Side | None
) -> Checker:
    names = [*system.unknowns, *sides, *_SPARE, "r" if system.mutants else "_r"]
    if len(set(names)) < len(names) or set(_SPARE) & set(
        map(str, certificate["parameters"].values())
    ):
        raise MalformedError("two variables have one name")
    unknowns = [Side(*ends, True, True) for ends in system.unknowns.values()]
    idle = Side(None, None)
    box = [*unknowns, *sides.values(), idle, idle, ratio or idle]
    polynomials = [_polynomial(each, names) for each in certificate["polynomials"]]
    index, size = range(len(polynomials)), len(unknowns)
    conform(certificate["factors"], (index, range(MAX_ITEMS + 1)), "factors")
    conform(certificate["flow"], ((index, range(2, 3)), range(size, size + 1)), "flow")
    flow = Flow(
        system, [(polynomials[top], polynomials[bottom]) for top, bottom in certificate["flow"]]
    )
    return Checker(flow, names, box, polynomials, certificate["factors"])


def _polynomial(source: str, names: Sequence[str]) -> Multivariate:
    """A sum of terms such as `3/2*x^2*y`, which is far quicker to read than any formula."""
    terms: dict[Monomial, Fraction] = {}
    for term in source.replace("- ", "+ -").removeprefix("+ ").split(" + "):
        value, powers = Fraction(-1 if term.startswith("-") else 1), [0] * len(names)
        for factor in term.removeprefix("-").split("*"):
            name, _, power = factor.partition("^")
            if re.fullmatch(f"0|{NATURAL}(/{NATURAL})?", factor):
                value *= fraction(factor)
            elif name in names and re.fullmatch("[0-9]{0,4}", power):
                powers[names.index(name)] += int(power or 1)
            else:
                raise MalformedError(f"a polynomial has an unexpected {factor[:40]!a}")
        limit(sum(powers), MAX_DEGREE, "the degree of a polynomial")
        terms[tuple(powers)] = terms.get(tuple(powers), 0) + value
    return Multivariate(len(names), terms)


def _meaning(certificate: Any, system: System, ratio: Side | None, flow: Flow) -> Meaning:
    *variables, lower, upper, r = map(Function, Multivariate.variables(flow.equations[0].size))
    symbols = dict(zip(system.symbols, variables[len(system.unknowns) :], strict=False))
    # A quantity's label may be any text, but one such as `-` must not pass for a name.
    values = symbols | {name: f for name, f in system.values.items() if re.fullmatch(NAME, name)}
    for entry in certificate["names"]:
        values[entry["name"]] = evaluate(entry["formula"], {"_": r, **symbols}, "names")
    quantities = system.values.keys() - {*certificate["parameters"], *["r"] * bool(system.mutants)}
    if not system.mutants:
        return Meaning(values, {}, {}, flow, quantities)
    further = [_advantage(entry, {**values, "r": r}) for entry in certificate["further_mutants"]]
    axis = r.numerator.size - 1
    values = {name: each for name, each in values.items() if not each.numerator.uses(axis)}
    if ratio:
        values["r"] = r if ratio.point is None else r.constant(ratio.point)
    floor, mutants = r.constant(system.min_ratio), list(system.mutants.values())
    ranges = {"stable": StableRange(mutants, floor)}
    ranges |= {"stable_with_self": StableRange(mutants + further, floor)} if further else {}
    return Meaning(values, dict(zip(ENDS, (lower, upper), strict=True)), ranges, flow, quantities)


def _advantage(entry: Any, values: Mapping[str, Function]) -> Function:
    function = evaluate(entry["formula"], values, "further_mutants")
    axis = function.numerator.size - 1
    if function.numerator.derivative(axis).uses(axis) or any(
        d.uses(axis) for d in function.divisors
    ):
        raise MalformedError("further_mutants must be linear in r")
    return function


def _verdict(certificate: Any, system: System, sides: Mapping[str, Side], checker: Checker) -> str:
    given = {**certificate["parameters"], **{e["name"]: e["formula"] for e in certificate["names"]}}
    setting = ", ".join(
        f"{name} = {value}" for name, value in sorted(given.items()) if name != value
    )
    ranges = ", ".join(side.text(name) for name, side in sides.items())
    rivals = f"Stability is for b/c above {system.min_ratio}, against {system.rivals}.\n"
    words = {clause.get("word") for clause in clauses(certificate["statement"])}
    if "stable_with_self" in words:
        rivals += "For stable_with_self, the file's further mutants are added.\n"
    if words & {"stable", "stable_with_self"} and "r" not in sides:
        rivals += "No b/c is given, so stable means stable at some b/c.\n"
    return (
        f"Confirmed: {system.title}{setting and ', at '}{setting}.\n"
        f"At every equilibrium{ranges and ', for '}{ranges}:\n"
        f"  {text(certificate['statement'])}\n"
        f"{rivals * bool(system.mutants)}"
        f"Cases: {checker.cases}. Identities and signs on boxes: {checker.facts}.\n"
        f"Taken on trust: {system.trusted}."
    )

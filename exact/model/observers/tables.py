"""The entries of a model of observers, read and checked."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

from exact.errors import InputError, quoted, warn
from exact.model import notation
from exact.model.equations.tables import RATIO, Equations, symbols_of, unused, warn_of_unused
from exact.model.notation import OBSERVER_PARAMETERS, STAYING
from exact.model.observers.equations import (
    CONTEXTS,
    KEEP,
    OWN_NAMES,
    Assessment,
    Institution,
    residents,
)
from exact.model.parameters import ASSESSMENT, IMPLEMENTATION, Parameter, Value
from exact.syntax.formulas import Formula, parse_formula

NORMS = ("stern-judging", "simple-standing", "shunning", "scoring", STAYING)
MOST_MEMBERS = 50
_ERRORS = {
    error.name: {"default": error.default, "between": [0, 1], "latex": error.latex}
    for error in (IMPLEMENTATION, ASSESSMENT)
}


@dataclass(frozen=True)
class Observers:
    """A norm, and how its observers come to agree. Make one with `Observers.of` or `load_model`.

    >>> model = exact.Observers.of(norm="stern-judging", disagreement=1)
    >>> exact.solve(model=model)[0].quantities["cooperation"]
    Algebraic('49/100')
    """

    _assessment: Assessment
    _parameters: Mapping[str, Any] = field(hash=False)

    @staticmethod
    def of(
        *,
        norm: str | Mapping[str, Any],
        disagreement: object = None,
        institution: object = None,
        parameters: Mapping[Any, Any] | None = None,
    ) -> Observers:
        """Return a checked model from the entries of a model file (docs/how-to/observers.md)."""
        if disagreement is not None and institution is not None:
            raise InputError("an institution's verdict is public, so it leaves no disagreement")
        declared = _declared(parameters)
        names = [each.name for each in declared._parameters]
        parse = partial(parse_formula, names=names, aliases=symbols_of(declared._parameters))
        chances = tuple(_verdict(key, entry, parse) for key, entry in _norm(norm).items())
        own = declared._parameters[len(_ERRORS) :]
        if disagreement is None and institution is None:
            disagreement = _implied_disagreement(unused(own, chances))
        assessment = Assessment(
            chances,
            parse(0 if disagreement is None else disagreement, where="disagreement"),
            None if institution is None else _institution(institution),
        )
        verdicts = dict(zip(CONTEXTS, assessment.verdicts, strict=True))
        if verdicts["GD"] == verdicts["BD"] == KEEP:
            raise InputError("the norm keeps at both GD and BD, so AllD would have no reputation")
        if assessment.institution and KEEP in verdicts.values():
            raise InputError("each member of an institution must vote, so its norm cannot keep")
        model = Observers(assessment, declared.tables()["parameters"])
        model._check_chances({each.name: each.default for each in declared._parameters})
        model._equations("CD")  # Refuses one that is too large.
        warn_of_unused(own, [*chances, assessment.disagreement])
        return model

    def tables(self) -> dict[str, Any]:
        """Return the arguments of `Observers.of`, as plain strings and whole numbers."""
        verdicts, disagreement, institution = self._assessment
        agreement = (
            {"institution": institution._asdict()}
            if institution
            else {"disagreement": disagreement.text}
        )
        norm = dict(zip(CONTEXTS, map(str, verdicts), strict=True))
        return {"norm": norm, **agreement, "parameters": dict(self._parameters)}

    def _equations(self, rule: str) -> Equations:
        if rule not in self._by_rule:  # A game asks again at each new value of a parameter.
            tables = residents(self._assessment, rule)
            self._by_rule[rule] = Equations._read(self._parameters, **tables)
        return self._by_rule[rule]

    @cached_property
    def _by_rule(self) -> dict[str, Equations]:
        return {}

    def _check_chances(self, values: Mapping[str, Value]) -> None:
        """Refuse a chance that these values put outside [0, 1]. One with a symbol is spared."""
        numbers = {name: value for name, value in values.items() if isinstance(value, Fraction)}
        places = (*(f"norm.{key}" for key in CONTEXTS), "disagreement")
        entries = (*self._assessment.verdicts, self._assessment.disagreement)
        for where, entry in zip(places, entries, strict=True):
            if isinstance(entry, Formula) and entry.names <= numbers.keys():
                _check_chance(where, entry, numbers)

    def __repr__(self) -> str:
        return f"<Observers with the norm {', '.join(map(str, self._assessment.verdicts))}>"


def norm_name(norm: str) -> str:
    """Return the checked name of a norm on two reputations, or its signs if it has none."""
    if notation.hyphenated(norm) == STAYING:
        return STAYING
    try:
        return notation.norm_name(notation.parse_norm(norm, 2)).removeprefix("image-")
    except InputError:
        raise InputError(
            f"norm {quoted(norm)} is not one of {', '.join(NORMS)}, nor two pairs of + and -; "
            "observers have 2 reputations"
        ) from None


def _declared(parameters: object) -> Equations:
    """Return the errors and then the user's parameters, checked as those of any equations are."""
    if not isinstance(parameters, Mapping | None):
        raise InputError("parameters must be a table of names, as under a heading [parameters]")
    entries: dict[str, Any] = dict(_ERRORS)
    for key, entry in (parameters or {}).items():
        if (name := str(key)) in (*OWN_NAMES, RATIO):
            raise InputError(
                f"parameters: the model's equations use {name}, so choose another name"
            )
        details = entry if isinstance(entry, Mapping) else {"default": entry}
        entries[name] = {**_ERRORS.get(name, {}), **details}
    declared = Equations._read(entries, unknowns={"g": [0, 1]}, definitions={}, flow={"g": 0})
    for error in declared._parameters[: len(_ERRORS)]:
        _check_error(error)
    return declared


def _implied_disagreement(spare: list[Parameter]) -> str | None:
    """Return the disagreement that a spare parameter named like a command's option stands for."""
    names = [each.name for each in spare]
    if "institution" in names:  # As a number, 2/4 has lost its quorum and its members.
        warn("parameters.institution sets no institution; put it above the heading [parameters]")
    implied = [formula for name, formula in OBSERVER_PARAMETERS.items() if name in names]
    return implied[0] if len(implied) == 1 else None


def _check_error(error: Parameter) -> None:
    if error.span[0] < 0 or error.span[1] > 1:
        raise InputError(f"parameters.{error.name} is a chance, so its range must lie in [0, 1]")


def _norm(norm: object) -> dict[str, Any]:
    if isinstance(norm, str):
        if norm_name(norm) == STAYING:
            return dict(zip(CONTEXTS, ("G", "B", KEEP, KEEP), strict=True))
        signs = notation.parse_norm(norm, 2).replace(",", "")
        return {key: "G" if sign == "+" else "B" for key, sign in zip(CONTEXTS, signs, strict=True)}
    if not isinstance(norm, Mapping):
        raise InputError(f"norm must be a name, or a table with the keys {', '.join(CONTEXTS)}")
    for key in norm:
        if key not in CONTEXTS:
            raise InputError(f"norm has {quoted(key)}; its keys are {', '.join(CONTEXTS)}")
    if missing := [key for key in CONTEXTS if key not in norm]:
        raise InputError(f"norm lacks {', '.join(missing)}")
    return {key: norm[key] for key in CONTEXTS}


def _verdict(key: str, entry: object, parse: Callable[..., Formula]) -> str | Formula:
    if isinstance(entry, str) and entry.strip() in ("G", "B", KEEP):
        return entry.strip()
    return parse(entry, where=f"norm.{key} (G, B, keep or a chance of G)")


def _institution(given: object) -> Institution:
    """Return the institution in a file's table, or in text such as `2/3`: 2 votes of 3."""
    if isinstance(given, Mapping):
        if set(given) != set(Institution._fields):
            raise InputError("institution needs members and quorum, and nothing else")
        parts = [given["quorum"], given["members"]]
    else:
        parts = list(given.split("/")) if isinstance(given, str) else []
    digits = [str(part).strip() for part in parts]
    if len(digits) != 2 or not all(each.isdecimal() and len(each) < 10 for each in digits):
        raise InputError(
            f"institution {quoted(given)} must be a whole quorum and number of members, as in 2/3"
        )
    quorum, members = map(int, digits)
    if members > MOST_MEMBERS:
        raise InputError(f"the institution has {members} members; the limit is {MOST_MEMBERS}")
    if not 1 <= quorum <= members:
        raise InputError(f"the quorum {quorum} must be from 1 to the number of members, {members}")
    return Institution(members, quorum)


def _check_chance(where: str, formula: Formula, numbers: Mapping[str, Fraction]) -> None:
    setting = ", ".join(f"{name} = {numbers[name]}" for name in sorted(formula.names))
    place = f" at {setting}" if setting else ""
    try:
        value = formula.fraction(numbers)
    except ZeroDivisionError:
        raise InputError(f"{where} divides by 0{place}") from None
    if not 0 <= value <= 1:
        raise InputError(f"{where} is {quoted(value)}{place}, and must be from 0 to 1")

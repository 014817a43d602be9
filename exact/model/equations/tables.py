"""The entries of a user's equations, read and checked."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exact.algebra.numbers.rationals import rational
from exact.errors import InputError, quoted, warn
from exact.model.parameters import RATIO as RATIO
from exact.model.parameters import Parameter
from exact.model.problem import ENDS, Unknown
from exact.syntax.formulas import (
    Formula,
    Size,
    aliases_of,
    check_latex_symbol,
    check_name,
    default_latex,
    parse_formula,
)

MOST_ENTRIES = {
    "parameters": 20,
    "unknowns": 24,
    "definitions": 200,
    "flow": 24,
    "quantities": 50,
    "mutants": 100,
    "strategies": 24,
    "payoffs": 24,
}
MAX_MUTANT_NAME = 40
# Results and statements have these words already.
_TAKEN = (*ENDS, "stable", "attracting", "equilibria")


@dataclass(frozen=True)
class Equations:
    """A flow, with its quantities and mutants. Make one with `Equations.of` or `load_model`.

    >>> model = exact.Equations.of(unknowns={"x": [0, 1]}, flow={"x": "1 - x - x^2"})
    >>> exact.solve(model=model)[0].unknowns["x"].decimal(6)
    '0.618034'
    """

    _parameters: tuple[Parameter, ...]
    _unknowns: tuple[Unknown, ...]
    _definitions: Mapping[str, Formula] = field(hash=False)
    _flow: Mapping[str, Formula] = field(hash=False)
    _quantities: Mapping[str, Formula] = field(hash=False)
    _mutants: Mapping[str, Formula] = field(hash=False)
    _latex: Mapping[str, str] = field(hash=False)
    # A game's problems need three things that no file has: formulas that must not be negative,
    # formulas that must not be 0, and definitions that results list as they do quantities.
    _bounds: tuple[Formula, ...] = ()
    _nonzero: tuple[Formula, ...] = ()
    _also_listed: tuple[str, ...] = ()

    @staticmethod
    def of(
        *,
        parameters: Mapping[Any, Any] | None = None,
        unknowns: Mapping[Any, Any],
        definitions: Mapping[Any, Any] | None = None,
        flow: Mapping[Any, Any],
        quantities: Mapping[Any, Any] | None = None,
        mutants: Mapping[Any, Any] | None = None,
    ) -> Equations:
        """Return the checked equations that have these tables (docs/reference/equations.md).

        A formula is text or a sympy expression, and a name is text or a sympy symbol.
        """
        model = Equations._read(parameters, unknowns, definitions, flow, quantities, mutants)
        tables = (model._definitions, model._flow, model._quantities, model._mutants)
        formulas = [formula for table in tables for formula in table.values()]
        warn_of_unused(model._parameters, formulas)
        if mutants and not any(RATIO in formula.names for formula in formulas):
            warn(
                "no mutant uses r, which is b/c, so the stable range does not depend on b/c; "
                'write payoffs in units of c, as "r*g - 1" for "b*g - c"'
            )
        return model

    @staticmethod
    def _read(
        parameters: Mapping[Any, Any] | None,
        unknowns: Mapping[Any, Any],
        definitions: Mapping[Any, Any] | None,
        flow: Mapping[Any, Any],
        quantities: Mapping[Any, Any] | None = None,
        mutants: Mapping[Any, Any] | None = None,
    ) -> Equations:
        """Return what `of` does, without its warnings. This is for tables that no user typed."""
        reader = TableReader(has_mutants=bool(mutants))
        declared = tuple(reader.parameter(*entry) for entry in entries_of("parameters", parameters))
        solved_for = tuple(reader.unknown(*entry) for entry in entries_of("unknowns", unknowns))
        if not solved_for:
            raise InputError("unknowns is empty; name one with its range, as in g = [0, 1]")
        steps = reader.named("definitions", definitions)
        rates = reader.flow(flow, [unknown.name for unknown in solved_for])
        shown = reader.named("quantities", quantities)
        return Equations(
            declared, solved_for, steps, rates, shown, reader.mutants(mutants), reader.latex
        )

    def tables(self) -> dict[str, Any]:
        """Return the arguments of `Equations.of`, as plain strings."""

        def entry(name: str, **details: Any) -> Any:
            return table_entry(name, self._latex[name], **details)

        return {
            "parameters": {each.name: parameter_entry(each) for each in self._parameters},
            "unknowns": {
                name: entry(name, between=list(map(str, ends))) for name, *ends in self._unknowns
            },
            "definitions": {n: entry(n, formula=f.text) for n, f in self._definitions.items()},
            "flow": {name: formula.text for name, formula in self._flow.items()},
            "quantities": {n: entry(n, formula=f.text) for n, f in self._quantities.items()},
            "mutants": {name: formula.text for name, formula in self._mutants.items()},
        }

    def __repr__(self) -> str:
        return f"<Equations for {', '.join(self._flow)}>"


def declared_parameters(entries: object) -> tuple[Parameter, ...]:
    """Return those of a `[parameters]` table, in a model that has mutants."""
    reader = TableReader(has_mutants=True)
    return tuple(reader.parameter(*entry) for entry in entries_of("parameters", entries))


def symbols_of(parameters: Iterable[Parameter]) -> dict[str, str]:
    """Return the `aliases` with which a formula may use the parameters' LaTeX symbols."""
    return aliases_of({each.name: each.latex for each in parameters})


def unused(parameters: Iterable[Parameter], entries: Iterable[object]) -> list[Parameter]:
    """Return the parameters that stand in none of the entries that are formulas."""
    used = {name for each in entries if isinstance(each, Formula) for name in each.names}
    return [parameter for parameter in parameters if parameter.name not in used]


def warn_of_unused(parameters: Iterable[Parameter], entries: Iterable[object]) -> None:
    for parameter in unused(parameters, entries):
        warn(f"parameters.{parameter.name} has no effect, since no formula of the model uses it")


def parameter_entry(parameter: Parameter) -> Any:
    """Return a parameter as it stands in a `[parameters]` table."""
    between = parameter.between and list(map(str, parameter.between))
    return table_entry(
        parameter.name, parameter.latex, default=str(parameter.default), between=between
    )


def check_label(name: str, table: str) -> None:
    """Refuse what cannot name a mutant or a strategy."""
    if not name.strip() or not name.isprintable() or len(name) > MAX_MUTANT_NAME:
        raise InputError(
            f"{table}: {quoted(name)} must be 1 to {MAX_MUTANT_NAME} printable characters"
        )


def check_linear(formula: Formula, where: str, most: int) -> None:
    """Refuse a formula in the parameters and r whose degree in r is above `most`, 0 or 1."""
    _degree(formula, {name: _DegreeInRatio(name == RATIO) for name in formula.names}, where, most)


def table_entry(name: str, latex: str, **details: Any) -> Any:
    if latex != default_latex(name):
        details["latex"] = latex
    given = {key: value for key, value in details.items() if value is not None}
    return given if len(given) > 1 else next(iter(given.values()))


class TableReader:
    """Reads the entries in order, so that each formula may use the names above it."""

    def __init__(self, has_mutants: bool) -> None:
        self.latex: dict[str, str] = {}
        self._sizes: dict[str, Size] = {}
        self._has_ratio = has_mutants
        self._degrees = {RATIO: _DegreeInRatio(1)} if has_mutants else {}

    def parameter(self, name: str, entry: Any) -> Parameter:
        details = self.declare("parameters", name, entry, "default", "between")
        where = f"parameters.{name}"
        between = _range(details["between"], where) if "between" in details else None
        parameter = Parameter(name, rational(details["default"], where), self.latex[name], between)
        parameter.checked(details["default"], name)
        return parameter

    def unknown(self, name: str, entry: Any) -> Unknown:
        details = self.declare("unknowns", name, entry, "between")
        return Unknown(name, *_range(details["between"], f"unknowns.{name}"))

    def named(self, table: str, entries: Mapping[Any, Any] | None) -> dict[str, Formula]:
        formulas = {}
        for name, entry in entries_of(table, entries):
            where, above = f"{table}.{name}", list(self._degrees)
            details = self.declare(table, name, entry, "formula")
            formulas[name] = formula = self._parse(details["formula"], above, where)
            self._sizes[name] = formula.size(self._sizes, where=where)
            self._degrees[name] = _degree(
                formula, self._degrees, where, int(table == "definitions")
            )
        return formulas

    def flow(
        self, entries: Mapping[Any, Any] | None, unknowns: Sequence[str]
    ) -> dict[str, Formula]:
        given = dict(entries_of("flow", entries))
        for name in given:
            if name not in unknowns:
                declared = ", ".join(unknowns) or "none"
                raise InputError(f"flow has {quoted(name)}; the unknowns are {declared}")
        if missing := [name for name in unknowns if name not in given]:
            raise InputError(f"flow lacks {', '.join(missing)}")
        return {name: self.formula(given[name], f"flow.{name}", most=0) for name in unknowns}

    def mutants(self, entries: Mapping[Any, Any] | None) -> dict[str, Formula]:
        formulas = {}
        for name, source in entries_of("mutants", entries):
            check_label(name, "mutants")
            formulas[name] = self.formula(source, f"mutants.{name}", most=1)
        return formulas

    def declare(self, table: str, name: str, entry: Any, *keys: str) -> Mapping[str, Any]:
        """Declare a name, and return its entry as a table.

        An entry is a table with these keys and `latex`, or just the value of the first.
        """
        where = f"{table}.{check_name(name, table)}"
        if name == RATIO and self._has_ratio:
            raise InputError(
                f"{table}: r stands for b/c, so a model with mutants or payoffs cannot declare it"
            )
        if name in _TAKEN:
            raise InputError(f"{table}: results use the word {name}, so it cannot be a name")
        if name in self.latex:
            raise InputError(f"{table}: {name} is declared twice")
        details = entry if isinstance(entry, Mapping) else {keys[0]: entry}
        for key in details:
            if key not in (*keys, "latex"):
                raise InputError(f"{where} has {quoted(key)}; it may have {', '.join(keys)}, latex")
        if keys[0] not in details:
            raise InputError(f"{where} lacks {keys[0]}")
        given = details.get("latex")
        self.latex[name] = (
            default_latex(name) if given is None else check_latex_symbol(given, where)
        )
        self._degrees[name] = _DegreeInRatio(0)
        return details

    def declare_other_name(self, name: str, meaning: str) -> None:
        """Let formulas use a name that the file does not declare."""
        if name in self.latex:
            raise InputError(f"{name} stands for {meaning}, so nothing else can have that name")
        self.latex[name], self._degrees[name] = default_latex(name), _DegreeInRatio(0)

    def formula(self, source: Any, where: str, most: int) -> Formula:
        formula = self._parse(source, self._degrees, where)
        formula.size(self._sizes, where=where)
        _degree(formula, self._degrees, where, most)
        return formula

    def _parse(self, source: Any, names: Collection[str], where: str) -> Formula:
        symbols = aliases_of({name: self.latex.get(name, name) for name in names})
        return parse_formula(source, names, where=where, aliases=symbols)


def _degree(
    formula: Formula, degrees: Mapping[str, _DegreeInRatio], where: str, most: int
) -> _DegreeInRatio:
    degree = formula.evaluate(degrees, lambda _: _DegreeInRatio(0), _DegreeInRatio.over)
    if degree.value > most:
        cause = "must be linear in r" if most else "must not depend on r"
        raise InputError(f"{where} {cause}, which is b/c")
    return degree


@dataclass(frozen=True)
class _DegreeInRatio:
    """The degree in r of a formula as it is written. Dividing by r counts as more than 1."""

    value: int

    def __add__(self, other: _DegreeInRatio) -> _DegreeInRatio:
        return _DegreeInRatio(max(self.value, other.value))

    def __mul__(self, other: _DegreeInRatio) -> _DegreeInRatio:
        return _DegreeInRatio(self.value + other.value)

    def __pow__(self, exponent: int) -> _DegreeInRatio:
        return _DegreeInRatio(self.value * exponent)

    def over(self, other: _DegreeInRatio) -> _DegreeInRatio:
        return self * other**2

    __sub__ = __add__


def entries_of(table: str, entries: object) -> Iterator[tuple[str, Any]]:
    if entries is None:
        return
    if not isinstance(entries, Mapping):
        raise InputError(f"{table} must be a table of names, as under a heading [{table}]")
    if len(entries) > MOST_ENTRIES[table]:
        raise InputError(f"{table} has {len(entries)} entries; the limit is {MOST_ENTRIES[table]}")
    yield from ((str(name), entry) for name, entry in entries.items())


def _range(ends: object, where: str) -> tuple[Fraction, Fraction]:
    if isinstance(ends, str) or not isinstance(ends, Collection) or len(ends) != 2:
        raise InputError(f"{where} needs a range of two numbers, as in [0, 1]")
    lower, upper = (rational(end, where) for end in ends)
    if lower >= upper:
        raise InputError(f"{where} has the range [{lower}, {upper}], which must rise")
    return lower, upper

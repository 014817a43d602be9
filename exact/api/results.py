"""The results of `solve` and of the censuses. They hold numbers only, so they can be pickled."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from exact.algebra.numbers.number import Algebraic, Real, postponed, to_root
from exact.algebra.ranges import Range, stable_cell
from exact.analysis.contests import Contest
from exact.analysis.equilibria import SolvedSite, at_roots
from exact.display import Blank, Result, Results, Row
from exact.model.game import COOPERATION

if TYPE_CHECKING:
    import sympy

_Result = TypeVar("_Result")
# Each b/c at which every mutant earns what the residents earn. None if all b/c do.
Ties: TypeAlias = tuple[Algebraic, ...] | None


@dataclass(frozen=True)
class Equilibrium(Result):
    """One equilibrium of any model. What a model does not have is None or empty.

    `unknowns`, `quantities` and `definitions` hold the values by name. One that divides by 0 there
    is None. `attracting` is None if it is undecided. `stable` holds one range of b/c, or none.
    With shared observation, a value that depends on a series is an `Enclosure`.

    For a rest point, which `rules` asks for, b/c has a value. `stable` then says whether it is
    `attracting` and `restoring` and has no `invaders`. One strategy of a game without b/c is
    stable for every b/c if it has no `invaders`, and otherwise for none.

    The other fields repeat some of this in a family's own words. The ladder and third-order models
    have the `distribution` of reputations. The ladder has `rule`, `norm`, `phi`, `mutants` and
    `stable_with_self`. A third-order model has `model`, and its `errors` apart from its other
    `parameters`. With private views, `caveat` says whether observation is solitary or shared.

    >>> (found,) = exact.solve("gDisc", "image-scoring")
    >>> found.cooperation.decimal(6), found.is_stable(10)
    ('0.978299', True)
    >>> model = exact.Equations.of(unknowns={"x": [0, 1]}, flow={"x": "1 - 3*x"})
    >>> exact.solve(model=model)[0]
    <Equilibrium x: 0.333333; attracting: yes>
    """

    # `Any` stands for None or a bool, so that a caller who knows the model needs no check.
    distribution: dict[str, Algebraic] = field(hash=False)
    cooperation: Algebraic | Any
    attracting: bool | None
    stable: tuple[Range, ...] | Any
    rule: str | Any = None
    norm: str | Any = None
    parameters: Any = field(default_factory=dict, compare=False)
    phi: Algebraic | Any = None
    stable_with_self: tuple[Range, ...] = ()
    mutants: str | Any = "paper"
    _: KW_ONLY
    unknowns: dict[str, Algebraic] = field(default_factory=dict, hash=False)
    quantities: dict[str, Algebraic | Any] = field(default_factory=dict, hash=False)
    definitions: dict[str, Algebraic | Any] = field(default_factory=dict, compare=False)
    restoring: bool | None = None
    invaders: tuple[str, ...] = ()
    model: Any = None
    errors: Any = None
    caveat: str = field(default="", compare=False)
    _rivalry: tuple[tuple[Contest, ...], Ties] | None = field(default=None, compare=False)
    _compared_parameters: Any = field(init=False, hash=False)

    def __post_init__(self) -> None:
        # Equilibria of a user's equations are equal if their values are, at any parameters.
        vars(self)["_compared_parameters"] = self.parameters if self.distribution else None

    def is_stable(self, ratio: Real | str) -> bool:
        """Return whether the population is a strict Nash equilibrium at this b/c."""
        if isinstance(self.stable, bool):
            raise TypeError("b/c is not left open here, so `stable` is the answer")
        return any(ratio in window for window in self.stable)

    @cached_property
    def contests(self) -> tuple[Contest, ...]:
        """A contest with each mutant whose payoff has a value, and on the ladder then with Self."""
        return self._rivalry[0] if self._rivalry else self._solved_again.contests

    @property
    def ties(self) -> Ties:
        """Each b/c at which every mutant earns what the residents earn. None if all b/c do."""
        return self._rivalry[1] if self._rivalry else self._solved_again.ties

    @property
    def _solved_again(self) -> SolvedSite:
        """The site again. The ladder has so many mutants that their contests wait for a request."""
        from exact.model.choice import choose  # It loads every family, which a census need not.

        options = {**self.parameters.options(), "mutants": self.mutants}
        problem = choose(self.rule, self.norm, options)
        return at_roots(problem, problem.bound(), [to_root(self.phi)])[0]

    def _row(self) -> Row:
        names = {"rule": self.rule, "norm": self.norm} if self.model is None else self.model._names
        values: Row = {"unknowns": self.unknowns, "quantities": self.quantities}
        if self.distribution:
            shares = {f"p_{name}": share for name, share in self.distribution.items()}
            phi = {} if self.phi is None else {"phi": self.phi}
            values = {**names, **phi, "distribution": shares, "cooperation": self.cooperation}
        row = {**values, "attracting": _verdict(self.attracting)}
        if isinstance(self.stable, bool) or self.restoring:  # Then b/c is not left open.
            rest = {"restoring": _verdict(self.restoring), "invaders": self.invaders}
            return {**row, **rest, "stable": bool(self.stable)}
        has_mutants = self._rivalry is None or self.contests or not self.stable
        return {**row, "stable": stable_cell(self.stable) if has_mutants else None}

    def _entries(self) -> Row:
        """Return the keys that its family has. Certificates and sweeps store just these."""
        values = "distribution cooperation" if self.distribution else "unknowns quantities"
        if isinstance(self.stable, bool):
            keys = f"{values} attracting restoring invaders stable"
        elif self.rule is None:
            keys = f"{values} attracting stable ties {'invaders' if self.restoring else ''}"
        else:
            keys = f"rule norm phi {values} attracting stable stable_with_self"
        return {key: getattr(self, key) for key in keys.split()}

    def _setting(self) -> Row:
        return {**(self.errors.stated if self.errors else {}), **self.parameters}


def _verdict(answer: bool | None) -> bool | Blank:
    return Blank("undecided") if answer is None else answer


@dataclass(frozen=True)
class Continuum(Result):
    """Infinitely many equilibria: the points of the domain at which all `equations` are 0.

    They form a curve if `dimension` is 1. A point where the flow divides by 0 is not among them.

    >>> line = exact.Equations.of(unknowns={"x": [0, 1]}, flow={"x": "0"})
    >>> exact.solve(model=line).continua[0].dimension
    1
    """

    dimension: int
    equations: tuple[sympy.Expr, ...]


class Equilibria(Results[_Result]):
    """A list of the isolated equilibria. Any others are in `continua`."""

    def __init__(self, points: Iterable[_Result] = (), continua: Iterable[Continuum] = ()) -> None:
        super().__init__(points)
        self.continua = tuple(continua)

    def _entries(self) -> Row:
        return {"equilibria": list(self), "continua": self.continua}

    def _title(self) -> str:
        return super()._title() if self or not self.continua else "No isolated equilibrium"

    def _notes(self) -> Sequence[str]:
        caveats = dict.fromkeys(getattr(each, "caveat", "") for each in self)
        return [*(f"and {each!r}" for each in self.continua), *filter(None, caveats)]


def result_of(rest: SolvedSite) -> Equilibrium:
    """Return what is known of an equilibrium as plain numbers."""
    problem = rest.problem
    count, is_screened = len(problem.unknowns), problem.screening is not None

    def value(name: str) -> Any:
        if problem.distribution:  # Then nothing divides by 0, and most callers look at few values.
            return postponed(partial(_number, rest, name))
        return rest.value(name)

    unknowns = {each.name: value(each.name) for each in problem.unknowns}
    others = problem.quantities[count:]
    listed = {each.name: value(each.name) for each in others if each.listed}
    values = unknowns | listed
    verdicts: dict[str, Any] = {"stable": rest.stable}
    if problem.shares or (problem.mutants and not problem.has_ratio):
        verdicts |= {"restoring": rest.restoring, "invaders": rest.invaders}
    if problem.shares:
        verdicts["stable"] = bool(rest.is_stable_rest_point)
    if problem.further_mutants:
        verdicts["stable_with_self"] = rest.stable_with(*problem.further_mutants)
    definitions = {each.name: value(each.name) for each in others if not each.listed}
    labels: dict[str, Any] = {"mutants": None, **problem.labels}
    labels.pop("path", None)  # Only a question in which the errors vary has one.
    return Equilibrium(
        distribution={name: values[share] for name, share in problem.distribution.items()},
        cooperation=(definitions | values).get(COOPERATION.name),
        attracting=rest.attracting,
        phi=unknowns.get("phi"),
        unknowns=unknowns,
        quantities=listed,
        definitions=definitions,
        caveat=problem.caveat,
        _rivalry=None if is_screened else (rest.contests, rest.ties),
        **labels,
        **verdicts,
    )


def _number(rest: SolvedSite, quantity: str) -> Algebraic:
    return rest.number(rest.restrict(rest.state.quantity(quantity)))

"""The one type between models and questions.

A model builds a `Problem` and knows no question. A question takes a `Problem` and knows no model.
The equations work over any ring: numbers, balls, series, or polynomials in what is left to vary.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias, TypeVar

from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality
from exact.errors import InputError, quoted
from exact.model.parameters import Free, Parametrised, targets

if TYPE_CHECKING:
    from flint import arb

    from exact.model.game import Game
    from exact.syntax.formulas import Formula


ENDS = ("lower", "upper")
# From a number of bits to a ball around the sum of a series.
Sum: TypeAlias = "Callable[[int], arb]"


class Unknown(NamedTuple):
    """A number to solve for, with its closed range. Its `name` is also that of a quantity."""

    name: str
    lower: Fraction = Fraction(0)
    upper: Fraction = Fraction(1)


class Quantity(NamedTuple):
    """A function of the unknowns. `label` names it in text, and results list it if `listed`."""

    name: str
    label: str
    latex: str
    listed: bool = True


class Steps(NamedTuple):
    """A model's formulas in their author's arrangement, for a derivation to show.

    Each may use the parameters, the unknowns and the `definitions` before it. `flow` has one for
    each unknown. `contests` has the residents' payoff minus each mutant's, in units of c and with
    `r` for b/c. `latex` has the symbols that the parameters and quantities do not give.
    """

    definitions: Mapping[str, Formula]
    flow: Sequence[Formula]
    contests: Mapping[str, Formula]
    latex: Mapping[str, str] = {}


class State(ABC):
    """A model's equations, with ring elements in place of the parameters and the unknowns."""

    @property
    @abstractmethod
    def flow(self) -> Sequence[Quotient]:
        """The rate of change of each unknown. Its zeros are the equilibria."""

    @abstractmethod
    def quantity(self, name: str) -> Quotient: ...

    @abstractmethod
    def contest(self, mutant: str) -> Inequality:
        """Return the condition on b/c under which the residents earn more, where the flow is 0.

        If it can divide by 0 in the domain, its two parts are `Guarded`, and so is the flow.
        """

    @property
    def bounds(self) -> Sequence[Quotient]:
        """What must not be negative, if the unknowns' ranges do not describe their domain."""
        return ()

    def contenders(self, mutants: Sequence[str], probe: Probe) -> Iterator[str]:
        """Yield the mutants that may matter in a limit, given what the probe says on the way."""
        return iter(mutants)


class Probe(Protocol):
    """What a limit knows about a branch of equilibria, in powers of a small quantity e."""

    def order(self, polynomial: Element) -> int:
        """Return the power of e with which a polynomial starts, unless it is 0 all along."""

    def repels(self, contest: Callable[[Any, Element], Inequality], order: int) -> bool:
        """Return whether `contest(state, blur)` holds on the range for any blur = O(e^order)."""


class Kernel(Protocol):
    """A model's equations at given values of the parameters."""

    def __call__(self, unknowns: Sequence[Element], /) -> State: ...


class Screening(NamedTuple):
    """Hints from a problem that has many mutants, and no denominator that comes near 0.

    For such a problem it pays to estimate the contests in balls or series first. `order` has the
    mutants with those first that most often invade. `repels_all` says that every mutant, further
    ones too, loses at every equilibrium.
    """

    order: Sequence[str]
    repels_all: bool


@dataclass(frozen=True)
class Problem(Parametrised):
    """A population under study: unknowns, a flow whose zeros are its equilibria, and mutants.

    Every question takes one as its `model`. A `Game` gives three kinds.

    >>> game = exact.Game.of(payoffs={"Hawk": [-1, 2], "Dove": [0, 1]})
    >>> problem = game.rest_points("Hawk,Dove")
    >>> isinstance(problem, exact.Problem), exact.solve(model=problem)[0].unknowns
    (True, {'x_Hawk': Algebraic('1/2')})
    """

    @property
    @abstractmethod
    def unknowns(self) -> Sequence[Unknown]: ...

    @property
    @abstractmethod
    def quantities(self) -> Sequence[Quantity]:
        """Everything that has a name and a value at an equilibrium, the unknowns first."""

    @property
    @abstractmethod
    def mutants(self) -> Sequence[str]:
        """The mutants that stable residents must repel."""

    @abstractmethod
    def kernel(self, values: Mapping[str, Element]) -> Kernel:
        """Return the equations, given a ring element for each parameter."""

    def bound(self, symbols: Mapping[str, Element] | None = None) -> Kernel:
        """Return the equations at this problem's values, given a ring element for each symbol."""
        return self.kernel(self.elements(symbols))

    @property
    def game(self) -> Game:
        """The game of which this is one population, at the same values."""
        raise InputError(
            "these equations describe one population, so they have no shares of rules; "
            'type the strategies as kind = "game"'
        )

    @property
    def shares(self) -> Mapping[str, str]:
        """The name of each present strategy's share, if the equilibria are rest points.

        All shares but the last are then the first unknowns, and the flow of each is its strategy's
        payoff minus that of the last. The other unknowns are reputations, which settle first.
        """
        return {}

    @property
    def free_shares(self) -> int:
        """How many of the unknowns are shares."""
        return max(len(self.shares) - 1, 0)

    @property
    def has_reputations(self) -> bool:
        """False if nothing moves at fixed shares, as in a matrix game."""
        return True

    @property
    def is_on_a_line(self) -> bool:
        """Whether the only unknown is a reputation, so that the flow's sign decides attraction."""
        return len(self.unknowns) == 1 and not self.free_shares

    @property
    def has_ratio(self) -> bool:
        """Whether b/c is left open, so that an equilibrium is stable for a range of it."""
        return bool(self.mutants)

    @property
    def verdicts(self) -> Sequence[str]:
        """The questions of yes or no that an equilibrium answers with no further b/c."""
        if self.shares:
            return ("stable", "restoring")
        return ("stable",) if self.mutants and not self.has_ratio else ()

    @property
    def takes_ratio(self) -> bool:
        """Whether b/c can be set, as the parameter `r`."""
        return False

    @property
    def fixed_shares(self) -> Mapping[str, str]:
        """If the shares are parameters: each name of a share, with that which formulas use."""
        return {}

    @property
    def further_mutants(self) -> Sequence[str]:
        """The mutants that are reported apart from the stable range."""
        return ()

    @property
    def distribution(self) -> Mapping[str, str]:
        """The quantity that is each reputation's share, if the model names its reputations."""
        return {}

    @property
    def abbreviations(self) -> Mapping[str, Formula]:
        """The names that stand for formulas in the parameters alone."""
        return {}

    @property
    def steps(self) -> Steps | None:
        """The formulas that a derivation shows. Without them it works out the `State`."""
        return None

    @property
    def screening(self) -> Screening | None:
        """Hints that change only the speed."""
        return None

    @property
    def sums(self) -> Sequence[Sum]:
        """What the kernel takes in place of the unknowns, if series give the equilibrium.

        There is then just one, and it attracts.
        """
        return ()

    def check_size(self, question: str) -> None:
        """Refuse at once if the model is too large for `regions` or for `symbols`."""

    def symbol(self, unknown: str) -> str:
        """Return what stands for an unknown in formulas."""
        return unknown

    def mutant_name(self, mutant: str) -> str:
        return mutant

    def quantity(self, name: object, *, ends: bool = False) -> str:
        """Return the checked name of a quantity, or with `ends` of an end of the stable range."""
        names = [*(each.name for each in self.quantities), *(ENDS if ends else ())]
        alike = [each for each in names if each == name] or [
            each for each in names if each.lower() == str(name).lower()
        ]
        if len(alike) != 1:
            raise InputError(f"quantity {quoted(name)} must be one of {', '.join(names)}")
        if alike[0] in ENDS and not self.mutants:
            raise InputError(f"the model has no mutants, so its stable range has no {alike[0]} end")
        if alike[0] in ENDS and not self.has_ratio:
            raise InputError(f"b/c is not left open here, so there is no {alike[0]} end of a range")
        return alike[0]


class CensusCase(NamedTuple):
    """One problem of a census, with its kernel.

    Cases with the same `flow_key` have one flow. Those with the same `mirror_key` differ only in
    their labels, so either all have a stable equilibrium or none has.
    """

    problem: Problem
    kernel: Kernel
    flow_key: str | None = None
    mirror_key: Hashable = None


# Leaving some of a problem's parameters free: one that varies, or all that are not given.


_Problem = TypeVar("_Problem", bound=Problem)


def varying(problem: _Problem, vary: object, ei_per_ea: Fraction | None = None) -> _Problem:
    """Return the problem with one parameter as its symbol, and any that are set to that name.

    By default that is `eps`, or a model's only parameter.
    """
    if vary is None and len(problem.parameters) == 1:
        vary = problem.parameters[0].name
    symbol = "eps" if vary is None else str(vary).replace("-", "_")
    try:
        names = [parameter.name for parameter in targets(symbol, problem.parameters)]
    except InputError as error:
        if symbol not in problem.symbols:
            remedy = "; choose one with vary" if vary is None else ""
            raise InputError(f"{error}{remedy}") from None
        names = []
    values: dict[str, Any] = {name: Free(symbol) for name in names if name not in problem.given}
    if ei_per_ea is not None:
        if "ei" in problem.given or "ea" not in values:
            raise InputError("ei-per-ea applies only if ea varies and ei is not given")
        values["ei"] = Free(symbol, ei_per_ea) if ei_per_ea else 0
    problem = problem.with_values(values, symbols=True)
    if others := [each for each in problem.symbols if each != symbol]:
        raise InputError(f"{quoted(others[0])} is not a number, and only {symbol} varies here")
    if not problem.symbols:
        raise InputError(f"{symbol} varies here, so it takes no value")
    return problem


def in_symbols(problem: _Problem) -> _Problem:
    """Return the problem with a symbol for each parameter that is neither given nor optional."""
    usual = problem.usual_symbols.items()
    free = {name: Free(symbol) for name, symbol in usual if name not in problem.given}
    return problem.with_values(free, symbols=True)

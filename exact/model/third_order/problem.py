"""A third-order model as a problem."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Any, Self, cast

from exact.algebra.numbers.rationals import RationalLike, to_flint
from exact.algebra.quotient import Element
from exact.errors import InputError
from exact.model import notation
from exact.model.donation import distribution_of, reputation_quantities
from exact.model.notation import Rule
from exact.model.parameters import Parameter, Value, assigned
from exact.model.problem import CensusCase, Problem, Quantity, Unknown
from exact.model.third_order.donation import ThirdOrderDonation
from exact.model.third_order.tables import ERRORS, Model, builtin_name

if TYPE_CHECKING:
    from exact.model.third_order.game import ThirdOrderGame


@dataclass(frozen=True)
class ThirdOrder(Problem):
    """A population of a model's rule. The unknowns are the shares of all reputations but one."""

    model: Model
    name: str | None = None

    @property
    def parameters(self) -> Sequence[Parameter]:
        return self.model.parameters

    @property
    def record(self) -> ModelErrors:
        values = cast(dict[str, Fraction], self.values)
        return ModelErrors(*(values[error.name] for error in ERRORS))

    @property
    def is_plain(self) -> bool:
        """Whether it is the donation game with one action for each pair, and donors alone move."""
        return self.model.is_plain and self.values["er"] == 0

    @property
    def title(self) -> str:
        return self.name or builtin_name(self.model) or "third-order model"

    @property
    def quantities(self) -> Sequence[Quantity]:
        return reputation_quantities(self.model.reputations)

    @property
    def distribution(self) -> Mapping[str, str]:
        return distribution_of(self.model.reputations)

    @property
    def labels(self) -> dict[str, Any]:
        errors = self.record
        own = {name: value for name, value in self.values.items() if name not in vars(errors)}
        return {"model": self.model, "errors": errors, "parameters": own}

    @property
    def unknowns(self) -> Sequence[Unknown]:
        return _unknowns(self.model.reputations)

    @property
    def mutants(self) -> Sequence[str]:
        """The tables that differ in one place. To beat or tie with these is to do so with all."""
        return Rule.of(self.model.rule).one_context_deviations(self.model.actions)

    @property
    def min_ratio(self) -> Fraction:
        return self.model.min_ratio

    @property
    def stated(self) -> dict[str, Value]:
        """The values that results repeat. `er` is left out if it plays no part."""
        values = self.values
        if self.model.recipient is None and "er" not in self.given and values["er"] == 0:
            del values["er"]
        return values

    @property
    def usual_symbols(self) -> Mapping[str, str]:
        symbols = dict(super().usual_symbols)
        return symbols | notation.error_symbols(self.given) if "ei" in symbols else symbols

    def with_values(self, given: Mapping[str, Any], *, symbols: bool = False) -> Self:
        """Return the problem at other values. Numbers at which it has no meaning are refused."""
        problem = super().with_values(given, symbols=symbols)
        if not (symbols or self.symbols or self.model.is_plain):
            for fault in problem.kernel(problem.elements()).values.faults:
                raise InputError(fault)
        return problem

    def kernel(self, values: Mapping[str, Element]) -> ThirdOrderDonation:
        return ThirdOrderDonation(self.model, values)

    @property
    def game(self) -> ThirdOrderGame:
        from exact.model.third_order.game import ThirdOrderGame

        return ThirdOrderGame(self.model, self.name, given=self.given)


@cache
def _unknowns(reputations: tuple[str, ...]) -> Sequence[Unknown]:
    shares = reputation_quantities(reputations)
    return [Unknown(share.name) for share in shares[: len(reputations) - 1]]


@dataclass(frozen=True)
class ModelErrors:
    """The errors of implementation, assessment, perception and the recipient's assessment."""

    ei: Fraction
    ea: Fraction
    ep: Fraction
    er: Fraction = Fraction(0)

    @staticmethod
    def of(
        eps: RationalLike | None = None,
        ei: RationalLike | None = None,
        ea: RationalLike | None = None,
        ep: RationalLike | None = None,
        er: RationalLike | None = None,
    ) -> ModelErrors:
        given = assigned(ERRORS, {"eps": eps, "ei": ei, "ea": ea, "ep": ep, "er": er})
        return ModelErrors(*(cast(Fraction, given.get(p.name, p.default)) for p in ERRORS))

    @property
    def stated(self) -> dict[str, Fraction]:
        """The rates that a result lists. `er` is left out when it is 0."""
        return {name: rate for name, rate in asdict(self).items() if rate or name != "er"}

    def __str__(self) -> str:
        return ", ".join(f"{name} = {rate}" for name, rate in self.stated.items())


def game_at(model: Model, errors: ModelErrors) -> ThirdOrderDonation:
    """Return the donation game of a model that has no parameters of its own."""
    return ThirdOrderDonation(model, {name: to_flint(rate) for name, rate in vars(errors).items()})


def cases(norm: Model, errors: ModelErrors) -> Iterator[CensusCase]:
    """Yield every action table under a plain model's assessments."""
    given, levels, game = errors.stated, len(norm.reputations), game_at(norm, errors)
    verdicts, mirrored = str(norm.assessment), str(norm.mirror().assessment)
    for rule in map(Rule.text_of, product(notation.all_rules(levels), repeat=levels)):
        model = Model(norm.reputations, rule, norm.assessment)
        pair = min((verdicts, rule), (mirrored, notation.mirror_rule(rule)))
        yield CensusCase(ThirdOrder(model, given=given), game.followed_by(rule), mirror_key=pair)

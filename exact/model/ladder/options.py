"""The ladder's parameters, and the keyword arguments that set them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias, TypedDict, Unpack, get_args

from exact.algebra.numbers.rationals import RationalLike
from exact.errors import InputError, quoted, whole_number
from exact.model.notation import MAX_LEVELS, MIN_LEVELS
from exact.model.parameters import (
    ASSESSMENT,
    IMPLEMENTATION,
    Value,
    assigned,
    chance,
    reject_unknown,
)

PAPER_LEVELS = 3
PARAMETERS = (
    IMPLEMENTATION,
    ASSESSMENT,
    chance("alpha", r"\alpha", includes_upper=False, optional=True),
    chance("beta_down", r"\beta_{\mathrm{d}}", optional=True),
    chance("beta_up", r"\beta_{\mathrm{u}}", optional=True),
)

Mutants: TypeAlias = Literal["paper", "all"]


class Options(TypedDict, total=False):
    """The keywords that set the ladder's parameters. None means the default."""

    eps: RationalLike | None
    ei: RationalLike | None
    ea: RationalLike | None
    alpha: RationalLike | None
    beta_down: RationalLike | None
    beta_up: RationalLike | None
    levels: int | None


@dataclass(frozen=True)
class Parameters:
    """The ladder's values, as its results record them. Make one with `Parameters.of`.

    >>> exact.Parameters.of(eps="1/100", alpha=0.5).given
    {'ei': Fraction(1, 100), 'ea': Fraction(1, 100), 'alpha': Fraction(1, 2)}
    """

    ei: Fraction
    ea: Fraction
    alpha: Fraction
    beta_down: Fraction
    beta_up: Fraction
    levels: int
    saltatory: bool

    @staticmethod
    def of(**options: Unpack[Options]) -> Parameters:
        reject_unknown(options, Options)
        levels = check_levels(options.pop("levels", None))
        return Parameters.from_given(assigned(PARAMETERS, options), levels)

    @staticmethod
    def from_given(given: Mapping[str, Any], levels: int) -> Parameters:
        values = {each.name: given.get(each.name, each.default) for each in PARAMETERS}
        return Parameters(**values, levels=levels, saltatory=is_saltatory(given, levels))

    @property
    def given(self) -> dict[str, Fraction]:
        """The errors, and the chances that its dynamics has."""
        names = ("ei", "ea", *(("beta_down", "beta_up") if self.saltatory else ("alpha",)))
        return {name: getattr(self, name) for name in names}

    def keys(self) -> Iterable[str]:
        """Return the names in `given`, so that `dict` takes this as it does other parameters."""
        return self.given.keys()

    def __getitem__(self, name: str) -> Fraction:
        return self.given[name]

    @property
    def is_symmetric(self) -> bool:
        """Whether swapping G with B and + with − leaves the dynamics as it is."""
        return self.beta_down == self.beta_up

    def options(self) -> Options:
        """Return the keyword arguments that give these parameters again."""
        return {"ei": self.ei, "ea": self.ea, **self.dynamics_options()}

    def dynamics_options(self) -> Options:
        if self.saltatory:
            return Options(beta_down=self.beta_down, beta_up=self.beta_up)
        return Options(alpha=self.alpha, levels=self.levels)

    def __str__(self) -> str:
        return f"ei = {self.ei}, ea = {self.ea}, {self.describe_dynamics()}"

    def describe_dynamics(self) -> str:
        if self.saltatory:
            return f"saltatory dynamics with beta-down = {self.beta_down}, beta-up = {self.beta_up}"
        details = [f"{self.levels} levels"] if self.levels != PAPER_LEVELS else []
        details += [f"alpha = {self.alpha}"] if self.alpha else []
        return "gradual dynamics" + (" with " + ", ".join(details) if details else "")


def is_saltatory(given: Mapping[str, Value], levels: int) -> bool:
    """Return whether a beta selects the saltatory dynamics, which has no alpha and three levels."""
    if "beta_down" not in given and "beta_up" not in given:
        return False
    if given.get("alpha"):
        raise InputError("alpha belongs to the gradual dynamics; give alpha or a beta, not both")
    if levels != PAPER_LEVELS:
        raise InputError(f"the saltatory dynamics has 3 levels, not {levels}")
    return True


def check_levels(levels: int | None) -> int:
    if levels is None:
        return PAPER_LEVELS
    return whole_number(levels, "levels", MIN_LEVELS, MAX_LEVELS)


def check_mutants(mutants: Mutants) -> Mutants:
    if mutants not in get_args(Mutants):
        raise InputError(f"mutants {quoted(mutants)} must be paper or all")
    return mutants

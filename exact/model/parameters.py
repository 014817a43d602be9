"""The model's parameters and their limits."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TypedDict, Unpack, cast

from exact.algebra.rationals import RationalLike, rational
from exact.errors import InputError, quoted, whole_number

DEFAULT_ERROR = Fraction(1, 50)
PAPER_LEVELS = 3
MIN_LEVELS, MAX_LEVELS = 2, 12


class DynamicsOptions(TypedDict, total=False):
    """Keyword arguments that choose the reputation dynamics. None means the default."""

    alpha: RationalLike | None
    beta_down: RationalLike | None
    beta_up: RationalLike | None
    levels: int | None


class ErrorOptions(TypedDict, total=False):
    """Keyword arguments that set the error rates. `ei` and `ea` each override `eps`."""

    eps: RationalLike | None
    ei: RationalLike | None
    ea: RationalLike | None


class Options(ErrorOptions, DynamicsOptions, total=False):
    """The keyword arguments that every analysis of the paper's model takes."""


@dataclass(frozen=True)
class Parameters:
    """Checked, exact parameters, as every result records them. Make one with `Parameters.of`."""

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
        levels = check_levels(options.get("levels"))
        alpha = probability(options.get("alpha"), "alpha", below_one=True)
        down, up = options.get("beta_down"), options.get("beta_up")
        saltatory = down is not None or up is not None
        if saltatory and alpha:
            raise InputError(
                "alpha belongs to the gradual dynamics; give alpha or a beta, not both"
            )
        if saltatory and levels != PAPER_LEVELS:
            raise InputError(f"the saltatory dynamics has 3 levels, not {levels}")
        ei, ea = error_rates(options.get("eps"), options.get("ei"), options.get("ea"))
        betas = probability(down, "beta-down"), probability(up, "beta-up")
        return Parameters(ei, ea, alpha, *betas, levels, saltatory)

    @property
    def is_symmetric(self) -> bool:
        """Whether swapping G with B and + with − leaves the dynamics as it is."""
        return self.beta_down == self.beta_up

    def options(self) -> Options:
        """The keyword arguments that give these parameters again."""
        return cast(Options, {"ei": self.ei, "ea": self.ea, **self.dynamics_options()})

    def dynamics_options(self) -> DynamicsOptions:
        if self.saltatory:
            return DynamicsOptions(beta_down=self.beta_down, beta_up=self.beta_up)
        return DynamicsOptions(alpha=self.alpha, levels=self.levels)

    def __str__(self) -> str:
        return f"ei = {self.ei}, ea = {self.ea}, {self.describe_dynamics()}"

    def describe_dynamics(self) -> str:
        if self.saltatory:
            return f"saltatory dynamics with beta-down = {self.beta_down}, beta-up = {self.beta_up}"
        details = [f"{self.levels} levels"] * (self.levels != PAPER_LEVELS)
        details += [f"alpha = {self.alpha}"] * (self.alpha != 0)
        return "gradual dynamics" + (" with " + ", ".join(details) if details else "")


def reject_unknown(options: object, allowed: type) -> None:
    """A misspelt keyword must not fall back silently on the default."""
    names = allowed.__annotations__
    for name in options:  # type: ignore[attr-defined]
        if name not in names:
            raise TypeError(f"unexpected option {name!r}; the options are {', '.join(names)}")


def check_levels(levels: int | None) -> int:
    if levels is None:
        return PAPER_LEVELS
    return whole_number(levels, "levels", MIN_LEVELS, MAX_LEVELS)


def probability(value: RationalLike | None, name: str, *, below_one: bool = False) -> Fraction:
    """A probability that defaults to 0."""
    if value is None:
        return Fraction(0)
    result = rational(value, name)
    if not 0 <= result <= 1 or (below_one and result == 1):
        relation = "<" if below_one else "<="
        raise InputError(f"{name} {quoted(value)} is outside 0 <= {name} {relation} 1")
    return result


def check_ratio(value: RationalLike) -> Fraction:
    """A b/c."""
    ratio = rational(value, "ratio")
    if ratio <= 1:
        raise InputError(f"ratio {quoted(value)} must be above 1: it is b/c, and 0 < c < b")
    return ratio


def error_rates(
    eps: RationalLike | None, ei: RationalLike | None, ea: RationalLike | None
) -> tuple[Fraction, Fraction]:
    if eps is None:
        both = DEFAULT_ERROR
    elif ea is None:
        both = _assessment_error(eps, "eps")
    else:
        both = probability(eps, "eps", below_one=True)
    return (
        both if ei is None else probability(ei, "ei", below_one=True),
        both if ea is None else _assessment_error(ea, "ea"),
    )


def _assessment_error(value: RationalLike, name: str) -> Fraction:
    result = rational(value, name)
    if not 0 < result < 1:
        hint = "; for the error-free case use `exact limit`" if result == 0 else ""
        raise InputError(f"{name} {quoted(value)} is outside 0 < {name} < 1{hint}")
    return result

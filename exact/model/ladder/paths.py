"""The model along a line of error rates, on which ε is a variable and no longer a number."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypedDict, Unpack, cast

from exact.algebra.numbers.rationals import RationalLike, to_flint
from exact.algebra.quotient import Element
from exact.model.ladder.donation import LadderDonation, dynamics_of
from exact.model.ladder.options import Options, Parameters
from exact.model.parameters import check_slope, reject_unknown


class PathOptions(TypedDict, total=False):
    """The dynamics, and the k in εi = k·εa, which is 1 by default."""

    alpha: RationalLike | None
    beta_down: RationalLike | None
    beta_up: RationalLike | None
    levels: int | None
    ei_per_ea: RationalLike | None


@dataclass(frozen=True)
class ErrorPath:
    """εa = ε and εi = ei_per_ea · ε, under one dynamics. Make one with `ErrorPath.of`.

    >>> from fractions import Fraction
    >>> exact.ErrorPath.of(ei_per_ea=2).at(Fraction(1, 100)).ei
    Fraction(1, 50)
    """

    ei_per_ea: Fraction
    alpha: Fraction
    beta_down: Fraction
    beta_up: Fraction
    levels: int
    saltatory: bool

    @staticmethod
    def of(**options: Unpack[PathOptions]) -> ErrorPath:
        reject_unknown(options, PathOptions)
        given = options.pop("ei_per_ea", None)
        slope = Fraction(1) if given is None else check_slope(given)
        base = Parameters.of(**cast(Options, options))
        return ErrorPath(
            slope, base.alpha, base.beta_down, base.beta_up, base.levels, base.saltatory
        )

    def at(self, eps: Fraction) -> Parameters:
        """Return the parameters at one ε. Their `options()` are keywords of `exact.solve`."""
        dynamics = self.alpha, self.beta_down, self.beta_up, self.levels, self.saltatory
        return Parameters(self.ei_per_ea * eps, eps, *dynamics)

    @property
    def recorded(self) -> dict[str, Any]:
        """What JSON has under `parameters`."""
        return dict(vars(self))

    @property
    def stated(self) -> dict[str, Fraction]:
        """The values that a table of results repeats."""
        dynamics = {"alpha": self.alpha, "beta_down": self.beta_down, "beta_up": self.beta_up}
        return {"ei_per_ea": self.ei_per_ea} | {n: each for n, each in dynamics.items() if each}

    def __str__(self) -> str:
        ei = f"{self.ei_per_ea}*eps" if self.ei_per_ea else "0"
        errors = "ei = ea = eps" if self.ei_per_ea == 1 else f"ei = {ei}, ea = eps"
        return f"{errors}, {self.at(Fraction(0)).describe_dynamics()}"


def game_along(path: ErrorPath, norm: str, eps: Element) -> LadderDonation:
    dynamics = dynamics_of(path.at(Fraction(0)))
    return LadderDonation(norm, eps * to_flint(path.ei_per_ea), eps, dynamics)

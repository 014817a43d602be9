"""Two strategies of any game: their stable arcs, and their equilibria at one share or one b/c.

The equations are those of the game's rest points with just these two. For the arcs, the condition
that both earn the same is set aside, so that the share is free and fixes b/c instead.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial

from flint import fmpq, fmpq_mpoly

from exact.algebra.curves.arcs import PlaneCurve
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.polynomials import S, T, horner, in_plane
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import sign_at
from exact.algebra.systems.components import Component, components
from exact.algebra.systems.elimination import divides
from exact.algebra.systems.zeros import ComponentPoint, zeros
from exact.analysis.mixtures.branches import SURFACE, BranchSearch, Chart
from exact.analysis.mixtures.mixture import SHARE, GameMixture, Mixture
from exact.analysis.mixtures.points import continuum_of_ratios, degeneracy, describe_point, value_of
from exact.analysis.mixtures.results import Branch, Degeneracy, MixedEquilibrium
from exact.errors import UndecidedError
from exact.model.game import Game


class Pair:
    """Two strategies of a game, and the questions about their mixtures."""

    def __init__(self, game: Game, rules: tuple[str, str]) -> None:
        self.game, self.rules, self.labels = game, rules, game.labels

    def findings(self, ignoring: Collection[str] = ()) -> Iterator[Branch | Degeneracy]:
        """Yield each maximal arc of stable mixtures, and each case that forms no arc."""
        try:
            if self.game.has_ratio:
                for chart in self._charts():
                    yield from BranchSearch(chart, self.labels, ignoring).run()
            balance = self._general.balance
            for mixture, zero in self._solutions(balance.slope, balance.offset):
                rivals = (mixture.repels(m) for m in mixture.third_rules if m not in ignoring)
                if self.game.has_ratio and not zero.component.dimension:
                    yield from continuum_of_ratios(mixture, zero.root, rivals, self.labels)
                elif zero.component.dimension and not self.game.has_ratio:
                    reason = "the two rules earn the same at a continuum of mixtures"
                    yield degeneracy(self.rules, self.labels, "tie", reason)
        except UndecidedError as error:
            yield degeneracy(self.rules, self.labels, "undecided", str(error))

    def critical_shares(self) -> Iterator[Algebraic]:
        """Yield each share at which the Jacobian has an eigenvalue whose real part is 0."""
        general = self._general
        for function in (general.determinant, general.damping):
            for mixture, zero in self._solutions(function):
                signs = [sign_at(zero.root, each) for each in mixture.hurwitz]
                is_critical = function is general.determinant or -1 not in signs
                share = value_of(zero.root, mixture.q)
                if is_critical and self._stays_at(share, zero.component):
                    yield share

    def at_share(self, share: Fraction) -> list[MixedEquilibrium]:
        """Return every equilibrium of reputations at one share, by rising reputations."""
        found = list(self._solutions(self._general.q - to_flint(share)))
        if any(zero.component.dimension for _, zero in found):
            raise UndecidedError("the reputations have a continuum of equilibria at this share")
        points = (describe_point(mixture, zero.root, self.labels) for mixture, zero in found)
        return sorted(points, key=lambda point: point.phi)

    def at_ratio(self, ratio: Fraction | None) -> list[MixedEquilibrium]:
        """Return the mixtures that are stable at one b/c, which is None if the game has none."""
        given = Quotient(to_flint(self.game.min_ratio + 1 if ratio is None else ratio))
        points = (
            describe_point(mixture, zero.root, self.labels, given)
            for mixture, zero in self._solutions(self._general.balance.margin(given))
            if not zero.component.dimension  # On a continuum the share cannot restore itself.
        )
        return [replace(p, ratio=None) if ratio is None else p for p in points if p.stable]

    @cached_property
    def _general(self) -> GameMixture:
        return GameMixture(self.game, self.rules)

    def _solutions(self, *functions: Quotient) -> Iterator[tuple[Mixture, ComponentPoint]]:
        """Yield the equilibria at which these functions are 0, with samples of any continuum."""
        general, tops = self._general, [each.numerator for each in functions]
        pieces = (
            part
            for piece in general.equilibria(share_is_free=False)
            for part in piece.where_zero(tops)
        )
        for zero in zeros(pieces, general.domain):
            yield general.restricted(zero.restrict, zero.root.sign), zero

    def _stays_at(self, share: Algebraic, piece: Component) -> bool:
        """Return whether a piece that has this share at one point has it all along."""
        if not piece.dimension:
            return True
        minimal = horner(
            [piece.one * c for c in share.minimal_polynomial], self._general.q.numerator
        )
        remainder = piece.restrict(Quotient(minimal)).numerator
        return remainder == 0 or any(divides(each, remainder) for each in piece.equations)

    def _charts(self) -> Iterator[Chart[Mixture]]:
        """Yield the curves on which the share varies. Any other equilibrium is singular."""
        general = self._general
        for piece in components(general.equilibria(share_is_free=True)):
            if piece.is_special:
                continue
            if piece.dimension:
                if any(zeros([piece.with_unknown(SHARE, (fmpq(0), fmpq(1)))], general.domain)):
                    raise UndecidedError(SURFACE)
                continue
            flat = partial(_in_plane, piece)
            curve = PlaneCurve(flat(*piece.equations) if piece.box else 2 * T - 1)

            def restrict(function: Quotient, piece: Component = piece) -> Quotient:
                function = piece.restrict(function)
                top, bottom = (
                    _in_plane(piece, f) for f in (function.numerator, function.denominator)
                )
                return Quotient(top, bottom).reduced()

            mixture = general.restricted(restrict, lambda f, c=curve: not c.contains(f))  # type: ignore[misc]
            poles = [*map(flat, piece.nonzero), *(each.numerator for each in mixture.divisors)]
            yield Chart(curve, (mixture,), tuple(poles))


def _in_plane(piece: Component, polynomial: fmpq_mpoly) -> fmpq_mpoly:
    """Return a polynomial in the share s and in t, for which the last unknown is put.

    That unknown's range lies well inside 0 < t < 1, so a curve along one of its ends is found too.
    """
    images = {
        name: lower + (upper - lower) * (2 * T - fmpq(1, 2))
        for name, (lower, upper) in piece.box.items()
    }
    names = polynomial.context().names()
    return polynomial.compose(*(in_plane({SHARE: S, **images}.get(name, 0)) for name in names))

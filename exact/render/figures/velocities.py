"""The replicator flow and the cooperation at many shares at once, in floats, for drawing only."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exact.algebra.quotient import Quotient, Shares
from exact.model.mean_field import MeanFieldGame, Player

Floats: TypeAlias = NDArray[np.float64]

# The means of a population with good reputations, and of one with bad ones.
GOOD_START, BAD_START = (0.99, 0.005), (0.01, 0.005)
_DURATIONS = 0.1 * 1.25 ** np.arange(90)
_NUDGE, _AT_REST = 1e-7, 1e-7


class Velocities(NamedTuple):
    """Each has the points along its last axis. They are NaN where reputations did not settle."""

    means: Floats
    rates: Floats
    cooperation: Floats


def velocities(
    game: MeanFieldGame, ratio: float, shares: Floats, start: Sequence[float]
) -> Velocities:
    """`shares` has a row for each rule. Reputations settle from the means `start`."""
    with np.errstate(all="ignore"):
        means = _settled(game, shares, start)
        everyone, players = Shares(list(map(_Array, means)), 1), _players(game, means)

        def mean(terms: Sequence[Quotient]) -> Floats:
            parts = [x * _value(term) for x, term in zip(shares, terms, strict=True)]
            whole: Floats = np.sum(parts, axis=0)
            return whole

        scaled = _Array(np.float64(ratio))
        payoffs = np.array(
            [mean([game.payoff(one, two, everyone, scaled) for two in players]) for one in players]
        )
        rates = shares * (payoffs - (shares * payoffs).sum(axis=0))
        return Velocities(means, rates, mean([game.helps(each, everyone) for each in players]))


def _settled(game: MeanFieldGame, shares: Floats, start: Sequence[float]) -> Floats:
    """By implicit steps that lengthen, since small errors make the flow stiff."""
    count, size = len(game.means), shares.shape[1]

    def drift(means: Floats) -> Floats:
        profiles = (player.profile.entries() for player in _players(game, means))
        parts = [[x * _value(e) for e in own] for x, own in zip(shares, profiles, strict=True)]
        change: Floats = np.nan_to_num(np.sum(parts, axis=0) - means)
        return change

    means, identity = np.outer(start[:count], np.ones(size)), np.eye(count)
    for duration in _DURATIONS:
        here = drift(means)
        slopes = np.array([drift(means + _NUDGE * unit[:, None]) - here for unit in identity]).T
        slopes /= _NUDGE
        # A step that is long against a growing mode would run toward a repelling state.
        growth = np.maximum(np.linalg.eigvals(slopes).real.max(axis=-1), 0)
        system = identity * (1 / duration + 2 * growth)[:, None, None] - slopes
        means = np.clip(means + np.linalg.solve(system, here.T[..., None])[..., 0].T, 0, 1)
    return np.where(abs(drift(means)).max(axis=0) < _AT_REST, means, np.nan)


def _players(game: MeanFieldGame, means: Floats) -> list[Player]:
    states = (game.settled(rule, list(map(_Array, means))) for rule in game.strategies)
    return list(map(Player, game.strategies, map(game.profile, states)))


def _value(function: Quotient) -> Any:
    return _floats(function.numerator) / _floats(function.denominator)


def _floats(value: Any) -> Any:
    return value.values if isinstance(value, _Array) else float(value)


def _lifted(apply: Callable[[Any, Any], Any]) -> Callable[[_Array, Any], _Array]:
    return lambda self, other: _Array(apply(self.values, _floats(other)))


class _Array:
    """Floats as a ring that takes the model's exact constants, which NumPy's arrays do not."""

    def __init__(self, values: Any) -> None:
        self.values = values

    def __neg__(self) -> _Array:
        return _Array(-self.values)

    __add__ = __radd__ = _lifted(operator.add)
    __mul__ = __rmul__ = _lifted(operator.mul)
    __sub__ = _lifted(operator.sub)
    __rsub__ = _lifted(lambda mine, other: other - mine)
    __pow__ = _lifted(operator.pow)

"""A game's formulas at many shares at once, in floats, for drawing only.

Every array has the points along its last axis. `shares` has a row for each strategy, and a `state`
has those rows and then one for each unknown.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from exact.model.equations.tables import Equations
from exact.model.game import COOPERATION, Game
from exact.model.parameters import RATIO
from exact.model.problem import Unknown
from exact.render.figures.canvas import coordinate
from exact.syntax.formulas import Formula, from_number

Floats: TypeAlias = NDArray[np.float64]

_MOST_STEPS, _NEWTON_STEPS = 200, 25
_NUDGE, _AT_REST, _GROWING = 1e-7, 1e-10, 1e-5


def flow_of(game: Game, ratio: Fraction | None) -> Equations:
    """Return a game's formulas, in which only the rows of a state are left without a definition."""
    equations = game.equations(game.strategies, ())
    values = {RATIO: ratio or 0, **game.values}
    constants = {name: from_number(value) for name, value in values.items()}
    return replace(
        equations,
        _unknowns=(*(Unknown(game.share(each)) for each in game.strategies), *equations._unknowns),
        _definitions={**constants, **equations._definitions, **equations._quantities},
        _mutants={each: equations._mutants[each] for each in game.strategies},
    )


def settled(flow: Equations, shares: Floats, *, from_above: bool = True) -> Floats:
    """Return the state that reputations settle in, or NaN where they do not settle."""
    state = _start(flow, shares, from_above)
    if not flow._flow:
        return state
    own, identity = slice(len(shares), None), np.eye(len(flow._flow))
    moving, durations = np.arange(shares.shape[1]), np.full(shares.shape[1], 0.3)
    # The steps are implicit and lengthen, since small errors make the flow stiff.
    for _ in range(_MOST_STEPS):
        drift, slopes = _linearised(partial(_drift, flow), state[:, moving], own)
        haste = identity / durations[moving, None, None]
        # A step that is long against a growing mode would run toward a repelling state.
        is_safe = np.linalg.det(haste / 2 - slopes) > 0
        steps = _solved((haste - slopes)[is_safe], drift[is_safe])
        stepping = moving[is_safe]
        state[own, stepping] = np.clip(state[own, stepping] + steps, *_ends(flow))
        durations[moving] = np.minimum(durations[moving] * np.where(is_safe, 1.5, 0.5), 1e9)
        moving = moving[abs(drift).max(axis=1) > _AT_REST]
        if not moving.size:
            break
    drift, slopes = _linearised(partial(_drift, flow), state, own)
    repels = np.linalg.eigvals(slopes).real.max(axis=1) > _GROWING
    state[own, repels | (abs(drift).max(axis=1) > 1000 * _AT_REST)] = np.nan
    return state


def rates(flow: Equations, state: Floats) -> Floats:
    """Return how fast each share changes."""
    payoffs, shares = _values(flow, flow._mutants.values(), state), state[: len(flow._mutants)]
    return cast(Floats, shares * (payoffs - (shares * payoffs).sum(axis=0)))


def cooperation(flow: Equations, state: Floats) -> Floats | None:
    """Return the cooperation, or None if the game has no quantity of that name."""
    formula = flow._definitions.get(COOPERATION.name)
    return None if formula is None else _values(flow, [formula], state)[0]


def resting_near(flow: Equations, shares: Floats, present: Sequence[int]) -> Floats:
    """Return the shares at which Newton's method finds these strategies to be at rest."""
    count = len(shares)

    def defects(state: Floats) -> Floats:
        payoffs = _values(flow, flow._mutants.values(), state)[list(present)]
        absent = np.delete(state[:count], present, axis=0)
        whole = state[:count].sum(axis=0, keepdims=True)
        return np.vstack([_drift(flow, state), payoffs[1:] - payoffs[0], absent, whole - 1])

    high, low = (settled(flow, shares, from_above=each) for each in (True, False))
    # Between two attracting states there is one that repels.
    state = np.hstack([high, low, (high + low) / 2, _start(flow, shares, True)])
    for _ in range(_NEWTON_STEPS):
        values, slopes = _linearised(defects, state, slice(None))
        turned = slopes.transpose(0, 2, 1)
        squared = turned @ slopes
        damping = 1e-12 * (1 + squared.max(axis=(1, 2), keepdims=True)) * np.eye(len(state))
        state -= _solved(squared + damping, (turned @ values[..., None])[..., 0])
        state[:count] = np.clip(state[:count], 0, 1)
        state[count:] = np.clip(state[count:], *_ends(flow))
    is_found = abs(defects(state)).max(axis=0) < 1000 * _AT_REST
    return state[:count, is_found & _is_allowed(flow, state)]


def _start(flow: Equations, shares: Floats, from_above: bool) -> Floats:
    """Return a state with each unknown low, or with each in turn high if the game allows it."""
    lower, upper = _ends(flow)
    widths = (upper - lower) * np.ones(shares.shape[1])
    state = np.vstack([shares, lower + 0.005 * widths])
    for row, width in enumerate(widths if from_above else (), len(shares)):
        raised = state.copy()
        raised[row] += 0.96 * width
        state = np.where(_is_allowed(flow, raised), raised, state)
    return state


def _is_allowed(flow: Equations, state: Floats) -> Any:
    return (_values(flow, flow._bounds, state) > -_NUDGE).all(axis=0)


def _drift(flow: Equations, state: Floats) -> Floats:
    return _values(flow, flow._flow.values(), state)


def _values(flow: Equations, formulas: Iterable[Formula], state: Floats) -> Floats:
    names, steps = (each.name for each in flow._unknowns), flow._definitions
    known: dict[str, Any] = dict(zip(names, state, strict=True))

    def value(formula: Formula) -> Any:
        for name in formula.names - known.keys():
            known[name] = value(steps[name])
        return formula.evaluate(known, lambda x: np.float64(coordinate(x)), operator.truediv)

    with np.errstate(all="ignore"):
        rows = [np.broadcast_to(value(each), state.shape[1:]) for each in formulas]
    return np.reshape(rows, (len(rows), *state.shape[1:]))


def _ends(flow: Equations) -> Floats:
    """Return the lower ends of the reputations' ranges and the upper ones, as two columns."""
    unknowns = flow._unknowns[len(flow._mutants) :]
    ends = [[coordinate(each.lower), coordinate(each.upper)] for each in unknowns]
    return np.reshape(ends, (-1, 2)).T[..., None]


def _linearised(
    function: Callable[[Floats], Floats], state: Floats, rows: slice
) -> tuple[Floats, Floats]:
    """Return a function's values and its Jacobian in some rows, with the points along axis 0."""
    nudges = np.vstack([np.zeros(len(state)), _NUDGE * np.eye(len(state))[rows]]).T
    values = np.nan_to_num(function(state[:, None] + nudges[..., None]), posinf=0, neginf=0)
    return values[:, 0].T, (values[:, 1:] - values[:, :1]).transpose(2, 0, 1) / _NUDGE


def _solved(matrices: Floats, vectors: Floats) -> Floats:
    return cast(Floats, np.linalg.solve(matrices, vectors[..., None])[..., 0].T)

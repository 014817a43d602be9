"""The stable norms among very many, decided in whole numbers (docs/theory/third-order-norms.md).

Residents beat every mutant just if the worth of a good reputation lies in an interval, which the
rule and the donor's verdicts fix. That worth is a quotient of two linear forms in the shares of G
and B, and those solve a quadratic. So each question is the sign of a polynomial in the entries.
The arrays hold Python's integers, which neither round nor overflow.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from math import inf, lcm
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exact.model.notation import mirror_rule
from exact.model.third_order.deterministic import PAIRS, Norms

Integers: TypeAlias = NDArray[Any]
Flags: TypeAlias = NDArray[np.bool_]
End: TypeAlias = Fraction | float  # The only floats are the two infinities.


class Wanted(NamedTuple):
    """Stable at some b/c between the two `ratios`, or at the one if they are equal.

    None stands for infinity. Cooperation must be above `min_cooperation`, if that is given.
    """

    ratios: tuple[Fraction, Fraction | None]
    min_cooperation: Fraction | None = None


def stable_under(norms: Norms, wanted: Wanted, rule: str) -> list[tuple[str, str, str]]:
    """Return the rule, with the donor's and the recipient's verdicts, for each norm that is wanted.

    Of two norms that differ by exchanging G and B, it takes the one in which G is commoner.
    """
    sieve = _Sieve(norms, rule)
    sieve.keep(sieve.is_the_usual_labelling())
    if wanted.min_cooperation is not None:
        sieve.keep(sieve.cooperates_above(wanted.min_cooperation))
    # The worth is linear in b/c. So it meets an interval just if, at some end of the range of b/c,
    # it is above the interval's lower end, and at some end it is below the upper.
    ratios = {inf if ratio is None else ratio for ratio in wanted.ratios}
    for side, ends in ((1, sieve.lower), (-1, sieve.upper)):
        sieve.keep(reduce(np.logical_or, (sieve.compares(r, ends) == side for r in ratios)))
    return [(rule, donor, recipient) for donor, recipient in sieve.words()]


class _Role:
    """Every table of verdicts for the donor, or for the recipient, by its place in the list.

    `gains[pair][table]` is the chance of becoming good, less 1 for a player who is good already.
    """

    def __init__(self, verdicts: Sequence[Sequence[str]], gains: Sequence[Sequence[int]]) -> None:
        self.verdicts, shape = verdicts, tuple(map(len, verdicts))
        self.choices = np.indices(shape).reshape(len(PAIRS), -1)
        self.mirror = np.ravel_multi_index(tuple(shape[0] - 1 - self.choices[::-1]), shape)
        self.gains = [
            _integers(row)[choice] for row, choice in zip(gains, self.choices, strict=True)
        ]

    def words(self, tables: Integers) -> list[str]:
        every = list(map("".join, product(*self.verdicts))) if len(tables) else []
        return [every[table] for table in tables.tolist()]


class _Sieve:
    """The norms with one rule that are still in the running. All gains are times `_scale`."""

    def __init__(self, norms: Norms, rule: str) -> None:
        self._norms, self._rule, errors = norms, rule, norms.errors
        self._actions = dict(zip(PAIRS, rule.replace("/", ""), strict=True))
        flips = lcm(errors.ea.denominator, errors.er.denominator)
        self._scale = errors.ei.denominator * errors.ep.denominator * flips
        self._donor = self._role(0, [norms.verdicts] * len(PAIRS), errors.ea)
        self._recipient = self._role(1, list(map(norms.recipient_verdicts, PAIRS)), errors.er)
        possible, self.lower, self.upper = self._intervals()
        others = np.arange(len(self._recipient.mirror))
        self._tables = np.repeat(possible, len(others)), np.tile(others, len(possible))

    def _role(self, side: int, verdicts: Sequence[Sequence[str]], error: Fraction) -> _Role:
        chances = {word: self._norms.chances(word, error) for word in self._norms.verdicts}
        gains = [
            [int((chances[word][action] - (pair[side] == "G")) * self._scale) for word in words]
            for (pair, action), words in zip(self._actions.items(), verdicts, strict=True)
        ]
        return _Role(verdicts, gains)

    def _intervals(self) -> tuple[Integers, Integers, Integers]:
        """Return the donor's tables that allow any worth, and each one's two ends as fractions."""
        norms = self._norms
        by_action = {
            action: [_worths(norms, action, verdict) for verdict in norms.verdicts]
            for action in set(self._actions.values())
        }
        ends = sorted({end for row in by_action.values() for interval in row for end in interval})
        places = {a: np.array([[*map(ends.index, i)] for i in row]) for a, row in by_action.items()}
        chosen = zip(self._actions.values(), self._donor.choices, strict=True)
        ranks = np.array([places[action][choice] for action, choice in chosen])
        lower, upper = ranks[..., 0].max(axis=0), ranks[..., 1].min(axis=0)
        fractions = _integers(map(_as_fraction, ends))
        return np.flatnonzero(lower < upper), fractions[lower], fractions[upper]

    def keep(self, flags: Flags) -> None:
        self._tables = self._tables[0][flags], self._tables[1][flags]

    def words(self) -> Iterable[tuple[str, str]]:
        donor, recipient = self._tables
        return zip(self._donor.words(donor), self._recipient.words(recipient), strict=True)

    def is_the_usual_labelling(self) -> Flags:
        """Return whether G is commoner, as it is if it grows at equal shares.

        A draw goes to the earlier of the two.
        """
        donor, recipient = self._tables
        growth = self._both(sum(self._donor.gains), sum(self._recipient.gains))
        image = mirror_rule(self._rule)
        if self._rule != image:
            return growth >= 0 if self._rule < image else growth > 0
        ahead = self._donor.mirror[donor] - donor
        is_earlier = np.where(ahead, ahead > 0, self._recipient.mirror[recipient] >= recipient)
        return np.where(is_earlier, growth >= 0, growth > 0)

    def cooperates_above(self, least: Fraction) -> Flags:
        gg, gb, bg, bb = _whole([self._norms.helps(a) - least for a in self._actions.values()])
        # The equation of the equilibrium removes the square of the share of G.
        flow = loss, middle, gain = self._flow()
        return _sign(gg * middle + (gb + bg) * loss, gg * gain + bb * loss, flow) > 0

    def compares(self, ratio: End, ends: Integers) -> Integers:
        """Return the sign of the worth of a good reputation at this b/c, less each table's end."""
        norms, actions, (benefit, unit) = self._norms, self._actions, _as_fraction(ratio)
        received = {p: benefit * norms.helps(a) - unit * norms.harm(a) for p, a in actions.items()}
        paid = {pair: unit * norms.cost(action) for pair, action in actions.items()}
        # What the good earn beyond the bad, in the two games with a partner who is G, or B.
        gaps = (received[o + "G"] - received[o + "B"] - paid["G" + o] + paid["B" + o] for o in "GB")
        *extras, unit = _whole([*gaps, Fraction(unit, self._scale)])
        # How fast a reputation fades in the same games. The worth is the one over the other.
        donor, recipient = self._donor.gains, self._recipient.gains
        fading = [
            self._both(donor[2 + o] - donor[o], recipient[2 * o + 1] - recipient[2 * o])
            for o in (0, 1)
        ]
        top, bottom = (ends * _integers([unit, 1]))[self._tables[0]].T
        good, bad = (bottom * extras[o] - top * fading[o] for o in (0, 1))
        return _sign(good, bad, self._flow())

    def _flow(self) -> tuple[Integers, Integers, Integers]:
        """Return the coefficients of G's growth, −loss · g² + middle · gk + gain · k²."""
        donor, recipient = self._donor.gains, self._recipient.gains
        return (
            self._both(-donor[0], -recipient[0]),
            self._both(donor[1] + donor[2], recipient[1] + recipient[2]),
            self._both(donor[3], recipient[3]),
        )

    def _both(self, of_donor: Any, of_recipient: Any) -> Integers:
        sums: Integers = of_donor[self._tables[0]] + of_recipient[self._tables[1]]
        return sums


def _worths(norms: Norms, action: str, verdict: str) -> tuple[End, End]:
    """Return the open interval of worths at which an action is strictly best under a verdict."""
    chances = norms.chances(verdict, norms.errors.ea)
    lower: End = -inf
    upper: End = inf
    for other in norms.actions.replace(action, ""):
        gain, cost = chances[action] - chances[other], norms.cost(action) - norms.cost(other)
        if gain > 0:
            lower = max(lower, cost / gain)
        elif gain < 0:
            upper = min(upper, cost / gain)
        elif cost >= 0:
            return inf, -inf
    return lower, upper


def _sign(good: Integers, bad: Integers, flow: Sequence[Integers]) -> Integers:
    """Return the sign of good · g + bad · k at the equilibrium, where both shares are positive.

    If the two differ in sign, the form is 0 at some shares, and the flow there points to the
    equilibrium.
    """
    first, second = _signs(good), _signs(bad)
    signs: Integers = np.sign(first + second)
    opposed = first * second < 0
    loss, middle, gain, good, bad = (each[opposed] for each in (*flow, good, bad))
    growth = gain * good * good - (loss * bad + middle * good) * bad
    signs[opposed] = first[opposed] * _signs(growth)
    return signs


def _signs(values: Integers) -> Integers:
    return (values > 0).astype(np.int8) - (values < 0)


def _integers(values: Iterable[Any]) -> Integers:
    return np.array(list(values), dtype=object)


def _whole(values: Sequence[Fraction]) -> list[int]:
    """Return all times one positive number."""
    scale = lcm(*(value.denominator for value in values))
    return [int(value * scale) for value in values]


def _as_fraction(end: End) -> tuple[int, int]:
    """Return a numerator and a denominator, which is 0 for an infinity."""
    return end.as_integer_ratio() if isinstance(end, Fraction) else (1 if end > 0 else -1, 0)

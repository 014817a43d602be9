"""Fixation probabilities and long-run averages, from payoffs alone (docs/how-to/finite.md).

A result is a fraction where it is rational by its form, and otherwise an `Enclosure`. Each
enclosure is a `partial` of a function here, so that it can be pickled.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import accumulate, groupby, permutations, repeat
from operator import mul, sub, truediv
from typing import Any, TypeAlias

from flint import arb, arb_mat, fmpq, fmpq_mat

from exact.algebra.chains import stationary_law
from exact.algebra.numbers.enclosures import MOST_BITS, Enclosure, ball_of
from exact.algebra.numbers.number import Algebraic, from_root
from exact.algebra.numbers.roots import FIRST_PRECISION, Root, working_precision
from exact.algebra.quotient import Element, dot, total
from exact.analysis.finite.compositions import Counts, Exact, Line, Progression

Found: TypeAlias = fmpq | Enclosure

# A tie on the full chain is given up at this precision, since each try costs a whole elimination.
_MOST_BITS_WITH_MUTATION = 512
_SHORT_RUN = 64
# With three strategies or more, balls widen by almost this many bits at each level of the chain.
_BITS_PER_LEVEL = 2


class _Refined:
    """Numbers that one calculation gives together. It is repeated only for a higher precision."""

    def __init__(self, compute: Callable[..., Sequence[arb]], most_bits: int = MOST_BITS) -> None:
        self._compute, self._most_bits, self._bits = compute, most_bits, 0
        self._balls: Sequence[arb] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return _Refined, (self._compute, self._most_bits)

    def balls(self, bits: int, **extras: Any) -> Sequence[arb]:
        with working_precision(bits + FIRST_PRECISION):
            if bits > self._bits:
                self._balls, self._bits = self._compute(bits, **extras), bits
            return self._balls

    def entries(self, count: int) -> list[Found]:
        return [Enclosure(partial(self._entry, at), self._most_bits) for at in range(count)]

    def _entry(self, index: int, bits: int) -> arb:
        return self.balls(bits)[index]


# Fixation. Each function returns the mutants' result among residents, and then the reverse.


def fermi(residents: Line, mutants: Line, selection: fmpq) -> list[Found]:
    """Return the two fixation probabilities under pairwise comparison."""
    gaps = _gaps(residents, mutants)
    if not selection or not any(gaps):
        return [fmpq(1, len(gaps) + 1)] * 2
    there, back = _Refined(partial(_fermi_balls, gaps, selection)).entries(2)
    # Their ratio is the exponential of the gaps' sum, which shows a tie that balls cannot.
    return [there, there if _cancel(gaps) else back]


def _cancel(gaps: Line) -> bool:
    """Return whether these are rationals that add up to 0."""
    if isinstance(gaps, Progression):
        return not 2 * gaps.first + (len(gaps) - 1) * gaps.step
    return _are_rational(gaps) and not total(gaps)


def moran(residents: Line, mutants: Line) -> list[Found]:
    """Return the two fixation probabilities under birth and death, given positive fitnesses."""
    if not any(_gaps(residents, mutants)):
        return [fmpq(1, len(residents) + 1)] * 2
    odds = list(map(truediv, residents, mutants))
    if _are_rational(odds):
        return _both_ways(odds)
    return _Refined(partial(_moran_balls, odds)).entries(2)


def slopes(residents: Line, mutants: Line) -> list[Found]:
    """Return the derivatives of the two fixation probabilities by the selection, at 0."""
    gaps, size = _gaps(residents, mutants), len(residents) + 1
    there = [fmpq(size - k, size**2) for k in range(1, size)]
    return [weighted(there, gaps), weighted([-each for each in reversed(there)], gaps)]


def _gaps(residents: Line, mutants: Line) -> Line:
    if isinstance(residents, Progression) and isinstance(mutants, Progression):
        return Progression(
            mutants.first - residents.first, mutants.step - residents.step, len(mutants)
        )
    return list(map(sub, mutants, residents))


def _fermi_balls(gaps: Line, selection: fmpq, bits: int) -> list[arb]:
    scale = -arb(selection)
    if isinstance(gaps, Progression):  # A product costs far less than an exponential.
        first, factor = ((scale * each).exp() for each in (gaps.first, gaps.step))
        return _both_ways(list(accumulate(repeat(factor, len(gaps) - 1), mul, initial=first)))
    return _both_ways([(scale * ball_of(gap, bits)).exp() for gap in gaps])


def _moran_balls(odds: Line, bits: int) -> list[arb]:
    return _both_ways([ball_of(each, bits) for each in odds])


def _both_ways(odds: Sequence[Element]) -> list[Element]:
    """Return both fixation probabilities, from the odds of losing a mutant against gaining one."""
    product, partial_sum = _products(odds)
    return [1 / (1 + partial_sum), product / (1 + partial_sum)]


def _products(odds: Sequence[Element]) -> tuple[Element, Element]:
    """Return the product of all, and the sum of the running products.

    It works on halves, so that long fractions meet only a few times.
    """
    if len(odds) <= _SHORT_RUN:
        running = list(accumulate(odds, mul))
        return running[-1], total(running)
    (first, early), (second, late) = map(
        _products, (odds[: len(odds) // 2], odds[len(odds) // 2 :])
    )
    return first * second, early + first * late


# The long run.


def rare_mutation_law(fixation: Mapping[int, Mapping[int, Found]]) -> list[Found]:
    """Return the share of time with each strategy, if each mutant fixes or dies before the next."""
    count = len(fixation)
    pairs = [(fixation[i][j], fixation[j][i]) for i in range(count) for j in range(i)]
    if all(a is b or (_are_rational([a, b]) and a == b) for a, b in pairs):
        return [fmpq(1, count)] * count
    if all(map(_are_rational, pairs)):
        return _on_strategies(fixation, fmpq_mat)
    return _Refined(partial(_rare_balls, fixation)).entries(count)


def _rare_balls(fixation: Mapping[int, Mapping[int, Found]], bits: int) -> list[arb]:
    rates = {i: {j: ball_of(rho, bits) for j, rho in row.items()} for i, row in fixation.items()}
    return _on_strategies(rates, arb_mat)


def _on_strategies(rates: Mapping[int, Mapping[int, Element]], matrix: type) -> list[Element]:
    *others, last = range(len(rates))
    return stationary_law([others, [last]], rates.__getitem__, matrix)


def mutation_law(
    payoffs: Mapping[Counts, Mapping[int, Exact]],
    selection: fmpq,
    mutation: fmpq,
    tick: Callable[[], None],
) -> list[Found]:
    """Return the share of time in each composition, which come by rising first count."""
    law = _Refined(partial(_full_balls, payoffs, selection, mutation), _MOST_BITS_WITH_MUTATION)
    law.balls(FIRST_PRECISION, tick=tick)  # Now, while somebody is watching its progress.
    return law.entries(len(payoffs))


def _full_balls(
    payoffs: Mapping[Counts, Mapping[int, Exact]],
    selection: fmpq,
    mutation: fmpq,
    bits: int,
    tick: Callable[[], None] | None = None,
) -> list[arb]:
    levels = [list(level) for _, level in groupby(payoffs, key=lambda counts: counts[0])]
    size, strategies = len(levels) - 1, range(len(levels[0][0]))

    def rates(counts: Counts) -> dict[Counts, arb]:
        earned = {
            at: strength * ball_of(each, bits + spare) for at, each in payoffs[counts].items()
        }
        steps = {}
        for old, new in permutations(strategies, 2):
            if counts[old]:
                chance = mutates
                if counts[new]:
                    chance += meets * counts[new] / (1 + (earned[old] - earned[new]).exp())
                after = list(counts)
                after[old], after[new] = counts[old] - 1, counts[new] + 1
                steps[tuple(after)] = counts[old] * chance
        if tick:
            tick()
        return steps

    spare = _BITS_PER_LEVEL * size * (len(strategies) - 2)
    with working_precision(bits + FIRST_PRECISION + spare):
        strength, meets = arb(selection), arb((1 - mutation) / (size - 1))
        mutates = arb(mutation / (len(strategies) - 1))
        return stationary_law(levels, rates, arb_mat)


def weighted(weights: Sequence[Found], values: Line) -> Found:
    """Return the sum of each value times its weight."""
    if _are_rational(weights) and _are_rational(values):
        found: fmpq = dot(weights, list(values))
        return found
    if not any(values):
        return fmpq(0)
    most_bits = weights[0].most_bits if isinstance(weights[0], Enclosure) else MOST_BITS
    return Enclosure(partial(_weighted_ball, weights, values), most_bits)


def average(law: Sequence[Found], values: Sequence[Exact]) -> Exact | Enclosure:
    """Return the mean of values under a law. It is exact if they are one rational throughout."""
    if _are_rational(values) and all(value == values[0] for value in values):
        return values[0]
    return weighted(law, values)


def _weighted_ball(weights: Sequence[Found], values: Line, bits: int) -> arb:
    ball: arb = dot(*([ball_of(each, bits) for each in side] for side in (weights, values)))
    return ball


def _are_rational(numbers: Iterable[object]) -> bool:
    return {*map(type, numbers)} == {fmpq}


def public(number: Exact | Enclosure) -> Algebraic | Enclosure:
    """Return a number in one of the two types that users see."""
    return from_root(Root.of_rational(number)) if isinstance(number, fmpq) else number

"""A short Boolean formula that is true at some points and false at others.

A set of points is a whole number, with one bit for each point.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations, product
from operator import and_, or_
from typing import Any, NamedTuple


class Atom(NamedTuple):
    """Something that holds at `points`, and takes `cost` to write."""

    points: int
    cost: int
    meaning: Any


class Fit(NamedTuple):
    """An "and" of "or"s of atoms if it `is_conjunction`, and otherwise an "or" of "and"s."""

    groups: Sequence[Sequence[Atom]]
    is_conjunction: bool

    @property
    def atoms(self) -> list[Atom]:
        return [atom for group in self.groups for atom in group]

    def errors(self, true: int, false: int) -> int:
        """Return those of the true points at which it fails, and of the false at which it holds."""
        inner, outer = (_union, _common) if self.is_conjunction else (_common, _union)
        points = outer(inner(atom.points for atom in group) for group in self.groups)
        return true & ~points | false & points

    def pruned(self, true: int, false: int) -> Fit:
        """Return it without each group and atom that it can do without, the longest first."""
        fit = self
        for group in sorted(self.groups, key=_cost, reverse=True):
            shorter = fit._replace(groups=[each for each in fit.groups if each is not group])
            fit = fit if shorter.errors(true, false) else shorter
        for index, group in enumerate(fit.groups):
            for atom in sorted(group, key=lambda each: -each.cost):
                rest = [each for each in fit.groups[index] if each is not atom]
                shorter = fit._replace(groups=[*fit.groups[:index], rest, *fit.groups[index + 1 :]])
                if not shorter.errors(true, false):
                    return shorter.pruned(true, false)
        return fit

    def replaced(self, old: Atom, new: Atom) -> Fit:
        groups = [[new if atom is old else atom for atom in group] for group in self.groups]
        return self._replace(groups=groups)


def fits(atoms: Sequence[Atom], true: int, false: int) -> list[Fit]:
    """Return a short formula of each shape that separates the points, if the atoms can."""
    denied = [Atom(~atom.points, atom.cost, atom) for atom in atoms]
    clauses, denials = _clauses(atoms, true, false), _clauses(denied, false, true)
    if clauses is None or denials is None:
        return []
    terms = [[atom.meaning for atom in clause] for clause in denials]
    found = (each.pruned(true, false) for each in (Fit(clauses, True), Fit(terms, False)))
    return [_cheapened(each, atoms, true, false) for each in found]


def _cheapened(fit: Fit, atoms: Sequence[Atom], true: int, false: int) -> Fit:
    """Return the formula with other atoms in it, for as long as that lowers its cost."""
    for old, new in product(fit.atoms, atoms):
        if new is not old and not (other := fit.replaced(old, new)).errors(true, false):
            other = other.pruned(true, false)
            if _cost(other.atoms) < _cost(fit.atoms):
                return _cheapened(other, atoms, true, false)
    return fit


def _clauses(atoms: Sequence[Atom], true: int, false: int) -> list[Sequence[Atom]] | None:
    """Return clauses that hold at every true point, of which one fails at each false point."""
    found: list[Sequence[Atom]] = [[atom] for atom in atoms if not true & ~atom.points]
    while left := false & _common(_union(atom.points for atom in each) for each in found):
        useful = [atom for atom in atoms if not atom.points & left & -left]
        pairs = [(a, b) for a, b in combinations(useful, 2) if not true & ~(a.points | b.points)]
        if (longer := _cover(useful, true)) is None:
            return None
        scored = (
            ((left & ~_union(atom.points for atom in each)).bit_count() / _cost(each), each)
            for each in (*pairs, longer)
        )
        found.append(max(scored, key=lambda pair: pair[0])[1])
    return found


def _cover(atoms: Sequence[Atom], points: int) -> Sequence[Atom] | None:
    """Return a few atoms of which one holds at each point, or None if there are none."""
    if points & ~_union(atom.points for atom in atoms):
        return None
    chosen = []
    while points:
        gains = [(atom.points & points).bit_count() / atom.cost for atom in atoms]
        chosen.append(atoms[gains.index(max(gains))])
        points &= ~chosen[-1].points
    return chosen


def _cost(atoms: Sequence[Atom]) -> int:
    return max(sum(atom.cost for atom in atoms), 1)


def _union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


def _common(sets: Iterable[int]) -> int:
    return reduce(and_, sets, -1)

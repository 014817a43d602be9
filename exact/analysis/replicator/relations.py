"""The equations of a continuum of rest points: in the shares alone, if it is flat."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial, reduce
from typing import NamedTuple

import sympy
from flint import fmpq_mat, fmpq_mpoly

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_fraction
from exact.algebra.quotient import Quotient
from exact.algebra.symbolic import to_expression
from exact.algebra.systems.elimination import divides
from exact.algebra.systems.minors import Minors, Vector, in_basis
from exact.analysis.replicator.conditions import ONE
from exact.analysis.replicator.search import Family

_SHOWN_DIGITS = 11


class Relation(NamedTuple):
    """`text` has decimals for any irrational coefficients."""

    equation: sympy.Eq
    text: str


def relations_of(family: Family) -> list[Relation]:
    """Return all its points obey these. Each share is `x_` and the name of its rule."""
    rest, curve = family.sample, family.curve
    game = rest.conditions.game
    shares = [sympy.Symbol(game.named_after("x", game.strategies[rule])) for rule in rest.face]
    spans = in_basis(rest.conditions.shares(rest.face), family.basis)
    if curve is None:
        return list(_at_fixed_means(family, spans, shares))
    linear = list(_rational([[entry % curve for entry in row] for row in spans], shares))
    if len(linear) == len(shares) - family.dimension:
        return linear
    means = [*(sympy.Symbol(mean.name) for mean in game.means), sympy.S.Zero][:2]
    loci = [to_expression(curve, means)]
    if len(linear) <= len(shares) - len(family.basis):
        for vector in _annihilators(spans, partial(divides, curve)):
            common = reduce(fmpq_mpoly.gcd, vector)
            factors = (to_expression(entry / common, means) for entry in vector)
            loci.append(sum(f * x for f, x in zip(factors, shares, strict=True)))
    sides = (locus.expand().primitive()[1] for locus in loci if locus != 0)
    return [*linear, *(Relation(sympy.Eq(f, 0), f"{f} = 0".replace("**", "^")) for f in sides)]


def _at_fixed_means(
    family: Family, spans: Sequence[Vector], shares: Sequence[sympy.Symbol]
) -> Iterator[Relation]:
    """Yield the first shares, in terms of the last ones."""
    place = family.sample.place
    (whole,) = in_basis([family.sample.conditions.whole(family.sample.face)], family.basis)
    terms = [sympy.S.One, *shares[::-1]]
    for vector in _annihilators([whole, *spans[::-1]], lambda each: not place.sign(each))[::-1]:
        *others, last = (at for at, entry in enumerate(vector) if place.sign(entry))
        factors = {terms[at]: place.value(Quotient(-vector[at], vector[last])) for at in others}
        yield _solved(terms[last], factors)


def _rational(spans: Sequence[Vector], shares: Sequence[sympy.Symbol]) -> Iterator[Relation]:
    """Yield the linear equations with rational coefficients that hold all along a curve."""
    terms = [[entry.to_dict() for entry in row] for row in spans]
    keys = {(at, power) for row in terms for at, entry in enumerate(row) for power in entry}
    by_term = fmpq_mat([[row[at].get(power, 0) for row in terms] for at, power in keys])
    basis, count = by_term.numer_denom()[0].nullspace()
    rows: list[Vector] = [[*row, 0] for row in basis.transpose().tolist()[:count]]
    echelon, rank = fmpq_mat([*rows, [1] * len(shares) + [-1]]).rref()
    for row in echelon.tolist()[:rank]:
        pairs = [(x, f) for x, f in zip([*shares, sympy.S.One], row, strict=True) if f]
        yield _solved(pairs[0][0], {x: Algebraic(to_fraction(-f)) for x, f in pairs[:0:-1]})


def _annihilators(forms: Sequence[Vector], vanishes: Callable[[fmpq_mpoly], bool]) -> list[Vector]:
    """Return a basis of the combinations of these forms that are 0."""
    rows, columns = tuple(range(len(forms[0]))), tuple(range(len(forms)))
    return Minors(list(zip(*forms, strict=True)), ONE).kernel(rows, columns, vanishes).basis


def _solved(share: sympy.Symbol, factors: Mapping[sympy.Expr, Algebraic]) -> Relation:
    def product(term: sympy.Expr, factor: Algebraic) -> str:
        size = factor.as_fraction() if factor.degree == 1 else f"{factor.decimal(_SHOWN_DIGITS)}..."
        return str(size) if term == 1 else re.sub(r"^(-?)1\*", r"\1", f"{size}*{term}")

    text = " + ".join(product(*pair) for pair in factors.items()).replace("+ -", "- ")
    value = sympy.Add(*(factor.to_sympy() * term for term, factor in factors.items()))
    return Relation(sympy.Eq(share, value, evaluate=False), f"{share} = {text}")

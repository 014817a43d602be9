"""Comparisons of polynomials as a paper would print them: factored, solved, and with names."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from exact.algebra.boxes.bernstein import Tensor
from exact.algebra.boxes.conditions import NOT_ZERO, RELATIONS, Signs, opposite
from exact.algebra.boxes.intervals import Interval
from exact.algebra.boxes.work import Work
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import sign_of
from exact.algebra.systems.elimination import coefficients
from exact.syntax.statements import Comparison, Not, Statement
from exact.syntax.tree import (
    ONE,
    ZERO,
    Division,
    Formula,
    Name,
    Negative,
    Node,
    Number,
    Power,
    Product,
    SquareRoot,
    Sum,
    product_of,
    sum_of,
)

_ORIGIN = Interval.closed(Fraction(0), Fraction(0))
_WORK_ON_A_SIGN = 10**9
_SPLITS = 3  # How many ways to collect a polynomial's terms are followed to the end.
_LEAST_SAVING = 2  # The operations that a name must save.
_LETTERS = "DFGHJKMNPQSTUVW"


def operations(node: Node) -> int:
    """Return the number of arithmetic operations, comparisons and connectives that are written."""
    own = 1 if isinstance(node, Power | SquareRoot) else max(len(node.parts) - 1, 0)
    return own + sum(map(operations, node.parts))


class _Term(NamedTuple):
    """A number times some factors."""

    number: fmpq
    factors: Sequence[Formula]

    def over(self, other: _Term) -> Formula:
        number = self.number / other.number
        top, bottom = (
            [*([Number(Fraction(whole))] if whole != 1 else []), *term.factors]
            for whole, term in ((abs(int(number.p)), self), (int(number.q), other))
        )
        size = product_of(top or [ONE]) if number else ZERO
        size = Division(size, product_of(bottom)) if bottom and number else size
        return Negative(size) if number < 0 else size


_UNIT = _Term(fmpq(1), ())


def _sum(terms: Sequence[_Term]) -> Formula:
    ordered = sorted(terms, key=lambda term: term.number < 0)
    return sum_of([term.over(_UNIT) for term in ordered] or [ZERO])


class Shortener:
    """Writes polynomials in a box's parameters, with each factor positive at a `typical` point."""

    def __init__(self, box: Mapping[str, Interval], typical: Sequence[Fraction]) -> None:
        self._names, self._sides = list(box), list(box.values())
        self._typical: dict[str | int, fmpq] = dict(enumerate(map(to_flint, typical)))
        self._known: dict[str, list[_Term]] = {}

    def compared(self, polynomial: fmpq_mpoly, signs: Signs) -> Statement:
        """Return the statement that a polynomial has one of the signs, with no negative term."""
        terms = self._terms(polynomial)
        above = _sum([term for term in terms if term.number > 0])
        below = _sum([_Term(-number, factors) for number, factors in terms if number < 0])
        if not above.names:
            return _related(below, opposite(signs), above)
        return _related(above, signs, below)

    def solved(self, polynomial: fmpq_mpoly, axis: int, signs: Signs, branch: int) -> Statement:
        """Return the statement that a parameter, minus a root of the polynomial, has the signs.

        For a quadratic, `branch` is the sign before the square root.
        """
        constant, slope, *rest = coefficients(polynomial, polynomial.context().names()[axis])
        if not rest:
            root = self._product(-constant).over(self._product(slope))
            return _related(Name(self._names[axis]), signs, root)
        (highest,) = rest
        spread = slope * slope - 4 * highest * constant
        content, factors = spread.factor()
        outside = polynomial.context().constant(2 if content.p % 4 == 0 else 1)
        for factor, exponent in factors:
            outside *= self._if_positive(factor) ** (exponent // 2)
        common = outside.gcd(highest).gcd(slope) * outside.leading_coefficient().p.gcd(2)
        bottom = self._product(2 * highest / common)
        flip = sign_of(bottom.number)
        scale = self._product(outside / common * branch * flip)
        radical = SquareRoot(_sum(self._part(spread / outside**2)))
        top = [
            *(self._part(-slope / common * flip) if slope else []),
            _Term(scale.number, [*scale.factors, radical]),
        ]
        above = _Term(fmpq(1), [_sum(top)]) if top[1:] else top[0]
        root = above.over(_Term(bottom.number * flip, bottom.factors))
        return _related(Name(self._names[axis]), signs, root)

    def _if_positive(self, factor: fmpq_mpoly) -> fmpq_mpoly:
        """Return the factor or its negative, if that is nowhere negative in the box, or else 1."""
        box = (*self._sides, *[_ORIGIN] * (factor.context().nvars() - len(self._sides)))
        found = Tensor(factor, Work(_WORK_ON_A_SIGN)).signs(box, 0) if len(factor) < 9 else None
        if found is None or found[0] >= NOT_ZERO:
            return factor**0
        return -factor if -1 in found[0] else factor

    def _product(self, polynomial: fmpq_mpoly) -> _Term:
        number, factors = polynomial.factor()
        formulas = []
        for factor, exponent in sorted(factors, key=lambda pair: len(pair[0])):
            if len(factor) > 1 and sum(factor.subs(self._typical).coeffs()) < 0:
                factor, number = -factor, number * (-1) ** exponent
            base = _sum(self._terms(factor))
            formulas.append(base if exponent == 1 else Power(base, int(exponent)))
        return _Term(number, sorted(formulas, key=lambda each: (operations(each), each.text)))

    def _terms(self, polynomial: fmpq_mpoly) -> list[_Term]:
        """Return terms that add up to an irreducible polynomial, with few operations in all."""
        if len(polynomial) == 1:
            ((powers, number),) = polynomial.terms()
            used = zip(self._names, powers, strict=False)
            return [_Term(number, [Name(name) for name, power in used if power])]
        if (key := str(polynomial)) not in self._known:
            splits = sorted(self._splits(polynomial), key=lambda parts: sum(map(_bulk, parts)))
            sums = ([t for part in parts for t in self._part(part)] for parts in splits[:_SPLITS])
            self._known[key] = min(sums, key=lambda terms: operations(_sum(terms)))
        return self._known[key]

    def _part(self, polynomial: fmpq_mpoly) -> list[_Term]:
        term = self._product(polynomial)
        if abs(term.number) == 1 and len(term.factors) == 1 and isinstance(term.factors[0], Sum):
            return self._terms(polynomial)
        return [term]

    def _splits(self, polynomial: fmpq_mpoly) -> Iterator[list[fmpq_mpoly]]:
        """Yield ways to collect the terms, by the powers of a parameter or of its distance to 1."""
        ring = polynomial.context()
        for axis, side in enumerate(self._sides):
            if polynomial.degrees()[axis] < 1:
                continue
            is_only_one = sum(degree > 0 for degree in polynomial.degrees()) == 1
            ends = [] if is_only_one else [Fraction(1), *side[:2]]
            for end in dict.fromkeys([Fraction(0), *(each for each in ends if each is not None)]):
                base, rest, parts = ring.gen(axis) - to_flint(end), polynomial, list[fmpq_mpoly]()
                while not rest.is_zero():
                    value = rest.subs({axis: to_flint(end)})
                    parts.append(value * base ** len(parts))
                    rest = (rest - value) / base
                if all(each.leading_coefficient().q == 1 for each in parts if each):
                    yield [each for each in parts if each]
                    if parts[2:] and parts[0]:
                        yield [parts[0], polynomial - parts[0]]


def _bulk(polynomial: fmpq_mpoly) -> int:
    """Return a quick estimate of the operations in a polynomial once it is factored."""
    number, factors = polynomial.factor()
    sizes = (sum(1 + sum(map(bool, powers)) for powers in each.monoms()) for each, _ in factors)
    return 1 + (abs(number) != 1) + sum(sizes)


def _related(left: Formula, signs: Signs, right: Formula) -> Statement:
    relation = RELATIONS[signs]
    return (
        Not(Comparison(left, "=", right)) if relation == "!=" else Comparison(left, relation, right)
    )


def with_names(
    statement: Statement, taken: Collection[str]
) -> tuple[Statement, dict[str, Formula]]:
    """Return the statement with a letter for each long repeated factor, and their meanings."""
    definitions: dict[str, Formula] = {}
    for letter in (each for each in _LETTERS if each not in taken):
        nodes = list(_nodes(statement))
        groups = [
            [each for each in node.factors if isinstance(each, Sum)]
            for node in nodes
            if isinstance(node, Product)
        ]
        shared = (
            tuple(each for each in one if each in other) for one, other in combinations(groups, 2)
        )
        candidates = dict.fromkeys([*((each,) for each in nodes if isinstance(each, Sum)), *shared])
        versions = [
            (_named(statement, factors, Name(letter)), product_of(list(factors)))
            for factors in candidates
            if factors
            and operations(product_of(list(factors))) > 1
            and not any(each.names & definitions.keys() for each in factors)
        ]
        best = min(versions, key=lambda pair: sum(map(operations, pair)), default=None)
        if best is None or operations(statement) - sum(map(operations, best)) < _LEAST_SAVING:
            break
        statement, definitions[letter] = best
    return statement, definitions


def _named(statement: Statement, factors: Sequence[Formula], name: Name) -> Statement:
    if not factors[1:]:
        return statement.substituted(factors[0], name)
    for node in dict.fromkeys(_nodes(statement)):
        if isinstance(node, Product) and set(factors) <= set(node.factors):
            rest = [name if each == factors[0] else each for each in node.factors]
            rest = sorted((each for each in rest if each not in factors), key=operations)
            statement = statement.substituted(node, product_of(rest))
    return statement


def _nodes(node: Node) -> Iterator[Node]:
    yield node
    for part in node.parts:
        yield from _nodes(part)

"""A certificate's tree of cases, as a `proof` of signs.v. Each sign comes with its identity."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple

from exact.certificates.coq.terms import CoqTerm, integer, rational
from exact.certificates.standalone.arithmetic.multivariate import Monomial, Multivariate
from exact.certificates.standalone.theorems.boxes import (
    ANY,
    Side,
    Signs,
    bernstein_coefficients,
    bernstein_signs,
    parts_of,
    plus,
    restricted,
    sign_of,
    times,
)
from exact.certificates.standalone.theorems.cases import Checker
from exact.certificates.standalone.theorems.logic import SIGNS
from exact.display import Json
from exact.errors import UndecidedError

RELATIONS = {"<": "Lt", "<=": "Le", "=": "Eq", "!=": "Ne", ">=": "Ge", ">": "Gt"}
_NAMED = {SIGNS[relation]: name for relation, name in RELATIONS.items()}
_ZERO = SIGNS["="]
_MOST_DIVISORS = 8  # That one case may be split on, because they may vanish there.

Goal = Callable[[Any, bool], bool]  # Whether a case shows that it has this truth.
Ending = Callable[["CoqCase"], str]


class _Signed(NamedTuple):
    """Code, with the signs that `signs_of` finds for it."""

    code: str
    signs: Signs

    def times(self, other: _Signed) -> _Signed:
        if "1" in (self.code, other.code):
            return other if self.code == "1" else self
        return _Signed(f"(Mul {self.code} {other.code})", times([self.signs, other.signs]))

    def plus(self, other: _Signed) -> _Signed:
        return _Signed(f"(Add {self.code} {other.code})", plus(self.signs, other.signs))

    def power(self, n: int) -> _Signed:
        signs = frozenset(sign**n for sign in self.signs)
        return self if n == 1 else _Signed(f"(Pow {self.code} {n})", signs)


def _number(value: Fraction | int) -> _Signed:
    return _Signed(rational(Fraction(value)), frozenset([sign_of(value)]))


def _form(terms: Mapping[Monomial, int], axes: Sequence[tuple[int, int, str, str]]) -> str:
    """Return nested sums of c*s^(n - i)*t^i. Each axis has its place, n, s and t."""
    if not (axes and terms):
        return integer(sum(terms.values()))
    (axis, degree, s, t), *others = axes
    rows: list[dict[Monomial, int]] = [{} for _ in range(degree + 1)]
    for monomial, value in terms.items():
        rows[monomial[axis]][monomial] = value
    return f"(form {s} {t} [{'; '.join(_listed(_form(row, others)) for row in rows)}])"


def _listed(code: str) -> str:
    return code[1:-1] if code.startswith("(form") else f"Num {code}"


class _AbsurdError(Exception):
    """The term with this code has no sign left, so the case has no point."""


class CoqCase:
    """What Coq's checker knows in one case, and the steps by which it learned that there.

    All cases share `polynomials`, which has the name of each. They are whole and primitive.
    """

    def __init__(self, checker: Checker, numbers: Sequence[int]) -> None:
        self._checker, self._numbers, self._box = checker, numbers, checker.box
        self._variables = Multivariate.variables(len(numbers))
        self.polynomials: dict[Multivariate, str] = {}
        self._known: dict[str, Signs] = {}
        self._assumed: list[Multivariate] = []
        self._given: list[CoqTerm] = []
        self._steps: list[str] = []
        self._derived: set[str] = set()
        self._doubtful: list[Multivariate] = []

    def definitions(self) -> Iterable[str]:
        for polynomial, name in self.polynomials.items():
            terms = {monomial: int(value) for monomial, value in polynomial.terms.items()}
            degrees = map(max, zip(*terms, strict=True))
            axes = [(i, n, "1", f"(Var {self._numbers[i]})") for i, n in enumerate(degrees) if n]
            yield f"Definition {name} : term := {_form(terms, axes)}."

    def proof(
        self, case: Json, given: Sequence[tuple[CoqTerm, str]], flow: Sequence[CoqTerm], goal: Goal
    ) -> str:
        """Return the proof of a goal, from comparisons with 0 among which are those of `flow`."""

        def start(root: CoqCase) -> str:
            root._learn(one := self._variables[0].constant(1), _number(1), _number(1))
            for term, relation in given:
                root._narrow(term.code, SIGNS[relation])
                root._given.append(term)
            for term, relation in given:
                if relation != "!=" and term.denominator == one:
                    root._learn(term.numerator, _number(1), root._recalled(term.code))
            stated = self._checker.flow
            for rate, top, bottom in zip(flow, stated.equations, stated.bottoms, strict=False):
                product = root._recalled(rate.code).times(root._cited(bottom.numerator))
                root._learn(top, _number(1), product)
                root._assumed.append(top)
            root._onto_face()
            return root._follow(case, goal)

        return self._branch(start)

    def signs(self, term: CoqTerm) -> Signs:
        """Return those that a term can have. None is ruled out where it may have no value."""
        if term.code not in self._derived:
            self._derived.add(term.code)
            if all(0 not in self.signs(divisor) for divisor in term.below.values()):
                self._by_factors(term)
            else:
                doubted = (x.numerator for x in term.below.values() if 0 in self.signs(x))
                self._doubt(self._factors(next(doubted))[1])
        return self._known.get(term.code, ANY)

    # Steps.

    def _branch(self, ending: Ending) -> str:
        part = copy(self)
        part._known, part._assumed, part._steps = dict(self._known), list(self._assumed), []
        try:
            last = ending(part)
        except _AbsurdError as error:
            last = f"Absurd {error}"
        return (
            "("
            + "".join(f"{step} (\n" for step in part._steps)
            + last
            + ")" * (len(part._steps) + 1)
        )

    def _narrow(self, code: str, signs: Signs, step: str | None = None) -> None:
        if not (before := self._known.get(code, ANY)) <= signs:
            self._known[code] = before & signs
            self._steps += [step] if step else []
            if not before & signs:
                raise _AbsurdError(code)

    def _named(self, polynomial: Multivariate) -> tuple[Fraction, str]:
        """Return a number and a name, whose product is this polynomial."""
        values = polynomial.terms.values()
        size = Fraction(gcd(*(x.numerator for x in values)), lcm(*(x.denominator for x in values)))
        size *= sign_of(polynomial.terms[polynomial.leader])
        name = f"poly{len(self.polynomials)}"
        return size, self.polynomials.setdefault(polynomial.scaled(1 / size), name)

    def _recalled(self, code: str) -> _Signed:
        return _Signed(f"(Known {code})", self._known.get(code, ANY))

    def _cited(self, polynomial: Multivariate) -> _Signed:
        if polynomial.degree <= 0:
            return _number(sum(polynomial.terms.values()))
        size, name = self._named(polynomial)
        return _number(size).times(self._recalled(name))

    def _identity(self, code: str, scale: _Signed, result: _Signed) -> None:
        step = f"Learn {code} {scale.code} {result.code}"
        self._narrow(code, times([scale.signs, result.signs]), step)

    def _learn(self, polynomial: Multivariate, scale: _Signed, result: _Signed) -> None:
        if polynomial and result.signs != ANY:
            size, name = self._named(polynomial)
            self._identity(name, _number(size).times(scale), result)

    def _split(self, polynomial: Multivariate, signs: Signs, if_so: Ending, if_not: Ending) -> str:
        size, name = self._named(polynomial)
        signs = times([signs, _number(size).signs])

        def assuming(its_signs: Signs, ending: Ending) -> str:
            def run(part: CoqCase) -> str:
                part._narrow(name, its_signs)
                return ending(part)

            return self._branch(run)

        parts = assuming(signs, if_so), assuming(ANY - signs, if_not)
        return f"Split {name} {_NAMED[signs]}\n{parts[0]}\n{parts[1]}"

    def _cut(self, axis: int, at: Fraction, below: Ending, above: Ending) -> str:
        def within(box: Sequence[Side], ending: Ending) -> Ending:
            def run(part: CoqCase) -> str:
                part._box = box
                part._onto_face()
                return ending(part)

            return run

        boxes = parts_of(self._box, axis, at)
        signs = SIGNS["<=" if boxes[0][axis].includes_upper else "<"]
        return self._split(self._from(axis, at), signs, *map(within, boxes, (below, above)))

    def _from(self, axis: int, at: Fraction) -> Multivariate:
        return self._variables[axis] - self._variables[axis].constant(at)

    # Signs from factors, and from the sides of the box that are points.

    def _face(self, polynomial: Multivariate) -> tuple[Multivariate, _Signed]:
        """Return the polynomial at the sides that are points, and the difference, which is 0."""
        change = _number(0)
        for axis, side in enumerate(self._box):
            if side.point is not None and polynomial.uses(axis):
                values = [side.point if each == axis else None for each in range(polynomial.size)]
                rest, distance = restricted(polynomial, values), self._from(axis, side.point)
                quotient = (polynomial - rest).divided_by(distance)
                assert quotient is not None
                change = change.plus(self._cited(distance).times(self._cited(quotient)))
                polynomial = rest
        return polynomial, change

    def _onto_face(self) -> None:
        for polynomial in self._assumed:
            face, change = self._face(polynomial)
            self._learn(face, _number(1), self._cited(polynomial).plus(change.times(_number(-1))))

    def _factors(self, polynomial: Multivariate) -> tuple[Fraction, Counter[Multivariate]]:
        if not polynomial:
            return Fraction(0), Counter()
        _, factors, rest = self._checker.factoring.split(polynomial)
        return polynomial.terms[polynomial.leader], factors + Counter([rest] if rest.degree else [])

    def _product(self, size: Fraction, factors: Counter[Multivariate]) -> _Signed:
        product = _number(size)
        for factor, power in factors.items():
            face, change = self._face(factor)
            if face is not factor:
                self._learn(factor, _number(1), self._worked_out(face).plus(change))
            product = product.times(self._cited(factor).power(power))
        return product

    def _worked_out(self, polynomial: Multivariate) -> _Signed:
        self._learn(polynomial, _number(1), self._product(*self._factors(polynomial)))
        return self._cited(polynomial)

    def _by_factors(self, term: CoqTerm) -> None:
        (size, above), below = self._factors(term.numerator), Counter[Multivariate]()
        for factor in term.factors.elements() if size else ():
            its_size, factors = self._factors(factor)
            size, below = size / its_size, below + factors
        # A factor that the certificate does not list may still cancel.
        for factor in (below - above).elements():
            for other in above - below:
                if (rest := other.divided_by(factor)) is not None:
                    above = above - Counter([other]) + Counter([factor]) + self._factors(rest)[1]
                    break
        top, bottom = self._product(size, above - below), self._product(Fraction(1), below - above)
        if 0 in bottom.signs:
            self._doubt(below - above)
        else:
            self._identity(term.code, bottom, top)

    def _doubt(self, factors: Iterable[Multivariate]) -> None:
        self._doubtful += (each for each in factors if self._cited(each).signs > _ZERO)

    # Signs from Bernstein coefficients.

    def _on_box(self, polynomial: Multivariate, cuts: Json | None) -> None:
        if not polynomial:
            return
        size, name = self._named(polynomial)
        signs = times([self._checker.on_box(polynomial, self._box, cuts, 0), _number(size).signs])
        if cuts is None:
            self._by_coefficients(polynomial)
        if not self._known.get(name, ANY) <= signs:
            reason = self._branch(lambda part: part._by_cuts(polynomial, cuts))
            self._narrow(name, signs, f"Have {name} {_NAMED[signs]} {reason}")

    def _by_cuts(self, polynomial: Multivariate, cuts: Json | None) -> str:
        def ending(its_cuts: Json | None) -> Ending:
            return lambda part: part._by_cuts(polynomial, its_cuts)

        if cuts is not None:
            return self._cut(*self._place(cuts["on"]), *map(ending, cuts["parts"]))
        self._by_coefficients(polynomial)
        if self._cited(polynomial).signs <= bernstein_signs(polynomial, self._box):
            return "Done"
        # On a side with two closed ends, neither distance is known to be positive.
        for axis, side in enumerate(self._box):
            is_closed = side.includes_lower and side.includes_upper and side.point is None
            if is_closed and side.lower is not None and polynomial.uses(axis):
                return self._cut(axis, side.lower, ending(None), ending(None))
        raise _lost()

    def _by_coefficients(self, polynomial: Multivariate) -> None:
        face, change = self._face(polynomial)
        if face.degree <= 0:
            self._learn(polynomial, _number(1), self._cited(face).plus(change))
            return
        terms, degrees = bernstein_coefficients(face, self._box)
        scale = Fraction(lcm(*(value.denominator for value in face.terms.values())))
        pairs = {}
        for axis in filter(degrees.__getitem__, range(face.size)):
            ends = zip(self._box[axis][:2], (1, -1), strict=True)
            known = [(end, inward) for end, inward in ends if end is not None]
            d = lcm(*(end.denominator for end, _ in known))
            t, *s = (self._cited(self._from(axis, end).scaled(d * way)) for end, way in known)
            width = known[1][0] - known[0][0] if s else 1
            scale *= (d * d * width) ** degrees[axis]
            pairs[axis] = s[0] if s else _number(d), t
        signs = _ZERO
        for monomial, value in terms.items():
            powers = (
                factor.power(n).signs
                for axis, pair in pairs.items()
                for factor, n in zip(
                    pair, (degrees[axis] - monomial[axis], monomial[axis]), strict=True
                )
            )
            signs = plus(signs, times([frozenset([sign_of(value)]), *powers]))
        axes = [(axis, degrees[axis], s.code, t.code) for axis, (s, t) in pairs.items()]
        result = _Signed(_form(terms, axes), signs)
        result = result if face is polynomial else result.plus(change.times(_number(scale)))
        self._learn(polynomial, _number(scale), result)

    # The tree of cases.

    def _place(self, cut: Json) -> tuple[int, Fraction]:
        return self._checker.names.index(cut["variable"]), Fraction(cut["at"])

    def _follow(self, case: Json, goal: Goal) -> str:
        listed, on = self._checker.polynomials, case["on"]
        for fact in case["facts"]:
            if "cuts" in fact:
                self._on_box(listed[fact["polynomial"]], fact["cuts"])
                continue
            scale, quotient, divisor, weight, rest = (
                self._worked_out(listed[fact[role]])
                for role in ("scale", "quotient", "divisor", "weight", "rest")
            )
            result = quotient.times(divisor).plus(weight.times(rest))
            self._learn(listed[fact["polynomial"]], scale, result)

        def ending(inner: Json, *assumed: Multivariate) -> Ending:
            def run(part: CoqCase) -> str:
                part._assumed += assumed
                part._onto_face()
                return part._follow(inner, goal)

            return run

        if case["kind"] == "cut":
            return self._cut(*self._place(on), *map(ending, case["parts"]))
        if case["kind"] == "signs":
            below, at, above = (ending(inner, listed[on]) for inner in case["parts"])
            return self._split(
                listed[on],
                SIGNS["<"],
                below,
                lambda part: part._split(listed[on], _ZERO, at, above),
            )
        if case["kind"] == "factors":
            factors = [listed[number] for number in on["factors"]]
            endings = list(map(ending, case["parts"], factors))
            self._worked_out(listed[on["equation"]])
            return self._by_vanishing(listed[on["equation"]], factors, endings)
        return self._close(goal, _MOST_DIVISORS)

    def _by_vanishing(
        self, rest: Multivariate, factors: list[Multivariate], endings: list[Ending], done: int = 0
    ) -> str:
        if factors[done:]:
            return self._split(
                factors[done],
                _ZERO,
                endings[done],
                lambda part: part._by_vanishing(rest, factors, endings, done + 1),
            )
        equation, product = rest, _number(1)
        for factor in factors:
            while factor.degree > 0 and (quotient := rest.divided_by(factor)) is not None:
                rest, product = quotient, product.times(self._cited(factor))
        self._learn(equation, _number(1), product.times(self._worked_out(rest)))
        raise _lost()

    def _close(self, goal: Goal, spare: int) -> str:
        """The certificate may ignore where a divisor vanishes, and then that is a further case."""
        self._derived, self._doubtful = set(), []
        for polynomial in self._assumed:
            self._worked_out(polynomial)
        if goal(self, True):
            return "Done"
        for term in self._given:
            self.signs(term)
        if not (spare and self._doubtful):
            raise _lost()

        def again(part: CoqCase) -> str:
            return part._close(goal, spare - 1)

        return self._split(self._doubtful[0], _ZERO, again, again)


def _lost() -> UndecidedError:
    return UndecidedError("a step of the certificate cannot be written for Coq")

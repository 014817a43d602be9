"""Check a certificate written by `exact certify`:  python checker.py FILE

This file needs only the standard library, and may be copied anywhere. It solves the model again in
exact arithmetic, and compares. Start reading at `check`, near the end.

Alone it checks certificates of the ladder (version 1). Other models and theorems (version 2) need
the folder `standalone` beside it, and `exact certify --checker checker.pyz` packs both in one file.
The exit status is 0 for a true certificate, 1 for a false one, and 2 for a malformed or
oversized one.
"""

from __future__ import annotations

import io
import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from importlib import import_module
from itertools import accumulate, pairwise, product, zip_longest
from math import gcd, lcm
from operator import add, mul, ne
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

# --- The ways in which a certificate fails. ---


class MalformedError(Exception):
    """The file is no certificate, or is past a limit."""


class InfiniteError(MalformedError):
    """Past the limits in one way: the equilibria may form a continuum, or may not."""


class FalseError(Exception):
    """The certificate states something that is not so."""


def require(condition: bool, message: str) -> None:
    if not condition:
        raise FalseError(message)


def limit(size: int, most: int, what: str) -> None:
    if size > most:
        raise MalformedError(f"{what} is above the limit of {most:,}")


# --- Reading a certificate's JSON. ---


MAX_BYTES = 64 * 2**20


def without_repeats(items: list[tuple[str, Any]]) -> dict[str, Any]:
    for first, second in pairwise(sorted(key for key, _ in items)):
        if first == second:
            raise MalformedError(f"the key {first[:40]!a} is repeated")
    return dict(items)


def read(path: str) -> Any:
    """JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_BYTES + 1)
        if len(data) > MAX_BYTES:
            raise MalformedError(f"the file is larger than the limit of {MAX_BYTES:,} bytes")
        # No field takes a long integer, so one is cut to a length that is still refused.
        return json.loads(data, object_pairs_hook=without_repeats, parse_int=lambda s: int(s[:20]))
    except OSError as error:
        raise MalformedError(f"cannot read the file: {error.strerror}") from None
    except RecursionError:
        raise MalformedError("the JSON is nested too deeply") from None
    except ValueError as error:
        raise MalformedError(f"the file is not valid JSON: {error}") from None


# --- The form that JSON must have, and the text of exact numbers. ---


MAX_NUMBER_LENGTH, MAX_DIGITS = 20_000, 1000
NATURAL = f"[1-9][0-9]{{0,{MAX_NUMBER_LENGTH - 1}}}"
FRACTION = f"0|-?{NATURAL}(/{NATURAL})?"


class OrNull:
    def __init__(self, shape: Any) -> None:
        self.shape = shape


def conform(value: Any, shape: Any, path: str) -> None:
    """A shape is a dict, a pair (item, range of lengths), a range, a pattern for text, or bool.

    `OrNull` admits null as well, and `object` admits anything.
    """
    parts = []
    if shape is object:
        return
    if isinstance(shape, OrNull):
        fits, wanted, parts = True, "", [] if value is None else [(value, shape.shape, path)]
    elif isinstance(shape, dict):
        fits, wanted = isinstance(value, dict), "an object"
        for key in sorted(value.keys() ^ shape.keys()) if fits else ():
            fault = "an unknown" if key in value else "no"
            raise MalformedError(f"{path} has {fault} key {key[:40]!a}")
        parts = [(value[key], shape[key], f"{path}.{key}") for key in shape if fits]
    elif isinstance(shape, tuple):
        item, lengths = shape
        fits = isinstance(value, list) and len(value) in lengths
        wanted = f"a list of {lengths[0]} to {lengths[-1]} items"
        parts = [(each, item, f"{path}[{at}]") for at, each in enumerate(value if fits else [])]
    elif isinstance(shape, range):
        fits = type(value) is int and value in shape
        wanted = f"an integer from {shape[0]} to {shape[-1]}" if shape[1:] else f"{shape[0]}"
    elif isinstance(shape, str):
        fits = isinstance(value, str) and re.fullmatch(shape, value) is not None
        wanted = f"text that matches {shape}"
    else:
        fits, wanted = isinstance(value, bool), "true or false"
    if not fits:
        raise MalformedError(f"{path} must be {wanted}")
    for part in parts:
        conform(*part)


def number_shape(degree: int) -> dict[str, Any]:
    return {
        "decimal": rf"-?[0-9]{{1,{MAX_DIGITS}}}(\.[0-9]{{1,{MAX_DIGITS + 5}}})?(e-?[0-9]{{1,4}})?",
        "polynomial": (f"0|-?{NATURAL}", range(2, degree + 2)),
        "interval": (FRACTION, range(2, 3)),
    }


def ranges_shape(number: dict[str, Any], mutant: str, most_mutants: int) -> tuple[Any, range]:
    """An upper end of null is infinity."""
    mutants = (mutant, range(most_mutants + 1))
    ends = {"lower": number, "upper": OrNull(number)}
    return {**ends, "lower_mutants": mutants, "upper_mutants": mutants}, range(3)


def fraction(text: str) -> Fraction:
    return Fraction(*(int(Decimal(part)) for part in text.split("/")))  # `int` refuses long text.


# --- Polynomials in one variable, and their real roots. ---


MAX_WEIGHT = 2_000_000


class Polynomial:
    """Integer coefficients, constant term first, over one positive denominator."""

    def __init__(self, terms: list[int], denominator: int = 1) -> None:
        while terms and terms[-1] == 0:
            terms = terms[:-1]
        self.terms, self.denominator, self.degree = terms, denominator, len(terms) - 1

    @staticmethod
    def of(coefficients: Sequence[Fraction]) -> Polynomial:
        common = lcm(*(each.denominator for each in coefficients))
        return Polynomial([int(each * common) for each in coefficients], common)

    def in_lowest_terms(self) -> Polynomial:
        common = gcd(self.denominator, *self.terms)
        return Polynomial([term // common for term in self.terms], self.denominator // common)

    def check_weight(self) -> None:
        """Refuses one on which Euclid's algorithm would take minutes."""
        bits = max(map(abs, self.terms), default=0).bit_length()
        limit(self.degree**2 * bits, MAX_WEIGHT, "a polynomial's degree squared times its bits")

    def __add__(self, other: Polynomial) -> Polynomial:
        common = lcm(self.denominator, other.denominator)
        mine, theirs = common // self.denominator, common // other.denominator
        pairs = zip_longest(self.terms, other.terms, fillvalue=0)
        return Polynomial([a * mine + b * theirs for a, b in pairs], common)

    def __mul__(self, other: Polynomial) -> Polynomial:
        terms = [0] * (self.degree + other.degree + 1)
        for (i, a), (j, b) in product(enumerate(self.terms), enumerate(other.terms)):
            terms[i + j] += a * b
        return Polynomial(terms, self.denominator * other.denominator)

    def __mod__(self, other: Polynomial) -> Polynomial:
        rest, lead = self, other.terms[-1]
        while rest.degree >= other.degree:
            top = rest.terms[-1] if lead > 0 else -rest.terms[-1]
            pairs = zip(rest.terms, [0] * (rest.degree - other.degree) + other.terms, strict=True)
            terms = [a * abs(lead) - b * top for a, b in pairs]
            rest = Polynomial(terms, rest.denominator * abs(lead))
        return rest

    def at(self, top: int, bottom: int) -> int:
        """The value at top / bottom, times a positive number that depends on `bottom` alone."""
        value, power = 0, 1
        for term in reversed(self.terms):
            value, power = value * top + term * power, power * bottom
        return value

    def derivative(self) -> Polynomial:
        return Polynomial([i * term for i, term in enumerate(self.terms)][1:], self.denominator)


def remainders(first: Polynomial, second: Polynomial) -> list[Polynomial]:
    """Euclid's algorithm with Sturm's signs. The last entry is the greatest common divisor."""
    chain, terms = [first], second.terms
    while terms:
        content = gcd(*terms)
        chain.append(Polynomial([term // content for term in terms]))
        terms = [-term for term in (chain[-2] % chain[-1]).terms]
    return chain


def sturm(polynomial: Polynomial) -> list[Polynomial]:
    return remainders(polynomial, polynomial.derivative())


def count_roots(chain: list[Polynomial], lower: int, upper: int, scale: int) -> int:
    """Sturm's theorem: the distinct roots above lower / scale, up to and with upper / scale.

    Neither end may be a multiple root.
    """
    signs = ([v > 0 for p in chain if (v := p.at(end, scale))] for end in (lower, upper))
    before, after = (sum(a != b for a, b in pairwise(row)) for row in signs)
    return before - after


class CheckedRoot:
    """The only root of a polynomial between lower / scale and upper / scale, which are no roots."""

    def __init__(self, polynomial: Polynomial, lower: int, upper: int, scale: int) -> None:
        self.falling = polynomial.at(lower, scale) > 0 > polynomial.at(upper, scale)
        self.lower, self.upper, self.scale, self.gain = lower, upper, scale, 1
        # Pass to gcd(p, p') until the root is simple, so that the polynomial changes sign there.
        while count_roots(sturm(repeated := sturm(polynomial)[-1]), lower, upper, scale):
            polynomial = repeated
        self.polynomial = polynomial

    def is_zero_of(self, other: Polynomial) -> bool:
        """If it is, their common factor is a smaller polynomial to keep for this root."""
        factor = remainders(self.polynomial, other)[-1]
        if factor.at(self.lower, self.scale) * factor.at(self.upper, self.scale) > 0:
            return False
        self.polynomial = factor
        return True

    def bounds(self, bits: int) -> tuple[int, int]:
        while (self.upper - self.lower) << bits > self.scale:
            self.narrow()
        return (self.lower << bits) // self.scale, -((-self.upper << bits) // self.scale)

    def narrow(self) -> None:
        """Cut at the middle and beside a secant's guess (Abbott, 2006). Signs alone decide."""
        step, parts = self.upper - self.lower, 2**self.gain
        self.lower, self.upper, self.scale = (
            self.lower * parts,
            self.upper * parts,
            self.scale * parts,
        )
        left, right = (self.polynomial.at(end, self.scale) for end in (self.lower, self.upper))
        guess = self.lower + step * (parts * left // (left - right))
        for cut in (guess, guess + step, (self.lower + self.upper) // 2):
            if self.lower < cut < self.upper:
                side = self.polynomial.at(cut, self.scale) * (1 if left > 0 else -1)
                self.lower = cut if side >= 0 else self.lower
                self.upper = cut if side <= 0 else self.upper
        self.gain = 2 * self.gain if self.upper - self.lower <= step else max(self.gain // 2, 1)


def roots_around(polynomial: Polynomial, lower: int, upper: int) -> Iterator[CheckedRoot]:
    """Every root from lower to upper, rising. An end that is a root is first moved outward."""
    while polynomial.at(lower, 1) == 0:
        lower -= 1
    while polynomial.at(upper, 1) == 0:
        upper += 1
    chain, pending = sturm(polynomial), [(lower, upper, 1)]
    while pending:
        lower, upper, scale = pending.pop()
        count = count_roots(chain, lower, upper, scale)
        if count == 1:
            yield CheckedRoot(polynomial, lower, upper, scale)
        elif count > 1:
            cut = upper
            while cut == upper or polynomial.at(cut, scale) == 0:
                lower, cut, upper, scale = 2 * lower, lower + cut, 2 * upper, 2 * scale
            pending += [(cut, upper, scale), (lower, cut, scale)]


# --- Numbers that are polynomials in one root, and their exact signs. ---


class Real:
    """A rational, a root, or the sum or product of two Reals, kept as that formula."""

    def __init__(self, source: Any, *operands: Real) -> None:
        self.source, self.operands, self.known = source, operands, dict[int, tuple[int, int]]()
        self.root: Any = source if isinstance(source, CheckedRoot) else None
        if operands:
            self.root = operands[0].root or operands[1].root

    def __add__(self, other: Real) -> Real:
        return Real(add, self, other)

    def __mul__(self, other: Real) -> Real:
        return Real(mul, self, other)

    def __sub__(self, other: Real) -> Real:
        return self + Real(-1) * other

    def bounds(self, bits: int) -> tuple[int, int]:
        """Integers at or below, and at or above, the value times 2 ** bits."""
        if bits in self.known:
            return self.known[bits]
        if self.operands:
            (a, b), (c, d) = self.operands[0].bounds(bits), self.operands[1].bounds(bits)
            if self.source is add:
                ends = a + c, b + d
            else:
                corners = (a * c, b * d) if a >= 0 <= c else (a * c, a * d, b * c, b * d)
                ends = min(corners) >> bits, -(-max(corners) >> bits)
        elif self.root:
            ends = self.root.bounds(bits)
        else:
            top, bottom = self.source.numerator << bits, self.source.denominator
            ends = top // bottom, -(-top // bottom)
        return self.known.setdefault(bits, ends)

    @cached_property
    def polynomial(self) -> Polynomial:
        """A polynomial that has this value at the root."""
        if self.operands:
            value: Polynomial = self.source(*(each.polynomial for each in self.operands))
            return value % self.root.polynomial if self.root else value
        if self.root:
            return Polynomial([0, 1])
        return Polynomial([self.source.numerator], self.source.denominator)

    def sign(self, patience: int) -> int:
        """Exact. Bounds come first, up to `patience` bits, only because they are quicker."""
        bits = 128
        while True:
            lower, upper = self.bounds(bits)
            if lower > 0 or upper < 0 or lower == upper:
                return (lower > 0) - (upper < 0)
            if bits >= patience or not self.root or self.root.polynomial.degree == 1:
                terms = self.polynomial.terms
                if len(terms) < 2:
                    return (sum(terms) > 0) - (sum(terms) < 0)
                if bits > max(map(abs, terms)).bit_length() and self.root.is_zero_of(
                    self.polynomial
                ):
                    return 0
            bits *= 4


ZERO, ONE = Real(0), Real(1)
Ratio = tuple[Real, Real]  # A numerator, and a denominator that is positive.


class AtRoot(Real):
    """The value of a polynomial at a root."""

    def __init__(self, polynomial: Polynomial, root: CheckedRoot) -> None:
        super().__init__(root)
        self.polynomial = polynomial

    def bounds(self, bits: int) -> tuple[int, int]:
        if bits not in self.known:
            ends, lower, upper = self.root.bounds(bits), 0, 0
            for term in reversed(self.polynomial.terms):
                corners = [a * b for a in (lower, upper) for b in ends]
                lower = (min(corners) >> bits) + (term << bits)
                upper = -(-max(corners) >> bits) + (term << bits)
            bottom = self.polynomial.denominator
            self.known[bits] = lower // bottom, -(-upper // bottom)
        return self.known[bits]


class CheckedPlace:
    """Where all Reals depend on one root. `patience` steers only the speed; see `Real.sign`."""

    patience = 512

    def sign(self, value: Real) -> int:
        return value.sign(self.patience)

    def compare(self, first: Ratio, second: Ratio) -> int:
        return self.sign(first[0] * second[1] - second[0] * first[1])


def total(terms: list[Any]) -> Any:
    """The sum in any ring. That of no terms is the Real 0."""
    return sum(terms[1:], terms[0]) if terms else ZERO


# --- The range of b/c in which residents earn strictly more than each mutant. ---


Bound = tuple[Ratio, list[str]]  # An end of a range of b/c, and the mutants that tie there.
Window = tuple[Bound, Bound | None]


class CheckedContest(NamedTuple):
    """Residents beat the mutant if b * benefit > c * cost. `sign` is that of the benefit."""

    mutant: str
    benefit: Real
    cost: Real
    sign: int


def above(ratio: Fraction | int) -> Window:
    return ((Real(ratio), ONE), []), None


def narrowed(
    at: CheckedPlace, window: Window | None, contests: Iterable[CheckedContest]
) -> Window | None:
    """The part of a range in which residents win every contest, or None."""
    if window is None:
        return None
    lower, upper = window
    for mutant, benefit, cost, sign in contests:
        if sign > 0:
            lower = _tighter(at, lower, ((cost, benefit), [mutant]), sign)
        elif sign < 0:
            bound = (ZERO - cost, ZERO - benefit), [mutant]
            upper = _tighter(at, upper, bound, sign) if upper else bound
        elif at.sign(cost) >= 0:
            return None
        if upper and at.compare(upper[0], lower[0]) <= 0:
            return None
    return lower, upper


def _tighter(at: CheckedPlace, old: Bound, new: Bound, direction: int) -> Bound:
    gain = direction * at.compare(new[0], old[0])
    return new if gain > 0 else old if gain < 0 else (old[0], old[1] + new[1])


# --- Comparing the numbers and ranges that a certificate states with what is so. ---


def check_number(at: CheckedPlace, value: Ratio, stated: Any, digits: int, name: str) -> None:
    def side(number: Fraction) -> int:
        return at.compare(value, (Real(number), ONE))

    rounding, shown = Context(prec=digits), Decimal(stated["decimal"])
    correct = rounding.plus(shown) == shown and (shown != 0 or side(Fraction(0)) == 0)
    for neighbour, inward in ((rounding.next_minus(shown), 1), (rounding.next_plus(shown), -1)):
        if correct and shown != 0:
            halfway = (Fraction(shown) + Fraction(neighbour)) / 2
            sign = side(halfway)
            correct = (
                sign == inward if sign else rounding.divide(*halfway.as_integer_ratio()) == shown
            )
    require(correct, f"{name} does not round to the stated decimal")

    lower, upper = map(fraction, stated["interval"])
    require(side(lower) >= 0 >= side(upper), f"{name} is outside the stated interval")
    terms = coefficients(stated)
    result, power = ZERO, ONE
    for term in reversed(terms):
        result, power = result * value[0] + Real(term) * power, power * value[1]
    require(at.sign(result) == 0, f"{name} is no root of the stated polynomial")
    chain = sturm(Polynomial(terms))
    reduced = terms[-1] > 0 and gcd(*terms) == 1 and chain[-1].degree == 0
    require(reduced, f"the polynomial of {name} is not in lowest terms")
    scale = lower.denominator * upper.denominator
    start, end = int(lower * scale), int(upper * scale)
    count = count_roots(chain, start, end, scale) + (chain[0].at(start, scale) == 0)
    require(count == 1, f"the interval of {name} holds a second root")


def coefficients(number: Any) -> list[int]:
    return [fraction(term).numerator for term in number["polynomial"]]


def check_window(
    at: CheckedPlace, window: Window | None, stated: Any, digits: int, name: str
) -> None:
    count = int(window is not None)
    require(len(stated) == count, f"{name} must hold {count} range(s) of b/c")
    for end, bound in zip(("lower", "upper"), window or (), strict=False):
        what = f"{name}: the {end} end"
        number, mutants = stated[0][end], stated[0][f"{end}_mutants"]
        require((number is None) == (bound is None), f"{what} is wrong")
        if bound:
            check_number(at, bound[0], number, digits, what)
        binding = sorted(bound[1] if bound else [])
        require(sorted(mutants) == binding, f"{what} is set by other mutants")


# --- One rule under a second-order norm, on a ladder of reputations. ---


class CheckedLadder:
    """Level 0 is the best. The methods take Reals or Polynomials, and `number` makes one."""

    def __init__(self, parameters: dict[str, Any], number: Callable[[Fraction], Any] = Real):
        self.levels, self.number = int(parameters["levels"]), number
        names = ("ei", "ea", "beta_down", "beta_up")
        self.ei, self.ea, *self.betas = (fraction(parameters.get(name, "0")) for name in names)
        plus = {"+": 1 - self.ea, "-": self.ea}
        self.plus = {
            (action, c + d): (1 - self.ei) * plus[c] + self.ei * plus[d]
            if action == "C"
            else plus[d]
            for action, c, d in product("CD", "+-", "+-")
        }

    def w(self, rule: str, norm: str) -> tuple[Fraction, ...]:
        """The chance of + after meeting a recipient of each level."""
        return tuple(self.plus[case] for case in zip(rule, norm.split(","), strict=True))

    def mean(self, values: tuple[Fraction, ...], weights: list[Any]) -> Any:
        return total([self.number(v) * weight for v, weight in zip(values, weights, strict=True)])

    def weights(self, plus: list[Any], minus: list[Any]) -> list[Any]:
        """The stationary distribution, up to a factor, given each level's rates of + and -.

        Alpha slows all moves alike, so it drops out.
        """
        if any(self.betas):
            down, up = self.betas
            gb, gn = minus[0] * self.number(down), minus[0] * self.number(1 - down)
            bg, bn = plus[2] * self.number(up), plus[2] * self.number(1 - up)
            ng, nb = plus[1], minus[1]
            return [
                ng * bg + nb * bg + bn * ng,
                gn * bn + gb * bn + bg * gn,
                gb * nb + gn * nb + ng * gb,
            ]
        # On a ladder, the flows between two neighbouring levels balance.
        one = self.number(Fraction(1))
        falls = accumulate(minus[:-1], mul, initial=one)
        rises = list(accumulate(plus[:0:-1], mul, initial=one))
        return list(map(mul, falls, reversed(rises)))


def helped(rule: str, weights: list[Real]) -> Any:
    return total([weight for action, weight in zip(rule, weights, strict=True) if action == "C"])


def fixed_points(parameters: dict[str, Any], w: tuple[Fraction, ...]) -> list[CheckedRoot]:
    """Every solution of x = f(x). As 0 < w < 1, none is at 0 or 1."""
    model = CheckedLadder(
        parameters, lambda value: Polynomial([value.numerator], value.denominator)
    )
    weights = model.weights([Polynomial([0, 1])] * len(w), [Polynomial([1, -1])] * len(w))
    flow = model.mean(w, weights) + Polynomial([0, -1]) * total(weights)
    return list(roots_around(flow, 0, 1))


class CheckedPopulation(CheckedPlace):
    """Residents who follow `rule`, at the equilibrium Phi = `root`."""

    def __init__(self, model: CheckedLadder, rule: str, norm: str, root: CheckedRoot) -> None:
        self.model, self.rule, self.norm, self.phi = model, rule, norm, Real(root)
        self.weights = model.weights([self.phi] * len(rule), [ONE - self.phi] * len(rule))
        self.total, self.helped = total(self.weights), helped(rule, self.weights)
        self.reputation = lru_cache(64)(self.uncached_reputation)  # Many mutants share one.
        self.patience = 4 * model.levels**3

    def uncached_reputation(self, *ws: tuple[Fraction, ...]) -> tuple[list[Real], Real, Real, int]:
        """For a mutant with w = ws[0] at the best level, and ws[-1] at each other one."""
        plus = [self.model.mean(w, self.weights) for w in ws]
        minus = [self.total - rate for rate in plus]
        weights = self.model.weights(
            *(r[:1] + r[-1:] * (len(self.rule) - 1) for r in (plus, minus))
        )
        whole = total(weights)
        benefit = self.helped * whole - helped(self.rule, weights) * self.total
        return weights, whole, benefit, self.sign(benefit)

    def contest(self, mutant: str) -> CheckedContest:
        """Benefit and cost are scaled by one positive number, which takes in the factor 1 - ei."""
        rows = [action * len(self.rule) for action in "DC"] if mutant == "Self" else [mutant]
        weights, whole, benefit, sign = self.reputation(*(self.model.w(r, self.norm) for r in rows))
        if mutant == "Self":  # It helps everyone, except when its own reputation is the best.
            cost = self.helped * whole - (whole - weights[0]) * self.total
        else:
            cost = (self.helped - helped(mutant, self.weights)) * whole
        return CheckedContest(mutant, benefit, cost, sign)

    @cached_property
    def stable(self) -> Window | None:
        """Against every other rule. The nearest come first, as they are likeliest to invade."""
        rules = sorted(all_rules(len(self.rule)), key=lambda rule: sum(map(ne, rule, self.rule)))
        return narrowed(self, above(1), map(self.contest, rules[1:]))


def all_rules(levels: int) -> list[str]:
    return ["".join(actions) for actions in product("CD", repeat=levels)]


def level_names(levels: int) -> list[str]:
    return ["G", *(["N"] if levels == 3 else [f"N{i}" for i in range(1, levels - 1)]), "B"]


# --- The kinds `solve` and `census`, of version 1: populations on the paper's ladder. ---


# The digits that a parameter's numerator or denominator may have, by the number of levels.
SOLVE_DIGITS = {2: 200, 3: 200, 4: 200, 5: 200, 6: 100, 7: 60, 8: 40, 9: 30, 10: 20, 11: 15, 12: 15}
CENSUS_DIGITS = {2: 200, 3: 200, 4: 30}


def check_ladder(certificate: Any) -> str:
    check_form(certificate)
    parameters, is_census = certificate["parameters"], certificate["kind"] == "census"
    model, equilibria = CheckedLadder(parameters), certificate["equilibria"]
    if is_census:
        norms = map(",".join, product(["+-", "++", "-+", "--"], repeat=model.levels))
        pairs = list(product(all_rules(model.levels), norms))
    else:
        pairs = [(certificate["rule"], certificate["norm"])]
    listed: dict[tuple[str, str], list[Any]] = {pair: [] for pair in pairs}
    for entry in equilibria:
        require((entry["rule"], entry["norm"]) in listed, "an equilibrium is of another population")
        listed[entry["rule"], entry["norm"]].append(entry)
    roots = cache(lambda w: fixed_points(parameters, w))
    for (rule, norm), entries in listed.items():
        found = [CheckedPopulation(model, rule, norm, root) for root in roots(model.w(rule, norm))]
        due = [each for each in found if not is_census or each.stable]
        counts = f"{len(entries)} listed, but the equations give {len(due)}"
        require(len(entries) == len(due), f"{rule} under {norm}: {counts}")
        for index, (population, entry) in enumerate(zip(due, entries, strict=True), 1):
            name = f"{rule} under {norm}, equilibrium {index}"
            check_equilibrium(population, entry, certificate["digits"], name)
    scope = f"all {len(pairs)} pairs of rule and norm" if is_census else " under ".join(pairs[0])
    setting = ", ".join(f"{name} = {value}" for name, value in sorted(parameters.items()))
    return (
        f"Confirmed: {scope}, at {setting}.\n"
        f"{'Stable equilibria' if is_census else 'Equilibria'}: {len(equilibria)}, and none is "
        "left out.\nFor each: Phi, the distribution, cooperation, attraction, and the range of b/c"
        f"\nagainst all {2**model.levels - 1} mutants, with and without Self."
    )


def check_equilibrium(at: CheckedPopulation, stated: Any, digits: int, name: str) -> None:
    def check(value: Ratio, number: Any, what: str) -> None:
        check_number(at, value, number, digits, f"{name}: {what}")

    check((at.phi, ONE), stated["phi"], "phi")
    for level, weight in zip(level_names(len(at.rule)), at.weights, strict=True):
        check((weight, at.total), stated["distribution"][level], f"the share of {level}")
    check((Real(1 - at.model.ei) * at.helped, at.total), stated["cooperation"], "cooperation")
    require(stated["attracting"] == at.phi.root.falling, f"{name}: attracting is wrong")
    with_self = narrowed(at, at.stable, map(at.contest, ["Self"]))
    for key, window in (("stable", at.stable), ("stable_with_self", with_self)):
        check_window(at, window, stated[key], digits, f"{name}: {key}")


def check_form(certificate: Any) -> None:
    is_census, parameters = certificate["kind"] == "census", certificate.get("parameters")
    levels = check_parameters(parameters, CENSUS_DIGITS if is_census else SOLVE_DIGITS)
    number = number_shape(levels)
    pair = {"rule": f"[CD]{{{levels}}}", "norm": f"[+-]{{2}}(,[+-]{{2}}){{{levels - 1}}}"}
    ranges = ranges_shape(number, f"Self|{pair['rule']}", 2**levels)
    equilibrium = {
        **pair,
        **dict.fromkeys(("phi", "cooperation"), number),
        "distribution": dict.fromkeys(level_names(levels), number),
        "attracting": bool,
        **dict.fromkeys(("stable", "stable_with_self"), ranges),
    }
    rest = {
        key: value for key, value in certificate.items() if key not in ("version", "parameters")
    }
    shape = {"format": ".*", "kind": ".*", "digits": range(1, MAX_DIGITS + 1)}
    shape |= {"equilibria": (equilibrium, range(100_001)), **({} if is_census else pair)}
    conform(rest, shape, "certificate")


def check_parameters(parameters: Any, digits: dict[int, int]) -> int:
    """Returns the number of levels. Alpha and the betas are 0 if they are left out."""
    if not isinstance(parameters, dict):
        raise MalformedError("parameters must be an object")
    conform(parameters.get("levels"), range(2, max(digits) + 1), "parameters.levels")
    levels: int = parameters["levels"]
    names = ["ei", "ea", *sorted(parameters.keys() & {"alpha", "beta_down", "beta_up"})]
    natural = f"[1-9][0-9]{{0,{digits[levels] - 1}}}"
    shape = {"levels": range(13), **dict.fromkeys(names, f"0|{natural}(/{natural})?")}
    conform(parameters, shape, "parameters")
    ei, ea, alpha, *betas = (
        fraction(parameters.get(name, "0"))
        for name in ("ei", "ea", "alpha", "beta_down", "beta_up")
    )
    if not (ei < 1 and 0 < ea < 1 and alpha < 1 and max(betas) <= 1):
        raise MalformedError("parameters must have ei < 1, 0 < ea < 1, alpha < 1 and betas <= 1")
    if any(betas) and (alpha or levels != 3):
        raise MalformedError("parameters with a beta must have 3 levels and no alpha")
    return levels


# --- From a certificate to a verdict. ---

FORMAT = "exact-certificate"
KINDS = {1: "solve|census", 2: "equilibria|theorem"}  # By version.


def check(certificate: Any) -> str:
    """Say what has been confirmed, or raise `MalformedError` or `FalseError`."""
    if not isinstance(certificate, dict) or certificate.get("format") != FORMAT:
        raise MalformedError(f'this is no certificate: it lacks "format": "{FORMAT}"')
    conform(certificate.get("version"), range(1, max(KINDS) + 1), "version")
    version = certificate["version"]
    conform(certificate.get("kind"), KINDS[version], f"kind, in version {version},")
    if version == 1:
        return check_ladder(certificate)
    return _checks_beside_this_file()[certificate["kind"]](certificate)


def _checks_beside_this_file() -> dict[str, Callable[[Any], str]]:
    """Return the function in `standalone` that checks each kind of version 2."""
    package = __package__ or "certificates"
    if not __package__:  # That folder imports this file from a package, and a script is in none.
        sys.modules[package] = ModuleType(package)
        sys.modules[package].__path__ = [str(Path(__file__).parent)]
        sys.modules[f"{package}.checker"] = sys.modules[__name__]
    try:
        checks: dict[str, Callable[[Any], str]] = import_module(".standalone.kinds", package).CHECKS
    except ModuleNotFoundError:
        raise MalformedError(
            "this file alone checks only the ladder; this certificate needs the whole checker, "
            "which `exact certify --checker checker.pyz` writes"
        ) from None
    return checks


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print(f"usage: python {sys.argv[0]} FILE", file=sys.stderr)
        return 2
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A name may have Greek letters.
    try:
        print(check(read(arguments[0])))
    except FalseError as error:
        print(f"False: {error}")
        return 1
    except MalformedError as error:
        print(f"Malformed: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

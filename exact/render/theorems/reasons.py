"""Why each factor in a proof has its sign, by the simplest argument that works."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from flint import fmpq_mpoly

from exact.algebra.boxes.bernstein import count_parts
from exact.algebra.boxes.conditions import (
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_POSITIVE,
    POSITIVE,
    ZERO,
    Signs,
    opposite,
)
from exact.algebra.boxes.facts import Fact, Knowledge, with_grounds
from exact.algebra.boxes.simplifying import Step
from exact.algebra.quotient import Quotient
from exact.render.derivation import wording
from exact.render.latex.document import listing
from exact.render.latex.polynomials import primitive, sum_of
from exact.render.theorems import moves
from exact.render.theorems.notation import Notation, relation, slashed

# The text of a polynomial, and its signs.
Signed: TypeAlias = tuple[str, Signs]
_SIGN_WORDS = {
    POSITIVE: "positive",
    NEGATIVE: "negative",
    NOT_NEGATIVE: "not negative",
    NOT_POSITIVE: "not positive",
}


def signs_in(facts: Iterable[Fact]) -> dict[str, int]:
    """Return the sign of each irreducible polynomial that these facts rest on, by its text."""
    grounds = (fact for fact in with_grounds(facts) if fact.rule in ("box", "division", "assumed"))
    return {str(fact.polynomial): sum(fact.signs) for fact in grounds}


def explain(
    facts: Sequence[Fact], knowledge: Knowledge, notation: Notation, shown: set[Signed]
) -> None:
    """Write the reasons for these facts that are not among those `shown`, and add them there."""
    new, compared = _to_explain(facts, knowledge, shown)
    known = signs_in(facts) | signs_in(new)
    _on_the_box([fact for fact in new if fact.rule == "box"], notation)
    for fact in new:
        if fact.rule == "face" and len(fact.polynomial) > 2:
            sides = (notation.product(each.polynomial, known) for each in (fact, *fact.premises))
            notation.state("With the values that are fixed in this case,", " = ".join(sides))
    divisions = [fact for fact in new if fact.rule == "division" and fact not in compared]
    inner = {link for fact in divisions if (link := _next_link(fact, compared))}
    # A link of a chain needs no line of its own, unless something else rests on it too.
    uses = Counter([*facts, *(ground for fact in new for ground in fact.grounds)])
    inner = {link for link in inner if uses[link] == 1}
    for fact in new:
        if fact in compared:
            _by_the_root(fact, *compared[fact], notation, known)
        elif fact in divisions and fact not in inner:
            _by_division(fact, notation, known, compared)
        elif fact in inner:
            shown.discard((str(fact.polynomial), fact.signs))


def _to_explain(
    facts: Sequence[Fact], knowledge: Knowledge, shown: set[Signed]
) -> tuple[list[Fact], dict[Fact, tuple[fmpq_mpoly, list[Step]]]]:
    """Return the new facts, each after its grounds, and the steps for those that compare a root."""
    new, compared = [], {}

    def add(fact: Fact) -> None:
        if (key := (str(fact.polynomial), fact.signs)) in shown:
            return
        shown.add(key)
        grounds = fact.grounds
        if fact.rule == "division" and (found := moves.compared(fact, knowledge)):
            compared[fact] = found
            grounds = tuple(each for step in found[1] for each in step.facts)
        for ground in grounds:
            add(ground)
        new.append(fact)

    for fact in facts:
        add(fact)
    return new, compared


def _on_the_box(facts: Sequence[Fact], notation: Notation) -> None:
    """Write the signs that the ranges alone give."""
    evident: dict[str, list[str]] = {}
    tested = []
    for fact in facts:
        text, sign = notation.factor(fact.polynomial, sum(fact.signs))
        signs = fact.signs if sign > 0 else opposite(fact.signs)
        if notation.is_evident(fact) and signs in _SIGN_WORDS:
            evident.setdefault(_SIGN_WORDS[signs], []).append(text)
        else:
            parts = count_parts(fact.cut)
            pieces = f" (with the ranges cut into {parts} boxes)" if parts > 1 else ""
            tested.append(f"${text} {relation(signs)} 0${pieces}")
    notation.define()
    clauses = [
        f"{wording.in_a_sentence(texts)} {'are' if texts[1:] else 'is'} {word}"
        for word, texts in evident.items()
    ]
    if clauses:
        notation.document.say(f"Here {'; '.join(clauses)}.")
    if tested:
        notation.document.say(f"Bernstein coefficients show that {listing(tested)}.")
        t, a, z, m, k = map(notation.letter, ("t", "a", "z", "m", "k"))
        notation.once(
            f"(For ${a} < {t} < {z}$, these are the coefficients of a polynomial of degree ${m}$ "
            f"in the basis $({t} - {a})^{{{k}}} ({z} - {t})^{{{m} - {k}}}$, and for ${t} > {a}$ in "
            f"powers of ${t} - {a}$. Several variables take products of those. If none is negative "
            "and one is positive, so is the polynomial. A closed end is tested by itself.)"
        )


def _by_the_root(
    fact: Fact, equation: fmpq_mpoly, steps: list[Step], notation: Notation, known: dict[str, int]
) -> None:
    """Write the comparison of a quadratic's root with the zero of a linear polynomial."""
    first, last, there, room, slope = steps
    (name, sign), x = notation.factor(equation, letter="P"), notation.variables[-1]

    def signed(step: Step, scale: int = 1) -> str:
        value = notation.product(Quotient(*step.condition.factors) * scale, known)
        signs = step.signs if scale > 0 else opposite(step.signs)
        return value if value == "0" else f"{value} {relation(signs)} 0"

    def place(step: Step) -> str:
        return notation.product(step.condition.meaning, known)

    ends = (
        f"The quadratic ${name}$ is ${signed(first, sign)}$ at ${x} = {place(first)}$ and "
        f"${signed(last, sign)}$ at ${x} = {place(last)}$, so it changes sign just once in "
        "between, at the equilibrium."
    )
    notation.define()
    notation.once(ends)
    is_above, bound = there.signs == first.signs, slashed(place(there))
    notation.state(f"At ${x} = {bound}$, the value of ${name}$ is", signed(there, sign))
    if not all(each.rule == "number" for each in room.facts):
        end = f"{'below' if is_above else 'above'} ${place(room)}$"
        notation.state(f"That point lies {end}, by", signed(room))
    notation.document.say(f"So the equilibrium has ${x} {'>' if is_above else '<'} {bound}$.")
    if not all(each.rule == "number" for each in slope.facts):
        notation.state("Hence", notation.signed(fact.polynomial, fact.signs))


def _by_division(
    fact: Fact, notation: Notation, known: dict[str, int], apart: Iterable[Fact]
) -> None:
    """Write the identity that gives a fact's sign. Several steps of one division make one."""
    scale, quotient, divisor, weight, rest = (each.polynomial for each in fact.premises)
    subject, conclusion = fact.polynomial, notation.signed(fact.polynomial, fact.signs)
    if fact.premises[2].signs != ZERO:
        assert scale * subject == quotient * divisor + weight * rest
        sign = -1 if notation.product(scale * subject, known).startswith("-") else 1
        parts = scale * subject, quotient * divisor, weight * rest
        product, *terms = (notation.product(sign * each, known) for each in parts)
        notation.state(f"We get ${conclusion}$ from the identity", f"{product} = {sum_of(terms)}")
        return
    right = weight * rest
    while link := _next_link(fact, apart):
        fact, (further, _, _, weight, rest) = link, (each.polynomial for each in link.premises)
        scale, right = scale * further, right / link.polynomial * weight * rest
    common = scale.gcd(right)
    if not ((scale * subject - right) / common % divisor).is_zero():
        common = common**0
    assert ((scale * subject - right) / common % divisor).is_zero()
    left = scale * subject / common
    common *= left / primitive(left)
    common *= -1 if notation.product(scale / common * subject, known).startswith("-") else 1
    modulus = notation.factor(divisor, letter="P")[0]
    notation.state(
        f"We get ${conclusion}$ because, up to a multiple of ${modulus} = 0$,",
        " = ".join(notation.product(side / common, known) for side in (scale * subject, right)),
    )


def _next_link(fact: Fact, apart: Iterable[Fact]) -> Fact | None:
    """Return the one factor of a division's rest that is divided further by the same equation."""
    *_, divisor, _, rest = fact.premises
    factors = (
        zip(rest.premises, rest.exponents, strict=True) if rest.rule == "product" else [(rest, 1)]
    )
    links = [
        factor
        for factor, times in factors
        if times == 1 and factor.rule == "division" and factor.premises[2] is divisor
    ]
    is_chain = len(links) == 1 and divisor.signs == ZERO and links[0] not in apart
    return links[0] if is_chain else None

"""A proof by signs, as a certificate of version 2. Nothing is searched for again."""

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from exact.algebra.boxes.bernstein import Cut
from exact.algebra.boxes.facts import Fact, with_grounds
from exact.algebra.boxes.intervals import Interval
from exact.algebra.boxes.search import Case
from exact.algebra.boxes.smt import polynomial_text
from exact.algebra.numbers.rationals import fraction_text
from exact.algebra.quotient import Element
from exact.analysis.theorems.conjecture import STABLE_WITH_SELF, Conjecture, clauses
from exact.analysis.theorems.decision import Proof
from exact.api.theorems import Theorem
from exact.certificates.checker import FORMAT, MAX_BYTES, FalseError, MalformedError, check, limit
from exact.certificates.models import further_mutants, stated
from exact.display import Json
from exact.errors import UndecidedError
from exact.files import PathLike, write_whole
from exact.syntax.statements import RATIO, And, Comparison, Not, Or, Statement, Word

_NOTHING_TO_SHOW: Json = {"facts": [], "count": None, "kind": "holds", "on": None, "parts": []}


def certify_proof(theorem: Theorem, path: PathLike) -> None:
    """Write a certificate of what `prove` found, once the checker has accepted it.

    Raises `UndecidedError` unless the theorem's method is "certificate". With O(…) it is a
    certificate of the bound that was proved. See docs/how-to/certificates.md.

    >>> theorem = exact.prove("lower = 1/(1 - 2*ea)", model="L3", ei=0, box="0 < ea < 1/2")
    >>> exact.certify_proof(theorem, "proof.json")
    >>> exact.recheck("proof.json").confirmed
    True
    """
    write_whole(path, _text(checked_certificate(theorem)))


def _text(certificate: Json) -> str:
    return json.dumps(certificate, indent=1) + "\n"


def checked_certificate(theorem: Theorem) -> Json:
    """Return the certificate as its file would give it, once the checker has accepted it."""
    proof = theorem._decision.proof
    if proof is None or theorem.method != "certificate":
        raise UndecidedError(theorem.reason if theorem else "only a proof has a certificate")
    text = _text(_Writer(proof).certificate())
    certificate: Json = json.loads(text)
    try:
        limit(len(text), MAX_BYTES, "the number of bytes")
        check(certificate)
    except (MalformedError, FalseError) as error:
        raise UndecidedError(f"the checker cannot follow this proof: {error}") from None
    return certificate


class _Writer:
    def __init__(self, proof: Proof) -> None:
        self._proof, self._translation = proof, proof.translation
        self._conjecture, self._names = proof.translation.conjecture, proof.translation.names
        self._polynomials: dict[str, int] = {}
        self._factors: dict[int, None] = {}

    def certificate(self) -> Json:
        conjecture, proof = self._conjecture, self._proof
        sides = {
            **conjecture.box,
            **{n: Interval.closed(x, x) for n, x in conjecture.fixed.items()},
        }
        ratio = _side(RATIO, sides[RATIO]) if conjecture.has_ratio else None
        flow = [
            [self._number(f.numerator), self._number(f.denominator)]
            for f in self._translation.state.flow
        ]
        cases = [
            case and self._case(case, []) for case in (proof.at_solutions, proof.at_parameters)
        ]
        return {
            "format": FORMAT,
            "version": 2,
            "kind": "theorem",
            "statement": _statement(conjecture.implication),
            "box": [
                _side(n, side) for n, side in conjecture.box.items() if not (ratio and n == RATIO)
            ],
            "ratio": ratio,
            **_model(conjecture),
            "polynomials": list(self._polynomials),
            "factors": list(self._factors),
            "flow": flow,
            "at_equilibria": cases[0],
            "at_parameters": cases[1] or _NOTHING_TO_SHOW,
        }

    def _number(self, polynomial: Element, *, is_factor: bool = False) -> int:
        text = polynomial_text(polynomial, self._names)
        number = self._polynomials.setdefault(text, len(self._polynomials))
        if is_factor:
            self._factors[number] = None
        return number

    def _case(self, case: Case, above: Sequence[tuple[Case, dict[Fact, Json]]]) -> Json:
        own: dict[Fact, Json] = {}
        path = [*above, (case, own)]
        for fact in with_grounds([*case.facts, *(f for step in case.steps for f in step.facts)]):
            for factor in fact.premises if fact.rule == "product" else ():
                self._number(factor.polynomial, is_factor=True)  # A square needs no fact.
            if fact.rule in ("box", "division") and not any(fact in known for _, known in path):
                # Bernstein coefficients belong to the box on which they were worked out.
                home = next((known for each, known in path if each.box == fact.box), own)
                home[fact] = self._fact(fact)
        parts = [self._case(part, path) for part in case.parts]
        facts = sorted(own, key=lambda fact: fact.rule != "box")
        return {
            "facts": [own[fact] for fact in facts],
            "count": case.counted
            and {
                "sample": self._sample(case.counted.sample),
                "proof": self._case(case.counted.proof, []),
            },
            "kind": case.kind,
            "on": self._split_on(case),
            "parts": parts,
        }

    def _sample(self, values: Sequence[Fraction]) -> Json:
        return dict(zip(self._names, map(fraction_text, values), strict=False))

    def _split_on(self, case: Case) -> Any:
        assumed = [
            self._number(p.assumed.polynomial, is_factor=True) for p in case.parts if p.assumed
        ]
        if case.kind == "factors":
            return {"equation": self._number(case.facts[0].polynomial), "factors": assumed}
        return assumed[0] if assumed else case.cut and self._cut(*case.cut)

    def _cut(self, axis: int, at: Fraction) -> Json:
        return {"variable": self._names[axis], "at": fraction_text(at)}

    def _cuts(self, cut: Cut | None) -> Json | None:
        return cut and {
            "on": self._cut(cut.axis, cut.at),
            "parts": list(map(self._cuts, cut.parts)),
        }

    def _fact(self, fact: Fact) -> Json:
        subject = {"polynomial": self._number(fact.polynomial, is_factor=True)}
        if fact.rule == "box":
            return subject | {"cuts": self._cuts(fact.cut)}
        roles = zip(("scale", "quotient", "divisor", "weight", "rest"), fact.premises, strict=True)
        return subject | {role: self._number(premise.polynomial) for role, premise in roles}


def _side(name: str, side: Interval) -> Json:
    ends = {
        end: None if x is None else fraction_text(x)
        for end, x in zip(("lower", "upper"), side, strict=False)
    }
    return {"name": name, **side._asdict(), **ends}


def _statement(statement: Statement) -> Json:
    if isinstance(statement, Word):
        return {"word": statement.word}
    if isinstance(statement, Not):
        return {"not": _statement(statement.statement)}
    if isinstance(statement, And | Or):
        return {statement.conjunction: list(map(_statement, statement.parts))}
    assert isinstance(statement, Comparison)
    return {
        "left": statement.left.text,
        "relation": statement.relation,
        "right": statement.right.text,
    }


def _model(conjecture: Conjecture) -> Json:
    """The model, and whatever else the statement names."""
    problem, used = conjecture.problem, conjecture.implication.names
    content = stated(problem, also=used)
    values = {**problem.values, **conjecture.fixed}
    values.setdefault("eps", values.get("ea", Fraction(0)))
    declared = {
        *content["parameters"],
        *conjecture.box,
        *conjecture.quantities,
        *[RATIO] * conjecture.has_ratio,
    }
    names = [name for name in sorted(used - declared) if name in values]
    has_self = Word(STABLE_WITH_SELF) in clauses(conjecture.implication)
    return content | {
        "names": [{"name": name, "formula": str(values[name])} for name in names],
        "further_mutants": further_mutants(problem) if has_self else [],
    }

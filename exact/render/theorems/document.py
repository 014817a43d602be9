"""A theorem and its proof, or its counterexample, as a document."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from exact.algebra.boxes.conditions import Condition
from exact.algebra.boxes.facts import Algebra
from exact.algebra.boxes.search import Case
from exact.algebra.boxes.work import Work
from exact.analysis.theorems.conjecture import Conjecture
from exact.analysis.theorems.decision import SECOND_ROUND, Proof
from exact.analysis.theorems.evidence import observations
from exact.analysis.theorems.points import instances, simple_points
from exact.analysis.theorems.translation import Translation
from exact.api.theorems import Theorem
from exact.errors import UndecidedError
from exact.model.equations.problem import NoModel
from exact.render.derivation import wording
from exact.render.derivation.request import exposition_of
from exact.render.derivation.result import Derivation
from exact.render.latex.document import Document, Verbatim, listing
from exact.render.theorems.cases import CaseWriter
from exact.render.theorems.criteria import criteria
from exact.render.theorems.notation import Notation
from exact.render.theorems.statement import write_claim, write_model, write_sentence, write_theorem
from exact.syntax.statements import Not, parse_statement

_MOST_CASES = 16
_CERTIFICATE = f"the proof's certificate ({Verbatim('exact prove --certificate')})"
_BY_Z3 = "This rests on the solver z3, which found that no real point violates the claim."
_ROOT_RULES = {
    "neighbours": "By Descartes' rule, the bound falls by 1 for each two neighbouring Bernstein "
    "coefficients of one sign.",
    "minor": "By Hermite's theorem, the bound falls by 2 for each change of sign from 1 through "
    "the leading minors of the Bézout matrix of the polynomial and its derivative.",
}


def derive_proof(theorem: Theorem) -> Derivation:
    """The argument for what `prove` decided: a proof, or a counterexample.

    Raises `UndecidedError` if there is neither.

    >>> theorem = exact.prove("lower = 1/(1 - 2*ea)", model="L3", ei=0, box="0 < ea < 1/2")
    >>> exact.derive_proof(theorem).save("proof.tex")[0].name
    'proof.tex'
    """
    if theorem.verdict == "undecided":
        raise UndecidedError("there is neither a proof nor a counterexample")
    decision, document = theorem._decision, Document(is_compact=True)
    exposition = exposition_of(decision.conjecture.problem)
    notation = Notation(decision.conjecture, exposition, document)
    write_model(notation)
    document.heading("Theorem" if theorem else "A false claim")
    write_theorem(notation)
    document.names |= notation.of
    if not theorem:
        _refute(theorem, notation)
    elif decision.proofs:
        is_certified = decision.method == "certificate"
        _prove(decision.proofs, notation, _CERTIFICATE if is_certified else None)
    else:
        _expand(document, decision.conjecture)
    kind = "theorem" if theorem else "counterexample"
    has_model = not isinstance(decision.conjecture.problem, NoModel)
    return Derivation(f"{exposition.title}: a {kind}" if has_model else f"A {kind}", document)


def _refute(theorem: Theorem, notation: Notation) -> None:
    document = notation.document
    document.heading("Counterexample")
    point = {notation.of[name]: value for name, value in (theorem.counterexample or {}).items()}
    at = f" at {listing(wording.assignments(point))}" if point else ""
    document.say(f"It fails{at}.", " There, as the program prints it:" if theorem.values else "")
    for line in theorem.values:
        document.paragraph(Verbatim(line))
    if theorem.command:
        document.paragraph("This command confirms it: ", Verbatim(theorem.command))
    if theorem.correction:
        is_proved = theorem.correction_is_proved
        reach = "is proved for the whole range" if is_proved else "holds at this point"
        document.heading("Correction")
        formula = parse_statement(theorem.correction, notation.of, where="")
        write_sentence(notation, [f"This formula {reach}:", formula])


def _expand(document: Document, conjecture: Conjecture) -> None:
    document.heading("Proof")
    document.say("The Newton–Puiseux method gives every branch of equilibria as an exact series.")
    for instance in instances(conjecture, {}):
        place = f"On branch {instance.place}: " if instance.place else "There is no branch. "
        document.paragraph(place, Verbatim("; ".join(observations(instance))))
    document.paragraph(
        "The command ", Verbatim("exact derive --limit"), " shows how each is found."
    )


def _prove(proofs: Sequence[Proof], notation: Notation, certificate: str | None) -> None:
    """Write the proof of a theorem, or that of each of its parts."""
    document, asked, first = (
        notation.document,
        notation.conjecture,
        proofs[0].translation.conjecture,
    )
    document.heading("Proof")
    if asked.small:
        notation = Notation(first, notation.exposition, document)
        side = notation.side(notation.of[asked.small], first.box[asked.small])
        write_claim(notation, f"We prove more: for all ${side}$,")
    notation.certificate = certificate
    if proofs[1:]:
        document.say(f"The theorem follows from {wording.count(len(proofs), 'part')}.")
    for number, proof in enumerate(proofs, 1):
        notation.conjecture = part = proof.translation.conjecture
        if proofs[1:]:
            document.heading(f"Part {number}")
        if part.among and part.among != asked.among:
            write_sentence(notation, ["Here an equilibrium is counted only if", part.among])
        if proofs[1:] or (part != asked and not asked.small):
            write_claim(notation, "We show that")
        _argue(proof, notation)
    if any(proof.method == "smt" for proof in proofs):
        flag = Verbatim("exact prove --smtlib")
        document.say(
            f"It gives no argument to print, but {flag} writes the question for any other solver."
        )
    else:
        document.say("Q.E.D.")


def _argue(proof: Proof, notation: Notation) -> None:
    """Write the criteria that one proof uses, and its cases."""
    document = notation.document
    if proof.method == "smt":
        if proof.counting:
            _count(proof, notation)
        document.say(_BY_Z3)
        return
    for sentence in criteria(notation, set(_meanings(proof.at_solutions, proof.at_parameters))):
        notation.once(sentence)
    if proof.counting:
        _count(proof, notation)
    algebra = Algebra(proof.translation.system, Work(0))
    denial = _denial(proof.translation.conjecture)
    allowance = iter(range(_MOST_CASES)) if notation.certificate else count()
    if proof.at_solutions:
        CaseWriter(notation, proof.translation, algebra, denial, allowance).write(
            proof.at_solutions
        )
    if not (rest := proof.at_parameters):
        return
    is_counted = proof.at_solutions and any(each.counted for each in proof.at_solutions.walk())
    if proof.at_solutions and not proof.counting:
        noun = notation.exposition.nouns[0]
        document.paragraph(f"It remains to cover parameters at which there is no {noun}.")
    if is_counted and rest.counted and rest.counted.solutions and not rest.steps:
        document.say("By the same count there are none.")
    else:
        CaseWriter(notation, proof.translation, algebra, denial, allowance).write(rest)


def _meanings(*proofs: Case | None) -> Iterator[str]:
    """Yield the meaning of each step in these cases, where that is a word."""
    for case in (each for proof in proofs if proof for each in proof.walk()):
        meanings = (step.condition.meaning for step in case.steps)
        yield from (each for each in meanings if isinstance(each, str))
        yield from _meanings(case.counted and case.counted.proof)


def _denial(conjecture: Conjecture) -> Condition | None:
    """Return the condition under which a conjecture's hypothesis fails, if it has one."""
    if conjecture.condition is None:
        return None
    denied = replace(conjecture, statement=Not(conjecture.condition), condition=None)
    goals = Translation(denied, Work(SECOND_ROUND.signs)).goals
    return goals.at_solutions or goals.at_parameters


def _count(proof: Proof, notation: Notation) -> None:
    """Write the rule by which this proof counts the equilibria."""
    translation, document = proof.translation, notation.document
    if proof.counting == "constant":
        (point,) = simple_points(translation.conjecture.box, 1)
        count = next(instances(translation.conjecture, point)).count
        values = wording.assignments({notation.of[name]: x for name, x in point.items()})
        document.say(
            "An equilibrium may also lie in a corner at which the flow is 0 for all parameters, "
            "since it stays there.",
            f" At {listing(values)}, isolating" if point else " Isolating",
            f" the roots gives {wording.count(int(count), 'equilibrium', 'equilibria')}.",
        )
        return
    assert translation.eliminant is not None
    polynomial, axis, pivots = translation.eliminant
    if pivots:
        document.say(
            "Each unknown but one is eliminated by an equation that is linear in it, with a "
            "coefficient that is not 0."
        )
    notation.solve(
        "The number need not be constant to be bounded. Different equilibria have different "
        f"${notation.variables[axis]}$, and each is a root of",
        notation.product(polynomial),
    )
    roots = wording.count(int(polynomial.degrees()[axis]), "root")
    document.say(f"Unless this vanishes for all values of the unknown, it has at most {roots}.")
    used = set(_meanings(proof.at_solutions, proof.at_parameters))
    for meaning, rule in _ROOT_RULES.items():
        if meaning in used or proof.method == "smt":
            document.say(rule)

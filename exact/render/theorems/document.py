"""A theorem and its proof, or its counterexample, as a document."""

from __future__ import annotations

from collections.abc import Iterable

from exact.analysis.theorems.conjecture import (
    ATTRACTING,
    RESTORING,
    Conjecture,
    clauses,
)
from exact.analysis.theorems.decision import Proof
from exact.analysis.theorems.evidence import observations
from exact.analysis.theorems.points import instances, simple_points
from exact.analysis.theorems.values import roots_in
from exact.api.theorems import Theorem
from exact.errors import UndecidedError
from exact.model.derived import models_in
from exact.render.derivation import wording
from exact.render.derivation.exposition import Exposition
from exact.render.derivation.request import exposition_of
from exact.render.derivation.result import Derivation
from exact.render.latex import numbers
from exact.render.latex.document import Document, Verbatim, listing
from exact.render.latex.layout import fits, loosened, width
from exact.render.theorems.cases import CaseWriter
from exact.render.theorems.criteria import Meanings, criteria
from exact.render.theorems.notation import Notation
from exact.render.theorems.verdicts import is_for_some_ratio
from exact.syntax.statements import RATIO, Statement, Word, parse_statement
from exact.syntax.tree import Name, SquareRoot

_WIDEST_RADICAND, _MOST_LINES = 12, 16
_METHOD = (
    r"Signs are read from Bernstein coefficients. On $u < t < v$ a polynomial of degree $m$ is a "
    r"sum of multiples of $(t - u)^k (v - t)^{m - k}$, and on $t > u$ of $(t - u)^k$. In several "
    "variables the terms are products of those. If no coefficient is negative and one is "
    "positive, the polynomial is positive, and a closed end is tested by itself. A polynomial "
    "that fails this test is first divided by an equation of equilibrium, which does not change "
    "its value there."
)
_ROOTS = (
    "Unless this vanishes for all values of the unknown, it has at most {degree} roots. By "
    "Descartes' rule, the bound falls by 1 for each two neighbouring Bernstein coefficients of one "
    "sign. Alternatively, by Hermite's theorem, it falls by 2 for each change of sign from 1 "
    "through the leading minors of the Bézout matrix of the polynomial and its derivative."
)
_WITHOUT_SIGNS = {
    "smt": "This proof rests on the SMT solver z3. The statement was turned into conditions on the "
    "signs of polynomials, as above, and z3 found that no real point violates those that simple "
    "tests left open. There is no argument to print, and no certificate. The option {flag} "
    "writes the whole question for any other solver.",
    "series": "The Newton–Puiseux method gives every branch of equilibria as an exact series.",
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
    decision, document = theorem._decision, Document()
    exposition = exposition_of(decision.conjecture.problem)
    notation = Notation(decision.conjecture, exposition)
    document.heading("Theorem" if theorem else "A statement that is false")
    _state(document, decision.conjecture, notation)
    if not theorem:
        _refute(document, theorem, notation)
    elif decision.proof:
        _prove(document, decision.conjecture, decision.proof, exposition)
    elif decision.parts:
        _prove_parts(document, decision.parts, exposition)
    else:
        _expand(document, decision.conjecture)
    title = f"{exposition.title}: a {'theorem' if theorem else 'counterexample'}"
    document.names |= notation.of
    return Derivation(title, document)


def _state(document: Document, conjecture: Conjecture, notation: Notation) -> None:
    found = list(clauses(conjecture.implication))
    for sentence in _glossary(conjecture, found, notation):
        document.say(sentence)
    if conjecture.definitions:
        document.say("Let")
        pairs = conjecture.definitions.items()
        document.display(*(f"{notation.of[name]} = {notation.typed(f)}" for name, f in pairs))
    ranges = [notation.side(notation.of[name], side) for name, side in conjecture.box.items()]
    limit = [f"as ${notation.of[conjecture.small]}$ falls to 0"] if conjecture.small else []
    scope = [
        *([f"for all {wording.in_a_sentence(ranges)}"] if ranges else []),
        *limit,
        *(
            [f"at every {notation.exposition.nouns[0]}"]
            if any(map(conjecture.needs_equilibrium, found))
            else []
        ),
    ]
    opening = ", ".join(scope) or "it is claimed that"
    document.paragraph(opening[0].upper() + opening[1:] + "," * bool(scope))
    _claim(document, conjecture, notation)


def _claim(document: Document, conjecture: Conjecture, notation: Notation) -> None:
    if conjecture.condition:
        document.say("if")
        _display(document, conjecture.condition, notation, end=",")
        document.say("then")
    _display(document, conjecture.statement, notation)


def _glossary(conjecture: Conjecture, found: list[Statement], notation: Notation) -> Iterable[str]:
    names, exposition = conjecture.implication.names, notation.exposition
    settings = list(exposition.settings)
    if conjecture.has_ratio and RATIO in conjecture.fixed:
        settings.append(f"$b/c = {numbers.rational(conjecture.fixed[RATIO])}$")
    if settings:
        yield f"Consider {exposition.subject}, with {listing(settings)}."
    if conjecture.has_ratio and (RATIO in conjecture.box or RATIO in names):
        yield f"Write ${notation.rho}$ for $b/c$."
    elif exposition.uses_ratio and RATIO in conjecture.problem.symbols:
        yield f"Write ${notation.of[RATIO]}$ for $b/c$."
    for end in conjecture.ends:
        if end in names:
            yield f"Let ${notation.of[end]}$ be the {end} end of the stable range of $b/c$."
    if models_in(conjecture.problem)[1:]:
        yield "A tilde marks the second model, and an equilibrium is a pair with one of each model."
    if any(map(conjecture.counts, found)):
        yield f"Let ${notation.of['equilibria']}$ be the number of {exposition.nouns[1]}."
    if is_for_some_ratio(conjecture):
        yield "Stable means stable for some $b/c$."


def _display(document: Document, statement: Statement, notation: Notation, end: str = ".") -> None:
    if isinstance(statement, Word):
        document.say(
            f"the population is {statement.word.replace('_with_self', ', against Self too')}{end}"
        )
        return
    symbols, parts, text = dict(notation.of), list[str](), statement.text
    for root in dict.fromkeys(roots_in(statement)):
        if width(radicand := notation.typed(root.radicand)) > _WIDEST_RADICAND:
            name = Name(f"_{len(parts)}")
            symbols[name.name] = notation.exposition.symbols.unused(f"w_{{{len(parts) + 1}}}")
            parts.append(f"{symbols[name.name]} = {radicand}")
            statement = statement.substituted(root, SquareRoot(name))
    formulas = [loosened(statement.latex(symbols)), *parts]
    if all(fits(formula, _MOST_LINES) for formula in formulas):
        document.display(*formulas, end=end)
    else:
        document.say(Verbatim(text) + end)


def _refute(document: Document, theorem: Theorem, notation: Notation) -> None:
    document.heading("Counterexample")
    point = {notation.of[name]: value for name, value in (theorem.counterexample or {}).items()}
    at = f" at {listing(wording.assignments(point))}" if point else ""
    document.paragraph(
        f"It fails{at}." + " There, as the program prints it:" * bool(theorem.values)
    )
    for line in theorem.values:
        document.paragraph(Verbatim(line))
    if theorem.command:
        document.paragraph("This command confirms it: ", Verbatim(theorem.command))
    if theorem.correction:
        reach = (
            "is proved for the whole range"
            if theorem.correction_is_proved
            else "holds at this point"
        )
        document.paragraph(f"This formula {reach}:")
        _display(document, parse_statement(theorem.correction, notation.of, where=""), notation)


def _expand(document: Document, conjecture: Conjecture) -> None:
    document.heading("Proof")
    document.paragraph(_WITHOUT_SIGNS["series"])
    for instance in instances(conjecture, {}):
        place = f"On branch {instance.place}: " if instance.place else "There is no branch. "
        document.paragraph(place, Verbatim("; ".join(observations(instance))))
    document.paragraph(
        "The command ", Verbatim("exact derive --limit"), " shows how each is found."
    )


def _prove_parts(document: Document, proofs: Iterable[Proof], exposition: Exposition) -> None:
    for number, proof in enumerate(proofs, 1):
        part = proof.translation.conjecture
        notation = Notation(part, exposition)
        document.heading(f"Part {number} of the theorem")
        if part.against:
            mutants = ", ".join(map(part.problem.mutant_name, part.against))
            document.paragraph("Here stability is against ", Verbatim(mutants), " alone.")
        if part.among:
            document.paragraph("Here an equilibrium counts only if")
            _display(document, part.among, notation)
        document.paragraph("We show that, in the whole range,")
        _claim(document, part, notation)
        _prove(document, part, proof, exposition)


def _prove(document: Document, asked: Conjecture, proof: Proof, exposition: Exposition) -> None:
    conjecture = proof.translation.conjecture
    notation, found = Notation(conjecture, exposition), list(clauses(conjecture.implication))
    if any(conjecture.needs_equilibrium(each) or conjecture.counts(each) for each in found):
        exposition.flow(document)
        document.say(
            "A rest point, also called an equilibrium below, is a point of the domain at which the "
            "shares are positive and earn the same, and any reputations are at rest."
            if conjecture.problem.shares
            else "An equilibrium is a point of the domain at which the flow has the value 0."
        )
    words = {each.word for each in found if isinstance(each, Word)} - {ATTRACTING, RESTORING}
    if (words and conjecture.problem.mutants) or conjecture.implication.names & set(
        conjecture.ends
    ):
        exposition.payoffs(document)
    document.heading("What must be shown")
    if asked.small:
        side = notation.side(notation.of[asked.small], conjecture.box[asked.small])
        document.paragraph(f"We prove more: for all ${side}$,")
        _claim(document, conjecture, notation)
    for paragraph in criteria(conjecture, notation):
        document.paragraph(paragraph)
    if proof.counting:
        _count(document, proof, notation)
    if proof.method == "smt":
        document.heading("Proof")
        document.paragraph(_WITHOUT_SIGNS["smt"].format(flag=Verbatim("--smtlib")))
        return
    document.paragraph(_METHOD)
    _by_signs(document, proof, notation)


def _count(document: Document, proof: Proof, notation: Notation) -> None:
    """Write the rule by which this proof counts the equilibria."""
    translation = proof.translation
    if proof.counting == "constant":
        (point,) = simple_points(translation.conjecture.box, 1)
        count = next(instances(translation.conjecture, point)).count
        values = wording.assignments({notation.of[name]: x for name, x in point.items()})
        document.paragraph(
            "An equilibrium may also lie in a corner at which the flow is 0 for all parameters, "
            "since it stays there.",
            f" At {listing(values)}, isolating" if point else " Isolating",
            f" the roots gives {wording.count(int(count), 'equilibrium', 'equilibria')}.",
        )
        return
    assert translation.eliminant is not None
    polynomial, axis, pivots = translation.eliminant
    if pivots:
        document.paragraph(
            "Each unknown but one is eliminated by an equation that is linear in it, with a "
            "coefficient that is not 0."
        )
    document.paragraph(
        "The number need not be constant to be bounded. Different equilibria have different "
        f"${notation.variables[axis]}$, and each is a root of ${notation.product(polynomial)}$."
    )
    notation.define(document)
    document.paragraph(_ROOTS.format(degree=polynomial.degrees()[axis]))


def _by_signs(document: Document, proof: Proof, notation: Notation) -> None:
    conjecture, exposition = proof.translation.conjecture, notation.exposition
    document.heading("Proof")
    for variable, unknown in zip(
        exposition.symbols.variables, exposition.symbols.unknowns, strict=True
    ):
        if variable != unknown:
            document.say(f"Write ${variable}$ for ${unknown}$.")
    writer = CaseWriter(document, notation, Meanings(conjecture, notation))
    if proof.at_solutions:
        writer.write(proof.at_solutions)
    rest = proof.at_parameters
    is_counted = proof.at_solutions and any(each.counted for each in proof.at_solutions.walk())
    if rest and proof.at_solutions and not proof.counting:
        document.paragraph("It remains to cover parameters at which there is no equilibrium.")
    if rest and is_counted and rest.counted and rest.counted.solutions and not rest.steps:
        document.say("By the same count there are none.")
    elif rest:
        writer.write(rest)
    document.paragraph("These signs make the statement true, which completes the proof.")

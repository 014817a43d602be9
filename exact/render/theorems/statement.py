"""A theorem as a sentence, after the model and the meaning of each of its symbols."""

from __future__ import annotations

from collections.abc import Iterator

from exact.analysis.theorems.conjecture import (
    ATTRACTING,
    COUNT,
    RESTORING,
    STABLE,
    STABLE_WITH_SELF,
    clauses,
)
from exact.analysis.theorems.values import roots_in
from exact.model.derived import models_in
from exact.model.equations.problem import NoModel
from exact.render.derivation import wording
from exact.render.derivation.donation import GameExposition
from exact.render.derivation.stability import rest_point_criteria
from exact.render.derivation.symbols import unlike
from exact.render.latex import numbers
from exact.render.latex.document import Verbatim, listing
from exact.render.latex.layout import loosened, width
from exact.render.theorems.notation import Notation, fits_in_a_line, slashed
from exact.syntax.logic import And, Comparison, Iff, Implies, Not, Or, Statement, Word
from exact.syntax.statements import RATIO
from exact.syntax.tree import Name, SquareRoot

_WIDEST_RADICAND = 12
_ERRORS = {
    wording.EI: "a donor who means to help fails to",
    wording.EA: "an assessment is wrong",
    wording.EP: "a refusal is seen as help",
}


def write_model(notation: Notation) -> None:
    """Write as much of the model as the statement needs, and what its words and symbols mean."""
    conjecture, exposition, document = notation.conjecture, notation.exposition, notation.document
    found = list(clauses(conjecture.implication))
    if not any(conjecture.needs_equilibrium(each) or conjecture.counts(each) for each in found):
        return
    if sentences := list(_legend(notation)):
        document.heading("Notation")
        document.say(" ".join(sentences))
    exposition.flow(document)
    for variable, unknown in zip(
        exposition.symbols.variables, exposition.symbols.unknowns, strict=True
    ):
        if variable != unknown:
            document.say(f"Write ${variable}$ for ${unknown}$.")
    problem, rho, lead = conjecture.problem, notation.rho, notation.advantage
    words = {each.word for each in found if isinstance(each, Word)}
    ends = [end for end in conjecture.ends if end in conjecture.implication.names]
    if problem.mutants and (ends or words - {ATTRACTING, RESTORING}):
        exposition.payoffs(document)
        document.say(
            f"An equilibrium is stable at $b/c = {rho} > {numbers.rational(problem.min_ratio)}$ if "
            f"${lead}({rho}) = {exposition.lead}$ is positive for every mutant."
            if problem.has_ratio
            else f"A mutant is repelled if ${lead} = {exposition.lead}$ is positive."
        )
    for end in ends:
        document.say(f"Let ${notation.of[end]}$ be the {end} end of the range of such ${rho}$.")
    for mutant in problem.further_mutants if STABLE_WITH_SELF in words else ():
        document.say(exposition.definition(mutant))
    if problem.shares and words:
        document.say(rest_point_criteria(problem, notation.letter))
    elif ATTRACTING in words:
        document.say("An equilibrium attracts if the flow leads back to it from all points nearby.")


def write_theorem(notation: Notation) -> None:
    """Write the setting, the ranges and the claim."""
    conjecture, exposition, document = notation.conjecture, notation.exposition, notation.document
    settings = list(exposition.settings)
    if conjecture.has_ratio and RATIO in conjecture.fixed:
        settings.append(f"$b/c = {numbers.rational(conjecture.fixed[RATIO])}$")
    ranges = [f"${notation.side(notation.of[n], side)}$" for n, side in conjecture.box.items()]
    for sentence in _glossary(notation):
        document.say(sentence)
    if pairs := conjecture.definitions.items():
        notation.state("Put", *(f"{notation.of[name]} = {notation.typed(f)}" for name, f in pairs))
    scope = [] if isinstance(conjecture.problem, NoModel) else [_subject(notation)]
    scope += [listing([*settings, *ranges])] if settings or ranges else []
    limit = f" as ${notation.of[conjecture.small]}$ falls to 0," if conjecture.small else ""
    write_claim(notation, f"For {' with '.join(scope)},{limit}" if scope else f"We have{limit}")


def write_claim(notation: Notation, opening: str) -> None:
    """Write the sentence that states the notation's conjecture, after its opening words."""
    conjecture, noun = notation.conjecture, notation.exposition.nouns[0]
    claim = list(_phrases(conjecture.statement, notation))
    if conjecture.condition:
        claim = ["if", *_phrases(conjecture.condition, notation), ",", "then", *claim]
    whole = conjecture.statement
    if isinstance(whole, Word) and not conjecture.condition:
        claim = [f"every {noun} {_predicates(notation)[whole.word][0]}"]
    elif isinstance(whole, Not) and isinstance(whole.statement, Word) and not conjecture.condition:
        predicate = _predicates(notation)[whole.statement.word][0]
        claim = [f"no {noun} {predicate.replace('for some $', 'for any $')}"]
    elif claim == [whole] and isinstance(whole, Comparison) and conjecture.needs_equilibrium(whole):
        claim = [f"every {noun} has", whole]
    elif any(map(conjecture.needs_equilibrium, clauses(conjecture.implication))):
        claim = [f"at every {noun}", ",", *claim]
    write_sentence(notation, [opening, *claim])


def write_sentence(notation: Notation, parts: list[str | Statement]) -> None:
    """Write words, commas and statements as one sentence. A long statement is displayed."""
    document, text = notation.document, ""
    parts = [*parts, "."]
    while parts:
        part = parts.pop(0)
        if isinstance(part, str):
            text += part if part in (",", ".") else f" {part}"
            continue
        formulas = _formulas(part, notation)
        if len(formulas) == 1 and fits_in_a_line(flat := slashed(formulas[0])) and "/(" not in flat:
            text += f" ${flat}$"
            continue
        document.say(text.strip())
        text, end = "", str(parts.pop(0)) if parts[0] in (",", ".") else ""
        notation.references[part] = document.display(*formulas, end=end)
    if text:
        document.say(text.strip())


def _phrases(statement: Statement, notation: Notation, depth: int = 0) -> Iterator[str | Statement]:
    """Yield a statement in words, but for comparisons and for what would need brackets."""
    if isinstance(statement, Word):
        yield f"it {_predicates(notation)[statement.word][0]}"
    elif isinstance(statement, Not) and isinstance(statement.statement, Word):
        yield f"it {_predicates(notation)[statement.statement.word][1]}"
    elif isinstance(statement, Not):
        yield from ("it is false that", statement.statement)
    elif isinstance(statement, Iff | Implies) and not depth:
        left, right = (_phrases(side, notation, 1) for side in statement.sides)
        is_iff = isinstance(statement, Iff)
        yield from (
            (*left, "if and only if", *right) if is_iff else ("if", *left, ",", "then", *right)
        )
    elif isinstance(statement, And | Or) and depth < 2 and type(statement) in (And, Or):
        for index, part in enumerate(statement.parts):
            yield from (",", statement.conjunction) if index else ()
            yield from _phrases(part, notation, 2)
    else:
        yield statement


def _predicates(notation: Notation) -> dict[str, tuple[str, str]]:
    """Return what each word says of an equilibrium, and what its denial says."""
    conjecture = notation.conjecture
    is_open = conjecture.problem.has_ratio and not conjecture.has_ratio
    some, every = (" for some $b/c$", " for any $b/c$") if is_open else ("", "")
    against = ""
    if conjecture.against:
        against = f" against {listing(map(notation.exposition.label, conjecture.against))}"
    return {
        STABLE: (f"is stable{against}{some}", f"is not stable{against}{every}"),
        STABLE_WITH_SELF: (
            f"is stable{some}, with Self among the mutants",
            f"is not stable{every}, with Self among the mutants",
        ),
        ATTRACTING: ("attracts", "does not attract"),
        RESTORING: ("restores its shares", "does not restore its shares"),
    }


def _formulas(statement: Statement, notation: Notation) -> list[str]:
    """Return a statement's LaTeX, and the definition of each long radicand in it."""
    symbols, parts = dict(notation.of), list[str]()
    for root in dict.fromkeys(roots_in(statement)):
        if width(radicand := notation.typed(root.radicand)) > _WIDEST_RADICAND:
            name = Name(f"_{len(parts)}")
            symbols[name.name] = notation.letter(f"w_{{{len(parts) + 1}}}")
            parts.append(f"{symbols[name.name]} = {radicand}")
            statement = statement.substituted(root, SquareRoot(name))
    return [loosened(statement.latex(symbols)), *parts]


def _legend(notation: Notation) -> Iterator[str]:
    """Yield what the usual symbols mean, for a model that is given by its formulas alone."""
    problem, exposition = notation.conjecture.problem, notation.exposition
    if isinstance(exposition, GameExposition):
        return
    for each in exposition.parameters:
        for symbol, error in _ERRORS.items():
            if unlike(symbol, [each.latex]) != symbol:
                yield f"With probability ${notation.of[each.name]}$, {error}."
    models = models_in(problem)
    if shares := models[0].distribution:
        symbols = wording.in_a_sentence(notation.of[name] for name in shares.values())
        yield f"The shares of the reputations {Verbatim(listing(shares))} are {symbols}."
    if models[1:]:
        yield "A tilde marks the second model, and an equilibrium is a pair with one of each model."


def _subject(notation: Notation) -> str:
    """Return the population's name, as it stands within a sentence."""
    title = notation.exposition.title
    for opening, article in (("The ", "the "), ("Rest points ", "the rest points ")):
        if title.startswith(opening):
            return Verbatim(article + title.removeprefix(opening))
    return Verbatim(title)


def _glossary(notation: Notation) -> Iterator[str]:
    """Yield a sentence for each symbol of the statement that the model has not explained."""
    conjecture, exposition = notation.conjecture, notation.exposition
    names, found = conjecture.implication.names, list(clauses(conjecture.implication))
    has_payoffs = any(isinstance(each, Word) and each.word.startswith(STABLE) for each in found)
    if conjecture.has_ratio and RATIO in {*conjecture.box, *names} and not has_payoffs:
        yield f"Write ${notation.rho}$ for $b/c$."
    for name in sorted(names & exposition.meanings.keys()):
        yield f"Write ${notation.of[name]}$ for {exposition.meanings[name]}."
    if conjecture.derivatives:
        yield (
            f"A derivative follows the {exposition.nouns[0]}, by the implicit function theorem, "
            "and has no value where the Jacobian is singular."
        )
    if conjecture.thresholds:
        pairs = zip(conjecture.thresholds, conjecture.problem.mutants, strict=False)
        ties = (f"${notation.typed(each)}$ for {exposition.label(m)}" for each, m in pairs)
        yield (
            "That of an end of the range is that of each threshold which sets it. The thresholds, "
            f"at which the residents tie, are {listing(ties)}."
        )
    if any(map(conjecture.counts, found)):
        yield f"Write ${notation.of[COUNT]}$ for the number of {exposition.nouns[1]}."

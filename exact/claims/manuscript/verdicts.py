"""The verdict on the formulas or the number that one comment is about."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import plain
from exact.analysis.theorems.conjecture import Conjecture, clauses
from exact.analysis.theorems.equivalents import equivalent
from exact.analysis.theorems.evidence import value_at
from exact.analysis.theorems.points import instances, simple_points
from exact.api.theorems import Theorem, conjecture_of, prove
from exact.claims.claim import FOUND_DIGITS, Claim, Verdict, checked, rounds_to
from exact.errors import InputError, UndecidedError
from exact.syntax.names import Vocabulary
from exact.syntax.statements import RATIO, Comparison, parse_statement
from exact.syntax.tree import Name

_SAYS_NOTHING = "It says nothing"
_CALL = re.compile(r"(?:\\(?!m(?:ax|in)|in\b)[A-Za-z]+|\b[A-Za-z])(?:_\w|_\{[^{}]*\})?\([^(),]*,")
_POWER_OF_TEN = r"\s*(?:\\times|\\cdot|×)\s*10\s*\^\s*(?:\{\s*([-+]?[0-9]+)\s*\}|([0-9]))"


def read_with(statement: str, options: Mapping[str, Any]) -> Conjecture:
    """Return what `prove` would be asked, without deciding it."""
    rest = {name: value for name, value in options.items() if name != "effort"}
    return conjecture_of(statement, rest.pop("rule", None), rest.pop("norm", None), rest)[0]


def about_steps(steps: Sequence[tuple[str, ...]], options: Mapping[str, Any]) -> Claim:
    """Return one claim for all the steps of a comment, with the evidence of the first to fail."""
    theorems = [_decided(" ".join(step), options) for step in steps]
    failing = [index for index, each in enumerate(theorems) if each.verdict == "refuted"]
    failing = failing or [index for index, each in enumerate(theorems) if not each]
    shown = theorems[failing[0] if failing else 0]
    remarks = []
    if failing and theorems[1:]:
        first, *others = (str(index + 1) for index in failing)
        likewise = f", and so is part {' and part '.join(others)}" if others else ""
        remarks.append(f"Part {first} of {len(theorems)} is {shown.verdict}{likewise}.")
    if shown.verdict == "undecided":
        remarks.append(shown.reason)
    elif shown.correction:
        reach = "proved for the whole range" if shown.correction_is_proved else "at this point"
        true = _in_own_symbols(shown, steps[failing[0]], options.get("let", {}))
        remarks.append(f"The true formula, {reach}: {true}")
    elif failing and re.search(r"[0-9]\.[0-9]{2}", " ".join(steps[failing[0]])):
        remarks.append("A decimal is taken exactly here; `% exact value` checks a rounded one.")
    elif not failing:
        caveats = ("".join(each.reason.partition(_SAYS_NOTHING)[1:]) for each in theorems)
        remarks += filter(None, dict.fromkeys(caveats))
    statement = " and ".join(each.statement for each in theorems)
    claim = Claim("", "", statement, Verdict(shown.verdict), found=shown.summary)
    formula = shown._question[0].statement if shown._question else None
    printed = shown.statement if failing or not theorems[1:] else None
    return checked(
        replace(claim, printed=printed, reason=" ".join(remarks) or None, _formula=formula)
    )


def about_condition(formula: str, statement: str, options: Mapping[str, Any]) -> Claim:
    """Return the claim that a formula is a condition, with the true one if it is refuted."""
    both = f"({formula}) iff ({statement})"
    claim = about_steps([(both,)], options)
    if claim.verdict != Verdict.REFUTED:
        return claim
    # The formula may bring in b/c, on which the condition then depends.
    asked = replace(read_with(statement, options), box=read_with(both, options).box)
    try:
        found = equivalent(asked, None, options.get("effort", 1), None)
    except (InputError, UndecidedError):
        return claim
    if found.decision.method is None:
        return claim
    if isinstance(found.condition, bool):
        true = f"{statement} holds {'everywhere' if found.condition else 'nowhere'} in the range."
    else:
        symbols = {RATIO: "b/c"} | _symbols(asked, options.get("let", {}))
        true = f"The true condition, proved for the whole range: {found.condition.latex(symbols)}"
    return replace(claim, reason=true)


def _decided(statement: str, options: Mapping[str, Any]) -> Theorem:
    try:
        return prove(statement, **options)
    except InputError as error:
        call = _CALL.search(statement)
        if call and str(error).startswith("statement,"):
            form = f"a function of several arguments ({call[0]}...) is not supported"
            raise InputError(f"{form}, unless --let declares it as a symbol; {error}") from None
        raise


def _in_own_symbols(theorem: Theorem, step: tuple[str, ...], let: Mapping[str, str]) -> str:
    """Return the correction as LaTeX, with the symbols of `--let` and the left side as typed."""
    assert theorem._question is not None
    conjecture = theorem._question[0]
    name = str(theorem.correction).partition(" ")[0]
    symbols = _symbols(conjecture, let, name)
    names = {*symbols, *conjecture.box, name}
    if isinstance(conjecture.statement, Comparison) and len(step) == 3:
        for side, typed in zip(conjecture.statement.parts, step[::2], strict=True):
            symbols |= {name: typed} if side == Name(name) else {}
    return parse_statement(theorem.correction, names, where="the true formula").latex(symbols)


def _symbols(conjecture: Conjecture, let: Mapping[str, str], *more: str) -> dict[str, str]:
    """Return the LaTeX of each name: the manuscript's symbol for it, or else the model's."""
    problem = conjecture.problem
    symbols = {each.name: each.latex for each in problem.parameters}
    symbols |= {each.name: each.latex for each in problem.quantities}
    names = Vocabulary({*symbols, *conjecture.box, *more})
    return symbols | {known: own for own, meaning in let.items() if (known := names.find(meaning))}


def about_number(name: str, printed: str, line: str, options: Mapping[str, Any]) -> Claim:
    """Return the claim that a number stands in a line, and that a value rounds to it.

    Parameters have their values or their defaults, so only ranges that are one point count.
    """
    number = _in_plain(printed)
    rounds_to(Algebraic(0), number)  # This refuses what is no number.
    points = [side for side in options.get("box", ()) if not re.search(r"[<>≤≥∈\\]|\bin\b", side)]
    values = _values(name, {**options, "box": points, "ei_per_ea": None})
    statement = f"{name} is {number}"
    if not values:
        return checked(Claim.that(statement, False, printed=number, found="no value"))
    if len({rounds_to(value, number) for value in values}) > 1:
        listed = ", ".join(value.decimal(FOUND_DIGITS) for value in values)
        raise InputError(f"{name} is {listed} at different equilibria; choose one with --if")
    claim = Claim.about_value(statement, number, values[0])
    if values[1:]:
        claim = replace(claim, found=", ".join(each.decimal(FOUND_DIGITS) for each in values))
    if _stands_in(number, _in_plain(line)):
        return claim
    reason = f"{number} does not stand in the text of this line."
    return replace(claim, verdict=Verdict.REFUTED, reason=reason)


def _values(name: str, options: Mapping[str, Any]) -> list[Algebraic]:
    """Return the different values of a formula at the equilibria that meet the condition."""
    conjecture = read_with(f"{name} = 0", options)
    if not isinstance(conjecture.statement, Comparison) or conjecture.small:
        raise InputError("`% exact value` takes a name or a formula, and then a number")
    formula = next(conjecture.expanded(conjecture.statement).formulas())
    whole = conjecture.implication
    needs_equilibrium = any(map(conjecture.needs_equilibrium, clauses(whole)))
    if loose := [each for each in conjecture.box if needs_equilibrium or each in whole.names]:
        raise InputError(f"{name} needs a value for {loose[0]}; give it with --ratio or --set")
    # This fails just where the condition holds.
    never = replace(conjecture, statement=parse_statement("0 = 1", (), where=""))
    values: list[Algebraic] = []
    for instance in instances(never, simple_points(conjecture.box, 1)[0]):
        if instance.is_open or (needs_equilibrium and instance.site and instance.place is None):
            raise UndecidedError("there is a continuum of equilibria, or attraction is not decided")
        value = value_at(formula, instance) if instance.fails else None
        if isinstance(value, Algebraic) and value not in values:
            values.append(value)
    return values


def _in_plain(text: str) -> str:
    r"""Return a text with its numbers as a comment gives them: 2e-3 for 2\times 10^{-3}."""
    text = re.sub(r"\\[,;!]|\\ |~", "", plain(text))
    text = re.sub(r"\s*\\%", "%", text)
    text = re.sub(r"(?<=[0-9])\{,\}(?=[0-9]{3})", "", text)
    text = re.sub(r"\\[dt]?frac\{([0-9]+)\}\{([0-9]+)\}", r"\1/\2", text)
    return re.sub(rf"(?<=[0-9]){_POWER_OF_TEN}", lambda at: f"e{int(at[1] or at[2])}", text)


def _stands_in(number: str, line: str) -> bool:
    """Return whether the number stands there whole, with no further digit or minus sign."""
    whole = rf"(?<![0-9.])(?<![0-9]/){re.escape(number)}(?![./]?[0-9]|[eE][-+]?[0-9])"
    is_negated = re.compile(r"(?:^|[$=<>(\[,]|\\[a-z]+)\s*-\s*$|\s-$")
    return any(not is_negated.search(line[: at.start()]) for at in re.finditer(whole, line))

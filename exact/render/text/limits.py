"""Limits as the errors vanish, as text and as JSON (docs/how-to/limits.md)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from exact.algebra.numbers.neighbours import digits_apart
from exact.algebra.series.puiseux import Term
from exact.algebra.series.text import closed_form, exactly, series_text
from exact.analysis.ladder.shares.results import IsolatedShare, LimitShare, LimitShares
from exact.api.limits import Expansion
from exact.model.notation import rule_name
from exact.model.problem import Problem
from exact.render import json_shapes
from exact.render.json_shapes import Json
from exact.render.text.layout import formula_text, table
from exact.render.text.populations import attraction, heading, mutant_names

if TYPE_CHECKING:
    pass

_ENDS = {"lower": "lower end of b/c", "upper": "upper end of b/c"}
_WITHOUT_TERMS = {
    "empty": "The stable range of b/c is empty",
    "unbounded": "The stable range of b/c has no upper end",
    "undefined": "The quantity divides by 0",
}
_TERMS_ON_A_LINE = 5


def principal(expansions: Sequence[Expansion]) -> Expansion:
    """The branch that stands for all: stable, attracting and cooperative, as far as any is."""
    return max(
        reversed(expansions),
        key=lambda branch: (
            branch.kind != "empty",
            bool(branch.attracting),
            branch.cooperation or 0,
        ),
    )


def expansions_text(problem: Problem, expansions: Sequence[Expansion], digits: int) -> str:
    (variable,) = problem.symbols
    labels = {each.name: each.label for each in problem.quantities} | _ENDS
    blocks = [heading(problem, f", as {variable} -> 0")]
    for index, expansion in enumerate(expansions, 1):
        starts = ", ".join(
            f"{labels[name]} = {series_text(terms, None, digits, variable)}"
            + " + ..." * bool(terms)
            for name, terms in expansion.unknowns.items()
        )
        title = (
            f"Equilibrium {index} of {len(expansions)}, {attraction(expansion.attracting)}, "
            f"with {starts}"
        )
        lines = _expansion_lines(problem, expansion, labels[expansion.quantity], digits)
        blocks.append("\n".join([title, *lines]))
    return "\n\n".join(
        blocks if expansions else [*blocks, f"No equilibrium is left for small {variable}."]
    )


def _expansion_lines(problem: Problem, expansion: Expansion, name: str, digits: int) -> list[str]:
    if expansion.kind != "series":
        return [f"  {_WITHOUT_TERMS[expansion.kind]} for all small {expansion.variable}."]
    terms = expansion.terms
    shown = terms[:_TERMS_ON_A_LINE]
    remainder = expansion.remainder if shown == terms else terms[len(shown)].exponent
    lines = [f"  {name} = {series_text(shown, remainder, digits, expansion.variable)}"]
    if expansion.remainder is None:
        lines.append("  The series ends: there are no further terms.")
    if expansion.mutants:
        lines.append(
            f"  This end is set by {mutant_names(expansion.mutants, problem.mutant_name)}."
        )
    rows = [
        (str(term.exponent), term.coefficient.decimal(digits), exactly(term.coefficient))
        for term in terms
    ]
    return [*lines, "", table(("power", "coefficient", "exactly"), rows, 2)] if rows else lines


def expansions_json(
    problem: Problem, quantity: str, expansions: Sequence[Expansion], digits: int
) -> Json:
    return {
        **json_shapes.subject(problem),
        "quantity": quantity,
        **(_expansion_json(principal(expansions), digits) if expansions else {}),
        "branches": [_expansion_json(expansion, digits) for expansion in expansions],
    }


def _expansion_json(expansion: Expansion, digits: int) -> Json:
    return {
        "kind": expansion.kind,
        "terms": _terms_json(expansion.terms, digits),
        "remainder": _optional_text(expansion.remainder),
        "mutants": list(expansion.mutants),
        "phi": _terms_json(expansion.phi, digits),
        "unknowns": {name: _terms_json(t, digits) for name, t in expansion.unknowns.items()},
        "attracting": expansion.attracting,
    }


def _terms_json(terms: Iterable[Term], digits: int) -> list[Json]:
    return [
        {
            "exponent": str(term.exponent),
            "coefficient": json_shapes.number(term.coefficient, digits),
        }
        for term in terms
    ]


def shares_text(title: str, result: LimitShares, digits: int, ratio: str | None = None) -> str:
    blocks = [title, *(_share_text(share, digits) for share in result.shares)]
    blocks += [_isolated_text(share, digits) for share in result.isolated]
    if not (result.shares or result.isolated or result.undecided):
        where = "a fixed b/c" if ratio is None else f"b/c = {ratio}"
        blocks.append(f"No stable mixture keeps a share of 0 < q < 1 at {where}.")
    for kind, reasons in (("Not stable", result.excluded), ("Undecided", result.undecided)):
        if reasons:
            blocks.append("\n  ".join([kind, *reasons]))
    return "\n\n".join(blocks)


def _share_text(share: LimitShare, digits: int) -> str:
    title = f"Stable for {share.stable.text(digits)} and small eps, {attraction(share.attracting)}"
    facts = [("limit", formula_text(share.share))]
    if share.share is None:
        facts = [("limit", f"a root q of {formula_text(share.equation)}")]
    if share.correction is not None:
        facts.append(("correction", f"({formula_text(share.correction)})*eps"))
    if share.terms:
        facts.append(("at this b/c", series_text(share.terms, Fraction(2), digits)))
    for name, ends in (("share", share.ends), ("cooperation", share.cooperation)):
        low, high = (closed_form(end) or end.decimal(digits_apart(ends, digits)) for end in ends)
        facts.append((f"{name} over the range", f"{low} to {high}"))
    subject = f"  The share of {rule_name(share.rules[0])}, with r = b/c:"
    return "\n".join([title, subject, table((), facts, indent=2)])


def _isolated_text(share: IsolatedShare, digits: int) -> str:
    ratio, cooperation = (
        closed_form(value) or value.decimal(digits) for value in (share.ratio, share.cooperation)
    )
    facts = [
        (
            f"share of {rule_name(share.rules[0])}",
            series_text(share.terms, share.remainder, digits),
        ),
        ("cooperation tends to", cooperation),
    ]
    title = f"Stable at exactly b/c = {ratio} and small eps, {attraction(share.attracting)}"
    return f"{title}\n{table((), facts, indent=2)}"


def shares_json(result: LimitShares, digits: int) -> Json:
    return {
        "shares": [_share_json(share, digits) for share in result.shares],
        "isolated": [_isolated_json(share, digits) for share in result.isolated],
        "excluded": list(result.excluded),
        "undecided": list(result.undecided),
    }


def _share_json(share: LimitShare, digits: int) -> Json:
    return {
        "share": _optional_text(share.share),
        "correction": _optional_text(share.correction),
        "equation": str(share.equation),
        "terms": _terms_json(share.terms, digits),
        "stable": json_shapes.ranges([share.stable], digits),
        "ends": [
            {"q": json_shapes.number(q, digits), "cooperation": json_shapes.number(helped, digits)}
            for q, helped in zip(share.ends, share.cooperation, strict=True)
        ],
        "attracting": share.attracting,
    }


def _isolated_json(share: IsolatedShare, digits: int) -> Json:
    return {
        "ratio": json_shapes.number(share.ratio, digits),
        "terms": _terms_json(share.terms, digits),
        "remainder": _optional_text(share.remainder),
        "phi": [json_shapes.number(phi, digits) for phi in share.phi],
        "cooperation": json_shapes.number(share.cooperation, digits),
        "attracting": share.attracting,
    }


def _optional_text(value: object) -> str | None:
    return None if value is None else str(value)

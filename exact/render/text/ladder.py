"""The ladder's censuses and limiting shares, as text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from exact.algebra.numbers.neighbours import decimals_apart, digits_apart
from exact.algebra.ranges import ranges_text
from exact.algebra.series.text import closed_form, series_text
from exact.api.ladder import without_mirror_images
from exact.api.results import Equilibrium
from exact.model.notation import norm_name, population_title, rule_name
from exact.render.text.layout import counting, formula_text, table
from exact.render.text.populations import attraction, stable_label

if TYPE_CHECKING:
    from exact.analysis.ladder.shares.results import IsolatedShare, LimitShare, LimitShares
    from exact.analysis.mixtures.results import Degeneracy, Mixtures


def census_text(equilibria: Sequence[Equilibrium], digits: int) -> str:
    """Return the paper's Table 1, for any parameters."""
    others = [equilibrium for equilibrium in equilibria if "C" in equilibrium.rule]
    distinct = without_mirror_images(others)
    rows = [
        (
            equilibrium.rule,
            equilibrium.norm,
            norm_label(equilibrium.norm),
            ranges_text(equilibrium.stable, digits),
            equilibrium.cooperation.decimal(digits),
            equilibrium.phi.decimal(digits) + ("" if equilibrium.attracting else " (repelling)"),
        )
        for equilibrium in distinct
    ]
    summary = (
        f"{counting(len(equilibria), 'stable population')} of one rule: "
        f"{len(equilibria) - len(others)} with AllD, and {len(distinct)} distinct others."
    )
    if not rows:
        return summary
    header = ("rule", "norm", "name", stable_label(distinct[0].mutants), "cooperation", "Phi")
    return f"{summary}\n\n{table(header, rows)}"


def norm_label(norm: str) -> str:
    """Return the norm's name, for a column beside its signs."""
    return "" if norm_name(norm) == norm else norm_name(norm)


def mixed_census_text(mixtures: Mixtures, digits: int) -> str:
    distinct = without_mirror_images(mixtures.branches)
    kinds = Counter(branch.attracting for branch in distinct)
    rows = [
        (
            "+".join(branch.rules),
            branch.norm,
            norm_label(branch.norm),
            " to ".join(decimals_apart((end.q for end in branch.ends), digits)),
            ranges_text(branch.stable, digits),
            {True: "", False: "repelling", None: attraction(None)}[branch.attracting],
        )
        for branch in distinct
    ]
    blocks = [
        f"{counting(len(mixtures.branches), 'arc')} of stable mixtures. The distinct ones: "
        f"{kinds[True]} attracting, {kinds[False]} repelling"
        + (f", {kinds[None]} undecided." if kinds[None] else ".")
    ]
    if rows:
        blocks.append(table(("rules", "norm", "name", "share of the first", "stable", ""), rows))
    if others := without_mirror_images(mixtures.degeneracies):
        blocks.append("\n".join(map(_degeneracy, others)))
    return "\n\n".join(blocks)


def _degeneracy(other: Degeneracy) -> str:
    return (
        f"{other.kind.capitalize()}: {population_title(other.rules, other.norm)}: {other.reason}."
    )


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

"""The censuses of third-order norms, as text."""

from collections import Counter
from collections.abc import Sequence

from exact.algebra.ranges import ranges_text
from exact.api.results import Equilibrium
from exact.api.third_order import NormQuestion, StableNorm, without_relabellings
from exact.model.third_order.tables import builtin_name
from exact.render.text.layout import counting, table

# The census of binary third-order models.
#
# A census is never empty, because AllD is stable under every norm.


_MODELS_KEY = "Actions are for GG, GB, BG, BB (donor first); assessments for GGC, GGD, ..., BBD."


def model_census_text(results: Sequence[Equilibrium], digits: int) -> str:
    """Return a table with one row for both labellings of a model, the most cooperative first."""
    others = [result for result in results if "C" in result.model.rule]
    distinct = sorted(without_relabellings(others), key=lambda row: row.cooperation, reverse=True)
    summary = (
        f"{results[0].errors}\n\n"
        f"{counting(len(results), 'stable population')} among 4,096 binary third-order norms: "
        f"{len(results) - len(others)} with AllD, and {len(distinct)} distinct others."
    )
    rows = [
        (
            result.model.rule,
            "".join(result.model.tables()["assessment"].values()),
            builtin_name(result.model) or "",
            ranges_text(result.stable, digits),
            result.cooperation.decimal(digits),
            result.distribution["G"].decimal(digits),
        )
        for result in distinct
    ]
    header = ("action", "assessment", "name", "stable", "cooperation", "share of G")
    return f"{summary}\n{_MODELS_KEY}\n\n{table(header, rows)}" if rows else summary


# The census of norms with punishment or with updates of the recipient.


_NORMS_KEY = "Actions are for GG, GB, BG, BB (donor first). Add --json for the list of norms."


def norm_census_text(question: NormQuestion, found: Sequence[StableNorm]) -> str:
    """Return how many norms there are with each rule."""
    norms, (lower, upper), least = question.norms, question.ratios, question.min_cooperation
    setting = str(norms.errors)
    kind = " with updates of the recipient" if norms.recipient_updates else ""
    if norms.punishment:
        setting += ", alpha = {}, beta = {}".format(*norms.punishment)
        kind = " with punishment"
    ratios = f"some b/c > {lower}" if upper is None else f"some b/c between {lower} and {upper}"
    summary = (
        f"{setting}\n\n"
        f"Up to exchanging G and B, there are {norms.count:,} norms{kind}.\n"
        f"Stable at {f'b/c = {lower}' if lower == upper else ratios}"
        f"{'' if least is None else f', with cooperation above {least}'}: {len(found):,}."
    )
    rows = [(rule, f"{count:,}") for rule, count in Counter(each.rule for each in found).items()]
    return f"{summary}\n{_NORMS_KEY}\n\n{table(('action', 'norms'), rows)}" if rows else summary

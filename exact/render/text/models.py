"""The census of binary third-order models, as text and as JSON.

A census is never empty, because AllD is stable under every norm.
"""

from collections.abc import Sequence

from exact.algebra.ranges import ranges_text
from exact.api.censuses import without_relabellings
from exact.api.results import Equilibrium
from exact.model.third_order.tables import builtin_name
from exact.render import json_shapes
from exact.render.json_shapes import Json
from exact.render.text.layout import counting, table

_KEY = "Actions are for GG, GB, BG, BB (donor first); assessments for GGC, GGD, ..., BBD."


def model_census_text(results: Sequence[Equilibrium], digits: int) -> str:
    """One row for both labellings of a model, the most cooperative first."""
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
    return f"{summary}\n{_KEY}\n\n{table(header, rows)}" if rows else summary


def model_census_json(results: Sequence[Equilibrium], digits: int) -> Json:
    return {
        "parameters": json_shapes.parameters(results[0].errors),
        "models": [
            {
                "model": result.model.tables(),
                "name": builtin_name(result.model),
                **json_shapes.equilibrium(result, digits),
            }
            for result in results
        ],
    }

"""`exact solve --symbolic`, apart from `solve` because it alone needs sympy."""

from collections.abc import Mapping
from typing import Any

import exact
from exact.cli.output import show
from exact.render.symbolic import symbolic_json, symbolic_text


def show_symbolic(rule: str, norm: str, as_json: bool, options: Mapping[str, Any]) -> None:
    solution = exact.solve_symbolic(rule, norm, **options)
    show(
        as_json,
        None,
        text=lambda _: symbolic_text(solution),
        document=lambda _: symbolic_json(solution),
    )

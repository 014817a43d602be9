"""Figures drawn from exact values. Numbers become floats only as coordinates."""

from exact.render.figures import backend  # noqa: F401  # Must come before matplotlib.

# isort: split

from collections.abc import Callable, Iterable
from contextlib import nullcontext
from typing import Any, TypeVar, Unpack, overload

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exact.algebra.numbers.rationals import plain
from exact.errors import InputError, quoted
from exact.files import PathLike, write_whole
from exact.model.choice import Choice
from exact.model.parameters import reject_unknown
from exact.options import DYNAMICS, FINITE
from exact.parallel import Progress, default_jobs
from exact.render.figures import fixed_points, region, simplex, stationary, varied
from exact.render.figures.canvas import format_of, house_style, rendered
from exact.render.figures.ladder import cooperation, diagonal, norm_map, phase, shares
from exact.render.figures.request import MODEL_OPTIONS, PlotOptions, Request

__all__ = ["plot"]


# What draws each kind, and its options besides the title, ei, ea and the dynamics.
_KINDS: dict[str, tuple[Callable[[Request], Figure], str]] = {
    "map": (norm_map.draw, "eps min_cooperation ratio_max"),
    "shares": (shares.draw, "eps rule norm ratio_max samples"),
    "phase": (phase.draw, "rule norm eps_min eps_max ratio_max samples"),
    "cooperation": (cooperation.draw, "eps rule norm eps_min eps_max samples"),
    "fixed-points": (diagonal.draw, "eps rule norm samples"),
    "simplex": (simplex.draw, "eps rules norm ratio samples"),
    "stationary": (stationary.draw, f"eps rules norm ratio {' '.join(FINITE)}"),
    "region": (
        region.draw,
        "statement box let eps rule rules fixed_shares norm ratio ratio_max samples",
    ),
}
_AXIS = "rule norm vary vary_min vary_max eps_min eps_max ratio_max samples"
# The same kinds for any one population. These take every option of a `Choice` as well.
_MODEL_KINDS = {
    "phase": (varied.draw_ranges, _AXIS),
    "cooperation": (varied.draw_quantity, f"{_AXIS} quantity"),
    "fixed-points": (fixed_points.draw, "rule norm samples"),
    "simplex": _KINDS["simplex"],
    "stationary": _KINDS["stationary"],
    "region": _KINDS["region"],
}
_NEEDS_THE_LADDER = {
    "map": "it compares the ladder's norms",
    "shares": "it mixes the ladder's rules",
}


_Panels = TypeVar("_Panels", bound=Axes | Iterable[Any])


@overload
def plot(
    kind: str,
    path: PathLike | None = None,
    *,
    ax: None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[PlotOptions],
) -> Figure: ...


@overload
def plot(
    kind: str,
    *,
    ax: _Panels,
    jobs: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[PlotOptions],
) -> _Panels: ...


def plot(
    kind: str,
    path: PathLike | None = None,
    *,
    ax: Axes | Iterable[Any] | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[PlotOptions],
) -> Figure | Axes | Iterable[Any]:
    """Draw `map`, `shares`, `phase`, `cooperation`, `fixed-points`, `simplex` or `region`.

    All but the first two take any `model`, and so does `stationary`, with the options of `finite`.
    A `region` is where a `statement` holds, on a `box` of two
    parameters. `vary` names the parameter along the axis, and `quantity` what
    to draw in place of cooperation. `title` replaces the figure's own, and "" leaves it out. With
    a `path` that ends in .pdf, .svg or .png, the figure is written there too.
    See docs/how-to/figures.md.

    It returns a new `Figure`. Given `ax`, it draws there in your style and returns `ax`. A figure
    of several panels takes as many axes, as `subplots` makes them.

    >>> figure = exact.plot("cooperation", "l3.png", model="L3", samples=5)
    >>> from matplotlib.figure import Figure
    >>> left, right = Figure().subplots(1, 2)
    >>> exact.plot("phase", ax=right, model="L3", samples=5) is right
    True
    """
    reject_unknown(options, PlotOptions)
    name = plain(str(kind)).lower().replace("_", "-")
    if name not in _KINDS:
        raise InputError(f"figure {quoted(kind)} is not one of {', '.join(_KINDS)}")
    request = Request(options, progress, None if ax is None else _axes_of(ax, path))
    if not request.is_about_a_model:
        (draw, own), shared = _KINDS[name], {"ei", "ea", *DYNAMICS}
    elif name in _MODEL_KINDS:
        (draw, own), shared = _MODEL_KINDS[name], {*Choice.__annotations__}
    else:
        given = next(filter(request.has, MODEL_OPTIONS), "staying").replace("_", "-")
        raise InputError(f"{given} does not apply to the {name} figure: {_NEEDS_THE_LADDER[name]}")
    allowed = {"title", *shared, *own.split()}
    for option, value in options.items():
        if value is not None and option not in allowed:
            raise InputError(f"{option.replace('_', '-')} does not apply to the {name} figure")
    file_format = "" if path is None else format_of(path)
    with default_jobs(jobs), house_style() if ax is None else nullcontext():
        figure = draw(request)
    if path is not None:
        write_whole(path, rendered(figure, file_format))
    return figure if ax is None else ax


def _axes_of(ax: object, path: PathLike | None) -> list[Axes]:
    if path is not None:
        raise InputError("a path does not apply together with ax; save your figure with savefig")
    given = list(numpy.array(ax, dtype=object).flat)
    if not all(isinstance(each, Axes) for each in given):
        raise InputError(f"ax {quoted(ax)} must be matplotlib's Axes, or a list or array of them")
    return given

"""The look that all figures share, and their way into a file."""

import io
import math
import os
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from matplotlib.transforms import offset_copy

from exact.algebra.numbers.number import Algebraic
from exact.algebra.ranges import Range, ends_of
from exact.errors import InputError, quoted
from exact.files import PathLike
from exact.render.figures.request import MAX_RATIO, Request

PAGE_WIDTH = 6.5  # Inches: the text width of an article with margins of one inch.
INK, FAINT = "#222222", "#dddddd"


# Okabe and Ito's palette for colour-blind readers, with grey in place of black.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#56b4e9", "#cc79a7", "#d55e00", "#f0e442", "#888888")


_FAR = 1e150
_GAP_ABOVE_A_KEY = 0.07  # Inches.
# A date would make each run's file different.
_METADATA: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
    "png": {},
}
_STYLE: dict[str, Any] = {
    "font.family": "STIXGeneral",  # Ships with matplotlib.
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.formatter.use_mathtext": True,
    "figure.titlesize": 9,
    "grid.color": FAINT,
    "grid.linewidth": 0.4,
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,  # Journals refuse the default, Type 3.
    "ps.fonttype": 42,
    "savefig.dpi": 300,
    "svg.hashsalt": "exact",
}
_SMALL_KEY: dict[str, Any] = {
    "loc": "upper center",
    "fontsize": "x-small",
    "frameon": False,
    "borderaxespad": 0,
    "columnspacing": 0.8,
    "handlelength": 1.2,
    "handletextpad": 0.3,
}
_FILE_SETTINGS = ("savefig.", "pdf.", "ps.", "svg.", "pgf.", "agg.", "path.")
_STYLE_LOCK = threading.RLock()


@contextmanager
def house_style() -> Iterator[None]:
    """Set the house style for a while, in the one global table that matplotlib reads."""
    with _STYLE_LOCK, matplotlib.style.context(_STYLE, after_reset=True):
        yield


class _Figure(Figure):
    """A figure that keeps the house style when the user saves or shows it."""

    def savefig(self, fname: Any, **options: Any) -> None:
        """Save in the house style, except where the user's `rcParams` say how files are written."""
        settings: Any = matplotlib.rcParams
        kept: Any = {
            name: settings[name]
            for name, default in matplotlib.rcParamsDefault.items()
            if name.startswith(_FILE_SETTINGS) and settings[name] != default
        }
        suffix = Path(fname).suffix[1:] if isinstance(fname, str | os.PathLike) else ""
        file_format = (options.get("format") or suffix or settings["savefig.format"]).lower()
        if isinstance(fname, PdfPages):  # It embeds its fonts later, under the caller's setting.
            kept |= settings.find_all("fonttype")
        elif file_format in _METADATA:
            options["metadata"] = _METADATA[file_format] | (options.get("metadata") or {})
        with house_style(), matplotlib.rc_context(kept):
            super().savefig(fname, **options)

    def _repr_png_(self) -> bytes:
        """Return a picture for a notebook, which shows a plain `Figure` only after pyplot."""
        return rendered(self, "png", dpi=130)


class Page:
    """Where a figure is drawn: on a page of its own, or on the axes that the user gave."""

    def __init__(self, request: Request, rows: int = 1, columns: int = 1) -> None:
        """Refuse the wrong number of axes, so make it before any long work."""
        self._given, self._shape, self._title = request.axes, (rows, columns), request.title
        if self._given is not None and len(self._given) != rows * columns:
            panels = "one panel" if rows * columns == 1 else f"{rows} x {columns} panels"
            raise InputError(f"this figure has {panels}, but ax has {len(self._given)}")

    def open(self, height: float, title: str, width: float = PAGE_WIDTH, **grid: Any) -> list[Axes]:
        """Return the panels, row by row. A user's own title replaces `title`.

        On a user's axes, the first panel has the title.
        """
        title = title if self._title is None else self._title
        if self._given is None:
            figure = _Figure((width, height), layout="constrained")
            figure.suptitle(title)
            self.panels = list(figure.subplots(*self._shape, squeeze=False, **grid).flat)
        else:
            self.panels = list(self._given)
            self.panels[0].set_title(title, fontsize="medium")
        return self.panels

    def name_panel(self, axes: Axes, name: str) -> None:
        """Title a panel. On a user's first axes the name goes beneath any title of theirs."""
        has_title = self._given and self._title and axes is self.panels[0]
        axes.set_title(f"{self._title}\n{name}" if has_title else name)

    def key(self, handles: Iterable[Any], names: Iterable[str], **layout: Any) -> None:
        """Add a key below our own figure, or within the last of a user's axes."""
        if self._given is None:
            self.figure.legend(handles, names, **{"loc": "outside lower center", **layout})
        else:
            self.panels[-1].legend(handles, names, fontsize="small")

    def with_key(self, *, is_full: bool = False) -> Figure:
        """Return the figure, with one entry in its key for each label of its one panel.

        A panel that `is_full` has no empty corner, so on a user's axes the key goes beneath it.
        """
        handles, names = self.panels[0].get_legend_handles_labels()
        if not (entries := dict(zip(names, handles, strict=True))):
            return self.figure
        if is_full and self._given:
            _key_beneath(self.panels[0], entries)
        else:
            self.key(entries.values(), entries, ncols=2 if max(map(len, entries)) < 45 else 1)
        return self.figure

    @property
    def figure(self) -> Figure:
        figure: Figure = self.panels[0].figure.figure  # Also from within a subfigure.
        return figure


def _key_beneath(axes: Axes, entries: dict[str, Any]) -> None:
    """Add a key under the panel's labels, in as many columns as fit its width."""
    figure, place = axes.figure.figure, axes.get_position(original=True)
    width, height = place.transformed(axes.figure.transSubfigure).size
    whole: Any = axes.get_tightbbox()
    drop = (axes.bbox.y0 - whole.y0) / figure.dpi + _GAP_ABOVE_A_KEY
    for columns in range(len(entries), 0, -1):
        key = axes.legend(
            entries.values(),
            entries,
            ncols=columns,
            bbox_to_anchor=(0.5, 0),
            bbox_transform=offset_copy(axes.transAxes, figure, y=-drop),
            **_SMALL_KEY,
        )
        if key.get_window_extent().width <= width:
            break
    if figure.get_layout_engine() is None:  # Nothing else will make room for the key and title.
        below, above = (
            min(pixels / height, 1 / 3) * place.height
            for pixels in (key.get_window_extent().height, (whole.y1 - axes.bbox.y1) * 2 / 3)
        )
        axes.set_position((place.x0, place.y0 + below, place.width, place.height - below - above))
        axes.set_in_layout(True)


def format_of(path: PathLike) -> str:
    """Return the format that a file's name asks for, or refuse the name."""
    target = Path(path)
    file_format = target.suffix.lower().removeprefix(".")
    if file_format not in _METADATA:
        raise InputError(f"file {quoted(target.name)} must end in .pdf, .svg or .png")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: there is no folder {target.parent}")
    return file_format


def rendered(figure: Figure, file_format: str, dpi: int | None = None) -> bytes:
    """Return the file's bytes, which are the same whatever the user's `rcParams`."""
    buffer = io.BytesIO()
    with house_style():
        figure.savefig(buffer, format=file_format, dpi=dpi)
    return buffer.getvalue()


def span(window: Range) -> tuple[float, float]:
    """Return the ends as coordinates. Infinity, and what no float holds, lie beyond every axis."""
    beyond = 10 * MAX_RATIO
    ends = window.lower, beyond if window.upper is None else window.upper
    lower, upper = (float(end if end < beyond else beyond) for end in ends)
    return lower, upper


def ratio_limit(windows: Iterable[Range], at_least: int) -> Fraction:
    """Return the end of a b/c axis that leaves some room after the last threshold."""
    ends = ends_of(windows)
    last = max((float(end) for end in ends if end is not None and end < MAX_RATIO), default=1.0)
    return min(max(Fraction(f"{2 * last:.1e}"), Fraction(at_least)), Fraction(MAX_RATIO))


def logarithmic(axes: Axes, name: str, lower: float | Fraction, upper: float | Fraction) -> None:
    """Make the x or y axis logarithmic, with labels that suit its span."""
    axes.set(**{f"{name}scale": "log", f"{name}lim": (float(lower), float(upper))})
    axis: Axis = getattr(axes, f"{name}axis")
    axis.set_minor_formatter(NullFormatter())
    if upper > 1000 * lower or (lower < 1e-4 and upper > 20 * lower):
        axis.set_major_locator(LogLocator(numticks=6))
        return
    if upper <= 8 * lower:
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    elif name == "y" or (upper <= 300 * lower and lower >= 1):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5), numticks=12))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))


def coordinate(value: Algebraic | Fraction) -> float:
    """Return a number as a float. What no float holds lies beyond every axis."""
    try:
        return max(-_FAR, min(float(value), _FAR))
    except OverflowError:
        return _FAR if value > 0 else -_FAR


class Scale(NamedTuple):
    """The visible part of an axis."""

    lower: float
    upper: float
    is_logarithmic: bool = False

    @staticmethod
    def fitting(heights: Sequence[float]) -> "Scale":
        """Return a scale for these rising values, unless a few run far off, as near a pole."""
        if not heights:
            return Scale(0, 1)
        tenth = len(heights) // 10
        low, high = heights[tenth], heights[-1 - tenth]
        reach = max(3 * (high - low), 1)  # No share or chance is ever cut off.
        lower, upper = max(heights[0], low - reach), min(heights[-1], high + reach)
        margin = max((upper - lower) / 25, abs(upper) / 1e9) if lower < upper else abs(upper) / 10
        return Scale(lower - (margin or 1), upper + (margin or 1))

    def position(self, value: float) -> float:
        """Return a value's place, from 0 to 1. What is out of sight counts as on the edge."""
        value = max(self.lower, min(value, self.upper))
        if self.is_logarithmic:
            return math.log(value / self.lower, self.upper / self.lower)
        return (value - self.lower) / (self.upper - self.lower)

    def clipped(self, values: Iterable[float]) -> list[float]:
        """Return the values within reach, since a line that ends too far off is drawn badly."""
        reach = 100 * (self.upper - self.lower)
        return [max(self.lower - reach, min(value, self.upper + reach)) for value in values]

    def apply(self, axes: Axes, name: str) -> None:
        if self.is_logarithmic:
            logarithmic(axes, name, self.lower, self.upper)
        else:
            axes.set(**{f"{name}lim": (self.lower, self.upper)})


def say_empty(axes: Axes, text: str) -> None:
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", va="center", style="italic")

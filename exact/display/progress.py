"""A progress bar in a notebook. It needs no widget, and a quick call never shows it."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

# Called with the number of tasks done and their total.
Progress: TypeAlias = Callable[[int, int], None]

DELAY, INTERVAL = 0.5, 0.2  # Seconds before the first drawing, and between two.
_outermost = threading.local()


@contextmanager
def watched(progress: Progress | None) -> Iterator[Progress | None]:
    """Yield the caller's own `progress`, or else in a notebook a bar for the outermost run."""
    shell = _notebook()
    # A cell that failed can leave its run suspended, so a run counts only within its own cell.
    if shell is None or getattr(_outermost, "cell", None) == shell.execution_count:
        yield progress
        return
    bar, cell = _Bar(), shell.execution_count
    _outermost.cell = cell
    try:
        yield progress or bar.update
    finally:
        if getattr(_outermost, "cell", None) == cell:
            _outermost.cell = None
        bar.remove()


def _notebook() -> Any:
    """Return Jupyter's shell, if this runs in one. IPython in a terminal has no kernel."""
    shell = sys.modules["IPython"].get_ipython() if sys.modules.get("IPython") else None
    return shell if hasattr(shell, "kernel") else None


class _Bar:
    def __init__(self) -> None:
        self._due = time.monotonic() + DELAY
        self._handle: Any = None

    def update(self, done: int, total: int) -> None:
        if time.monotonic() >= self._due:
            words = f"{done} of {total}"
            self._draw(f'<progress value="{done}" max="{total}"></progress> {words}', words)
            self._due = time.monotonic() + INTERVAL

    def remove(self) -> None:
        if self._handle is not None:
            self._draw("", "")

    def _draw(self, html: str, text: str) -> None:
        forms = {"text/html": html, "text/plain": text}
        if self._handle is None:
            self._handle = sys.modules["IPython.display"].display(forms, raw=True, display_id=True)
        else:
            self._handle.update(forms, raw=True)

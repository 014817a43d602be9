"""A budget that counts operations, so that it is the same on every machine."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


class OutOfWorkError(Exception):
    pass


class Work:
    """A budget of work. A unit is about one operation on one coefficient of a polynomial."""

    def __init__(self, budget: int, progress: Callable[[int, int], None] | None = None) -> None:
        self.budget, self.spent, self._progress = budget, 0, progress

    def spend(self, units: int) -> None:
        """Charge for an operation before it starts, and raise if that passes the budget."""
        if self.spent + units > self.budget:
            raise OutOfWorkError
        self.spent += units

    @contextmanager
    def aside(self, budget: int) -> Iterator[None]:
        """Charge the work inside the block to a budget of its own."""
        before, self.budget, self.spent = (self.budget, self.spent), budget, 0
        try:
            yield
        finally:
            self.budget, self.spent = before

    def report(self) -> None:
        if self._progress:
            self._progress(self.spent, self.budget)

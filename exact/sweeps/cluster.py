"""Running tasks on a Dask cluster, which needs the optional `distributed` package."""

import importlib
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from exact.errors import InputError, quoted

# Applies a function to tasks, and yields the results in any order.
Mapper: TypeAlias = Callable[[Callable[[Any], Any], Sequence[Any]], Generator[Any, None, None]]

CONNECT_SECONDS = 10


@contextmanager
def connect(address: str) -> Iterator[Mapper]:
    """A way to run tasks on the scheduler at `address`. Dask redoes those of a lost worker."""
    try:
        distributed = importlib.import_module("distributed")
    except ImportError:
        raise InputError(
            'a scheduler needs Dask; in the checkout, run pip install ".[cluster]"'
        ) from None
    if not isinstance(address, str) or not address.strip():
        # Dask would take a missing address from its own settings.
        raise InputError(f"scheduler {quoted(address)} must be an address, as in tcp://HOST:8786")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        raise InputError(f"cannot reach the scheduler {quoted(address)}: {_cause(error)}") from None

    def run(function: Callable[[Any], Any], tasks: Sequence[Any]) -> Generator[Any, None, None]:
        try:
            # No other reference to a future is kept, so the cluster frees each result once read.
            for future in distributed.as_completed(
                client.map(function, tasks, pure=False), loop=client.loop
            ):
                yield future.result()
        except Exception as error:
            raise InputError(
                f"the cluster at {quoted(address)} failed ({_cause(error)}); "
                "the same command resumes the sweep"
            ) from error

    try:
        yield run
    finally:
        client.close()


def _cause(error: Exception) -> str:
    return str(error).strip().partition("\n")[0] or type(error).__name__

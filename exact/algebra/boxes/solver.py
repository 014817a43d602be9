"""Asking z3, within a limit of time that holds whatever z3 does.

z3 may stop counting its steps, overrun its own timeout, and leave Python's handler of Ctrl-C
changed. So it runs in a process of its own, which can always be ended.
"""

from __future__ import annotations

import pickle
import sys
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from exact.algebra.boxes import z3_process
from exact.errors import InputError

if TYPE_CHECKING:
    from subprocess import Popen

# Versions 4.13.0 to 4.15.4 call some satisfiable questions unsatisfiable, which proves falsehoods.
OLDEST_Z3 = (4, 15, 8)

NoAnswer: TypeAlias = Literal["out of steps", "out of time", "broke down"]


class Answer(NamedTuple):
    """What z3 found. If it `fails`, `point` has each variable's value, to 60 places at least."""

    verdict: Literal["holds", "fails"] | NoAnswer
    point: tuple[Fraction, ...] = ()


class Solver:
    """z3, with `seconds` of processor time for all questions together. Close it after use."""

    def __init__(self, seconds: float) -> None:
        self._seconds_left = seconds
        self._process: Popen[bytes] | None = None

    def ask(self, script: str, names: Sequence[str], steps: int, seconds: float) -> Answer:
        """Return z3's answer to a `Script`, within so many of its own steps and so much time."""
        if (seconds := min(seconds, self._seconds_left)) <= 0:
            return Answer("out of time")
        messages: list[object] = [(script, names, steps, seconds)]
        if self._process is None:
            self._process, messages = _started(), [sys.path, *messages]
        process = self._process
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            process.stdin.write(b"".join(map(pickle.dumps, messages)))
            process.stdin.flush()
            answer, seconds = pickle.load(process.stdout)
        except (EOFError, OSError):
            answer = ("out of time" if process.wait() == z3_process.OUT_OF_TIME else "broke down",)
            self.close()
        self._seconds_left -= seconds
        return Answer(*answer)

    def close(self) -> None:
        """End z3's process, if there is one."""
        if self._process is not None:
            # Closing the pipe fails if the process ended before it had read its question.
            with suppress(OSError), self._process as process:
                process.kill()
            self._process.wait()
            self._process = None


def _started() -> Popen[bytes]:
    """Return a new process that waits for questions. Refuses a z3 that cannot be trusted."""
    from subprocess import DEVNULL, PIPE, Popen

    import z3

    if (version := z3.get_version()[:3]) < OLDEST_Z3:
        found, needed = (".".join(map(str, each)) for each in (version, OLDEST_Z3))
        raise InputError(
            f"z3 {found} is too old, and may prove false statements; "
            f'run pip install "z3-solver>={needed}"'
        )
    command = [sys.executable, "-P", z3_process.__file__]
    # In a session of its own it does not hear Ctrl-C, so that only the caller acts on that.
    return Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, start_new_session=True)

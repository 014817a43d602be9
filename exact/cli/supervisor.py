"""Ctrl-C that works even in the middle of a long calculation.

Python handles a signal only between its own instructions, and one call into FLINT can run for
hours without reaching another, or letting a thread run. So the command runs in a child process.
Its parent passes Ctrl-C on, and kills the child if it has not stopped by itself a moment later.
"""

import os
import signal
import sys
from contextlib import suppress
from typing import NoReturn

from exact.parallel.signals import end_with_parent, interrupts_held

GRACE_SECONDS = 1


def continue_supervised() -> None:
    """Fork, and return in the child. The parent ends as that does, or is interrupted."""
    if sys.platform == "win32" or signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        return
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # Were it ignored, the status would be lost.
    child_end, parent_end = os.pipe()
    with interrupts_held():
        if (child := os.fork()) == 0:
            os.close(parent_end)
            end_with_parent(child_end, lambda: os.read(child_end, 1))
            signal.signal(signal.SIGINT, _interrupt_once)
            return
        overdue = _pass_interrupts_to(child)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if overdue:
        raise KeyboardInterrupt
    _end_with(status)


def _interrupt_once(*_: object) -> NoReturn:
    """Interrupt only once, since a terminal signals both processes and tidying must finish."""
    signal.signal(signal.SIGINT, lambda *_: None)
    raise KeyboardInterrupt


def _pass_interrupts_to(child: int) -> list[int]:
    """Relay signals, and return a list to which the child is added if it has to be killed."""
    overdue = []

    def ask(*_: object) -> None:
        signal.signal(signal.SIGINT, lambda *_: None)
        signal.alarm(GRACE_SECONDS)
        with suppress(ProcessLookupError):
            os.kill(child, signal.SIGINT)

    def kill(*_: object) -> None:
        with suppress(ProcessLookupError):
            os.kill(child, signal.SIGKILL)
            overdue.append(child)

    signal.signal(signal.SIGINT, ask)
    signal.signal(signal.SIGALRM, kill)
    return overdue


def _end_with(status: int) -> NoReturn:
    """End as the child did. A negative status is the signal that ended it."""
    if status == -signal.SIGINT:  # Ctrl-C came when the child was already on its way out.
        status = 128 + signal.SIGINT
    elif status < 0:
        with suppress(OSError):  # SIGKILL has no handler to reset.
            signal.signal(-status, signal.SIG_DFL)
        signal.raise_signal(-status)
    os._exit(status)  # The child has run the exit handlers.

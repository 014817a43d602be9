"""The program that runs z3 for `solver.Solver`. It imports nothing of this package.

It reads pickles from its standard input: first the paths to import from, and then questions.
"""

import os
import pickle
import sys
import threading
import time
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

OUT_OF_TIME = 75  # The exit status once a question has used up its processor time.
_DIGITS = 60
_SECONDS_BETWEEN_LOOKS = 0.05


def _answer(script: str, names: Sequence[str], steps: int) -> tuple[Any, ...]:
    """Return the fields of a `solver.Answer`."""
    import z3

    context = z3.Context()  # In a used one, the search would depend on earlier questions.
    tactic = "nlqsat" if "(exists " in script else "qfnra-nlsat"
    solver = z3.Then("simplify", tactic, ctx=context).solver()
    solver.set(rlimit=steps)
    solver.from_string(script)
    result = solver.check()
    if result == z3.unknown:
        is_spent = any(word in solver.reason_unknown() for word in ("resource", "canceled"))
        return ("out of steps" if is_spent else "broke down",)
    if result == z3.unsat:
        return ("holds",)
    model = solver.model()
    point: list[Fraction] = []
    for name in names:
        value = model.eval(z3.Real(name, context), model_completion=True)
        point.append(
            (value.approx(_DIGITS) if z3.is_algebraic_value(value) else value).as_fraction()
        )
    return "fails", tuple(point)


def _watch(answered: threading.Event, deadline: float, parent: int) -> None:
    """End the process at the deadline, or once nobody waits for the answer."""
    while not answered.wait(_SECONDS_BETWEEN_LOOKS):
        if time.process_time() > deadline or os.getppid() != parent:
            os._exit(OUT_OF_TIME)


def _serve() -> None:
    parent = os.getppid()
    sys.set_int_max_str_digits(0)
    sys.path[:] = pickle.load(sys.stdin.buffer)
    while sys.stdin.buffer.peek():  # type: ignore[union-attr]
        script, names, steps, seconds = pickle.load(sys.stdin.buffer)
        start, answered = time.process_time(), threading.Event()
        watcher = threading.Thread(
            target=_watch, args=(answered, start + seconds, parent), daemon=True
        )
        watcher.start()
        answer = _answer(script, names, steps)
        answered.set()
        watcher.join()
        pickle.dump((answer, time.process_time() - start), sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()

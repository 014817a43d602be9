import os
from concurrent.futures import BrokenExecutor

import pytest

from exact.parallel import all_cores, run_tasks


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_keep_their_order_and_progress_counts_them(jobs):
    calls = []
    assert list(run_tasks(abs, [-3, 1, -2], jobs, lambda *call: calls.append(call))) == [3, 1, 2]
    assert calls == [(done, 3) for done in range(4)]


def test_an_error_in_a_worker_reaches_the_caller():
    with pytest.raises(ValueError, match="'x'"):
        list(run_tasks(int, ["1", "x", "3"], 2))


@pytest.mark.skipif(all_cores() < 2, reason="with one core there are no workers")
def test_a_worker_that_dies_does_not_hang_the_run():
    with pytest.raises(BrokenExecutor):
        list(run_tasks(os._exit, [1, 1], 2))

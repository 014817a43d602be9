"""The `cli` fixture, and the Hypothesis profiles: `quick` for CI, and `long` on demand."""

import json
import shlex
from contextlib import suppress
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, Phase, settings

import exact.cli
from tests.profiles import IS_LONG, PROFILE

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    database=None,
    deadline=None,
    phases=[phase for phase in Phase if phase is not Phase.explain],
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("long", settings.get_profile("quick"), max_examples=2000)
settings.load_profile(PROFILE)
# Hypothesis also draws constants from the modules loaded so far. It has no setting against that,
# and a seeded test would then depend on which tests its worker had run before.
with suppress(ImportError):  # Its oldest versions that we allow draw no constants.
    from hypothesis.internal.conjecture import providers

    providers._get_local_constants = lambda: providers._local_constants


def pytest_collection_modifyitems(config, items):
    """The slow tests run in the long profile, or when `-m` asks for them."""
    if not IS_LONG and not config.option.markexpr:
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def is_refusal(self, *words):
        """Exit status 2, nothing printed, and one line on standard error with these words."""
        one_line = len(self.err.splitlines()) == 1 and all(word in self.err for word in words)
        return self.status == 2 and not self.out and one_line


@pytest.fixture
def cli(capsys):
    """Runs `exact` in this process: `cli("solve --rule CCD --norm", norm)`."""

    def run(command_line, *more):
        status = exact.cli.run([*shlex.split(command_line), *map(str, more)])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def paper_claims():
    return exact.verify()

"""Sharing a function's parameters with pytest, and telling pytest's user what was covered."""

import inspect
from collections.abc import Callable, Collection
from typing import Any

_PLUGIN = "exact-oracle"


class SharedSignature:
    """Stands between a test and the function that it wraps, to say what pytest should pass.

    That is all that the oracle does not fill, whatever is parametrized, and `request`. It is
    worked out when pytest asks, because a mark above the oracle comes after it.
    """

    def __init__(
        self, test: Callable[..., None], function: Callable[..., Any], filled: Collection[str]
    ) -> None:
        self._test, self.__wrapped__, self._filled = test, function, filled

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.__wrapped__(*arguments, **keywords)

    @property
    def __signature__(self) -> inspect.Signature:
        own = inspect.signature(self.__wrapped__).parameters
        left = [name for name in open_parameters(self.__wrapped__) if name not in self._filled]
        names = [*left, *(name for name in self._parametrized() if name in own), "request"]
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        return inspect.Signature([inspect.Parameter(name, kind) for name in dict.fromkeys(names)])

    def _parametrized(self) -> list[str]:
        marks = [m for m in getattr(self._test, "pytestmark", ()) if m.name == "parametrize"]
        lists = (mark.args[0] if mark.args else mark.kwargs["argnames"] for mark in marks)
        split = (names.split(",") if isinstance(names, str) else names for names in lists)
        return [name.strip() for names in split for name in names]


def open_parameters(function: Callable[..., Any]) -> list[str]:
    """Return the named parameters that have no default."""
    return [
        name
        for name, p in inspect.signature(function).parameters.items()
        if p.default is p.empty and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
    ]


def tell(text: str, request: Any) -> None:
    """Print the text. pytest hides what a passing test prints, so its summary gets it too."""
    print(text)
    if request is None or request.config.getoption("capture") == "no":
        return
    plugins = request.config.pluginmanager
    if not plugins.has_plugin(_PLUGIN):
        plugins.register(_Summary(), _PLUGIN)
    plugins.get_plugin(_PLUGIN).entries.append(f"{request.node.nodeid}: {text}")


class _Summary:
    """A plugin of pytest that lists what each test covered."""

    def __init__(self) -> None:
        self.entries: list[str] = []

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        terminalreporter.section("what the oracle covered")
        for entry in self.entries:
            terminalreporter.line(entry)

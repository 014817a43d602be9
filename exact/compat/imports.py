"""An import hook that makes the paths in old pickles lead to today's classes.

A pickle names each class by its module. The hook supplies the modules of `pickles.py` that are
gone, and gives those that remain the names that they have lost. It imports nothing until asked.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from exact.compat.pickles import MOVED, UPGRADED


class OldPaths:
    """Finds and loads the modules on the way to each old path. Other imports pass it by."""

    def __init__(self, moved: dict[str, str], upgraded: dict[str, Callable[[Any], Any]]) -> None:
        self._moved, self._upgraded = moved, upgraded
        paths = [path.split(".") for path in [*moved, *upgraded]]
        # Modules have names in lower case, which tells them from classes and from `_functions`.
        self._modules = {
            ".".join(parts[:end])
            for parts in paths
            for end in range(2, len(parts) + 1)
            if parts[end - 1][0].islower()
        }

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in self._modules:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.loader is None:  # A folder of stale caches has no loader.
            spec = ModuleSpec(name, None, is_package=True)
        spec.loader_state, spec.loader = spec.loader, self  # type: ignore[assignment]
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        """Python's own kind of module will do."""

    def exec_module(self, module: Any) -> None:
        if loader := module.__spec__.loader_state:
            module.__spec__.loader = module.__loader__ = loader
            loader.exec_module(module)
        names, inside = vars(module), f"{module.__name__}."
        if any(each.startswith(inside) for each in self._modules):
            names.setdefault("__path__", [])  # A file may have replaced a folder of modules.
        names["__getattr__"] = partial(self._look_up, module.__name__, names.get("__getattr__"))
        for path, upgrade in self._upgraded.items():
            if path.startswith(inside) and (kind := names.get(path.removeprefix(inside))):
                _upgrade_on_loading(kind, upgrade)

    def _look_up(self, module: str, own_look_up: Callable[[str], Any] | None, name: str) -> Any:
        """Return what has become of a name that the module lacks."""
        path = f"{module}.{name}"
        if path in self._moved and path not in self._modules:
            new_module, _, new_name = self._moved[path].rpartition(".")
        elif module in self._moved and not name.startswith("__"):
            new_module, new_name = self._moved[module], name
        elif own_look_up:
            return own_look_up(name)
        else:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        found = getattr(import_module(new_module), new_name)
        if path in self._upgraded:
            _upgrade_on_loading(found, self._upgraded[path])
        return found


@cache
def _upgrade_on_loading(kind: Any, upgrade: Callable[[Any], Any]) -> None:
    restore = getattr(kind, "__setstate__", lambda self, state: self.__dict__.update(state))
    kind.__setstate__ = lambda self, state: restore(self, upgrade(state))


FINDER = OldPaths(MOVED, UPGRADED)

"""Exact answers for models of indirect reciprocity.

The public API is `__all__`, which `__init__.pyi` lists. Each name loads on first use, so that a
program pays for sympy or matplotlib only if it needs them.
"""

import sys

import lazy_loader


class _OldPathsOnDemand:
    """Lets old pickles find today's classes. It loads nothing until a part of `exact` is loaded."""

    @staticmethod
    def find_spec(name: str, path: "list[str] | None", target: object = None) -> object:
        if not name.startswith("exact.") or name.startswith("exact.compat"):
            return None
        from exact.compat.imports import FINDER

        return FINDER.find_spec(name, path)


sys.meta_path.insert(0, _OldPathsOnDemand)  # type: ignore[arg-type]
_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    public = _load(name)
    from exact.options import spell_out

    spell_out(public)
    return public

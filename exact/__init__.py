"""Exact answers for models of indirect reciprocity.

The public API is `__all__`, which `__init__.pyi` lists. Each name loads on first use, so that a
program pays for sympy or matplotlib only if it needs them.
"""

import lazy_loader

from exact.compat import imports as _old_paths

_old_paths.install()
_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    public = _load(name)
    from exact.api.keywords import spell_out

    spell_out(public)
    return public

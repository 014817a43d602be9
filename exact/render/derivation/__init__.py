"""Derivations in LaTeX: how `solve`, `mix` and `limit` reach their answers (docs/latex.md)."""

from exact.render.derivation.request import derive
from exact.render.derivation.result import Derivation

__all__ = ["Derivation", "derive"]

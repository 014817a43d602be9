"""The model in floating point: a second opinion that shares no code with the exact side.

A rule has one letter per recipient reputation, best first ("CCD"); a mutant may also be "Self".
A norm has one pair per recipient reputation, the assessment of C and then of D ("+-,+-,++").
Input is taken on trust: nothing here parses names or checks limits.
"""

from exact.numeric import any_actions, finite, observers, third_order
from exact.numeric.grid import grid_scan
from exact.numeric.homogeneous import advantage, cooperation, equilibria, f, iterate, stable_range
from exact.numeric.ladder import distribution
from exact.numeric.mixtures import MixedPoint, mixed_point
from exact.numeric.model import Setting
from exact.numeric.simulation import Simulation, simulate

__all__ = [
    "MixedPoint",
    "Setting",
    "Simulation",
    "advantage",
    "any_actions",
    "cooperation",
    "distribution",
    "equilibria",
    "f",
    "finite",
    "grid_scan",
    "iterate",
    "mixed_point",
    "observers",
    "simulate",
    "stable_range",
    "third_order",
]

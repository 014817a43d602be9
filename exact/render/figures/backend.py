"""The import of matplotlib, whatever MPLBACKEND says.

Jupyter sets that variable for every program that it starts, and matplotlib fails on import if the
backend is not installed. Our figures need none.
"""

import os
import sys
from contextlib import suppress

if "matplotlib" not in sys.modules and (_backend := os.environ.pop("MPLBACKEND", None)):
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = _backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend  # For the user's own pyplot.

"""Certificates: results that can be checked without trusting the rest of this package."""

from exact.certificates.reading import Recheck, recheck
from exact.certificates.writing import certify

__all__ = ["Recheck", "certify", "recheck"]

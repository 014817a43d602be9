"""Certificates: results that can be checked without trusting the rest of this package."""

from exact.certificates.reading import Recheck, recheck, write_checker
from exact.certificates.theorems import certify_proof
from exact.certificates.writing import certify

__all__ = ["Recheck", "certify", "certify_proof", "recheck", "write_checker"]

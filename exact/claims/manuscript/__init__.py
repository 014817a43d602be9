"""Checking a LaTeX manuscript where it stands (docs/how-to/manuscripts.md)."""

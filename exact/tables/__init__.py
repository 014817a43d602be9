"""An oracle for any language: tables of results in, test cases out (docs/how-to/tables.md)."""

from exact.tables.checking import AssumedValue, CheckedCell, EmptyCell, TableCheck, check
from exact.tables.sampling import Vector, vectors

__all__ = ["AssumedValue", "CheckedCell", "EmptyCell", "TableCheck", "Vector", "check", "vectors"]

"""How many digits a printed number stands for.

Most programs drop trailing zeros: R writes 1.0000 as `1`, and Python as `1.0`. Taken at its face,
such a number would be right for any value that rounds to it.
"""

import re
from collections.abc import Sequence
from decimal import Context, Decimal

from exact.tables.spellings import significant_digits

MOST_DIGITS = 12

# A bare 0, 1 or 1e-04 is what any value within a factor of three rounds to. It is held to this
# many digits if no other cell of its column shows how many it has.
_FEWEST_DIGITS = 3
_DECIMAL = re.compile(r"[+-]?[\d.]+(e[+-]?\d+)?")
_WHOLE = re.compile(r"[+-]?\d+\.?(e[+-]?\d+)?")
_BARE = re.compile(r"[+-]?[01]\.?(e[+-]?\d+)?")


def with_zeros_restored(column: Sequence[str]) -> list[str]:
    """The cells of a column, with the zeros that their writer evidently dropped."""
    fractional = [cell for cell in column if _DECIMAL.fullmatch(cell) and not _is_whole(cell)]
    lengths = list(map(significant_digits, fractional))
    digits = max(lengths, default=_FEWEST_DIGITS)
    last_place = min(map(_last_place, fractional), default=None)
    is_unrounded = 2 * sum(length > MOST_DIGITS for length in lengths) > len(lengths)

    def restored(cell: str) -> str:
        has_lost_zeros = is_unrounded or (_is_whole(cell) if fractional else _BARE.fullmatch(cell))
        if not (has_lost_zeros and _DECIMAL.fullmatch(cell)):
            return cell
        number = Decimal(cell)
        # The column may be rounded to significant digits or to decimals; allow for either.
        place = (number.adjusted() if number else 0) - min(digits, MOST_DIGITS) + 1
        if last_place is not None:
            place = max(place, last_place) if number else max(-MOST_DIGITS, last_place)
        if place >= _last_place(cell):
            return cell
        return str(number.quantize(Decimal(1).scaleb(place), context=Context())).lower()

    return list(map(restored, column))


def is_rough(cell: str) -> bool:
    """Whether it has fewer digits than a bare 0 or 1 is taken to have."""
    return significant_digits(cell) < _FEWEST_DIGITS


def _is_whole(cell: str) -> bool:
    return _WHOLE.fullmatch(cell.removesuffix(".0")) is not None


def _last_place(number: str) -> int:
    return int(Decimal(number).as_tuple().exponent)

"""Writing a certificate, within the limits that the checker sets."""

import json
from typing import Any, Unpack

from exact.algebra.numbers.decimals import check_digits
from exact.certificates.checker import MAX_BYTES, MAX_DIGITS, MalformedError, limit
from exact.certificates.equilibria import of_equilibria
from exact.certificates.ladder import of_census, of_population
from exact.errors import InputError
from exact.files import PathLike, write_whole
from exact.model.choice import Choice, choose
from exact.model.ladder.options import Options
from exact.model.ladder.problem import Ladder
from exact.model.parameters import reject_unknown
from exact.render.json_shapes import DEFAULT_DIGITS, Json


def certify(
    path: PathLike,
    *,
    rule: str | None = None,
    norm: str | None = None,
    census: bool = False,
    digits: int = DEFAULT_DIGITS,
    **options: Unpack[Choice],
) -> None:
    """Write what `solve` finds for a rule and norm or a `model`, or else what `census` finds.

    See docs/how-to/certificates.md.

    >>> exact.certify("l3.json", model="L3", eps="1/100")
    >>> exact.recheck("l3.json").confirmed
    True
    """
    reject_unknown(options, Choice)
    if check_digits(digits) > MAX_DIGITS:
        raise InputError(f"digits {digits} is too many; a certificate allows {MAX_DIGITS}")
    try:
        if census:
            certificate = _census({"rule": rule, "norm": norm, **options}, digits)
        elif type(problem := choose(rule, norm, options)) is Ladder and problem.scope == "paper":
            certificate = of_population(problem, digits)
        else:
            certificate = of_equilibria(problem, digits)
        text = json.dumps(certificate, indent=1) + "\n"
        limit(len(text), MAX_BYTES, "the number of bytes")
    except MalformedError as error:
        raise InputError(f"this result is past the checker's limits: {error}") from None
    write_whole(path, text)


def _census(options: dict[str, Any], digits: int) -> Json:
    given = {name: value for name, value in options.items() if value is not None}
    if given.get("mutants") == "paper":
        del given["mutants"]
    if others := given.keys() - Options.__annotations__.keys():
        raise InputError(f"{min(others)} does not apply to a certificate of the census")
    return of_census(given, digits)

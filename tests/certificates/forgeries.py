"""Small changes to a certificate that make it untrue."""

import copy
from decimal import Decimal
from fractions import Fraction

from exact.certificates.checker import FalseError, MalformedError, check

SWAPS = str.maketrans("CD+-", "DC-+")


def places(node, path=()):
    """The path of everything below a node of JSON."""
    children = node.items() if isinstance(node, dict) else enumerate(node)
    for key, child in children:
        yield (*path, key)
        if isinstance(child, dict | list):
            yield from places(child, (*path, key))


def falsehoods(path, value):
    """Well-formed values, as near to this one as may be, that make the certificate untrue."""
    *_, field = (key for key in path if isinstance(key, str))
    if isinstance(value, list):
        additions = {"lower_mutants": ["Self"], "upper_mutants": ["Self"]}.get(field, value[:1])
        return [other for other in (value[1:], value + additions) if other != value]
    if isinstance(value, bool):
        return [not value, None]
    if isinstance(value, dict):
        return [None]
    if value is None and field == "attracting":
        return [True, False]
    if value is None:
        return [{"decimal": "99", "polynomial": ["-99", "1"], "interval": ["99", "99"]}]
    return scalar_falsehoods(field, path[-1], value)


def scalar_falsehoods(field, key, value):
    if field == "decimal":
        step = Decimal(1).scaleb(Decimal(value).as_tuple().exponent)
        return [f"{Decimal(value) + step:f}", f"{Decimal(value) - step:f}"]
    if field == "polynomial":
        return [str(2 * int(value) + 1 if value != "-1" else -2)]
    if field in ("interval", "between"):
        return [str(Fraction(value) + (1 if key == 0 else -1))]
    if field in ("e", "ei", "ea", "ep", "beta_down", "beta_up"):
        return [str(Fraction(value) * Fraction(999_999, 10**6) or Fraction(1, 9))]
    if field in ("rule", "norm", "lower_mutants", "upper_mutants") or value in ("C", "D"):
        return {value.translate(SWAPS)} - {value}
    if field == "min_ratio":
        return ["1000"]
    if field in ("flow", "formula", "factors"):
        return [f"{value} + 1/1000"]
    others = {"kind": ["census", "solve", "equations"], "version": [1, 2, 3], "digits": [1]}
    return [other for other in others.get(field, [13, "1/3"]) if other != value]


def altered(certificate):
    """Every place but those in a census's later entries, which are checked alike."""
    for path in places(certificate):
        if path[0] == "equilibria" and path[1:2] > (2,):
            continue
        *parents, key = path
        for value in falsehoods(path, follow(certificate, path)):
            forged = copy.deepcopy(certificate)
            follow(forged, parents)[key] = value
            yield path, forged


def follow(node, path):
    for key in path:
        node = node[key]
    return node


def is_accepted(certificate):
    try:
        return bool(check(certificate))
    except (FalseError, MalformedError):
        return False

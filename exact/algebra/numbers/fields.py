"""Real number fields Q(s), each given by its generator: inverses, and adjoining a root."""

from collections.abc import Iterator
from itertools import count
from math import prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exact.algebra.numbers.number import from_root, value_at
from exact.algebra.numbers.roots import Root, real_roots
from exact.algebra.polynomials import X, in_s, irreducible_factors, univariate
from exact.algebra.quotient import Quotient

_WITH_WEIGHT = fmpq_mpoly_ctx.get(("s", "t", "weight"))


def inverse(element: fmpq_poly, generator: Root) -> fmpq_poly:
    """Return the reciprocal of a polynomial in the generator, as another such polynomial."""
    _, cofactor, _ = element.xgcd(generator.modulus)
    return cofactor


def adjoin_real_roots(
    generator: Root, polynomial: fmpq_mpoly
) -> Iterator[tuple[Root, fmpq_poly, fmpq_poly]]:
    """Yield a field for each real root t of a polynomial in s and t, where s is `generator`.

    A field is given by its own generator, and then by s and t as polynomials in that.

    The norm is a product of factors z − t − weight·s, one for each conjugate pair (s, t). For a
    weight that keeps them apart, z generates the field, and the ratio of the norm's two partial
    derivatives is −s (Kronecker's parametrisation).
    """
    s, z, weight = _WITH_WEIGHT.gens()
    modulus = in_s(generator.modulus).compose(s, z)
    norm = modulus.resultant(polynomial.compose(s, z - weight * s), "s")
    norm = prod(irreducible_factors(norm), start=_WITH_WEIGHT.constant(1))
    for chosen in count():
        minimal, by_z, by_weight = (
            univariate(part.subs({"weight": chosen}))
            for part in (norm, norm.derivative("t"), norm.derivative("weight"))
        )
        if minimal.gcd(by_z).degree() == 0:
            break
    for new in real_roots(minimal):
        old = -by_weight * inverse(by_z, new) % new.modulus
        if value_at(new, Quotient(old)) == from_root(generator):
            yield new, old, (X - chosen * old) % new.modulus

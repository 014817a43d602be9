"""A theorem's statement in SMT-LIB, for any solver."""

import re

from exact.algebra.boxes.smt import Script
from exact.algebra.boxes.work import OutOfWorkError, Work
from exact.analysis.theorems.decision import SECOND_ROUND
from exact.analysis.theorems.translation import Translation
from exact.api.theorems import Theorem, scope_of
from exact.errors import UndecidedError

# The reserved words and commands of SMT-LIB 2.7, and the names in its theories and in those of z3
# and cvc5, as far as a user's name could be one.
_RESERVED = frozenset(
    """
    as exists forall lambda let match par assert echo exit include minimize maximize pop push reset
    simplify and distinct equals equiv false iff if implies is ite not or true xor
    abs div div0 divisible iand is_int mod mod0 rem to_int to_real
    arccos arccot arccsc arcsec arcsin arctan acos acosh asin asinh atan atanh cos cosh cot csc
    euler exp pi sec sin sinh sqrt tan tanh
    char concat const default extract fp map nat2bv repeat rotate_left rotate_right select
    sign_extend store to_fp to_fp_unsigned zero_extend int_to_bv sbv_to_int ubv_to_int int2bv
    bag complement difference emp intersection pto sep setminus subset tuple union update wand
    """.split()  # noqa: SIM905
)
# A capital may start a sort or a rounding mode, and bv a function of bit vectors.
_PLAIN = re.compile("(?!bv|round[A-Z])[a-z][A-Za-z0-9_]*")


def smtlib(theorem: Theorem) -> str:
    """Return a script that asks where the statement fails, so is unsatisfiable if it is true.

    In place of O(…) it has the bound that was proved, and raises `UndecidedError` if none was.

    >>> theorem = exact.prove("lower = 1/(1 - 2*ea)", model="L3", ei=0, box="0 < ea < 1/2")
    >>> "(check-sat)" in exact.smtlib(theorem)
    True
    """
    decision = theorem._decision
    conjecture = decision.proof.translation.conjecture if decision.proof else decision.conjecture
    if conjecture.small:
        raise UndecidedError("SMT-LIB has no O(...), and no bound was proved in its place")
    work = Work(10 * SECOND_ROUND.signs)
    translation = Translation(conjecture, work)
    # No user's name ends in an underscore.
    symbols = [
        name if _PLAIN.fullmatch(name) and name not in _RESERVED else f"v{n}_"
        for n, name in enumerate(translation.names)
    ]
    try:
        script = Script(translation.system, symbols, work)
        text = script.text(translation.system.box, *translation.goals)
    except OutOfWorkError:
        raise UndecidedError("the statement is too long to write out") from None
    comments = [
        conjecture.problem.title,
        f"{conjecture.statement} {scope_of(conjecture)}",
        "The statement is true if this is unsat.",
        *(
            f"{s} is {name}"
            for s, name in zip(symbols, translation.names, strict=True)
            if s != name
        ),
    ]
    lines = (
        " ".join(line.split()).encode("ascii", "backslashreplace").decode() for line in comments
    )
    return "".join(f"; {line}\n" for line in lines) + text

"""The 512-pair census against a plain float loop and a plain sympy script.

Both baselines have the paper's closed form built in, and stop at the first mutant that rules a
pair out. They must find the same 108 pairs.
"""

import json
import math
import sys
from itertools import product

from measure import best_costs, best_seconds, report

import exact

RULES = ["".join(actions) for actions in product("CD", repeat=3)]
NORMS = list(product(["+-", "++", "-+", "--"], repeat=3))


def chances(rule, norm, eps):
    """The chances of helping and of +, for each reputation of the recipient."""
    plus = {"+": 1 - eps, "-": eps}
    helps = [(1 - eps) * int(action == "C") for action in rule]
    return helps, [h * plus[c] + (1 - h) * plus[d] for h, (c, d) in zip(helps, norm, strict=True)]


def mean(values, x):
    """Over the reputations of players who get + with chance x."""
    y = 1 - x
    return (values[0] * x * x + values[1] * x * y + values[2] * y * y) / (1 - x * y)


def stable_range(rule, norm, eps, x, value):
    """`value` turns a difference of payoffs into a number, which is 0 for a tie."""
    helps, _ = chances(rule, norm, eps)
    cooperation = mean(helps, x)
    lower, upper = 1, math.inf
    for mutant in RULES:
        if mutant == rule:
            continue
        mutant_helps, mutant_plus = chances(mutant, norm, eps)
        benefit = value(cooperation - mean(helps, mean(mutant_plus, x)))
        cost = value(cooperation - mean(mutant_helps, x))
        if benefit > 0:
            lower = max(lower, cost / benefit)
        elif benefit < 0:
            upper = min(upper, cost / benefit)
        elif cost >= 0:
            return None
        if upper <= lower * (1 + 1e-9):
            return None
    return lower, upper


def float_roots(plus, cells):
    """Bisection in each cell of a grid across which f(x) − x changes sign."""
    grid = [step / cells for step in range(cells + 1)]
    above = [mean(plus, x) > x for x in grid]
    for step in range(cells):
        if above[step] != above[step + 1]:
            low, high = grid[step], grid[step + 1]
            while high - low > 1e-15:
                x = (low + high) / 2
                low, high = (x, high) if (mean(plus, x) > x) == above[step] else (low, x)
            yield low


def float_census(cells=100):
    """Like the exact census it looks for every equilibrium, unless `cells` is 1."""
    return [
        (rule, ",".join(norm), *ends)
        for rule, norm in product(RULES, NORMS)
        for x in float_roots(chances(rule, norm, 0.02)[1], cells)
        if (ends := stable_range(rule, norm, 0.02, x, lambda gap: gap if abs(gap) > 1e-12 else 0))
    ]


def sympy_census():
    """Ties are exact, and other signs come from 30 digits."""
    import sympy

    field, x = sympy.field("x", sympy.QQ)
    symbol, eps = field.symbols[0], sympy.QQ(1, 50)
    found = []
    for rule, norm in product(RULES, NORMS):
        _, plus = chances(rule, norm, eps)
        for root in sympy.real_roots((mean(plus, x) - x).numer.as_expr()):
            if not 0 < root < 1:
                continue
            minimal = field.ring(sympy.minimal_polynomial(root, symbol))
            digits = root.evalf(30)

            def value(gap, minimal=minimal, digits=digits):
                return gap.as_expr().subs(symbol, digits) if gap.numer % minimal else 0

            if ends := stable_range(rule, norm, eps, x, value):
                found.append((rule, ",".join(norm), *map(float, ends)))
    return found


def check(baseline):
    ranges = [(found.rule, found.norm, found.stable[0]) for found in exact.census()]
    for (*pair, window), (*theirs, lower, upper) in zip(ranges, baseline, strict=True):
        assert pair == theirs
        assert math.isclose(window.lower, lower, rel_tol=1e-6)
        assert math.isclose(window.upper or math.inf, upper, rel_tol=1e-6)


def thresholds(digits):
    (window,) = exact.solve("gDisc", "image-scoring")[0].stable
    return window.text(digits)


def main():
    ours, plain = best_costs(["-m", "exact", "census", "--json"], [__file__, "sympy"])
    report("exact census --json as a process, seconds", ours.seconds)
    report("plain sympy script as a process, seconds", plain.seconds)
    report("sympy script / exact", plain.seconds / ours.seconds, at_least=20)
    report("exact census --json, peak megabytes", ours.megabytes, at_most=300)

    for baseline in (float_census(), float_census(cells=1), sympy_census()):
        check(baseline)
    ours, floats, lean = best_seconds(
        exact.census, float_census, lambda: float_census(cells=1), repeats=25
    )
    report("exact census in process, seconds", ours)
    report("plain float loop, seconds", floats)
    report("exact / float loop", ours / floats, at_most=2)
    report("exact / float loop that takes one equilibrium for granted", ours / lean)

    sizes = (1000, 10_000, 100_000)
    times = best_seconds(*(lambda digits=digits: thresholds(digits) for digits in sizes))
    for digits, before, after in zip(sizes[1:], times, times[1:], strict=False):
        report(f"time for {digits:,} digits / time for a tenth of them", after / before, at_most=30)
    report("a range of b/c to 100,000 digits, seconds", times[-1])


if __name__ == "__main__":
    if sys.argv[1:] == ["sympy"]:
        print(json.dumps(sympy_census()))
    else:
        main()

"""`Program`: the model as a researcher would write it in an afternoon, in plain floats.

It shares nothing with the package. Subclasses replace one step, by a bug or by another method.
"""

import math
from itertools import product


class Program:
    def __init__(self, rule, norm, ei, ea, beta_down=0.0, beta_up=0.0):
        self.rule, self.pairs, self.ei, self.ea = rule, norm.split(","), ei, ea
        self.beta_down, self.beta_up = beta_down, beta_up

    def shares(self, x):
        down, up = self.beta_down, self.beta_up
        weights = (
            x * (x + up * (1 - x)),
            x * (1 - x) * (1 - down * up),
            (1 - x) * (1 - x + down * x),
        )
        return [weight / sum(weights) for weight in weights]

    def helps(self, action):
        return 1 - self.ei if action == "C" else 0.0

    def approval(self, sign):
        return 1 - self.ea if sign == "+" else self.ea

    def plus(self, rule, recipients):
        return sum(
            share * (self.helps(a) * self.approval(c) + (1 - self.helps(a)) * self.approval(d))
            for share, a, (c, d) in zip(recipients, rule, self.pairs, strict=True)
        )

    def f(self, x):
        return self.plus(self.rule, self.shares(x))

    def phi(self):
        low, high = 0.0, 1.0
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (middle, high) if self.f(middle) > middle else (low, middle)
        return (low + high) / 2

    def distribution(self):
        return self.shares(self.phi())

    def help_given(self, rule, recipients):
        return sum(share * self.helps(a) for share, a in zip(recipients, rule, strict=True))

    def cooperation(self):
        return self.help_given(self.rule, self.distribution())

    def mutant_shares(self, mutant, residents):
        return self.shares(self.plus(mutant, residents))

    def flows(self):
        """The help received and given by a resident, and by each mutant."""
        residents = self.distribution()
        mutants = [m for m in map("".join, product("CD", repeat=3)) if m != self.rule]
        return (self.help_given(self.rule, residents),) * 2, [
            (
                self.help_given(self.rule, self.mutant_shares(mutant, residents)),
                self.help_given(mutant, residents),
            )
            for mutant in mutants
        ]

    def beats(self, resident, mutant):
        return resident > mutant

    def stable(self, ratio):
        (received, given), mutants = self.flows()
        return all(self.beats(ratio * received - given, ratio * r - g) for r, g in mutants)

    def stable_range(self):
        (received, given), mutants = self.flows()
        lower, upper = 1.0, math.inf
        for benefit, cost in ((received - r, given - g) for r, g in mutants):
            if abs(benefit) < 1e-14:
                if not self.beats(0, cost):
                    return None
            elif benefit > 0:
                lower = max(lower, cost / benefit)
            else:
                upper = min(upper, cost / benefit)
        return (lower, upper) if lower < upper else None

    @classmethod
    def function(cls, quantity):
        """The function that the oracle is given."""

        def value(rule, norm, ei, ea, beta_down, beta_up):
            return getattr(cls(rule, norm, ei, ea, beta_down, beta_up), quantity)()

        def verdict(rule, norm, ei, ea, beta_down, beta_up, ratio):
            return cls(rule, norm, ei, ea, beta_down, beta_up).stable(ratio)

        return verdict if quantity == "stable" else value

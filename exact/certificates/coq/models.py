"""The model that a certificate states, as definitions over Coq's real numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from exact.certificates.coq.terms import CoqTerm, written
from exact.certificates.coq.third_order import traced
from exact.certificates.standalone.arithmetic.functions import Function
from exact.certificates.standalone.arithmetic.multivariate import Multivariate
from exact.certificates.standalone.models.formulas import evaluate
from exact.certificates.standalone.models.system import System, parameter_values
from exact.certificates.standalone.models.tables import Tables
from exact.display import Json

RATIO, END = 1, 2  # The numbers that ranges.v gives to b/c and to an end of its range.
_RESERVED = """as at by cofix else end exists exists2 fix for forall fun if IF in is let match mod o
of return then using where with Axiom CoFixpoint Definition Eval Fixpoint Hypothesis Inline
Parameter Prop SProp Set Theorem Type Variable Admitted admit R True False claim statement
equilibrium stable stable_with_self attracting starts_at"""


def comment(text: str) -> str:
    """Return a comment that no text can end early, nor turn into the start of a string."""
    return f"(* {re.sub(r'[^A-Za-z0-9α-ωΑ-Ω _.,:;=/<>+-]', ' ', text)} *)"


class CoqModel:
    """`definitions` are for the reader, and `data` has each of them again for the checker.

    `variables` are in the order of the certificate's polynomials, which `names` gives.
    """

    def __init__(self, certificate: Json, system: System, names: Sequence[str]) -> None:
        self.definitions: list[str] = []
        self.data: list[str] = []
        self._taken = set(_RESERVED.split())
        *own, _, _, ratio = names
        last = [self.identifier(name) for name in (ratio.replace("_r", "ratio"), "lower", "upper")]
        self.numbers = [*range(END + 1, END + 1 + len(own)), END, END, RATIO]
        texts = [*map(self.identifier, own), *last[1:], last[0]]
        self.variables = []
        for x, n, text in zip(Multivariate.variables(len(names)), self.numbers, texts, strict=True):
            self.variables.append(CoqTerm(Function(x), f"(Var {n})", text))
            self.variables[-1].uses.add(text)
        count, self.ratio = len(system.unknowns), self.variables[-1]
        self.unknowns, self.sides = self.variables[:count], self.variables[count:-3]
        self.values: dict[str, Any] = dict(zip(own, self.variables, strict=False))
        given = parameter_values(certificate["parameters"], own[count:], [*self.sides, self.ratio])
        for name, value in given.items():
            self.values[name] = self.values.get(name) or self.define(name, value)
        self.bounds = [written(bound, self.variables) for bound in system.bounds]
        self.flow: list[CoqTerm] = []
        self.leads: list[CoqTerm] = []
        if certificate["model"]["kind"] == "third-order":
            self._from_tables(certificate["model"], system)
        else:
            self._from_equations(certificate["model"])
        for entry in certificate["names"]:
            self.values[entry["name"]] = self._worked(entry["name"], entry["formula"])
        self.further = self._leads(certificate["further_mutants"])

    def identifier(self, name: str) -> str:
        """Return a new name that is like this one, and that Coq can only take for a name."""
        safe = re.sub("[^A-Za-z0-9α-ωΑ-Ρ]", "_", name)[:60]
        safe = safe if safe[:1].isalpha() else f"x{safe}"
        while safe in self._taken:
            safe += "'"
        self._taken.add(safe)
        return safe

    def arguments(self, uses: set[str]) -> list[str]:
        order = (*self.sides, *self.unknowns, self.ratio)
        return [each.text for each in order if each.text in uses]

    def declare(self, name: str, uses: set[str], body: str) -> str:
        """Add a definition, and return it as applied to its variables."""
        arguments = self.arguments(uses)
        binders = f" ({' '.join(arguments)} : R)" if arguments else ""
        self.definitions.append(f"Definition {name}{binders} :=\n  {body}.")
        return " ".join([name, *arguments])

    def define(self, name: str, value: Function) -> CoqTerm:
        assert isinstance(value, CoqTerm)
        code = f"term{len(self.data)}"
        self.data.append(f"Definition {code} : term := {value.code}.")
        text = self.declare(self.identifier(name), value.uses, value.text)
        return CoqTerm(value, code, text, parts=[value])

    def _worked(self, name: str, formula: str) -> CoqTerm:
        return self.define(name, evaluate(formula, {"r": self.ratio, **self.values}, name))

    def _leads(self, mutants: list[Json]) -> list[CoqTerm]:
        return [self._worked(f"lead_over_{each['name']}", each["formula"]) for each in mutants]

    def _from_equations(self, model: Json) -> None:
        for entry in (*model["definitions"], *model["quantities"]):
            self.values[entry["name"]] = self._worked(entry["name"], entry["formula"])
        self.flow = [self._worked(f"flow_{x['name']}", x["flow"]) for x in model["unknowns"]]
        self.leads = self._leads(model["mutants"])

    def _from_tables(self, model: Json, system: System) -> None:
        note = "rate_X_to_Y_RULE is how fast a player with that rule goes from X to Y."
        self.definitions.append(comment(note))
        tables = Tables(model, self.values, self.ratio)
        self.flow, quantities, self.leads = traced(tables, system, self.unknowns, self.define)
        self.values = {**tables.values, **quantities}

"""The whole file for Coq: the model, the claim, the checker, the argument and the theorem."""

import warnings
from importlib.resources import files

from exact.api.theorems import Theorem
from exact.certificates.coq.cases import CoqCase
from exact.certificates.coq.claims import (
    Proposition,
    Propositions,
    compared,
    joined,
    with_values,
    within,
)
from exact.certificates.coq.models import END, CoqModel, comment
from exact.certificates.standalone.kinds.theorems import setting
from exact.certificates.standalone.theorems.statements import clauses
from exact.certificates.theorems import checked_certificate
from exact.display import Json

_SOME_EQUILIBRIUM = {"left": "equilibria", "relation": ">=", "right": "1"}
_LEFT_OUT = "the theorem for Coq leaves out that an equilibrium exists, which Coq does not check"
_FILE = """\
{title}
(* Check this file with coqc. To know what it proves, read up to "End Model".
   Coq gives x / 0 a value, so each divisor is said not to be 0. *)

From Coq Require Import Reals Lra Psatz Bool List EnvRing.
Open Scope R_scope.

(* x is the lower end of a range, which leaves it out. *)
Definition starts_at (range : R -> Prop) x :=
  (forall r, range r -> x < r) /\\ exists y, x < y /\\ forall r, x < r < y -> range r.

Module Model.

(* A flow is the rate of change of an unknown. A lead is the residents' payoff minus a mutant's. *)
{definitions}

(* The last lines of this file prove this, and name it "statement". *)
Definition claim :=
  {claim}.

End Model.

Module Argument.
Import ListNotations.

{checker}
(** The model again, as terms, and the certificate's polynomials and cases. *)

Open Scope Z_scope.
{data}
Lemma checked : check (assume given []) goal argument = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

Lemma proved : Model.claim.
Proof.
  {script}
Qed.
End Argument.

Import Model.

Theorem statement :
  {claim}.
Proof. exact Argument.proved. Qed.

Print Assumptions statement.
"""


def coq(theorem: Theorem) -> str:
    """Return a proof that Coq checks with its standard library alone.

    It is printed from the theorem's certificate. Raises `UndecidedError` if there is none, or if
    the statement counts equilibria. See docs/how-to/coq.md.

    >>> theorem = exact.prove("lower = 1/(1 - 2*ea)", model="L3", ei=0, box="0 < ea < 1/2")
    >>> "Theorem statement" in exact.coq(theorem)
    True
    """
    return from_certificate(checked_certificate(theorem))


def from_certificate(certificate: Json) -> str:
    """Return the file for a certificate that the checker has confirmed."""
    system, sides, ratio, checker, meaning = setting(certificate)
    statement = _without_existence(certificate["statement"])
    model = CoqModel(certificate, system, checker.names)
    r, variables = model.ratio, list(model.sides)
    given = list(map(within, variables, sides.values()))
    if ratio and ratio.point is None:
        variables.append(r)
        given.append(within(r, ratio))
    value = ratio and (r if ratio.point is None else r.constant(ratio.point))
    is_at_zeros = any(map(meaning.needs_equilibrium, clauses(certificate["statement"])))
    if is_at_zeros:
        variables += model.unknowns
        parts = [*map(within, model.unknowns, checker.box), *with_values(model.flow)]
        parts += (compared(bound, ">=") for bound in model.bounds)
        whole = joined([*parts, *(compared(rate, "=") for rate in model.flow)], space="\n  ")
        given.append(whole._replace(text=model.declare("equilibrium", set(whole.uses), whole.text)))
    claims = Propositions(model, r.constant(system.min_ratio), value)
    claim, case = claims.of(statement), CoqCase(checker, model.numbers)
    argument = case.proof(
        certificate["at_equilibria" if is_at_zeros else "at_parameters"],
        joined(given).atoms,
        model.flow if is_at_zeros else (),
        claim.goal,
    )
    if statement != certificate["statement"]:
        warnings.warn(_LEFT_OUT, stacklevel=3)
        model.definitions.append(comment(f"Note: {_LEFT_OUT}."))
    data = [
        *model.data,
        *case.definitions(),
        f"Definition given := {joined([*given, joined([])]).code}.",
        f"Definition goal := {claim.code}.",
        f"Definition argument :=\n{argument}.",
    ]
    names = [each.text for each in variables]
    lines = [f"forall {' '.join(names)} : R,"] if names else []
    lines += [*(f"{each.text} ->" for each in given), claim.text]
    source = files("exact.certificates.coq")
    return _FILE.format(
        title=comment(
            f"A theorem about {certificate['model'].get('derived_from') or system.title}."
        ),
        definitions="\n".join(model.definitions),
        claim="\n  ".join(lines),
        checker="".join((source / name).read_text("utf-8") for name in ("signs.v", "ranges.v")),
        data="\n".join(data),
        script="\n  ".join(_script(model, names, len(given), claims, claim)),
    )


def _without_existence(statement: Json) -> Json:
    """Return it without a last conjunct that there is an equilibrium, which `when` adds."""
    *others, last = statement.get("and", [statement])
    if not others or last.get("or", [last])[-1] != _SOME_EQUILIBRIUM:
        return statement
    return {"and": others} if others[1:] else others[0]


def _script(
    model: CoqModel, names: list[str], given: int, claims: Propositions, claim: Proposition
) -> list[str]:
    """Return the tactics that carry the checker's verdict over to the claim, in our own names."""
    numbers = {x.text: n for x, n in zip(model.variables, model.numbers, strict=True) if n != END}
    values = "".join(f"{numbers[name]}%positive => x{numbers[name]} | " for name in names)
    introduced = [*(f"x{numbers[name]}" for name in names), *(f"H{n}" for n in range(given))]
    lines = [
        f"unfold Model.claim. intros {' '.join(introduced)}.",
        f"pose (env := fun i : positive => match i with {values}_ => 0%R end).",
    ]
    for name, window in claims.ranges.items():
        arguments = " ".join(f"x{numbers[each]}" for each in model.arguments(set(window.uses)))
        lines.append(
            f"assert ({name}_described : describes env (Model.{name} {arguments}) {window.data})"
            " by describe."
        )
    hypotheses = "".join(f"(conj H{n} " for n in range(given)) + "I" + ")" * given
    verdict = f"(sound env given goal argument checked {hypotheses})"
    return [*lines, f"exact (proj2 {claim.equivalence} {verdict})."]

"""Which derivation a set of options asks for."""

from collections.abc import Callable
from typing import Any, Unpack, cast

import exact
from exact.algebra.numbers.decimals import check_digits
from exact.algebra.numbers.rationals import RationalLike
from exact.analysis.equilibria import equilibria_of
from exact.analysis.limits import limit_branches
from exact.api.finite import FiniteOptions, finite
from exact.api.limits import DEFAULT_TERMS, check_request
from exact.api.replicator import Subject
from exact.errors import InputError
from exact.model.choice import Choice, PathChoice, choose, choose_path, model_of, with_named
from exact.model.game import Game, split_rules
from exact.model.mean_field import MeanFieldGame
from exact.model.notation import STAYING, hyphenated
from exact.model.parameters import RATIO, reject_unknown
from exact.model.problem import Problem, in_symbols
from exact.options import DYNAMICS, ERRORS, FINITE, OBSERVERS
from exact.render.derivation.equilibria import EquilibriumWriter
from exact.render.derivation.exposition import Exposition
from exact.render.derivation.ladder import mixtures as ladder_mixtures
from exact.render.derivation.ladder.population import LadderExposition
from exact.render.derivation.limits import LimitWriter
from exact.render.derivation.mixtures import write_mixture
from exact.render.derivation.result import Derivation
from exact.render.derivation.third_order import ThirdOrderExposition
from exact.render.derivation.wording import without_path
from exact.render.latex.document import Document, check_title

DEFAULT_DIGITS = 10
_SWITCHES = ("limit", "symbolic", "replicator")


class DeriveOptions(PathChoice, FiniteOptions, total=False):
    """The options of `solve`, `mix` and `limit`. None means not given."""

    replicator: bool | None
    symbolic: bool | None
    q: RationalLike | None
    limit: bool | None
    quantity: str | None
    terms: int | None


def derive(
    rule: str | None = None,
    norm: str | None = None,
    *,
    title: str | None = None,
    digits: int | None = None,
    **options: Unpack[DeriveOptions],
) -> Derivation:
    r"""Return the steps from any model to what `solve`, `mix`, `replicator` or `limit` finds.

    `rules` asks for the rest points with just these strategies, or for their mixtures if there are
    two and b/c is left open. `replicator` asks for the whole simplex, and so does a `ratio` with a
    built-in game, unless the rules are two of the ladder's. `limit` is implied by `quantity`,
    `terms`, `vary` and `ei_per_ea`. `size` asks for what `finite` finds.
    See docs/how-to/latex.md.

    >>> r"\section" in exact.derive(model="L3").latex(fragment=True)
    True
    """
    reject_unknown(options, DeriveOptions)
    digits = check_digits(DEFAULT_DIGITS if digits is None else digits)
    check_title(title)
    everything = {"rule": rule, "norm": norm, **options}
    given: dict[str, Any] = {
        name: value
        for name, value in everything.items()
        if value is not None and value is not False
    }
    if "rules" in given and not isinstance(given["rules"], str):
        given["rules"] = split_rules(given["rules"]) or given["rules"]
    if "rules" in given and "model" in given:  # What the rules ask for depends on the model.
        given["model"] = model_of(given["model"])
    document = Document()
    document.heading("Result")
    writer = _writer(given)
    subject = writer(document, digits, **{n: v for n, v in given.items() if n not in _SWITCHES})
    return Derivation(title or subject, document)


def exposition_of(problem: Problem) -> Exposition:
    """Return a problem's exposition. A family needs its own only to show more than formulas."""
    return LadderExposition.of(problem) or ThirdOrderExposition.of(problem) or Exposition(problem)


def _writer(given: dict[str, Any]) -> Callable[..., str]:
    """Return the function that writes what the options ask for, if they belong together."""
    model, path = ["norm", *Choice.__annotations__], [*DYNAMICS, "ei_per_ea", "limit"]
    population = [*model, "rule", "rules", "ratio", "fixed_shares"]
    is_limit = bool(given.keys() & {"limit", "quantity", "terms", "vary", "ei_per_ea"})
    is_pair = "rules" in given and _count(given) == 2 and "fixed_shares" not in given
    is_ladder_pair = is_pair and _is_ladder(given) and "symbolic" not in given
    writer: Callable[..., str]
    if given.keys() & FINITE:
        writer, context, allowed = (
            _finite,
            "a finite population",
            [*model, *FINITE, "rules", "ratio"],
        )
    elif "replicator" in given or (not is_limit and _implies_the_simplex(given)):
        writer, context = _simplex, "rest points"
        allowed = [*model, "rules", "ratio", "replicator"]
    elif is_ladder_pair and is_limit and given.keys() <= {"rules", "norm", "ratio", *path}:
        from exact.render.derivation.ladder.shares import write_share

        return write_share
    elif is_limit:
        writer, context = _limit, "a limit"
        allowed = [*population, *path, "vary", "quantity", "terms"]
    elif "symbolic" in given:
        writer, context, allowed = _symbolic, "a symbolic derivation", [*population, "symbolic"]
    elif is_ladder_pair:
        writer, context = ladder_mixtures.write_mixture, "a mixture"
        allowed = [*ERRORS, *DYNAMICS, "rules", "norm", "q", "ratio"]
    elif "rules" in given and ("q" in given or (is_pair and _leaves_ratio_open(given))):
        writer, context, allowed = write_mixture, "a mixture", [*model, "rules", "q"]
    else:
        writer, context, allowed = _population, "one population", population
    if others := [name for name in given if name not in allowed]:
        raise InputError(f"{others[0].replace('_', '-')} does not apply to {context}")
    return writer


def _count(given: dict[str, Any]) -> int:
    return len(split_rules(given.get("rules", ())))


def _is_ladder(given: dict[str, Any]) -> bool:
    others = given.keys() & {"model", "set", *OBSERVERS}
    return "norm" in given and not others and hyphenated(given["norm"]) != STAYING


def _implies_the_simplex(given: dict[str, Any]) -> bool:
    """Return whether a ratio asks for every rest point, and not for those with just the rules."""
    if "ratio" not in given or given.keys() & {"rule", "q", "symbolic", "fixed_shares"}:
        return False
    if "rules" in given and isinstance(given.get("model"), Game):
        return False
    return _count(given) not in (1, 2) or bool(given.keys() & {"model", *OBSERVERS})


def _leaves_ratio_open(given: dict[str, Any]) -> bool:
    model = given.get("model")
    if "ratio" in given or RATIO in with_named({}, given.get("set", {})):
        return False
    return model.has_ratio if isinstance(model, Game) else True


def _simplex(document: Document, digits: int, **rest: Any) -> str:
    from exact.render.derivation import replicator

    rules, norm, ratio = (rest.pop(name, None) for name in ("rules", "norm", "ratio"))
    subject = Subject.of(rules, norm, ratio, rest)
    if subject.has_quick_search:
        settings = _exposition(document, cast(MeanFieldGame, subject.game).residents).settings
        replicator.write_in_means(document, subject, settings, digits)
    else:
        replicator.write_in_formulas(document, subject, digits)
    return f"Rest points of {without_path(subject.title, subject.game.title)}"


def _finite(document: Document, digits: int, **rest: Any) -> str:
    from exact.render.derivation.finite import FiniteExposition

    rest = dict.fromkeys(FINITE) | rest  # So that `finite` names what is missing.
    return FiniteExposition(finite(**rest)).write(document, digits)


def _population(
    document: Document, digits: int, rule: str | None = None, norm: str | None = None, **rest: Any
) -> str:
    problem = choose(rule, norm, rest)
    exposition = _exposition(document, problem)
    EquilibriumWriter(document, exposition, digits).write(equilibria_of(problem))
    return exposition.title


def _symbolic(
    document: Document, digits: int, rule: str | None = None, norm: str | None = None, **rest: Any
) -> str:
    from exact.render.derivation.symbolic import SymbolicWriter

    problem = in_symbols(choose(rule, norm, rest, symbols=True))
    solution, exposition = exact.solve_symbolic(model=problem), _exposition(document, problem)
    SymbolicWriter(document, exposition, digits).write(solution)
    return f"{exposition.title}, in symbols"


def _limit(document: Document, digits: int, **rest: Any) -> str:
    quantity, terms = rest.pop("quantity", None), rest.pop("terms", DEFAULT_TERMS)
    problem = choose_path(rest.pop("rule", None), rest.pop("norm", None), rest)
    exposition, (symbol,) = _exposition(document, problem), problem.symbols
    writer = LimitWriter(document, exposition, digits, *check_request(problem, quantity, terms))
    writer.write(limit_branches(problem))
    if symbol == "eps" and symbol not in problem.values:
        return f"{exposition.title}, as errors vanish"
    return f"{exposition.title}, in a limit"


def _exposition(document: Document, problem: Problem) -> Exposition:
    exposition = exposition_of(problem)
    document.names |= exposition.symbols.names
    return exposition

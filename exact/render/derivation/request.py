"""Which derivation a set of options asks for."""

import re
from collections.abc import Callable
from operator import length_hint
from typing import Any, Unpack

import exact
from exact.algebra.numbers.decimals import check_digits
from exact.algebra.numbers.rationals import RationalLike, rational
from exact.analysis.equilibria import equilibria_of
from exact.analysis.ladder.pairs import LadderPair
from exact.analysis.limits import limit_branches
from exact.api.limits import DEFAULT_TERMS, check_request
from exact.api.mixtures import pairs_of
from exact.api.replicator import Subject
from exact.errors import InputError
from exact.model import notation
from exact.model.choice import Choice, PathChoice, choose, choose_path
from exact.model.ladder.options import Parameters
from exact.model.ladder.paths import ErrorPath
from exact.model.parameters import reject_unknown
from exact.model.problem import Problem, in_symbols
from exact.options import DYNAMICS, ERRORS, OBSERVERS
from exact.render.derivation.equilibria import EquilibriumWriter
from exact.render.derivation.expositions import Exposition, exposition_of
from exact.render.derivation.limits import LimitWriter
from exact.render.derivation.mixtures.equilibria import MixtureWriter
from exact.render.derivation.result import Derivation
from exact.render.derivation.wording import title_of
from exact.render.latex.document import Document, check_title

DEFAULT_DIGITS = 10
_SWITCHES = ("limit", "symbolic", "replicator")


class DeriveOptions(PathChoice, total=False):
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
    r"""The steps from any model to what `solve`, `solve_symbolic`, `mix` or `limit` finds.

    `rules` asks for a mixture. `limit` asks for the limit of small errors, or of the parameter that
    `vary` names, and is implied by `quantity`, `terms`, `vary` and `ei_per_ea`. `replicator` asks
    for rest points, and is implied by a `ratio` with anything but two of the ladder's rules.

    >>> r"\section" in exact.derive(model="L3").latex(fragment=True)
    True
    """
    reject_unknown(options, DeriveOptions)
    digits = check_digits(DEFAULT_DIGITS if digits is None else digits)
    check_title(title)
    everything = {"rule": rule, "norm": norm, **options}
    given = {
        name: value
        for name, value in everything.items()
        if value is not None and value is not False
    }
    document = Document()
    document.heading("Result")
    writer = _writer(given)
    subject = writer(document, digits, **{n: v for n, v in given.items() if n not in _SWITCHES})
    return Derivation(title or subject, document)


def _writer(given: dict[str, Any]) -> Callable[..., str]:
    """Checks that the options belong together."""
    errors, dynamics = (
        " ".join(ERRORS),
        " ".join(DYNAMICS),
    )
    path = f"{dynamics} ei_per_ea limit"
    model = " ".join(["rule", "norm", *Choice.__annotations__])
    is_limit = bool(given.keys() & {"limit", "quantity", "terms", "vary", "ei_per_ea"})
    writer: Callable[..., str]
    kind: tuple[Any, str, str, str]
    if "replicator" in given or (not is_limit and _implies_rest_points(given)):
        kind = (
            _rest_points,
            "rest points",
            "",
            f"{model.removeprefix('rule ')} rules ratio replicator",
        )
    elif "rules" in given and is_limit:
        kind = _share, "a limiting share", "rules norm", f"{path} ratio"
    elif "rules" in given:
        kind = _mixture, "a mixture", "rules norm", f"{errors} {dynamics} q ratio"
    elif is_limit:
        kind = _limit, "a limit", "", f"{model} {path} vary quantity terms"
    elif "symbolic" in given:
        kind = _symbolic, "a symbolic derivation", "", f"{model} symbolic"
    else:
        kind = _population, "one population", "", model
    writer, context, required, optional = kind
    for name in given:
        if name not in f"{required} {optional}".split():
            raise InputError(f"{name.replace('_', '-')} does not apply to {context}")
    if missing := [name for name in required.split() if name not in given]:
        raise InputError(f"{missing[0]} is missing; give rule and norm, rules and norm, or model")
    return writer


def _implies_rest_points(given: dict[str, Any]) -> bool:
    if "ratio" not in given or given.keys() & {"rule", "q", "symbolic"}:
        return False
    rules = given.get("rules", ())
    count = len(re.split("[,+]", rules)) if isinstance(rules, str) else length_hint(rules)
    return count not in (1, 2) or bool(given.keys() & {"model", *OBSERVERS})


def _rest_points(document: Document, digits: int, **rest: Any) -> str:
    from exact.render.derivation.replicator import ReplicatorWriter

    rules, norm, ratio = (rest.pop(name, None) for name in ("rules", "norm", "ratio"))
    subject = Subject.of(rules, norm, ratio, rest)
    solved = subject.solved()
    settings = _exposition(document, solved.game.residents).settings
    ReplicatorWriter(document, solved, digits).write(settings, solved.game.caveat)
    return f"Rest points of {subject.title}"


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


def _mixture(
    document: Document,
    digits: int,
    rules: str,
    norm: str,
    q: RationalLike | None = None,
    ratio: RationalLike | None = None,
    **options: Any,
) -> str:
    if q is not None and ratio is not None:
        raise InputError("ratio does not apply together with q")
    parameters = Parameters.of(**options)
    pair, norm = _parsed(rules, norm, parameters.levels)
    writer = MixtureWriter(document, pair, norm, parameters, digits)
    if q is not None:
        writer.at_share(rational(q, "q"), exact.mix_at_share(pair, norm, q, **options))
    elif ratio is not None:
        writer.at_ratio(rational(ratio, "ratio"), exact.mix_at_ratio(pair, norm, ratio, **options))
    else:
        (analysis,) = pairs_of(pair, norm, options)
        assert isinstance(analysis, LadderPair)
        writer.arcs(analysis)
    return title_of(pair, norm)


def _share(
    document: Document,
    digits: int,
    rules: str,
    norm: str,
    ratio: RationalLike | None = None,
    **options: Any,
) -> str:
    from exact.analysis.ladder.shares.questions import analyse
    from exact.render.derivation.mixtures.shares import write

    path = ErrorPath.of(**options)
    pair, norm = _parsed(rules, norm, path.levels)
    found = analyse(path, pair, norm, ratio)
    write(document, pair, norm, path, found, None if ratio is None else rational(ratio), digits)
    return f"{title_of(pair, norm)}, as errors vanish"


def _exposition(document: Document, problem: Problem) -> Exposition:
    exposition = exposition_of(problem)
    document.names |= exposition.symbols.names
    return exposition


def _parsed(rules: str, norm: str, levels: int) -> tuple[tuple[str, str], str]:
    return notation.parse_rule_pair(rules, levels), notation.parse_norm(norm, levels)

"""The strategies that draw whole scenarios, and the sets of models that they range over.

With `strategies.py`, this is all that the oracle knows of the built-in families.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import permutations, product, starmap
from typing import Any

from hypothesis import strategies as st

from exact.algebra.numbers.rationals import rational
from exact.errors import InputError, quoted
from exact.model import notation
from exact.model.choice import choose, model_of, with_named
from exact.model.files import load_model
from exact.model.game import Game
from exact.model.ladder.options import PAPER_LEVELS, check_levels
from exact.model.notation import OBSERVER_PARAMETERS, STAYING
from exact.model.observers.tables import NORMS
from exact.model.parameters import Free, chance, targets
from exact.model.problem import Problem
from exact.model.third_order.tables import Model
from exact.options import OBSERVERS
from exact.testing import finite, replicator, strategies
from exact.testing.boxes import ListAxis, RangeAxis, ScenarioBox
from exact.testing.sampling import (
    MARGIN,
    PLANAR_SAMPLE,
    SAMPLE,
    Given,
    ModelSet,
    Sampler,
    is_strategy,
    one_model,
    range_axis,
)
from exact.testing.scenario import RATIO, TABLES, ProblemScenario, with_floats
from exact.testing.searching import weighted
from exact.testing.strategies import MAX_ALPHA, MAX_ERROR, MIN_ERROR

# The options of `exact.solve` that choose a model. The others are values of parameters.
_CHOOSING = ("model", "levels", "mutants", "institution")
_BEYOND_THE_FAMILIES = ("mutants", "institution", "er", *OBSERVER_PARAMETERS)
_ALL_PAIRS, _ALL_BINARY_MODELS = 512, 4096
# Past this many levels, the rules and norms are drawn and not listed.
_LISTED_LEVELS = 5
_GRID_STEPS = 1024

# The value of alpha, beta_down and beta_up under each dynamics; None is any value.
_RATES_OF_MOVING = ("alpha", "beta_down", "beta_up")
_DYNAMICS = {
    "gradual": (0, 0, 0),
    "gradual with alpha": (None, 0, 0),
    "saltatory": (0, None, None),
    "both betas 1": (0, 1, 1),
}
_PAIRS = ["".join(pair) for pair in product("GB", "GB")]
_CONTEXTS = [pair + action for pair in _PAIRS for action in "CD"]


def scenarios(
    *, min_error: float = MIN_ERROR, with_ratio: bool = False, **fixed: Any
) -> st.SearchStrategy[Any]:
    """Draw populations of one rule, leaning toward stable ones and those with several equilibria.

    `fixed` may hold rule, norm, eps, ei, ea, alpha, beta_down, beta_up, levels (3 unless given)
    and ratio. `with_ratio` draws a b/c, most often on or just beside a threshold.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> find(testing.scenarios(rule="gDisc"), lambda scenario: True).rule
    'CCD'
    """
    return _strategy(_ladders(mixed=False), _RATES_OF_MOVING, fixed, min_error, with_ratio)


def mixture_scenarios(*, min_error: float = MARGIN, **fixed: Any) -> st.SearchStrategy[Any]:
    """Draw populations of two rules. `fixed` is as in `scenarios`, with rules and q but no ratio.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> find(testing.mixture_scenarios(q=0.5), lambda scenario: True).q
    0.5
    """
    return _strategy(_ladders(mixed=True), _RATES_OF_MOVING, fixed, min_error, False)


def model_scenarios(
    *, min_error: float = MARGIN, with_ratio: bool = False, **fixed: Any
) -> st.SearchStrategy[Any]:
    """Draw third-order models. `fixed` may hold model (by default `models()`), errors and ratio.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> find(testing.model_scenarios(model="L3"), lambda scenario: True).model.rule
    'CD/CD'
    """
    return _strategy(_third_order(True, [2]), ["ep"], fixed, min_error, with_ratio)


def problem_scenarios(
    model: Any = None, *, min_error: float = MARGIN, with_ratio: bool = False, **fixed: Any
) -> st.SearchStrategy[ProblemScenario]:
    """Draw values over the range of each parameter, for any model that `exact.solve` takes.

    A keyword, or an entry of `set`, fixes a parameter or `ratio` to a value or a strategy. An
    optional feature, such as `ep`, stays off unless it is given. Values keep `min_error` away
    from an end of their range, unless they are that end.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> find(testing.problem_scenarios("staying", ei=0), lambda scenario: True).values
    {'ei': 0.0, 'ea': 0.25}
    """
    models, values = _chosen({"model": model, **fixed}, [RATIO] if with_ratio else [])
    with_ratio = with_ratio or bool(
        models.example.model.shares and models.example.model.takes_ratio
    )
    usual = [each.name for each in models.example.model.parameters if not each.optional]
    return Sampler(models, [*usual, RATIO] if with_ratio else usual, values, min_error).strategy()


def _strategy(
    models: ModelSet,
    features: Sequence[str],
    fixed: Mapping[str, Any],
    margin: float,
    with_ratio: bool,
) -> st.SearchStrategy[Any]:
    varied = ["ei", "ea", *features, RATIO] if with_ratio else ["ei", "ea", *features]
    return Sampler(models, varied, _checked(models, fixed), margin).strategy()


def models_for(
    quantity: str,
    options: Mapping[str, Any],
    names: Collection[str],
    needs: Collection[str],
    stochastic: bool,
) -> tuple[ModelSet, dict[str, Any]]:
    """Return the models that a function is asked about, and the parts that the options fix.

    The function has parameters of these `names`, and `needs` those that have no default.
    """
    if quantity == replicator.QUANTITY:
        return _simplices(_with_set(options), names), _with_set(options)
    if finite.is_asked(quantity, options, names):
        return finite.finite_models(quantity, options, names)
    is_drawn = is_strategy(options.get("model")) or (
        "assessment" in names and "model" not in options
    )
    is_of_game = options.get("fixed_shares") or ("rules" in options and quantity != "mixture")
    if not is_drawn and (is_of_game or _is_one_model(options, needs)):
        models, fixed = _chosen(options, needs)
        offered = {name: TABLES[name] for name in needs if name in TABLES}
        if models.example.tables:
            models = models._replace(optional=with_floats(offered))
        return models, fixed
    if is_drawn or "model" in options:
        models = _third_order(stochastic, [2, 3] if "reputations" in names else [2])
        if is_strategy(options.get("model")):
            models = models._replace(optional=with_floats(TABLES))
    else:
        models = _ladders(mixed=quantity == "mixture")
    # A feature that the function does not take stays off.
    features = [each.name for each in models.example.model.parameters if each.optional]
    off = {name: 0.0 for name in features if name not in names}
    return models, _checked(models, off | _with_set(options))


def _is_one_model(options: Mapping[str, Any], needs: Collection[str]) -> bool:
    """Return whether the options choose a model that is in neither of the built-in families."""
    if {*options, *needs, *(options.get("set") or ())}.intersection(_BEYOND_THE_FAMILIES):
        return True
    if (model := options.get("model")) is None:
        return notation.hyphenated(options.get("norm")) == STAYING
    if isinstance(model, Problem | Game) or "rule" in options:
        return True
    return not (isinstance(loaded := load_model(model), Model) and loaded.is_plain)


def _chosen(options: Mapping[str, Any], needs: Collection[str]) -> tuple[ModelSet, dict[str, Any]]:
    """Return the one model that the options choose, and what they fix its parameters and b/c to."""
    rest = dict(options)
    rule, norm = rest.pop("rule", None), rest.pop("norm", None)
    choosing = {name: rest.pop(name) for name in _CHOOSING if name in rest}
    population: dict[str, Any] = {
        name: rest.pop(name) for name in ("rules", "fixed_shares") if name in rest
    }
    fixed = _with_set(rest)
    # A named norm has these parameters only once they are given.
    asked = {name: Free(name) for name in OBSERVER_PARAMETERS if name in (*fixed, *needs)}
    problem = choose(rule, norm, {**choosing, **population, "set": asked}, symbols=True)
    problem = replace(problem, given={n: v for n, v in problem.given.items() if n not in asked})
    # Which shares are parameters depends on which are set, and so do payoffs on b/c.
    shares = {name: fixed.pop(name) for name in problem.fixed_shares if name in fixed}
    if any(map(is_strategy, shares.values())):
        raise InputError("a share takes a number; leave it out, and the oracle draws it")
    if problem.takes_ratio and "r" in fixed:
        fixed.setdefault(RATIO, fixed.pop("r"))
    if problem.fixed_shares:
        has_payoffs = problem.takes_ratio and RATIO in (*fixed, *needs)
        problem = problem.with_values(
            {**shares, "r": problem.min_ratio + 1} if has_payoffs else shares
        )
    if reserved := {RATIO, "model"} & problem.values.keys():
        raise InputError(f"the oracle has its own use for {min(reserved)}; rename that parameter")
    for name in fixed.keys() - {RATIO}:
        targets(name, problem.parameters)  # Refuses a name that the model lacks.
    names = {"rule": rule or (norm and "Disc"), "norm": norm, **choosing}
    flags = {name: value for name, value in names.items() if value is not None}
    is_named = "model" not in flags or "institution" in flags
    fixed = {name.replace("-", "_"): part for name, part in fixed.items()}
    return one_model(ProblemScenario(problem, {}, chosen_by=flags if is_named else None)), fixed


def _with_set(options: Mapping[str, Any]) -> dict[str, Any]:
    rest = dict(options)
    return with_named(rest, rest.pop("set", None) or {})


def _checked(models: ModelSet, fixed: Mapping[str, Any]) -> dict[str, Any]:
    choosing = (*models.required, "levels") if models.example.chosen_by else ("model",)
    names = dict.fromkeys([*choosing, *models.parameters, *([] if models.example.q else [RATIO])])
    if unknown := [name for name in fixed if name not in names]:
        raise TypeError(f"unexpected option {unknown[0]!r}; you can fix {', '.join(names)}")
    return dict(fixed)


def _narrowed(axis: RangeAxis) -> RangeAxis:
    """Return the part of a range that the field uses. An error above 1/2 only swaps outcomes."""
    at_zero = tuple(end for end in axis.ends if end == 0)
    if axis.name in ("eps", "ei", "ea", "ep", "er"):
        simplest = 0.0 if axis.name in ("ep", "er") else 1 / 4
        return replace(
            axis,
            high=MAX_ERROR,
            simplest=simplest,
            ordinary=(0.01, 0.1),
            ends=at_zero,
            cut_off=True,
        )
    axis = replace(axis, simplest=0.0, margin=MARGIN)
    return replace(axis, high=MAX_ALPHA, cut_off=True) if axis.name == "alpha" else axis


@cache
def _errors(margin: float) -> st.SearchStrategy[dict[str, float]]:
    """Draw error rates that are usual or tiny, and equal or far apart."""
    rates = strategies.error_rates(min_value=margin)
    pairs = weighted(
        (2, rates.map(lambda eps: (eps, eps))),
        (3, st.tuples(rates, rates)),
        (1, st.tuples(st.just(0.0), rates)),
    )
    return pairs.map(lambda pair: {"ei": pair[0], "ea": pair[1], "eps": pair[1]})


# The ladder.


@cache
def _ladders(*, mixed: bool) -> ModelSet:
    rule, norm = _image_scoring(PAPER_LEVELS)
    if mixed:
        example = _on_the_ladder({"rules": (rule, "DDD"), "norm": norm, "q": 1 / 2})
    else:
        example = _on_the_ladder({"rule": rule, "norm": norm})
    required = ("rules", "norm", "q", "ei", "ea") if mixed else ("rule", "norm", "ei", "ea")
    margin = MARGIN if mixed else MIN_ERROR
    boxes = partial(_ladder_boxes, mixed)
    return ModelSet(example, boxes, required, {"levels": PAPER_LEVELS}, margin, _narrowed)


def _ladder_boxes(mixed: bool, sampler: Sampler, given: Given) -> list[ScenarioBox]:
    usual = [PAPER_LEVELS]
    if "levels" in sampler.varied:
        usual += [2] if mixed else [2, 4, 5]
    rules = given.get("rule") or given.get("rules", [""])
    if any(starmap(notation.implied_levels, product(rules, given.get("norm", [""])))):
        usual = [2]
    shares = [_share_axis(sampler, given)] if mixed else []
    boxes = []
    for levels in map(check_levels, given.get("levels", usual)):
        population = _rules_and_norms(sampler, given, levels, mixed)
        most = PLANAR_SAMPLE if mixed else _ALL_PAIRS if levels <= PAPER_LEVELS else SAMPLE
        for name, values in _DYNAMICS.items():
            rates = dict(zip(_RATES_OF_MOVING, values, strict=True))
            if _allows(given, rates) and (levels == PAPER_LEVELS or rates["beta_up"] == 0):
                title = name if levels == PAPER_LEVELS else f"{name}, {levels} levels"
                held = {rate: [value] for rate, value in rates.items() if value is not None}
                box = sampler.box(
                    title, population, _on_the_ladder, {**given, **held}, most, shares
                )
                leanings = _ladder_leanings(levels, sampler.margin)
                boxes.append(replace(box, landmarks=[_bistable(levels)], leanings=leanings))
    if not boxes:
        raise InputError("give alpha or a beta, and not both; a beta needs 3 levels")
    return boxes


def _allows(given: Given, rates: Mapping[str, int | None]) -> bool:
    """Return whether a dynamics goes with what is fixed, and is not the gradual one over again."""
    fixed = {
        name: [float(v if isinstance(v, float) else rational(v, name)) for v in given[name]]
        for name in rates
        if name in given
    }
    free = [name for name, value in rates.items() if value is None]
    agrees = all(value in fixed.get(n, [value]) for n, value in rates.items() if n not in free)
    return agrees and (not free or any(fixed.get(name) != [0] for name in free))


def _rules_and_norms(sampler: Sampler, given: Given, levels: int, mixed: bool) -> list[ListAxis]:
    def axis(name: str, parse: Callable[[Any, int], Any]) -> ListAxis:
        if name not in given:
            return sampler.listed(name, _every(levels)[name])
        return sampler.listed(name, list(dict.fromkeys(parse(v, levels) for v in given[name])))

    players = (
        axis("rules", notation.parse_rule_pair) if mixed else axis("rule", notation.parse_rule)
    )
    return [players, axis("norm", notation.parse_norm)]


@cache
def _every(levels: int) -> dict[str, Any]:
    """Return every rule, pair of rules and norm: as lists, or as strategies if there are many."""
    if levels <= _LISTED_LEVELS:
        rules, norms = notation.all_rules(levels), notation.all_norms(levels)
        return {"rule": rules, "rules": list(permutations(rules, 2)), "norm": norms}
    drawn = strategies.rules(levels)
    pairs = st.lists(drawn, min_size=2, max_size=2, unique=True).map(tuple)
    return {"rule": drawn, "rules": pairs, "norm": strategies.norms(levels)}


def _share_axis(sampler: Sampler, given: Given) -> RangeAxis | ListAxis:
    if "q" not in given:
        return RangeAxis("q", 0.0, 1.0, simplest=1 / 2, ordinary=(0.1, 0.9))
    shares = [float(rational(each, "q")) for each in given["q"]]
    if outside := [q for q in shares if not 0 < q < 1]:
        raise InputError(f"q {quoted(outside[0])} is outside 0 < q < 1")
    return sampler.listed("q", shares)


def _on_the_ladder(values: Mapping[str, Any]) -> ProblemScenario:
    if "rules" not in values:
        return _resident(values["rule"], values["norm"])
    first = _resident(values["rules"][0], values["norm"])
    flags = {name: flag for name, flag in (first.chosen_by or {}).items() if name != "rule"}
    return replace(first, chosen_by=flags, rules=values["rules"], q=values["q"])


@lru_cache(maxsize=4096)
def _resident(rule: str, norm: str) -> ProblemScenario:
    levels = {} if len(rule) == PAPER_LEVELS else {"levels": len(rule)}
    flags = {"rule": rule, "norm": norm, **levels}
    return ProblemScenario(choose(rule, norm, levels), {}, chosen_by=flags, built_in=True)


def _image_scoring(levels: int) -> tuple[str, str]:
    return notation.parse_rule("gDisc", levels), notation.parse_norm("image-scoring", levels)


@cache
def _bistable(levels: int) -> dict[str, Any]:
    """Return values with three equilibria: ea is well below ei² / 4, and ei is below 1/4."""
    rates = {"ei": 1 / 8, "ea": 1 / 1024, "beta_down": 1 / 64, "beta_up": 1 / 64}
    return dict(zip(("rule", "norm"), _image_scoring(levels), strict=True)) | rates


@cache
def _ladder_leanings(levels: int, margin: float) -> st.SearchStrategy[dict[str, Any]]:
    """Draw parts of a scenario that make it stable, or bistable, more often than even odds do."""

    def obedient(norm: str) -> tuple[str, str]:
        """Return the rule that helps where a norm rewards it. Few others are ever stable."""
        norm = "+-" + norm[2:]
        return "".join("C" if pair == "+-" else "D" for pair in norm.split(",")), norm

    def or_mirrored(pairs: st.SearchStrategy[tuple[str, str]]) -> st.SearchStrategy[Any]:
        mirrored = pairs.map(lambda p: (notation.mirror_rule(p[0]), notation.mirror_norm(p[1])))
        return (pairs | mirrored).map(lambda pair: {"rule": pair[0], "norm": pair[1]})

    scoring = or_mirrored(st.just(_image_scoring(levels)))
    helpful = or_mirrored(strategies.norms(levels).map(obedient))
    anything: st.SearchStrategy[Any] = st.just({})
    population = weighted((4, anything), (3, helpful), (1, scoring))
    small = strategies.error_rates(min_value=margin, max_value=max(1 / 1024, margin))
    lopsided = st.fixed_dictionaries({"ei": st.sampled_from((1 / 8, 0.1, 0.2, 1 / 4)), "ea": small})
    gradual = {"alpha": 0.0, "beta_down": 0.0, "beta_up": 0.0}
    return weighted(
        (7, st.builds(lambda a, b: a | b, population, _errors(margin))),
        (1, st.builds(lambda a, b: a | b | gradual, scoring, lopsided)),
    )


# Third-order models.


def _third_order(stochastic: bool, sizes: Sequence[int]) -> ModelSet:
    drawn = [strategies.models(reputations=size, stochastic=stochastic) for size in sizes]
    return ModelSet(
        ProblemScenario("L3", {}, built_in=True),
        partial(_third_order_boxes, stochastic, drawn[1:]),
        required=("action", "assessment", "ei", "ea"),
        optional={"reputations": None},
        narrowed=_narrowed,
        searched={"model": st.one_of(drawn)},
    )


def _third_order_boxes(
    stochastic: bool, larger: Sequence[st.SearchStrategy[Model]], sampler: Sampler, given: Given
) -> Iterator[ScenarioBox]:
    def of_models(title: str, models: Any, most: int) -> ScenarioBox:
        box = sampler.box(title, [sampler.listed("model", models)], _whole_model, given, most)
        return replace(box, leanings=_errors(sampler.margin))

    if "model" in given:
        models = list(dict.fromkeys(map(load_model, given["model"])))
        if not all(isinstance(model, Model) for model in models):
            raise InputError(
                "this model is not third-order; give it singly, or use problem_scenarios"
            )
        yield of_models("third-order", models, SAMPLE)
        return
    actions = ListAxis("action", notation.all_rules(len(_PAIRS)))
    norms = ListAxis("assessment", list(product((1, 0), repeat=len(_CONTEXTS))))
    yield sampler.box("deterministic", [actions, norms], _binary, given, _ALL_BINARY_MODELS)
    if stochastic:
        chances = [range_axis(key, chance(key, ""), MARGIN, _narrowed) for key in _CONTEXTS]
        yield sampler.box("stochastic", [actions], _binary, given, SAMPLE, chances)
    for drawn in larger:
        yield of_models("3 reputations", drawn, PLANAR_SAMPLE)


def _whole_model(values: Mapping[str, Any]) -> ProblemScenario:
    return ProblemScenario(values["model"], {}, built_in=True)


def _binary(values: Mapping[str, Any]) -> ProblemScenario:
    """Return a model whose chances of G are given as `assessment`, or each under its context."""
    chances = values.get("assessment") or tuple(values[context] for context in _CONTEXTS)
    return _binary_model(values["action"], chances)


@lru_cache(maxsize=1)  # Each is asked for several times in a row.
def _binary_model(actions: str, chances: tuple[float, ...]) -> ProblemScenario:
    assessment = dict(zip(_CONTEXTS, map(_outcome, chances), strict=True))
    action = dict(zip(_PAIRS, actions, strict=True))
    return _whole_model({"model": Model.of("GB", action, assessment)})


def _outcome(good: float) -> str | dict[str, Fraction]:
    if good in (0, 1):
        return "G" if good else "B"
    bad = Fraction(1 - good)  # Rounded, so that both chances are floats and sum to exactly 1.
    return {"G": 1 - bad, "B": bad}


# Rest points.


def _simplices(fixed: Mapping[str, Any], names: Collection[str]) -> ModelSet:
    """Return the questions for `exact.replicator` in which the parts of these names vary."""

    def grid(lower: float, upper: float) -> list[float]:
        """Return floats with few binary digits, which are quick to solve at exactly."""
        return [lower + (upper - lower) * step / _GRID_STEPS for step in range(1, _GRID_STEPS)]

    parts: dict[str, Any] = {
        RATIO: grid(1, 17),
        **dict.fromkeys(("eps", "ei", "ea"), grid(0, 1 / 4)),
    }
    required = ["norm", RATIO]
    if "model" in fixed:
        model = model_of(fixed["model"])
        game = model if isinstance(model, Game) else model.game
        own = {each.name: each.span for each in model.parameters}
        narrow = {n for n in ("ei", "ea") if n in own and own[n][0] <= 0 < 1 / 4 <= own[n][1]}
        usual = {RATIO, *narrow, *(["eps"] if len(narrow) == 2 and "eps" not in own else [])}
        parts = {n: grid(*map(float, own[n])) for n in own} | {
            n: parts[n] for n in parts if n in usual
        }
        required = [RATIO] if game.has_ratio else []
    elif {*names, *fixed} & {*OBSERVERS} or fixed.get("norm") == STAYING:
        parts["norm"] = [n for n in NORMS if n != STAYING or "institution" not in fixed]
        parts |= dict.fromkeys(OBSERVER_PARAMETERS, grid(0, 1))
    else:
        levels = notation.with_levels(fixed.get("rules"), fixed.get("norm"), fixed)["levels"]
        levels = min(check_levels(levels), _LISTED_LEVELS)  # The question refuses so many.
        parts |= {
            "norm": notation.all_norms(levels),
            "rules": list(permutations(notation.all_rules(levels), 3)),
        }

    def boxes(sampler: Sampler, given: Given) -> list[ScenarioBox]:
        listed = {name: parts[name] for name in sampler.varied if name in parts} | {**given}
        axes = [sampler.listed(name, values) for name, values in listed.items()]
        return [ScenarioBox("rest points", axes, [], {}, replicator.scenario_of, PLANAR_SAMPLE)]

    example = replace(_resident(*_image_scoring(PAPER_LEVELS)), rules=())
    return ModelSet(example, boxes, required, {**dict.fromkeys(parts), **fixed})

"""Strategies for the rules, norms, error rates and models of the built-in families.

Hypothesis shrinks toward the first choice of each list. The first numbers are powers of 1/2,
whose floats are exact, so a shrunk scenario has short fractions in its command line.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from hypothesis import strategies as st

from exact.errors import InputError, quoted
from exact.model.files import load_model
from exact.model.ladder.options import PAPER_LEVELS, check_levels
from exact.model.notation import STAYING, reputation_names
from exact.model.observers.equations import CONTEXTS, KEEP
from exact.model.observers.tables import NORMS, Observers
from exact.model.third_order.tables import Model
from exact.testing.searching import between, weighted

MIN_ERROR, MAX_ERROR, MAX_ALPHA = 1e-12, 0.49, 0.9

_LEADING_EIGHT = tuple(f"L{number}" for number in range(1, 9))
_USUAL_RATES = (1 / 4, 1 / 8, 1 / 16, 1 / 64, 1 / 1024, 0.1, 0.05, 0.02, 0.01, 0.001)
_TINY_RATES = (1e-4, 1e-6, 1e-9, 1e-12)
_PAYOFFS = [Fraction(tenths, 10) for tenths in (-3, -7, 0, -10, -13, 5)]
_MOST_MEMBERS = 5
_CHANCES = st.integers(0, 16).map(lambda sixteenths: Fraction(sixteenths, 16))


def rules(levels: int = PAPER_LEVELS) -> st.SearchStrategy[str]:
    """Draw any rule, as in `CCD`.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> find(testing.rules(2), lambda rule: "D" not in rule)
    'CC'
    """
    return _words("CD", check_levels(levels)).map("".join)


def norms(levels: int = PAPER_LEVELS) -> st.SearchStrategy[str]:
    """Draw any norm, as in `+-,+-,++`.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> find(testing.norms(2), lambda norm: "-" not in norm)
    '++,++'
    """
    return _words(("+-", "++", "-+", "--"), check_levels(levels)).map(",".join)


def error_rates(
    *, min_value: float = MIN_ERROR, max_value: float = MAX_ERROR
) -> st.SearchStrategy[float]:
    """Draw an error rate: a usual one, or one of any order of magnitude between the bounds.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> find(testing.error_rates(max_value=0.1), lambda rate: True) <= 0.1
    True
    """
    if not 0 < min_value <= max_value < 1:
        raise InputError(f"error rates from {min_value} to {max_value} must lie between 0 and 1")
    listed = (
        [rate for rate in rates if min_value <= rate <= max_value] or [max_value]
        for rates in (_USUAL_RATES, _TINY_RATES)
    )
    usual, tiny = map(st.sampled_from, listed)
    evenly = between(min_value, max_value)
    by_magnitude = between(math.log(min_value), math.log(max_value)).map(math.exp)
    rates = weighted((3, usual), (1, tiny), (1, evenly), (1, by_magnitude))
    return rates.map(lambda rate: min(max(rate, min_value), max_value))


def dynamics() -> st.SearchStrategy[dict[str, float]]:
    """Draw `alpha`, `beta_down` and `beta_up`. Either alpha or both betas are 0.

    With both betas 1 nobody has the middle reputation, and rules that differ only there tie.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> sorted(find(testing.dynamics(), lambda chances: chances["alpha"] > 0))
    ['alpha', 'beta_down', 'beta_up']
    """
    alpha = st.sampled_from((1 / 2, 1 / 4, 0.1)) | between(0, MAX_ALPHA)
    beta = st.sampled_from((0.0, 1.0, 1 / 2, 1 / 4)) | between(0, 1)
    return weighted(
        (3, st.just((0.0, 0.0, 0.0))),
        (3, st.tuples(st.just(0.0), beta, beta)),
        (1, st.tuples(alpha, st.just(0.0), st.just(0.0))),
        (1, st.just((0.0, 1.0, 1.0))),
    ).map(lambda values: dict(zip(("alpha", "beta_down", "beta_up"), values, strict=True)))


def models(*, reputations: int = 2, stochastic: bool = True) -> st.SearchStrategy[Model]:
    """Draw third-order models. Half are near the leading eight, since few others are stable.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> len(find(testing.models(reputations=3), lambda model: True).reputations)
    3
    """
    names, pairs = _names_and_pairs(reputations)
    contexts = [pair + action for pair in pairs for action in "CD"]
    outcomes: st.SearchStrategy[object] = st.sampled_from(names)
    if stochastic:
        outcomes |= _chances(names)

    def near(name: str, middle: str, changes: dict[str, object]) -> Model:
        """The middle reputation, if there is one, is treated like `middle`."""
        action, assessment = map(load_model(name).tables().__getitem__, ("action", "assessment"))
        return Model.of(
            names,
            {key: action[key.replace("N", middle)] for key in pairs},
            {key: assessment[key.replace("N", middle)] for key in contexts} | changes,
        )

    few_changes = st.dictionaries(st.sampled_from(contexts), outcomes, max_size=reputations)
    leading = st.builds(near, st.sampled_from(_LEADING_EIGHT), st.sampled_from("GB"), few_changes)
    return leading | st.builds(
        Model.of,
        st.just(names),
        st.fixed_dictionaries(dict.fromkeys(pairs, st.sampled_from("CD"))),
        st.fixed_dictionaries(dict.fromkeys(contexts, outcomes)),
    )


def models_with_actions(
    *, actions: str = "CDP", reputations: int = 2, recipient: bool = True, stochastic: bool = True
) -> st.SearchStrategy[Model]:
    """Draw third-order models whose actions besides C and D have random payoffs, mostly costs.

    Few random models are stable. So half of these help the good, and count as good just the donor
    who does what the rule says, with a few entries changed. With `stochastic`, a verdict may be a
    matter of chance, and so, now and then, may an action. Ranges of b/c start at 0.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> find(testing.models_with_actions(), lambda model: True).actions
    'CDP'
    """
    if not actions.startswith("CD") or len(set(actions)) < len(actions):
        raise InputError(f"actions {quoted(actions)} must be CD and then other letters, as in CDP")
    names, pairs = _names_and_pairs(reputations)
    contexts = list(map("".join, product(pairs, actions)))
    verdicts = st.sampled_from(names) | _chances(names) if stochastic else st.sampled_from(names)
    anything = st.fixed_dictionaries(dict.fromkeys(contexts, verdicts))
    changes = st.dictionaries(st.sampled_from(contexts), verdicts, max_size=2)
    gains = st.tuples(*[st.sampled_from(_PAYOFFS)] * 2)

    @st.composite
    def model(draw: st.DrawFn) -> Model:
        rule: dict[str, Any] = {pair: draw(st.sampled_from(actions)) for pair in pairs}
        if draw(st.booleans()):
            rule |= {donor + names[0]: "C" for donor in names}
            rule[names[0] + names[-1]] = draw(st.sampled_from(actions[1:]))
            donors = {key: names[0 if rule[key[:2]] == key[2] else -1] for key in contexts}
            donors, recipients = donors | draw(changes), {key: key[1] for key in contexts}
            recipients |= draw(changes)
        else:
            donors, recipients = draw(anything), draw(anything)
        if stochastic and draw(st.integers(0, 4)) == 4:
            rule[draw(st.sampled_from(pairs))] = draw(_chances(actions))
        payoffs = {action: draw(gains) for action in actions[2:]}
        return Model.of(names, rule, donors, recipients if recipient else None, payoffs, None, 0)

    return model()


def observer_models(
    *, stochastic: bool = True, keep: bool = True, institutions: bool = True
) -> st.SearchStrategy[Observers]:
    """Draw models of observers, whose `tables()` hold numbers only. Half have a named norm.

    Switch off chances in the norm, `keep` or institutions if your code has none.

    >>> from exact import testing
    >>> from hypothesis import find
    >>> find(testing.observer_models(), lambda model: True)
    <Observers with the norm G, B, B, G>
    """

    def norms(may_keep: bool) -> st.SearchStrategy[object]:
        verdicts: st.SearchStrategy[object] = st.sampled_from(
            ["G", "B", KEEP] if may_keep else "GB"
        )
        tables = st.fixed_dictionaries(
            dict.fromkeys(CONTEXTS, verdicts | _CHANCES if stochastic else verdicts)
        )
        names = [name for name in NORMS if may_keep or name != STAYING]
        return st.sampled_from(names) | tables.filter(lambda n: not n["GD"] == n["BD"] == KEEP)

    disagreement = st.sampled_from((1, 0)) | _CHANCES
    private = st.builds(Observers.of, norm=norms(keep), disagreement=disagreement)
    votes = st.integers(1, _MOST_MEMBERS).flatmap(
        lambda members: st.integers(1, members).map(lambda quorum: f"{quorum}/{members}")
    )
    public = st.builds(Observers.of, norm=norms(False), institution=votes)
    return private | public if institutions else private


def _names_and_pairs(reputations: int) -> tuple[Sequence[str], list[str]]:
    if reputations not in (2, 3):
        raise InputError(f"reputations {quoted(reputations)} must be 2 or 3")
    names = reputation_names(reputations)
    return names, list(map("".join, product(names, repeat=2)))


def _chances(outcomes: Sequence[str]) -> st.SearchStrategy[Any]:
    lots = _words(outcomes, 4)
    return lots.map(lambda drawn: {each: Fraction(drawn.count(each), 4) for each in drawn})


def _words(letters: Sequence[str], length: int) -> st.SearchStrategy[tuple[str, ...]]:
    return st.tuples(*[st.sampled_from(letters)] * length)

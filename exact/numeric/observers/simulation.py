"""Individuals who each keep a view of every other, with none of the model's equations."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from exact.numeric.model import Floats
from exact.numeric.observers.reputations import INTENDS, Model
from exact.numeric.simulation import Flags


class Group(NamedTuple):
    """Players who follow AllC, AllD or Disc.

    Unless they are given, `empathy` is 1 − disagreement and `norm` is the model's.
    """

    rule: str
    size: int
    empathy: float | None = None
    norm: Mapping[str, str | float] | None = None


class Record(NamedTuple):
    """Averages over the measured rounds, with a row and a column for each group.

    Attributes:
        seen: How often one of the row's group sees one of the column's as good.
        helped: How often one of the row's group helps one of the column's.
    """

    seen: Floats
    helped: Floats


def simulate(
    model: Model,
    groups: Sequence[Group],
    *,
    source: float = 0.0,
    shared: bool = False,
    burn_in: int = 30,
    rounds: int = 100,
    seed: int = 0,
) -> Record:
    """Start with everyone good. In each round, every observer watches one act of every player.

    `source` is the chance that a view is then replaced by that of one player, who gossips. With
    `shared`, all observers watch the same act.
    """
    society = _Society(model, groups, np.random.default_rng(seed))
    seen, helped = np.zeros((2, *society.views.shape))
    for number in range(burn_in + rounds):
        society.judge(shared)
        society.gossip(source)
        if number >= burn_in:
            seen += society.views
            helped += society.acts(society.views)
    members = np.repeat(np.eye(len(groups)), [group.size for group in groups], axis=1)
    mean = members / members.sum(axis=1, keepdims=True)
    return Record(mean @ seen @ mean.T / rounds, mean @ helped @ mean.T / rounds)


class _Society:
    """`views[i, j]` says whether player i sees player j as good."""

    def __init__(self, model: Model, groups: Sequence[Group], random: np.random.Generator) -> None:
        self._model, self._random = model, random
        players = [group for group in groups for _ in range(group.size)]
        usual = 1 - model.disagreement
        self._empathy = np.array([[usual if p.empathy is None else p.empathy] for p in players])
        self._intends = np.array([INTENDS[player.rule] for player in players], dtype=bool)
        own = (replace(model, norm=player.norm or model.norm) for player in players)
        self._is_judged, self._approval = np.swapaxes([each.verdicts() for each in own], 0, 1)
        self.views: Flags = np.ones((len(players), len(players)), dtype=bool)

    def acts(self, views: Flags) -> Flags:
        """Whether the donor of each row helps a recipient of whom it has this view."""
        intended = np.where(views, self._intends[:, :1], self._intends[:, 1:])
        return intended & ~self._happens(self._model.ei, views.shape)

    def judge(self, shared: bool) -> None:
        institution, size = self._model.institution, len(self.views)
        if institution is None:
            self.views = self._verdicts(size, shared)
        else:  # Everyone holds the public view, so the first players can serve as its members.
            votes = self._verdicts(institution["members"], shared).sum(axis=0)
            self.views = np.tile(votes >= institution["quorum"], (size, 1))

    def gossip(self, chance: float) -> None:
        told = self.views[self._random.integers(len(self.views))]
        self.views = np.where(self._happens(chance, self.views.shape), told, self.views)

    def _verdicts(self, count: int, shared: bool) -> Flags:
        """The new views of the first `count` players. Unless `shared`, each watches its own act."""
        size = len(self.views)
        shape = count, size
        recipients = self._random.integers(size, size=(1, size) if shared else shape)
        donors_view = self.views[np.arange(size), recipients]
        own_view = self.views[np.arange(count)[:, None], recipients]
        used = np.where(self._happens(self._empathy[:count], shape), donors_view, own_view)
        refused = ~self.acts(donors_view.T).T
        context = np.arange(count)[:, None], (~used).astype(int), refused.astype(int)
        is_judged, approval = self._is_judged[context], self._approval[context]
        verdicts = self._happens(approval, shape) ^ self._happens(self._model.ea, shape)
        return np.where(is_judged, verdicts, self.views[:count])

    def _happens(self, chance: float | Floats, shape: tuple[int, ...]) -> Flags:
        return self._random.random(shape) < chance

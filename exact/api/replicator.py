"""`replicator`: every rest point of a population of several rules."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple, Unpack

from exact.algebra.numbers.rationals import RationalLike
from exact.analysis.replicator.faces import face_by_face
from exact.analysis.replicator.mean_field import Replicator
from exact.analysis.replicator.results import RestPoints
from exact.model.choice import Choice, choose_game, ratio_in
from exact.model.game import Game, Rules
from exact.model.mean_field import MeanFieldGame
from exact.parallel import Progress

# The quick search works in the plane of a game's means.
_MOST_MEANS = 2


def replicator(
    rules: Rules | None = None,
    norm: str | None = None,
    ratio: RationalLike | None = None,
    *,
    progress: Progress | None = None,
    **options: Unpack[Choice],
) -> RestPoints:
    """Return the rest points of the replicator equation of a game, at b/c = `ratio`.

    These are all the rest points of the game's strategies, or of those among them that `rules`
    lists, as in "AllC,AllD,gDisc". For the whole ladder they are those that no rule invades.
    See docs/how-to/replicator.md.

    >>> found = exact.replicator("gDisc,DCD,DDC", "image-scoring", ratio=5)
    >>> [list(point.shares) for point in found.points if point.stable]
    [['CCD'], ['CCD', 'DCD', 'DDC']]
    """
    return Subject.of(rules, norm, ratio, options).rest_points(progress)


class Subject(NamedTuple):
    """The subject of a question about rest points: a game of the strategies in play, and b/c."""

    game: Game
    ratio: Fraction | None

    @staticmethod
    def of(
        rules: Rules | None,
        norm: str | None,
        ratio: RationalLike | None,
        options: Mapping[str, Any],
    ) -> "Subject":
        game, listed = choose_game(rules, norm, options)
        in_play = listed or game.chosen(None)
        return Subject(
            game.among(in_play) if listed or game.lists_invaded else game, ratio_in(game, ratio)
        )

    @property
    def title(self) -> str:
        if self.game.lists_invaded:
            return self.game.title_of(self.game.strategies, ", ")
        return f"all rules under {self.game.title}"

    @property
    def has_quick_search(self) -> bool:
        game = self.game
        return (
            isinstance(game, MeanFieldGame)
            and game.means_suffice
            and len(game.means) <= _MOST_MEANS
        )

    def rest_points(self, progress: Progress | None = None) -> RestPoints:
        if self.has_quick_search:
            return self.solved(progress).result
        return face_by_face(self.game, self.ratio, progress)

    def solved(self, progress: Progress | None = None) -> Replicator:
        """Return the quick search, which only a built-in game with few means has."""
        assert isinstance(self.game, MeanFieldGame)
        assert self.ratio is not None
        return Replicator(self.game, self.ratio, progress)

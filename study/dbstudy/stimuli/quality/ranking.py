"""The old name of a class that the frame benchmark still imports."""

from dbstudy.projections.quality.ranking import Ranking

__all__ = ["Ranking"]

"""The variables of a trial, and the levels that each can take."""

from typing import Annotated, Literal

from pydantic import Field

from dbstudy.brushing.scene import Inspection
from dbstudy.design.section import Items, Section, Text

Level = str | int
Levels = dict[str, tuple[Level, ...]]

Distortion = Literal["low", "high_mn", "high_fn"]
Nontriviality = Literal["low", "intermediate", "high"]
Clusters = Annotated[int, Field(ge=2, le=20)]
FEWEST_POINTS = 10
Points = Annotated[int, Field(ge=FEWEST_POINTS, le=2000)]

ANY_SHAPE = "any"
"""The non-triviality of a stimulus whose target may be any class."""


class Controlled(Section):
    distortion: Items[Distortion] | None = None
    inspection: Items[Inspection] | None = None
    nontriviality: Items[Nontriviality] | None = None
    clusters: Items[Clusters] | None = None
    points: Items[Points] | None = None


class Factors(Controlled):
    technique: Items[Text]


class Fixed(Section):
    distortion: Distortion = "low"
    inspection: Inspection = "both"
    nontriviality: Literal[Nontriviality, "any"] = "any"
    clusters: Clusters = 3
    points: Points = 100


VARIABLES = tuple(Fixed.model_fields)
"""Everything but the technique. The schedule goes through them in this order."""

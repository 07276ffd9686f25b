"""The variables that are not settings."""

import re
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from dbstudy.brushing.scene import Inspection
from dbstudy.design.section import Text
from dbstudy.design.spelling import offer
from dbstudy.design.variables.variable import Variable
from dbstudy.plugins import level_name
from dbstudy.projections import PROJECTIONS

FEWEST_POINTS = 10
Clusters = Annotated[int, Field(ge=2, le=20)]
Points = Annotated[int, Field(ge=FEWEST_POINTS, le=2000)]

ANY_SHAPE = "any"
"""The non-triviality of a stimulus whose target may be any class."""


def _names_a_projection(spec: str) -> str:
    if spec not in PROJECTIONS and ":" not in spec:
        own = 'Name a projection of your own as "module:function".'
        raise ValueError(f'"{spec}" is unknown. {offer(spec, PROJECTIONS)} {own}')
    return spec


def _data_name(source: str) -> str:
    """It becomes part of file names."""
    stem = PurePosixPath(source.replace("\\", "/")).name.partition(".")[0]
    return re.sub(r"[^\w-]+", "_", stem)[:40].strip("-") or "data"


TECHNIQUE = Variable(
    name="technique",
    title="Technique",
    acts_on="technique",
    levels=Text,
    always_listed=True,
    level_titles={
        "data_driven": "Data-driven",
        "m_ball": "M-ball",
        "similarity": "Similarity",
        "distortion_aware": "Distortion-aware",
    },
    name_of=level_name,
)
DISTORTION = Variable(
    name="distortion",
    title="Distortion",
    acts_on="stimulus",
    levels=Annotated[Text, AfterValidator(_names_a_projection)],
    default="low",
    always_listed=True,
    level_titles={name: method.title for name, method in PROJECTIONS.items()},
    level_words={name: method.words for name, method in PROJECTIONS.items()},
    in_training="pca",
    name_of=level_name,
)
INSPECTION = Variable(
    name="inspection",
    title="Inspection",
    acts_on="scene",
    levels=Inspection,
    default="both",
    always_listed=True,
    level_titles={"none": "None", "global": "Global", "both": "Both"},
    level_words={"none": "no inspection", "both": "both inspections"},
    phrase="{} inspection",
    in_training="both",
    apply=lambda scene, level: replace(scene, inspection=level),
)
NONTRIVIALITY = Variable(
    name="nontriviality",
    title="Non-triviality",
    acts_on="stimulus",
    levels=Literal["low", "intermediate", "high"],
    default=ANY_SHAPE,
    always_listed=True,
    level_titles={"low": "Low", "intermediate": "Intermediate", "high": "High"},
    phrase="{} non-triviality",
    in_training=ANY_SHAPE,
)
CLUSTERS = Variable(
    name="clusters",
    title="Clusters",
    acts_on="stimulus",
    levels=Clusters,
    default=3,
    always_listed=True,
    phrase="{} clusters",
    name_part="{}x",
)
POINTS = Variable(
    name="points",
    title="Points",
    acts_on="stimulus",
    levels=Points,
    default=100,
    always_listed=True,
    phrase="{} points per cluster",
)
DATA = Variable(name="data", title="Data set", acts_on="stimulus", levels=Text, name_of=_data_name)
DRAWING = Variable(
    name="drawing",
    title="Drawing",
    acts_on="drawing",
    levels=Literal["snippets", "glyphs", "dots"],
    default="snippets",
    level_titles={"snippets": "Snippets", "glyphs": "Glyphs", "dots": "Dots"},
)

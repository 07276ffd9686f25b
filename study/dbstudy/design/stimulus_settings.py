"""The [data] and [stimuli] tables. Their defaults are in defaults/."""

from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from dbstudy.data.options import ReadOptions
from dbstudy.design.section import Items, Section, Text
from dbstudy.design.variables.built_in import Clusters, Points


class DataSettings(Section):
    source: Text
    """As written; `Study.source_of` is where to find it."""
    dimensions: int = Field(ge=2)
    standardize: bool
    label: Text | None = None
    id: Text | None = None
    features: Items[Text] = ()
    ignore: Items[Text] = ()
    metadata: Text | None = None
    """A path, as written."""
    transpose: bool = False
    sheet: Text | None = None
    encoding: Text | None = None
    decimal: Literal["point", "comma"] | None = None
    header: bool | None = None
    blanks: Literal["drop", "mean", "refuse"] = "drop"
    scale: Literal["auto", "standard", "range", "log", "none"] = "auto"
    metric: Literal["euclidean", "cosine"] = "euclidean"
    sample: int | None = Field(default=None, ge=2)

    @field_validator("source", "metadata")
    @classmethod
    def _same_on_every_system(cls, path: str) -> str:
        if any(character < " " for character in path):
            raise ValueError(
                "between double quotes, a backslash starts a code such as \\t. "
                "Write the path with forward slashes."
            )
        return path.replace("\\", "/")

    @property
    def options(self) -> ReadOptions:
        keywords = self.model_dump(exclude={"source", "dimensions", "standardize"})
        return ReadOptions.from_keywords(**keywords)


class StimulusSettings(Section):
    pool: Literal["fresh", "shared"] | None = None
    """Version 1 has a pool of its own: shared, with no rotation, and sized for the cohort."""
    evaluations: int = Field(ge=1, le=1000)
    random_starts: int = Field(ge=1)
    search_steps: int | None = Field(default=None, ge=30, le=750)
    high_mn: Literal["scikit-learn", "opentsne"] | None = None
    """Version 1 has 750 and "opentsne". Digests leave out a field at its default, hence None."""
    neighbors: int = Field(ge=1)
    threshold: float = Field(ge=0, lt=1)
    training_per_block: int = Field(ge=1, le=50)
    training_clusters: Clusters
    training_points: Points

    @model_validator(mode="after")
    def _starts_are_among_the_evaluations(self) -> Self:
        if self.random_starts > self.evaluations:
            raise ValueError(
                f"random_starts ({self.random_starts}) counts towards evaluations "
                f"({self.evaluations}). Set random_starts to {self.evaluations} or less."
            )
        return self

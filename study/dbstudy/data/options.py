"""The user's choices about how a source is read."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from dbstudy.errors import UserError
from dbstudy.messages import Option

DECIMALS = ("point", "comma")
SCALES = ("auto", "standard", "range", "log", "none")
METRICS = ("euclidean", "cosine")
BLANKS = ("drop", "mean", "refuse")
_FIELDS = {
    "id": "id_column",
    "label": "label_column",
    "xy": "projection_columns",
    "coordinates": "projection_file",
}
KEYWORDS = (
    *_FIELDS,
    *("features", "ignore", "metadata", "transpose", "sheet", "encoding", "decimal", "header"),
    *("blanks", "scale", "metric", "sample", "seed"),
)
"""The options under the names by which users know them."""
COLUMN_OPTIONS = ("id", "label", "features", "ignore", "xy")


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is left unset is worked out from the source, and said in the notes."""

    id_column: str | None = None
    label_column: str | None = None
    features: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    header: bool | None = None
    blanks: str = "drop"
    scale: str = "auto"
    metric: str = "euclidean"
    sample: int | None = None
    seed: int = 0
    projection_columns: tuple[str, str] | None = None
    projection_file: Path | None = None
    metadata: Any = None
    """More columns for the same rows: the path of a table, or a DataFrame."""
    transpose: bool = False
    as_released: bool = False
    """Read by the first release's rules, on which its studies and saved work depend."""
    limited: bool = True
    """Whether to refuse a source that is too large to brush."""

    @classmethod
    def from_keywords(cls, **keywords: Any) -> Self:
        """From the names in `KEYWORDS`. None stands for an option that is not given."""
        given = {name: value for name, value in keywords.items() if value is not None}
        for name, value in given.items():
            if name not in KEYWORDS:
                raise UserError(f"{name!r} is not an option. Use one of {', '.join(KEYWORDS)}.")
            if name in ("features", "ignore", "xy"):
                names = [value] if isinstance(value, str | int) else value
                given[name] = tuple(map(str, names))
            elif name in ("id", "label", "sheet"):
                given[name] = str(value)
            elif name == "coordinates":
                given[name] = Path(value)
        return cls(**{_FIELDS.get(name, name): value for name, value in given.items()})

    def refuse(self, reason: str, *names: str) -> None:
        """Stop if one of these options is given, since `reason` makes it meaningless."""
        for name in names:
            if getattr(self, _FIELDS.get(name, name)):
                raise UserError(f"{reason}. Leave out " + Option(name) + ".", option=name)

    def __post_init__(self) -> None:
        for name, allowed in (("blanks", BLANKS), ("scale", SCALES), ("metric", METRICS)):
            if getattr(self, name) not in allowed:
                raise UserError(
                    Option(name) + f" must be one of {', '.join(allowed)}.", option=name
                )
        if self.decimal not in (None, *DECIMALS):
            raise UserError(Option("decimal") + " must be point or comma.", option="decimal")
        if self.projection_columns and len(self.projection_columns) != 2:
            raise UserError(Option("xy") + " must name two columns.", option="xy")
        if self.sample is not None and self.sample < 2:
            raise UserError(Option("sample") + " must be at least 2.", option="sample")
        if self.seed < 0:
            raise UserError(Option("seed") + " must not be negative.", option="seed")
        if self.projection_columns and self.projection_file:
            raise UserError("Give the projection as two columns or as a file, not both.")

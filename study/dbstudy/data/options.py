"""The user's choices about how a source is read."""

from dataclasses import dataclass
from pathlib import Path

from dbstudy.errors import UserError
from dbstudy.messages import Option

DECIMALS = ("point", "comma")
SCALES = ("auto", "standard", "range", "none")
METRICS = ("euclidean", "cosine")
BLANKS = ("drop", "mean", "refuse")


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

    def __post_init__(self) -> None:
        for name, allowed in (("blanks", BLANKS), ("scale", SCALES), ("metric", METRICS)):
            if getattr(self, name) not in allowed:
                raise UserError(
                    Option(name) + f" must be one of {', '.join(allowed)}.", option=name
                )
        if self.sample is not None and self.sample < 2:
            raise UserError(Option("sample") + " must be at least 2.", option="sample")
        if self.seed < 0:
            raise UserError(Option("seed") + " must not be negative.", option="seed")
        if self.projection_columns and self.projection_file:
            raise UserError("Give the projection as two columns or as a file, not both.")

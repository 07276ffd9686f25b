"""manifest.csv: what each stimulus is, how it was made, and its hash."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field

from dbstudy.errors import UserError
from dbstudy.files import replacing
from dbstudy.stimuli.storage.stimulus import check_version

MANIFEST_VERSION = 2
_SINCE_VERSION_2 = {"data", "code_digest"}


class DamagedManifestError(UserError):
    """The manifest cannot be read, but generating the stimuli again rebuilds it."""


class ManifestRow(BaseModel):
    model_config = ConfigDict(frozen=True)

    stimulus: str
    distortion: str
    nontriviality: str
    clusters: int
    points: int
    data: str | None = None
    """The level of that variable, in a study that names it."""
    target: int
    trustworthiness: float
    continuity: float
    sha256: str = Field(pattern="^[0-9a-f]{64}$")
    classes: str
    """The labels in the stimulus, with spaces between them."""
    perplexity: float | None = None
    learning_rate: float | None = None
    settings_digest: str
    """Of all in the study file that the stimuli depend on."""
    data_digest: str
    """Of the data set that the points were drawn from."""
    code_digest: str | None = None
    """Of the module of a user's own projection."""
    libraries: str
    version: int = 1


def write_manifest(path: Path, rows: Sequence[ManifestRow]) -> None:
    # Users' names for levels hold only letters, digits, _ and inner -, so no cell is a formula.
    left_out = _SINCE_VERSION_2 if rows[0].version == 1 else set()
    columns = [name for name in ManifestRow.model_fields if name not in left_out]
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(row.model_dump(exclude=left_out) for row in rows)
    with replacing(path) as file:
        file.write(text.getvalue().encode("utf-8"))


def read_manifest(path: Path) -> dict[str, ManifestRow]:
    """Give the rows by stimulus name; none if there is no manifest."""
    if not path.exists():
        return {}
    rows = {}
    try:
        for cells in csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))):
            check_version(int(cells.get("version") or 0), MANIFEST_VERSION, path)
            row = ManifestRow.model_validate({key: cell for key, cell in cells.items() if cell})
            rows[row.stimulus] = row
    except (ValueError, csv.Error) as error:
        raise DamagedManifestError(
            f"{path} is damaged at line {len(rows) + 2}, or was saved by another program. "
            "Restore it from a copy, or run `dbstudy generate-stimuli` for this study."
        ) from error
    return rows

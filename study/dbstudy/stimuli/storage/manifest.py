"""manifest.csv: what each stimulus is, how it was made, and its hash."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field

from dbstudy.errors import UserError
from dbstudy.files import replacing
from dbstudy.stimuli.storage.stimulus import FORMAT_VERSION, check_version


class DamagedManifestError(UserError):
    """The manifest cannot be read, but generating the stimuli again rebuilds it."""


class ManifestRow(BaseModel):
    model_config = ConfigDict(frozen=True)

    stimulus: str
    distortion: str
    nontriviality: str
    clusters: int
    points: int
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
    libraries: str
    version: int = FORMAT_VERSION


def write_manifest(path: Path, rows: Iterable[ManifestRow]) -> None:
    # No cell holds a user's text, so plain CSV is safe in a spreadsheet.
    text = io.StringIO()
    writer = csv.DictWriter(text, list(ManifestRow.model_fields), lineterminator="\n")
    writer.writeheader()
    writer.writerows(row.model_dump() for row in rows)
    with replacing(path) as file:
        file.write(text.getvalue().encode("utf-8"))


def read_manifest(path: Path) -> dict[str, ManifestRow]:
    """Give the rows by stimulus name; none if there is no manifest."""
    if not path.exists():
        return {}
    rows = {}
    try:
        for cells in csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))):
            check_version(int(cells.get("version") or 0), path)
            row = ManifestRow.model_validate({key: cell for key, cell in cells.items() if cell})
            rows[row.stimulus] = row
    except (ValueError, csv.Error) as error:
        raise DamagedManifestError(
            f"{path} is damaged at line {len(rows) + 2}, or was saved by another program. "
            "Restore it from a copy, or run `dbstudy generate-stimuli` for this study."
        ) from error
    return rows

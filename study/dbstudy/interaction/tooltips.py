"""Which point is under the pointer, and what there is to say about it."""

import numpy as np

from dbstudy.explore.attributes import has_attributes, number_text
from dbstudy.explore.projected_data import ProjectedData
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.marks import Marks
from dbstudy.interaction.rect import Position

DELAY_MS = 250
POINTING_RADIUS = 12
_MOST_ROWS = 16
_MOST_ANNOTATIONS = 7
_LONGEST_TEXT = 500

Rows = list[tuple[str, str]]


def point_at(marks: Marks, camera: Camera, position: Position) -> int | None:
    """The nearest point that is drawn, and in a crowd the one whose picture is in the way."""
    pictured = picture_at(marks, camera, position)
    return _nearest(marks.rows, marks.positions, camera, position) if pictured is None else pictured


def picture_at(marks: Marks, camera: Camera, position: Position) -> int | None:
    return _nearest(marks.rows[marks.pictured], marks.positions[marks.pictured], camera, position)


def _nearest(
    rows: np.ndarray, places: np.ndarray, camera: Camera, position: Position
) -> int | None:
    x, y = camera.to_canvas(position)
    reach = POINTING_RADIUS / (camera.fit * camera.zoom)
    squared = (places[:, 0] - x) ** 2 + (places[:, 1] - y) ** 2
    return int(rows[squared.argmin()]) if squared.size and squared.min() <= reach**2 else None


def point_rows(
    projected: ProjectedData, point: int, brush_name: str | None, first: str | None = None
) -> Rows:
    """`first` is a column that must not be left out."""
    dataset = projected.dataset
    rows = [(dataset.id_name, str(dataset.ids[point]))]
    if brush_name:
        rows.append(("brush", brush_name))
    hidden = dataset.label_name if projected.hide_labels else None
    leading = (dataset.text_name, dataset.label_name, first)
    columns = [
        column
        for column in dict.fromkeys((*leading, *dataset.annotations))
        if column in dataset.annotations and column not in (hidden, dataset.id_name)
    ]
    for column in columns[:_MOST_ANNOTATIONS]:
        rows.append((column, shortened(dataset.annotations[column].text(point), _LONGEST_TEXT)))
    if not has_attributes(dataset):
        return rows
    numbers = map(number_text, dataset.values[point, : _MOST_ROWS - len(rows)].tolist())
    values = list(zip(dataset.feature_names, numbers, strict=False))
    if unseen := len(dataset.feature_names) - len(values):
        values.append((f"and {unseen:,} more", ""))
    return rows + values


def shortened(text: str, most: int) -> str:
    """On one line, and of at most so many characters."""
    text = " ".join(text[: 4 * most].split())
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"

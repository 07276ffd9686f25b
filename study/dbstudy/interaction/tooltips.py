"""Which point is under the pointer, and what there is to say about it."""

import math

from dbstudy.brushing import Frame
from dbstudy.explore.attributes import number_text
from dbstudy.explore.projected_data import ProjectedData
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.rect import Position

DELAY_MS = 250
POINTING_RADIUS = 12
_MOST_ROWS = 16
_MOST_EXTRAS = 5

Rows = list[tuple[str, str]]


def point_at(frame: Frame, camera: Camera, position: Position) -> int | None:
    x, y = camera.to_canvas(position)
    squared = (frame.positions[:, 0] - x) ** 2 + (frame.positions[:, 1] - y) ** 2
    nearest = int(squared.argmin())
    return (
        nearest
        if math.sqrt(squared[nearest]) * camera.fit * camera.zoom <= POINTING_RADIUS
        else None
    )


def point_rows(projected: ProjectedData, point: int, brush_name: str | None) -> Rows:
    dataset = projected.dataset
    rows = [(dataset.id_name, str(dataset.ids[point]))]
    if brush_name:
        rows.append(("brush", brush_name))
    if dataset.labels is not None and not projected.hide_labels:
        rows.append(("label", str(dataset.labels[point])))
    extras = [(name, str(column[point])) for name, column in dataset.extras.items()]
    values = []
    if dataset.images is None or dataset.is_table:
        numbers = map(number_text, dataset.values[point, :_MOST_ROWS].tolist())
        values = list(zip(dataset.feature_names, numbers, strict=False))
    rows += extras[:_MOST_EXTRAS]
    values = values[: _MOST_ROWS - len(rows)]
    if values and (unseen := len(dataset.feature_names) - len(values)):
        values.append((f"and {unseen:,} more", ""))
    return rows + values

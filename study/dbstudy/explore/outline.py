"""The lines of a GeoJSON file (RFC 7946), to draw behind longitudes and latitudes."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from dbstudy.data.text import read_text
from dbstudy.errors import UserError
from dbstudy.messages import Option


def read_outline(path: Path) -> tuple[np.ndarray, ...]:
    """Return every line and polygon ring as an m × 2 array. Lone points are left out."""
    try:
        lines = tuple(_as_line(line) for line in _lines_of(json.loads(read_text(path))) if line)
    except json.JSONDecodeError as error:
        raise UserError(
            f"{path}, line {error.lineno}: this is not JSON ({error.msg}). "
            + Option("outline")
            + " takes a GeoJSON file."
        ) from error
    except (KeyError, TypeError, ValueError) as error:
        raise UserError(
            f"{path} is not a GeoJSON geometry, feature or feature collection. "
            "Convert TopoJSON or a shapefile to GeoJSON first."
        ) from error
    if not lines:
        raise UserError(
            f"{path} holds no polygon or line. Give " + Option("outline") + " a file that does."
        )
    return lines


def _lines_of(node: dict[str, Any] | None) -> Iterator[list]:
    if node is None:  # a feature with no location
        return
    match node["type"]:
        case "FeatureCollection":
            for feature in node["features"]:
                yield from _lines_of(feature)
        case "Feature":
            yield from _lines_of(node["geometry"])
        case "GeometryCollection":
            for geometry in node["geometries"]:
                yield from _lines_of(geometry)
        case "LineString":
            yield node["coordinates"]
        case "Polygon" | "MultiLineString":
            yield from node["coordinates"]
        case "MultiPolygon":
            for polygon in node["coordinates"]:
                yield from polygon
        case "Point" | "MultiPoint":
            pass
        case other:
            raise ValueError(f"unknown type {other}")


def _as_line(positions: list) -> np.ndarray:
    line = np.array([position[:2] for position in positions], dtype=np.float64)
    if line.ndim != 2 or line.shape[1] != 2 or len(line) < 2 or not np.isfinite(line).all():
        raise ValueError("a line needs two or more positions")
    return line


def overlaps(lines: tuple[np.ndarray, ...], projection: np.ndarray) -> bool:
    """Whether the outline's bounding box meets that of the points."""
    corners = np.vstack(lines)
    return bool(
        (corners.min(axis=0) <= projection.max(axis=0)).all()
        and (corners.max(axis=0) >= projection.min(axis=0)).all()
    )

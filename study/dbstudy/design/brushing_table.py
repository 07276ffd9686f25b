"""The [brushing] table: `Settings`, with the range that makes sense for each."""

import dataclasses
import json
from typing import Any, NamedTuple, get_type_hints

from pydantic import Field, create_model

from dbstudy.brushing.settings import Settings
from dbstudy.design.section import Section


class Rule(NamedTuple):
    meaning: str
    lowest: float | None = None
    highest: float | None = None


RULES = {
    "canvas_size": Rule("side of the canvas", 300, 1200),
    "snippet_size": Rule("side of a point's picture", 4, 64),
    "painter_radius": Rule("radius of the painter at the start", 5, 100),
    "min_opacity": Rule("opacity of the faintest point", 0, 1),
    "tremor": Rule("movement that still counts as holding still", 0, 30),
    "pause_ms": Rule("pause that opens the lens", 50, 10_000),
    "first_relocation_ms": Rule("length of the first relocation", 1, 10_000),
    "relocation_ms": Rule("length of each later one", 1, 10_000),
    "relocation_interval_ms": Rule("shortest time from one to the next", 50, 10_000),
    "shape_erasing": Rule("whether Shift makes a box or circle deselect"),
}

_DEFAULTS = dataclasses.asdict(Settings())
_FIELDS: dict[str, Any] = {
    key: (kind, Field(_DEFAULTS[key], ge=RULES[key].lowest, le=RULES[key].highest))
    for key, kind in get_type_hints(Settings).items()
}
BrushingTable = create_model("BrushingTable", __base__=Section, **_FIELDS)


def default_brushing_table() -> str:
    """The table as commented TOML."""
    lines = ["# These affect completion times, so report any change. Lengths are in pixels."]
    lines.append("[brushing]")
    for key, value in _DEFAULTS.items():
        lines.append(f"{f'{key} = {json.dumps(value)}':<32} # {RULES[key].meaning}")
    return "\n".join(lines) + "\n"

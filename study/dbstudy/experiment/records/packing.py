"""Long lists as short text: JSON, compressed with zlib, in Base64. Numbers come back exactly."""

import base64
import json
import zlib
from collections.abc import Sequence
from typing import Any

from dbstudy.brushing.events import Event

_EVENT_FIELDS = ("t", "kind", "x", "y", "shift", "ctrl", "amount")


def pack(value: Any) -> str:
    text = json.dumps(value, separators=(",", ":"))
    return base64.b64encode(zlib.compress(text.encode("ascii"))).decode("ascii")


def unpack(packed: str) -> Any:
    """Raises ValueError if the text was damaged."""
    try:
        return json.loads(zlib.decompress(base64.b64decode(packed, validate=True)))
    except zlib.error as error:
        raise ValueError(str(error)) from error


def pack_events(events: Sequence[Event]) -> str:
    # A column for each field compresses far better than a row for each event.
    return pack({name: [getattr(event, name) for event in events] for name in _EVENT_FIELDS})


def unpack_events(packed: str) -> tuple[Event, ...]:
    """Raises ValueError if the text was damaged."""
    columns = unpack(packed)
    if not isinstance(columns, dict) or columns.keys() != set(_EVENT_FIELDS):
        raise ValueError("These are not events")
    rows = zip(*columns.values(), strict=True)
    return tuple(Event(**dict(zip(columns, row, strict=True))) for row in rows)

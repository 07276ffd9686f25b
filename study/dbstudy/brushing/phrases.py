"""The words of the techniques' controls and read-outs, under keys that a study file can reword."""

from collections.abc import Mapping
from typing import Self

PHRASES = {
    "drag": "Drag",
    "click": "Click",
    "shift_drag": "Shift + drag",
    "hold_still": "Hold still",
    "wheel": "Wheel",
    "ctrl_wheel": "Ctrl + wheel",
    "escape_key": "Escape",
    "layout_key": "R",
    "relocate_key": "Space",
    "select_with_box": "Select with a box",
    "select_with_circle": "Select with a circle, from its centre",
    "erase_in_shape": "Erase inside the shape",
    "cancel_shape": "Cancel the shape",
    "paint_similar": "Paint; similar points join too",
    "erase": "Erase",
    "painter_size": "Painter size",
    "similarity_range": "Similarity range",
    "open_lens": "Open the lens",
    "paint_in_lens": "Paint; similar points come near",
    "erase_painted": "Erase painted points, shown on yellow",
    "open_or_update_lens": "Open the lens, or update it",
    "take_lens": "Take what an open lens holds",
    "paint": "Paint",
    "box_in_lens": "Select with a box; similar points come near",
    "lens_size": "Lens size",
    "toggle_layout": "Original layout, and back",
    "range_status": "Similarity range {percent}%",
    "update_status": "Space updates the lens",
    "layout_status": "Original layout",
}


class Phrase(str):
    """A text in English that remembers its key, and the values that were filled in."""

    key: str
    values: Mapping[str, object]

    def __new__(cls, key: str, values: Mapping[str, object] | None = None) -> Self:
        phrase = super().__new__(cls, PHRASES[key].format_map(values or {}))
        phrase.key, phrase.values = key, values or {}
        return phrase

    def __getnewargs__(self) -> tuple[str, Mapping[str, object]]:  # type: ignore[override]
        return self.key, self.values

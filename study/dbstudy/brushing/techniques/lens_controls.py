"""The controls of distortion-aware brushing, for each painter and each way to relocate."""

from dbstudy.brushing.controls import Control, Controls
from dbstudy.brushing.phrases import Phrase


def _control(given: str, effect: str, **needs: str) -> Control:
    return Control(Phrase(given), Phrase(effect), **needs)


LENS_CONTROLS: Controls = (
    _control("hold_still", "open_lens", relocation="timed"),
    _control("relocate_key", "open_or_update_lens", relocation="paced"),
    _control("click", "take_lens", lens_painter="box"),
    _control("drag", "paint_in_lens", lens_painter="round", relocation="timed"),
    _control("drag", "paint", lens_painter="round", relocation="paced"),
    _control("drag", "box_in_lens", lens_painter="box", relocation="timed"),
    _control("drag", "select_with_box", lens_painter="box", relocation="paced"),
    _control("shift_drag", "erase", lens_painter="round"),
    _control("shift_drag", "erase_in_shape", lens_painter="box"),
    _control("escape_key", "cancel_shape", lens_painter="box"),
    _control("wheel", "painter_size", lens_painter="round"),
    _control("wheel", "lens_size", lens_painter="box"),
    _control("layout_key", "toggle_layout"),
)

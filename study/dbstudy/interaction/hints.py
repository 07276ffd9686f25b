"""The four steps of distortion-aware brushing, as hints that follow what the user does."""

from dbstudy.brushing import Frame
from dbstudy.brushing.registry import controls_of
from dbstudy.explore.session import Session

STEPS = (
    ("Look", "Dark points lie in dense parts of the data. Move the painter onto some."),
    ("Hover", "The seeds take colour, and points like them stay dark. Hold still there."),
    ("Pause", "The lens draws similar points in and pushes others out. Press the button."),
    ("Brush", "Drag over the points that gather round the brush. Shift+drag erases."),
)
AFTERWARDS = "R shows the original layout. Press 2, 3, … to start another brush."


def current_step(session: Session, frame: Frame) -> int | None:
    """The position in `STEPS`, or None for a technique that has no lens."""
    if not session.relocates:
        return None
    if session.stroking or session.has_members:
        return 3
    if any(outline.role == "outer" for outline in frame.outlines):
        return 2
    return 1 if (frame.colors == session.active).any() else 0


def hint(session: Session, frame: Frame) -> str:
    """One line on what to do next."""
    step = current_step(session, frame)
    if step is not None:
        return f"Step {step + 1} of {len(STEPS)}. {STEPS[step][1]}"
    controls = controls_of(type(session.technique), session.scene.settings)
    return "   ".join(f"{key}: {effect}." for key, effect in controls if key != "Wheel")

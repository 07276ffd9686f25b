"""Words that teach: steps that follow what the user does, and the list of keys."""

from dbstudy.brushing import Frame
from dbstudy.brushing.controls import controls_of
from dbstudy.brushing.technique import Controls
from dbstudy.explore.session import Session

Steps = tuple[tuple[str, str], ...]

_PAPER_STEPS: Steps = (
    ("Look", "Dark points lie in dense parts of the data. Move the painter onto some."),
    ("Hover", "The seeds take colour, and points like them stay dark. Hold still there."),
    ("Pause", "The lens draws similar points in and pushes others out. Press the button."),
    ("Brush", "Drag over the points that gather round the brush. Shift+drag erases."),
)
_PACED_STEPS: Steps = (
    _PAPER_STEPS[0],
    ("Hover", "The seeds take colour, and points like them stay dark. Press Space."),
    ("Open", "The lens draws similar points in and pushes others out. Press the button."),
    ("Brush", "Drag over the points that gather round the brush. Space brings in more."),
)
_REACH_STEPS: Steps = (
    ("Look", "Point at a good example, or click one in the gallery. Dark points are typical."),
    ("Start", "The seeds take colour. Click, and a lens gathers the points like them in a ring."),
    ("Take", "Click in the ring, or in the gallery, as far out as the points still belong."),
)
AFTERWARDS = "R shows the original layout. N starts another brush."

BRUSH_KEYS: Controls = (
    ("1 … 9, 0, N", "Take one of the first ten brushes, or a new one"),
    ("F2", "Name the brush (or click its name)"),
    (", and .", "Previous and next brush"),
    ("Delete", "Empty the brush"),
    ("Ctrl + Z, Y", "Undo and redo"),
    ("[ and ]", "Reach less far, and further"),
    ("T", "Next technique"),
)
VIEW_KEYS: Controls = (
    ("+ and −", "Zoom; so does Space + wheel"),
    ("Right drag", "Pan; so do Space + drag and the arrows"),
    ("Home", "Show everything"),
    ("V", "Dots, or snippets or glyphs"),
    ("C", "Colour by the next column"),
)


def steps_of(session: Session) -> Steps:
    """Empty for a technique that has no lens."""
    if not session.abilities.relocates:
        return ()
    if session.reaches:
        return _REACH_STEPS
    return _PACED_STEPS if session.abilities.paced else _PAPER_STEPS


def current_step(session: Session, frame: Frame) -> int | None:
    """The position in `steps_of(session)`, if there are any."""
    if not (steps := steps_of(session)):
        return None
    if session.stroking or session.has_members:
        return len(steps) - 1
    if not session.reaches and any(outline.role == "outer" for outline in frame.outlines):
        return 2
    return 1 if (frame.colors == session.active).any() else 0


def technique_controls(session: Session) -> Controls:
    return controls_of(type(session.technique), session.scene.settings)


def hint(session: Session, frame: Frame) -> str:
    """One line on what to do next."""
    step, steps = current_step(session, frame), steps_of(session)
    if step is None:
        return "   ".join(f"{key}: {effect}." for key, effect in technique_controls(session)[:3])
    if session.has_members and not (frame.relocated or session.stroking):
        return "R gathers the brush in its lens again. N starts another brush."
    return f"Step {step + 1} of {len(steps)}. {steps[step][1]}"

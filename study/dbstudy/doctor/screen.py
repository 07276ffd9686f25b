"""Whether the window can be seen at its size, and keeps up with the mouse."""

from collections.abc import Iterator

from dbstudy.brushing.warmup import warm_up
from dbstudy.design.lessons import lessons_of
from dbstudy.design.study import Study
from dbstudy.design.variables.variable import Conditions, level_text
from dbstudy.doctor.diagnosis import Diagnosis, State
from dbstudy.doctor.stimulus import largest_stimulus
from dbstudy.errors import UserError
from dbstudy.experiment.trial import STALL_MS, Trial
from dbstudy.messages import Option
from dbstudy.plugins import blaming
from dbstudy.window.board import BoardRegions
from dbstudy.window.display import FRAME_MS, Display, open_display
from dbstudy.window.frame_timing import STROKES, FrameTiming, time_trial
from dbstudy.window.monitors import Monitors, find_monitors
from dbstudy.window.participant.screen_loop import Stopped

_LEAST_SCALE = 0.75
_LEAST_HERTZ = 50
_ALL_STROKES_MS = 18_000.0
# The shortest outlasts the usual time between two relocations.
_SHORTEST_STROKE_MS, _LONGEST_STROKE_MS = 1100.0, 3000.0
_SPEED_UP = "Close other programs, plug in the power, or use a smaller window or resolution."


def check_display(monitor: int) -> Iterator[Diagnosis]:
    yield judge_monitors(find_monitors(monitor), monitor)


def judge_monitors(found: Monitors, chosen: int) -> Diagnosis:
    listed = "; ".join(
        f"monitor {number} is {width} x {height}" + (f" at {hertz} Hz" if hertz else "")
        for number, ((width, height), hertz) in enumerate(found.modes, 1)
    )
    text = f"The video driver is {found.driver}; {listed}."
    if not found.visible:
        return Diagnosis("failed", "Display", f"{text} It shows nothing. Unset SDL_VIDEODRIVER.")
    if 0 < found.modes[chosen - 1][1] < _LEAST_HERTZ:
        return Diagnosis("warning", "Display", f"{text} Motion will lag. Set it to 60 Hz or more.")
    if len(found.modes) > 1:
        return Diagnosis("ok", "Display", f"{text} Choose with " + Option("monitor") + ".")
    return Diagnosis("ok", "Display", text)


def check_window(study: Study, fullscreen: bool, monitor: int) -> Iterator[Diagnosis]:
    stimulus, variants = largest_stimulus(study), _variants(study)
    stroke_ms = _ALL_STROKES_MS / len(variants) / STROKES
    stroke_ms = min(max(stroke_ms, _SHORTEST_STROKE_MS), _LONGEST_STROKE_MS)
    size = BoardRegions(study).size
    warm_up()
    with open_display("dbstudy doctor", size, fullscreen=fullscreen, monitor=monitor) as display:
        timed = []
        try:
            for name, conditions in variants.items():
                with blaming(study.technique_class(conditions["technique"])):
                    trial = Trial(study, stimulus, conditions)
                    timing = time_trial(display, study, trial, stroke_ms)
                timed.append(judge_frames(f"{name}, {len(stimulus.data)} points", timing))
        except Stopped:
            raise UserError("The window was closed early. Run this again, and wait.") from None
        scale = _judge_scale(display)  # last, as some systems take a while to fill the screen
    yield from (scale, *timed)


def _variants(study: Study) -> dict[str, Conditions]:
    """Each technique in each way that it works or is drawn, with training's inspection."""
    ways = study.variants
    variants = lessons_of(study, (study.conditions(**w, inspection="both") for w in ways)).values()
    varied = [key for key in ways[0] if len({variant[key] for variant in variants}) > 1]
    shown = [key for key in varied if key != "technique"]
    return {
        ", ".join([v["technique"], *(f"{key}={level_text(v[key])}" for key in shown)]): v
        for v in variants
    }


def _judge_scale(display: Display) -> Diagnosis:
    facts = display.describe()
    text = (
        f"{facts['window_width']} x {facts['window_height']} pixels"
        f"{', full screen,' if display.fullscreen else ''} on monitor {facts['monitor']}, "
        f"which draws the study at a scale of {display.scale:.2f}."
    )
    if display.scale >= 1:
        return Diagnosis("ok", "Window", f"{text} Give every participant the same.")
    return Diagnosis(
        "failed" if display.scale < _LEAST_SCALE else "warning",
        "Window",
        f"{text} Snippets lose detail. Use a screen of {display.size[0]} x {display.size[1]} "
        "or more, with " + Option("fullscreen") + ".",
    )


def judge_frames(name: str, timing: FrameTiming) -> Diagnosis:
    median, p99, longest = map(timing.percentile, (50, 99, 100))
    text = f"{name}: median {median:.1f} ms, 99% within {p99:.1f}, longest {longest:.1f}."
    state: State = "warning"
    if p99 > 2 * FRAME_MS:
        state, effect = "failed", "Brushing will stutter, and be slower."
    elif longest > STALL_MS:
        effect = "Such a stall flags its trial."
    elif p99 > FRAME_MS:
        effect = "Some frames will be late."
    else:
        return Diagnosis("ok", "Frames", text)
    return Diagnosis(state, "Frames", f"{text} {effect} {_SPEED_UP}")

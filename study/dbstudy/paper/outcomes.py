"""What a study of brushing measures, and the paper's designs."""

from typing import Any

from dbstudy.analysis.conventions import Conventions, Measure
from dbstudy.paper.methods import describe_study


def _share(name: str, title: str, **more: Any) -> Measure:
    remedy = "It runs from 0 to 1; correct it, or divide percentages by 100."
    return Measure(name=name, title=title, low=0, high=1, digits=3, out_of_range=remedy, **more)


BRUSHING = Conventions(
    measures=(
        _share("f1", "F1", headings={"f1_score": 1}),
        Measure(
            name="time_s",
            title="time",
            unit="s",
            unit_name="seconds",
            low=0,
            high=1e6,  # a larger time is a timestamp
            out_of_range="That is not a duration in seconds. Correct it.",
            # Below lie a spreadsheet's durations, which count days; above, milliseconds.
            usual_median=(0.1, 1000),
            better="lower",
            duration=True,
            log_name="log_time",
            headings={"time_sec": 1, "time_seconds": 1, "seconds": 1, "time": 1, "time_ms": 0.001},
            unsure_headings=("time",),
        ),
        _share("precision", "precision", secondary=True),
        _share("recall", "recall", secondary=True),
        _share("f1_painted", "F1 of the painted points", secondary=True),
        Measure(name="strokes", title="strokes", low=0, digits=1, secondary=True),
        Measure(name="erasing_strokes", title="erasing strokes", low=0, digits=1, secondary=True),
        Measure(
            name="first_selection_s",
            title="time to first selection",
            unit="s",
            low=0,
            secondary=True,
        ),
    ),
    # Their controlled variables can be crossed too, by the Latin square.
    designs=(
        ("technique", "distortion", "inspection"),
        ("technique", "nontriviality", "inspection"),
    ),
    duration_names=r"^(?!.*(^|_)log)(?=.*(^|_)(time|rt|latency|duration|ms|s)(_|$)).*?(_(?P<unit>ms|s|min))?$",
    followed=("f1", "time_s"),
    describe_study=describe_study,
)

"""Remakes lens-parts.png: `python docs/images/make_lens_parts.py`.

The points are made up. Their places are those of a real frame of distortion-aware brushing.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from dbstudy.brushing import Event, Frame, Neighborhood, Scene
from dbstudy.brushing.techniques.distortion_aware import DistortionAwareBrushing

BRUSHED, WAITING, OTHER = "#0072b2", "#d55e00", "#999999"


def frame_after_a_stroke() -> Frame:
    random = np.random.default_rng(3)
    data = random.normal(np.repeat(5 * np.eye(3, 8), 90, axis=0))
    layout = random.normal(np.repeat([[300, 300], [190, 210], [420, 380]], 90, axis=0), 55)
    scene = Scene(Neighborhood(data), layout)
    technique = DistortionAwareBrushing(scene)
    scene.brushes.add(np.argsort(np.linalg.norm(layout[:90] - 300, axis=1))[:30])
    technique.handle(Event(0, "refresh"))
    technique.handle(Event(100, "down", 300, 300))
    technique.handle(Event(200, "up", 300, 300))
    technique.handle(Event(8000, "move", 350, 355))
    return technique.frame(9000)


def draw(frame: Frame, path: Path) -> None:
    lines = {outline.role: outline.points for outline in frame.outlines}
    points, brushed = frame.positions, frame.colors > 0
    within_lens = plt.Polygon(lines["outer"]).get_path().contains_points(points, radius=-2)
    waiting = within_lens & ~brushed
    figure, axes = plt.subplots(figsize=(8, 4.4), dpi=160)
    axes.add_patch(plt.Polygon(lines["outer"], facecolor="#fdf0e6", edgecolor="#444444", ls="--"))
    axes.add_patch(plt.Polygon(lines["inner"], facecolor="#e3f0f8", edgecolor=BRUSHED))
    axes.add_patch(plt.Polygon(lines["painter"], fill=False, edgecolor="black", lw=1.5))
    axes.scatter(*points.T, 12, np.select([brushed, waiting], [BRUSHED, WAITING], OTHER))

    def farthest(places: np.ndarray, x: float, y: float) -> np.ndarray:
        return places[np.argmax(places @ (x, y))]

    parts = {
        "Outer boundary": (farthest(lines["outer"], -0.3, -1), (120, 110)),
        "Inner boundary": (farthest(lines["inner"], -1, 0), (120, 300)),
        "Brush: the selected points,\nspread evenly": (points[brushed].mean(axis=0), (120, 440)),
        "Unrelated points are\npushed out of the lens": (
            farthest(points[~within_lens], 0.6, -1),
            (490, 140),
        ),
        "Ring: the closer a point is\nto the brush in the data,\nthe nearer it waits": (
            points[waiting][np.argmin(np.linalg.norm(points[waiting] - (385, 300), axis=1))],
            (490, 270),
        ),
        "Painter": (farthest(lines["painter"], 1, 1), (490, 480)),
    }
    for text, (place, label) in parts.items():
        side = "right" if label[0] < place[0] else "left"
        arrow = {"arrowstyle": "-", "color": "#444444", "lw": 0.8, "relpos": (side == "right", 0.5)}
        axes.annotate(text, place, label, ha=side, va="center", arrowprops=arrow)
    axes.set(xlim=(60, 540), ylim=(520, 70), aspect="equal")
    axes.axis("off")
    figure.savefig(path, bbox_inches="tight")


if __name__ == "__main__":
    draw(frame_after_a_stroke(), Path(__file__).with_name("lens-parts.png"))

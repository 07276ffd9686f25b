"""Small scenes, and a script of events to play on them."""

from functools import cache

import numpy as np

from dbstudy.brushing import Event, Neighborhood, Scene, Settings
from dbstudy.brushing.scene import fit_to_canvas
from dbstudy.design.defaults import default_tables

AUTHORS = default_tables(2)["brushing"]
BOX, PACED = {"lens_painter": "box"}, {"relocation": "paced"}


@cache
def blobs(size=80, seed=0):
    """Three clusters far apart in six dimensions: their neighbourhood and their labels."""
    rng = np.random.default_rng(seed)
    labels = rng.permutation(np.repeat(np.arange(3), size))
    return Neighborhood(rng.normal(size=(len(labels), 6)) + 9 * np.eye(6)[labels]), labels


def faithful_scene(inspection="both", **settings):
    return _scene([0, 1], inspection, Settings(**settings))


def mixed_scene(inspection="both", **settings):
    """Projected onto two dimensions in which the clusters do not differ at all."""
    return _scene([4, 5], inspection, Settings(**settings))


def _scene(axes, inspection, settings):
    neighborhood, labels = blobs()
    layout = fit_to_canvas(neighborhood.data[:, axes], settings)
    return Scene(neighborhood, layout, settings, inspection), labels


class Script:
    def __init__(self, technique_class, scene):
        self.scene, self.technique = scene, technique_class(scene)
        self.t, self.at = 0.0, (0.0, 0.0)

    def send(self, kind, at=None, *, after=10, **details):
        self.t += after
        self.at = self.at if at is None else tuple(map(float, at))
        self.technique.handle(Event(self.t, kind, *self.at, **details))

    def wait(self, ms=0):
        self.t += ms
        return self.technique.frame(self.t)

    def drag(self, *path, **keys):
        self.send("move", path[0], **keys)
        self.send("down", **keys)
        for point in path[1:]:
            self.send("move", point, **keys)
        self.send("up", **keys)

    @property
    def selection(self):
        return set(self.scene.brushes.members.tolist())


def near(positions, centre, radius):
    return set(np.flatnonzero(np.hypot(*(positions - centre).T) <= radius).tolist())


def random_events(seed, count=120, extra=()):
    """Any input in any order, as a confused participant might give it."""
    rng = np.random.default_rng(seed)
    kinds = ["move"] * 8 + ["down", "down", "up", "wheel", "leave", "modifiers", "cancel", "layout"]
    kinds += extra
    t, at, events = 0.0, np.array([300.0, 300.0]), []
    for _ in range(count):
        t += float(rng.choice([0, 16, 90, 400, 1100]))
        kind = str(rng.choice(kinds))
        if kind == "move":
            at = (at + rng.normal(0, rng.choice([1, 30, 150]), 2)).clip(-30, 630)
        keys = (rng.random(2) < 0.2).tolist()
        events.append(Event(t, kind, *at.tolist(), *keys, float(rng.integers(-3, 4))))
    return events

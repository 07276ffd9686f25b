"""The explorer's lens."""

import numpy as np

from dbstudy.brushing.techniques.reach import ReachBrushing
from support.scenes import Script, mixed_scene


def test_a_click_in_the_ring_takes_what_was_previewed():
    scene, labels = mixed_scene()
    script = Script(ReachBrushing, scene)
    script.drag((300, 300))
    lens = script.wait(2000).ring.lens
    script.send("move", lens.core[0] + (lens.inner + lens.width, 0))
    shown = script.wait()
    script.drag(script.at)
    np.testing.assert_array_equal(scene.brushes.labels, shown.colors)
    assert script.selection == set(np.flatnonzero(labels == labels[min(script.selection)]))

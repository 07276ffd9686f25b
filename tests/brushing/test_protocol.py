"""What must hold for every technique, whatever the input."""

import numpy as np
import pytest

from dbstudy.brushing.registry import BUILT_IN, load_technique
from dbstudy.errors import UserError
from dbstudy.examples.lasso import Lasso
from dbstudy.plugins import level_name
from support import naive
from support.scenes import AUTHORS, BOX, PACED, Script, mixed_scene, near, random_events

every_technique = pytest.mark.parametrize("technique", [*BUILT_IN.values(), Lasso])


def play(technique_class, events, inspection, frame_ms, settings):
    scene, _ = mixed_scene(inspection, **settings)
    scene.brushes.labels[:10] = 2
    technique, t = technique_class(scene), 0.0
    for event in events:
        while t + frame_ms <= event.t:
            t += frame_ms
            frame = technique.frame(t)
            assert ((frame.positions >= 0) & (frame.positions <= 600)).all()
            assert ((frame.opacity >= 0.1) & (frame.opacity <= 1)).all()
        technique.handle(event)
    return technique.frame(events[-1].t + 3000).positions, scene.brushes.labels


@pytest.mark.parametrize(
    ("technique", "settings"),
    [
        *((technique, {}) for technique in [*BUILT_IN.values(), Lasso]),
        (BUILT_IN["similarity"], AUTHORS),
        *((BUILT_IN["distortion_aware"], AUTHORS | way) for way in (BOX, PACED, BOX | PACED)),
    ],
)
@pytest.mark.parametrize("seed", range(5))
def test_neither_frame_rate_nor_inspection_changes_the_outcome(technique, settings, seed):
    events = random_events(seed, extra=["relocate"] * 2)
    positions, labels = play(technique, events, "both", 130, settings)
    unwatched_positions, unwatched_labels = play(technique, events, "none", np.inf, settings)
    np.testing.assert_array_equal(positions, unwatched_positions)
    np.testing.assert_array_equal(labels, unwatched_labels)
    assert (labels[:10] == 2).all()


@every_technique
@pytest.mark.parametrize("inspection", ["none", "global", "both"])
def test_opacity_follows_the_inspection_level(technique, inspection):
    scene, _ = mixed_scene(inspection)
    similarity = naive.similarity_matrix(scene.neighborhood.data)
    density = similarity.sum(axis=1)
    at_rest = (
        1 if inspection == "none" else np.interp(density, (min(density), max(density)), (0.1, 1))
    )

    def expected(reference):
        if inspection != "both":
            return at_rest
        closeness = naive.closeness(similarity, reference, min(max(len(reference), 5), 50))
        closeness[reference] = 1
        return 0.1 + 0.9 * closeness

    script = Script(technique, scene)
    np.testing.assert_allclose(script.wait().opacity, at_rest)
    script.send("move", (300, 300))
    frame = script.wait()
    seeds = np.flatnonzero(frame.colors)
    densest = max(near(scene.layout, (300, 300), 30), key=density.__getitem__)
    assert (densest in seeds) == (inspection == "both")
    np.testing.assert_allclose(frame.opacity, expected(seeds))
    script.drag((300, 300), (340, 290), (330, 340))
    assert script.selection
    brushed = sorted(script.selection)
    opacity = expected(brushed) * np.ones(len(density))
    opacity[brushed] = opacity[brushed].clip(0.6)
    np.testing.assert_allclose(script.wait().opacity, opacity)


def test_a_plug_in_is_found_beside_the_study(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path / "elsewhere")  # restores the path afterwards
    (tmp_path / "my_tools.py").write_text(
        "from dbstudy.examples.lasso import Lasso\n"
        "class FancyLasso(Lasso): pass\n"
        "class Half: pass\n"
    )
    assert load_technique("my_tools:FancyLasso", tmp_path).__name__ == "FancyLasso"
    assert level_name("my_tools:FancyLasso") == "fancy_lasso"
    (tmp_path / "broken_tools.py").write_text("1 / 0\n")
    for spec, message in {
        "laso": "module:Class",
        "absent_tools:Lasso": "Put absent_tools.py beside",
        "my_tools:Laso": "no class Laso. Did you mean Lasso or FancyLasso",
        "my_tools.py:Lasso": "leave out .py",
        "my_tools:Half": r"handle\(event\)",
        "broken_tools:Lasso": "ZeroDivisionError",
    }.items():
        with pytest.raises(UserError, match=message):
            load_technique(spec, tmp_path)

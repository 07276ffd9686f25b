"""The reach lens, the gallery and the other tabs, in the window."""

from concurrent.futures import Future

import numpy as np
import pandas as pd
import pytest
import shapely

from dbstudy.api.options import projected_from_keywords
from dbstudy.interaction.commands import Action, TakeRing
from dbstudy.window.explorer.brush_list import brush_row
from dbstudy.window.explorer.panel import Tab
from dbstudy.window.explorer.regions import PANEL
from support.explorer import ctrl, drag, key, move, wheel

TOPICS = np.arange(900) % 3


@pytest.fixture
def projected():
    """Three topics that lie apart in the data, and are mixed in the layout."""
    random = np.random.default_rng(0)
    vectors = random.normal(size=(900, 8)) + 10 * np.eye(8)[TOPICS]
    texts = [f"Note {row} says " + "much about its topic, " * 12 for row in range(900)]
    frame = pd.DataFrame({"text": texts, "embedding": list(vectors), "shelf": TOPICS.astype(str)})
    return projected_from_keywords(frame, random.uniform(size=(900, 2)))


def start(window):
    window.do(drag(tuple(window.camera.to_screen((300, 300)))))
    window.look(after=2000)
    return window.frame().ring


@pytest.fixture
def window(open_window, projected):
    return open_window(projected)


def test_the_gallery_samples_core_rim_and_every_depth_in_order(window):
    start(window)
    window.controller.run(TakeRing(30), window.t)
    ring = window.frame().ring
    core, rim, *depths = window.controller.gallery(window.frame())
    assert set(core.rows + rim.rows) <= set(np.flatnonzero(window.session.labels))
    assert not set(core.rows) & set(rim.rows)
    takes = [count for band in depths for count in band.takes]
    assert takes == sorted(set(takes))
    assert takes[-1] == sum(band.count for band in depths) == len(ring.points)
    assert [row for band in depths for row in band.rows] == [ring.points[n - 1] for n in takes]


def test_pointing_in_the_gallery_previews_what_a_click_there_takes(window):
    ring = start(window)
    assert window.panel.tab is Tab.GALLERY
    before, place = window.session.labels.copy(), (PANEL.centerx, PANEL.centery + 40)
    window.do(move(place))
    window.look()
    item, shown = window.panel.item(), window.frame()
    assert f"take {item.takes:,} of" in shown.status
    window.do(drag(place))
    np.testing.assert_array_equal(window.session.labels, shown.colors)
    added = np.flatnonzero(window.session.labels != before)
    assert set(added) == set(ring.points[: item.takes]) >= {item.point}
    assert len(set(TOPICS[window.session.labels == 1])) == 1
    window.do(ctrl("z"))
    np.testing.assert_array_equal(window.session.labels, before)


def test_a_brush_starts_from_the_text_that_is_pointed_at(window):
    place = tuple(window.camera.to_screen(window.session.scene.layout[7]))
    window.do(move(place))
    window.look()
    window.do(drag(place))
    vectors = window.projected.dataset.features
    nearest = np.argsort(np.linalg.norm(vectors - vectors[7], axis=1))[:5]
    assert set(np.flatnonzero(window.session.labels)) == set(nearest)


def test_a_click_on_a_sample_of_the_unbrushed_starts_a_brush_there(window):
    window.session.take_over(2 * (TOPICS != 1), [], 0)
    window.look()
    window.do(move(PANEL.move(0, 30).center))
    point = window.panel.item().point
    window.do(drag(PANEL.move(0, 30).center))
    assert (TOPICS[point], window.session.labels[point]) == (1, 1)
    assert point in window.frame().ring.members


def test_keys_and_buttons_set_the_reach(window):
    start(window)
    sizes = []
    for act in (lambda: window.do(*[key("[")] * 3), lambda: window.click(Action.REACH_FURTHER)):
        act()
        sizes.append(len(window.frame().ring.points))
    assert sizes[0] < sizes[1]


def test_the_tooltip_holds_the_whole_text_and_keeps_clear_of_the_lens(window):
    ring = start(window)
    outer = next(line.points for line in window.frame().outlines if line.role == "outer")
    lens = shapely.Polygon(window.camera.to_screen(outer))
    for point in ring.points[::60]:
        window.do(move(tuple(window.camera.to_screen(ring.positions[point]))))
        window.look(after=400)
        card = window.explorer.views.tooltip.card.rect
        assert card.height > 100
        assert not lens.intersects(shapely.box(*card.topleft, *card.bottomright))
    text = dict(window.controller.point_rows(point))["text"]
    assert text == window.projected.dataset.texts[point].strip()


class Sluggish:
    """An executor that does its work when it is told to, and may not be waited for."""

    def submit(self, work):
        future = Future()
        future.result = lambda: Future.result(future, timeout=0)
        self.finish = lambda: future.set_result(work())
        return future


def test_a_click_while_the_lens_is_built_waits_and_no_frame_does(open_window, projected):
    executor = Sluggish()
    window = open_window(projected, executor=executor)
    assert start(window) is None
    seeds = window.session.counts()[1]
    window.do(drag(tuple(window.camera.to_screen((400, 300)))))
    window.look()
    assert window.session.counts()[1] == seeds
    executor.finish()
    window.look(), window.look()
    assert window.session.counts()[1] > seeds + 20


def test_a_column_chosen_in_its_tab_colours_the_points(window):
    def is_colourful():
        return bool((np.ptp(window.look()[200:, 200:], axis=2) > 60).any())

    assert not is_colourful()
    window.click(Tab.COLOR)
    place = 1 + window.controller.coloring.columns.index("shelf")
    window.do(drag(window.panel.color_page.columns.row(place).center))
    assert is_colourful()
    assert [text for text, _ in window.controller.coloring.legend] == [
        f"{topic} (300)" for topic in range(3)
    ]


def test_the_list_grows_to_a_hundred_brushes_and_scrolls(window):
    session = window.session
    session.take_over(np.arange(900) % 100, [], 0)
    window.do(key("n"))
    assert (session.active, len(session.names)) == (100, 100)
    window.do(key("."))
    assert session.active == 100
    window.look()
    window.do(move(brush_row(1).center), wheel(3), drag(brush_row(1).center))
    assert session.active == 91 - 6
    assert session.counts().tolist() == [9] * 100 + [0]

"""The kernel's side of the widget, with no browser."""

import sys
from pathlib import Path

import anndata
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.datasets import load_digits

import dbstudy
from dbstudy.api.options import projected_from_keywords
from dbstudy.errors import UserError
from support import explorer
from support.widget_page import IN_PLOT, Page, drag, key, move, paint, replay_in

XY = {"xy": ("x", "y")}
KINDS = np.tile(list("abc"), 20)


@pytest.fixture
def widget():
    made = []

    def make(*data, **options):
        made.append(dbstudy.widget(*data, **options))
        return made[-1]

    yield make
    for view in made:
        view.close()


@pytest.fixture
def view(widget, plants):
    return widget(plants, technique="similarity", **XY)


@pytest.fixture(scope="module")
def digits():
    bunch = load_digits()
    return bunch.data[:400], bunch.images[:400], bunch.target[:400]


@pytest.mark.parametrize(
    "technique", ["reach", "distortion_aware", "similarity", "m_ball", "data_driven", "lasso"]
)
def test_the_same_events_give_the_same_labels_as_in_the_window(
    widget, open_window, digits, technique
):
    view = widget(digits[0], technique=technique)
    page = Page(view)
    page.do(move((300, 480)), after=1500)
    page.do(drag((300, 480), (360, 440), (340, 380), (240, 420)), after=1500)
    page.do(drag((300, 250)), after=1500)
    page.do(key("Shift", drag((300, 400), (330, 380), (300, 360))), key("n"), key("+"), after=1500)
    page.do([{"kind": "wheel", "amount": 1}], drag((150, 200), (300, 120), (330, 260)), after=1500)
    page.do(key("z", ctrl=True), key("y", ctrl=True))

    window = open_window(projected_from_keywords(digits[0]), technique=technique)
    replay_in(window, page.inputs)
    assert set(view.labels) == {0, 1, 2}
    assert view.labels.tolist() == window.session.labels.tolist()


def test_a_click_is_aimed_at_a_picture_even_if_it_comes_in_one_request_with_its_move(widget):
    digits = load_digits()
    view = widget(digits.data, images=digits.images)
    page = Page(view)
    packing = page.parts["fixed"]["packing"]
    places = packing["low"] + packing["step"] * page.arrays["positions"].view("<u2").reshape(-1, 2)
    for point in page.arrays["pictured"][:5]:
        page.do(drag(places[point].tolist()))
        assert view.labels[point] == 1
        page.do(key("z", ctrl=True), [{"kind": "leave"}])
        page.do(after=5000)


def test_clicks_in_the_gallery_start_a_brush_and_take_the_ring_down_to_a_sample(widget, digits):
    data, images, target = digits
    view = widget(data, images=images)
    page = Page(view)
    zero = next(point for point in page.clickable_samples() if target[point] == 0)
    page.do([{"sample": zero}])
    assert view.labels[zero] == 1
    started, samples = view.labels.sum(), page.clickable_samples()
    assert page.pictures.keys() >= set(samples)
    page.do([{"preview": samples[5]}])
    offered = int(page.parts["status"].split()[3])
    page.do([{"sample": samples[5]}])
    assert view.labels.sum() == started + offered
    assert view.labels[samples[:7]].tolist() == [1] * 6 + [0]
    assert set(target[view.labels == 1]) == {0}


@pytest.mark.parametrize(
    "form", [np.asarray, pd.DataFrame, sparse.csr_matrix, anndata.AnnData, lambda _: "rows.npy"]
)
def test_it_takes_every_form_of_data(widget, plants, form):
    rows = plants[["height", "mass"]].to_numpy()
    np.save("rows.npy", rows)
    view = widget(form(rows), plants[["x", "y"]].to_numpy(), technique="similarity")
    Page(view).do(paint("b"))
    assert view.labels.tolist() == (KINDS == "b").tolist()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"metric": "taxi"}, "metric= must be one of"),
        ({"colour": "x"}, "'colour' is not an option"),
        ({"color": "hieght"}, "height"),
        ({"projection": "umap"}, "projection= must be"),
        ({"size": 50}, "size= must be"),
    ],
)
def test_errors_name_keywords(plants, options, said):
    with pytest.raises(UserError, match=said) as raised:
        dbstudy.widget(plants, **options)
    assert "--" not in str(raised.value)


def test_a_missing_extra_is_named(plants, monkeypatch):
    monkeypatch.setitem(sys.modules, "anywidget", None)
    with pytest.raises(UserError, match=r'pip install "dbstudy\[notebook\]"'):
        dbstudy.widget(plants)


def test_labels_line_up_with_rows_that_are_not_shown(widget, plants):
    plants.loc[1, "mass"] = np.nan
    view = widget(plants, technique="similarity", **XY)
    Page(view).do(paint("b"))
    assert np.flatnonzero(view.labels).tolist() == list(range(4, 60, 3))
    view.labels = np.arange(60) % 7
    assert view.labels.tolist() == [0, 0, *(np.arange(2, 60) % 7)]


def test_assigned_labels_are_shown_and_can_be_undone(view):
    page = Page(view)
    page.do(paint("a"))
    view.labels = pd.Series(KINDS).map({"b": "Birch", "c": "Cedar"})
    assert view.names == {1: "Birch", 2: "Cedar"}
    assert [row["count"] for row in page.parts["brushes"]["rows"][:3]] == ["20", "20", "0"]
    shown = {f"#{color:06x}" for color in page.arrays["colors"][KINDS == "c"]}
    assert shown == {view.colors[2]}
    page.choose("Undo")
    assert view.labels.tolist() == (KINDS == "a").tolist()


@pytest.mark.parametrize(
    ("labels", "said"),
    [
        ([1, 2], "each of the 60 rows"),
        ([0] * 59 + [-1], r"labels\[59\] is -1.*noise"),
        ([1.5] * 60, r"labels\[0\] is 1.5"),
        ([101] * 60, "from 1 to 100"),
    ],
)
def test_wrong_labels_are_refused_and_change_nothing(view, labels, said):
    view.labels = KINDS == "a"
    with pytest.raises(UserError, match=said):
        view.labels = labels
    with pytest.raises(ValueError, match="read-only"):
        view.labels[0] = 2
    assert view.labels.tolist() == (KINDS == "a").tolist()


def test_the_callback_fires_once_for_each_change(view):
    page, sizes = Page(view), []
    view.observe(lambda change: sizes.append((change.old.sum(), change.new.sum())), "labels")
    *stroke, release = paint("a")
    page.do(stroke)
    assert view.labels.any()
    assert sizes == []
    page.do([release])
    page.do(move((300, 300)), key("n"), [{"name": "Oak"}])
    page.choose("Undo")
    view.labels = view.labels
    view.labels = np.ones(60)
    assert sizes == [(0, 20), (20, 0), (0, 60)]


def test_a_callback_that_fails_is_shown_and_brushing_goes_on(view):
    page = Page(view)
    view.observe(lambda _: 1 / 0, "labels")
    with pytest.raises(ZeroDivisionError):
        page.do(paint("a"))
    assert "ZeroDivisionError" in page.received[-1][0]["failure"]
    view.unobserve_all("labels")
    page.do(paint("b"))
    assert view.labels.sum() == 40


def test_the_explorer_and_the_widget_reopen_each_others_work(widget, plants, explore):
    view = widget("plants.csv", technique="similarity", out="work", **XY)
    Page(view).do(paint("a"), [{"name": "Ash"}])
    assert "open in another" in explore("plants.csv --xy x y --out work", fails=True)
    view.close()
    with pytest.raises(UserError, match="closed"):
        view.labels = np.zeros(60)

    explore("plants.csv --xy x y --out work", explorer.key("2"), explorer.paint("c"))
    view = widget("plants.csv", out="work", **XY)
    assert view.labels.tolist() == [1, 0, 2] * 20
    assert view.names == {1: "Ash", 2: "Brush 2"}
    page = Page(view)
    page.choose("Undo")
    page.choose("Undo")
    assert not view.labels.any()


def test_running_the_cell_again_takes_over_the_folder(widget, plants):
    first = widget(plants, out=Path("work"))
    first.labels = KINDS
    assert explorer.read_labels("work").iloc[:, 1].tolist() == ["1", "2", "3"] * 20
    assert widget(plants, out="./work").labels.tolist() == [1, 2, 3] * 20


def test_work_that_cannot_be_saved_is_reported(widget, plants):
    view = widget(plants, out="work")
    page = Page(view)
    Path("work").rename("moved")
    Path("work").touch()
    with pytest.raises(UserError, match="Not everything was saved"):
        view.labels = KINDS
    assert page.parts["problem"].startswith("Not saved")
    Path("work").unlink()
    Path("moved").rename("work")


def test_nothing_is_written_without_out(view):
    Page(view).do(paint("a"), after=5000)
    view.close()
    assert [path.name for path in Path().iterdir()] == ["plants.csv"]


def test_a_reloaded_page_gets_everything_although_its_clock_starts_anew(view):
    before = Page(view, t=1e6)
    before.do(paint("a"), move((300, 300)))
    after = Page(view, client="reloaded")
    assert after.parts == before.parts
    assert after.arrays["colors"].tolist() == before.arrays["colors"].tolist()
    after.do(move(IN_PLOT["b"]), after=300)
    assert KINDS[int(after.parts["tooltip"]["rows"][0][1])] == "b"


def test_a_reload_ends_a_stroke_that_was_under_way(view):
    changes = []
    view.observe(changes.append, "labels")
    Page(view).do(paint("a")[:-1])
    Page(view, client="reloaded")
    assert [change.new.sum() for change in changes] == [20]


def test_a_pointer_over_nothing_costs_no_arrays(view):
    page = Page(view)
    page.do(move((300, 200)), after=100)
    page.do(move((310, 210)))
    update, buffers = page.received[-1]
    assert (update["parts"], buffers) == ({}, [])
    assert page.parts["painter"]["radius"] > 0


@pytest.mark.parametrize(
    ("technique", "shape"),
    [
        ("m_ball", {"center": [200, 200]}),
        ("data_driven", {"corner": [200, 200]}),
        ("lasso", {"trail": [200, 200, 300, 220, 260, 280]}),
    ],
)
def test_the_browser_is_left_to_move_a_dragged_shape(widget, plants, technique, shape):
    page = Page(widget(plants, technique=technique))
    page.do(key("+"), drag((200, 200), (300, 220), (260, 280))[:-1])
    assert page.parts["painter"] == {"role": "painter", **shape}
    assert page.parts["outlines"] == []


def test_colour_by_a_column(widget, plants):
    page = Page(widget(plants.assign(kind=KINDS)))
    page.choose("Colour by kind")
    legend = dict(page.parts["legend"])
    assert page.arrays["colors"].tolist() == [legend[f"{kind} (20)"] for kind in KINDS]


def test_a_gallery_of_colour_pictures_comes_whole(widget):
    random = np.random.default_rng(0)
    images = random.integers(0, 256, (150, 48, 48, 3), dtype=np.uint8)
    view = widget(random.normal(size=(150, 3)), images=images, technique="lasso")
    view.labels = np.ones(150)
    page = Page(view)
    sampled = {sample["point"] for band in page.parts["gallery"] for sample in band["samples"]}
    assert len(sampled) == 100
    assert page.pictures.keys() >= sampled

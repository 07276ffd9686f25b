"""The widget in a real JupyterLab, with a real mouse and keyboard."""

from urllib.parse import urlsplit

import numpy as np
import pytest
from sklearn.datasets import load_digits

from dbstudy.api.options import projected_from_keywords
from support.explorer import write_plants
from support.jupyterlab import jupyterlab, stopped, what_is_missing
from support.widget_page import IN_PLOT, replay_in

if missing := what_is_missing():
    pytest.skip(missing, allow_module_level=True)

from playwright.sync_api import expect

from support.widget_user import WidgetUser

PLANTS = "dbstudy.widget(plants, xy=('x', 'y'), technique='similarity', size={size})"
ZEROS = (315, 480)
"""In the PCA layout of the digits."""


@pytest.fixture(scope="module")
def _opened(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    write_plants(folder / "plants.csv")
    with jupyterlab(folder) as lab, lab.notebook(pixel_ratio=2) as notebook:
        yield notebook


@pytest.fixture
def notebook(_opened):
    """An empty one, which must stay free of script errors and ask nothing of another host."""
    _opened.empty()
    _opened.run("import dbstudy, os, pandas, time\nplants = pandas.read_csv('plants.csv')")
    yield _opened
    assert _opened.errors == []
    fetched = [urlsplit(url) for url in _opened.requests if url.startswith("http")]
    assert {url.hostname for url in fetched} == {"127.0.0.1"}


def show_plants(notebook, name="view", size=600, which=0):
    notebook.run(f"{name} = {PLANTS.format(size=size)}\n{name}")
    return WidgetUser(notebook.page, which)


def paint(user, kind, brush=1, scale=1):
    x, y = IN_PLOT[kind]
    corners = np.array([(-20, -20), (20, -20), (20, 20), (-20, 20)])
    path = (scale * (corners + np.array([x, y]))).tolist()
    user.drag(*path)
    expect(user.find(".dbs-count").nth(brush - 1)).to_have_text("20")


def test_a_later_cell_reads_a_brushed_cluster_as_the_window_would_give_it(notebook, open_window):
    notebook.run(
        "from sklearn.datasets import load_digits\n"
        "digits, inputs, sizes = load_digits(), [], []\n"
        "view = dbstudy.widget(digits.data, images=digits.images)\n"
        "view.on_msg(lambda _, request, buffers: inputs.extend(request['inputs']))\n"
        "view.observe(lambda change: sizes.append(int(change.new.sum())), 'labels')\n"
        "view"
    )
    notebook.delay(100)
    user = WidgetUser(notebook.page)
    seeds = user.changes_count(lambda: user.drag(ZEROS))
    taken = user.take_ring(0.3)
    user.wait_for_ring()
    notebook.page.keyboard.down("Shift")
    left = user.changes_count(lambda: user.drag(user.in_ring(-0.1)))
    notebook.page.keyboard.up("Shift")
    notebook.delay(0)

    digits, labels = load_digits(), np.array(notebook.value("view.labels.tolist()"))
    assert seeds < left == labels.sum() < taken
    assert taken > 100
    assert np.mean(digits.target[labels == 1] == 0) > 0.95
    assert notebook.value("sizes") == [seeds, taken, left]
    window = open_window(projected_from_keywords(digits.data))
    replay_in(window, notebook.value("inputs"))
    assert labels.tolist() == window.session.labels.tolist()


def test_keys_and_the_wheel_act_only_with_the_focus_and_spare_the_notebook(notebook):
    user, page = show_plants(notebook), notebook.page
    painter, active = user.find(".dbs-painter path"), user.find("[aria-pressed=true] .dbs-number")
    notebook.run("print('\\n' * 80)")
    user.look()
    user.move(300, 300)
    circle, top = painter.get_attribute("d"), user.root.bounding_box()["y"]
    user.press("n")
    page.mouse.wheel(0, 30)
    page.wait_for_function(f"document.querySelector('.dbs').getBoundingClientRect().y < {top}")

    user.look()
    paint(user, "a")
    user.move(300, 300)
    expect(painter).to_have_attribute("d", circle)
    cells, top = notebook.cells(), user.root.bounding_box()["y"]
    page.mouse.wheel(0, -100)
    expect(painter).not_to_have_attribute("d", circle)
    # To the notebook: add, cut and delete cells, run one, and make it a heading.
    user.press("a", "b", "x", "d", "d", "m", "Shift+Enter", "2")
    expect(active).to_have_text("2")
    user.changes_count(lambda: user.press("Control+z"))
    assert (notebook.cells(), user.root.bounding_box()["y"]) == (cells, top)

    user.press("Escape", "b")
    expect(page.locator(".jp-Cell")).to_have_count(len(cells) + 1)


def test_two_widgets_keep_to_themselves(notebook):
    first = show_plants(notebook, "first", size=300)
    second = show_plants(notebook, "second", size=300, which=1)
    paint(second, "b", scale=0.5)
    first.look()
    first.drag((150, 150))
    first.press("3")
    paint(first, "c", brush=3, scale=0.5)
    assert notebook.value("first.labels.tolist()") == [0, 0, 3] * 20
    assert notebook.value("second.labels.tolist()") == [0, 1, 0] * 20
    notebook.run("second.labels = first.labels")
    expect(second.find(".dbs-count").nth(2)).to_have_text("20")


def test_a_box_follows_the_pointer_while_the_kernel_is_silent(notebook):
    kernel = notebook.value("os.getpid()")
    user = show_plants(notebook)
    user.find("select").first.select_option(label="Data-driven")
    user.move(200, 200)
    notebook.page.mouse.down()
    user.move(250, 250)
    painter = user.find(".dbs-painter path")
    expect(painter).to_have_attribute("d", "M200,200H250V250H200Z")
    with stopped(kernel):
        user.move(300, 280)
        expect(painter).to_have_attribute("d", "M200,200H300V280H200Z")
    notebook.page.mouse.up()


def test_users_text_stays_text(notebook):
    markup = "<b id=made>&amp;</b>"
    notebook.run(
        f"text = {markup!r}\n"
        "table = plants.assign(id=text + plants.id, **{text: text + plants.id.str[0]})\n"
        "view = dbstudy.widget(table, xy=('x', 'y'), id='id', color=text, technique='similarity')\n"
        "view"
    )
    user = WidgetUser(notebook.page)
    paint(user, "a")
    user.press("F2")
    notebook.page.keyboard.type(f"{markup}\n")
    user.move(*IN_PLOT["a"])
    for part in ("name", "legend", "gallery", "toolbar", "tooltip"):
        expect(user.find(f".dbs-{part}").first).to_contain_text(markup)
    assert notebook.page.locator("#made").count() == 0
    assert notebook.value("view.names") == {"1": markup}


def test_it_is_sharp_and_its_points_stand_out_in_either_theme(notebook):
    user = show_plants(notebook)
    for theme, dark in (("JupyterLab Dark", True), ("JupyterLab Light", False)):
        notebook.theme(theme)
        expect(notebook.page.locator(".dbs-dark")).to_have_count(int(dark))
        expect(user.find(".dbs-plot canvas")).to_have_attribute("width", "1200")
        levels = user.grey_levels()
        paper = np.median(levels)
        assert (paper < 128) == dark
        assert np.abs(levels[20:-20, 20:-20] - paper).max() > 100


def test_a_busy_and_then_a_restarted_kernel_are_shown(notebook):
    kernel = notebook.value("os.getpid()")
    user = show_plants(notebook)
    notice, painter = user.find(".dbs-notice"), user.find(".dbs-painter path")
    # Stopped, it is silent even if it answers widgets in another thread than cells.
    with stopped(kernel):
        user.look()
        user.move(300, 300)
        expect(notice).to_contain_text("busy")
        circle = painter.get_attribute("d")
        user.drag(IN_PLOT["b"])
        assert painter.get_attribute("d") != circle
    expect(notice).to_be_empty()
    paint(user, "a")
    assert notebook.value("view.labels.tolist()") == [1, 0, 0] * 20

    notebook.run("time.sleep(600)", wait=False)
    expect(user.root.get_by_text("The kernel is busy").locator("visible=true")).to_have_count(1)
    notebook.panel("panel.sessionContext.restartKernel()")
    expect(notice).to_contain_text("restarted")

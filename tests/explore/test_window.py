"""What the window shows and does, on a clock of the test's own."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.cbook import boxplot_stats

from dbstudy.data.options import ReadOptions
from dbstudy.explore.attributes import Attribute
from dbstudy.explore.choice import choose_data
from dbstudy.interaction.commands import Action, UseTechnique
from dbstudy.interaction.hints import current_step
from dbstudy.window import theme
from dbstudy.window.explorer.brush_list import brush_row
from dbstudy.window.explorer.regions import CANVAS, OVERVIEW, PANEL
from support.explorer import ON_SCREEN, drag, key, move, paint, pygame

BORDER = np.array([[5.0, 2.0], [5.0, 8.0]])
ON_BORDER = pygame.FRect(CANVAS.centerx - 10, CANVAS.centery - 10, 20, 20)


@pytest.fixture
def window(plants, open_window):
    projected = choose_data("plants.csv", None, ReadOptions(projection_columns=("x", "y")))
    return open_window(replace(projected, outline=(BORDER,)), technique="distortion_aware")


def has_blue(pixels):
    return bool((pixels[..., 2] - pixels[..., 0] > 100).any())


def test_the_hints_follow_the_four_steps(window):
    def step(after=0):
        window.t += after
        return current_step(window.session, window.session.frame(window.t))

    steps = [step()]
    window.do(move(ON_SCREEN["a"]))
    steps += [step(), step(after=2000)]
    window.do(drag(ON_SCREEN["a"]))
    assert [*steps, step()] == [0, 1, 2, 3]
    assert window.brushed() == {"a"}


def test_the_outline_is_hidden_while_points_are_moved(window):
    def shows_outline():
        return bool((window.look(ON_BORDER, after=2000) != theme.PAPER).any())

    seen = [shows_outline()]
    for action in (drag(ON_SCREEN["a"]) + move((0, 0)), key("r"), key("r")):
        window.do(action)
        seen.append(shows_outline())
    assert seen == [True, False, True, False]


def test_the_linked_views_follow_seeds_and_brushes(window):
    lines = pygame.FRect(PANEL.left, PANEL.top, 240, PANEL.height)
    boxes = pygame.FRect(lines.right + 10, PANEL.top, PANEL.width - 250, PANEL.height)

    def blue_in():
        return [has_blue(window.look(area)) for area in (OVERVIEW, lines, boxes)]

    assert blue_in() == [False, False, False]
    window.do(move(ON_SCREEN["b"]))
    assert blue_in() == [True, True, False]
    window.do(drag(ON_SCREEN["b"]), move((0, 0)))
    assert blue_in() == [True, True, True]
    window.click(Action.CLEAR)
    assert blue_in() == [False, False, False]


def test_buttons_choose_brushes_and_techniques_and_undo(window):
    window.click(UseTechnique("data_driven"))
    x, y = ON_SCREEN["c"]
    window.do(drag(brush_row(7).center), drag((x - 40, y - 40), (x + 40, y + 40)))
    assert window.session.counts()[7] == 20
    window.click(Action.UNDO)
    assert window.brushed() == set()
    window.click(Action.REDO)
    assert window.brushed() == {"c"}


def test_typing_a_name_runs_no_shortcut(window):
    window.do(key("t") * 2, paint("a"), key("F2"))
    for sign in "t2x":
        window.do(key(sign), [pygame.Event(pygame.TEXTINPUT, text=sign)])
    window.do(key("BACKSPACE"), key("RETURN"))
    session = window.session
    assert (session.names[0], session.active, session.technique_name) == ("t2", 1, "similarity")
    assert window.brushed() == {"a"}


def test_the_click_that_closes_the_help_paints_nothing(window):
    plain = window.look()
    window.do(key("F1"))
    assert (window.look() != plain).any()
    window.do(paint("a"))
    assert window.brushed() == set()


def test_zoomed_and_panned_the_painter_takes_what_is_under_it(window):
    window.do(key("t") * 2, move(CANVAS.center), key("+"), key("+"), *[key("RIGHT"), key("UP")] * 9)
    window.do(drag((CANVAS.left + 100, CANVAS.top + 100)))
    assert window.brushed() == set()
    window.do(*[key("LEFT")] * 18, drag((CANVAS.left + 100, CANVAS.top + 100)))
    assert window.brushed() == {"c"}


def test_a_zoomed_view_goes_to_a_lens_that_opens_elsewhere(window):
    window.session.take_over(np.arange(60) % 3 == 1, [], 0)
    window.do(move(ON_SCREEN["c"]), *[key("+")] * 4, move((0, 0)))
    assert not has_blue(window.look())
    window.do(key("r"))
    assert has_blue(window.look(after=2000))


def test_the_tooltip_gives_the_row_in_its_own_units(window, plants):
    row = plants.iloc[4]
    window.session.take_over(np.arange(60) == 4, ["Wide"], 0)
    rows = dict(window.controller.point_rows(4))
    assert (rows["id"], rows["brush"], float(rows["mass"])) == ("b04", "Wide", row.mass)
    window.do(key("t") * 2, move(tuple(window.camera.to_screen(window.session.scene.layout[4]))))
    top_right = pygame.FRect(CANVAS.right - 100, CANVAS.top, 100, 100)
    assert (window.look(top_right) == theme.PAPER).all()
    assert (window.look(top_right, after=400) != theme.PAPER).any()


@pytest.mark.parametrize("seed", range(5))
def test_box_plots_agree_with_matplotlib(seed):
    random = np.random.default_rng(seed)
    values = random.standard_t(2, 200).round(1)
    labels = np.concatenate([[3], random.choice(3, 199, p=[0.8, 0.17, 0.03])])
    for group in np.unique(labels):
        box = Attribute("a", values, np.arange(200)).box(np.flatnonzero(labels == group))
        expected = boxplot_stats(values[labels == group])[0]
        assert box == pytest.approx([expected[k] for k in ("whislo", "q1", "med", "q3", "whishi")])

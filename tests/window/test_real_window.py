"""One trial of 800 points in a real window, with X11's own mouse events."""

import numpy as np

from dbstudy.experiment.run import open_run
from dbstudy.experiment.steps import MainTrial
from dbstudy.experiment.trial import Trial
from dbstudy.stimuli.generate import generate_stimuli
from dbstudy.window import theme
from support.scripted_run import dbstudy, go_to, record_files, stored_lines
from support.tiny_study import write_tiny_study
from support.xvfb import needs_xvfb, virtual_screen, wait_until

LARGE = {
    "participants = 4": "participants = 2",
    '"data_driven", "m_ball", "similarity", "distortion_aware"': '"distortion_aware", "m_ball"',
    'distortion = ["low", "high_fn"]\n': "",
    "clusters = 3\npoints = 30": 'clusters = 4\npoints = 200\ndistortion = "high_mn"',
}
CANVAS_CORNER = 20
BUTTON = (theme.ACCENT, theme.ACCENT_DARK)


def canvas_of(screen):
    box = (*screen.to_pixel(20, 20), *screen.to_pixel(620, 620))
    return np.asarray(screen.screenshot().crop(box)).astype(int)


def inked(screen):
    return np.sum(canvas_of(screen)[..., 0] < 245)


def blue(screen):
    canvas = canvas_of(screen)
    return np.sum(canvas[..., 2] - canvas[..., 0] > 100)


def has_ring(screen, centre, radius):
    angles = np.linspace(0, 2 * np.pi, 40)
    x, y = (centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])).astype(int).T
    return np.mean(canvas_of(screen)[y, x, 0] < 240) > 0.9


def go_to_the_trial(screen):
    """Each click is in a new place, so that none can be taken for half of a double click."""
    wait_until(lambda: screen.color_at(700, 580) in BUTTON, "the welcome")
    screen.click(700, 580)
    wait_until(lambda: screen.color_at(960, 600) in BUTTON, "the demonstration")
    screen.click(960, 600)
    wait_until(lambda: screen.color_at(32, 40) == theme.PAPER, "the Start button")
    before = inked(screen)
    screen.click(900, 600)
    wait_until(lambda: inked(screen) > 4 * before, "the stimulus")


@needs_xvfb
def test_a_trial_with_the_lens_is_stored_and_verifies(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = write_tiny_study(LARGE)
    generate_stimuli(study, jobs=1)
    with open_run(study, "P1") as run:
        go_to(run, MainTrial)
        stimulus = run.store.load(run.step.scheduled.stimulus)
    scene = Trial(study, stimulus, {"technique": "distortion_aware", "inspection": "both"}).scene
    is_target = stimulus.labels == stimulus.target
    central = np.abs(scene.layout - 300).max(axis=1) < 200
    start = scene.layout[np.argmax(scene.neighborhood.density * (is_target & central))].round()

    with virtual_screen() as screen:
        process = screen.launch("run-participant", "P1", "--study", "tiny.toml")
        screen.find_window((1000, 640))
        go_to_the_trial(screen)
        screen.move(*(start + CANVAS_CORNER))
        wait_until(lambda: has_ring(screen, start, 90), "the transient lens")
        screen.xdotool("mousedown", 1)
        for step in ((20, 0), (0, 20), (-20, 0), (0, -20)):
            screen.move(*(start + step + CANVAS_CORNER))
        screen.xdotool("mouseup", 1)
        screen.move(700, 450)
        wait_until(lambda: screen.color_at(700, 600) in BUTTON and blue(screen), "the brush")
        screen.click(700, 600)
        wait_until(lambda: b'"kind":"trial"' in record_files(study, "P1")[-1].read_bytes(), "it")
        process.terminate()  # SDL turns this into a request to close the window
        assert process.wait(120) == 0

    trial = stored_lines(record_files(study, "P1")[-1])[-1]
    assert (len(stimulus.labels), trial["technique"]) == (800, "distortion_aware")
    assert is_target[trial["selection"]].mean() > 0.5
    assert trial["time_s"] > study.brushing.pause_ms / 1000
    assert trial["display"]["screen_width"] == 1366
    assert "trials: 1," in dbstudy("replay", "P1", "--verify")

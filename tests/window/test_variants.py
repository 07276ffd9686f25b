"""Conditions that change from trial to trial, through the real loop."""

import numpy as np
import pygame
from PIL import Image, ImageSequence

from dbstudy.design.lessons import lesson_for
from dbstudy.design.schedule import trials_of
from dbstudy.experiment.records.packing import unpack_events
from dbstudy.window import theme
from support.scripted_run import dbstudy, record_files, stored_lines
from support.tiny_study import write_tiny_study


def has_rings(picture):
    return bool(np.all(np.asarray(picture)[20:620, 20:620] == theme.MARK, axis=-1).any())


def test_each_variant_is_taught_practised_announced_and_replayed(varied, sitter):
    trials = [trial for trial in trials_of(varied, 1) if trial.block == 1]
    assert trials[0].technique == "distortion_aware"
    taught, shown = [], []

    def look():
        picture = pygame.surfarray.array3d(sitter.display.window.get_surface()).swapaxes(0, 1)
        assert ("ringed" in sitter.page) == has_rings(picture)
        return has_rings(picture), "Space" in sitter.texts

    def brush():
        yield from sitter.drag((60, 60), (580, 580))
        yield from sitter.key(pygame.K_SPACE)
        yield from sitter.drag((60, 580), (580, 60))
        yield from sitter.drag((60, 320), (580, 320))
        yield from sitter.click("Finish")

    def script():
        for label in ("I agree", "Woman", "4", "Continue", "Continue"):
            yield from sitter.click(label)
        for words in ("names one kind", "names one kind", "have a ring"):  # two data sets, and dots
            assert words in sitter.page
            yield from sitter.click("Continue")
        for number in (1, 2, 3, 4):
            assert f"Technique 1 of 2 · Variant {number} of 4" in sitter.texts
            taught.append(look())
            yield from sitter.click("Continue")
        assert "You will meet 4 variants" in sitter.page
        yield from sitter.click("Start")
        for number, variant in enumerate(taught, 1):
            assert look() == variant
            yield from brush()
            assert ("Go on to the trials" in sitter.texts) == (number == 4)
            yield from sitter.click("Practise again" if number < 4 else "Go on to the trials")
        for trial in trials:
            ready = sitter.page
            assert ("space bar" in ready) == (trial.conditions["relocation"] == "paced")
            yield from sitter.click("Start")
            shown.append(look())
            assert f"Variant {taught.index(shown[-1]) + 1} of 4" in ready
            yield from brush()
        yield from sitter.close()

    sitter.follow(script())
    dbstudy("run-participant", "P1")
    levels = [(trial.conditions["drawing"], trial.conditions["relocation"]) for trial in trials]
    assert shown == [(drawing == "dots", relocation == "paced") for drawing, relocation in levels]
    assert "trials: 4, training rounds: 4" in dbstudy("replay", "P1", "--verify")
    lines = [
        line for line in stored_lines(record_files(varied, "P1")[0]) if line["kind"] == "trial"
    ]
    kinds = [[event.kind for event in unpack_events(line["events"])] for line in lines]
    assert [given.count("relocate") for given in kinds] == [int(paced) for _, paced in shown]

    dbstudy("replay", "P1", "--trial", str(shown.index((True, True)) + 1), "--gif", "dots.gif")
    with Image.open("dots.gif") as film:
        assert has_rings(ImageSequence.Iterator(film)[0].convert("RGB"))


def test_version_2_asks_for_accuracy_alone_and_tells_of_the_eraser(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for version, hurries, erases in ((1, True, True), (2, False, False)):
        study = write_tiny_study({"version = 1": f"version = {version}"})
        assert ("quickly" in study.procedure.task) == hurries
        for technique in ("data_driven", "m_ball"):
            lesson = lesson_for(study, study.conditions(technique=technique))
            assert ("Shift + drag" in dict(lesson.controls)) == erases
            assert ("no eraser" in lesson.instructions) != erases
        similarity = lesson_for(study, study.conditions(technique="similarity"))
        assert ("yellow" in similarity.instructions) == (version == 2)

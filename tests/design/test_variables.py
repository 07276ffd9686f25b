"""From a level in the study file to the trial that it acts on."""

import pytest

from dbstudy.design.meaning import study_digest
from dbstudy.design.schedule import build_schedule
from dbstudy.errors import UserError
from support.study_files import load_design

SPRAY = """
from dbstudy.brushing.settings import Setting
from dbstudy.examples.lasso import Lasso

class Spray(Lasso):
    title = "Spray"
    settings = {{"{key}": Setting(0.5, "share taken", 0, 1), "nozzle": Setting("fan", "its form")}}
"""


def test_each_trial_gets_the_settings_of_its_levels(tmp_path):
    factors = {"technique": ["m_ball", "similarity"], "painter_radius": [15, 22.5]}
    tables = {"between": {"shape_erasing": [True, False]}, "fixed": {"tremor": 3}}
    study = load_design(tmp_path, 4, factors, {}, 2, **tables)
    met = set()
    for trial in build_schedule(study):
        settings = study.settings_for(trial.conditions)
        assert (settings.tremor, settings.shape_erasing) == (3, trial.slot % 2 == 1)
        met.add((trial.conditions["painter_radius"], settings.painter_radius))
    assert met == {(15, 15.0), (22.5, 22.5)}


def spray_study(folder, module, key="share", factors=(), **tables):
    (folder / f"{module}.py").write_text(SPRAY.format(key=key), encoding="utf-8")
    factors = {"technique": ["m_ball", f"{module}:Spray"], **dict(factors)}
    return load_design(folder, 2, factors, {}, 2, **tables)


def test_a_plug_ins_settings_can_be_set_and_varied(tmp_path):
    plain = spray_study(tmp_path, "spray_a")
    assert plain.brushing.own == {"share": 0.5, "nozzle": "fan"}
    changed = spray_study(tmp_path, "spray_a", brushing={"nozzle": "jet"})
    assert changed.brushing.own == {"share": 0.5, "nozzle": "jet"}
    assert study_digest(changed) != study_digest(plain)
    varied = spray_study(tmp_path, "spray_a", factors={"share": [0.2, 1]})
    shares = [varied.settings_for(t.conditions).own["share"] for t in build_schedule(varied)]
    assert sorted(shares) == [0.2] * 4 + [1.0] * 4
    with pytest.raises(UserError, match=r"brushing\.share: give a number of at most 1"):
        spray_study(tmp_path, "spray_a", brushing={"share": 2})


@pytest.mark.parametrize("key", ["tremor", "stimulus", "My Share"])
def test_a_plug_ins_setting_needs_a_name_of_its_own(tmp_path, key):
    with pytest.raises(UserError, match=f'factors.technique: .* its setting "{key}"'):
        spray_study(tmp_path, f"spray_{len(key)}_{key[0]}", key)


def test_each_data_set_has_its_own_options_on_top_of_the_common_ones(tmp_path):
    (tmp_path / "t cells.csv").touch()
    factors = {"technique": ["m_ball", "similarity"], "data": ["mnist-5k", "cells"]}
    tables = {"data": {"dimensions": 5}, "datasets.cells": {"source": "t cells.csv", "label": "y"}}
    study = load_design(tmp_path, 2, factors, {}, 2, **tables)
    digits, cells = (study.data_for({"data": level}) for level in study.levels("data"))
    assert (digits.source, digits.label, digits.dimensions) == ("mnist-5k", None, 5)
    assert (study.source_of(cells), cells.label) == (str(tmp_path / "t cells.csv"), "y")
    assert cells.dimensions == 5

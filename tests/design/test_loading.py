import shutil
from pathlib import Path
from typing import get_args

import pytest

from dbstudy.brushing.registry import BUILT_IN
from dbstudy.brushing.settings import SETTINGS
from dbstudy.catalog.finding import load_study
from dbstudy.data import options
from dbstudy.data.readers import named
from dbstudy.design import study as study_module
from dbstudy.design.meaning import meaning_of, stimuli_digest, study_digest
from dbstudy.design.stimulus_settings import DataSettings
from dbstudy.errors import UserError
from support.study_files import edited_starter, load_design, write_plug_ins

SOURCE = 'source = "mnist-5k"'


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_saved_by_notepad_means_the_same(encoding, caplog):
    path = edited_starter(("That was all.", "Voilà, c’est tout – merci."))
    expected = load_study(path)
    path.write_bytes(path.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    study = load_study(path)
    assert study.procedure.thanks.startswith("Voilà, c’est tout – merci.")
    assert study_digest(study) == study_digest(expected)
    warning = "has 'Voilà'. If that is wrong, save the file as UTF-8."
    assert (warning in caplog.text) == (encoding == "cp1252")


@pytest.mark.parametrize("given", ["mine", "mine.toml", "mine.toml.txt"])
def test_notepads_hidden_txt_ending(given):
    edited_starter().rename("mine.toml.txt")
    assert load_study(given).name == "mine"


def test_a_file_named_like_a_bundled_study_is_pointed_out(caplog):
    edited_starter().rename("pilot.toml")
    assert load_study("pilot").participants == 4
    assert "--study pilot.toml" in caplog.text
    assert load_study("pilot.toml").participants == 8


def test_data_and_plug_ins_are_found_beside_the_study_file(tmp_path):
    folder = tmp_path / "elsewhere"
    (folder / "data").mkdir(parents=True)
    (folder / "data" / "cells.csv").touch()
    [spec] = write_plug_ins(folder, "beside_the_study", 1)
    path = edited_starter(
        (SOURCE, r"source = 'data\cells.csv'" + '\nlabel = "type"\nignore = ["batch"]'),
        ('["data_driven", ', f'["{spec}", '),
        name="elsewhere/mine",
    )
    study = load_study(path)
    assert Path(study.source_of(study.data)) == folder / "data" / "cells.csv"
    assert study.data.options == options.ReadOptions(label_column="type", ignore=("batch",))
    assert study.techniques[0] == "own0"
    assert study.technique_title("own0") == "Own 0"
    assert study.procedure.instructions["own0"].startswith("Watch the demonstration")
    assert study.procedure.prompt_for("T cell") == "Select every item of this kind: T cell"

    shutil.copytree(folder, tmp_path / "moved")
    assert study_digest(load_study("moved/mine.toml")) == study_digest(study)


def test_the_data_may_be_absent_once_the_stimuli_are_there():
    path = edited_starter((SOURCE, 'source = "cells.csv"'))
    with pytest.raises(UserError, match=r"cells\.csv does not exist"):
        load_study(path)
    Path("stimuli/mine").mkdir(parents=True)
    assert load_study(path).data.source == "cells.csv"


def test_every_variable_has_one_role(tmp_path):
    factors = {"points": [20, 30], "technique": ["m_ball", "similarity"]}
    study = load_design(tmp_path, 2, factors, {"clusters": [4], "inspection": ["none", "both"]})
    assert list(study.factors) == ["technique", "points"]
    assert study.controlled == {"inspection": ("none", "both")}
    assert study.fixed == {"distortion": "low", "nontriviality": "any", "clusters": 4}
    assert study.levels("clusters") == (4,)


def test_the_bundled_procedure_is_whole():
    study = load_study("study1")
    procedure = study.procedure
    assert "template" in procedure.consent.lower()
    assert "ethics board" in procedure.consent
    assert procedure.training_seconds == 300
    assert len({procedure.instructions[name] for name in BUILT_IN}) == 4
    assert [question.options for question in procedure.closing] == [study.techniques] * 2 + [()]
    assert "one digit" in procedure.explanation
    assert "{item}" not in procedure.model_dump_json()


def test_braces_in_a_text_stay_text():
    study = load_study(edited_starter(("That was all.", "{0} {1, 2} {x.y} {name} 100%")))
    assert study.procedure.thanks.startswith("{0} {1, 2} {x.y} {name} 100%")
    assert study.procedure.prompt_for("{item}").endswith(": {item}")


def test_writing_out_a_default_changes_no_digest(tmp_path):
    """This is what lets a later release add a setting."""
    spelt_out = load_study(edited_starter(("pause_ms = 800.0", "pause_ms = 800  # as before")))
    bare = load_design(tmp_path, 8, spelt_out.factors, spelt_out.controlled, 2)
    assert set(meaning_of(spelt_out)) == {"version", "seed", "factors", "controlled"}
    assert (study_digest(bare), stimuli_digest(bare)) == (
        study_digest(spelt_out),
        stimuli_digest(spelt_out),
    )


@pytest.mark.parametrize(
    ("old", "new", "changes_stimuli"),
    [
        ("seed = 1", "seed = 2", True),
        ("dimensions = 10", "dimensions = 9", True),
        ("evaluations = 50", "evaluations = 40", True),
        ('"data_driven", "m_ball"', '"m_ball", "data_driven"', False),
        ('inspection = "both"', 'inspection = "none"', False),
        ("pause_ms = 800.0", "pause_ms = 801", False),
        ("That was all.", "That is all.", False),
        ("maximum = 7", "maximum = 5", False),
        ("Press on a point", "Click on a point", False),
    ],
)
def test_a_change_of_meaning_changes_the_digest(old, new, changes_stimuli):
    before, after = load_study(edited_starter()), load_study(edited_starter((old, new)))
    assert study_digest(before) != study_digest(after)
    assert (stimuli_digest(before) != stimuli_digest(after)) == changes_stimuli


def test_the_starter_lists_every_brushing_setting_at_its_default():
    path = edited_starter()
    assert load_study(path).brushing == load_study("study1").brushing
    text = path.read_text(encoding="utf-8")
    assert all(f"\n{key} = " in text for key in SETTINGS)


def test_the_data_table_keeps_step_with_the_readers():
    assert set(study_module.NAMED_SOURCES) == set(named.NAMED_SOURCES)
    choices = {"scale": options.SCALES, "metric": options.METRICS, "blanks": options.BLANKS}
    for key, allowed in choices.items():
        assert get_args(DataSettings.model_fields[key].annotation) == allowed
    assert load_study("pilot").data.options == options.ReadOptions()

import re
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from dbstudy.cli import main
from dbstudy.errors import UserError
from dbstudy.stimuli.generate import generate_stimuli
from dbstudy.stimuli.storage.store import StimulusStore
from support.tiny_study import write_tiny_study

SPECIES = ("Adélie", "=gentoo $x$", "帝企鵝")


@pytest.fixture(autouse=True)
def _work_in_tmp(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table_study(changes=None, distance=12, data='label = "species"'):
    """Three classes of 60 rows in 5 features, and a fourth of two rows."""
    random = np.random.default_rng(0)
    lines = ["a,b,c,d,e,species"]
    for index, (name, count) in enumerate([*((name, 60) for name in SPECIES), ("rare", 2)]):
        points = random.normal(distance * (np.arange(5) % 3 == index), 1 + index / 10, (count, 5))
        lines += [",".join([*map(str, point), name]) for point in points]
    Path("birds.csv").write_text("\n".join(lines), encoding="utf-8")
    source = {"[stimuli]": f'[data]\nsource = "birds.csv"\n{data}\n[stimuli]'}
    return write_tiny_study(source | (changes or {}))


def check(study):
    arguments = ["schedule", "--check", "--study", study.argument]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def test_a_table_with_text_labels_and_few_features():
    study = table_study()
    generate_stimuli(study, jobs=1)
    store = StimulusStore(study)
    for name in store.names:
        stimulus = store.load(name)
        assert stimulus.images is None
        assert stimulus.example_image is None
        assert stimulus.data.shape[1] == 5
        is_target = stimulus.labels == stimulus.target
        assert {SPECIES[row // 60] for row in stimulus.rows[is_target]} == {stimulus.target_name}
        mean = stimulus.data[is_target].mean(axis=0)
        np.testing.assert_allclose(stimulus.example_data, mean, atol=0.3)


def test_an_edited_data_file_is_noticed_and_an_absent_one_is_not_needed():
    study = table_study()
    total = generate_stimuli(study, jobs=1).generated
    assert generate_stimuli(study, jobs=1).generated == 0
    table_study(distance=13)
    assert generate_stimuli(study, jobs=1).generated == total
    Path("birds.csv").unlink()
    assert generate_stimuli(study, jobs=1).generated == 0


def test_rows_that_are_left_out_are_mentioned():
    study = table_study()
    with Path("birds.csv").open("a", encoding="utf-8") as file:
        file.write("\n1,2,3,4,5,")
    assert "without a label, which no stimulus uses: 1." in generate_stimuli(study, 1).notes[-1]


def test_levels_that_do_not_differ_are_reported():
    table_study(data='label = "species"\ndimensions = 2')
    result = CliRunner().invoke(main, ["generate-stimuli", "--study", "tiny.toml", "--jobs", "1"])
    assert "DOES NOT HOLD" in result.stdout
    assert "Warning" in result.stderr
    assert "DOES NOT HOLD" in Path("stimuli/tiny/distortion-check.txt").read_text("utf-8")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"clusters = 3": "clusters = 5"}, "fixed.clusters: .* the data has 4"),
        ({"points = 30": "points = 61"}, "fixed.points: .* at most 60"),
        ({"points = 30": "points = 40"}, "stimuli.training_points: .* fixed.points .* at most 60"),
        (
            {"points = 30": "points = 2000", "clusters = 3": "clusters = 6"},
            "fixed.points: .*10,000",
        ),
        ({"evaluations = 2": "evaluations = 2\nneighbors = 40"}, "stimuli.neighbors: .* 75 points"),
    ],
)
def test_a_design_that_the_data_cannot_satisfy_names_the_key(changes, message):
    study = table_study(changes)
    with pytest.raises(UserError, match=f"tiny.toml: {message}"):
        generate_stimuli(study)
    assert not Path("stimuli").exists()


def test_the_threshold_offered_for_overlapping_classes_is_the_highest_that_works():
    message = check(table_study(distance=2)).stderr
    assert re.search(r"fixed\.clusters: .* separable", message)
    offered = float(re.findall(r"threshold = (0\.\d+)", message)[-1])

    def at(threshold):
        return table_study({"evaluations = 2": f"evaluations = 2\nthreshold = {threshold}"}, 2)

    assert check(at(offered)).exit_code == 0
    assert "separable" in check(at(offered + 0.001)).stderr


def test_not_standardising_is_offered_where_it_helps():
    random = np.random.default_rng(0)
    labels = np.repeat(range(3), 60)
    np.savez("line.npz", data=random.normal(size=(180, 10)) + 9 * labels[:, None], labels=labels)

    def study(standardize):
        data = f'[data]\nsource = "line.npz"\ndimensions = 9\nstandardize = {standardize}'
        return write_tiny_study({"[stimuli]": f"{data}\n[stimuli]"})

    assert "With data.standardize = false it fits as it is" in check(study("true")).stderr
    assert check(study("false")).exit_code == 0


def test_the_check_shows_how_the_data_was_read_and_its_classes():
    printed = check(table_study()).stdout
    assert "Labels: column 'species' (data.label)." in printed
    assert "182 rows in the 5 features that vary, each scaled to unit variance" in printed
    assert re.search(r"'Adélie' +60  low +'=gentoo \$x\$', '帝企鵝'\n", printed)
    assert "Too small for a cluster of 25: 'rare' (2 rows)." in printed


def test_the_notes_name_no_flag_and_do_not_deny_the_standardising():
    printed = check(table_study(data='scale = "none"\ndimensions = 3')).stdout
    assert "3 principal components of the 5 features, each scaled to unit variance" in printed
    assert "without scaling" not in printed
    assert " --" not in printed.replace("(", " ")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('label = "Specie"\nignore = ["a"]', "data.label: .* has no column 'Specie'"),
        ('label = "species"\nfeatures = ["a", "z"]', "data.features: .* has no column 'z'"),
        ('sheet = "1"', "data.sheet: .* Leave out data.sheet"),
        ('blanks = "refuse"', 'data: .* use data.blanks = "drop" or data.blanks = "mean"'),
        ('label = "a"', r"data: .* two classes of at least 20 rows .* \(data.label\)"),
    ],
)
def test_a_fault_in_reading_is_put_in_the_study_files_terms(data, message):
    study = table_study(data=data)
    with Path("birds.csv").open("a", encoding="utf-8") as file:
        file.write("\n1,2,,4,5,rare")
    assert re.search(f"tiny.toml: {message}", check(study).stderr)


def test_data_without_labels_is_refused():
    np.save("points.npy", np.random.default_rng(0).normal(size=(100, 4)))
    study = write_tiny_study({"[stimuli]": '[data]\nsource = "points.npy"\n[stimuli]'})
    assert re.search(r"no class labels.*data\.label", check(study).stderr)

"""The differences from the paper: which a study has, and that the manual lists the same."""

from pathlib import Path

import pytest

from dbstudy.brushing.settings import SETTINGS
from dbstudy.catalog.finding import load_study
from dbstudy.paper.differences import differences_of, known_differences
from support.study_files import released

PAGE = Path(__file__).parents[2] / "docs" / "differences.md"


def from_settings(study):
    return {d.key: d for d in differences_of(study) if d.kind == "setting"}


def written(tmp_path, text):
    path = tmp_path / "own.toml"
    path.write_text(f'version = 2\ntitle = "Own"\nseed = 1\nparticipants = 4\n{text}')
    return load_study(path)


def test_the_page_lists_exactly_the_known_differences():
    """After a change to differences.toml, run docs/make_differences.py."""
    lines = PAGE.read_text(encoding="utf-8").splitlines()
    rows = [line[2:-2].split(" | ") for line in lines if line.startswith("|")]
    listed = [row for row in rows if row[0] not in ("Part", "---")]
    assert listed == [[d.part, d.paper, d.here, d.direction] for d in known_differences()]


def test_every_setting_that_changes_a_technique_has_a_difference():
    named = {name for difference in known_differences() for name in difference.when}
    assert {name for name, s in SETTINGS.items() if isinstance(s.default, bool | str)} <= named


@pytest.mark.parametrize("name", ["study1", "study2"])
def test_the_papers_studies_have_all_the_lasting_differences_and_no_other(name, tmp_path):
    lasting = [d for d in known_differences() if d.kind != "setting"]
    assert list(differences_of(load_study(name, tmp_path))) == lasting


def test_the_released_study_has_those_that_version_2_corrected():
    assert set(from_settings(released("study1"))) == {
        *("pool", "high_mn", "layout", "shape_erasing", "shape_probe", "similarity_erasing"),
        *("always_show_seeds", "lens_untangling", "instruction"),
    }


def test_a_study_has_those_of_its_own_techniques_and_of_any_level_of_a_setting(tmp_path):
    study = written(
        tmp_path,
        '[factors]\nrelocation = ["timed", "paced"]\npainter_radius = [15, 45]\n'
        '[fixed]\ntechnique = "distortion_aware"\ndrawing = "dots"\n'
        "[brushing]\nshape_erasing = true\n",
    )
    own = from_settings(study)
    assert set(own) == {"relocation", "painter_radius", "drawing"}
    assert own["painter_radius"].here == "15, 45."
    assert not {"space", "range", "high_fn"} & {d.key for d in differences_of(study)}

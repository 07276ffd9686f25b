from pathlib import Path

import pytest

from dbstudy.catalog.finding import load_study
from dbstudy.errors import UserError
from support.study_files import edited_starter

TECHNIQUES = '["data_driven", "m_ball", "similarity", "distortion_aware"]'
COHORT, SOURCE = "participants = 8", 'source = "mnist-5k"'
CLUSTERS, INSPECTION, NUMBER = "clusters = [2, 3]", 'inspection = "both"', 'kind = "number"'

# The text to replace, its replacement, the key to name, and a part of the fix.
MISTAKES = [
    (COHORT, "partcipants = 8", "partcipants", 'Did you mean "participants"?'),
    (COHORT, "", "participants", "such as participants = 12"),
    (COHORT, 'participants = "8"', "participants", "whole number, without quotes"),
    (COHORT, "participants = true", "participants", "not true"),
    (COHORT, "participants = 0", "participants", "at least 1"),
    (COHORT, "participants = 10", "participants", "Use 8 or 12."),
    (COHORT, "participants = 3", "participants", "Use 4."),
    (CLUSTERS, "clusters = [2, 3, 4]", "participants", "Use 12."),
    (TECHNIQUES, '["m_ball", "similarity", "data_driven"]', "participants", "Use 6 or 12."),
    ("version = 2", "version = 3\nnovelty = 1", "version", "Upgrade dbstudy"),
    ("[controlled]", "[controled]", "controled", 'Did you mean "controlled"?'),
    ('"high_fn"]', '"High-FN"]', "factors.distortion[3]", 'Did you mean "high_fn"?'),
    ('"high_fn"]', '"low"]', "factors.distortion", "low is listed twice"),
    ('["low", "high_mn", "high_fn"]', '["low"]', "factors.distortion", "under [fixed]"),
    (TECHNIQUES, '["mball", "similarity"]', "factors.technique", 'Did you mean "m_ball"?'),
    (TECHNIQUES, "[]", "factors.technique", "2 or more levels"),
    (TECHNIQUES, '["m_ball", "absent:Brush"]', "factors.technique", "beside the study file"),
    ("[controlled]", "drawing = ['dots', 'glyphs']", "between", "at most 2"),
    ("[between]", "tremor = [1, 2]\npause_ms = [50, 60]", "factors", "at most 3"),
    ("[between]", "[between]\ntremor = [1, 2, 3]", "participants", "Use 12."),
    ("[between]", "[between]\ndistortion = ['low', 'pca']", "between.distortion",
     "also under [factors]"),
    ("[between]", "painter_radius = [15, 450]", "factors.painter_radius[2]", "at most 100"),
    ("[between]", "painter_radius = [15, 15.0]", "factors.painter_radius", "listed twice"),
    ("[between]", "painter_radus = [15, 45]", "factors.painter_radus",
     'Did you mean "painter_radius"?'),
    ("[between]", "drawing = ['dot', 'glyphs']", "factors.drawing[1]", 'Did you mean "dots"?'),
    ("[between]", "data = ['mnist-5k', 'cells.csv']", "factors.data", "cells.csv does not exist"),
    ("[between]", "data = ['a/x.csv', 'b/X.npz']", "factors.data", "would both be called x"),
    ("[between]", "[datasets.cells]\nsource = 'mnist'", "datasets.cells", "no variable names it"),
    ("[between]", "[datasets.cells]\nsorce = 'mnist'", "datasets.cells.sorce",
     'Did you mean "source"?'),
    ("[between]", "[analysis]\nexclude_flags = ['stalled']", "analysis.exclude_flags[1]",
     '"stall"?'),
    ('"high_fn"]', '"absent:umap"]', "factors.distortion", "no module absent"),
    ('"high_fn"]', '"math:umap"]', "factors.distortion", "has no function umap"),
    ("tremor = 8.0", "tremor = [4, 8]", "brushing.tremor", "move it under [factors]"),
    ('pool = "fresh"', 'pool = "new"', "stimuli.pool", "fresh, shared"),
    (CLUSTERS, "clusters = 2", "controlled.clusters", "such as [2]"),
    (CLUSTERS, "clusters = []", "controlled.clusters", "1 or more levels"),
    (CLUSTERS, "clusters = [1, 2]", "controlled.clusters[1]", "at least 2"),
    (INSPECTION, 'inspection = ["both"]', "fixed.inspection", "one value"),
    (INSPECTION, "points = 100", "fixed.points", "also under [controlled]"),
    (INSPECTION, "seed = 3", "fixed.seed", "above the first [table]"),
    (INSPECTION, "threshold = 0.5", "fixed.threshold", "under [stimuli]"),
    (SOURCE, 'source = "mnist5k"', "data.source", 'Did you mean "mnist-5k"?'),
    (SOURCE, 'source = "Mine.tom"', "data.source", 'Did you mean "mine.toml"?'),
    (SOURCE, 'source = "https://example.org/a.csv"', "data.source", "download the file"),
    (SOURCE, r'source = "data\table.csv"', "data.source", "forward slashes"),
    (SOURCE, 'scale = "standardise"', "data.scale", 'Did you mean "standard"?'),
    ("evaluations = 50", "evaluations = 5", "stimuli", "Set random_starts to 5 or less"),
    ("threshold = 0.813", "threshold = 81.3", "stimuli.threshold", "below 1"),
    ("pause_ms = 800.0", "pause_ms = 0.8", "brushing.pause_ms", "at least 50"),
    ("pause_ms = 800.0", "pause_ms = nan", "brushing.pause_ms", "finite"),
    ("pause_ms = 800.0", "pause = 800", "brushing.pause", 'Did you mean "pause_ms"?'),
    ("kind: {target}", "kind", "procedure.prompt", "add {target}"),
    ("one kind of {item}", "one kind of {itme}", "procedure.task", "Use {item}."),
    ('m_ball = """', 'mball = """', "procedure.instructions.mball", 'Did you mean "m_ball"?'),
    ("[procedure.titles]", '[procedure.titles]\nm_ball = "A"\nsimilarity = "A"', "procedure.titles",
     "m_ball and similarity"),
    ("[[procedure.rating]]", "[procedure.rating]", "procedure.rating", "[[procedure.rating]]"),
    ('key = "age"', 'key = "gender"', "procedure", 'the key "gender"'),
    ('key = "age"', 'key = "My age"', "procedure.demographics[1].key", "lower-case"),
    (NUMBER, 'kind = "numbr"', "procedure.demographics[1].kind", 'Did you mean "number"?'),
    (NUMBER, 'knd = "number"', "procedure.demographics[1].knd", 'Did you mean "kind"?'),
    (NUMBER, 'kind = "text"', "procedure.demographics[1]", "takes no maximum or minimum"),
    (NUMBER, 'kind = "scale"', "procedure.demographics[1]", "at most 11 steps"),
    ("maximum = 120", "maximum = 12", "procedure.demographics[1]", "above minimum (16)"),
    ('"Man"', '"Woman"', "procedure.demographics[2]", "all different"),
    ("maximum = 7", "", "procedure.rating[1]", "both ends"),
]  # fmt: skip


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def complaint(*edits):
    with pytest.raises(UserError) as caught:
        load_study(edited_starter(*edits))
    return str(caught.value)


@pytest.mark.parametrize(("old", "new", "key", "fix"), MISTAKES, ids=[m[2] for m in MISTAKES])
def test_a_mistake_is_named_with_its_file_key_and_fix(old, new, key, fix):
    message = complaint((old, new))
    assert message.startswith(f"mine.toml: {key}: ")
    assert fix in message


def test_several_mistakes_come_together():
    lines = complaint((COHORT, "participants = 0"), (CLUSTERS, "clusters = 2")).splitlines()
    assert lines[0] == "mine.toml has 2 mistakes:"
    assert [line.split(":")[0].strip() for line in lines[1:]] == [
        "participants",
        "controlled.clusters",
    ]


@pytest.mark.parametrize(
    ("line", "fix"),
    [
        (r'seed = "C:\Users\me"', "forward slashes"),
        ("seed = “one”", "straight quotes"),
        ("seed = one", 'key = "text"'),
        ("version = 2", "Keep only one"),
        ("seed\N{NO-BREAK SPACE}= 1", "special space"),
        ("seed = 0,8", "as 0.8"),
        ('seed = "the "best" one"', r"as \""),
        (r"{\rtf1\ansi", "Make Plain Text"),
    ],
)
def test_bad_toml_shows_the_line_and_a_fix(line, fix):
    message = complaint(("seed = 1", line))
    assert "line 7" in message
    assert line in message
    assert fix in message


def test_an_unclosed_text():
    Path("open.toml").write_text('title = """never closed', encoding="utf-8")
    with pytest.raises(UserError, match=r"open\.toml .* Close the last quote"):
        load_study("open.toml")


def test_two_plug_ins_cannot_share_a_level_name():
    Path("second_lasso.py").write_text("from dbstudy.examples.lasso import Lasso", encoding="utf-8")
    both = '["dbstudy.examples.lasso:Lasso", "second_lasso:Lasso"]'
    assert "would both be called lasso" in complaint((TECHNIQUES, both))


def test_an_unknown_study_offers_the_bundled_ones_and_the_files_here():
    edited_starter()
    with pytest.raises(UserError, match=r'Did you mean "pilot"\? .* study2, pilot, mine\.toml'):
        load_study("pilto")


@pytest.mark.parametrize("name", ["...toml", "draft .toml", "x" * 61 + ".toml"])
def test_a_file_name_that_is_no_safe_folder_name(name):
    edited_starter().rename(name)
    with pytest.raises(UserError, match="cannot name a study"):
        load_study(name)


def test_a_file_nested_too_deeply():
    Path("deep.toml").write_text(f"seed = {'[' * 5000}{']' * 5000}", encoding="utf-8")
    with pytest.raises(UserError, match=r"deep\.toml nests"):
        load_study("deep.toml")


def test_a_setting_cannot_be_both_varied_and_changed():
    varied = ("[between]", "tremor = [4, 12]")
    assert load_study(edited_starter(varied)).levels("tremor") == (4, 12)
    assert "also under [factors]" in complaint(varied, ("tremor = 8.0", "tremor = 9"))

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from dbstudy.catalog.finding import load_study
from dbstudy.cli import main
from dbstudy.design import schedule
from dbstudy.design.meaning import meaning_of
from dbstudy.design.questions import Question
from dbstudy.design.schema import StudyFile, study_schema
from support.study_files import edited_starter

DOCS = Path(__file__).parents[2] / "docs"
MANUAL = [DOCS / "design-a-study.md", DOCS / "study-file.md"]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def test_init_writes_a_study_that_passes_the_check_it_suggests():
    advice = re.search(r"dbstudy (schedule .*)", run("init", "mine").stdout)[1]
    result = run(*advice.split())
    assert result.exit_code == 0
    assert "mine: 8 participants, 12 trials each in 4 blocks" in result.stdout
    assert "ok  carry-over" in result.stdout
    assert re.search(r"'0' +500  high +'1', ", result.stdout)


@pytest.mark.parametrize("bundled", ["study1", "study2"])
def test_init_from_a_papers_study_gives_that_study_with_its_consent_to_edit(bundled):
    run("init", "lab", "--from", bundled)
    assert meaning_of(load_study("lab.toml")) == meaning_of(load_study(bundled))
    assert "TEMPLATE" in Path("lab.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["my study", "draft(2)"])
def test_suggested_commands_survive_a_shell(name):
    assert f'--study "{name}.toml"\n' in run("init", name).stdout
    assert load_study(name).command("status") == f'`dbstudy status --study "{name}.toml"`'


@pytest.mark.parametrize("name", ["mine", "mine.toml"])
def test_init_never_overwrites(name):
    Path("mine.toml").write_text("my work", encoding="utf-8")
    result = run("init", name)
    assert result.exit_code == 1
    assert "already exists" in result.stderr
    assert Path("mine.toml").read_text(encoding="utf-8") == "my work"


@pytest.mark.parametrize(
    "name", ["", "..", "a?b", "CON", "nul.x", "end.", "study1", "Pilot", "explore"]
)
def test_init_refuses_names_that_cannot_have_folders_of_their_own(name):
    result = run("init", name)
    assert result.exit_code == 1
    assert "such as my-" in result.stderr
    assert not list(Path().iterdir())


@pytest.mark.parametrize("name", ["étude 2", "lab/v1.2"])
def test_init_takes_ordinary_names_and_folders(name):
    assert run("init", name).exit_code == 0
    assert load_study(f"{name}.toml").name == Path(name).name


def test_check_fails_when_the_data_cannot_supply_the_stimuli():
    rows = [f"{n % 7 / 7},{n % 11 / 11},{'abc'[n % 3]}" for n in range(60)]
    Path("few.csv").write_text("\n".join(["width,height,kind", *rows]), encoding="utf-8")
    path = edited_starter(('source = "mnist-5k"', 'source = "few.csv"\nlabel = "kind"'))
    result = run("schedule", "--check", "--study", str(path))
    assert result.exit_code == 1
    assert "mine.toml: controlled.points: " in result.stderr


def test_check_fails_on_an_unbalanced_schedule(monkeypatch):
    sound = schedule.build_schedule
    monkeypatch.setattr(schedule, "build_schedule", lambda study: sound(study)[:-1])
    result = run("schedule", "--check", "--study", "pilot")
    assert result.exit_code == 1
    assert "completeness: slot 4 has 0 trials" in result.stderr
    assert " ok " not in result.stdout


def test_the_manual_has_every_key():
    tables = [field.annotation for field in study_schema().model_fields.values()]
    keys = {key for t in [StudyFile, Question, *tables] for key in getattr(t, "model_fields", ())}
    pages = "".join(path.read_text(encoding="utf-8") for path in MANUAL)
    assert keys - set(re.findall(r"`\[?(?:procedure\.)?(\w+)\]?`", pages)) == set()

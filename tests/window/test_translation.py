"""A study in another language. Cyrillic stands in for one, so any Latin letter is left over."""

import errno
import json
import os
import re
import string
from pathlib import Path

import pygame
import pytest
from click.testing import CliRunner

from dbstudy.catalog.finding import load_study
from dbstudy.cli import main
from dbstudy.design.defaults import default_tables
from dbstudy.design.words import ENGLISH
from dbstudy.errors import UserError
from dbstudy.window.pen import Pen
from support.scripted_run import dbstudy

PAGE = Path(__file__).parents[2] / "docs" / "translate.md"
_LETTERS = "абцдефгхижклмнопщрстувшчыз"
_CYRILLIC = str.maketrans(string.ascii_letters, _LETTERS + _LETTERS.upper())


def foreign(value, key=""):
    if isinstance(value, dict):
        return {name: foreign(each, name) for name, each in value.items()}
    if isinstance(value, list):
        return [foreign(each) for each in value]
    if not isinstance(value, str) or key in ("key", "kind"):
        return value
    parts = re.split(r"(\{\w+\})", value.replace("{details}", ""))
    return "".join(part if part[:1] == "{" else part.translate(_CYRILLIC) for part in parts)


def translated():
    titles = {"distortion_aware": "Lens", "m_ball": "Ball"}
    own = {"translated": True, "item": "digit", "titles": titles, "words": ENGLISH}
    return foreign(default_tables(2)["procedure"] | own)


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}" = {as_toml(each)}' for key, each in value.items()) + "}"
    return f"[{', '.join(map(as_toml, value))}]" if isinstance(value, list) else json.dumps(value)


def load_with(study, procedure):
    Path("tiny.toml").write_text(f"procedure = {as_toml(procedure)}\n{study.text}", "utf-8")
    return load_study("tiny.toml")


def test_no_english_is_left_on_any_screen(varied, sitter, monkeypatch):
    load_with(varied, translated())
    drawn, text = set(), Pen.text
    monkeypatch.setattr(Pen, "text", lambda *a, **k: (drawn.add(a[1]), text(*a, **k)))

    def offers(key):
        return foreign(ENGLISH[key]) in sitter.texts

    def click(*keys):
        for key in keys:
            yield from sitter.click(foreign(ENGLISH[key]))

    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def script():
        yield from sitter.key(pygame.K_ESCAPE)
        yield from click("keep_going")
        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", full_disk)
            yield from click("agree")
        yield from click("try_again", "continue")
        assert offers("choose_one")
        for _ in range(100):
            if offers("close"):
                break
            if offers("scroll"):
                yield from sitter.key(pygame.K_PAGEDOWN)
            for answer in (foreign("Woman"), "4"):
                if answer in sitter.texts:
                    yield from sitter.click(answer)
            if offers("last_questions"):
                for question in translated()["closing"][:2]:
                    yield from sitter.click(question["text"], below=50)
            if offers("demonstration"):
                for _ in range(8):
                    sitter.seconds += 0.5
                    yield
            if offers("finish"):
                yield from sitter.key(pygame.K_r)
            onward = ("finish_anyway", "go_to_trials", "practise_again", "finish", "start")
            yield from click(next(filter(offers, onward), "continue"))
        yield from click("close")

    sitter.follow(script())
    assert "P1 has finished" in dbstudy("run-participant", "P1")
    assert [line for line in drawn if re.search("[a-zA-Z{}…]", line)] == []
    for key in ("hold_still", "relocate_key", "button_down", "empty_title", "break", "optional"):
        assert foreign(ENGLISH[key]) in " ".join(drawn)


@pytest.mark.parametrize(
    ("table", "key"),
    [
        (None, "marked_prompt"),
        (None, "no_eraser"),
        (None, "item"),
        ("instructions", "distortion_aware, relocation = paced"),
        ("titles", "m_ball"),
        ("words", "try_again"),
    ],
)
def test_a_text_that_was_forgotten_is_named(varied, table, key):
    procedure = translated()
    del (procedure[table] if table else procedure)[key]
    with pytest.raises(UserError, match=rf'{table or "procedure"}: .* Translate "?{key}"?\.$'):
        load_with(varied, procedure)


def test_a_label_counts_but_a_text_that_is_never_shown_does_not(varied):
    procedure = translated()
    del procedure["glyph_note"], procedure["instructions"]["similarity"]
    load_with(varied, procedure)
    procedure["rating"][0]["low_label"] = "Not at all"
    with pytest.raises(UserError, match=r"procedure\.rating: .* Translate confidence"):
        load_with(varied, procedure)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"words": {"finnish": "Fertig"}}, 'Did you mean "finish"'),
        ({"words": {"trial_of": "Aufgabe {number}"}}, "add {count}"),
        ({"words": {"finish": "Fertig {number}"}}, "{number} is not filled in"),
        ({"words": {"finish": "Fertig " * 9}}, "Shorten it to 40"),
        ({"instructions": {"m_ball, relocaton = paced": "x"}}, '"relocaton" is no setting'),
        ({"instructions": {"m_ball, relocation = slow": "x"}}, '"slow" does not suit'),
        (
            {"instructions": {"m_ball, relocation = paced": "x", "m_ball, drawing = dots": "y"}},
            "fit the same trials",
        ),
    ],
)
def test_a_slip_is_refused_at_load(varied, tables, message):
    with pytest.raises(UserError, match=re.escape(message)):
        load_with(varied, tables)


def test_a_class_with_no_name_is_reported_before_consent(varied, sitter):
    load_with(varied, {"classes": {"Zero": "Null"}})
    assert "procedure.classes has no name for" in dbstudy("run-participant", "P1", exit_code=1)


def run_as_shown(session):
    command, _, printed = session.removeprefix("$ dbstudy ").partition("\n")
    result = CliRunner().invoke(main, command.split(), catch_exceptions=False)
    assert result.exit_code == printed.startswith("Error"), result.output
    for piece in printed.split("…"):
        assert " ".join(piece.split()) in " ".join(result.output.split())


def test_every_block_does_what_the_page_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = Path("deutsch.toml")
    blocks = re.findall(r"```(\w*)\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    for language, code in blocks:
        if language == "toml" and path.exists():
            text = path.read_text("utf-8").replace("[procedure]\n", f"[procedure]\n{code}")
            path.write_text(text, "utf-8")
        elif language == "toml":
            path.write_text(code, "utf-8")
            procedure = load_study(path).procedure
        else:
            assert language == "console"
            run_as_shown(code)
    assert procedure.prompt_for("7") == "Wählen Sie jede Ziffer dieser Art: 7"
    assert procedure.wording("trial_of", number=1, count=2) == "Aufgabe 1 von 2"

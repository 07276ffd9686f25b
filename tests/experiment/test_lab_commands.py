"""`status`, `withdraw` and merging, as the person who runs the lab meets them."""

import dataclasses
import shutil
from pathlib import Path

import pytest

from dbstudy.errors import UserError
from dbstudy.experiment.cohort import load_cohort
from dbstudy.experiment.run import open_run
from support.scripted_run import alter_first, dbstudy, record_files, stored_lines, take_part

RESULTS = Path("results/tiny")


def merge(source):
    shutil.copytree(source, RESULTS, dirs_exist_ok=True)


def states(study, simulated=False):
    return {person.id: person.state for person in load_cohort(study, simulated).participants}


def test_status_of_an_empty_lab_writes_nothing(lab):
    assert "1 free 2 free 3 free 4 free Not balanced" in dbstudy("status")
    assert not Path("results").exists()


def test_status_of_the_wrong_study_names_the_one_with_records(lab):
    assert f"no records in {RESULTS.resolve()}" in dbstudy("status")
    take_part(lab, "A", trials=1)
    assert "no records" not in dbstudy("status")
    RESULTS.rename("results/other")
    assert "People have taken part in: other." in dbstudy("status")


def test_status_shows_slots_and_progress(lab):
    total = load_cohort(lab).trials_each
    take_part(lab, "A", trials=total)
    take_part(lab, "B", trials=1)
    take_part(lab, "C", trials=2)
    with open_run(lab, "C"), open_run(lab, "D"):
        output = dbstudy("status")
    assert f"1 A questions left {total}/{total}" in output
    assert f"2 B incomplete 1/{total}" in output
    assert f"3 C running now 2/{total}" in output
    assert "4 starting now" in output
    assert "no complete participant in slots 2, 3, 4." in output


def test_a_replacement_restores_the_balance(lab):
    take_part(lab, "A", trials=1)
    for name in "BCD":
        take_part(lab, name)
    data = record_files(lab, "A")[0].read_bytes()
    assert "Slot 1 is free" in dbstudy("withdraw", "A")
    assert "already withdrawn" in dbstudy("withdraw", "A")
    assert take_part(lab, "E") == 1
    assert "Balanced: each of the 4 slots" in dbstudy("status")
    gone = load_cohort(lab).participants[0]
    assert (gone.id, gone.state, gone.trials, gone.answers) == ("A", "withdrawn", (), ())
    assert record_files(lab, "A")[0].read_bytes() == data
    with pytest.raises(UserError, match="A was withdrawn"):
        take_part(lab, "A")


def test_withdrawing_needs_a_known_participant_who_is_not_running(lab):
    take_part(lab, "A", trials=0)
    assert "no participant B" in dbstudy("withdraw", "B", exit_code=1)
    with open_run(lab, "A"):
        assert "is running" in dbstudy("withdraw", "A", "--erase", "--yes", exit_code=1)
    assert states(lab) == {"A": "incomplete"}


def test_withdrawing_names_the_command_that_renews_this_cohorts_report(lab):
    take_part(lab, "A", trials=0, simulated=True)
    (RESULTS / "simulated/report").mkdir()
    said = dbstudy("withdraw", "A", "--simulated")
    assert "`dbstudy analyze --study tiny.toml --simulated` again" in said


def test_a_withdrawn_rehearsal_does_not_hold_the_study_fixed(lab):
    take_part(lab, "A", trials=0)
    dbstudy("withdraw", "A")
    changed = dataclasses.replace(lab, brushing=dataclasses.replace(lab.brushing, pause_ms=5.0))
    assert take_part(changed, "B", trials=0) == 1


def traces(text):
    return [p for p in Path("results").rglob("*") if p.is_file() and text in p.read_bytes()]


def test_erasing_asks_then_removes_every_trace_and_outlasts_a_merge(lab):
    take_part(lab, "001", trials=1)
    take_part(lab, "001", trials=2)
    take_part(lab, "001_2", trials=1)
    shutil.copytree(RESULTS, "other")
    first = record_files(lab, "001")[0]
    shutil.copy(first, first.with_name(f"{first.stem} (2).jsonl"))
    (RESULTS / "report").mkdir()
    (RESULTS / "report/answers.csv").write_text('"said by 001"')

    dbstudy("withdraw", "001", "--erase", reply="n\n", exit_code=1)
    assert len(traces(b'said by 001"')) == 3
    dbstudy("withdraw", "001", "--erase", reply="y\n")
    assert traces(b'001"') == []
    assert len(traces(b'said by 001_2"')) == 1

    merge("other")
    assert states(lab) == {"001": "withdrawn", "001_2": "incomplete"}
    assert "001 was erased, but a copy has come back" in dbstudy("status")
    dbstudy("withdraw", "001", "--erase", "--yes")
    assert traces(b'001"') == []


def test_an_older_copy_undoes_neither_trials_nor_a_withdrawal(lab):
    take_part(lab, "A", trials=1)
    take_part(lab, "B", trials=1)
    shutil.copytree(RESULTS, "other")
    take_part(lab, "A")
    dbstudy("withdraw", "B")
    merge("other")
    assert states(lab) == {"A": "complete", "B": "withdrawn"}


def test_a_doubled_slot_is_reported(lab):
    take_part(lab, "A")
    RESULTS.rename("other")
    take_part(lab, "B")
    merge("other")
    assert "Slot 1 is doubled: it is held by A and B" in load_cohort(lab).notes[0]
    assert "more than one in slot 1" in dbstudy("status")
    assert "is free" not in dbstudy("withdraw", "B")
    assert load_cohort(lab).notes == ()


@pytest.mark.parametrize("twin", ["P01", "p01"])
def test_one_id_from_two_computers_is_neither_overwritten_nor_mixed(lab, twin):
    take_part(lab, twin, trials=1, slot=2)
    (theirs,) = record_files(lab, twin)
    RESULTS.rename("other")
    take_part(lab, "P01", trials=2)
    merge("other")
    for command in (["status"], ["withdraw", "P01"], ["replay", "--verify"]):
        assert "separate runs under one ID" in dbstudy(*command, exit_code=1)
    with pytest.raises(UserError, match="separate runs"):
        load_cohort(lab)
    theirs.rename(theirs.with_name(theirs.name.replace(twin, "P01b")))
    found = [(p.id, p.slot, len(p.trials)) for p in load_cohort(lab).participants]
    assert found == [("P01", 1, 2), ("P01b", 2, 1)]
    merge("other")
    with pytest.raises(UserError, match="one run under two IDs"):
        load_cohort(lab)


def test_a_run_resumed_on_two_computers_is_reported(lab):
    take_part(lab, "A", trials=1)
    shutil.copytree(RESULTS, "start")
    take_part(lab, "A", trials=2)
    RESULTS.rename("other")
    merge("start")
    take_part(lab, "A", trials=2)
    merge("other")
    assert "holds trial 2 twice" in dbstudy("status", exit_code=1)


def test_simulated_and_real_records_do_not_mix_even_when_copied(lab):
    take_part(lab, "real", trials=1)
    assert take_part(lab, "fake", trials=1, simulated=True) == 1
    shutil.copy(*record_files(lab, "fake", simulated=True), RESULTS)
    shutil.copy(*record_files(lab, "real"), RESULTS / "simulated")
    assert states(lab) == {"real": "incomplete"}
    assert states(lab, simulated=True) == {"fake": "incomplete"}
    assert "is a simulated record and is left out" in dbstudy("status")
    assert "SIMULATED" in dbstudy("status", "--simulated")
    dbstudy("withdraw", "fake", "--simulated", "--erase", "--yes")
    shutil.copy(*RESULTS.glob("simulated/*.erased"), RESULTS)
    assert states(lab) == {"real": "incomplete"}


def test_a_folder_copied_into_the_results_is_pointed_out(lab):
    take_part(lab, "A", trials=0)
    shutil.move(shutil.copytree(RESULTS, "laptop"), RESULTS)
    assert "laptop is not read" in load_cohort(lab).notes[0]


def without_trial_1(paths):
    lines = paths[0].read_bytes().splitlines(keepends=True)
    paths[0].write_bytes(b"".join(line for line in lines if b'"kind":"trial"' not in line))


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (lambda paths: alter_first(paths[0], "trial", f1=lambda _: 7), r"line \d+, is damaged: f1"),
        (lambda paths: paths[0].unlink(), "lacks the file of sitting 1"),
        (without_trial_1, "lacks trial 1"),
    ],
)
def test_damage_stops_the_analysis_but_not_the_next_participant(lab, harm, message):
    take_part(lab, "A", trials=1)
    take_part(lab, "A", trials=2)
    harm(record_files(lab, "A"))
    with pytest.raises(UserError, match=message):
        load_cohort(lab)
    with pytest.raises(UserError, match=message):
        take_part(lab, "A")
    assert "1 A damaged" in dbstudy("status", exit_code=1)
    assert take_part(lab, "B", trials=0) == 2
    dbstudy("withdraw", "A")
    assert states(lab) == {"A": "withdrawn", "B": "incomplete"}


def test_other_stimuli_than_the_records_had_are_caught(lab):
    take_part(lab, "A", trials=0)
    take_part(lab, "B", trials=0)
    (path,) = record_files(lab, "A")
    alter_first(path, "sitting", stimuli=lambda hashes: dict.fromkeys(hashes, "0" * 64))
    for action in (load_cohort, lambda s: take_part(s, "A"), lambda s: take_part(s, "C")):
        with pytest.raises(UserError, match="is not the one that A was given"):
            action(lab)
    shutil.rmtree("stimuli")
    with pytest.raises(UserError, match="A and B were given different versions"):
        load_cohort(lab)


def test_an_altered_stimulus_file_is_caught(lab):
    take_part(lab, "A", trials=0)
    name = next(iter(stored_lines(*record_files(lab, "A"))[0]["stimuli"]))
    Path(f"stimuli/tiny/{name}.npz").write_bytes(b"something else")
    for action in (load_cohort, lambda study: take_part(study, "A")):
        with pytest.raises(UserError, match=f"{name}.npz has changed"):
            action(lab)

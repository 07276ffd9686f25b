from pathlib import Path

import pytest

from dbstudy.errors import UserError
from dbstudy.experiment.cohort import load_cohort
from support.scripted_run import dbstudy, take_part
from support.tiny_study import write_tiny_study


def two_groups(participants):
    return write_tiny_study(
        {
            "version = 1": "version = 2",
            "participants = 4": f"participants = {participants}",
            '[factors]\ntechnique = ["data_driven", "m_ball", "similarity", "distortion_aware"]': (
                '[between]\ntechnique = ["m_ball", "similarity"]\n[factors]'
            ),
            '"low"': '"pca"',
        }
    )


def test_a_cohort_of_two_groups_grows_and_nothing_stored_changes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = two_groups(2)
    for participant_id in ("P1", "P2"):
        dbstudy("generate-stimuli", "--for", participant_id, "--jobs", "1")
        take_part(study, participant_id)
    with pytest.raises(UserError, match=r"set participants = 4 in tiny\.toml"):
        take_part(study, "P3")
    stored = {
        path: path.read_bytes() for path in [*Path().rglob("*.npz"), *Path().rglob("*.jsonl")]
    }

    study = two_groups(4)
    dbstudy("generate-stimuli", "--for", "P3", "--jobs", "1")
    assert take_part(study, "P3") == 3
    assert all(path.read_bytes() == content for path, content in stored.items())
    used = [{trial.technique for trial in p.trials} for p in load_cohort(study).complete]
    assert used == [{"m_ball"}, {"similarity"}, {"m_ball"}]
    assert "2 with technique m_ball; 1 with technique similarity" in dbstudy("status")
    assert "Participants: 3" in dbstudy("replay", "--verify")

    two_groups(2)
    assert "P3 has slot 3, beyond the 2" in dbstudy("status", exit_code=1)
    two_groups(4)
    assert "Slot 2 is free, in the group with technique similarity" in dbstudy("withdraw", "P2")


def test_a_cohort_of_version_1_says_why_it_cannot_grow(lab):
    take_part(lab, "P1", trials=1)
    with pytest.raises(UserError, match="A cohort of version 1 cannot grow"):
        take_part(write_tiny_study({"participants = 4": "participants = 8"}), "P2")

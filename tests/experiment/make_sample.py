"""Writes simulated records afresh: `python tests/experiment/make_sample.py FOLDER`.

FOLDER is such as tests/samples/records-v1; its `stimuli` and `results` are replaced.
A released sample must keep replaying as it is. Make a new one only for a new format version.
"""

import contextlib
import shutil
import sys
from pathlib import Path

from dbstudy.catalog.finding import load_study
from dbstudy.experiment.records.record_folder import read_records
from dbstudy.experiment.run import open_run
from dbstudy.experiment.withdrawal import erase, withdraw
from dbstudy.simulation.rehearsal import simulate_participant
from dbstudy.stimuli.generate import generate_stimuli
from dbstudy.stimuli.storage.store import StimulusStore

STUDY = """\
version = 1
title = "Sample of simulated records"
seed = 1
participants = 4

[factors]
technique = ["data_driven", "m_ball", "similarity", "distortion_aware"]

[fixed]
distortion = "high_fn"
clusters = 2
points = 20

[stimuli]
training_per_block = 1
training_clusters = 2
training_points = 20
"""


def begin_and_stop(study, participant_id):
    """A first sitting with every kind of entry but a finished trial."""
    with open_run(study, participant_id, simulated=True) as run:
        run.consent()
        run.answer({"age": 30})
        run.advance()
        run.advance()
        run.save_trial(run.start_trial().finish(1000))
        run.save_training_time(1.5)
        run.advance()
        run.start_trial()


def write_sample():
    Path("sample.toml").write_text(STUDY, encoding="utf-8")
    study = load_study("sample.toml")
    generate_stimuli(study, jobs=1)
    store = StimulusStore(study)
    store.gallery_path.unlink()
    (store.folder / ".lock").unlink(missing_ok=True)
    for participant_id in ("001", "002", "003"):
        begin_and_stop(study, participant_id)
    simulate_participant(study, "001")
    stored = read_records(study.results_folder(simulated=True), simulated=True)
    withdraw(stored, stored.require("002"))
    erase(stored, stored.require("003"))


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    if folder.resolve().parent != Path(__file__).resolve().parents[1] / "samples":
        sys.exit(f"{folder} is not in tests/samples, and might hold real records.")
    folder.mkdir(exist_ok=True)
    for part in ("stimuli", "results"):
        shutil.rmtree(folder / part, ignore_errors=True)
    with contextlib.chdir(folder):
        write_sample()

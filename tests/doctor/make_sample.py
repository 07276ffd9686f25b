"""Writes the doctor's simulated sample afresh: `python tests/doctor/make_sample.py`.

If the sample no longer replays, nor will people's records. Mend the code, and not the sample.
"""

import shutil

from dbstudy.doctor.sample import FOLDER, sample_study
from dbstudy.simulation.rehearsal import simulate_participant
from dbstudy.stimuli.generate import generate_stimuli
from dbstudy.stimuli.storage.store import StimulusStore

if __name__ == "__main__":
    for part in ("stimuli", "results"):
        shutil.rmtree(FOLDER / part, ignore_errors=True)
    study = sample_study()
    generate_stimuli(study, jobs=1)
    for slot in range(1, len(study.techniques) + 1):
        simulate_participant(study, f"SIM{slot:02}")
    store = StimulusStore(study)
    for path in (store.gallery_path, store.check_path):
        path.unlink(missing_ok=True)

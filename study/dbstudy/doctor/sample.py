"""A bundled study with simulated records, which must replay here as where it was made."""

from collections.abc import Iterator
from pathlib import Path

from dbstudy.design.loading import load_study_file
from dbstudy.design.study import Study
from dbstudy.doctor.diagnosis import Diagnosis
from dbstudy.errors import UserError
from dbstudy.experiment.replay import find_differences, load_recordings

FOLDER = Path(__file__).with_name("simulated_sample")


def sample_study() -> Study:
    return load_study_file(FOLDER / "sample.toml", FOLDER)


def check_replay() -> Iterator[Diagnosis]:
    try:
        recordings = load_recordings(sample_study(), None, simulated=True)
    except UserError as error:  # whose remedy is for a study of the user's own
        raise UserError(f"The files in {FOLDER} are damaged. Install dbstudy again.") from error
    faults = [
        f"{recording.entry.technique} ({differences[0]})"
        for recording in recordings
        if (differences := find_differences(recording))
    ]
    if faults:
        text = (
            f"The bundled SIMULATED record replays differently with {'; '.join(faults)}. Records "
            "made here might not replay elsewhere. Use another computer, and report this output."
        )
        yield Diagnosis("failed", "Replay", text)
    else:
        sizes = ", ".join(str(len(recording.entry.selection)) for recording in recordings)
        text = f"The bundled SIMULATED trials give their stored selections, of {sizes} points."
        yield Diagnosis("ok", "Replay", text)

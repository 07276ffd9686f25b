"""Making a study's stimuli without harm to the records that refer to them."""

from dbstudy.design.study import Study
from dbstudy.experiment.records.entries import Sitting
from dbstudy.experiment.records.journal import read_journal
from dbstudy.progress import Progress
from dbstudy.stimuli.generate import Generation, generate_stimuli
from dbstudy.stimuli.storage.protection import Protection, Recorded


def prepare_stimuli(
    study: Study,
    jobs: int | None = None,
    progress: Progress | None = None,
    *,
    discard_simulated: bool = False,
) -> Generation:
    def protection() -> Protection:
        return Protection(study, _recorded(study), discard_simulated=discard_simulated)

    return generate_stimuli(study, jobs, progress, protection=protection)


def _recorded(study: Study) -> list[Recorded]:
    """A withdrawn, misplaced or misnamed record counts too, since it may yet be wanted."""
    simulated = study.results_folder(simulated=True)
    recorded = []
    for path in sorted(study.results_folder().rglob("*.jsonl")):
        entries, _ = read_journal(path)
        hashes = next((entry.stimuli for entry in entries if isinstance(entry, Sitting)), {})
        recorded.append(Recorded(hashes, simulated=path.is_relative_to(simulated)))
    return recorded

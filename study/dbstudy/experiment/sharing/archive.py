"""The folder that `dbstudy share` writes."""

import secrets
import shutil
import sys
from dataclasses import replace
from pathlib import Path

from dbstudy.design.pinning import pin_definition
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.changes import check_stimuli
from dbstudy.experiment.cohort import load_cohort
from dbstudy.experiment.records.journal import Journal
from dbstudy.experiment.records.record_folder import Record, read_records
from dbstudy.experiment.sharing.anonymity import anonymous_entries, new_ids
from dbstudy.experiment.sharing.codebook import CODEBOOK_FILE, codebook
from dbstudy.experiment.sharing.flat_tables import write_flat_tables
from dbstudy.messages import Option


def write_archive(study: Study, out: Path, *, simulated: bool) -> int:
    """Return how many participants it holds. The folder appears whole or not at all."""
    _check_place(study, out)
    cohort = load_cohort(study, simulated)
    complete = {person.id for person in cohort.complete}
    if not complete:
        status = study.command("status", *[Option("simulated")] * simulated)
        raise UserError(
            f"There is no complete participant in {cohort.folder} to share. "
            f"{status} shows who has taken part."
        )
    records = [
        r for r in read_records(cohort.folder, simulated=simulated).active if r.id in complete
    ]
    check_stimuli(study, records)
    draft = out.absolute().with_name(f".{out.absolute().name}.{secrets.token_hex(4)}.part")
    try:
        copy = replace(study, root=draft)
        _copy_materials(study, copy)
        _write_records(copy, sorted(records, key=lambda record: record.slot or 0), simulated)
        write_flat_tables(copy, load_cohort(copy, simulated))
        (draft / CODEBOOK_FILE).write_text(codebook(study, cohort), encoding="utf-8")
        if out.is_dir():
            out.rmdir()
        draft.rename(out)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return len(records)


def _check_place(study: Study, out: Path) -> None:
    own = (study.stimuli_folder, study.results_folder())
    if any(out.resolve().is_relative_to(folder.resolve()) for folder in own):
        problem = "lies among the study's own stimuli or records"
    elif out.resolve() == Path.cwd().resolve():
        problem = "is the current folder"
    elif out.exists() and any(out.iterdir()):
        problem = "is not empty, and was left as it is"
    else:
        return
    raise UserError(f"{out} {problem}. Name a new folder with " + Option("out") + ".", option="out")


def _copy_materials(study: Study, copy: Study) -> None:
    hidden = shutil.ignore_patterns(".*")
    # Unlike the default, copyfile leaves the files' dates behind.
    shutil.copytree(
        study.stimuli_folder, copy.stimuli_folder, ignore=hidden, copy_function=shutil.copyfile
    )
    pin_definition(study, copy.stimuli_folder)
    (copy.root / f"{study.name}.toml").write_bytes(study.text.encode("utf-8"))
    for module, path in _own_modules(study):
        (copy.root / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(module, copy.root / path)


def _own_modules(study: Study) -> list[tuple[Path, Path]]:
    """The files that loading the study imported from its folder, and their places within it."""
    if study.folder is None:
        return []
    found = []
    for name, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__")
        package = Path(*name.split("."))
        for path in (package.with_name(f"{package.name}.py"), package / "__init__.py"):
            if file and Path(file) == study.folder.resolve() / path:
                found.append((Path(file), path))
    return found


def _write_records(copy: Study, records: list[Record], simulated: bool) -> None:
    folder = copy.results_folder(simulated=simulated)
    pin_definition(copy, folder)
    for record, new_id in zip(records, new_ids(len(records)), strict=True):
        journal = Journal(folder / Record(new_id).next_file_name())
        journal.append(*anonymous_entries(copy, record, new_id))

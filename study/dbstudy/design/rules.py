"""Mistakes that involve more than one key of a study file."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from dbstudy.design.defaults import default_tables
from dbstudy.design.forms import cohort_step
from dbstudy.design.mistakes import Mistake
from dbstudy.design.plugin_rules import projection_mistakes
from dbstudy.design.schema import ROLES, StudyFile
from dbstudy.design.spelling import closest
from dbstudy.design.squares import williams_rows
from dbstudy.design.stimulus_settings import DataSettings
from dbstudy.design.study import NAMED_SOURCES, Study
from dbstudy.design.variables.variable import Variable, level_text

MOST_FACTORS = {"factors": 3, "between": 2}


def file_mistakes(
    file: StudyFile, variables: Mapping[str, Variable], folder: Path | None
) -> list[Mistake]:
    """Those that keep a `Study` from being made at all."""
    return [
        *_roles(file, variables),
        *_levels(file, variables),
        *projection_mistakes(file, folder),
        *_unused_datasets(file),
    ]


def study_mistakes(study: Study) -> list[Mistake]:
    if not study.factors and not study.between:
        remedy = "nothing is compared. List at least two techniques, or two levels of a variable."
        return [Mistake(_key(study, "technique"), remedy)]
    sources = {
        _key(study, "data")
        if study.specs["data"][level] == data.source
        else f"datasets.{level}.source": data
        for level, data in study.datasets.items()
        if _is_missing(study, data)
    }
    if not study.datasets and _is_missing(study, study.data):
        sources = {"data.source": study.data}
    return [*_cohort(study), *(_source(study, key, data) for key, data in sources.items())]


def _key(study: Study, variable: str) -> str:
    return f"{study.role_of(variable)}.{variable}"


def _roles(file: StudyFile, variables: Mapping[str, Variable]) -> Iterator[Mistake]:
    usual = default_tables(file.version)["brushing"]
    brushing = file.written("brushing")
    for name, variable in variables.items():
        roles = [role for role in ROLES if name in file.written(role)]
        # A new study file writes every setting out at its default, which claims nothing.
        if name in brushing and brushing[name] != usual.get(name, variable.default):
            roles.append("brushing")
        if len(roles) > 1:
            remedy = f"{name} is also under [{roles[0]}]. Keep it in only one of the two."
            yield Mistake(f"{roles[-1]}.{name}", remedy)
        elif name == "technique" and not roles:
            example = 'technique = ["similarity", "distortion_aware"]'
            yield Mistake("factors.technique", f"this is missing. Add it, such as {example}.")
    for role, most in MOST_FACTORS.items():
        if (count := sum(len(levels) > 1 for levels in file.written(role).values())) > most:
            yield Mistake(
                role,
                f"there are {count}, and a study takes at most {most}, technique included. "
                "Move the others under [controlled] or [fixed].",
            )


def _levels(file: StudyFile, variables: Mapping[str, Variable]) -> Iterator[Mistake]:
    for role, least in (("factors", 2), ("between", 2), ("controlled", 1)):
        for name, specs in file.written(role).items():
            key, fewest = f"{role}.{name}", 1 if name == "technique" else least
            # Levels become parts of file names, where some systems ignore case.
            names = [level_text(variables[name].name_of(spec)).lower() for spec in specs]
            alike = [spec for spec, own in zip(specs, names, strict=True) if names.count(own) > 1]
            if len(specs) < fewest:
                yield Mistake(key, f"list {least} or more levels, or set one under [fixed].")
            elif doubled := [spec for spec in alike if specs.count(spec) > 1]:
                yield Mistake(key, f"{level_text(doubled[0])} is listed twice. Remove one.")
            elif alike:
                level = variables[name].name_of(alike[0])
                clash = f'"{alike[0]}" and "{alike[1]}" would both be called {level} in tables.'
                yield Mistake(key, f"{clash} Rename one of them.")


def _unused_datasets(file: StudyFile) -> Iterator[Mistake]:
    named = [file.written(role).get("data", ()) for role in ROLES]
    used = {spec for specs in named for spec in ([specs] if isinstance(specs, str) else specs)}
    for name in file.datasets:
        if name not in used:
            remedy = f'no variable names it. List "{name}" in data = [...] under [factors].'
            yield Mistake(f"datasets.{name}", remedy)


def _cohort(study: Study) -> Iterator[Mistake]:
    step = cohort_step(study)
    if study.participants % step == 0:
        return
    below = study.participants // step * step
    nearest = f"{below} or {below + step}" if below else str(step)
    orders, each = len(williams_rows(study.blocks)), step // len(study.groups)
    reasons = []
    if orders > 1:
        reasons.append(f"The order of {study.blocks} techniques needs a multiple of {orders}.")
    if each > orders:
        shared = study.stimuli.pool == "shared"
        cause = "the shared pool" if shared else "the levels under [controlled]"
        remedy = 'stimuli.pool = "fresh"' if shared else "moving variables from there to [fixed]"
        reasons.append(f"With {cause} it takes {each}; {remedy} may allow smaller steps.")
    if study.between:
        reasons.append(f"The {len(study.groups)} groups under [between] must be equally large.")
    remedy = f"{study.participants} cannot be balanced. Use {nearest}."
    yield Mistake("participants", " ".join([remedy, *reasons]))


def _is_missing(study: Study, data: DataSettings) -> bool:
    # A lab computer that was handed the stimuli has no use for the data.
    is_there = data.source in NAMED_SOURCES or Path(study.source_of(data)).exists()
    return not is_there and not study.stimuli_folder.is_dir()


def _source(study: Study, key: str, data: DataSettings) -> Mistake:
    source, path = data.source, Path(study.source_of(data))
    if "://" in source:
        return Mistake(key, "download the file, and give its path.")
    nearby = path.parent.glob("*")
    choices = {near.name.lower(): Path(source).with_name(near.name) for near in nearby}
    choices |= {name: Path(name) for name in NAMED_SOURCES}
    guess = closest(Path(source).name, choices)
    return Mistake(
        key,
        f"{path} does not exist. "
        + (f'Did you mean "{choices[guess].as_posix()}"? ' if guess else "")
        + f"Give a path relative to the study file, or one of {', '.join(NAMED_SOURCES)}.",
    )

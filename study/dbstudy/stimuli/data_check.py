"""Whether a study's data sets can supply its stimuli."""

from collections.abc import Iterator

from dbstudy.design.study import Study
from dbstudy.stimuli.clusters.classes import Classes
from dbstudy.stimuli.clusters.feasibility import check_feasible
from dbstudy.stimuli.clusters.targets import targets_follow_size
from dbstudy.stimuli.md_space import load_md_space
from dbstudy.stimuli.study_data import data_sets


def describe_data(study: Study) -> Iterator[str]:
    """Yield lines on how each data set was read and on its classes. Raise at one that falls short.

    Print the lines as they come, since they help to understand the error.
    """
    for level in data_sets(study):
        classes = Classes(study, load_md_space(study, level))
        yield from data_notes(classes)
        yield "Classes:"
        yield from (f"  {line}" for line in classes.describe())
        check_feasible(classes)
    yield "The study is ready: the data has the classes and the rows for every stimulus."


def data_notes(classes: Classes) -> list[str]:
    level, notes = classes.space.level, list(classes.space.notes)
    if targets_follow_size(classes):
        notes.append(
            "No class can be the target at every level of clusters and points, so an effect of "
            "these may be one of the target class. Use smaller levels, or lower stimuli.threshold."
        )
    source = data_sets(classes.study)[level].source
    heading = f"Data: {source}" if level in (None, source) else f"Data set {level}: {source}"
    return [heading, *(f"  {note}" for note in notes)]

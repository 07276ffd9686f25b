"""The paragraphs of a report's methods section on a study's procedure and stimuli."""

from pathlib import Path

from dbstudy.analysis.apa import label, level_words, series, variables_with_levels
from dbstudy.design.stimulus_settings import DataSettings
from dbstudy.design.study import Study
from dbstudy.design.variables.built_in import ANY_SHAPE
from dbstudy.projections import PROJECTIONS

SOURCES = {
    "mnist-5k": "5,000 images of MNIST",
    "mnist": "MNIST",
    "fashion-mnist": "Fashion-MNIST",
    "optdigits": "the UCI optical digits",
}


def describe_study(study: Study) -> list[str]:
    return [_procedure(study), f"{_stimuli(study)} {_canvas(study)}"]


def _procedure(study: Study) -> str:
    procedure = study.procedure
    blocks = "Each participant did one block of trials,"
    if study.blocks > 1:
        blocks = "Each technique had one block, ordered by a Williams square and"
    drawings = set(study.specs.get("drawing", ()))
    target = f"one named {procedure.item}"
    if drawings:
        target = "one cluster, which was named or, where points could not be read, marked"
    text = (
        f"{blocks} opened by at most {procedure.training_seconds:g} s of practice. A trial asked "
        f"for every point of {target}, and had no time limit. We scored the final selection by F1, "
        "and timed it from the first pointer movement over the canvas to the click on Finish."
    )
    if study.controlled:
        text += (
            f" The schedule balanced {variables_with_levels(study.controlled)} across conditions."
        )
    if fixed := {name: [level] for name, level in study.fixed.items() if level != ANY_SHAPE}:
        text += f" We fixed {variables_with_levels(fixed)}."
    if titles := [f"{label(name)} as “{title}”" for name, title in procedure.titles.items()]:
        text += f" Participants knew {series(titles)}."
    return text


def _stimuli(study: Study) -> str:
    sources = ", and from ".join(map(_data, study.datasets.values() or [study.data]))
    used = "; ".join(_projection(study, level) for level in study.levels("distortion"))
    pool = (
        "Every trial had a new stimulus."
        if study.stimuli.pool == "fresh"
        else "Participants shared one pool of stimuli."
    )
    return (
        f"Stimuli came from {sources}. {pool} Every pair of classes in a stimulus had a "
        f"separability of at least {study.stimuli.threshold:g}. The projections were: {used}."
    )


def _data(data: DataSettings) -> str:
    # Only a file's name: the path to it may name its owner.
    source = SOURCES.get(data.source) or Path(data.source).name
    space = "principal components"
    if data.source not in SOURCES:
        space = "dimensions (principal components, if there were more features)"
    return f"{source}, in at most {data.dimensions} {'standardised ' * data.standardize}{space}"


def _projection(study: Study, level: str) -> str:
    search = study.stimuli
    in_detail = {
        "low": f"t-SNE, tuned for trustworthiness and continuity at {search.neighbors} neighbours "
        f"in {search.evaluations} evaluations of Bayesian optimisation",
        "high_mn": "t-SNE at perplexity 1, as scikit-learn runs it"
        if search.high_mn == "scikit-learn"
        else "t-SNE at perplexity 1 from a random start",
        "high_fn": "a random orthogonal projection",
    }
    if level in in_detail:
        return f"for {level_words('distortion', level)}, {in_detail[level]}"
    if level in PROJECTIONS:
        return PROJECTIONS[level].description
    return f"for {label(level)}, our own function {study.specs['distortion'][level]}"


def _canvas(study: Study) -> str:
    """Settings that are variables were named with the design."""
    brushing, varied = study.brushing, study.variables
    sentences = {
        "canvas_size": f"The canvas measured {brushing.canvas_size} × {brushing.canvas_size} "
        "logical pixels.",
        "painter_radius": f"The painter's radius began at {brushing.painter_radius:g}.",
    }
    if "distortion_aware" in study.techniques and "relocation" not in varied:
        cue = f"after a pause of {brushing.pause_ms:g} ms"
        cue = cue if brushing.relocation == "timed" else "on a key press"
        sentences["pause_ms"] = f"The lens of distortion-aware brushing opened {cue}."
    said = [sentence for key, sentence in sentences.items() if key not in varied]
    return " ".join([*said, f"The study's seed was {study.seed}."])

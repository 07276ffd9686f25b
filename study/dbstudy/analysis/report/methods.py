"""A methods section, drawn from the study file and the analysis."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from dbstudy import __version__
from dbstudy.analysis.apa import effect_words, joined, label, level_words, share
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.trials import Trials
from dbstudy.data.wording import count
from dbstudy.design.study import Study
from dbstudy.design.variables.built_in import ANY_SHAPE

SOURCES = {"mnist-5k": "5,000 images of MNIST", "mnist": "MNIST", "fashion-mnist": "Fashion-MNIST"}


def methods(trials: Trials, study: Study | None) -> list[str]:
    if study is None:
        return [_design(trials), _analysis()]
    return [f"{_design(trials)} {_procedure(study)}", _stimuli(study), _analysis()]


def headcount(trials: Trials) -> str:
    noun = "simulated participant" if trials.simulated else "participant"
    return count(len(trials.participants), noun)


def _design(trials: Trials) -> str:
    sizes = " × ".join(str(len(levels)) for levels in trials.factors.values())
    shape = f"{sizes} within-subject design" if len(trials.factors) > 1 else "within-subject design"
    each = len(trials.frame) // len(trials.participants)
    text = (
        f"We analysed {headcount(trials)} with {each} trials each, in a {shape} of "
        f"{_variables(trials.factors)}."
    )
    if trials.left_out:
        text += f" We left out {len(trials.left_out)} more, who had not finished or had withdrawn."
    if trials.simulated:
        text += " A model did the trials; no person took part."
    return text


def _procedure(study: Study) -> str:
    procedure = study.procedure
    text = (
        "Each technique had one block, ordered by a Williams square and opened by at most "
        f"{procedure.training_seconds:g} s of practice. A trial asked for every point of one named "
        f"{procedure.item}, and had no time limit. We scored the final selection by F1, and "
        "timed it from the first pointer movement over the canvas to the click on Finish."
    )
    if study.controlled:
        text += f" The schedule balanced {_variables(study.controlled)} across conditions."
    if fixed := {name: [level] for name, level in study.fixed.items() if level != ANY_SHAPE}:
        text += f" We fixed {_variables(fixed)}."
    if titles := [f"{label(name)} as “{title}”" for name, title in procedure.titles.items()]:
        text += f" Participants knew {joined(titles)}."
    return text


def _stimuli(study: Study) -> str:
    data, search, brushing = study.data, study.stimuli, study.brushing
    projections = {
        "low": f"t-SNE, tuned for trustworthiness and continuity at {search.neighbors} neighbours "
        f"in {search.evaluations} evaluations of Bayesian optimisation",
        "high_mn": "t-SNE at perplexity 1 from a random start",
        "high_fn": "a random orthogonal projection",
    }
    used = "; ".join(
        f"for {level_words('distortion', level)}, {projections[level]}"
        for level in study.levels("distortion")
    )
    # Only a file's name: the path to it may name its owner.
    source = SOURCES.get(data.source) or Path(data.source).name
    space = "principal components"
    if data.source not in SOURCES:
        space = "dimensions (principal components, if there were more features)"
    lens = (
        f"The lens of distortion-aware brushing opened after a pause of {brushing.pause_ms:g} ms. "
        if "distortion_aware" in study.techniques
        else ""
    )
    return (
        f"Stimuli came from {source}, in at most {data.dimensions} "
        f"{'standardised ' if data.standardize else ''}{space}. Every pair of classes "
        f"in a stimulus had a separability of at least {search.threshold:g}. The projections were: "
        f"{used}. The canvas measured {brushing.canvas_size} × {brushing.canvas_size} logical "
        f"pixels, and the painter's radius began at {brushing.painter_radius:g}. {lens}The "
        f"study's seed was {study.seed}."
    )


def _analysis() -> str:
    return (
        f"F1 and time each entered a repeated-measures ANOVA (α = {share(ALPHA)}), with "
        "Greenhouse-Geisser correction wherever ε was estimable, whatever Mauchly's test gave. "
        "Post-hoc tests were two-sided "
        "paired t-tests on participants' means, Bonferroni-corrected within each factor. "
        "Significant interactions were followed up within each level of a factor. Intervals around "
        "means are within-subject 95% intervals (Cousineau-Morey). An ANOVA on log time and "
        f"Friedman tests served as robustness checks. We used dbstudy {__version__}."
    )


def _variables(variables: Mapping[str, Iterable[object]]) -> str:
    return joined(
        [
            f"{effect_words(name)} ({', '.join(label(str(level)) for level in levels)})"
            for name, levels in variables.items()
        ]
    )

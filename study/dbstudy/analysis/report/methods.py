"""A methods section, drawn from the study file and the analysis."""

from dbstudy import __version__
from dbstudy.analysis import apa
from dbstudy.analysis.exclusion import flag_counts
from dbstudy.analysis.report.text_table import TextTable
from dbstudy.analysis.results import Results
from dbstudy.analysis.source import Source
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.trials import Trials
from dbstudy.analysis.verdicts import Verdict
from dbstudy.data.wording import count


def methods(source: Source, results: Results) -> list[str]:
    return [_design(source.trials), *source.study_methods, _analysis(results)]


def differences_table(source: Source, results: Results) -> TextTable | None:
    if not source.study or not results.literature:
        return None
    authors = results.literature.authors
    rows = [
        [each.part, each.paper, each.here, each.direction]
        for each in results.literature.differences(source.study)
    ]
    header = ["Part", authors, "This study", "Likely effect"]
    caption = f"How this study differs from those of {authors}"
    return TextTable("differences", caption, header, rows, 4, widths=(0.14, 0.28, 0.29, 0.29))


def headcount(trials: Trials) -> str:
    noun = "simulated participant" if trials.simulated else "participant"
    return count(len(trials.participants), noun)


def design_line(trials: Trials) -> str:
    between = " (between subjects)"
    return " × ".join(apa.effect_words(n) + between * (n in trials.between) for n in trials.factors)


def _design(trials: Trials) -> str:
    fewest, most = trials.frame["participant"].value_counts().agg(["min", "max"])
    each = f"{fewest:,} to {most:,} trials" if fewest < most else count(most, "trial")
    sizes = " × ".join(str(len(levels)) for levels in trials.factors.values())
    parts = ", and ".join(
        apa.variables_with_levels({name: trials.factors[name] for name in names}) + kind
        for kind, names in (
            (" between subjects", trials.between),
            (" within subjects", trials.within),
        )
        if names
    )
    shape = f"{sizes} design" if len(trials.factors) > 1 else "design"
    text = f"We analysed {headcount(trials)} with {each} each, in a {shape} with {parts}."
    if len(trials.excluded):
        flags = apa.series(list(flag_counts(trials.excluded)), "or")
        text += f" We excluded {count(len(trials.excluded), 'trial')} flagged as {flags}."
    if trials.left_out:
        more = count(len(trials.left_out), "more participant")
        text += f" We left out {more}, for the reasons given under Participants."
    if trials.simulated:
        text += " A model did the trials; no person took part."
    return text


def _analysis(results: Results) -> str:
    trials = results.trials
    measures = trials.main_measures
    names = apa.measure_names(measures) + " each" * (len(measures) > 1)
    anova = f"{apa.anova_kind(trials)} of participants' cell means"
    anova += ", with type III sums of squares" * bool(trials.between)
    if trials.within:
        anova += ", Greenhouse-Geisser corrected whatever Mauchly's test gave"
    if results.shares_stimuli:
        sentences = [
            f"Participants shared stimuli, so {apa.series([m.title for m in measures])} entered "
            "linear mixed models, fitted by REML, with Satterthwaite's degrees of freedom. Each "
            "had crossed random intercepts for stimuli, for participants and for participants in "
            "each level of each within-subject factor, and for participants and stimuli in the "
            "cells of the effect under test. Where sphericity was in doubt, an effect also had to "
            f"be significant in a {anova}.",
            "Post-hoc tests were contrasts in such models,",
        ]
    else:
        sentences = [
            f"{names} entered a {anova}.",
            "Post-hoc tests were t-tests on participants' means,",
        ]
    sentences.append(
        "Bonferroni-corrected within each factor, as were their intervals. All tests were "
        f"two-sided at α = {apa.share(ALPHA)}."
    )
    if len(trials.factors) > 1:
        sentences.append("Significant interactions were followed up within each level of a factor.")
    if trials.within:
        sentences.append(
            "Intervals around means are within-subject 95% intervals (Cousineau-Morey)."
        )
    made = results.robustness["conclusion_check"] != Verdict.NOT_TESTABLE
    if checks := list(results.robustness.loc[made, "check"].unique()):
        sentences.append(f"We repeated the tests {apa.series(checks)}.")
    sentences.append(f"We used dbstudy {__version__}.")
    return " ".join(sentences)

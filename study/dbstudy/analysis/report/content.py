"""Which tables and figures a report holds."""

from dataclasses import dataclass

from dbstudy.analysis.report import methods, people, tables
from dbstudy.analysis.report.figures import courses, differences, means, ratings, residuals
from dbstudy.analysis.report.figures.plotting import Picture, house_style
from dbstudy.analysis.report.stimulus_check import StimulusCheck, stimulus_summary
from dbstudy.analysis.report.text_table import TextTable
from dbstudy.analysis.results import Results
from dbstudy.analysis.source import Source
from dbstudy.analysis.stats.order import has_clock


@dataclass(frozen=True)
class Content:
    source: Source
    results: Results
    findings: TextTable | None
    views: list[tuple[Picture, TextTable]]
    """The means by each grouping, the first factor's first."""
    course: Picture | None
    secondary: TextTable | None
    anova: list[TextTable]
    differences: Picture | None
    posthoc: list[TextTable]
    followups: list[tuple[TextTable, TextTable | None]]
    fragile: TextTable | None
    residuals: Picture
    robustness: list[TextTable]
    over_time: Picture | None
    order: list[TextTable]
    participants: TextTable
    ratings: Picture | None
    answers: list[TextTable]
    comments: TextTable | None
    flagged: TextTable | None
    stimuli: StimulusCheck | None
    departures: TextTable | None
    """From the paper's studies."""

    @property
    def pictures(self) -> list[Picture]:
        found = [
            *(picture for picture, _ in self.views),
            *(self.course, self.differences, self.residuals, self.over_time, self.ratings),
        ]
        return [picture for picture in found if picture]

    @property
    def tables_for_print(self) -> list[TextTable]:
        found = [
            self.findings,
            *(table for _, table in self.views),
            *(self.secondary, *self.anova, *self.posthoc),
            *(table for pair in self.followups for table in pair),
            *(self.fragile, *self.robustness, *self.order, *self.answers),
            self.stimuli.table if self.stimuli else None,
        ]
        return [table for table in found if table]


@house_style()
def gather(source: Source, results: Results) -> Content:
    trials, study = source.trials, source.study
    measures = trials.main_measures
    durations = [measure for measure in measures if measure.duration]
    clocks = {"block": tables.order_table, "trial": tables.learning_table}
    logs = (tables.effect_tables(trials, results.anova_log_time, m, log=True) for m in durations)
    return Content(
        source=source,
        results=results,
        findings=tables.findings_table(results),
        views=[
            (means.by_grouping(results, *by), tables.means_table(results, *by))
            for by in results.groupings
        ],
        course=courses.within_a_trial(trials, source.courses) if len(source.courses) else None,
        secondary=tables.secondary_table(results),
        anova=[table for m in measures for table in tables.effect_tables(trials, results.anova, m)],
        differences=differences.differences(results),
        posthoc=[
            *(tables.posthoc_table(results, measure) for measure in measures),
            *(tables.ratios_table(results, measure) for measure in durations),
        ],
        followups=tables.followup_tables(results),
        fragile=tables.fragility_table(results),
        residuals=residuals.residuals(trials),
        robustness=[*(table for each in logs for table in each), tables.rank_table(results)],
        over_time=means.over_time(trials),
        order=[make(results) for clock, make in clocks.items() if has_clock(trials, clock)],
        participants=people.participants_table(trials),
        ratings=ratings.ratings(trials, source.ratings),
        answers=[
            *(table for rating in source.ratings for table in people.rating_tables(rating)),
            *(people.answer_tables(study, source.answers) if study else []),
        ],
        comments=people.comments_table(study, source.answers) if study else None,
        flagged=people.flagged_table(trials) if "flags" in trials.frame else None,
        stimuli=stimulus_summary(study) if study else None,
        departures=methods.differences_table(source, results),
    )

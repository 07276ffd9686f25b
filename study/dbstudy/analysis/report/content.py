"""Which tables and figures a report holds."""

from dataclasses import dataclass

from dbstudy.analysis.report import figures, people, tables
from dbstudy.analysis.report.plotting import Picture, house_style
from dbstudy.analysis.report.stimulus_check import StimulusCheck, check_stimuli
from dbstudy.analysis.report.text_table import TextTable
from dbstudy.analysis.results import Results
from dbstudy.analysis.source import Source
from dbstudy.analysis.stats.descriptives import groupings
from dbstudy.analysis.trials import LOG_TIME, MEASURES


@dataclass(frozen=True)
class Content:
    source: Source
    results: Results
    findings: TextTable
    views: list[tuple[Picture, TextTable]]
    """The means by each grouping, the first factor's first."""
    anova: list[TextTable]
    posthoc: list[TextTable]
    followups: list[tuple[TextTable, TextTable | None]]
    residuals: Picture
    robustness: list[TextTable]
    over_time: Picture | None
    order: list[TextTable]
    participants: TextTable
    answers: list[TextTable]
    comments: TextTable | None
    flagged: TextTable | None
    stimuli: StimulusCheck | None

    @property
    def pictures(self) -> list[Picture]:
        found = [*(picture for picture, _ in self.views), self.residuals, self.over_time]
        return [picture for picture in found if picture]

    @property
    def tables_for_print(self) -> list[TextTable]:
        found = [
            self.findings,
            *(table for _, table in self.views),
            *self.anova,
            *self.posthoc,
            *(table for pair in self.followups for table in pair),
            *self.robustness,
            *self.order,
            *self.answers,
            self.stimuli.table if self.stimuli else None,
        ]
        return [table for table in found if table]


def gather(source: Source, results: Results) -> Content:
    trials, study = source.trials, source.study
    with house_style():
        views = [
            (figures.by_grouping(trials, *by), tables.means_table(results, *by))
            for by in groupings(trials)
        ]
        residuals, over_time = figures.residuals(trials), figures.over_time(trials)
    return Content(
        source=source,
        results=results,
        findings=tables.findings_table(results),
        views=views,
        anova=[tables.anova_table(results, measure) for measure in MEASURES],
        posthoc=[tables.posthoc_table(results, measure) for measure in MEASURES],
        followups=tables.followup_tables(results),
        residuals=residuals,
        robustness=[tables.anova_table(results, LOG_TIME), tables.friedman_table(results)],
        over_time=over_time,
        order=[tables.order_table(results), tables.learning_table(results)],
        participants=people.participants_table(trials),
        answers=people.answer_tables(study, source.answers) if study else [],
        comments=people.comments_table(study, source.answers) if study else None,
        flagged=people.flagged_table(trials) if "flags" in trials.frame else None,
        stimuli=check_stimuli(study) if study else None,
    )

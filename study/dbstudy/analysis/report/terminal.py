"""Summaries for the terminal."""

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from dbstudy.analysis.apa import (
    NOT_ESTIMABLE,
    ORIGIN_LINES,
    anova_kind,
    effect_label,
    f_clause,
    sentence_case,
)
from dbstudy.analysis.report import methods, tables
from dbstudy.analysis.report.headlines import headlines, left_out_lines
from dbstudy.analysis.report.text_table import TextTable
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.source import Source
from dbstudy.analysis.stats.mixed import MIXED
from dbstudy.analysis.verdicts import Verdict
from dbstudy.messages import Spelling, spell

VERDICT_STYLES = {
    Verdict.SUPPORTED: "bold green",
    Verdict.TOO_LITTLE: "bold yellow",
    Verdict.SMALL: "bold magenta",
    Verdict.CONTRADICTED: "bold red",
    Verdict.NOT_TESTABLE: "bold",
}


class Terminal:
    """Prints users' text as text, and labels simulated results above and below."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.console = Console(markup=False, emoji=False, highlight=False)

    def open(self, spelling: Spelling) -> None:
        trials = self.source.trials
        design = methods.design_line(trials)
        self.say(self.source.title, "bold")
        self.say(ORIGIN_LINES[trials.origin], "bold red" if trials.simulated else "")
        self.say(f"{methods.headcount(trials)}, {len(trials.frame):,} trials: {design}")
        for line in left_out_lines(trials):
            self.say(line, "bold yellow")
        for note in trials.notes:
            self.say(f"Note: {spell(note, spelling)}", "yellow")

    def close(self) -> None:
        if self.source.trials.simulated:
            self.say(ORIGIN_LINES[self.source.trials.origin], "bold red")

    def say(self, text: str, style: str = "") -> None:
        self.console.print(text, style=style, soft_wrap=True)

    def indent(self, text: Text) -> None:
        self.console.print(Padding.indent(text, 6))

    def show(self, display: TextTable) -> None:
        table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
        for index, heading in enumerate(display.header):
            is_text = index < display.text_columns
            table.add_column(Text(heading), justify="left" if is_text else "right", overflow="fold")
        # Spelt out, these would squeeze the names. The lines below the table give the reason.
        for row in display.shown_rows:
            table.add_row(*(Text("–" if cell == NOT_ESTIMABLE else cell) for cell in row))
        self.console.print(table)


def print_summary(source: Source, results: Results, spelling: Spelling) -> None:
    terminal = Terminal(source)
    terminal.open(spelling)
    trials = source.trials
    terminal.show(tables.means_table(results, trials.first_factor, brief=True))
    terminal.say(f"{tables.intervals_note(results, [trials.first_factor])}\n")
    for measure in trials.main_measures:
        tests = select(results.anova, measure=measure.name)
        mixed = any(test["test"] == MIXED for test in tests)
        kind = "Mixed model with shared stimuli" if mixed else sentence_case(anova_kind(trials))
        corrected = ", Greenhouse-Geisser corrected" * (bool(trials.within) and not mixed)
        terminal.say(f"{kind} on {measure.title}{corrected}", "bold")
        for test in tests:
            other = " (corrected ANOVA)" * (mixed and test["p_reported"] > test["p_mixed"])
            terminal.say(f"  {effect_label(test['effect'])}: {f_clause(test)}{other}")
    if results.findings:
        terminal.say("\nThe paper's findings", "bold")
    for finding in results.findings:
        claim = finding.claim
        terminal.say(f"  {claim.name}. {claim.statement} ({claim.found_in})")
        verdict = (f"{finding.verdict.capitalize()}.", VERDICT_STYLES[finding.verdict])
        terminal.indent(Text.assemble(verdict, " ", finding.reason))
    terminal.say("")
    for headline in headlines(results):
        terminal.say(headline.text)
        if headline.caveat:
            terminal.say(headline.caveat, "yellow")
    terminal.close()

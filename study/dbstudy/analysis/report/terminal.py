"""Summaries for the terminal."""

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from dbstudy.analysis.apa import (
    MEASURE_NAMES,
    NOT_ESTIMABLE,
    ORIGIN_LINES,
    effect_label,
    f_clause,
)
from dbstudy.analysis.report import methods, sentences, tables
from dbstudy.analysis.report.text_table import TextTable
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.source import Source
from dbstudy.analysis.trials import MEASURES
from dbstudy.analysis.verdicts import Verdict

VERDICT_STYLES = {
    Verdict.SUPPORTED: "bold green",
    Verdict.NOT_SUPPORTED: "bold yellow",
    Verdict.CONTRADICTED: "bold red",
    Verdict.NOT_TESTABLE: "bold",
}


class Terminal:
    """Prints users' text as text, and labels simulated results above and below."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.console = Console(markup=False, emoji=False, highlight=False)

    def open(self) -> None:
        trials = self.source.trials
        design = effect_label(":".join(trials.factors))
        self.say(self.source.title, "bold")
        self.say(ORIGIN_LINES[trials.origin], "bold red" if trials.simulated else "")
        self.say(f"{methods.headcount(trials)}, {len(trials.frame)} trials: {design}")
        for who, why in trials.left_out.items():
            self.say(f"Left out: {who} ({why})", "bold yellow")
        for note in trials.notes:
            self.say(f"Note: {note}", "yellow")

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
        for row in display.rows:
            table.add_row(*(Text("–" if cell == NOT_ESTIMABLE else cell) for cell in row))
        self.console.print(table)


def print_summary(source: Source, results: Results) -> None:
    terminal = Terminal(source)
    terminal.open()
    terminal.show(tables.means_table(results, source.trials.first_factor))
    for measure in MEASURES:
        terminal.say(f"ANOVA on {MEASURE_NAMES[measure]}, Greenhouse-Geisser corrected", "bold")
        for test in select(results.anova, measure=measure):
            terminal.say(f"  {effect_label(test['effect'])}: {f_clause(test)}")
    terminal.say("\nThe paper's findings", "bold")
    for finding in results.findings:
        claim = finding.claim
        terminal.say(f"  {claim.name}. {claim.statement} ({claim.found_in})")
        verdict = (f"{finding.verdict.capitalize()}.", VERDICT_STYLES[finding.verdict])
        terminal.indent(Text.assemble(verdict, " ", finding.reason))
    terminal.say("")
    for sentence in sentences.answer(results):
        terminal.say(sentence)
    terminal.close()

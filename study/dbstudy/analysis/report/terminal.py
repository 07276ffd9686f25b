"""Summaries for the terminal."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from dbstudy.analysis.report import methods, sentences, tables
from dbstudy.analysis.report.display import Display
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.source import Source
from dbstudy.analysis.wording import MEASURE_NAMES, ORIGIN_LINES, effect_label, f_clause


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

    def show(self, display: Display) -> None:
        table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
        for index, heading in enumerate(display.header):
            is_text = index < display.text_columns
            table.add_column(Text(heading), justify="left" if is_text else "right", overflow="fold")
        for row in display.rows:
            table.add_row(*map(Text, row))
        self.console.print(table)


def print_summary(source: Source, results: Results) -> None:
    terminal = Terminal(source)
    terminal.open()
    terminal.show(tables.means_table(results, source.trials.first_factor))
    for measure in dict.fromkeys(results.anova["measure"]):
        terminal.say(f"ANOVA on {MEASURE_NAMES[measure]}, Greenhouse-Geisser corrected", "bold")
        for test in select(results.anova, measure=measure):
            terminal.say(f"  {effect_label(test['effect'])}: {f_clause(test)}")
    rows = [[each.claim.name, each.verdict.value, each.reason] for each in results.findings]
    terminal.show(Display("findings", "", ["Paper's finding", "Verdict", "Why"], rows, 3))
    for sentence in sentences.answer(results):
        terminal.say(sentence)
    terminal.close()

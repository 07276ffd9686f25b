"""`dbstudy doctor`."""

import textwrap
from collections import Counter

import click

from dbstudy.cli.faults import explain_fault
from dbstudy.cli.shared_options import monitor_option, study_option
from dbstudy.doctor.examination import Examination, describe_computer
from dbstudy.messages import as_flag, spell

_MARKS = {
    "ok": ("ok", "green"),
    "warning": ("WARNING", "yellow"),
    "failed": ("FAILED", "red"),
    "skipped": ("skipped", None),
}
_MARK_WIDTH, _SUBJECT_WIDTH, _WIDTH = 9, 11, 100


@click.command("doctor")
@study_option
@click.option("--fullscreen", is_flag=True, help="Time the frames on the full screen.")
@monitor_option
def command(study_name: str, fullscreen: bool, monitor: int | None) -> None:
    """Check that this computer is fit to run a study.

    Run it in the study's folder, with the options that run-participant will get. It takes about a
    minute, in which a window opens and brushes by itself. It exits with 1 if anything would spoil
    the study.
    """
    click.echo(f"{describe_computer()}\nThis takes about a minute. Leave the window alone.\n")
    counts: Counter[str] = Counter()
    for state, subject, text in Examination(study_name, fullscreen, monitor or 1, explain_fault):
        counts[state] += 1
        mark, color = _MARKS[state]
        click.secho(mark.ljust(_MARK_WIDTH), fg=color, nl=False)
        click.echo(subject.ljust(_SUBJECT_WIDTH) + _wrapped(spell(text, as_flag)))
    if counts["failed"]:
        click.echo(f"\nThis computer is NOT ready for {study_name}. Mend what FAILED above.")
        raise SystemExit(1)
    heed = " Read each WARNING before you seat anyone." if counts["warning"] else ""
    click.echo(f"\nThis computer is ready for {study_name}.{heed}")


def _wrapped(text: str) -> str:
    indent = _MARK_WIDTH + _SUBJECT_WIDTH
    wrapper = textwrap.TextWrapper(_WIDTH - indent, break_long_words=False, break_on_hyphens=False)
    return f"\n{'':{indent}}".join(row for line in text.splitlines() for row in wrapper.wrap(line))

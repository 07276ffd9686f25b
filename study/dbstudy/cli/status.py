"""`dbstudy status`"""

import click

from dbstudy.cli.shared_options import simulated_option, study_option
from dbstudy.messages import as_flag, spell


@click.command("status")
@study_option
@simulated_option
def command(study_name: str, simulated: bool) -> None:
    """Show who holds which slot, how far they are, and the balance."""
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    from dbstudy.catalog.finding import load_study
    from dbstudy.experiment.status import read_status

    study = load_study(study_name)
    status = read_status(study, simulated=simulated)
    headings = ["Slot", "Participant", "State", "Trials", "Flagged", "Last active"]
    headings += ["Group"] if status.groups else []
    table = Table(*(Column(name, overflow="fold") for name in headings), box=box.SIMPLE_HEAD)
    for row in status.rows:
        cells = [row.participant, row.state.value, row.trials, row.flagged, row.last_active]
        cells += [status.groups[row.slot]] if row.slot in status.groups else []
        table.add_row(str(row.slot or "-"), *cells)
    click.echo(f"{study.name}: {'SIMULATED participants' if simulated else 'participants'}")
    Console(markup=False, emoji=False, highlight=False).print(table)
    click.echo(status.balance)
    for note in status.notes:
        click.echo(f"Note: {spell(note, as_flag)}")
    if status.faults:
        raise click.ClickException("\n".join(status.faults))

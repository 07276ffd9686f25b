"""`dbstudy withdraw`"""

import click

from dbstudy.cli.shared_options import simulated_option, study_option
from dbstudy.messages import Option


@click.command("withdraw")
@click.argument("participant_id", metavar="ID")
@study_option
@simulated_option
@click.option("--erase", is_flag=True, help="Also delete their data, and reports made from it.")
@click.option("--yes", is_flag=True, help="Erase without asking first.")
def command(participant_id: str, study_name: str, simulated: bool, erase: bool, yes: bool) -> None:
    """Leave a participant out of the analysis and free their slot."""
    from dbstudy.catalog.finding import load_study
    from dbstudy.experiment import withdrawal
    from dbstudy.experiment.records.record_folder import read_records

    study = load_study(study_name)
    folder = study.results_folder(simulated=simulated)
    stored = read_records(folder, simulated=simulated)
    record = stored.require(participant_id)
    derived = withdrawal.derived_output(folder)
    if erase:
        doomed = [*withdrawal.files_of(folder, record), *derived]
        click.echo(
            "\n  ".join(["To be deleted:", *map(str, doomed)]) if doomed else "No data left."
        )
        if doomed and not yes:
            click.confirm(f"Erase {participant_id} for good?", abort=True)
        withdrawal.erase(stored, record)
        click.echo(
            f"{participant_id} is erased; {record.mark_name('erased')} keeps only the ID and the "
            "date. Erase them on every other lab computer too, and delete backups and any "
            "reports or tables that you sent out or made with --out, --trials or `share`."
        )
    elif record.withdrawn:
        click.echo(f"{participant_id} was already withdrawn.")
    else:
        withdrawal.withdraw(stored, record)
        click.echo(
            f"{participant_id} is withdrawn. The data is kept, but left out of the analysis. "
            f"To undo this, delete {folder / record.mark_name('withdrawn')}."
        )
    holders = {other.slot for other in read_records(folder, simulated=simulated).active}
    if record.slot is not None and record.slot not in holders:
        group = f", in the group with {study.group_name(record.slot)}" if study.between else ""
        click.echo(f"Slot {record.slot} is free{group}.")
    if derived and (erase or not record.withdrawn):
        analyze = study.command("analyze", *[Option("simulated")] * simulated)
        click.echo(f"Run {analyze} again for a report without them.")

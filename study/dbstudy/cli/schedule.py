"""`dbstudy schedule`"""

from typing import TYPE_CHECKING

import click

from dbstudy.cli.shared_options import study_option

if TYPE_CHECKING:
    from dbstudy.design.study import Study


@click.command(short_help="Print the main trials as CSV, or check a study file.")
@study_option
@click.option(
    "--check",
    is_flag=True,
    help="Instead, report on the design, its balance and whether the data can supply its stimuli.",
)
def command(study_name: str, check: bool) -> None:
    """Print every participant's main trials as CSV. Needs no stimuli."""
    from dbstudy.catalog.finding import load_study

    study = load_study(study_name)
    if check:
        _print_design(study)
        _check_balance(study)
        _check_data(study)
    else:
        _print_trials(study)


def _print_trials(study: "Study") -> None:
    import csv
    import sys

    from dbstudy.design.schedule import build_schedule
    from dbstudy.design.variables.variable import level_text

    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["slot", "trial", *study.variables, "stimulus", "block"])
    for trial in build_schedule(study):
        levels = map(level_text, trial.conditions.values())
        writer.writerow([trial.slot, trial.trial, *levels, trial.stimulus, trial.block])


def _print_design(study: "Study") -> None:
    from dbstudy.data.wording import count
    from dbstudy.design.schema import ROLES
    from dbstudy.design.stimulus_plan import stimulus_plan
    from dbstudy.design.variables.variable import level_text

    plan = stimulus_plan(study)
    training = sum(spec.training for spec in plan)
    click.echo(
        f"{study.name}: {study.participants} participants, {count(study.trials_each, 'trial')} "
        f"each in {count(study.blocks, 'block')}; {len(plan) - training} stimuli, "
        f"{training} for training"
    )
    width = max(map(len, study.variables)) + 2
    for role in ROLES:
        for variable in getattr(study, role):
            levels = ", ".join(map(level_text, study.levels(variable)))
            click.echo(f"  {role.removesuffix('s'):<11}{variable:<{width}}{levels}")


def _check_balance(study: "Study") -> None:
    from dbstudy.design.balance import check_schedule, properties_of
    from dbstudy.design.schedule import build_schedule

    if broken := check_schedule(study, build_schedule(study)):
        heading = "The schedule is not balanced. Please report this, with the study file:"
        raise click.ClickException("\n  ".join([heading, *broken]))
    click.echo("Balance:")
    for rule in properties_of(study):
        click.echo(f"  ok  {rule.name:<20}{rule.promise}")


def _check_data(study: "Study") -> None:
    from dbstudy.stimuli.data_check import describe_data

    for line in describe_data(study):
        click.echo(line)

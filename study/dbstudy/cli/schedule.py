"""`dbstudy schedule`"""

from collections.abc import Iterable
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
    from dbstudy.design.loading import load_study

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

    columns = (
        *("slot", "trial", "technique", "distortion", "inspection"),
        *("nontriviality", "clusters", "points", "stimulus", "block"),
    )
    writer = csv.DictWriter(sys.stdout, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(map(vars, build_schedule(study)))


def _print_design(study: "Study") -> None:
    import math

    from dbstudy.design.schedule import TRAINING_DISTORTION, stimulus_plan

    plan = stimulus_plan(study)
    training = sum(spec.distortion == TRAINING_DISTORTION for spec in plan)
    trials = math.prod(map(len, study.factors.values()))
    click.echo(
        f"{study.name}: {study.participants} participants, {trials} trials each in "
        f"{len(study.techniques)} blocks; {len(plan) - training} stimuli, {training} for training"
    )
    roles: dict[str, Iterable[str]] = {
        "factor": study.factors,
        "controlled": study.controlled,
        "fixed": study.fixed,
    }
    for role, variables in roles.items():
        for variable in variables:
            click.echo(f"  {role:<11}{variable:<15}{', '.join(map(str, study.levels(variable)))}")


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
    from dbstudy.stimuli.clusters.classes import Classes
    from dbstudy.stimuli.clusters.feasibility import check_feasible
    from dbstudy.stimuli.md_space import load_md_space

    classes = Classes(study, load_md_space(study))
    click.echo("\n  ".join([f"Data: {study.data.source}", *classes.space.notes]))
    click.echo("\n  ".join(["Classes:", *classes.describe()]))
    check_feasible(classes)
    click.echo("The study is ready: the data has the classes and the rows for every stimulus.")

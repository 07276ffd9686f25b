"""Print each row beside its target. Name groups to run only those."""

import importlib
import pkgutil
import platform
import tempfile
from pathlib import Path

import click
import joblib

import benchmarks.groups
from dbstudy.brushing.warmup import warm_up
from dbstudy.errors import UserError

GROUPS = [module.name for module in pkgutil.iter_modules(benchmarks.groups.__path__)]


@click.command(help=__doc__)
@click.argument("groups", nargs=-1, type=click.Choice(GROUPS))
def main(groups: tuple[str, ...]) -> None:
    click.echo(
        f"{platform.system()} {platform.machine()}, {joblib.cpu_count()} cores, "
        f"Python {platform.python_version()}\n"
    )
    warm_up()  # compiling happens once for an installation, and is in no row
    skipped = False
    for name in groups or GROUPS:
        with tempfile.TemporaryDirectory() as folder:
            try:
                for line in importlib.import_module(f"benchmarks.groups.{name}").run(Path(folder)):
                    click.echo(line)
            except UserError as error:
                click.echo(f"{name}: not measured. {error}")
                skipped = True
    raise SystemExit(skipped)


if __name__ == "__main__":
    main()

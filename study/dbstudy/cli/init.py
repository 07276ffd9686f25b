"""`dbstudy init`"""

import click

from dbstudy.examples.studies import EXAMPLES
from dbstudy.paper.studies import BUNDLED


@click.command(short_help="Write a commented study file to edit.")
@click.argument("name")
@click.option(
    "--from",
    "design",
    type=click.Choice([*BUNDLED, *EXAMPLES]),
    help="Start from one of the paper's studies, or from a short example.",
)
def command(name: str, design: str | None) -> None:
    """Write NAME.toml, a commented study file that works as it is. Never overwrites."""
    from dbstudy.catalog.starter import write_starter
    from dbstudy.messages import Option, as_flag

    path, *modules = write_starter(name, design)
    study = as_flag(Option("study", path))
    click.echo(
        f"Wrote {' and '.join(map(str, [path, *modules]))}. Edit the study; then check it, make "
        "its stimuli and rehearse it without people:\n"
        f"  dbstudy schedule --check {study}\n"
        f"  dbstudy generate-stimuli {study}\n"
        f"  dbstudy simulate {study}\n"
        f"  dbstudy analyze --simulated {study}"
    )

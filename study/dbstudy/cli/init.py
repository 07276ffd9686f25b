"""`dbstudy init`"""

import click


@click.command(short_help="Write a commented study file to edit.")
@click.argument("name")
@click.option(
    "--from",
    "design",
    type=click.Choice(["study1", "study2"]),
    help="Start from one of the paper's studies, to run it with your own consent text.",
)
def command(name: str, design: str | None) -> None:
    """Write NAME.toml, a commented study file that works as it is. Never overwrites."""
    from dbstudy.catalog.starter import write_starter
    from dbstudy.messages import Option, as_flag

    path = write_starter(name, design)
    study = as_flag(Option("study", path))
    click.echo(
        f"Wrote {path}. Edit it; then check it, make its stimuli and rehearse it without people:\n"
        f"  dbstudy schedule --check {study}\n"
        f"  dbstudy generate-stimuli {study}\n"
        f"  dbstudy simulate {study}\n"
        f"  dbstudy analyze --simulated {study}"
    )

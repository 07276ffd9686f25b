"""`dbstudy init`"""

import click


@click.command(short_help="Write a commented study file to edit.")
@click.argument("name")
def command(name: str) -> None:
    """Write NAME.toml, a commented study file that works as it is. Never overwrites."""
    from dbstudy.design.starter import write_starter

    path = write_starter(name)
    study = f'--study "{path}"' if set(str(path)) & set(" ()") else f"--study {path}"
    click.echo(
        f"Wrote {path}. Edit it, then:\n"
        f"  dbstudy schedule --check {study}   # check the file, the balance and the data\n"
        f"  dbstudy generate-stimuli {study}\n"
        f"  dbstudy simulate {study}           # rehearse without people"
    )

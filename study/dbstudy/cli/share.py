"""`dbstudy share`"""

from pathlib import Path

import click

from dbstudy.cli.shared_options import simulated_option, study_option


@click.command("share", short_help="Write a folder for a public archive.")
@study_option
@simulated_option
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="A new or empty folder.  [default: results/STUDY-share, or STUDY-simulated-share]",
)
def command(study_name: str, simulated: bool, out: Path | None) -> None:
    """Write the study, its stimuli, trials and events, and a codebook, for a public archive.

    Participants get new random IDs, and dates, free text and demographics are left out.
    """
    from dbstudy.catalog.finding import load_study
    from dbstudy.data.wording import count
    from dbstudy.experiment.sharing.archive import write_archive
    from dbstudy.experiment.sharing.codebook import CODEBOOK_FILE

    study = load_study(study_name)
    ending = "simulated-share" if simulated else "share"
    out = out or study.results_folder().with_name(f"{study.name}-{ending}")
    shared = write_archive(study, out, simulated=simulated)
    click.echo(
        f"{'SIMULATED: ' if simulated else ''}{count(shared, 'complete participant')} written to "
        f"{out}, under new IDs whose link to the old ones is kept nowhere.\n"
        f"Before you publish it, read {CODEBOOK_FILE} and {study.name}.toml there, and check that "
        "the consent and the data set's terms allow it: the stimuli hold rows of the data."
    )

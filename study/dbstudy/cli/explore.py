"""`dbstudy explore`"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dbstudy.cli.progress import progress_bar
from dbstudy.cli.shared_options import comma_separated
from dbstudy.data.options import BLANKS, DECIMALS, METRICS, SCALES, ReadOptions
from dbstudy.messages import Words, as_flag, spell
from dbstudy.paper.use_cases import USE_CASES, use_case

if TYPE_CHECKING:
    from dbstudy.explore.choice import Example
    from dbstudy.explore.projected_data import ProjectedData
    from dbstudy.explore.session import Session

_EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def _settings(
    context: click.Context, option: click.Parameter, lists: tuple[str, ...]
) -> dict[str, str]:
    pairs = [pair.partition("=") for pair in comma_separated(context, option, lists)]
    for key, sign, _ in pairs:
        if not sign:
            raise click.BadParameter(f'"{key}" has no value. Write it as {key}=VALUE.')
    return {key.strip(): value.strip() for key, _, value in pairs}


@click.command()
@click.argument("source", metavar="[FILE]", required=False)
@click.option("--describe", is_flag=True, help="Say how the data is read, and open no window.")
@click.option(
    "--example",
    type=click.Choice(USE_CASES),
    callback=lambda _context, _option, name: name and use_case(name),
    help="One of the paper's use cases. FILE is then an optional local copy of its data.",
)
@click.option("--id", "id_column", metavar="COLUMN", help="The column that names each row.")
@click.option("--label", "label_column", metavar="COLUMN", help="A column of known classes.")
@click.option(
    "--features",
    metavar="A,B,...",
    multiple=True,
    callback=comma_separated,
    help="The columns to cluster by.  [default: the embedding if there is one, or else the "
    "numeric columns]",
)
@click.option(
    "--ignore", metavar="A,B,...", multiple=True, callback=comma_separated, help="Columns to skip."
)
@click.option(
    "--metadata", type=_EXISTING_FILE, help="A table with more columns for the same rows."
)
@click.option("--transpose", is_flag=True, help="The file has a column, not a row, for each point.")
@click.option(
    "--scale",
    type=click.Choice(SCALES),
    default="auto",
    help="auto, the default, standardises a table's columns, and leaves arrays, images and "
    "cosine data as they are. log suits single-cell counts.",
)
@click.option(
    "--metric",
    type=click.Choice(METRICS),
    default="euclidean",
    show_default=True,
    help="cosine suits embeddings.",
)
@click.option(
    "--dimensions",
    type=click.IntRange(min=2),
    metavar="N",
    help="Find neighbours in the first N principal components.  [default: all the features, or "
    "50 where there are over 100 and the data is sparse or has over 20,000 rows]",
)
@click.option(
    "--blanks",
    type=click.Choice(BLANKS),
    default="drop",
    show_default=True,
    help="Drop rows with blank cells, fill in the column's mean, or stop.",
)
@click.option("--sample", type=int, metavar="N", help="Use a random N of the rows.")
@click.option(
    "--seed",
    type=click.IntRange(0, 2**32 - 1),
    default=0,
    metavar="N",
    help="For the sample and t-SNE.  [default: 0]",
)
@click.option(
    "--projection",
    "method",
    type=click.Choice(["pca", "tsne"]),
    help="The layout.  [default: the file's own if it has one, else pca]",
)
@click.option("--xy", "projection_columns", nargs=2, metavar="X Y", help="Lay out by two columns.")
@click.option(
    "--coordinates",
    "projection_file",
    type=_EXISTING_FILE,
    help="Lay out by a file with x and y for each row, such as UMAP's output.",
)
@click.option("--outline", type=_EXISTING_FILE, help="GeoJSON to draw behind --xy LON LAT.")
@click.option("--color", metavar="COLUMN", help="Colour the points by any column.")
@click.option(
    "--technique",
    metavar="NAME",
    help="Start with reach, distortion_aware, similarity, m_ball, data_driven or lasso, or try "
    "your own as module:Class.",
)
@click.option(
    "--settings",
    metavar="KEY=VALUE,...",
    multiple=True,
    callback=_settings,
    help="Keys of a study's [brushing] table or of your own technique, such as "
    "lens_painter=box,relocation=paced.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Where labels, pictures and work are saved.  [default: results/explore/<name>]",
)
@click.option(
    "--import-labels",
    "labels_file",
    type=_EXISTING_FILE,
    help="Start from the brushes in an earlier labels.csv, or make a brush of each class in a "
    "column of any table or .h5ad file.",
)
@click.option(
    "--import-column",
    "labels_column",
    metavar="COLUMN",
    help="Make a brush of each class in this column of the --import-labels file.",
)
@click.option(
    "--export-h5ad",
    type=click.Path(dir_okay=False, path_type=Path),
    help="On closing, write a copy of the .h5ad FILE with the labels in it.",
)
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook.")
@click.option("--encoding", metavar="NAME", help="Of a text file, if it is not recognised.")
@click.option("--decimal", type=click.Choice(DECIMALS), help="The decimal mark, if in doubt.")
@click.option("--header/--no-header", default=None, help="Whether the first row holds names.")
def command(
    source: str | None,
    describe: bool,
    example: "Example | None",
    method: str | None,
    dimensions: int | None,
    outline: Path | None,
    color: str | None,
    technique: str | None,
    settings: dict[str, str],
    out: Path | None,
    labels_file: Path | None,
    labels_column: str | None,
    export_h5ad: Path | None,
    **reading: Any,
) -> None:
    """Find and label clusters in your own data.

    FILE is a table, an array, embeddings, single-cell data or a folder of images, in any of the
    usual formats. Without one, a sample of MNIST opens, with hints. The same command reopens your
    work.
    """
    from dbstudy.data.describe import feature_table, summary
    from dbstudy.explore.choice import choose_data

    options, results = ReadOptions(**reading), None if describe else Path("results")
    projected = choose_data(
        source, example, options, method, outline, dimensions, results=results, out=out
    )
    click.echo(summary(projected.dataset, as_flag))
    for note in projected.notes:
        _say("  " + note)
    if projected.projection_kind != "given":
        click.echo(f"  Laid out by {projected.projection_name} (--projection).")
    if describe:
        click.echo("\n" + feature_table(projected.dataset))
        return
    from dbstudy.explore.label_h5ad import check_export, write_h5ad
    from dbstudy.explore.opening import existing_inputs
    from dbstudy.explore.techniques import DEFAULT_TECHNIQUE, PAPER_TECHNIQUE

    file = next(iter(existing_inputs(source)), None)
    if export_h5ad:
        check_export(file, export_h5ad)
    session = _brush(
        projected,
        source=None if example else source,
        out=out,
        results=results,
        inputs=existing_inputs(source, reading["projection_file"], reading["metadata"], outline),
        labels_file=labels_file,
        labels_column=labels_column,
        technique=technique,
        first_technique=PAPER_TECHNIQUE if example else DEFAULT_TECHNIQUE,
        settings=settings,
        color=color,
    )
    if export_h5ad and file:
        column = write_h5ad(file, export_h5ad, projected.dataset, session.labels, session.names)
        click.echo(f'A copy with the labels in obs["{column}"]: {export_h5ad}')


def _brush(projected: "ProjectedData", **choices: Any) -> "Session":
    from dbstudy.explore.agreement import brush_summary
    from dbstudy.explore.first_start import notice_if_slow
    from dbstudy.explore.opening import open_exploration
    from dbstudy.explore.workspace import LABELS_FILE

    with notice_if_slow():
        from dbstudy.window.explorer.app import get_ready, run_explorer

        get_ready()
    with ThreadPoolExecutor(1) as executor, ExitStack() as stack:
        with progress_bar() as progress:
            opening = open_exploration(projected, _say, progress, executor=executor, **choices)
            opened = stack.enter_context(opening)
        run_explorer(opened)
    session = opened.session
    click.echo("\n".join(brush_summary(session.labels, session.names, projected.dataset.labels)))
    if opened.autosave:
        click.echo(f"Labels: {opened.autosave.folder / LABELS_FILE}")
    return session


def _say(words: Words) -> None:
    click.echo(spell(words, as_flag))

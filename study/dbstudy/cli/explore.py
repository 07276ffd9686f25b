"""`dbstudy explore`"""

import csv
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dbstudy.cli.progress import progress_bar
from dbstudy.data.options import BLANKS, DECIMALS, METRICS, SCALES, ReadOptions
from dbstudy.messages import as_flag
from dbstudy.paper.use_cases import USE_CASES, use_case

if TYPE_CHECKING:
    from dbstudy.explore.choice import Example
    from dbstudy.explore.projected_data import ProjectedData

_EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def _column_names(
    _context: click.Context, _option: click.Parameter, lists: tuple[str, ...]
) -> tuple[str, ...]:
    """Split at commas; a name that has one goes in double quotes, as in CSV."""
    rows = csv.reader(lists, skipinitialspace=True)
    return tuple(name.strip() for row in rows for name in row if name.strip())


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
    callback=_column_names,
    help="The columns to cluster by.  [default: the numeric ones]",
)
@click.option(
    "--ignore", metavar="A,B,...", multiple=True, callback=_column_names, help="Columns to skip."
)
@click.option(
    "--scale",
    type=click.Choice(SCALES),
    default="auto",
    help="auto, the default, standardises a table's columns, and leaves arrays, images and "
    "cosine data as they are.",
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
    "50 with over 20,000 rows and over 100 features]",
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
    help="Start from the brushes in an earlier labels.csv.",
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
    out: Path | None,
    labels_file: Path | None,
    **reading: Any,
) -> None:
    """Find and label clusters in your own data.

    FILE is CSV, TSV, xlsx, Parquet, .npy, .npz, IDX, JSON or a folder of images. Without one, a
    sample of MNIST opens, with hints. The same command reopens your work.
    """
    from dbstudy.data import describe as descriptions
    from dbstudy.explore.choice import choose_data
    from dbstudy.files import expand_home

    projected = choose_data(source, example, ReadOptions(**reading), method, outline, dimensions)
    tell = descriptions.describe if describe else descriptions.summary
    click.echo(tell(projected.dataset, as_flag))
    if projected.projection_kind != "given":
        click.echo(f"Laid out by {projected.projection_name} (--projection).")
    if not describe:
        named = (source, reading["projection_file"], outline)
        inputs = [expand_home(path) for path in named if path]
        _brush(projected, out, [path for path in inputs if path.exists()], labels_file)


def _brush(
    projected: "ProjectedData", out: Path | None, inputs: list[Path], labels_file: Path | None
) -> None:
    from dbstudy.explore.agreement import brush_summary
    from dbstudy.explore.first_start import notice_if_slow
    from dbstudy.explore.opening import open_exploration
    from dbstudy.explore.workspace import LABELS_FILE
    from dbstudy.messages import as_flag, spell

    with notice_if_slow():
        from dbstudy.window.explorer.app import get_ready, run_explorer

        get_ready()
    with ExitStack() as stack:
        with progress_bar() as progress:
            opening = open_exploration(
                projected,
                lambda note: click.echo(spell(note, as_flag)),
                progress,
                out=out,
                results=Path("results"),
                inputs=inputs,
                labels_file=labels_file,
            )
            opened = stack.enter_context(opening)
        run_explorer(opened.scatterplot, opened.session, opened.view, opened.autosave)
    session = opened.session
    click.echo("\n".join(brush_summary(session.labels, session.names, projected.dataset.labels)))
    if opened.autosave:
        click.echo(f"Labels: {opened.autosave.folder / LABELS_FILE}")

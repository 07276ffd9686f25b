"""From what the command line names to the data that a window shows."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from dbstudy.data.dataset import Dataset
from dbstudy.data.options import ReadOptions
from dbstudy.errors import UserError
from dbstudy.explore.image_examples import mnist_sample
from dbstudy.explore.outline import overlaps, read_outline
from dbstudy.explore.projected_data import ProjectedData
from dbstudy.explore.released_reading import read_for_work
from dbstudy.explore.workspace import default_folder, saved_work
from dbstudy.messages import Advice, Option, joined

Example = Callable[[Path | None, ReadOptions], ProjectedData]
"""Loads an example, from a local copy of its data if one is given."""

# Finding neighbours takes rows² × features steps: minutes, past these sizes.
REDUCED_ABOVE_ROWS, REDUCED_ABOVE_FEATURES = 20_000, 100
REDUCED_DIMENSIONS = 50


def choose_data(
    source: str | None,
    example: Example | None,
    options: ReadOptions,
    method: str | None = None,
    outline_file: Path | None = None,
    dimensions: int | None = None,
    *,
    results: Path | None = None,
    out: Path | None = None,
) -> ProjectedData:
    """With `results`, a file is read so that the work saved there, or in `out`, reopens."""
    check_one_projection(method, options)
    if source is None or example:
        projected = _example(example, None if source is None else Path(source), options)
        return laid_out(projected, method, outline_file, dimensions)
    name = Path(Path(source).resolve().name.removesuffix(".gz")).stem

    def project(dataset: Dataset, read_with: ReadOptions) -> ProjectedData:
        return laid_out(ProjectedData(name, dataset, read_with), method, outline_file, dimensions)

    saved = saved_work(default_folder(results, name), out) if results else {}
    return read_for_work(source, options, project, list(saved.values()))


def check_one_projection(method: str | None, options: ReadOptions) -> None:
    if method and (options.projection_columns or options.projection_file):
        first, second, third = map(Option, ("projection", "xy", "coordinates"))
        raise UserError("Choose one projection: " + first + ", " + second + " or " + third + ".")


def laid_out(
    projected: ProjectedData, method: str | None, outline_file: Path | None, dimensions: int | None
) -> ProjectedData:
    if method:
        projected = replace(projected, method=method, outline=())
    projected = _with_dimensions(projected, dimensions)
    return projected if outline_file is None else _with_outline(projected, outline_file)


def _example(example: Example | None, path: Path | None, options: ReadOptions) -> ProjectedData:
    chooses_columns = (
        options.id_column or options.label_column or options.features or options.ignore
    )
    if chooses_columns or options.projection_columns or options.projection_file:
        names = joined(", ", map(Option, ("id", "label", "features", "ignore", "xy")))
        raise UserError(
            names + " and " + Option("coordinates") + " are for a FILE of your own; an example "
            "has its columns chosen. Leave them out, or give a FILE alone."
        )
    return example(path, options) if example else mnist_sample(options)


def _with_dimensions(projected: ProjectedData, dimensions: int | None) -> ProjectedData:
    rows, features = projected.dataset.features.shape
    is_large = rows > REDUCED_ABOVE_ROWS or projected.dataset.is_sparse
    if dimensions is None and is_large and features > REDUCED_ABOVE_FEATURES:
        dimensions = REDUCED_DIMENSIONS
    if dimensions is None or dimensions >= min(rows, features):
        return projected
    note = (
        f"Neighbours are found in the first {dimensions:,} principal components"
        + Advice(" (", Option("dimensions", features), " uses the features as they are)")
        + "."
    )
    dataset = replace(projected.dataset, notes=(*projected.dataset.notes, note))
    return replace(projected, dataset=dataset, dimensions=dimensions)


def _with_outline(projected: ProjectedData, path: Path) -> ProjectedData:
    if projected.method or projected.dataset.projection is None:
        raise UserError(
            Option("outline") + " needs longitudes and latitudes as the projection. Name their "
            "columns with " + Option("xy", ("LONGITUDE", "LATITUDE")) + ", or give a file of "
            "them with " + Option("coordinates") + ".",
            option="outline",
        )
    outline = read_outline(path)
    if not overlaps(outline, projected.dataset.projection):
        raise UserError(
            f"The outline in {path} lies nowhere near the points. Check that the longitude comes "
            "first, and that the outline and the points have the same units."
        )
    return replace(projected, outline=outline)

"""The California Housing example: census blocks on a map, clustered by seven other attributes."""

import warnings
from dataclasses import replace
from http.client import HTTPException
from pathlib import Path

import numpy as np
import pandas as pd

from dbstudy.data.annotation import categories
from dbstudy.data.formats import read_table
from dbstudy.data.options import ReadOptions
from dbstudy.data.sources import load_dataset
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import quoted
from dbstudy.errors import UserError
from dbstudy.explore.outline import read_outline
from dbstudy.explore.projected_data import ProjectedData
from dbstudy.files import cache_folder
from dbstudy.messages import Option, Words, command_line

SAMPLE_SHARE = 0.05
OUTLINE_FILE = Path(__file__).parent / "maps" / "california.geojson"

_PLACE = ("Longitude", "Latitude")
_PRICE_UNIT = 100_000
_FROM_SCIKIT_LEARN = {
    "Longitude": "Longitude",
    "Latitude": "Latitude",
    "MedInc": "Median income",
    "HouseAge": "House age",
    "AveRooms": "Average rooms",
    "AveBedrms": "Average bedrooms",
    "Population": "Population",
    "AveOccup": "Average occupancy",
    "MedHouseVal": "House price",
}
_CENSUS_COLUMNS = (
    "longitude",
    "latitude",
    "median_income",
    "housing_median_age",
    "total_rooms",
    "total_bedrooms",
    "population",
    "households",
    "median_house_value",
)


def california(path: Path | None, options: ReadOptions) -> ProjectedData:
    notes: list[Words]
    if path is None:
        blocks, notes, texts = _download(), ["California Housing from scikit-learn."], {}
    else:
        table = read_table(
            path, sheet=options.sheet, encoding=options.encoding, decimal=options.decimal
        )
        blocks, notes = _blocks_in(table)
        texts = _text_columns(table)
        notes += [f"Set aside {quoted(name)}: text, shown in the tooltip." for name in texts]
    blocks.index = pd.RangeIndex(1, len(blocks) + 1, name="row")
    options = ReadOptions(
        features=tuple(name for name in _FROM_SCIKIT_LEARN.values() if name not in _PLACE),
        projection_columns=_PLACE,
        sample=options.sample or max(2, round(SAMPLE_SHARE * len(blocks))),
        seed=options.seed,
        blanks=options.blanks,
        scale=options.scale,
        metric=options.metric,
    )
    dataset = load_dataset(blocks, options)
    name = "California Housing" if path is None else str(path)
    described = {heading: categories(column[dataset.rows]) for heading, column in texts.items()}
    dataset = replace(
        dataset,
        name=name,
        annotations=dataset.annotations | described,
        notes=(*notes, *dataset.notes),
    )
    return ProjectedData("california", dataset, options, outline=read_outline(OUTLINE_FILE))


def _download() -> pd.DataFrame:
    from sklearn.datasets import fetch_california_housing

    try:
        with warnings.catch_warnings(action="ignore"):  # about retries
            fetched = fetch_california_housing(data_home=cache_folder(), as_frame=True, n_retries=1)
    except (OSError, EOFError, HTTPException) as error:
        command = command_line("explore", Option("example", "california"), "housing.csv")
        raise UserError(
            f"California Housing could not be downloaded ({error}). Without a connection, pass a "
            f"copy of the table: {command}. It needs the "
            f"columns {', '.join(_CENSUS_COLUMNS)}, or those of scikit-learn's version."
        ) from None
    return _renamed(fetched.frame)


def _renamed(averages: pd.DataFrame) -> pd.DataFrame:
    blocks = averages[list(_FROM_SCIKIT_LEARN)].rename(columns=_FROM_SCIKIT_LEARN)
    blocks["House price"] = np.round(blocks["House price"] * _PRICE_UNIT, 2)
    return blocks


def _blocks_in(table: Table) -> tuple[pd.DataFrame, list[Words]]:
    has_averages = table.find("AveRooms") is not None
    wanted = tuple(_FROM_SCIKIT_LEARN) if has_averages else _CENSUS_COLUMNS
    numbers = pd.DataFrame({name: table.numbers(table.require(name)) for name in wanted})
    blocks = _renamed(numbers if has_averages else _averages(numbers))
    notes = table.notes
    if not has_averages:
        notes.append("Rooms, bedrooms and people were divided by households to give averages.")
    return blocks, notes


def _averages(census: pd.DataFrame) -> pd.DataFrame:
    """The columns that scikit-learn derives from the census's totals."""
    return pd.DataFrame(
        {
            "Longitude": census.longitude,
            "Latitude": census.latitude,
            "MedInc": census.median_income,
            "HouseAge": census.housing_median_age,
            "AveRooms": census.total_rooms / census.households,
            "AveBedrms": census.total_bedrooms / census.households,
            "Population": census.population,
            "AveOccup": census.population / census.households,
            "MedHouseVal": census.median_house_value / _PRICE_UNIT,
        }
    )


def _text_columns(table: Table) -> dict[str, np.ndarray]:
    return {
        name: table.text(name) for name in table.columns if not table.numerals(name).mostly_numbers
    }

"""Trial tables for the tests of the analysis, and ways to analyse them."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from click.testing import CliRunner

from dbstudy.analysis.intake.from_table import trials_from_table
from dbstudy.analysis.intake.request import TableRequest
from dbstudy.cli import main
from dbstudy.data.formats import read_table
from dbstudy.messages import as_flag, spell
from dbstudy.paper.outcomes import BRUSHING

REFERENCE = Path(__file__).parents[1] / "analysis" / "reference"
TECHNIQUES = ["data_driven", "m_ball", "similarity", "distortion_aware"]
DISTORTIONS = ["low", "high_mn", "high_fn"]


def planted(f1=None, time_s=None, n=8, **factors):
    """Each measure is a function of the condition, plus noise that is 0 on average in each cell."""
    factors = factors or {"technique": TECHNIQUES, "distortion": DISTORTIONS}
    cells = [dict(zip(factors, levels, strict=True)) for levels in product(*factors.values())]
    noise = np.random.default_rng(1).normal(size=(2, n, len(cells)))
    noise -= noise.mean(axis=1, keepdims=True)
    return pd.DataFrame(
        {"participant": f"P{i + 1}", **cell}
        | {"f1": (f1(**cell) if f1 else 0.9) + 0.005 * noise[0, i, j]}
        | {"time_s": (time_s(**cell) if time_s else 40) + noise[1, i, j]}
        for i in range(n)
        for j, cell in enumerate(cells)
    )


def read_trials(path, *factors, **request):
    request = TableRequest(factors=factors, **request)
    return trials_from_table(read_table(Path(path)), request, BRUSHING)


def notes_of(trials):
    return " ".join(spell(note, as_flag) for note in trials.notes)


def as_trials(frame, *factors, **request):
    """By way of a file in the current folder."""
    frame.to_csv("table.csv", index=False)
    return read_trials("table.csv", *factors, **request)


def run(*arguments, exit_code=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == exit_code, result.output
    return " ".join(result.output.split())


def read_text_table(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def assert_same_numbers(ours, theirs, keys):
    """Every row and number of `theirs` is in `ours`, to a millionth of its size."""
    both = theirs.merge(ours, on=keys, how="left", suffixes=("", "_ours"), validate="1:1")
    for column in theirs.columns.difference(keys):
        actual, expected = both[f"{column}_ours"].astype(float), both[column].astype(float)
        # A t or a difference of zero has no size to measure against.
        slack = 0 if column.split("_")[0] == "p" else 1e-10
        np.testing.assert_allclose(actual, expected, rtol=1e-6, atol=slack, err_msg=column)

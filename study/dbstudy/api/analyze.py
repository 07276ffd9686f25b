"""`dbstudy.analyze`."""

import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import pandas as pd

Names = str | Iterable[str]


def analyze(
    table: "pd.DataFrame | str | os.PathLike[str]",
    *,
    participant: str | None = None,
    measure: Names = (),
    factors: Names = (),
    between: Names = (),
    stimulus: str | None = None,
    where: Mapping[str, Any] | None = None,
    blanks: Literal["refuse", "drop"] = "refuse",
    exclude_flag: Names = (),
    simulated: bool = False,
    out: str | os.PathLike[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> "dict[str, pd.DataFrame]":
    """Analyse a table of trials as `dbstudy analyze` does, and return the report's tables.

    Args:
        table: A DataFrame, or the path of a CSV, TSV, workbook or Parquet file, with a row per
            trial. It is not changed. A categorical column keeps the order of its categories.
        participant: The column of IDs. The default is participant, subject, id or the like.
        measure: One column to analyse, or several. The default is f1 and time_s, or else the
            only column that could be a measure.
        factors: The factors. Repeats of a condition are then averaged. The default is the
            columns whose combinations each participant has once.
        between: The between-subject factors.
        stimulus: The column that names what each trial showed, if it is not called stimulus.
            Where participants share stimuli, a mixed model decides.
        where: For each column, the value or the list of values of the rows to keep.
        blanks: "drop" leaves out blank cells, which are otherwise refused.
        exclude_flag: Trials with any of these words in the column flags are left out.
        simulated: Label the results as simulated, if the table does not say so itself.
        out: A folder to write the whole report into. By default nothing is written.
        sheet: The sheet of a workbook.
        encoding: The encoding of a text file.
        decimal: The decimal mark, where numbers such as 1,234 leave it open.

    Returns:
        Each table under the name of its CSV file, such as "headlines", "anova", "means",
        "posthoc" and "left_out". One that does not apply has no rows. In "anova", `p_reported`
        is the p that decides. How the table was read is printed on standard error.

    Raises:
        dbstudy.errors.UserError: The table cannot be analysed. The message says where and why.

    Example:
        >>> trials = pandas.DataFrame(
        ...     {
        ...         "participant": [1, 1, 2, 2, 3, 3],
        ...         "tool": ["pen", "mouse"] * 3,
        ...         "errors": [2, 5, 1, 3, 2, 6],
        ...     }
        ... )
        >>> tables = dbstudy.analyze(trials, measure="errors")
        >>> tables["anova"][["effect", "F", "p_reported"]].round(3)
          effect     F  p_reported
        0   tool  27.0       0.035
    """
    import pandas as pd

    from dbstudy.analysis.intake.request import TableRequest
    from dbstudy.analysis.report.data_frames import data_frames, with_origin
    from dbstudy.analysis.report.headlines import left_out_lines
    from dbstudy.analysis.results import analyse
    from dbstudy.analysis.source import table_source
    from dbstudy.data.formats import read_table
    from dbstudy.data.tables.typed_columns import table_from_frame
    from dbstudy.errors import UserError
    from dbstudy.files import expand_home
    from dbstudy.messages import Option, as_keyword, spell
    from dbstudy.paper.findings.judging import PAPER
    from dbstudy.paper.outcomes import BRUSHING

    if blanks not in ("refuse", "drop"):
        raise UserError(Option("blanks") + ' must be "refuse" or "drop".', option="blanks")
    if not isinstance(where, Mapping | None):
        example = "takes a mapping, such as {'phase': 'main'}."
        raise UserError(Option("where") + f" {example}", option="where")
    path, orders = None, {}
    if isinstance(table, pd.DataFrame):
        frame = table.reset_index([n for n in table.index.names if n and n not in table.columns])
        cells = table_from_frame("the DataFrame", frame)
        cells.decimal = decimal
        categorical = frame.select_dtypes("category").items()
        orders = {str(name): _texts(column.cat.categories) for name, column in categorical}
    elif isinstance(table, str | os.PathLike):
        path = expand_home(Path(table))
        if not path.is_file():
            raise UserError(f"There is no file {path}. Check the path.")
        cells = read_table(path, sheet=sheet, encoding=encoding, decimal=decimal)
    else:
        raise UserError(f"Give a DataFrame or the path of a file, not a {type(table).__name__}.")
    request = TableRequest(
        participant=participant,
        measures=_texts(measure),
        factors=_texts(factors),
        between=_texts(between),
        stimulus=stimulus,
        where={str(column): _texts(values) for column, values in (where or {}).items()},
        drop_blanks=blanks == "drop",
        simulated=simulated,
        level_orders=orders,
    )
    source = table_source(cells, request, BRUSHING, path=path, excluded_flags=_texts(exclude_flag))
    for note in (*left_out_lines(source.trials), *source.trials.notes):
        print(spell(note, as_keyword), file=sys.stderr)
    results = analyse(source.trials, PAPER)
    if out is not None:
        from dbstudy.analysis.report.write import write_report

        write_report(source, results, expand_home(Path(out)), as_keyword)
    return {name: with_origin(each, source) for name, each in data_frames(source, results).items()}


def _texts(given: Any) -> list[str]:
    several = isinstance(given, Iterable) and not isinstance(given, str)
    return [str(each) for each in (given if several else [] if given is None else [given])]

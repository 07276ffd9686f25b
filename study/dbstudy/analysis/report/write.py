"""The files of a report."""

from pathlib import Path

from dbstudy.analysis.report import latex, page
from dbstudy.analysis.report.content import gather
from dbstudy.analysis.report.data_frames import data_frames
from dbstudy.analysis.report.folder import Files, picture_files, publish
from dbstudy.analysis.results import Results
from dbstudy.analysis.source import Source
from dbstudy.messages import Spelling


def write_report(source: Source, results: Results, folder: Path, spelling: Spelling) -> Path:
    """Give the page's path. It is written last, so that `make` can go by its date."""
    content = gather(source, results)
    simulated = source.trials.simulated
    files: Files = {
        f"{name}.csv": table for name, table in data_frames(source, results).items() if len(table)
    }
    for picture in content.pictures:
        files |= picture_files(picture, "figures/")
    for table in content.tables_for_print:
        files[f"latex/{table.stem}.tex"] = latex.table_latex(table, simulated=simulated).encode()
    files["latex/all.tex"] = latex.document(content.tables_for_print, simulated=simulated).encode()
    # A typed answer may hold half of a surrogate pair, which UTF-8 cannot.
    files["report.html"] = page.render(content, spelling).encode(errors="backslashreplace")
    publish(files, folder, source, "analyze")
    return folder / "report.html"

"""The files of a report."""

from pathlib import Path

import pandas as pd

from dbstudy.analysis.from_table import export
from dbstudy.analysis.report import latex, page
from dbstudy.analysis.report.content import gather
from dbstudy.analysis.report.folder import Files, picture_files, publish
from dbstudy.analysis.results import Results
from dbstudy.analysis.source import Source


def write_report(source: Source, results: Results, folder: Path) -> Path:
    """Give the page's path. It is written last, so that `make` can go by its date."""
    content = gather(source, results)
    simulated = source.trials.simulated
    files: Files = {
        f"{name}.csv": table for name, table in _tables(source, results).items() if len(table)
    }
    for picture in content.pictures:
        files |= picture_files(picture, "figures/")
    for table in content.tables_for_print:
        files[f"latex/{table.name}.tex"] = latex.table_source(table, simulated=simulated).encode()
    files["latex/all.tex"] = latex.document(content.tables_for_print, simulated=simulated).encode()
    # A typed answer may hold half of a surrogate pair, which UTF-8 cannot.
    files["report.html"] = page.render(content).encode(errors="backslashreplace")
    publish(files, folder, source, "analyze")
    return folder / "report.html"


def _tables(source: Source, results: Results) -> dict[str, pd.DataFrame]:
    findings = [
        {"finding": each.claim.name, "verdict": each.verdict.value, "reason": each.reason}
        | {"statement": each.claim.statement, "found_in": each.claim.found_in}
        | {"rule": each.claim.rule, "paper": "; ".join(each.claim.paper)}
        | {"ours": "; ".join(each.ours)}
        for each in results.findings
    ]
    return {
        "trials": export(source.trials),
        "anova": results.anova,
        "posthoc": results.posthoc,
        "means": results.means,
        "findings": pd.DataFrame(findings),
        "followups": results.followups,
        "followup_posthoc": results.followup_posthoc,
        "anova_log_time": results.anova_log_time,
        "friedman": results.friedman,
        "order": results.order,
        "learning": results.learning,
        "answers": source.answers,
        "left_out": pd.DataFrame(source.trials.left_out.items(), columns=["participant", "reason"]),
    }

"""A report's numbers, as its CSV files hold them."""

from dataclasses import asdict

import pandas as pd

from dbstudy.analysis.exclusion import left_out_for_blanks
from dbstudy.analysis.intake.export import export
from dbstudy.analysis.report.headlines import headlines
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.source import Source

_BEFORE_ORIGIN = ("dbstudy_format", "note", "ours", "reason")
_FINDING = ["finding", "verdict", "reason", "statement", "found_in", "rule", "paper", "ours"]
_OF_TEST = ["mean_difference", "ci_low", "ci_high", "t", "df", "p", "cohens_dz", "test"]


def data_frames(source: Source, results: Results) -> dict[str, pd.DataFrame]:
    """By name, and perhaps with no rows."""
    trials = source.trials
    findings = [
        (
            *(each.claim.name, each.verdict.value, each.reason, each.claim.statement),
            *(each.claim.found_in, each.claim.rule, "; ".join(each.claim.paper)),
            "; ".join(each.ours),
        )
        for each in results.findings
    ]
    checks = [
        {"finding": finding.claim.name, "check": check.expectation, "verdict": check.verdict.value}
        | dict(check.test or {})
        for finding in results.findings
        for check in finding.checks
    ]
    rating_pairs = [
        {"question": rating.question.key, "factor": rating.factor} | pair
        for rating in source.ratings
        if rating.pairs is not None
        for pair in select(rating.pairs)
    ]
    left_out = [*((*each, "") for each in trials.left_out.items()), *left_out_for_blanks(trials)]
    return {
        "headlines": pd.DataFrame(map(asdict, headlines(results))),
        "trials": export(trials, trials.frame),
        "anova": results.anova,
        "posthoc": results.posthoc,
        "means": results.means,
        "findings": pd.DataFrame(findings, columns=_FINDING),
        "finding_checks": pd.DataFrame(checks, columns=["finding", "check", "verdict", *_OF_TEST]),
        "followups": results.followups,
        "followup_posthoc": results.followup_posthoc,
        "anova_log_time": results.anova_log_time,
        "ratios": results.ratios,
        "anova_secondary": results.anova_secondary,
        "means_secondary": results.means_secondary,
        "courses": source.courses,
        "robustness": results.robustness,
        "friedman": results.friedman,
        "order": results.order,
        "learning": results.learning,
        "answers": source.answers,
        "rating_pairs": pd.DataFrame(rating_pairs),
        "excluded": export(trials, trials.excluded.reindex(columns=trials.frame.columns)),
        "left_out": pd.DataFrame(left_out, columns=["participant", "reason", "measure"]),
    }


def with_origin(table: pd.DataFrame, source: Source) -> pd.DataFrame:
    """Scripts may go by position, so the columns that came after 0.1.0 follow `origin`."""
    ends = (table.columns.get_loc(name) + 1 for name in _BEFORE_ORIGIN if name in table)
    marked = table.copy()
    marked.insert(next(ends, table.shape[1]), "origin", source.trials.origin.value)
    return marked

"""The statistics as tables for reading."""

from itertools import groupby

import pandas as pd

from dbstudy.analysis.apa import (
    MEASURE_NAMES,
    NOT_ESTIMABLE,
    amount,
    degrees,
    effect_label,
    effect_words,
    interval,
    label,
    number,
    p_value,
    share,
)
from dbstudy.analysis.report.text_table import TextTable, reasons
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.trials import LOG_TIME, MEASURES

PAIR_HEADER = ["Comparison", "Difference", "95% CI", "t", "df", "p Bonf.", "Family", "dz"]
PAIR_NOTE = (
    "Paired t-tests on participants' means. Each p is multiplied by the size of its family; the "
    "intervals are not widened. dz is the mean difference over the SD of the differences."
)


def findings_table(results: Results) -> TextTable:
    rows = [
        [
            *(each.claim.name, f"{each.claim.statement} ({each.claim.found_in})"),
            *("\n".join(each.claim.paper), "\n".join(each.ours), each.verdict.value),
        ]
        for each in results.findings
    ]
    header = ["", "Finding", "Jeon et al.", "This study", "Verdict"]
    caption = "The findings of Jeon et al. beside this study"
    return TextTable("findings", caption, header, rows, 5, widths=(0.07, 0.21, 0.31, 0.28, 0.13))


def means_table(results: Results, factor: str, within: str = "") -> TextTable:
    f1, time = (select(results.means, measure=m, factor=factor, within=within) for m in MEASURES)
    by = [factor, within] if within else [factor]
    rows = [
        [label(a[key]) for key in ("level", "within_level") if a[key]] + _mean(a) + _mean(b)
        for a, b in zip(f1, time, strict=True)
    ]
    header = [*map(label, by), "F1", "SD", "95% CI", "Time (s)", "SD", "95% CI"]
    note = "Means and SDs of participants' means, with within-subject intervals."
    note += reasons(("SDs and intervals", row["note"]) for row in f1)
    caption = f"F1 and time by {' and '.join(map(effect_words, by))}"
    return TextTable(f"means_{'_by_'.join(by)}", caption, header, rows, len(by), note)


def anova_table(results: Results, measure: str) -> TextTable:
    source = results.anova_log_time if measure == LOG_TIME else results.anova
    tests = select(source, measure=measure)
    rows = [
        [
            effect_label(test["effect"]),
            *_f_test(test["df1"], test["df2"], test["F"], test["p"]),
            *(share(test["eps_gg"]), p_value(test["p_gg"])),
            *(share(test["eta2_p"]), share(test["eta2_g"])),
            *_mauchly(test),
        ]
        for test in tests
    ]
    header = ["Effect", "df", "F", "p", "ε", "p GG", "η²p", "η²G", "Mauchly W", "p W"]
    note = "ε and p GG: Greenhouse-Geisser. Decisions rest on p GG, or on p where there is none."
    note += reasons((effect_label(test["effect"]), test["note"]) for test in tests)
    caption = f"Repeated-measures ANOVA on {MEASURE_NAMES[measure]}"
    significant = _below_alpha(tests, "p_reported")
    return TextTable(f"anova_{measure}", caption, header, rows, 1, note, significant)


def posthoc_table(results: Results, measure: str) -> TextTable:
    tests = select(results.posthoc, measure=measure)
    caption = f"Post-hoc tests on {MEASURE_NAMES[measure]}"
    groups = [label(test["factor"]) for test in tests]
    return _pairs_table(f"posthoc_{measure}", caption, "Factor", groups, tests)


def followup_tables(results: Results) -> list[tuple[TextTable, TextTable | None]]:
    """For each way of splitting an interaction: its tests, and its pairs if it is two-way."""
    tables = []
    for (measure, interaction, within), group in groupby(
        select(results.followups), lambda row: (row["measure"], row["interaction"], row["within"])
    ):
        tests = list(group)
        effect = tests[0]["effect"]
        name = f"followup_{measure}_{effect.replace(':', '_')}_within_{within}"
        subject = (
            f"{effect_words(effect)} within each level of {effect_words(within)}, "
            f"on {MEASURE_NAMES[measure]}"
        )
        pairs = select(
            results.followup_posthoc, measure=measure, interaction=interaction, within=within
        )
        levels = [label(pair["level"]) for pair in pairs]
        detail = _pairs_table(f"{name}_pairs", f"Pairs of {subject}", label(within), levels, pairs)
        tables.append((_followup(name, f"Effect of {subject}", tests), detail if pairs else None))
    return tables


def friedman_table(results: Results) -> TextTable:
    tests = select(results.friedman)
    rows = [
        [
            *(_measure(test), label(test["factor"]), number(test["chi2"]), str(test["df"])),
            *(p_value(test["p"]), share(test["kendalls_w"])),
        ]
        for test in tests
    ]
    header = ["Measure", "Factor", "χ²", "df", "p", "Kendall W"]
    note = "On the ranks of each participant's means." + _reasons_by_measure(tests)
    return TextTable("friedman", "Friedman tests", header, rows, 2, note, _below_alpha(tests, "p"))


def order_table(results: Results) -> TextTable:
    tests = select(results.order)
    rows = [[_measure(t), *_f_test(t["df1"], t["df2"], t["F"], t["p"])] for t in tests]
    first = effect_words(results.trials.first_factor)
    note = f"ANOVA of block means, given participant and {first}." + _reasons_by_measure(tests)
    header = ["Measure", "df", "F", "p"]
    caption = "Effect of a block's position"
    return TextTable("order", caption, header, rows, 1, note, _below_alpha(tests, "p"))


def learning_table(results: Results) -> TextTable:
    tests = select(results.learning)
    rows = []
    for test in tests:
        digits = 4 if test["measure"] == "f1" else 2
        slope, low, high = (number(test[key], digits) for key in ("slope", "ci_low", "ci_high"))
        bounds = NOT_ESTIMABLE if test["note"] else f"[{low}, {high}]"
        statistics = [number(test["t"]), number(test["df"], 0), p_value(test["p"])]
        rows.append([_measure(test), slope, bounds, *statistics])
    note = "Regression on a trial's place in its block, given the condition and the block's mean."
    note += _reasons_by_measure(tests)
    header = ["Measure", "Change per trial", "95% CI", "t", "df", "p"]
    caption = "Learning within blocks"
    return TextTable("learning", caption, header, rows, 1, note, _below_alpha(tests, "p"))


def _followup(name: str, caption: str, tests: list[dict]) -> TextTable:
    rows = [
        [
            label(test["level"]),
            *_f_test(test["df1"], test["df2"], test["F"], test["p"]),
            *(p_value(test["p_gg"]), p_value(test["p_bonferroni"]), share(test["eta2_p"])),
            *_f_test(test["df1"], *(test[f"trial_level_{key}"] for key in ("df2", "F", "p"))),
        ]
        for test in tests
    ]
    header = [label(tests[0]["within"]), "df", "F", "p", "p GG", "p Bonf.", "η²p"]
    header += ["Trial-level df", "Trial-level F", "Trial-level p"]
    note = (
        f"Repeated-measures tests; p Bonf. is p GG (or else p) times {len(tests)}. The trial-level "
        "columns are the paper's version, which counts one participant's trials as independent: "
        "use them only to compare with it."
    )
    note += reasons((label(test["level"]), test["note"]) for test in tests)
    return TextTable(name, caption, header, rows, 1, note, _below_alpha(tests, "p_bonferroni"))


def _pairs_table(
    name: str, caption: str, by: str, groups: list[str], tests: list[dict]
) -> TextTable:
    rows = [
        [
            group,
            f"{label(test['a'])} − {label(test['b'])}",
            amount(test["mean_difference"], test["measure"]),
            interval(test["ci_low"], test["ci_high"], test["measure"]),
            *(number(test["t"]), str(test["df"]), p_value(test["p_bonferroni"])),
            *(str(test["family_size"]), number(test["cohens_dz"])),
        ]
        for group, test in zip(groups, tests, strict=True)
    ]
    note = PAIR_NOTE + reasons(zip(groups, (test["note"] for test in tests), strict=True))
    significant = _below_alpha(tests, "p_bonferroni")
    return TextTable(name, caption, [by, *PAIR_HEADER], rows, 2, note, significant)


def _mean(row: dict) -> list[str]:
    measure = row["measure"]
    bounds = interval(row["ci_low"], row["ci_high"], measure)
    return [amount(row["mean"], measure), amount(row["sd"], measure), bounds]


def _f_test(df1: float, df2: float, f: float, p: float) -> list[str]:
    return [NOT_ESTIMABLE if pd.isna(df1) else degrees(df1, df2), number(f), p_value(p)]


def _mauchly(test: dict) -> list[str]:
    if test["df1"] == 1:
        return ["–", "–"]
    return [share(test["mauchly_w"], 3), p_value(test["mauchly_p"])]


def _measure(test: dict) -> str:
    return MEASURE_NAMES[test["measure"]].capitalize()


def _reasons_by_measure(tests: list[dict]) -> str:
    return reasons((_measure(test), test["note"]) for test in tests)


def _below_alpha(tests: list[dict], column: str) -> list[bool]:
    return [test[column] < ALPHA for test in tests]

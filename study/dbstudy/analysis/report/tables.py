"""The statistics as tables for reading."""

from collections.abc import Iterator
from itertools import groupby

import pandas as pd

from dbstudy.analysis import apa
from dbstudy.analysis.apa import amount, degrees, effect_label, effect_words, label, number, share
from dbstudy.analysis.conventions import Measure
from dbstudy.analysis.report.text_table import TextTable, reasons
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.stats.mixed import MIXED
from dbstudy.analysis.trials import Trials

_CORRECTED = "Each p and its interval are Bonferroni-corrected for the size of its family."


def findings_table(results: Results) -> TextTable | None:
    if not results.literature or not results.findings:
        return None
    rows = [
        [
            *(each.claim.name, f"{each.claim.statement} ({each.claim.found_in})"),
            *("\n".join(each.claim.paper), "\n".join(each.ours), each.verdict.value),
        ]
        for each in results.findings
    ]
    authors = results.literature.authors
    header = ["", "Finding", authors, "This study", "Verdict"]
    caption = f"The findings of {authors} beside this study"
    return TextTable("findings", caption, header, rows, 5, widths=(0.08, 0.2, 0.3, 0.29, 0.13))


def means_table(
    results: Results, factor: str, within: str = "", *, brief: bool = False
) -> TextTable:
    """A `brief` one has no geometric means, and fits a terminal."""
    trials, by = results.trials, [factor, within] if within else [factor]
    measures = trials.main_measures
    found = [
        (measure, row)
        for measure in measures
        for row in select(results.means, measure=measure.name, factor=factor, within=within)
    ]
    timed = not brief and any(measure.duration for measure in measures)
    rows = [
        [
            *(
                apa.axis_name(measure),
                *(label(row[k]) for k in ("level", "within_level") if row[k]),
            ),
            *(str(row["n"]), *_centre(row, measure)),
            *[amount(row["geometric_mean"], measure) if measure.duration else "–"] * timed,
        ]
        for measure, row in found
    ]
    header = ["Measure", *map(effect_label, by), "n", "M", "SD", "95% CI", "Mdn"]
    note = f"M and SD are of participants' means, Mdn of the trials. {intervals_note(results, by)}"
    note += reasons((apa.axis_name(measure), row["note"]) for measure, row in found)
    caption = f"{apa.measure_names(measures)} by {' and '.join(map(effect_words, by))}"
    header += ["Geometric mean"] * timed
    return TextTable(
        f"means_{'_by_'.join(by)}", caption, header, rows, 1 + len(by), note, grouped=True
    )


def intervals_note(results: Results, by: list[str]) -> str:
    within = (
        "within-subject, for comparing conditions"
        if set(by) - set(results.trials.between)
        else "of each group's mean"
    )
    return f"Intervals are {within}{', and allow for shared stimuli' * results.shares_stimuli}."


def secondary_table(results: Results) -> TextTable | None:
    trials, factor = results.trials, results.trials.first_factor
    rows, tests = [], select(results.anova_secondary)
    for test in tests:
        measure = trials.measures[test["measure"]]
        means = select(results.means_secondary, measure=measure.name)
        cells = [
            f"{amount(row['mean'], measure)} ({amount(row['median'], measure)})"
            if pd.notna(row["mean"])
            else apa.NOT_ESTIMABLE
            for row in means
        ]
        rows.append([apa.axis_name(measure), *cells, *_deciding(test)])
    header = ["Measure", *map(label, trials.factors[factor]), "df", "F", "p"]
    note = (
        f"Means, with medians in brackets, and the deciding test of {effect_words(factor)}. These "
        "tests are exploratory, and not corrected for their number."
    )
    note += _reasons_by_measure(trials, [test for test in tests if pd.isna(test["p_reported"])])
    caption = f"Further measures by {effect_words(factor)}"
    significant = _below_alpha(tests, "p_reported")
    return TextTable("secondary", caption, header, rows, 1, note, significant) if rows else None


def effect_tables(
    trials: Trials, table: pd.DataFrame, measure: Measure, log: bool = False
) -> Iterator[TextTable]:
    """The mixed model, where there is one, and the ANOVA."""
    name, title = (
        (measure.log_name, f"log {measure.title}") if log else (measure.name, measure.title)
    )
    tests = select(table, measure=name)
    mixed = any(pd.notna(test["random_terms"]) for test in tests)
    if mixed:
        yield _mixed_table(name, title, tests)
    rows = [
        [
            effect_label(test["effect"]),
            *_f_test(test["df1"], test["df2"], test["F"], test["p"]),
            *(share(test["eps_gg"]), apa.p_value(test["p_gg"])),
            *(share(test["eta2_p"]), share(test["eta2_g"])),
            *_mauchly(test),
        ]
        for test in tests
    ]
    header = ["Effect", "df", "F", "p", "ε", "p GG", "η²p", "η²G", "Mauchly W", "p W"]
    note = "ε and p GG: Greenhouse-Geisser. "
    note += (
        "This ANOVA ignores that stimuli are shared, so the table above decides."
        if mixed
        else "Decisions rest on p GG."
    )
    if not trials.within:
        header, *rows = ([*row[:4], *row[6:8]] for row in (header, *rows))
        note = ""
    note += " Type III sums of squares." * bool(trials.between)
    note += reasons((effect_label(test["effect"]), test["note"]) for test in tests)
    caption = f"{apa.sentence_case(apa.anova_kind(trials))} on {title}"
    significant = [] if mixed else _below_alpha(tests, "p_reported")
    yield TextTable(f"anova_{name}", caption, header, rows, 1, note.strip(), significant)


def posthoc_table(results: Results, measure: Measure) -> TextTable:
    tests = select(results.posthoc, measure=measure.name)
    caption = f"Post-hoc tests on {measure.title}"
    groups = [effect_label(test["factor"]) for test in tests]
    return _pairs_table(results.trials, f"posthoc_{measure.name}", caption, "Factor", groups, tests)


def ratios_table(results: Results, measure: Measure) -> TextTable:
    tests = select(results.ratios, measure=measure.name)
    rows = [
        [
            *(effect_label(test["factor"]), f"{label(test['a'])} / {label(test['b'])}"),
            number(test["ratio"]),
            apa.ratio_interval(test["ci_low_bonferroni"], test["ci_high_bonferroni"]),
            *_t_test(test),
        ]
        for test in tests
    ]
    header = ["Factor", "Comparison", "Ratio", "95% CI", "t", "df", "p Bonf.", "Family"]
    note = f"The post-hoc tests on log {measure.title}. 1.25 means 25% longer. {_CORRECTED}"
    note += reasons((effect_label(test["factor"]), test["note"]) for test in tests)
    caption = f"Ratios of geometric mean {measure.title}"
    significant = _below_alpha(tests, "p_bonferroni")
    return TextTable(
        f"ratios_{measure.name}", caption, header, rows, 2, note, significant, grouped=True
    )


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
            f"on {results.trials.measures[measure].title}"
        )
        pairs = select(
            results.followup_posthoc, measure=measure, interaction=interaction, within=within
        )
        levels, detail = [label(pair["level"]) for pair in pairs], None
        if pairs:
            about = f"{name}_pairs", f"Pairs of {subject}", effect_label(within)
            detail = _pairs_table(results.trials, *about, levels, pairs)
        tables.append(
            (_followup(name, f"Effect of {subject}", tests, bool(results.findings)), detail)
        )
    return tables


def rank_table(results: Results) -> TextTable:
    tests = select(results.friedman)
    rows = [
        [
            *(_measure(results.trials, test), effect_label(test["factor"]), test["test"]),
            *(number(test["chi2"]), str(test["df"]), apa.p_value(test["p"])),
            "–" if test["factor"] in results.trials.between else share(test["kendalls_w"]),
        ]
        for test in tests
    ]
    header = ["Measure", "Factor", "Test", "χ²", "df", "p", "Kendall W"]
    note = "On the ranks of participants' means."
    if results.shares_stimuli:
        note += " These ignore shared stimuli, so the check above uses the mixed model on ranks."
    note += _reasons_by_measure(results.trials, tests)
    significant = [] if results.shares_stimuli else _below_alpha(tests, "p")
    return TextTable("friedman", "Rank tests", header, rows, 3, note, significant, grouped=True)


def fragility_table(results: Results) -> TextTable | None:
    def conclusion(words: str, p: float) -> str:
        return words if pd.isna(p) else f"{words} ({apa.p_clause(p)})"

    rows = [
        [
            *(apa.sentence_case(row["check"]), _measure(results.trials, row)),
            f"Finding {row['finding']}" if row["finding"] else effect_label(row["effect"]),
            conclusion(row["conclusion"], row["p_reported"]),
            conclusion(row["conclusion_check"], row["p_check"]),
        ]
        for row in select(results.robustness, changed=True)
    ]
    header = ["Check", "Measure", "Result", "Main analysis", "In the check"]
    caption, widths = (
        "Conclusions that another analysis would change",
        (0.22, 0.12, 0.2, 0.23, 0.23),
    )
    return TextTable("robustness", caption, header, rows, 5, widths=widths) if rows else None


def order_table(results: Results) -> TextTable:
    tests, trials = select(results.order), results.trials
    rows = [[_measure(trials, t), *_f_test(t["df1"], t["df2"], t["F"], t["p"])] for t in tests]
    note = f"ANOVA of block means, given participant and {effect_words(trials.first_factor)}."
    note += _reasons_by_measure(trials, tests)
    header = ["Measure", "df", "F", "p"]
    caption = "Effect of a block's position"
    return TextTable("order", caption, header, rows, 1, note, _below_alpha(tests, "p"))


def learning_table(results: Results) -> TextTable:
    tests, trials = select(results.learning), results.trials
    rows = []
    for test in tests:
        measure = trials.measures[test["measure"]]
        rows.append(
            [
                *(apa.axis_name(measure), amount(test["slope"], measure, 1)),
                apa.interval(test["ci_low"], test["ci_high"], measure, 1),
                *(number(test["t"]), number(test["df"], 0), apa.p_value(test["p"])),
            ]
        )
    note = "Regression on a trial's place in its block, given the condition and the block's mean."
    note += _reasons_by_measure(trials, tests)
    header = ["Measure", "Change per trial", "95% CI", "t", "df", "p"]
    caption = "Learning within blocks"
    return TextTable("learning", caption, header, rows, 1, note, _below_alpha(tests, "p"))


def _mixed_table(name: str, title: str, tests: list[dict]) -> TextTable:
    rows = [
        [
            effect_label(test["effect"]),
            *_f_test(test["df1"], test["df2_mixed"], test["F_mixed"], test["p_mixed"]),
            *(apa.p_value(test["p_gg"]), apa.p_value(test["p_reported"])),
        ]
        for test in tests
    ]
    header = ["Effect", "df", "F", "p", "ANOVA's p GG", "Deciding p"]
    note = "Participants and stimuli are crossed random effects; df are Satterthwaite's."
    if overruled := [effect_label(t["effect"]) for t in tests if t["p_reported"] > t["p_mixed"]]:
        note += (
            f" {'; '.join(overruled)}: the model assumes sphericity, which is in doubt here, so "
            "the effect must pass the corrected ANOVA too."
        )
    note += reasons((effect_label(t["effect"]), t["note"]) for t in tests if pd.isna(t["p_mixed"]))
    significant = _below_alpha(tests, "p_reported")
    return TextTable(f"mixed_{name}", f"Mixed model of {title}", header, rows, 1, note, significant)


def _followup(name: str, caption: str, tests: list[dict], like_paper: bool) -> TextTable:
    mixed = any(pd.notna(test["random_terms"]) for test in tests)
    rows = [
        [
            *(label(test["level"]), *_deciding(test), apa.p_value(test["p_bonferroni"])),
            apa.p_value(test["p_gg"]) if mixed else share(test["eta2_p"]),
            *_f_test(test["df1"], *(test[f"trial_level_{key}"] for key in ("df2", "F", "p"))),
        ]
        for test in tests
    ]
    header = [effect_label(tests[0]["within"]), "df", "F", "p", "p Bonf."]
    header += [
        "ANOVA's p GG" if mixed else "η²p",
        "Trial-level df",
        "Trial-level F",
        "Trial-level p",
    ]
    kind = "mixed model" if mixed else "ANOVA, corrected for sphericity,"
    note = f"The {kind} on each level's own trials; p Bonf. is p times {len(tests)}."
    if like_paper:
        note += (
            " The trial-level columns are the paper's version, which counts one participant's "
            "trials as independent: use them only to compare with it."
        )
    else:
        header, *rows = (row[:-3] for row in (header, *rows))
    note += reasons((label(t["level"]), t["note"]) for t in tests if pd.isna(t["p_reported"]))
    return TextTable(name, caption, header, rows, 1, note, _below_alpha(tests, "p_bonferroni"))


def _pairs_table(
    trials: Trials, name: str, caption: str, by: str, groups: list[str], tests: list[dict]
) -> TextTable:
    measure = trials.measures[tests[0]["measure"]]
    rows = [
        [
            *(group, f"{label(test['a'])} − {label(test['b'])}"),
            amount(test["mean_difference"], measure),
            apa.difference_interval(test["ci_low_bonferroni"], test["ci_high_bonferroni"], measure),
            *(*_t_test(test), number(test["cohens_dz"])),
        ]
        for group, test in zip(groups, tests, strict=True)
    ]
    symbols = dict.fromkeys(apa.d_symbol(test["factor"] in trials.between) for test in tests)
    meanings = {"dz": "the SD of participants' differences", "d": "the pooled SD within groups"}
    note = "t-tests on participants' means."
    if any(test["test"] == MIXED for test in tests):
        note = "Contrasts in the mixed model of each pair's own trials."
    note += f" {_CORRECTED}"
    note += "".join(f" {each} is the difference over {meanings[each]}." for each in symbols)
    note += reasons(zip(groups, (test["note"] for test in tests), strict=True))
    header = [by, "Comparison", "Difference", "95% CI", "t", "df", "p Bonf.", "Family"]
    significant = _below_alpha(tests, "p_bonferroni")
    header.append(" or ".join(symbols))
    return TextTable(name, caption, header, rows, 2, note, significant, grouped=True)


def _centre(row: dict, measure: Measure) -> list[str]:
    mean, sd, median = (amount(row[key], measure) for key in ("mean", "sd", "median"))
    return [mean, sd, apa.interval(row["ci_low"], row["ci_high"], measure), median]


def _t_test(test: dict) -> list[str]:
    p = apa.p_value(test["p_bonferroni"])
    return [number(test["t"]), degrees(test["df"]), p, str(test["family_size"])]


def _deciding(test: dict) -> list[str]:
    return _f_test(*(test[f"{key}_reported"] for key in ("df1", "df2", "F", "p")))


def _f_test(df1: float, df2: float, f: float, p: float) -> list[str]:
    return [degrees(df1, df2), number(f), apa.p_value(p)]


def _mauchly(test: dict) -> list[str]:
    if test["eps_gg"] == 1 and pd.isna(test["mauchly_w"]):
        return ["–", "–"]
    return [share(test["mauchly_w"], 3), apa.p_value(test["mauchly_p"])]


def _measure(trials: Trials, test: dict) -> str:
    return apa.sentence_case(trials.measures[test["measure"]].title)


def _reasons_by_measure(trials: Trials, tests: list[dict]) -> str:
    return reasons((_measure(trials, test), test["note"]) for test in tests)


def _below_alpha(tests: list[dict], column: str) -> list[bool]:
    return [test[column] < ALPHA for test in tests]

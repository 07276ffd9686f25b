"""Names and numbers as a reader sees them, in APA style."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from dbstudy.analysis.conventions import Measure
from dbstudy.analysis.stats.estimability import NOT_ESTIMABLE
from dbstudy.analysis.trials import Provenance, Trials
from dbstudy.design.variables import VARIABLES
from dbstudy.design.variables.variable import level_text

SIMULATED = "SIMULATED DATA"
ORIGIN_LINES = {
    Provenance.SIMULATED: (
        f"{SIMULATED}: made by a model. These results are no evidence about people."
    ),
    Provenance.PEOPLE: "Data from human participants.",
    Provenance.UNKNOWN: "Origin unknown: the table does not say whether people made these trials.",
}

LEVEL_TITLES = {
    str(level): title for each in VARIABLES.values() for level, title in each.level_titles.items()
}


def label(name: str) -> str:
    """A level as a heading. Anything but a plain identifier stays as it was written."""
    if name in LEVEL_TITLES:
        return LEVEL_TITLES[name]
    is_plain = re.fullmatch(r"[a-z][a-z0-9_]*", name)
    return name.replace("_", " ").capitalize() if is_plain else name


def level_words(factor: str, level: str, named: bool = False) -> str:
    """A level's name inside a sentence, which may have `named` its factor already."""
    variable, words = VARIABLES.get(factor), effect_words(factor)
    if variable and (level in variable.level_words or variable.phrase != "{}"):
        return variable.level_words.get(level) or variable.phrase.format(level)
    # A bare number or letter says nothing without its factor, and "absent" says little.
    if re.fullmatch(r"[\d.,-]+|.", level):
        return f"{words} {level}"
    if variable:
        return label(level)
    return level if named or level.casefold().startswith(words) else f"{words} {level}"


def effect_label(effect: str) -> str:
    names = effect.split(":")
    return " × ".join(VARIABLES[name].title if name in VARIABLES else label(name) for name in names)


def effect_words(effect: str) -> str:
    """An effect's name inside a sentence."""
    return effect_label(effect).lower()


def effect_phrase(effect: str) -> str:
    words = effect_words(effect)
    return f"the {words} interaction" if ":" in effect else f"the effect of {words}"


def variables_with_levels(variables: Mapping[str, Iterable[Any]]) -> str:
    return series(
        [
            f"{effect_words(name)} ({', '.join(label(level_text(level)) for level in levels)})"
            for name, levels in variables.items()
        ]
    )


def anova_kind(trials: Trials) -> str:
    if not trials.between:
        return "repeated-measures ANOVA"
    return "mixed-design ANOVA" if trials.within else "between-subjects ANOVA"


def measure_names(measures: Iterable[Measure]) -> str:
    """To open a sentence."""
    return sentence_case(series([measure.title for measure in measures]))


def axis_name(measure: Measure) -> str:
    return sentence_case(measure.title) + (f" ({measure.unit})" if measure.unit else "")


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def series(parts: list[str], word: str = "and") -> str:
    return f" {word} ".join([", ".join(parts[:-1]), parts[-1]]) if len(parts) > 1 else parts[0]


def number(value: float, digits: int = 2) -> str:
    if pd.isna(value):
        return NOT_ESTIMABLE
    return f"{value:z.{digits}f}".replace("-", "−")


def share(value: float, digits: int = 2) -> str:
    """A statistic that cannot pass 1, which APA style gives no leading zero."""
    if 0 < value < 10**-digits / 2:
        return f"< {share(10**-digits, digits)}"
    return number(value, digits).removeprefix("0")


def amount(value: float, measure: Measure, more_digits: int = 0) -> str:
    return number(value, (2 if measure.digits is None else measure.digits) + more_digits)


def with_unit(value: float, measure: Measure) -> str:
    if pd.isna(value):
        return NOT_ESTIMABLE
    return f"{amount(value, measure)} {measure.unit}".strip()


def interval(low: float, high: float, measure: Measure, more_digits: int = 0) -> str:
    if pd.isna(low):
        return NOT_ESTIMABLE
    return f"[{amount(low, measure, more_digits)}, {amount(high, measure, more_digits)}]"


def difference_interval(low: float, high: float, measure: Measure) -> str:
    """Within what the measure's range allows, and with the digits to show which side of 0 it is."""
    if pd.isna(low):
        return NOT_ESTIMABLE
    span = measure.high - measure.low
    more = _digits_to_show(min(abs(low), abs(high)), measure.digits or 0)
    return interval(max(low, -span), min(high, span), measure, more)


def ratio_interval(low: float, high: float) -> str:
    if pd.isna(low):
        return NOT_ESTIMABLE
    digits = 2 + _digits_to_show(min(abs(low - 1), abs(high - 1)), 2)
    return f"[{number(low, digits)}, {number(high, digits) if high < 1000 else '> 1000'}]"


def _digits_to_show(distance: float, digits: int) -> int:
    """How many more it takes for this not to be rounded to zero."""
    return next((more for more in range(4) if round(distance, digits + more)), 0)


def p_value(p: float) -> str:
    if pd.isna(p):
        return NOT_ESTIMABLE
    if p < 0.001:
        return "< .001"
    if p > 0.999:
        return "> .999"
    # A significant result must not be printed as .050.
    return "< .05" if 0.0495 <= p < 0.05 else share(p, 3)


def p_clause(p: float) -> str:
    return _equation("p", p_value(p))


def degrees(*values: float) -> str:
    if any(map(pd.isna, values)):
        return NOT_ESTIMABLE
    return ", ".join(f"{value:.2f}".removesuffix(".00") for value in values)


def plain_f_clause(df1: float, df2: float, f: float, p: float) -> str:
    return f"F({degrees(df1, df2)}) = {number(f)}, {p_clause(p)}"


def f_clause(test: Mapping[str, Any], p: str = "p_reported") -> str:
    """The test that decides, from a row of an ANOVA table."""
    if pd.isna(test[p]):
        return str(test["note"])
    clause = plain_f_clause(test["df1_reported"], test["df2_reported"], test["F_reported"], test[p])
    # The ANOVA's effect size would count shared stimuli as part of the effect.
    if pd.notna(test["p_mixed"]):
        return clause
    return f"{clause}, {_equation('η²p', share(test['eta2_p']))}"


def t_clause(test: Mapping[str, Any], measure: Measure, symbol: str) -> str:
    """A row of a post-hoc table, with Bonferroni's p and the interval that goes with it."""
    if test["note"]:
        return str(test["note"])
    bounds = difference_interval(test["ci_low_bonferroni"], test["ci_high_bonferroni"], measure)
    return (
        f"difference {with_unit(test['mean_difference'], measure)}, 95% CI {bounds}, "
        f"t({degrees(test['df'])}) = {number(test['t'])}, {p_clause(test['p_bonferroni'])}, "
        f"{symbol} = {number(test['cohens_dz'])}"
    )


def d_symbol(between: bool) -> str:
    return "d" if between else "dz"


def _equation(symbol: str, value: str) -> str:
    return f"{symbol} {value}" if value[0] in "<>" else f"{symbol} = {value}"

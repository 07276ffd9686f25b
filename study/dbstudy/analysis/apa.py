"""Names and numbers as a reader sees them, in APA style."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from dbstudy.analysis.trials import LOG_TIME, Provenance
from dbstudy.design.variables import VARIABLES

NOT_ESTIMABLE = "not estimable"
SIMULATED = "SIMULATED DATA"
ORIGIN_LINES = {
    Provenance.SIMULATED: (
        f"{SIMULATED}: made by a model. These results are no evidence about people."
    ),
    Provenance.PEOPLE: "Data from human participants.",
    Provenance.UNKNOWN: "Origin unknown: the table does not say whether people made these trials.",
}

MEASURE_NAMES = {"f1": "F1", "time_s": "time", LOG_TIME: "log time"}
AXIS_NAMES = {"f1": "F1", "time_s": "Time (s)", LOG_TIME: "Log time"}

# In order of display.
KNOWN_NAMES = {
    str(name): title
    for variable in VARIABLES.values()
    for name, title in [(variable.name, variable.title), *variable.level_titles.items()]
}


def label(name: str) -> str:
    """A factor or level as a heading. Anything but a plain identifier stays as it was written."""
    if name in KNOWN_NAMES:
        return KNOWN_NAMES[name]
    return name.replace("_", " ").capitalize() if re.fullmatch(r"[a-z][a-z0-9_]*", name) else name


def level_words(factor: str, level: str) -> str:
    """A level's name inside a sentence."""
    variable = VARIABLES.get(factor)
    if variable is None or (variable.phrase == "{}" and level not in variable.level_words):
        return label(level)
    return variable.level_words.get(level) or variable.phrase.format(level)


def effect_label(effect: str) -> str:
    return " × ".join(label(name) for name in effect.split(":"))


def effect_words(effect: str) -> str:
    """An effect's name inside a sentence."""
    return effect_label(effect).lower()


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def joined(parts: list[str], word: str = "and") -> str:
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


def amount(value: float, measure: str) -> str:
    return number(value, 1 if measure == "time_s" else 3)


def with_unit(value: float, measure: str) -> str:
    return amount(value, measure) + (" s" if measure == "time_s" else "")


def interval(low: float, high: float, measure: str) -> str:
    return NOT_ESTIMABLE if pd.isna(low) else f"[{amount(low, measure)}, {amount(high, measure)}]"


def p_value(p: float) -> str:
    if p < 0.001:
        return "< .001"
    if p > 0.999:
        return "> .999"
    # A significant result must not be printed as .050.
    return "< .05" if 0.0495 <= p < 0.05 else share(p, 3)


def p_clause(p: float) -> str:
    return _equation("p", p_value(p))


def degrees(*values: float) -> str:
    digits = 0 if all(value == round(value) for value in values) else 2
    return ", ".join(f"{value:.{digits}f}" for value in values)


def plain_f_clause(df1: float, df2: float, f: float, p: float) -> str:
    return f"F({degrees(df1, df2)}) = {number(f)}, {p_clause(p)}"


def f_clause(test: Mapping[str, Any]) -> str:
    """A row of an ANOVA table, with corrected degrees of freedom where epsilon is estimable."""
    if pd.isna(test["F"]):
        return str(test["note"])
    epsilon = 1.0 if pd.isna(test["eps_gg"]) else test["eps_gg"]
    df1, df2 = epsilon * test["df1"], epsilon * test["df2"]
    clause = plain_f_clause(df1, df2, test["F"], test["p_reported"])
    clause += f", {_equation('η²p', share(test['eta2_p']))}"
    return clause + (" (uncorrected)" if pd.isna(test["eps_gg"]) else "")


def t_clause(test: Mapping[str, Any]) -> str:
    """A row of a post-hoc table, with its Bonferroni p."""
    if test["note"]:
        return str(test["note"])
    measure = test["measure"]
    return (
        f"difference {with_unit(test['mean_difference'], measure)}, "
        f"95% CI {interval(test['ci_low'], test['ci_high'], measure)}, "
        f"t({test['df']}) = {number(test['t'])}, {p_clause(test['p_bonferroni'])}, "
        f"dz = {number(test['cohens_dz'])}"
    )


def _equation(symbol: str, value: str) -> str:
    return f"{symbol} {value}" if value[0] in "<>" else f"{symbol} = {value}"

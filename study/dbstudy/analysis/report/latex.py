"""Tables for LaTeX. They are pure ASCII and compile with or without booktabs and graphicx."""

import re
import unicodedata
from collections.abc import Iterable

from dbstudy.analysis.apa import NOT_ESTIMABLE, SIMULATED
from dbstudy.analysis.report.text_table import STATISTIC_HEADING, TextTable

ABBREVIATED = "n.e."

SYMBOLS = {
    **{char: f"\\{char}" for char in "&%$#_{}"},
    # After a row's \\, a bracket or star would be read as its argument.
    **{char: f"{{{char}}}" for char in "[]*`"},
    **{char: f"${char}$" for char in "<>|"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "η²p": r"$\eta^2_p$",
    "η²G": r"$\eta^2_G$",
    "χ²": r"$\chi^2$",
    "ε": r"$\varepsilon$",
    "×": r"$\times$",
    "−": "$-$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
    "±": r"$\pm$",
    "α": r"$\alpha$",
    "β": r"$\beta$",
    "κ": r"$\kappa$",
    "τ": r"$\tau$",
    "μ": r"$\mu$",
    "–": "--",
    "—": "---",
    "’": "'",
    "‘": "`",
    "“": "``",
    "”": "''",
    '"': "''",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
}
ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
FALLBACKS = (
    r"\providecommand{\toprule}{\hline}\providecommand{\midrule}{\hline}",
    r"\providecommand{\bottomrule}{\hline}\providecommand{\resizebox}[3]{#3}",
)


def escape(text: str) -> str:
    """A character that pdflatex has no glyph for is shown by its code, such as [U+4E2D]."""
    plain = unicodedata.normalize("NFC", " ".join(text.split()))
    return "".join(map(_token, re.findall("η²[pG]|χ²|.", plain)))


def table_latex(table: TextTable, *, simulated: bool) -> str:
    caption = f"{SIMULATED}. {table.caption}" if simulated else table.caption
    label = re.sub(r"[^\x00-\x7f]", lambda found: f"{ord(found[0]):x}", table.stem)
    # In a paper of two columns, a starred table spans both.
    environment = "table*" if len(table.header) > 6 or len(table.widths) > 3 else "table"
    lines = [
        rf"\begin{{{environment}}}[htbp]",
        *FALLBACKS,
        r"\centering\small",
        rf"\caption{{{escape(caption)}.}}\label{{tab:{label}}}\smallskip",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{_columns(table)}}}",
        *(r"\toprule", _row(map(_heading, table.header)), r"\midrule"),
        *(_row(_cells(row, table.widths)) for row in table.shown_rows),
        *(r"\bottomrule", r"\end{tabular}}"),
    ]
    note = table.note
    if any(NOT_ESTIMABLE in row for row in table.rows):
        note = f"{ABBREVIATED}: {NOT_ESTIMABLE}. {note}"
    if note:
        lines.append(rf"\par\smallskip{{\footnotesize {escape(note)}\par}}")
    return "\n".join([*lines, rf"\end{{{environment}}}", ""])


def document(tables: list[TextTable], *, simulated: bool) -> str:
    body = "\\clearpage\n".join(table_latex(table, simulated=simulated) for table in tables)
    return (
        "\\documentclass{article}\n\\usepackage{graphicx}\n"
        "\\IfFileExists{booktabs.sty}{\\usepackage{booktabs}}{}\n"
        "\\addtolength{\\textwidth}{4cm}\\addtolength{\\oddsidemargin}{-2cm}\n"
        f"\\begin{{document}}\n{body}\\end{{document}}\n"
    )


def _token(token: str) -> str:
    if token in SYMBOLS:
        return SYMBOLS[token]
    if token.isascii() and token.isprintable():
        return token
    letter, *marks = list(unicodedata.normalize("NFD", token))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in ACCENTS:
        return f"\\{ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(token):04X}{{]}}"


def _columns(table: TextTable) -> str:
    left = len(table.header) if table.widths else table.text_columns
    return "l" * left + "r" * (len(table.header) - left)


def _heading(text: str) -> str:
    return "$d_z$" if text == "dz" else STATISTIC_HEADING.sub(r"\\textit{\g<0>}", escape(text))


def _cells(row: list[str], widths: tuple[float, ...]) -> list[str]:
    if not widths:
        return [ABBREVIATED if cell == NOT_ESTIMABLE else escape(cell) for cell in row]
    cells = []
    for cell, width in zip(row, widths, strict=True):
        text = r"\\".join(escape(line) for line in cell.splitlines() if line.strip())
        text = re.sub(r" (=|\$[<>]\$) ", r"~\1~", text)
        size = rf"\dimexpr{width}\linewidth-2\tabcolsep"
        cells.append(rf"\parbox[t]{{{size}}}{{\raggedright {text}\strut\smallskip}}")
    return cells


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"

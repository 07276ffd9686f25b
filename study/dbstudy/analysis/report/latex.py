"""Tables for LaTeX. They are pure ASCII and compile with or without booktabs and graphicx."""

import re
import unicodedata

from dbstudy.analysis.report.display import Display
from dbstudy.analysis.wording import SIMULATED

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


def table_source(table: Display, *, simulated: bool) -> str:
    caption = f"{SIMULATED}. {table.caption}" if simulated else table.caption
    label = re.sub(r"[^\x00-\x7f]", lambda found: f"{ord(found[0]):x}", table.name)
    lines = [
        r"\begin{table}[htbp]",
        *FALLBACKS,
        r"\centering\small",
        rf"\caption{{{escape(caption)}.}}\label{{tab:{label}}}\smallskip",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{_columns(table)}}}",
        *(r"\toprule", _row(table.header), r"\midrule"),
        *map(_row, table.rows),
        *(r"\bottomrule", r"\end{tabular}}"),
    ]
    if table.note:
        lines.append(rf"\par\smallskip{{\footnotesize\raggedright {escape(table.note)}\par}}")
    return "\n".join([*lines, r"\end{table}", ""])


def document(tables: list[Display], *, simulated: bool) -> str:
    body = "\\clearpage\n".join(table_source(table, simulated=simulated) for table in tables)
    return (
        "\\documentclass{article}\n\\usepackage{booktabs,graphicx}\n"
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


def _columns(table: Display) -> str:
    if table.widths:
        return "".join(rf"p{{\dimexpr{width}\linewidth-2\tabcolsep}}" for width in table.widths)
    return "l" * table.text_columns + "r" * (len(table.header) - table.text_columns)


def _row(cells: list[str]) -> str:
    return " & ".join(map(escape, cells)) + r" \\"

"""The report as one HTML file that needs nothing beside it."""

import base64
import re

import jinja2
from markupsafe import Markup, escape

from dbstudy import __version__
from dbstudy.analysis import apa
from dbstudy.analysis.report import latex, methods, sentences
from dbstudy.analysis.report.content import Content
from dbstudy.analysis.report.headlines import headlines, left_out_lines
from dbstudy.analysis.report.text_table import STATISTIC_HEADING
from dbstudy.design.meaning import study_digest
from dbstudy.messages import Spelling, spell

_SYMBOLS = {
    "η²p": "η<sup>2</sup><sub>p</sub>",
    "η²G": "η<sup>2</sup><sub>G</sub>",
    "dz": "<i>d<sub>z</sub></i>",
}
_STATISTIC = re.compile(r"η²[pG]|\bdz\b|\b(?:[Ft](?=\()|(?:p|d|M|SD|Mdn)(?= (?:=|&lt;|&gt;)))")

_EQUATION = re.compile(
    r"(<i>\w+(<sub>z</sub>)?</i>(\([\d., ]+\))?|η<sup>2</sup><sub>.</sub>) \S+ [−\d.]*\d"
)


def render(content: Content, spelling: Spelling) -> str:
    """`spelling` is for the options that notes name."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"apa": _apa, "heading": _heading, "png": _png_address}
    source, results = content.source, content.results
    trials = results.trials
    environment.globals |= {
        "simulated": apa.SIMULATED if trials.simulated else "",
        "latex_of": lambda table: latex.table_latex(table, simulated=trials.simulated),
    }
    return environment.get_template("report.html.jinja").render(
        content=content,
        trials=trials,
        results=results,
        findings=results.findings,
        origin=apa.ORIGIN_LINES[trials.origin],
        headcount=methods.headcount(trials),
        design=methods.design_line(trials),
        headlines=headlines(results),
        left_out=left_out_lines(trials),
        notes=[spell(note, spelling) for note in trials.notes],
        paragraphs={
            apa.axis_name(measure): sentences.apa_paragraphs(results, measure)
            for measure in trials.main_measures
        },
        robustness=sentences.robustness(results),
        order=sentences.order(results),
        methods=methods.methods(source, results),
        digest=study_digest(source.study) if source.study else "",
        version=__version__,
    )


def _apa(text: str) -> Markup:
    """Escape the text, then set statistical symbols as APA style does, each on one line."""
    html = _STATISTIC.sub(
        lambda found: _SYMBOLS.get(found[0], f"<i>{found[0]}</i>"), str(escape(text))
    )
    return Markup(_EQUATION.sub(r'<span class="whole">\g<0></span>', html))


def _heading(text: str) -> Markup:
    return Markup(STATISTIC_HEADING.sub(r"<i>\g<0></i>", str(_apa(text))))


def _png_address(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode('ascii')}"

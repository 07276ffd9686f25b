"""What the report shows of a study's stimuli."""

import io
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from dbstudy.analysis.apa import effect_label, label, level_words, number, p_clause
from dbstudy.analysis.report.text_table import TextTable
from dbstudy.design.study import Study
from dbstudy.design.variables.built_in import DATA, DISTORTION
from dbstudy.errors import UserError
from dbstudy.stimuli.quality.distortion_check import Comparison
from dbstudy.stimuli.quality.gallery import gallery_is_whole
from dbstudy.stimuli.storage.store import StimulusStore

GALLERY_WIDTH = 1600


@dataclass(frozen=True)
class StimulusCheck:
    verdict: str
    passed: bool = True
    comparisons: tuple[str, ...] = ()
    table: TextTable | None = None
    gallery: bytes | None = None


def stimulus_summary(study: Study) -> StimulusCheck:
    store = StimulusStore(study)
    try:
        check = store.distortion_check()
    except UserError:
        return StimulusCheck(f"The stimuli were not in {store.folder}, so they were not checked.")
    rows = [
        [
            *(label(level.distortion), *filter(None, [level.data]), str(level.stimuli)),
            *(number(level.trustworthiness, 3), number(level.continuity, 3)),
        ]
        for level in check.levels
    ]
    by = [DISTORTION.name, *[DATA.name] * any(level.data for level in check.levels)]
    header = [*map(effect_label, by), "Stimuli", "Trustworthiness", "Continuity"]
    note = "False neighbours (FN) lower trustworthiness; missing neighbours (MN) lower continuity."
    return StimulusCheck(
        check.verdict,
        check.passed,
        tuple(map(_in_words, check.comparisons)),
        TextTable("stimuli", "Mean quality of the projections", header, rows, len(by), note),
        _small_enough_to_mail(store.gallery_path) if gallery_is_whole(store.gallery_path) else None,
    )


def _in_words(comparison: Comparison) -> str:
    higher, lower = (level_words(DISTORTION.name, x) for x in (comparison.higher, comparison.lower))
    test = "too few stimuli for a test"
    if comparison.p is not None:
        test = f"one-sided Mann-Whitney {p_clause(comparison.p)}"
    where = f" in {comparison.data}" if comparison.data else ""
    negation = "" if comparison.passed else "NOT clearly "
    return (
        f"{label(comparison.measure)}{where} is {negation}higher with "
        f"{higher} than with {lower} (difference {number(comparison.gap, 3)}, {test})."
    )


def _small_enough_to_mail(path: Path) -> bytes:
    with Image.open(path) as original:
        image = original.convert("RGB")
    image.thumbnail((GALLERY_WIDTH, image.height))
    png = io.BytesIO()
    image.quantize(128).save(png, format="png")
    return png.getvalue()

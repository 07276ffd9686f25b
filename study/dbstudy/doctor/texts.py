"""Whether the fonts can draw a study's texts."""

from collections.abc import Iterator

from dbstudy.design.study import Study
from dbstudy.doctor.diagnosis import Diagnosis
from dbstudy.doctor.stimulus import generated
from dbstudy.stimuli.storage.store import StimulusStore
from dbstudy.window.participant.texts import check_texts


def check_fonts(study: Study) -> Iterator[Diagnosis]:
    store = StimulusStore(study)
    made = generated(store)
    check_texts(study, {store.load(name).target_name for name in made} or study.procedure.classes)
    text = "Every character of the study's texts can be drawn."
    if not made:
        text += " Check again once its stimuli are generated, for the names of its classes."
    yield Diagnosis("ok", "Fonts", text)

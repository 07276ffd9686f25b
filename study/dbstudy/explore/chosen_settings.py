"""The settings of an exploration: the explorer's own, with any that the analyst has chosen."""

from collections.abc import Mapping

from pydantic import TypeAdapter, ValidationError

from dbstudy.brushing.settings import SETTINGS, Settings, settings_of, with_values
from dbstudy.design.spelling import offer
from dbstudy.design.variables.variable import setting_type
from dbstudy.errors import UserError
from dbstudy.explore.techniques import Techniques
from dbstudy.messages import Option

USUAL_SETTINGS = Settings(min_opacity=0.3, brushed_opacity=0.75)
"""Above the studies' floors: the layout must stay legible, and finished brushes plain to see."""
_FIXED = ("canvas_size", "layout", "similarity_erasing")
"""The window has one canvas, a map must keep its shape, and no painted points are marked."""


def settings_for(techniques: Techniques, chosen: Mapping[str, object]) -> Settings:
    """`chosen` has keys of a study's [brushing] table, or a technique's own. Values may be text."""
    known = {key: setting for key, setting in SETTINGS.items() if key not in _FIXED}
    values: dict[str, object] = {}
    for technique in techniques.values():
        for key, setting in settings_of(technique).items():
            if key in SETTINGS:
                raise UserError(
                    f'The setting "{key}" of {technique.__name__} has a name that dbstudy uses '
                    "itself. Rename it in the class."
                )
            known[key], values[key] = setting, setting.default
    for key, value in chosen.items():
        if key not in known:
            words = Option("settings") + f': there is no setting "{key}". {offer(key, known)}'
            raise UserError(words, option="settings")
        try:
            values[key] = TypeAdapter(setting_type(known[key])).validate_python(value)
        except ValidationError as error:
            reason = error.errors()[0]["msg"].replace("Input", "It")
            words = Option("settings") + f': {key} cannot be "{value}". {reason}.'
            raise UserError(words, option="settings") from None
    return with_values(USUAL_SETTINGS, values)

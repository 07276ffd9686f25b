"""The table of variables. A new one needs its declaration, and a line here."""

from dbstudy.brushing.settings import SETTINGS
from dbstudy.design.variables import built_in
from dbstudy.design.variables.variable import Variable, setting_variable

VARIABLES: dict[str, Variable] = {
    variable.name: variable
    # Schedules go through the variables in this order, so add to the end.
    for variable in (
        built_in.TECHNIQUE,
        built_in.DISTORTION,
        built_in.INSPECTION,
        built_in.NONTRIVIALITY,
        built_in.CLUSTERS,
        built_in.POINTS,
        built_in.DATA,
        built_in.DRAWING,
        *(setting_variable(name, setting) for name, setting in SETTINGS.items()),
    )
}

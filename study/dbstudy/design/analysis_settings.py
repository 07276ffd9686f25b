"""The [analysis] table. It changes nothing that a participant sees, so it is in no digest."""

from typing import Literal

from dbstudy.design.section import Items, Section

Flag = Literal["stall", "lost_focus", "paused", "repeated", "empty"]
"""What a record can say was amiss in a trial."""


class AnalysisSettings(Section):
    exclude_flags: Items[Flag] = ()

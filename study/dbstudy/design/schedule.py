"""Who does what, in which order, on which stimulus.

Stored records refer to the schedule, so it uses integers and SHA-256 only, and must never change.
"""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from dbstudy.design.forms import block_content
from dbstudy.design.orders import trial_orders
from dbstudy.design.squares import williams_rows
from dbstudy.design.study import Study
from dbstudy.design.variables.variable import Conditions


@dataclass(frozen=True, kw_only=True)
class ScheduledTrial:
    """`slot`, `trial` and `block` count from 1; `trial` runs on through the blocks."""

    slot: int
    trial: int
    block: int
    stimulus: str
    conditions: Conditions

    @property
    def technique(self) -> str:
        return self.conditions["technique"]


def build_schedule(study: Study) -> list[ScheduledTrial]:
    """The main trials, by slot and then in the order of running."""
    return list(_schedule(study))


def trials_of(study: Study, slot: int) -> list[ScheduledTrial]:
    return list(_schedule(study)[(slot - 1) * study.trials_each : slot * study.trials_each])


def seat_of(study: Study, slot: int) -> int:
    """The slot's place within its group, from 0. Slots take the groups in turn."""
    return (slot - 1) // len(study.groups)


def technique_order(study: Study, slot: int) -> list[int]:
    """For each block, the technique's index among those that the participant uses."""
    orders = williams_rows(study.blocks)
    return orders[seat_of(study, slot) % len(orders)]


@lru_cache(8)
def _schedule(study: Study) -> tuple[ScheduledTrial, ...]:
    orders = [trial_orders(study, technique) for technique in range(study.blocks)]
    variables, of_stimulus = study.variables, study.acting_on("stimulus")
    planned: list[tuple[int, int, dict[str, Any], tuple]] = []
    for slot in range(1, study.participants + 1):
        seat, given = seat_of(study, slot), study.fixed | study.group_of(slot)
        for block, technique in enumerate(technique_order(study, slot), 1):
            if "technique" in study.factors:
                given["technique"] = study.techniques[technique]
            contents = block_content(study, seat, technique)
            for index in orders[technique][seat]:
                levels = given | contents[index].conditions
                kind = "".join(variables[n].name_part.format(levels[n]) for n in of_stimulus)
                # Groups share a pool, unless each trial is to have a stimulus of its own.
                owner = slot if study.stimuli.pool == "fresh" else 0
                identity = (kind, owner, contents[index].identity)
                planned.append((slot, block, {n: levels[n] for n in variables}, identity))
    names = _numbered({identity for *_, identity in planned})
    return tuple(
        ScheduledTrial(
            slot=slot,
            trial=number % study.trials_each + 1,
            block=block,
            stimulus=names[identity],
            conditions=conditions,
        )
        for number, (slot, block, conditions, identity) in enumerate(planned)
    )


def _numbered(identities: set[tuple]) -> dict[tuple, str]:
    made: Counter[str] = Counter()
    names = {}
    for identity in sorted(identities):
        kind = identity[0]
        made[kind] += 1
        names[identity] = f"{kind}{made[kind]}"
    return names

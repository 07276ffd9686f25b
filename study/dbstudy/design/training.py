"""What a participant practises on before each block."""

from typing import Any

from dbstudy.design.schedule import seat_of, technique_order, trials_of
from dbstudy.design.study import Study


def training_stimuli(study: Study, slot: int, block: int) -> list[str]:
    """New ones for each block; over the cohort, every technique is practised on the same."""
    technique = technique_order(study, slot)[block - 1]
    batch = (seat_of(study, slot) + technique) % study.blocks
    group = study.group_of(slot)
    return [
        name
        for name, conditions in training_batch(study, batch).items()
        if "data" not in group or conditions["data"] == group["data"]
    ]


def training_batch(study: Study, batch: int) -> dict[str, dict[str, Any]]:
    """The conditions of one block's stimuli, by name. Data sets take turns."""
    size, variables = study.stimuli.training_per_block, study.variables
    usual = {
        name: variables[name].in_training or study.levels(name)[0]
        for name in study.acting_on("stimulus")
    }
    usual |= {"clusters": study.stimuli.training_clusters, "points": study.stimuli.training_points}
    return {
        "-".join(["training", *data.values(), str(batch * size + number)]): usual | data
        for number in range(1, size + 1)
        for data in study.crossed(["data"] if study.datasets else [])
    }


def training_variants(study: Study, slot: int, block: int) -> tuple[dict[str, Any], ...]:
    """Each way in which the block's trials look or work. Rounds of training take them in turn."""
    variables = {name: v for name, v in study.variables.items() if v.acts_on != "stimulus"}
    variants: list[dict[str, Any]] = []
    for trial in trials_of(study, slot):
        variant = {name: v.in_training or trial.conditions[name] for name, v in variables.items()}
        if trial.block == block and variant not in variants:
            variants.append(variant)
    return tuple(variants)

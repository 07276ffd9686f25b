"""A study small enough to generate and run in a test."""

from pathlib import Path

from dbstudy.catalog.finding import load_study

TINY_STUDY = """\
version = 1
title = "Tiny study"
seed = 1
participants = 4

[factors]
technique = ["data_driven", "m_ball", "similarity", "distortion_aware"]
distortion = ["low", "high_fn"]

[fixed]
clusters = 3
points = 30

[stimuli]
evaluations = 2
random_starts = 2
training_per_block = 1
training_points = 25
"""


def write_tiny_study(replacements=None, name="tiny"):
    """Write NAME.toml in the current folder, with pieces of its text replaced, and load it."""
    text = TINY_STUDY
    for old, new in (replacements or {}).items():
        assert old in text
        text = text.replace(old, new)
    path = Path(f"{name}.toml")
    path.write_text(text, encoding="utf-8")
    return load_study(path)

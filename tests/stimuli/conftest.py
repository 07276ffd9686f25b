import sys
from pathlib import Path

import numpy as np
import pytest

from dbstudy.catalog.finding import load_study

STUDY = """\
version = 2
participants = 2
[factors]
technique = ["m_ball", "similarity"]
distortion = ["pca", "high_fn"]
[fixed]
clusters = 2
points = 12
[data]
source = "a.npz"
[stimuli]
training_per_block = 1
training_points = 10
"""


def write_blobs(name, seed, dimensions):
    labels = np.repeat(range(4), 40)
    data = np.random.default_rng(seed).normal(size=(160, dimensions))
    np.savez(name, data=data + 40 * np.eye(dimensions)[labels], labels=labels)


@pytest.fixture
def blob_study(tmp_path, monkeypatch):
    """Writes blobs.toml with pieces of its text replaced, beside a.npz and b.npz, and loads it."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    write_blobs("a.npz", 0, 4)
    write_blobs("b.npz", 1, 5)

    def write(changes=None):
        text = STUDY.replace("[stimuli]", "standardize = false\n[stimuli]")
        for old, new in (changes or {}).items():
            assert old in text
            text = text.replace(old, new)
        Path("blobs.toml").write_text(text, encoding="utf-8")
        return load_study("blobs.toml")

    return write

"""The paper's two studies and a pilot, in each version that was ever released."""

from importlib import resources

BUNDLED = ("study1", "study2", "pilot")
EDITIONS = (1, 2)
"""Oldest first. Each is named after the version of its study files."""


def bundled_text(name: str, edition: int = EDITIONS[-1]) -> str:
    return (resources.files(__name__) / f"v{edition}" / f"{name}.toml").read_text("utf-8")

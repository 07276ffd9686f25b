"""What a study file means by the keys that it leaves out.

Each released version's defaults stay as they are for ever, since records refer to them.
"""

import tomllib
from importlib import resources
from typing import Any

VERSION = 2
"""The newest version of the study file's format."""

_PARTS = ("stimuli", "procedure")
_BRUSHING: dict[int, dict[str, Any]] = {
    1: {},
    2: {
        "shape_erasing": False,
        "shape_probe": False,
        "similarity_erasing": "painted",
        "always_show_seeds": True,
        "layout": "stretched",
        "lens_untangling": False,
    },
}
"""Where each version departs from the defaults of `Settings`."""


def default_text(version: int) -> str:
    """As commented TOML."""
    files = resources.files(__name__)
    return "\n".join((files / f"{part}-{version}.toml").read_text("utf-8") for part in _PARTS)


def default_tables(version: int) -> dict[str, Any]:
    return tomllib.loads(default_text(version)) | {"brushing": dict(_BRUSHING[version])}


def with_defaults(written: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    """Tables merge key by key; a list, such as a questionnaire, is replaced as a whole."""
    merged = defaults | written
    for key, value in written.items():
        if isinstance(value, dict) and isinstance(defaults.get(key), dict):
            merged[key] = with_defaults(value, defaults[key])
    return merged


def without_defaults(values: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    """The inverse of `with_defaults`. A table with nothing left in it is dropped too."""
    changes = {}
    for key, value in values.items():
        if isinstance(value, dict):
            if table := without_defaults(value, defaults.get(key, {})):
                changes[key] = table
        elif key not in defaults or value != defaults[key]:
            changes[key] = value
    return changes

"""The files in `static/`, as the one script and the one style sheet that anywidget takes."""

import re
from importlib.resources import files

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)


def read(name: str) -> str:
    return (files("dbstudy.notebook") / "static" / name).read_text(encoding="utf-8")


def script() -> str:
    """Each module after those that it imports. They share one scope, so names must not recur."""
    joined: dict[str, str] = {}

    def add(name: str) -> None:
        source = read(name)
        for imported in _IMPORT.findall(source):
            add(imported)
        joined.setdefault(name, _IMPORT.sub("", source))

    add("widget.js")
    return "\n".join(joined.values())

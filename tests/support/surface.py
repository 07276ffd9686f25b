"""The public surface, as plain values. `python tests/support/surface.py` prints it as JSON."""

import importlib
import inspect
import json

import click

from dbstudy.cli import main

MODULES = ("dbstudy", "dbstudy.brushing")
OTHERS = ("dbstudy.errors:UserError", "dbstudy.examples.lasso:Lasso")


def commands():
    context = click.Context(main)
    return {
        name: {
            option: _parameter(parameter, context)
            for parameter in main.get_command(context, name).params
            for option in parameter.opts + parameter.secondary_opts
        }
        for name in main.list_commands(context)
    }


def _parameter(parameter, context):
    default = parameter.get_default(context)
    return {
        "values": 0 if getattr(parameter, "is_flag", False) else parameter.nargs,
        "required": parameter.required,
        "default": default if isinstance(default, str | int) and default else None,
        "choices": list(getattr(parameter.type, "choices", ())),
    }


def python_names():
    """The arguments of each function and method; None for any other attribute."""
    specs = [f"{m}:{name}" for m in MODULES for name in importlib.import_module(m).__all__]
    found = {}
    for spec in [*specs, *OTHERS]:
        module, name = spec.split(":")
        value = getattr(importlib.import_module(module), name)
        found[spec] = _arguments(value)
        if inspect.isclass(value) and not issubclass(value, Exception):
            for member in dir(value):
                if not member.startswith("_"):
                    found[f"{spec}.{member}"] = _arguments(getattr(value, member))
    return found


def _arguments(value):
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
        return None
    return [
        {
            "name": name,
            "kind": p.kind.name,
            "default": None if p.default is p.empty else repr(p.default),
        }
        for name, p in inspect.signature(value).parameters.items()
    ]


if __name__ == "__main__":
    print(json.dumps({"commands": commands(), "python": python_names()}, indent=1))

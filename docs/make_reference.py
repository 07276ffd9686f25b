"""Write commands.md and python.md from the code. Run it as `python docs/make_reference.py`."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

import dbstudy
import dbstudy.brushing
from dbstudy.cli import main
from dbstudy.errors import UserError
from dbstudy.examples.lasso import Lasso

_SOURCE = "`python docs/make_reference.py` writes this page from the code."


def commands_page() -> Iterator[str]:
    yield f"# Commands\n\nEach command prints the same with `--help`. {_SOURCE}"
    root = click.Context(main, info_name="dbstudy")
    for name in main.list_commands(root):
        command = main.get_command(root, name)
        context = click.Context(command, root, info_name=name)
        usage = " ".join(["dbstudy", name, *command.collect_usage_pieces(context)])
        yield f"## {name}\n\n```text\n{usage}\n```"
        yield _escaped(inspect.cleandoc(command.help).replace("\b\n", ""))
        records = filter(None, (option.get_help_record(context) for option in command.params))
        rows = [f"| `{flags}` | {_escaped(' '.join(text.split()))} |" for flags, text in records]
        rows = [re.sub(r"(?<=\S)\|(?=\S)", r"\\|", row) for row in rows]
        yield "\n".join(["| Option | Meaning |", "| --- | --- |", *rows])


def python_page() -> Iterator[str]:
    yield f"# Python\n\nThese are dbstudy's public names. {_SOURCE}"
    modules = (dbstudy, dbstudy.brushing)
    names = {f"{m.__name__}.{name}": getattr(m, name) for m in modules for name in m.__all__}
    names |= {"dbstudy.errors.UserError": UserError, "dbstudy.examples.lasso.Lasso": Lasso}
    for name, value in names.items():
        yield f"## {name}"
        if not (inspect.isclass(value) and issubclass(value, Exception)):
            yield f"`{_call(name.rpartition('.')[2], value)}`"
        yield from _sections(inspect.getdoc(value) or "")
        members = vars(value).items() if inspect.isclass(value) else ()
        for member, raw in members:
            is_callable = inspect.isfunction(raw) or isinstance(raw, classmethod)
            if member[0] != "_" and (is_callable or isinstance(raw, property)) and raw.__doc__:
                yield f"### `{_call(member, getattr(value, member)) if is_callable else member}`"
                yield from _sections(inspect.cleandoc(raw.__doc__))


def _call(name: str, function: Any) -> str:
    """Without the annotations, which read differently from one Python version to the next."""
    signature = inspect.signature(function)
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self"
    ]
    return f"{name}{inspect.Signature(parameters)}".replace("<factory>", "...")


def _sections(docstring: str) -> Iterator[str]:
    """From Google's style of docstring to Markdown."""
    headings = r"^(Args|Attributes|Returns|Raises|Example):\n((?:(?:    .*)?(?:\n|\Z))+)"
    parts = re.split(headings, docstring, flags=re.MULTILINE)
    yield parts[0].strip()
    for heading, block, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        body = textwrap.dedent(block).strip()
        entries = re.findall(r"^([\w*., ]+): (.*(?:\n    .*)*)", body, re.MULTILINE)
        if heading == "Example":
            lead, _, code = body.rpartition("::\n")
            yield lead and f"{lead}:"
            code = textwrap.dedent(code).strip()
            yield f"```{'pycon' if '>>>' in code else 'python'}\n{code}\n```"
        elif heading in ("Args", "Attributes") and entries:
            title = "Parameter" if heading == "Args" else "Attribute"
            rows = [f"| `{name}` | {' '.join(text.split())} |" for name, text in entries]
            yield "\n".join([f"| {title} | Meaning |", "| --- | --- |", *rows])
        else:
            yield f"**{heading}:** {' '.join(body.split())}"
        yield after.strip()


def _escaped(text: str) -> str:
    return text.replace("<", "\\<")


def pages() -> dict[Path, str]:
    made = {"commands.md": commands_page(), "python.md": python_page()}
    return {
        Path(__file__).with_name(name): "\n\n".join(filter(None, parts)) + "\n"
        for name, parts in made.items()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")

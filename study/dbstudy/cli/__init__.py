"""The `dbstudy` command. Each subcommand is the `command` of the module with its name."""

import importlib
from typing import Any

import click

from dbstudy import __version__
from dbstudy.cli.faults import explain_fault
from dbstudy.cli.streams import spell_out_what_streams_lack
from dbstudy.errors import UserError
from dbstudy.messages import as_flag, spell

COMMANDS = (
    "init",
    "schedule",
    "generate-stimuli",
    "doctor",
    "run-participant",
    "simulate",
    "status",
    "withdraw",
    "replay",
    "analyze",
    "power",
    "share",
    "explore",
)


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return importlib.import_module(f"{__name__}.{cmd_name.replace('-', '_')}").command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except UserError as error:
            raise click.ClickException(spell(error.words, as_flag)) from error
        except Exception as error:
            if advice := explain_fault(error):
                raise click.ClickException(advice) from error
            raise

    def main(self, *args: Any, **options: Any) -> Any:
        # On Windows, click would expand even a quoted "gene*" into the names of files.
        options.setdefault("windows_expand_args", False)
        return super().main(*args, **options)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="dbstudy")
def main() -> None:
    """Run user studies of brushing in projected data, or brush data of your own."""
    spell_out_what_streams_lack()

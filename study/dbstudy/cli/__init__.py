"""The `dbstudy` command. Each subcommand is the `command` of the module with its name."""

import importlib
import io
import sys
from typing import Any

import click

from dbstudy import __version__
from dbstudy.errors import UserError
from dbstudy.messages import as_flag, spell

COMMANDS = (
    "init",
    "schedule",
    "generate-stimuli",
    "run-participant",
    "simulate",
    "status",
    "withdraw",
    "replay",
    "analyze",
    "power",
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
        except RuntimeError as error:
            if "cannot cache function" not in str(error):
                raise
            raise click.ClickException(
                "Compiled code cannot be stored: neither the installation nor your home folder "
                "can be written to. Set NUMBA_CACHE_DIR to a folder that can."
            ) from error
        except BrokenPipeError:
            raise  # click ends quietly when the reader of a pipe has left
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(
                f"{place}{error.strerror or error}. Check the path, its permissions and the free "
                "space on the disk, and close any program that has the file open."
            ) from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="dbstudy")
def main() -> None:
    """Run user studies of brushing in projected data, or brush data of your own."""
    for stream in (sys.stdout, sys.stderr):
        # A legacy Windows code page must not crash on a name it cannot show.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")

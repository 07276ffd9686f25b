"""An output folder that holds the files of one run, and no leftovers of an earlier one."""

import json
import re
from pathlib import Path

import pandas as pd

from dbstudy.analysis.report.data_frames import with_origin
from dbstudy.analysis.report.figures.plotting import Picture
from dbstudy.analysis.source import Source
from dbstudy.data.csv_export import write_csv
from dbstudy.errors import UserError
from dbstudy.files import replacing
from dbstudy.messages import Option

FORMAT_VERSION = 1
# Nothing in a list of files may lead out of the folder, whoever edited it.
_OWN_NAME = re.compile(r"(figures/|latex/)?\w[\w-]*\.(csv|png|pdf|tex|html)")

Files = dict[str, bytes | pd.DataFrame]


def picture_files(picture: Picture, prefix: str = "") -> Files:
    return {f"{prefix}{picture.name}.png": picture.png, f"{prefix}{picture.name}.pdf": picture.pdf}


def publish(files: Files, folder: Path, source: Source, command: str) -> None:
    """Write the files in order, each table with its origin, after removing the command's old ones.

    The folder may be the user's own, so only files on the command's own list are removed or
    replaced, and never the table that was read.
    """
    listing = folder / f".dbstudy-{command}.json"
    files = {_spare_input(name, folder, source): content for name, content in files.items()}
    own = _listed(listing)
    for name in files:
        if name not in own and (folder / name).exists():
            raise UserError(
                f"{folder / name} would be replaced, but `dbstudy {command}` did not write it. "
                "Move it, or give another " + Option("out") + "."
            )
    for name in own:
        if not _is_input(folder / name, source):
            (folder / name).unlink(missing_ok=True)
    with replacing(listing) as file:
        file.write(json.dumps({"version": FORMAT_VERSION, "files": list(files)}).encode())
    for name, content in files.items():
        if isinstance(content, bytes):
            with replacing(folder / name) as file:
                file.write(content)
        else:
            write_csv(folder / name, with_origin(content, source))


def _spare_input(name: str, folder: Path, source: Source) -> str:
    return name.replace(".", "-analyzed.") if _is_input(folder / name, source) else name


def _is_input(path: Path, source: Source) -> bool:
    return source.path is not None and path.exists() and path.samefile(source.path)


def _listed(listing: Path) -> list[str]:
    """In reverse, so that the page goes first and never outlives a part of its report."""
    try:
        stored = json.loads(listing.read_bytes())
        if stored["version"] > FORMAT_VERSION:
            raise UserError(
                f"{listing.parent} was written by a newer dbstudy. Upgrade, or give another "
                + Option("out")
                + "."
            )
        return [name for name in reversed(stored["files"]) if _OWN_NAME.fullmatch(name)]
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return []

"""A table that is stored as a folder of parts."""

from pathlib import Path

from dbstudy.data.names import natural_order
from dbstudy.errors import UserError


def parts_in(folder: Path, suffix: str) -> list[Path]:
    """In order, and without the hidden files and the caches that writers leave beside them."""
    names = [part.relative_to(folder) for part in folder.rglob(f"*{suffix}") if part.is_file()]
    shown = [
        name.as_posix()
        for name in names
        if not any(step.startswith((".", "_", "cache-")) for step in name.parts)
    ]
    if not shown:
        raise UserError(
            f"{folder} holds only hidden or temporary {suffix} files. Give one of them."
        )
    return [folder / name for name in sorted(shown, key=natural_order)]


def require_same_columns(columns: dict[Path, list[str]]) -> None:
    first, *others = columns
    for other in others:
        if set(columns[other]) != set(columns[first]):
            raise UserError(
                f"{other} and {first} have different columns, so they are not parts of one table. "
                "Give one of them."
            )

"""Finding a column by the name that a user typed."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from fnmatch import fnmatchcase

from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError

_LISTED_COLUMNS = 30


def name_key(name: str) -> str:
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", name).casefold())


def find_name(source: str, columns: Collection[str], name: str) -> str | None:
    """The column of that name, whatever its letter case, spaces, hyphens and underscores."""
    key = name_key(name)
    matches = [column for column in columns if name_key(column) == key]
    if any(f"{match} (2)" in columns for match in (name, *matches)):
        matches.append(f"{name} (2)")
    elif name in columns:
        return name
    if len(matches) > 1:
        raise UserError(
            f"{source} has more than one column called {quoted(name)}. Rename the others."
        )
    return matches[0] if matches else None


def require_name(source: str, columns: Collection[str], name: str, option: str | None) -> str:
    column = find_name(source, columns, name)
    if column is None:
        # A vector goes by its name alone; its parts would crowd out the columns after it.
        names = dict.fromkeys(re.sub(r"(?<=.)\[\d+\]$", "", each) for each in columns)
        shown = names if len(columns) > _LISTED_COLUMNS else columns
        raise UserError(
            f"{source} has no column {quoted(name)}. "
            f"Its columns are {listing(map(quoted, shown), _LISTED_COLUMNS)}.",
            option=option,
        )
    return column


def matching_names(
    source: str, columns: Collection[str], names: Iterable[str], option: str
) -> list[str]:
    """A * in a name stands for any text."""
    found = []
    for name in names:
        pattern = name_key(name).replace("[", "[[]")
        everything = columns if "*" in name else ()
        matches = [column for column in everything if fnmatchcase(name_key(column), pattern)]
        found += matches or [require_name(source, columns, name, option)]
    return list(dict.fromkeys(found))


def natural_order(name: str) -> tuple[str, str]:
    """2.png before 10.png, and the same on every system."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name), name


def numbered_apart(names: Iterable[str]) -> list[str]:
    """a, b, a become a, b, a (2)."""
    unique: dict[str, None] = {}
    for name in names:
        candidate, number = name, 1
        while candidate in unique:
            number += 1
            candidate = f"{name} ({number})"
        unique[candidate] = None
    return list(unique)

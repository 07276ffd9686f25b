"""Counts and lists as they appear in notes and messages."""

from collections.abc import Iterable

from dbstudy.messages import Advice, Option, Words


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(items: Iterable[object], most: int = 5) -> str:
    texts = [str(item) for item in items]
    if len(texts) <= most:
        return ", ".join(texts)
    return f"{', '.join(texts[:most])} and {len(texts) - most:,} more"


def set_by(option: str) -> Words:
    """The option that changes what a note has just said, in brackets."""
    return Advice(" (", Option(option), ")")


def quoted(text: str, longest: int = 50) -> str:
    """A user's text on one line, cut short, with control characters made visible."""
    return repr(text if len(text) <= longest else text[:longest] + "...")

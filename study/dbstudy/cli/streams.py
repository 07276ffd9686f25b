"""Printing to a terminal or a pipe whose encoding lacks some characters, as on Windows."""

import codecs
import io
import sys
import unicodedata

_SIGNS = {"−": "-", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "√": "sqrt ", "×": "x", "…": "..."}
_SIGNS |= {"–": "-", "—": "-", "’": "'", "“": '"', "”": '"', "±": "+/-", "─": "-"}


def spell_out_what_streams_lack() -> None:
    codecs.register_error("dbstudy", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="dbstudy")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(character: str) -> str:
    """η is eta and ₚ is p. A letter with no such form keeps its code, so that nothing is lost."""
    name = unicodedata.name(character, "")
    if name.startswith("GREEK SMALL LETTER"):
        return name.split()[3].lower()
    plain = _SIGNS.get(character) or unicodedata.normalize("NFKC", character)
    return plain.encode("ascii", "backslashreplace").decode()

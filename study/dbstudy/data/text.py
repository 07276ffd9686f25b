"""Opening files and decoding text, whichever program saved it."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dbstudy.data.wording import quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "cp949", "gb18030", "big5"]
_STRAY_BYTE = re.compile("[\\udc80-\\udcff]")
_SAMPLE_BYTES = 4096


@contextmanager
def open_bytes(path: Path) -> Iterator[io.BufferedIOBase]:
    """Open a file for reading, unpacking it if it is gzipped."""
    if path.is_dir():
        raise UserError(f"{path} is a folder. Give the path of a file.")
    try:
        with path.open("rb") as file:
            is_packed = file.peek(2).startswith(b"\x1f\x8b")
            yield gzip.GzipFile(fileobj=file) if is_packed else file
    except FileNotFoundError:
        raise UserError(f"{path} does not exist. Check the name and the folder.") from None
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise UserError(f"{path} is damaged or cut short. Copy or download it again.") from None
    except OSError as error:
        raise UserError(
            f"{path} cannot be read ({error.strerror}). "
            "Check its permissions, and close it in other programs."
        ) from None


def read_text(path: Path, encoding: str | None = None) -> str:
    """The file's text, without a byte-order mark and with every line ending as a line feed."""
    return read_text_with_notes(path, encoding)[0]


def read_text_with_notes(path: Path, encoding: str | None = None) -> tuple[str, list[Words]]:
    """As `read_text`, with a note to show the user if the encoding had to be guessed."""
    with open_bytes(path) as file:
        content = file.read()
    text, notes = _decode(path, content, _marked_encoding(content) or encoding)
    del content
    if _is_binary(text):
        raise UserError(f"{path} is not a text file. Save it as UTF-8 text, such as CSV.")
    return _tidied(text), notes


def _is_binary(text: str) -> bool:
    # Fixed-width exports pad with NULs, but only binary files have other low bytes as well.
    return "\0" in text and bool(re.search(r"[\x01-\x08]", text))


def _tidied(text: str) -> str:
    # Joined files carry marks in the middle, and old Windows tools end a file with Ctrl-Z.
    text = text.replace("\0", "").replace("\ufeff", "").removesuffix("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def text_of_start(start: bytes) -> str:
    """Enough of a file's text to tell its format by, or nothing if it is not text."""
    text = start.decode(_marked_encoding(start) or "utf-8", errors="replace")
    return "" if _is_binary(text) else _tidied(text)


def _decode(path: Path, content: bytes, encoding: str | None) -> tuple[str, list[Words]]:
    try:
        return content.decode(encoding or "utf-8"), []
    except LookupError:
        raise UserError(
            f"{encoding!r} is not a known encoding. Try utf-8, cp1252 or cp932.", option="encoding"
        ) from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        if encoding and not content.startswith(codecs.BOM_UTF8):
            raise UserError(
                f"{path}, line {line}: this is not {encoding} text. Save the file as UTF-8."
            ) from None
    text, guess = _decode_by_guessing(content)
    example = re.search(r"\w{0,15}[^\x00-\x7f]+\w*", text.split("\n", line)[line - 1])
    return text, [
        f"The file is not UTF-8, so its encoding is a guess: as {guess}, line {line} has "
        f"{quoted(example.group() if example else '')}. "
        "If that is wrong, "
        + Advice("use ", Option("encoding"), " or ")
        + "save the file as UTF-8."
    ]


def _decode_by_guessing(content: bytes) -> tuple[str, str]:
    partly = content.decode("utf-8", errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(partly))
    if len(re.findall(r"[^\x00-\x7f]", partly)) >= 2 * strays:
        # As many valid characters as broken ones is no accident: this is UTF-8, edited elsewhere.
        return _STRAY_BYTE.sub(_as_cp1252, partly), "UTF-8 with some cp1252"
    code_page = _guess_code_page(content)
    return content.decode(code_page, errors="replace"), code_page


def _as_cp1252(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", errors="surrogateescape").decode("cp1252", errors="replace")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # In UTF-16 without a mark, every other byte of a digit or a Latin letter is zero.
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _guess_code_page(content: bytes) -> str:
    from charset_normalizer import from_bytes

    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:200])
    # Western text has lone accented letters, too few for a statistical detector to go on.
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xff]){2}", sample):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"

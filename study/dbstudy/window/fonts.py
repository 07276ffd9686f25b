"""Turning a line of text into pixels, with the system's fonts filling in for the bundled one."""

import io
import unicodedata
from functools import cache, lru_cache
from importlib import resources, util
from itertools import groupby
from pathlib import Path

import pygame
import pygame.freetype

from dbstudy.window.theme import Color

_PREFERRED = (
    "notosanscjksc",
    "microsoftyahei",
    "yugothic",
    "malgungothic",
    "pingfangsc",
    "hiraginosans",
    "applesdgothicneo",
    "segoeuisymbol",
)
_UNSUITABLE = ("emoji", "lastresort", "blank")  # fixed-size pictures and placeholder boxes
_SHAPED_BLOCKS = (
    (0x0900, 0x109F),  # Indic scripts, Thai, Lao, Tibetan, Myanmar
    (0x1700, 0x1CFF),  # Philippine scripts, Khmer, Mongolian, Balinese and their neighbours
    (0xA800, 0xAAFF),  # Javanese, Cham and their neighbours
    (0xABC0, 0xABFF),  # Meetei Mayek
    (0x11000, 0x11FFF),  # further Brahmic scripts
)


def undrawable(text: str) -> list[str]:
    """The characters that no font has, or that would come out in the wrong order or shape."""
    return [
        character
        for character in dict.fromkeys(_printable(text))
        if needs_shaping(character) or _face_for(character) is None
    ]


@lru_cache(maxsize=8192)
def measure(text: str, pixels: int, bold: bool) -> int:
    return sum(font.size(run)[0] for font, run in _runs(text, pixels, bold))


@lru_cache(maxsize=1024)
def render(text: str, pixels: int, bold: bool, color: Color) -> tuple[pygame.Surface, int]:
    """Return the picture of one line and the distance from its top to the baseline."""
    pieces = [
        (font.render(run, True, color), font.get_ascent())
        for font, run in _runs(text, pixels, bold)
        if font.size(run)[0]
    ]
    if len(pieces) == 1:
        return pieces[0]
    baseline = max((ascent for _, ascent in pieces), default=0)
    width = sum(piece.width for piece, _ in pieces)
    line = pygame.Surface((width, baseline + pixels), pygame.SRCALPHA)
    left = 0
    for piece, ascent in pieces:
        line.blit(piece, (left, baseline - ascent))
        left += piece.width
    return line, baseline


def _printable(text: str) -> str:
    spaced = (" " if character in "\t\r\n" else character for character in text)
    visible = (c for c in spaced if unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
    return unicodedata.normalize("NFC", "".join(visible))


def needs_shaping(character: str) -> bool:
    right_to_left = unicodedata.bidirectional(character) in ("R", "AL")
    return right_to_left or any(low <= ord(character) <= high for low, high in _SHAPED_BLOCKS)


def _runs(text: str, pixels: int, bold: bool) -> list[tuple[pygame.Font, str]]:
    return [
        (_font(face or "", pixels, bold), "".join(characters))
        for face, characters in groupby(_printable(text), _face_for)
    ]


@cache
def _face_for(character: str) -> str | None:
    """The font file that has the character: "" is the bundled one, and None means none."""
    if _has("", character):
        return ""
    return next((face for face in _fallback_faces() if _has(face, character)), None)


def _has(face: str, character: str) -> bool:
    # pygame.font reports the metrics of the placeholder box for a missing character.
    probe = _probe(face)
    return probe is not None and probe.get_metrics(character)[0] is not None


@lru_cache(maxsize=32)
def _probe(face: str) -> pygame.freetype.Font | None:
    pygame.freetype.init()
    try:
        probe = pygame.freetype.Font(face or io.BytesIO(_bundled(False)), 16)
    except (OSError, pygame.error):  # a system font that FreeType cannot read
        return None
    return probe if probe.scalable else None


@cache
def _fallback_faces() -> list[str]:
    names = [name for name in pygame.font.get_fonts() if not any(w in name for w in _UNSUITABLE)]
    names.sort(key=lambda name: (name not in _PREFERRED, "sans" not in name, name))
    system = [path for name in names if (path := pygame.font.match_font(name))]
    return [*_symbol_face(), *system]


def _symbol_face() -> list[str]:
    """matplotlib's DejaVu Sans has arrows and mathematical signs, the same on every computer."""
    spec = util.find_spec("matplotlib")
    if spec is None or spec.origin is None:
        return []
    return [str(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf")]


@lru_cache(maxsize=96)
def _font(face: str, pixels: int, bold: bool) -> pygame.Font:
    pygame.font.init()
    if not face:
        return pygame.Font(io.BytesIO(_bundled(bold)), pixels)
    font = pygame.Font(face, pixels)
    font.bold = bold
    return font


@cache
def _bundled(bold: bool) -> bytes:
    name = "NotoSans-Bold.ttf" if bold else "NotoSans-Regular.ttf"
    return (resources.files(__package__) / "typefaces" / name).read_bytes()

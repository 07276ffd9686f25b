"""Breaking text into lines."""

import re
from collections.abc import Callable

_IDEOGRAPH = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef"
_CLOSING = "、。，．！？：；）」』】"
# Chinese and Japanese have no spaces: a line may end after any sign, but not before a closing one.
_WORD = re.compile(f"[{_IDEOGRAPH}][{_CLOSING}]* *|[^ {_IDEOGRAPH}]+ *| +")


def wrap(text: str, width: float, measure: Callable[[str], float]) -> list[str]:
    """Lines keep their trailing spaces and newline, so that together they spell `text`."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for word in _WORD.findall(paragraph):
            too_long = measure(word.rstrip()) > width
            for piece in word if too_long else [word]:
                if line and measure((line + piece).rstrip()) > width:
                    lines.append(line)
                    line = ""
                line += piece
        lines.append(line + "\n")
    lines[-1] = lines[-1].removesuffix("\n")
    return lines

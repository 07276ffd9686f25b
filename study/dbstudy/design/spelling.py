"""What a misspelt word may have meant."""

import difflib
from collections.abc import Iterable


def closest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    plain = word.strip().lower().replace("-", "_").replace(" ", "_")
    matches = difflib.get_close_matches(plain, list(choices), n=1, cutoff=cutoff)
    return matches[0] if matches else None


def offer(word: str, choices: Iterable[str]) -> str:
    """A sentence with the likely choice, if there is one, and one that lists them all."""
    choices = list(choices)
    guess = closest(word, choices)
    listed = f"Choose from: {', '.join(choices)}."
    return f'Did you mean "{guess}"? {listed}' if guess else listed

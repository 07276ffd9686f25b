"""The short texts of the participant's window, which `[procedure.words]` can replace by key."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from dbstudy.brushing.phrases import PHRASES, Phrase

GROUPS: dict[str, dict[str, str]] = {
    "Headings": {
        "consent": "Consent",
        "about_you": "About you",
        "explanation": "Pictures of data",
        "task": "Your task",
        "welcome_back": "Welcome back",
        "technique_of": "Technique {number} of {count}",
        "only_technique": "Your technique",
        "demonstration": "Demonstration",
        "practice": "Practice",
        "trial_of": "Trial {number} of {count}",
        "break": "Break",
        "last_questions": "Last questions",
        "thank_you": "Thank you",
    },
    "Buttons": {
        "agree": "I agree",
        "disagree": "I do not agree",
        "continue": "Continue",
        "start": "Start",
        "finish": "Finish",
        "practise_again": "Practise again",
        "go_to_trials": "Go on to the trials",
        "close": "Close",
    },
    "Hints and captions": {
        "scroll": "Scroll down for more",
        "read_the_task": "Read the task, then click Start.",
        "variant_of": "Variant {number} of {count}",
        "faithful": "Faithful: each group is together",
        "torn": "Torn: a group is in pieces",
        "mixed": "Mixed: groups overlap",
        "turn_blue": "Selected points turn blue",
        "variants_note": "You will meet {count} variants, which take turns from one try to the "
        "next. Look at the task and the controls beside the picture each time.",
    },
    "Practice": {
        "time_left": "Practice: {time} left",
        "time_is_up": "Practice time is up",
        "your_score": "Your score (F1), out of 1",
        "right": "{count} right",
        "wrong": "{count} selected by mistake",
        "missed": "{count} missed",
        "more_variants": "Practise again to try the next variant.",
    },
    "Questionnaires": {
        "optional": "(optional)",
        "choose_one": "Please choose one.",
        "answer_this": "Please answer this.",
        "type_a_number": "Please type a number.",
        "no_comma": "Please leave out the comma, or use a point for decimals.",
        "too_small": "The least is {number}.",
        "too_large": "The most is {number}.",
    },
    "Dialogs and error pages": {
        "empty_title": "Nothing is selected",
        "empty_text": "If you finish now, this trial counts as having found nothing.",
        "finish_anyway": "Finish anyway",
        "go_back": "Go back",
        "stop_title": "Stop the study?",
        "stop_text": "Finished trials are kept, and the study can go on later from where it "
        "stopped.",
        "stop": "Stop",
        "keep_going": "Keep going",
        "call_experimenter": "Please call the experimenter",
        "save_failed": "A result has not been saved yet, and is lost only if the study is stopped "
        "now.\n{details}",
        "stop_without_saving": "Stop without saving",
        "try_again": "Try again",
        "apology": "The program has run into a problem. It is not your fault, and your finished "
        "trials are saved.\n\nFor the experimenter: close this window, and the terminal says what "
        "happened.",
    },
    "Labels on the demonstration's pointer": {
        "ctrl_key": "Ctrl",
        "shift_key": "Shift",
        "button_down": "Button down",
    },
    "The techniques' controls and read-outs": PHRASES,
}
ENGLISH = {key: text for group in GROUPS.values() for key, text in group.items()}
_KEY_OF_PHRASE = {text: key for key, text in PHRASES.items()}

PLACEHOLDER = re.compile(r"\{([\w ]+)\}")
OPTIONAL = ("item", "details")
"""The placeholders that a translation may leave out."""


@dataclass(frozen=True)
class Wording:
    """A study's own words, and English where it has none.

    Example:
        >>> Wording({"trial_of": "Essai {number} sur {count}"})("trial_of", number=2, count=9)
        'Essai 2 sur 9'
    """

    own: Mapping[str, str] = field(default_factory=dict)
    item: str = "item"

    def __call__(self, key: str, **values: object) -> str:
        values = {"item": self.item, **values}
        text = self.own.get(key) or ENGLISH[key]
        return PLACEHOLDER.sub(lambda found: str(values.get(found[1], found[0])), text)

    def of(self, text: str) -> str:
        """For a technique's text, which may be a plug-in's plain one."""
        if isinstance(text, Phrase):
            return self(text.key, **text.values)
        return self.own.get(text) or self.own.get(word_key(text), text)


def word_key(text: str) -> str:
    """A plug-in's text is its own key, unless a built-in technique has the same words."""
    return _KEY_OF_PHRASE.get(text, text)


def most_characters(english: str) -> int:
    """The window shrinks a text to fit its place, and up to this length it stays legible."""
    return max(40, 3 * len(english))


def words_template() -> str:
    """The table for a new study file, with every key as a comment."""
    lines = [
        "# To reword or translate one of these, remove its # and edit it.",
        "[procedure.words]",
    ]
    for title, group in GROUPS.items():
        lines += [f"## {title}", *(f"# {key} = {json.dumps(text)}" for key, text in group.items())]
    return "\n".join(lines) + "\n"

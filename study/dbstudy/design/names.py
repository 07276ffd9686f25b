"""A study is named after its file, and its folders are named after the study."""

import re

from dbstudy.errors import UserError

LONGEST_NAME = 60

_SAFE = re.compile(r"\w([\w .()+-]*[\w)])?")
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def check_study_name(name: str) -> None:
    if not _SAFE.fullmatch(name):
        reason = (
            "it is not safe as the name of a folder. Use letters and digits, with - or _ between"
        )
    elif len(name) > LONGEST_NAME:
        reason = f"it is longer than {LONGEST_NAME} characters"
    elif WINDOWS_DEVICE.fullmatch(name):
        reason = "Windows reserves that name"
    elif name.lower() == "explore":
        reason = "`dbstudy explore` keeps its work in results/explore"
    else:
        return
    raise UserError(
        f"{name!r} cannot name a study: {reason}. Give the file a name such as my-study.toml."
    )

"""Rewrite the tables of differences.md from paper/differences.toml. Run it with no arguments."""

import re
from pathlib import Path

from dbstudy.paper.differences import known_differences

PAGE = Path(__file__).with_name("differences.md")
TABLE = re.compile(r"(?<=<!-- )(\w+) -->\n(?:\|.*\n)*")


def table(kind):
    rows = [("Part", "The paper and its authors", "Here", "Likely direction"), ("---",) * 4]
    rows += [(d.part, d.paper, d.here, d.direction) for d in known_differences() if d.kind == kind]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


if __name__ == "__main__":
    text = TABLE.sub(lambda found: f"{found[1]} -->\n{table(found[1])}", PAGE.read_text("utf-8"))
    PAGE.write_text(text, "utf-8")

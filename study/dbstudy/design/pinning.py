"""The copy of a study's definition that lies with its stimuli and with its records."""

from pathlib import Path

from dbstudy.design.study import Study
from dbstudy.files import replacing

DEFINITION_FILE = "study.toml"


def pin_definition(study: Study, folder: Path) -> None:
    """Call it once the folder's content is known to agree with the study."""
    path, content = folder / DEFINITION_FILE, study.text.encode("utf-8")
    if not path.is_file() or path.read_bytes() != content:
        with replacing(path) as file:
            file.write(content)

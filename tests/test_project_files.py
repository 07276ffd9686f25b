import tomllib
from pathlib import Path

import pytest
from click.testing import CliRunner
from packaging.requirements import Requirement

from dbstudy import __version__

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(
    ("schema", "path"),
    [("github-workflows", ".github/workflows/tests.yml"), ("citation-file-format", "CITATION.cff")],
)
def test_a_file_follows_its_published_schema(schema, path):
    from check_jsonschema import main  # takes seconds, which every test process would spend

    checked = CliRunner().invoke(main, ["--builtin-schema", f"vendor.{schema}", str(ROOT / path)])
    assert checked.exit_code == 0, checked.output


def test_the_citation_names_this_version():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


@pytest.mark.parametrize(("machine", "takes_newer"), [("x86_64", False), ("arm64", True)])
def test_only_intel_macs_stay_with_the_last_numba_that_has_a_wheel_there(machine, takes_newer):
    written = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    limits = [
        need.specifier
        for need in map(Requirement, written)
        if need.name == "numba" and (need.marker is None or need.marker.evaluate(mac))
    ]
    assert all("0.62.1" in limit for limit in limits)
    assert all("0.63.0" in limit for limit in limits) == takes_newer

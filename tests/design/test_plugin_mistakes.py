"""A mistake in a user's own module is found when the study is loaded, with its line and fix."""

import sys

import pytest

from dbstudy.catalog.finding import load_study
from dbstudy.errors import UserError
from dbstudy.plugins import blaming

PROJECTION = 'technique = ["m_ball"]\ndistortion = ["pca", "{}:flat"]'
TECHNIQUE = 'technique = ["m_ball", "{}:Loop"]'
LOOP = """\
from dbstudy.brushing import Setting
from dbstudy.examples.lasso import Lasso

class Loop(Lasso):
    settings = {{"grip": Setting({})}}
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))

    def load(factors, code, module="own_code"):
        (tmp_path / f"{module}.py").write_text(code)
        path = tmp_path / "mine.toml"
        path.write_text(f"version = 2\nparticipants = 2\n[factors]\n{factors.format(module)}")
        return load_study(path, tmp_path)

    yield load
    sys.modules.pop("own_code", None)


@pytest.mark.parametrize(
    ("factors", "code", "message"),
    [
        (TECHNIQUE, "\ndef f(:\n", r"own_code\.py, line 2 has a SyntaxError"),
        (TECHNIQUE, "\n\nimport absent_one\n", r"own_code\.py, line 3 .*absent_one.* Install"),
        (PROJECTION, "import json\njson.loads('')\n", r"own_code\.py, line 2 raised JSONDecode"),
        (PROJECTION, "import sys\nsys.exit(0)\n", r"own_code\.py, line 2 ended the .*__main__"),
        (PROJECTION, "\ndef flat(data): ...\n", r"own_code\.py, line 2: flat .*\(data, seed\)"),
        (TECHNIQUE, LOOP.format("5, 'how firm', 0, 1"), '"grip" has the default 5'),
        (TECHNIQUE, LOOP.format("'c', 'how', choices=('a', 'b')"), "has the default 'c'"),
    ],
)
def test_the_place_and_the_fix_are_named(load, factors, code, message):
    with pytest.raises(UserError, match=message):
        load(factors, code)


def test_a_default_may_lie_on_its_limit(load):
    assert load(TECHNIQUE, LOOP.format("1, 'how firm', 0, 1")).brushing.own == {"grip": 1}


def test_a_file_named_like_a_module_of_python_is_to_be_renamed(load):
    with pytest.raises(UserError, match=r"random\.py is hidden .* my_random\.py"):
        load(PROJECTION, "def flat(data, seed): ...\n", module="random")


def test_of_two_techniques_in_one_module_the_one_that_raised_is_named():
    class First:
        def handle(self):
            raise KeyError("grip")

    class Second(First):
        pass

    with pytest.raises(UserError, match="First raised KeyError"), blaming(First, Second):
        First().handle()
    with pytest.raises(UserError, match="Second raised KeyError"), blaming(Second, First):
        Second().handle()

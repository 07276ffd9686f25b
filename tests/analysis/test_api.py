"""`dbstudy.analyze`."""

import doctest
from pathlib import Path

import pandas as pd
import pytest

import dbstudy
from dbstudy.errors import UserError
from support.trial_tables import planted


def test_the_example_in_the_docstring_runs():
    names = {"dbstudy": dbstudy, "pandas": pd}
    example = doctest.DocTestParser().get_doctest(dbstudy.analyze.__doc__, names, "", None, 0)
    assert doctest.DocTestRunner().run(example) == (0, 3)
    assert not list(Path().iterdir())


def test_the_tables_are_those_of_the_report(undrawn):
    frame = planted(n=4, tool=["pen", "pad", "mouse"]).set_index("participant")
    frame["tool"] = pd.Categorical(frame["tool"], ["pad", "mouse", "pen"])
    before = frame.copy()
    tables = dbstudy.analyze(frame, out="out")
    pd.testing.assert_frame_equal(frame, before)
    assert list(tables["means"]["level"][:3]) == ["pad", "mouse", "pen"]
    written = {path.stem: pd.read_csv(path) for path in Path("out").glob("*.csv")}
    assert set(written) == {name for name, table in tables.items() if len(table)}
    pd.testing.assert_series_equal(written["anova"]["p_reported"], tables["anova"]["p_reported"])


def test_messages_name_options_as_keywords(capsys):
    frame = planted(n=4, tool=["pen", "pad"])
    dbstudy.analyze(frame.assign(hand=frame.index // 4))
    assert 'between="hand"' in capsys.readouterr().err
    frame.loc[2, "f1"] = None
    with pytest.raises(UserError, match=r'DataFrame, row 3: f1 is missing.*blanks="drop"'):
        dbstudy.analyze(frame)


def test_a_stimulus_that_cannot_be_told_from_its_condition_is_pointed_out(capsys):
    frame = planted(n=4, tool=["pen", "pad"])
    dbstudy.analyze(frame.assign(picture=frame["tool"] + ".png"), stimulus="picture")
    assert "no test can tell" in capsys.readouterr().err

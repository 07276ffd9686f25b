import pytest

from dbstudy.data.options import ReadOptions
from dbstudy.data.sources import load_dataset


@pytest.fixture
def opened(tmp_path, monkeypatch):
    """Load a source with options under their users' names, in an empty working folder."""
    monkeypatch.chdir(tmp_path)
    return lambda source, **options: load_dataset(source, ReadOptions.from_keywords(**options))

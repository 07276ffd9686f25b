import errno
import multiprocessing
import os

import pytest

from dbstudy.locking import claim, is_held, marker_advice

fcntl = pytest.importorskip("fcntl", reason="Windows locks files in another way")


@pytest.fixture(params=[None, errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def path(request, tmp_path, monkeypatch):
    """A lock in a folder that has flock, or that refuses it in one of the known ways."""

    def refuse(*_):
        raise OSError(request.param, os.strerror(request.param))

    if request.param:
        monkeypatch.setattr(fcntl, "flock", refuse)
    return tmp_path / ".lock"


def test_a_claim_excludes_others_until_it_ends_and_leaves_no_file(path):
    assert not is_held(path)
    with claim(path) as first, claim(path) as second:
        assert (first, second, is_held(path)) == (True, False, True)
        assert ("delete" in marker_advice(path)) != path.exists()
    assert not list(path.parent.iterdir())


def test_a_claim_dies_with_its_process(path):
    def crash():
        with claim(path):
            os._exit(9)

    process = multiprocessing.get_context("fork").Process(target=crash)
    process.start()
    process.join()
    assert (process.exitcode, len(list(path.parent.iterdir()))) == (9, 1)
    with claim(path) as claimed:
        assert claimed

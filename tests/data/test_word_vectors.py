from pathlib import Path

import numpy as np
import pytest

from dbstudy.errors import UserError
from support.embeddings import IDS, ROWS, VECTORS, WIDTH

WORDS = ["1990", ",", '"', "#", "née", *IDS[5:]]
SIZES = f"{ROWS} {WIDTH}\n"


def lines(words=WORDS, first=" ", between=" ", end="\n"):
    pairs = zip(words, VECTORS, strict=True)
    return "".join(word + first + between.join(map(str, row)) + end for word, row in pairs)


def binary(end):
    pairs = zip(WORDS, VECTORS.astype("<f4"), strict=True)
    return SIZES.encode() + b"".join(f"{w} ".encode() + row.tobytes() + end for w, row in pairs)


FILES = {
    "glove.txt": lines().encode(),
    "word2vec.txt": (SIZES + lines()).encode(),
    "fasttext.vec": (SIZES + lines(end=" \n")).encode(),
    "tabs.txt": lines(first="\t", between="\t").encode(),
    "windows.txt": lines(first="\t", end="\r\n").encode("utf-16"),
    "word2vec.bin": binary(end=b"\n"),
    "gensim.bin": binary(end=b""),
}


@pytest.mark.parametrize("name", FILES)
def test_each_word_has_its_vector(opened, name):
    Path(name).write_bytes(FILES[name])
    dataset = opened(name)
    np.testing.assert_array_equal(dataset.features, VECTORS)
    assert dataset.ids.tolist() == dataset.texts.tolist() == WORDS


def test_a_word_may_have_spaces(opened):
    Path("a.txt").write_text(lines([*IDS[:-1], ". . ."]))
    assert opened("a.txt").ids[-1] == ". . ."


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ((lines() + "short 0.5 0.25\n").encode(), "line 31: 'short 0.5 0.25' is not a word and 20"),
        (("31 20\n" + lines()).encode(), "30 words, but its first line promises 31"),
        (binary(b"\n")[:-9], "does not hold the 30 word2vec vectors"),
    ],
    ids=["short line", "missing line", "cut binary"],
)
def test_a_damaged_file_is_refused(opened, content, message):
    Path("words").write_bytes(content)
    with pytest.raises(UserError, match=message):
        opened("words")


def test_measurements_after_a_class_are_a_table(opened):
    Path("a.txt").write_text(lines(["cat", "dog"] * 15))
    assert opened("a.txt").labels.tolist() == ["cat", "dog"] * 15

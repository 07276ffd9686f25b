from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from sklearn.datasets import load_digits

from dbstudy.data.describe import summary

RAMP = np.arange(64).reshape(8, 8)


def save(path, *pages):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    first, *others = map(Image.fromarray, pages)
    first.save(path, **({"save_all": True, "append_images": others} if others else {}))


@pytest.mark.parametrize(
    ("suffix", "kind"), [("tif", np.uint16), ("png", np.uint16), ("tif", np.float32)]
)
def test_deep_images_share_one_range(opened, suffix, kind):
    save(f"cells/bright.{suffix}", (RAMP * 1000).astype(kind))
    save(f"cells/dim.{suffix}", (RAMP * 10).astype(kind))
    dataset = opened("cells")
    np.testing.assert_allclose(dataset.features[0], 100 * dataset.features[1], rtol=1e-5)
    assert dataset.images.max(axis=(1, 2)).tolist() == [255, 3]


def test_all_pages_are_used_or_a_note_says_so(opened):
    pages = np.random.default_rng(0).integers(0, 256, (2, 3, 8, 8), dtype=np.uint8)
    save("cells/a.tif", *pages[0])
    save("cells/b.tif", *pages[1])
    np.testing.assert_array_equal(opened("cells").features, pages.reshape(2, -1))
    save("cells/c.tif", pages[0, 1])
    assert "Check the 2 files with several pages" in summary(opened("cells"))


def test_classes_are_found_within_the_splits(opened):
    for level, folder in enumerate(["train/cat", "train/dog", "val/cat", "val/dog"]):
        save(f"pets/{folder}/0.png", (RAMP + level).astype(np.uint8))
    dataset = opened("pets")
    assert dataset.labels.tolist() == ["cat", "dog", "cat", "dog"]
    assert dataset.annotations["split"].values.tolist() == ["train", "train", "val", "val"]


def test_a_linked_folder_is_followed_but_not_in_a_circle(opened):
    save("pets/cat/0.png", RAMP.astype(np.uint8))
    save("elsewhere/0.png", RAMP.T.astype(np.uint8))
    try:
        Path("pets/dog").symlink_to(Path("elsewhere").resolve(), target_is_directory=True)
        Path("elsewhere/back").symlink_to(Path("pets").resolve(), target_is_directory=True)
    except OSError:
        pytest.skip("This account may not make symbolic links.")
    assert opened("pets").ids.tolist() == ["cat/0.png", "dog/0.png"]


def test_pixels_from_0_to_1_get_pictures_and_other_fractions_do_not(opened):
    digits = load_digits()
    np.testing.assert_allclose(opened(digits.data / 16).images, digits.images * 255 / 16, atol=0.5)
    assert opened(np.random.default_rng(0).random((200, 64))).images is None


def test_optdigits(opened):
    dataset, digits = opened("optdigits"), load_digits()
    np.testing.assert_array_equal(dataset.features, digits.data)
    assert dataset.labels.tolist() == list(map(str, digits.target))
    assert (dataset.images.shape, dataset.images.max()) == ((1797, 8, 8), 255)

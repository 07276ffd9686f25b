import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from dbstudy.notebook.updates import PICTURE_BYTES, UpdateWriter
from support.widget_page import Mirror

NONE = np.empty(0, dtype=np.int64)


def flat_pictures(points):
    return np.broadcast_to(points.astype(np.uint8)[:, None, None], (len(points), 100, 100))


@settings(max_examples=30, derandomize=True, deadline=None)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([0, 8, 40]),
            st.dictionaries(st.integers(0, 39), st.integers(1, 2**32 - 1)),
            st.booleans(),
        ),
        max_size=6,
    )
)
def test_the_browsers_copy_follows_any_changes(states):
    writer, mirror = UpdateWriter(flat_pictures), Mirror()
    for length, values, afresh in states:
        array = np.array([values.get(i, 0) for i in range(length)], dtype=np.uint32)
        if afresh:
            writer.start_afresh()
        mirror.apply(*writer.write({"length": length}, {"values": array}, NONE))
        assert mirror.arrays["values"].tolist() == array.tolist()
        assert mirror.parts == {"length": length}


def test_one_changed_colour_among_many_costs_eight_bytes():
    writer, colors = UpdateWriter(flat_pictures), np.ones(70_000, dtype=np.uint32)
    writer.write({"hint": ""}, {"colors": colors}, NONE)
    colors[123] = 2
    assert sum(map(len, writer.write({"hint": ""}, {"colors": colors}, NONE)[1])) == 8


def test_pictures_come_once_and_in_portions():
    writer, mirror, sizes = UpdateWriter(flat_pictures), Mirror(), []
    while not sizes or writer.owes_pictures:
        update, buffers = writer.write({"hint": ""}, {}, np.arange(120))
        mirror.apply(update, buffers)
        sizes.append(len(buffers[0]))
    assert max(sizes) <= PICTURE_BYTES < sum(sizes) == 120 * 100 * 100
    assert [mirror.pictures[point][0] for point in range(120)] == list(range(120))

import pygame
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dbstudy.interaction.camera import Camera
from dbstudy.window.input import CanvasInput, is_letter

pytestmark = pytest.mark.usefixtures("display")
INSIDE, OUTSIDE = (120, 220), (-40, 900)


def sdl(kind, **fields):
    return pygame.Event(kind, t=1500.0, **fields)


def move(position=INSIDE, held=0):
    return sdl(pygame.MOUSEMOTION, pos=position, buttons=(held, 0, 0))


def press(position=INSIDE, button=1):
    return sdl(pygame.MOUSEBUTTONDOWN, pos=position, button=button)


def release(position=INSIDE, button=1):
    return sdl(pygame.MOUSEBUTTONUP, pos=position, button=button)


def wheel(y=0, x=0, precise_y=None, flipped=False):
    precise_y = y if precise_y is None else precise_y
    return sdl(pygame.MOUSEWHEEL, x=x, y=y, precise_x=x, precise_y=precise_y, flipped=flipped)


def key(mod):
    return sdl(pygame.KEYDOWN, key=pygame.K_LSHIFT, mod=mod)


def translated(*events):
    pointer = CanvasInput(Camera((20, 20, 600, 600), 600), start=1000.0)
    return [found for event in events for found in pointer.translate(event)]


def kinds(*events):
    return " ".join(event.kind for event in translated(*events))


def turned(*events):
    return sum(event.amount for event in translated(move(), *events))


def test_places_and_times_are_the_canvas_s():
    (event,) = translated(move())
    assert (event.t, event.x, event.y) == (500, 100, 200)


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ([move(), press(), move(OUTSIDE, 1), release(OUTSIDE)], "move down move up leave"),
        ([move(), press(), move((50, 50), held=0)], "move down up move"),  # an unreported release
        ([move(), press(), sdl(pygame.WINDOWFOCUSLOST), release()], "move down up leave"),
        ([move(), press(), sdl(pygame.WINDOWLEAVE)], "move down"),
        ([press(OUTSIDE), move(held=1), release()], "move"),
        ([press(), release((50, 50))], "move down move up"),  # a touch screen
        ([move(), press(button=4), release(button=4), wheel(1)], "move wheel"),
        ([move(), press(), press(button=5), release(button=5)], "move down"),
        ([move(), press(button=3)], "move"),
        ([move(OUTSIDE), wheel(1)], ""),
    ],
)
def test_strokes_start_and_end_as_the_hand_meant(events, expected):
    assert kinds(*events) == expected


def test_a_trackpad_s_fractions_add_up():
    # Twenty tenths of a step: pygame on SDL 2 passes on only the two that complete one.
    assert turned(*[wheel(1, precise_y=0.1)] * 2) == 2
    assert turned(*[wheel(0, precise_y=0.1)] * 20) == 2
    assert turned(wheel(0, precise_y=0.9), *[wheel(0, precise_y=-0.5)] * 2) == -1


def test_the_wheel_s_direction_is_the_hand_s():
    assert turned(wheel(-1, flipped=True)) == 1
    assert turned(key(pygame.KMOD_LSHIFT), wheel(x=-1)) == 1
    assert turned(wheel(x=-1)) == 0


def test_command_counts_as_ctrl_and_lost_focus_lets_go_of_it():
    events = translated(key(pygame.KMOD_LGUI), move(), sdl(pygame.WINDOWFOCUSLOST), move())
    assert [event.ctrl for event in events if event.kind == "move"] == [True, False]


def test_a_letter_is_found_on_any_layout():
    assert is_letter(sdl(pygame.KEYDOWN, key=ord("к"), scancode=pygame.KSCAN_R), "r")
    assert not is_letter(sdl(pygame.KEYDOWN, key=ord("p"), scancode=pygame.KSCAN_R), "r")


places = st.sampled_from([INSIDE, OUTSIDE, (50, 50)])
anything = st.one_of(
    st.builds(move, places, st.booleans()),
    st.builds(press, places, st.integers(1, 5)),
    st.builds(release, places, st.integers(1, 5)),
    st.builds(wheel, st.integers(-2, 2)),
    st.builds(sdl, st.sampled_from([pygame.WINDOWFOCUSLOST, pygame.WINDOWLEAVE])),
)


def test_every_stroke_ends_once_whatever_arrives():
    @settings(
        derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
    )
    @given(st.lists(anything, max_size=25))
    def check(events):
        found = kinds(*events, sdl(pygame.WINDOWFOCUSLOST)).split()
        buttons = [kind for kind in found if kind in ("down", "up")]
        assert buttons == ["down", "up"] * (len(buttons) // 2)

    check()

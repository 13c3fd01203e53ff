"""Keys from input events. Here a pipe carries them; tests/kernel has real devices."""
import contextlib
import fcntl
import os
import struct
import termios

import pytest

from harness.checking import Check
from harness.client import Client
from harness.programs import Daemon, wait_for

# From linux/input-event-codes.h.
EV_KEY, EV_REL = 1, 2
KEY_ESC, KEY_A, KEY_F1, KEY_KP1, KEY_UP, KEY_VOLUMEUP, KEY_OK = 1, 30, 59, 79, 103, 115, 352


def press(code):
    return [(EV_KEY, code, 1), (0, 0, 0), (EV_KEY, code, 0), (0, 0, 0)]


def packed(events):
    return b"".join(struct.pack("llHHi", 0, 0, *event) for event in events)


def send(pipe, data):
    """Returns once the daemon has read it all."""
    with open(pipe, "wb") as stream:
        stream.write(data)
        stream.flush()
        wait_for(lambda: fcntl.ioctl(stream, termios.FIONREAD, bytes(4)), bytes(4))


def heard(client, pipe, events, count):
    send(pipe, packed(events))
    return [client.event().removeprefix("key ") for _ in range(count)]


@contextlib.contextmanager
def listening(daemon, names):
    with daemon, Client(daemon) as client:
        client.open_screen()
        client.do("client_add_key " + names)
        assert client.event() == "listen s"
        yield client


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(tmp_path / "keys")
    return tmp_path / "keys"


def test_keys_and_knobs_have_usual_names(pipe):
    names = "Escape Enter Up A F1 1 Volumeup Down Down Up"
    events = sum(map(press, (KEY_ESC, KEY_OK, KEY_UP, KEY_A, KEY_F1, KEY_KP1, KEY_VOLUMEUP)), [])
    daemon = Daemon(input={"device": pipe}, menu={"menu_key": "off"})
    with listening(daemon, "Escape Enter Up A F1 1 Volumeup Down") as client:
        assert heard(client, pipe, events + [(EV_REL, 0, 2), (EV_REL, 0, -1)], 10) == names.split()


def test_a_knob_may_use_any_relative_axis(pipe):
    rel_y, rel_z, rel_rx, rel_hwheel, rel_misc, rel_wheel_hi_res = 1, 2, 3, 6, 9, 11
    with listening(Daemon(input={"device": pipe}), "Up Down Enter") as client:
        for axis in rel_y, rel_z, rel_rx, rel_hwheel, rel_misc:
            events = [(EV_REL, axis, 1), (EV_REL, rel_wheel_hi_res, 120), (EV_REL, axis, -1)] + press(KEY_OK)
            assert heard(client, pipe, events, 3) == ["Down", "Up", "Enter"]


def test_keys_can_be_renamed_and_ignored(pipe):
    keys = {"device": pipe, "key": "KEY_VOLUMEUP, up\nkey = 30, off\nkey = clockwise, Right"}
    with listening(Daemon(input=keys), "Up A Right Enter") as client:
        events = press(KEY_VOLUMEUP) + press(KEY_A) + [(EV_REL, 0, 1)] + press(KEY_OK)
        assert heard(client, pipe, events, 3) == ["Up", "Right", "Enter"]
    printed = Check("[input]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())).printed
    assert '"KEY_A, off"' in printed and Check(printed).says(0).printed == printed


def test_a_missing_device_is_reported_and_found_later(tmp_path):
    pipe = tmp_path / "keys-2"
    with listening(Daemon(input={"device": f"{tmp_path}/keys-*"}), "Enter") as client:
        assert "keys-*" in client.status()["input_problem"] and client.status()["health"] == "ok"
        os.mkfifo(pipe)
        wait_for(lambda: client.status()["input_problem"], "")
        assert heard(client, pipe, press(KEY_OK), 1) == ["Enter"]


def test_another_kind_of_file_is_refused_and_noise_does_no_harm(pipe):
    with listening(Daemon(input={"device": f"/dev/null, {pipe}"}), "Enter") as client:
        assert "must be an event device" in client.status()["input_problem"]
        noise = [(EV_KEY, 0xFFFF, 1), (EV_REL, 0, -2**31), (3, 0, 2**31 - 1), (0xFFFF, 0, 7)] * 2000
        assert heard(client, pipe, noise + press(KEY_OK), 1) == ["Enter"]


@pytest.mark.parametrize("cut", [1, 15, 25, -1])
def test_an_event_may_come_in_pieces(pipe, cut):
    events = packed([(EV_KEY, KEY_UP, 1), (EV_KEY, KEY_OK, 1)])
    with listening(Daemon(input={"device": pipe}), "Up Enter") as client:
        send(pipe, events[:cut])
        send(pipe, events[cut:])
        assert [client.event(), client.event()] == ["key Up", "key Enter"]


def test_text_in_the_pipe_is_reported_and_later_events_are_heard(pipe):
    daemon = Daemon(input={"device": pipe})
    with listening(daemon, "Enter") as client:
        send(pipe, b"Enter\n")
        wait_for(daemon.log, lambda log: "6 bytes that are not a whole event" in log)
        assert heard(client, pipe, press(KEY_OK), 1) == ["Enter"]


@pytest.mark.parametrize("keys, names", [("", ["Escape", "Up"]),
                                         ("key=0x1e,ENTER\nkey=103,Next", ["ENTER", "Next"])])
def test_linux_input_in_an_lcdd_conf(pipe, keys, names):
    text = f"[server]\nDriver=virtual\nDriver=linux_input\nPort=@PORT@\n[linux_input]\nDevice={pipe}\n{keys}"
    with listening(Daemon(text), "Escape Up A ENTER Next") as client:
        assert heard(client, pipe, press(KEY_ESC) + press(KEY_A) + press(KEY_UP), 2) == names
    printed = Check(text.replace("@PORT@", "1")).says(0).printed
    assert Check(printed).says(0).printed == printed


@pytest.mark.parametrize("line", ["key = KEY_NOTHING, Up", "key = 28", "key = 9999, Up", "device = a,,b"])
def test_a_mistake_is_named(line):
    Check(f"[input]\n{line}\ndevice = knob").says(1, (2, "expected"))


def test_keys_without_a_device_get_a_warning():
    Check("[input]\nkey = 28, Up").says(0, (2, "without a device"))

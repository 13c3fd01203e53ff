"""Wear, and what can go wrong on a serial line or USB."""
import errno
import fcntl
import os
import signal
import termios

import pytest

from harness.client import Client
from harness.programs import await_count, await_repair_rounds, wait_for
from ports.adapters import Ezio, Lcd2usb, Lcdserializer
from ports.crystalfontz import CrystalFontz, packet
from ports.matrix_orbital import Adafruit, MatrixOrbital, Sure

QUICK = {"display": {"heal": "50ms"}}
RESTLESS = {"sleep": "1s", "frame_interval": "5ms"}


def shown(display, daemon, *rows):
    daemon.ctl("show", *rows)
    display.await_rows(*rows)


def exercise(display, daemon):
    """Blink, sleep, wake and repair. Returns the EEPROM writes that this caused."""
    with Client(daemon) as client:
        client.open_screen(1)
        client.show("Ready")
        display.await_rows("Ready")
        client.rows()
        before = display.eeprom_writes
        client.do("backlight flash")
        frames = int(client.status()["frames"])
        while int(client.status()["frames"]) < frames + 30:
            client.do("key_press F1")
            client.rows()
        client.do("backlight on")
        for _ in range(3):
            wait_for(lambda: client.status()["asleep"], "yes")
            client.rows()
            client.do("key_press F1")
        await_repair_rounds(client, 3)
        client.show("Done")
        display.await_rows("Done")
        return display.eeprom_writes - before


@pytest.mark.parametrize("display, controller", [
    (MatrixOrbital(), {}), (Adafruit(), {}), (Adafruit(), {"controller": "matrix-orbital"}), (Sure(), {}),
    (MatrixOrbital(model=None, remembers=False), {}), (CrystalFontz(), {})],
    ids=["matrix-orbital", "adafruit", "adafruit as matrix-orbital", "sure", "silent", "crystalfontz"])
def test_blinking_dimming_sleep_and_repair_write_no_eeprom(display, controller):
    keys = QUICK["display"] | {"off_brightness": 20} | controller
    with display, display.daemon(display=keys, bus={"speed": display.baud}, screens=RESTLESS) as daemon:
        if type(display) is MatrixOrbital and display.model:
            display.await_answer(daemon)
        assert exercise(display, daemon) == 0
    assert display.violations == []


def test_a_matrix_orbital_that_never_answers_and_saves_everything_does_not_blink():
    with MatrixOrbital(model=None) as display, display.daemon(**QUICK, screens=RESTLESS) as daemon:
        assert exercise(display, daemon) <= 2 + 2 * 3
        assert daemon.log().count("does not tell its model") == 1


class KeyBeforeTheAnswer(MatrixOrbital):
    def run_own(self, command, *values):
        if self.received.count(b"\xfe\x37") == 1 and command == 0x37:
            self.press("A")
        super().run_own(command, *values)


def test_a_key_is_not_taken_for_the_model():
    with KeyBeforeTheAnswer() as display, display.daemon(keys={"Up": "A"}) as daemon:
        display.await_answer(daemon)
        assert display.received.count(b"\xfe\x37") >= 3
        wait_for(lambda: display.remembers, False)


class PrintsItsSpeed(Adafruit):
    """Its start-up line comes just when a reply would."""

    def run_own(self, command, *values):
        if command == 0x37 and self.received.count(b"\xfe\x37") == 1:
            self.send(self.greeting)
        super().run_own(command, *values)


@pytest.mark.parametrize("greeting", [b"9600 baud ...\r\n", b"115200", b"00", b"0" * 1000],
                         ids=["9600", "115200", "two", "long"])
def test_a_start_up_line_is_not_taken_for_the_model(greeting):
    keys = QUICK["display"] | {"controller": "matrix-orbital"}
    with PrintsItsSpeed(greeting=greeting) as display:
        with display.daemon(display=keys, bus={"speed": 9600}) as daemon:
            shown(display, daemon, "Ready")
            before = display.eeprom_writes
            await_repair_rounds(daemon, 5)
            assert (daemon.status()["readable"], display.eeprom_writes) == ("no", before)
    assert display.violations == []


class SureAfterNoise(Sure):
    def run_own(self, command, *values):
        if command == 0x76 and self.received.count(b"\xfe\x76") == 1:
            self.send(b"9600 baud ...\r\n")
        else:
            super().run_own(command, *values)


def test_a_start_up_line_is_not_taken_for_a_size():
    with SureAfterNoise() as display, display.daemon() as daemon:
        display.await_answer(daemon)
        assert daemon.status()["wiring_problem"] == ""


def test_an_ezios_status_among_other_bytes_is_no_key():
    with Ezio() as display, display.daemon() as daemon, Client(daemon) as client:
        client.open_screen(1)
        client.do("client_add_key Up Down")
        client.rows()
        display.send(b"\xfd\xbe baud")
        wait_for(lambda: "stray bytes" in daemon.log())
        display.press(0xBD)
        assert [client.event() for _ in range(2)] == ["listen s", "key Down"]


class StillBooting(MatrixOrbital):
    def run_own(self, command, *values):
        if self.received.count(b"\xfe\x37") > 1:
            super().run_own(command, *values)


def test_a_matrix_orbital_that_missed_the_question_is_asked_again():
    with StillBooting() as display, display.daemon(**QUICK) as daemon:
        wait_for(lambda: display.remembers, False)
        wait_for(lambda: daemon.status()["readable"], "yes")


# `writes` is the number of settings that the display saves at one connection.
@pytest.mark.parametrize("display, controller, writes", [
    (Adafruit(), {"controller": "matrix-orbital"}, 1), (MatrixOrbital(model=None), {}, 6), (Sure(), {}, 2)],
    ids=["adafruit as matrix-orbital", "silent", "sure"])
def test_a_loose_cable_wears_a_display_only_ten_times_and_loses_no_change(display, controller, writes):
    def finish_start():
        """Once more text has come, so has all of the start."""
        shown(display, daemon, "More")
        shown(display, daemon, "Text")

    def reconnect(*command):
        display.unplug()
        if command:
            daemon.ctl(*command)
        display.plug_in(0)
        display.await_rows("Text")
        finish_start()

    with display, display.daemon(display=controller, bus={"speed": display.baud}) as daemon:
        finish_start()
        first = display.eeprom_writes
        for _ in range(9):
            reconnect()
        before = display.eeprom_writes
        assert before - first <= 9 * writes
        for _ in range(2):
            reconnect()
        assert display.eeprom_writes == before and "check its cable" in daemon.log()
        reconnect("brightness", "40")
        wait_for(lambda: display.settings["brightness"], 102)


SAVERS = {"adafruit": Adafruit, "sure": Sure, "lcd2usb": Lcd2usb, "silent": lambda: MatrixOrbital(model=None)}
# Two commands that alternate, a last one, and what the display then holds.
FLOODS = {
    "brightness": (*(f"display_brightness {percent}" for percent in (30, 70, 40)), 102),
    "contrast": (*(f"display_contrast {percent}" for percent in (30, 70, 40)), 102),
    "color": (*(f"display_backlight {color}" for color in ("red", "blue", "cyan")), (0, 255, 255)),
    "underline": (*(f"screen_set s -cursor {shape}" for shape in ("block", "off", "under")), True),
}


@pytest.mark.parametrize("name, setting", [
    *((name, setting) for name in SAVERS for setting in ("brightness", "contrast")),
    ("adafruit", "color"), ("silent", "underline")])
def test_no_client_can_wear_a_display_out_and_the_last_value_wins(name, setting):
    *pair, last, held = FLOODS[setting]
    with SAVERS[name]() as display, display.daemon() as daemon, Client(daemon) as client:
        client.open_screen(1)
        client.show("Ready")
        display.await_rows("Ready")
        before = display.eeprom_writes
        for command in pair * 100 + [last]:
            client.do(command)
            client.rows()
        wait_for(lambda: display.settings[setting], held)
        # A cursor's shape is two settings.
        assert display.eeprom_writes - before <= 25 * (2 if setting == "underline" else 1)
        assert daemon.log().count("wear its EEPROM") == 1


@pytest.mark.parametrize("name", SAVERS)
def test_reloads_cannot_wear_a_display_out(name):
    def reload(number):
        """Another time for self-repair makes it start the display anew, and another size is saved."""
        rows = 2 + number % 2 * (name == "adafruit")
        keys = {"size": f"{display.cols}x{rows}", "heal": f"{100 + number}s", "contrast": 20 + number}
        daemon.reload(display=display.sections.get("display", {}) | keys,
                      bus=display.sections["bus"] | display.place())
        shown(display, daemon, str(number))

    with SAVERS[name]() as display, display.daemon() as daemon:
        for number in range(20):
            reload(number)
        before = display.eeprom_writes
        for number in range(20, 30):
            reload(number)
        # On a slow machine a value can stay long enough to be written.
        assert display.eeprom_writes - before <= 4


@pytest.mark.parametrize("model", [MatrixOrbital, Adafruit, Sure, CrystalFontz, Ezio, Lcdserializer, Lcd2usb])
def test_self_repair_breaks_no_rule_and_saves_nothing(model):
    with model() as display, display.daemon(**QUICK) as daemon:
        if model is MatrixOrbital:
            display.await_answer(daemon)
        daemon.ctl("show", "ż")
        display.await_rows("◆")
        before = display.eeprom_writes
        await_repair_rounds(daemon, 3)
        assert (display.violations, display.eeprom_writes) == ([], before)


@pytest.mark.parametrize("traits, size, words", [({"has_module": False}, "20x4", "found no module"),
                                                 ({}, "40x4", "no second controller")])
def test_an_lcd2usb_that_found_no_module_says_so(traits, size, words):
    with Lcd2usb(**traits) as display, display.daemon(display={"size": size}) as daemon:
        assert words in wait_for(lambda: daemon.status()["wiring_problem"])
        wait_for(lambda: daemon.status()["miswired"], "yes")
        display.unplug()
        display.has_module, display.cols = True, int(size[:2])
        display.power_on()
        display.plug_in(1)
        wait_for(lambda: [daemon.status()[name] for name in ("health", "wiring_problem", "miswired")],
                 ["ok", "", "no"])


def test_an_lcd2usb_clone_need_not_tell_of_its_module():
    with Lcd2usb(refused_request=0x90) as display, display.daemon() as daemon:
        shown(display, daemon, "Works")
        assert daemon.status()["wiring_problem"] == ""


@pytest.mark.parametrize("model", [Adafruit, Sure])
def test_self_repair_switches_the_light_off_again_without_wear(model):
    with model() as display, display.daemon(**QUICK) as daemon:
        daemon.ctl("backlight", "off")
        wait_for(lambda: display.settings["lit"], False)
        with display.lock:
            display.power_on()
            before = display.eeprom_writes
        wait_for(lambda: display.settings["lit"], False)
        await_repair_rounds(daemon, 2)
        assert display.eeprom_writes == before


def test_a_glow_that_would_wear_the_display_is_explained():
    with Adafruit() as display, display.daemon(display={"off_brightness": 20}) as daemon:
        daemon.ctl("backlight", "off")
        wait_for(lambda: display.settings["lit"], False)
        assert "off_brightness is not used" in daemon.log()


def test_an_lcd2usbs_light_does_not_blink_and_the_log_says_why():
    with Lcd2usb() as display, display.daemon(**QUICK, screens=RESTLESS) as daemon:
        # Off and on once for the blinking, and at most once for each sleep.
        assert exercise(display, daemon) <= 2 + 2 * 3
        assert daemon.log().count("each switch wears its EEPROM") == 1
        wait_for(lambda: display.settings["brightness"], 0)


def test_an_lcd2usb_takes_every_change_that_the_user_makes():
    with Lcd2usb() as display, display.daemon() as daemon:
        for percent in range(20, 100, 5):
            daemon.ctl("brightness", str(percent))
            wait_for(lambda: display.settings["brightness"], percent * 255 // 100)


@pytest.mark.parametrize("model", [MatrixOrbital, Adafruit, Sure, CrystalFontz, Ezio, Lcdserializer, Lcd2usb])
def test_unplugged_and_back_under_another_number(model):
    with model() as display, display.daemon() as daemon, MatrixOrbital() as stranger:
        shown(display, daemon, "Before")
        display.unplug()
        wait_for(lambda: daemon.status()["health"], "offline")
        (display.root / "dev").mkdir()
        (display.root / "dev/ttyUSB0").symlink_to(stranger.path)
        daemon.ctl("show", "After")
        await_count(daemon, "bus_errors", 1)
        display.plug_in(1)
        display.await_rows("After")
        wait_for(daemon.log, lambda log: "works now" in log)
        assert daemon.log().count("there is no ") == 1 and stranger.received == b""


def test_a_reload_does_not_go_back_to_the_old_number():
    with CrystalFontz() as display, display.daemon() as daemon, MatrixOrbital() as stranger:
        shown(display, daemon, "Before")
        display.unplug()
        display.plug_in(1)
        (display.root / "dev/ttyUSB0").symlink_to(stranger.path)
        daemon.reload(display={"controller": "cfa635", "heal": "9s"},
                      bus={"type": "serial"} | display.place())
        shown(display, daemon, "After")
        assert stranger.received == b""


def test_a_name_by_path_is_not_exchanged_for_a_name_that_two_adapters_share():
    with Sure() as display, Sure() as twin:
        (display.root / "dev/serial/by-path").mkdir()
        (display.root / "dev/serial/by-path/port1").symlink_to(display.path)
        with display.daemon(bus={"device": "/dev/serial/by-path/port1"}) as daemon, Client(daemon) as client:
            shown(display, daemon, "Before")
            display.unplug()
            (display.root / "dev/serial/by-id").mkdir(parents=True)
            (display.root / "dev/serial/by-id/usb-Display-if00").symlink_to(twin.path)
            await_count(client, "bus_errors", 2)
            assert twin.received == b""


EIGHT_GLYPHS = "ąćęłńśźż"


class PressedWhileDrawn(Ezio):
    """Up is pressed twice, each time for one poll, from the moment that glyphs begin to come."""
    presses = 0

    def instruct(self, chip, value):
        if 0x40 <= value < 0x80 and self.presses:
            self.statuses, self.presses = [0xBE, self.idle] * self.presses + [0xBD], 0
        super().instruct(chip, value)


def test_an_ezios_presses_during_a_long_drawing_keep_their_number_and_order():
    with PressedWhileDrawn() as display, display.daemon(bus={"pause": "100ms"}) as daemon:
        with Client(daemon) as client:
            client.open_screen(2)
            client.do("client_add_key Up Down")
            client.rows()
            display.presses = 2
            client.show(EIGHT_GLYPHS, "a       b")
            keys = (event for event in iter(client.event, None) if event.startswith("key"))
            assert [next(keys) for _ in range(3)] == ["key Up", "key Up", "key Down"]


def test_a_stop_during_a_long_drawing_still_shows_the_goodbye():
    with Ezio() as display, display.daemon(bus={"pause": "100ms"}) as daemon:
        daemon.rows()
        daemon.ctl("show", EIGHT_GLYPHS, "x")
        wait_for(lambda: display.chips[0].in_glyphs)
        daemon.process.send_signal(signal.SIGTERM)
        display.await_rows("     glyphd", "    stopped")


@pytest.mark.parametrize("model", [MatrixOrbital, CrystalFontz, Lcdserializer])
def test_self_repair_undoes_a_power_cycle(model):
    with model() as display, display.daemon(**QUICK) as daemon:
        if model is MatrixOrbital:
            display.await_answer(daemon)
        rows = ["ż".ljust(display.cols - 1) + "#"] * display.rows
        daemon.ctl("show", *rows)
        display.await_rows(*(rows := [row.replace("ż", "◆") for row in rows]))
        with display.lock:
            display.power_on()
        display.await_rows(*rows)


@pytest.mark.parametrize("model, stale", [(MatrixOrbital, b"\xfe\x4e\x01"), (Sure, b"\xfe\x47\x01\x02x"),
                                          (Adafruit, b"\xfe"), (CrystalFontz, b"\x1f\x16\x00"),
                                          (Ezio, b"\xfe"), (Lcdserializer, b"\xfe")])
def test_it_starts_after_half_a_command_and_with_old_input_waiting(model, stale):
    with model() as display:
        display.take(stale)
        display.send(b"AAA")
        with display.daemon() as daemon:
            shown(display, daemon, "Fresh", "start")
            assert "has no name" not in daemon.log()


@pytest.mark.parametrize("spoil, words", [
    (lambda reply: b"\x07\x15" + reply, "stray bytes"), (lambda reply: reply[:-1] + b"\x00", "bad checksum"),
    (lambda reply: b"", "did not answer a packet")], ids=["stale", "checksum", "lost"])
def test_a_spoilt_reply_gets_one_line(spoil, words):
    with CrystalFontz() as display, display.daemon() as daemon:
        for text in "one", "two", "three":
            shown(display, daemon, text)
            daemon.rows()
            display.spoilers.append(spoil)
        assert daemon.log().count(words) == 1 and daemon.status()["health"] == "ok"


def test_keys_come_between_replies_and_after_noise():
    with CrystalFontz() as display, display.daemon() as daemon, Client(daemon) as client:
        client.open_screen(1)
        client.do("client_add_key Up Down")
        client.rows()
        display.spoilers.append(lambda reply: packet(0x80, 1) + reply + b"\x80\x10" + packet(0x80, 2))
        client.show("Go")
        assert [client.event() for _ in range(3)] == ["listen s", "key Up", "key Down"]


def test_a_key_that_is_pressed_while_a_late_display_starts_is_heard_without_another_frame():
    with CrystalFontz() as display:
        display.unplug()
        with display.daemon(screens={"heartbeat": "off"}) as daemon, Client(daemon) as client:
            client.open_screen(1)
            client.do("client_add_key Up")
            assert client.event() == "listen s"
            await_count(client, "bus_errors", 2)
            display.spoilers.append(lambda reply: packet(0x80, 1) + reply)
            display.plug_in(0)
            assert client.event() == "key Up"


@pytest.mark.parametrize("model", [MatrixOrbital, Ezio, Lcdserializer])
def test_stray_input_gets_one_line(model):
    with model() as display, display.daemon() as daemon:
        shown(display, daemon, "Quiet")
        display.send(bytes(range(0x60, 0xA0)) * 20)
        wait_for(lambda: daemon.log().count("stray bytes"), 1)
        shown(display, daemon, "Still works")
        assert daemon.log().count("stray bytes") == 1


def test_a_display_that_never_replies_is_named_and_awaited():
    with CrystalFontz(muted=True) as display, display.daemon() as daemon, Client(daemon) as client:
        assert "115200 baud" in wait_for(lambda: client.status()["problem"])
        await_count(client, "bus_errors", 2)
        assert daemon.log().count("answer") == 1
        display.muted = False
        shown(display, daemon, "Back")


def test_an_ezio_that_never_replies_still_shows_text():
    with Ezio(muted=True) as display, display.daemon() as daemon:
        shown(display, daemon, "Text")
        assert "did not answer a poll" in daemon.status()["keys_problem"]
        assert daemon.log().count("did not answer") == 1
        display.muted = False
        wait_for(lambda: daemon.status()["keys_problem"], "")


@pytest.mark.parametrize("hold, release", [
    (lambda fd: fcntl.flock(fd, fcntl.LOCK_EX), lambda fd: fcntl.flock(fd, fcntl.LOCK_UN)),
    (lambda fd: fcntl.ioctl(fd, termios.TIOCEXCL), lambda fd: fcntl.ioctl(fd, termios.TIOCNXCL))],
    ids=["flock", "exclusive"])
def test_a_port_that_another_program_holds_is_left_alone(hold, release):
    with MatrixOrbital() as display:
        hold(display.slave)
        with display.daemon() as daemon, Client(daemon) as client:
            await_count(client, "bus_errors", 2)
            assert daemon.log().count("another program holds /dev/ttyUSB0") == 1 and display.received == b""
            release(display.slave)
            shown(display, daemon, "Free")
            with pytest.raises(BlockingIOError):
                fcntl.flock(display.slave, fcntl.LOCK_EX | fcntl.LOCK_NB)


@pytest.mark.parametrize("fault, value, words", [("is_claimed", True, "another program holds"),
                                                 ("error", errno.EPROTO, "batch = no")])
def test_an_lcd2usb_that_is_held_or_fails(fault, value, words):
    with Lcd2usb(**{fault: value}) as display, display.daemon() as daemon:
        assert words in wait_for(lambda: daemon.status()["problem"])
        setattr(display, fault, 0)
        shown(display, daemon, "Works")


def test_a_display_that_stops_reading_holds_up_no_client():
    with Lcdserializer() as display, display.daemon() as daemon, Client(daemon) as client:
        shown(display, daemon, "Flowing")
        termios.tcflow(display.slave, termios.TCOOFF)
        client.open_screen(1)
        client.show("Stuck")
        assert "stopped taking bytes" in wait_for(lambda: client.status()["problem"])
        termios.tcflow(display.slave, termios.TCOON)
        display.await_rows("Stuck")


def test_a_device_that_is_no_serial_port():
    with MatrixOrbital() as display, display.daemon(bus={"device": os.devnull}) as daemon:
        assert "not a serial port" in wait_for(lambda: daemon.status()["problem"])

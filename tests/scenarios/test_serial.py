"""Displays on serial ports and USB: text, glyphs, levels and keys, beside LCDd and on their own."""
import re
import time

import pytest

from harness.client import Client
from harness.programs import GLYPHD, run, wait_for
from harness.shell import Job
from ports import witness
from ports.adapters import Ezio, Lcd2usb, Lcdserializer
from ports.crystalfontz import CrystalFontz, packet
from ports.matrix_orbital import Adafruit, MatrixOrbital, Sure, Vfd

ON_PORTS = {"matrix-orbital": MatrixOrbital, "vfd": Vfd, "adafruit": Adafruit, "sure": Sure, "ezio": Ezio,
            "lcdserializer": Lcdserializer,
            **{f"cfa{model}": lambda model=model: CrystalFontz(model) for model in (533, 631, 633, 635)}}
ALL = ON_PORTS | {"lcd2usb": Lcd2usb}
SIX = dict(zip(range(1, 7), "Up Down Left Right Enter Escape".split()))
# For LCDd.conf, and what each press then means.
KEYPADS = {
    "matrix-orbital": ({"KeyMap_B": "Up", "KeyMap_Y": "F1"}, {"B": "Up", "Y": "F1"}),
    "ezio": ({"Keypad": "yes", "KeyMatrix_4_2": "Up"},
             {0xBB: "A", 0xBE: "Up", 0xBD: "C", 0xB7: "D", 0x4B: "A", 0x4D: "Up", 0x47: "C", 0x4E: "D"}),
    "cfa631": ({}, {13: "Up", 14: "Enter", 15: "Down", 16: "Escape"}),
    "cfa533": ({}, SIX), "cfa633": ({}, SIX), "cfa635": ({}, SIX),
}


def listening(daemon, more_keys=""):
    client = Client(daemon)
    client.open_screen(2)
    client.do(f"client_add_key Up Down Left Right Enter F1 {more_keys}")
    assert client.event() == "listen s"
    return client


def test_the_models_checksum_is_the_datasheets():
    assert [packet(0x00).hex(), packet(0x0E, 100).hex(), packet(0x80, 1).hex()] == [
        "0000470f", "0e01642dea", "80010171c2"]


@pytest.mark.parametrize("name", ON_PORTS)
def test_glass_and_keys_equal_lcdds(name):
    keys, presses = KEYPADS.get(name, ({}, {}))
    steps = [
        (["widget_add s t title", "widget_set s t Up", "widget_set s r2 2 2 {$5 @ [a_b] xyz}"],
         lambda rows: rows[0].endswith(" Up " + "█" * (display.cols - 6)) and rows[1].endswith("xyz")),
        (["widget_del s t", "widget_set s r2 1 2 {}", "widget_add s h hbar", "widget_set s h 1 2 12"],
         lambda rows: rows[:2] == ["", "██▍"]),
        (["widget_del s h", "widget_add s v vbar", "widget_set s v 3 2 11"],
         lambda rows: rows[:2] == ["  ▃", "  █"]),
    ]
    seen = []
    for server in witness.lcdd, witness.glyphd:
        display, observed = ON_PORTS[name](), []
        with server(display, **keys) as daemon, listening(daemon, "Escape A C D") as client:
            for commands, is_drawn in steps:
                client.do(*commands)
                observed.append(wait_for(display.picture, is_drawn))
            for press in presses:
                display.press(press)
                observed.append(client.event())
        seen.append(observed)
        assert display.violations == []
    assert seen[1] == seen[0] and seen[0][len(steps):] == [f"key {key}" for key in presses.values()]


def test_a_cfa635_gets_lcdds_codes_and_draws_what_is_not_known():
    pictures = []
    for server in witness.lcdd, witness.glyphd:
        with server(display := CrystalFontz()) as daemon, listening(daemon) as client:
            client.do(*(f"widget_set s r{y} 1 {y} ".encode() + text.encode("latin-1")
                        for y, text in ((1, r'"\\^{|}~£¥§¿ÄÖÜßéèñøå."'), (2, "ë."))))
            pictures.append(wait_for(display.picture, lambda rows: rows[0][19:] == rows[1][1:] == "."))
    assert pictures[0][0] == pictures[1][0] and (pictures[0][1], pictures[1][1]) == ("e.", "◆.")


@pytest.mark.parametrize("name", ALL)
def test_lcdprocs_screens_from_an_lcdd_conf(name):
    with witness.glyphd(display := ALL[name]()) as daemon:
        with Job("lcdproc", "-f", "-c", "/dev/null", "-s", "127.0.0.1", "-p", str(daemon.port), "C"):
            wait_for(lambda: "\n".join(display.picture()), re.compile(r"CPU.*%|Usr +[\d.]+%", re.S).search)
    assert display.violations == []


@pytest.mark.parametrize("name", ALL)
def test_the_last_cell_and_a_drawn_letter(name):
    with ALL[name]() as display, display.daemon() as daemon:
        rows = [str(row).ljust(display.cols - 1) + "#" for row in range(display.rows)]
        daemon.ctl("glyph", "box", "31", *["17"] * 5, "31", "0")
        daemon.ctl("show", rows[0].replace(" ", ":box:", 1), *rows[1:])
        display.await_rows(rows[0].replace(" ", "◆", 1), *rows[1:])
        assert display.glyphs[display.codes()[0][1]].hex() == "1f11111111111f00"
        daemon.ctl("power", "off")
        display.await_rows()
    assert display.violations == []


@pytest.mark.parametrize("name, sent", [
    ("matrix-orbital", "fe47070235"), ("adafruit", "fe47070235"), ("cfa635", "1f03060135299d"),
    ("sure", "fe470102" + b"12:34:5".ljust(20).hex()), ("ezio", "fec635"), ("lcdserializer", "fec635")])
def test_a_digit_costs_what_the_datasheet_says_and_a_still_screen_nothing(name, sent):
    with ALL[name]() as display, display.daemon(keys={}) as daemon, listening(daemon) as client:
        client.show("Clock", "12:34:4")
        display.await_rows("Clock", "12:34:4")
        client.rows()
        before = len(display.received)
        client.do("screen_set s -name unseen")
        client.show("Clock", "12:34:5")
        display.await_rows("Clock", "12:34:5")
        # A packet is sent again if a busy machine delays the model's reply.
        assert re.fullmatch(f"({sent})+" if "cfa" in name else sent, display.received[before:].hex())


@pytest.mark.parametrize("name, gap, bytes_sent", [("matrix-orbital", 3, 4 + 5), ("matrix-orbital", 5, 2 * 5),
                                                   ("cfa635", 9, 6 + 11), ("cfa635", 11, 2 * 7)])
def test_a_gap_is_written_through_only_if_that_is_cheaper(name, gap, bytes_sent):
    with ALL[name]() as display, display.daemon() as daemon, listening(daemon) as client:
        client.show("a" + "-" * gap + "a", "stays")
        client.rows()
        display.await_rows("a" + "-" * gap + "a", "stays")
        before = display.distinct_bytes()
        client.show("b" + "-" * gap + "b", "stays")
        display.await_rows("b" + "-" * gap + "b", "stays")
        assert display.distinct_bytes() - before == bytes_sent


@pytest.mark.parametrize("batch, requests", [
    ("yes", ["28c6000000", "4b35363738", "4839000000"]),
    ("no", ["28c6000000", *(f"48{code}000000" for code in range(35, 40))])])
def test_an_lcd2usb_gets_four_bytes_a_transfer_or_one(batch, requests):
    with Lcd2usb() as display, display.daemon(bus={"batch": batch}) as daemon, listening(daemon) as client:
        client.show("Clock", "12:34:0")
        client.rows()
        before = len(display.requests)
        client.show("Clock", "12:34:56789")
        client.rows()
        assert [request.hex() for request in display.requests[before:]] == requests


def test_an_lcd2usb_drives_both_controllers_of_a_40x4():
    with Lcd2usb("40x4") as display, display.daemon() as daemon:
        daemon.ctl("show", *(rows := [letter * 40 for letter in "abcd"]))
        display.await_rows(*rows)


@pytest.mark.parametrize("name, keys, presses", [
    ("ezio", None, {0xBB: "Enter", 0xBE: "Up", 0xBD: "Down", 0xB7: "Escape"}), ("cfa635", None, SIX),
    ("lcd2usb", None, {0: "Left", 1: "Right"}), ("ezio", {"F1": 3}, {0xBD: "F1"}),
    ("matrix-orbital", {"Up": "b", "Enter": "E"}, {"B": "Up", "E": "Enter"})])
def test_keys_from_a_glyphd_conf(name, keys, presses):
    sections = {"menu": {"menu_key": "off"}} | ({"keys": keys} if keys else {})
    with ALL[name]() as display, display.daemon(**sections) as daemon:
        with listening(daemon, "Escape") as client:
            client.rows()
            for press, key in presses.items():
                display.press(press)
                assert client.event() == f"key {key}"


def test_quick_presses_keep_their_number_and_order_and_an_unnamed_key_is_explained():
    with MatrixOrbital() as display, display.daemon(keys={"Up": "A", "Down": "B"}) as daemon:
        with listening(daemon) as client:
            client.rows()
            display.press("BBAQB")
            assert [client.event() for _ in range(4)] == ["key Down", "key Down", "key Up", "key Down"]
        assert '"Enter = Q"' in daemon.log()


@pytest.mark.parametrize("name, brightness, contrast", [
    ("matrix-orbital", 102, 51), ("adafruit", 102, 51), ("sure", 102, 51), ("lcd2usb", 102, 51),
    ("cfa633", 40, 10), ("cfa635", 40, 50)])
def test_brightness_contrast_and_the_lights_switch(name, brightness, contrast):
    with ALL[name]() as display, display.daemon() as daemon:
        daemon.ctl("brightness", "40")
        daemon.ctl("contrast", "20")
        wait_for(lambda: (display.settings["brightness"], display.settings["contrast"]),
                 (brightness, contrast))
        daemon.ctl("backlight", "off")
        wait_for(lambda: display.settings.get("lit", True) and display.settings["brightness"], 0)


def test_a_vfd_has_four_levels_and_no_contrast():
    with Vfd() as display, display.daemon() as daemon:
        for percent, level in (70, 2), (99, 3), (33, 1):
            daemon.ctl("brightness", str(percent))
            wait_for(lambda: display.settings["brightness"], level)
        assert "has no contrast" in daemon.ctl("contrast", "20", expect=1).stderr


def test_a_vfd_whose_brightest_level_is_0():
    with Vfd() as display, display.daemon(display={"brightest": 0}) as daemon:
        for percent, level in (100, 0), (70, 1), (10, 3):
            daemon.ctl("brightness", str(percent))
            wait_for(lambda: display.settings["brightness"], level)


@pytest.mark.parametrize("server", [witness.lcdd, witness.glyphd])
@pytest.mark.parametrize("keys, on, off", [
    ({}, 3, 0), ({"Brightness": 999, "OffBrightness": 500}, 2, 1), ({"Brightness": 300}, 0, 0)])
def test_a_vfd_gets_lcdds_levels_from_an_lcdd_conf(server, keys, on, off):
    with server(display := Vfd(), **keys) as daemon:
        if server is witness.glyphd:
            display.await_answer(daemon)
        with listening(daemon) as client:
            for state, level in ("on", on), ("off", off):
                client.do(f"backlight {state}")
                client.show(state)
                display.await_rows(state)
                wait_for(lambda: (display.settings["brightness"], display.settings["lit"]), (level, True))


@pytest.mark.parametrize("model, size", [(631, "20x4"), (633, "16x4"), (635, "16x2")])
@pytest.mark.parametrize("server", [witness.lcdd, witness.glyphd])
def test_a_crystalfontz_clone_has_the_size_of_its_lcdd_conf(server, model, size):
    with server(display := CrystalFontz(model, size)) as daemon, Client(daemon) as client:
        assert f"wid {display.cols} hgt {display.rows} " in client.greeting
        client.open_screen(display.rows)
        client.show(*(rows := [str(row) * display.cols for row in range(display.rows)]))
        display.await_rows(*rows)
    assert display.violations == []


def test_a_row_that_is_longer_than_a_packet():
    with CrystalFontz(635, "40x2") as display, display.daemon() as daemon:
        daemon.ctl("show", row := "0123456789" * 4)
        display.await_rows(row)


@pytest.mark.parametrize("model", [Adafruit, MatrixOrbital])
def test_each_cursor_shows_after_each_other(model):
    shapes = {"under": (True, False), "block": (False, True), "off": (False, False)}
    with model() as display, display.daemon() as daemon, listening(daemon) as client:
        for shape in "under block under off block off under".split():
            client.do(f"screen_set s -cursor {shape}")
            client.rows()
            client.show(shape)
            display.await_rows(shape)
            assert (display.settings["underline"], display.settings["block"]) == shapes[shape]


def test_an_adafruit_backpack_gets_its_colour_and_size():
    with Adafruit("20x4") as display, display.daemon() as daemon:
        daemon.ctl("backlight", "cyan")
        wait_for(lambda: [display.settings.get(name) for name in ("color", "size")], [(0, 255, 255), (20, 4)])


@pytest.mark.parametrize("model, style, shown", [(MatrixOrbital, "underline", (23, True)),
                                                 (CrystalFontz, "style", ((3, 1), 2))])
def test_the_displays_own_cursor(model, style, shown):
    with model() as display, display.daemon() as daemon, listening(daemon) as client:
        client.do(*(f"screen_set s -cursor{option}" for option in (" under", "_x 4", "_y 2")))
        client.show("text", "under it")
        wait_for(lambda: (display.cursor, display.settings[style]), shown)


def test_the_first_cfa633s_get_whole_rows():
    with CrystalFontz(633, is_old=True) as display, display.daemon() as daemon:
        for rows in ("one", "two"), ("one", "three"):
            daemon.ctl("show", *rows)
            display.await_rows(*rows)
        assert daemon.status()["wiring_problem"] == "" and display.violations == []


def test_an_ezio_gets_its_pauses_and_can_do_without_glyphs():
    with Ezio() as display, display.daemon(display={"glyphs": 0}, bus={"pause": "50ms"}, keys={}) as daemon:
        daemon.rows()
        began = time.monotonic()
        daemon.ctl("show", "Łódź", "2")
        display.await_rows("Lodz", "2")
        # Before and after one instruction at least, and between the two bytes of another.
        assert time.monotonic() - began >= 0.15


@pytest.mark.parametrize("name", ["matrix-orbital", "lcdserializer"])
def test_the_code_of_the_command_prefix_is_never_sent_as_text(name):
    with ALL[name]() as display, display.daemon() as daemon:
        daemon.ctl("show", "--encoding", "raw", stdin=b"a\xfeXb")
        display.await_rows("a Xb")


@pytest.mark.parametrize("display, controller, words", [
    (CrystalFontz(631), {"controller": "cfa635", "size": "20x4"}, "says that it is a CFA631"),
    (Sure("16x2"), {"size": "20x4"}, "its size is 16x2")], ids=["model", "size"])
def test_a_display_that_is_not_the_configured_one_says_so(display, controller, words):
    with display, display.daemon(display=controller) as daemon:
        display.await_answer(daemon)
        assert words in daemon.status()["wiring_problem"]


def test_probing_sends_nothing_and_the_test_pattern_shows():
    with CrystalFontz(633) as display:
        daemon = display.daemon()
        assert "can be opened" in run(GLYPHD, "--probe", "-c", daemon.conf, env=display.env).stdout
        assert display.received == b""
        assert run(GLYPHD, "--test-pattern", "-c", daemon.conf, env=display.env).returncode == 0
        display.await_rows("1---+----+----+1", "2---+----+----+2")

"""Letters, glyphs and scripts, checked in the DDRAM and CGRAM of a modelled controller."""
import contextlib
import time

import pytest

from harness.client import Client
from harness.programs import Daemon, wait_for
from harness.shell import start_ctl
from standin import Module

N_ACUTE, C_ACUTE = bytes([2, 4, 22, 25, 17, 17, 17, 0]), bytes([2, 4, 14, 16, 16, 17, 14, 0])
O_ACUTE = bytes([2, 4, 14, 17, 17, 17, 14, 0])


@contextlib.contextmanager
def running(chip="hd44780", **display):
    module = Module(chip=chip, size="16x2")
    with module.daemon(display=display) as daemon:
        yield module, daemon
    module.assert_no_violations()


def cells(module, row=0):
    """A row without its trailing blanks: a number for each ROM code, and dots for each glyph."""
    state = module.state()
    codes = state["glass"][row * module.cols:(row + 1) * module.cols].rstrip(b" ")
    return [state["cgram"][code % 8 * 8:][:8] if code < 16 else code for code in codes]


def test_a_degree_sign_in_utf8_and_in_latin1():
    with running() as (module, daemon), Client(daemon) as client:
        client.open_screen(2)
        client.do("widget_set s r1 1 1 21°C", b"widget_set s r2 1 2 21\xb0C\xff")
        module.await_rows(b"21\xdfC", b"21\xdfC\xff")


def test_control_bytes_reach_the_rom_as_with_lcdd_but_never_cgram():
    with running() as (module, daemon), Client(daemon) as client:
        client.open_screen(2)
        client.do(b'widget_set s r1 1 1 "\x1a\x1b\x7f\x10\x80\x01\x07\x0f\\t\\n|"', "encoding raw",
                  b'widget_set s r2 1 2 "\\\\~\xe4\x03|"')
        module.await_rows(b"\x7e\x7f\x7f\x10\x80     |", b"\\~\xe4 |")


def test_the_common_rom_shows_many_languages():
    with running() as (module, daemon):
        for text in ("21°C Łódź Björk", "Привет アイ \\~"):
            daemon.ctl("show", text)
            assert daemon.rows()[0] == text
        top_bar, backslash, tilde = (bytes(rows).ljust(8, b"\0") for rows in (
            [31, 17, 17, 17, 17, 17, 17], [0, 16, 8, 4, 2, 1], [0, 0, 8, 21, 2]))
        seen = cells(module)
        assert seen[:2] == [top_bar, ord("p")] and seen[6:] == [32, 0xB1, 0xB2, 32, backslash, tilde]


def test_two_clients_glyphs_and_a_bar_share_cgram():
    with running() as (module, daemon), Client(daemon) as first, Client(daemon) as second:
        first.do("glyph_set mine 0102030405060708 !")
        second.do("glyph_keep theirs 1f001f001f001f00 =")
        first.open_screen(2)
        first.do("widget_add s bar hbar", "widget_set s bar 5 1 7")
        first.show(":mine::theirs:")
        first.rows()
        *shared, bar_end = cells(module)
        assert shared == [bytes(range(1, 9)), bytes([31, 0] * 4), 32, 32, 0xFF] and bar_end[3] == 0b11000
        first.do("glyph_set late 1111111111111111 @")
        first.show(":mine::theirs:", "ńćąęłś:late:")
        first.rows()
        assert cells(module) == [*shared, bar_end]
        assert cells(module, 1)[:2] == [N_ACUTE, C_ACUTE] and cells(module, 1)[5:] == list(b"s@")


def test_the_font_bank_and_charmap_of_an_lcdd_conf():
    module = Module(chip="ws0010", bus="gpio", size="16x2")
    conf = ("[server]\nDriver=hd44780\nPort=@PORT@\n[hd44780]\nConnectionType=raspberrypi\nSize=16x2\n"
            "Model=winstar_oled\nFontBank=1\nCharMap=weh001602a_1\n")
    with Daemon(conf, env=module.env) as daemon, Client(daemon) as client:
        client.open_screen(2)
        client.do("widget_set s r1 1 1 é", b"widget_set s r2 1 2 \xe9")
        module.await_rows(b"\x96", b"\x96")
        assert module.state()["font_table"] == 1


def test_polish_letters_are_drawn_or_else_plain():
    with running() as (module, daemon):
        daemon.ctl("show", "ńć")
        wait_for(lambda: cells(module), [N_ACUTE, C_ACUTE])
        daemon.ctl("show", "ąęłóśźżŁ")
        daemon.rows()
        daemon.ctl("show", "--row", "2", "ńć")
        wait_for(lambda: cells(module, 1), list(b"nc"))


@pytest.mark.parametrize("chip, rom, text, codes", [
    ("hd44780", "a00", "£", b"\xed"), ("ws0010", "ft00", "£", b"\xed"), ("ws0010", "ft10", "Ø", b"\x88"),
    ("hd44780", "a02", "Øøθ", b"\xd8\xf8\x99"), ("ws0010", "ft01", "ЦБъЪ⅔¾", b"\xfd\xfa\xfe\xfe\xe4\xe5"),
    ("ws0010", "ft01", "Ф↕яюшЙ", b"\xf8\xe8\xed\xee\xef\xfc"), ("ws0010", "ft11", "ξχ", b"\xec\xf2"),
    ("st7032", "st7032-0d", "Δ", b"\x15"), ("us2066", "us2066-b", "čšž", b"\xa3\xb3\xba"),
])
def test_a_wrong_or_cut_shape_in_the_rom_is_only_a_stand_in(chip, rom, text, codes):
    module = Module(chip, "gpio" if chip == "hd44780" else "spi" if chip == "ws0010" else "i2c", "16x2")
    with module.daemon(display={"rom": rom, "heal": "off"}) as daemon:
        daemon.ctl("show", text)
        assert daemon.rows()[0] == text
        assert len({cell for cell in cells(module) if isinstance(cell, bytes)}) == len(text)
        daemon.ctl("show", "אבגדהוזח" if rom != "ft00" else "ąćęłńóśź")
        daemon.rows()
        daemon.ctl("show", "--row", "2", text)
        wait_for(lambda: cells(module, 1), list(codes))


def test_emoji_take_the_nearest_picture():
    emoji, pictures = "🌧⛅⛈☔🌙🌨🌞🚨🟢🙂", "☂☁⚡☂☾❄☀⚠●☺"
    with running(heal="off") as (module, daemon):
        for shown, meant in zip(emoji, pictures):
            daemon.ctl("show", shown + shown + "\ufe0f" + meant)
            daemon.rows()
            first, second, third = cells(module)
            assert first == second == third and isinstance(first, bytes)


def test_scrolling_counts_letters():
    title = "Größe über Söhne für Bären 30°"
    codes = b"Gr\xef\xe2e \xf5ber S\xefhne f\xf5r B\xe1ren 30\xdf"
    windows = {codes[at:at + 16] for at in range(len(title) - 15)}
    with running() as (module, daemon), Client(daemon) as client:
        client.open_screen()
        client.do("widget_add s t scroller", f'widget_set s t 1 1 16 1 h 1 "{title}"')
        client.rows()
        seen = set()
        wait_for(lambda: seen.add(module.glass()[0]) or seen >= windows)


def test_a_dash_and_accents_take_a_cell_each():
    with running() as (module, daemon):
        for text in ("Björk – Jóga", "Bjo\u0308rk – Jo\u0301ga"):
            daemon.ctl("show", "")
            daemon.ctl("show", text)
            assert daemon.rows()[0] == "Björk – Jóga"
            assert cells(module) == [*b"Bj\xefrk - J", O_ACUTE, *b"ga"]


def test_two_commands_write_a_row_each_with_no_flash():
    with running(heal="off") as (module, daemon):
        daemon.ctl("show", "--row", "1", "first")
        daemon.rows()
        module.await_rows("first")
        module.watch()
        daemon.ctl("show", "--row", "2", "second")
        daemon.ctl("show", "first", "second")
        daemon.rows()
        module.await_rows("first", "second")
        assert module.state()["glass_changes"] == len("second")


def test_a_client_that_starts_first_and_outlives_a_restart():
    module = Module(size="16x2")
    daemon = module.daemon()
    with start_ctl(daemon, "--wait", "tail") as tail:
        tail.write("early\n")
        with daemon:
            module.await_rows("early")
            daemon.stop()
            tail.write("ń\n")
            daemon.start()
            wait_for(lambda: [cells(module), cells(module, 1)], [list(b"early"), [N_ACUTE]])
            tail.finish()


def test_the_light_for_three_seconds_leaves_the_text_alone():
    with running(heal="off") as (module, daemon):
        daemon.ctl("show", "Łódź")
        daemon.ctl("backlight", "off")
        daemon.rows()
        assert not module.state()["backlight"]
        text, transfers, start = cells(module), module.state()["transfers"], time.monotonic()
        daemon.ctl("backlight", "on", "--for", "3s")
        wait_for(lambda: module.state()["backlight"], 1)
        wait_for(lambda: module.state()["backlight"], 0)
        assert time.monotonic() - start >= 3
        assert (cells(module), module.state()["transfers"]) == (text, transfers)

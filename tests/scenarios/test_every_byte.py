"""Every byte that a client can send, on each driver that Debian's LCDd can run, beside LCDd.

The differences that are allowed here are those under "Bytes that are not UTF-8" in docs/moving-from-lcdd.md.
"""
import contextlib

import pytest

from harness.client import Client
from harness.oracle import BACKPACK, LCDD, server_section
from harness.programs import GLYPHD, Daemon, ini, wait_for
from ports import witness
from ports.adapters import Ezio, Lcdserializer
from ports.crystalfontz import CrystalFontz
from ports.matrix_orbital import MatrixOrbital, Sure, Vfd
from standin import Module

BYTES = bytes(range(1, 256))
# They are blanks, where LCDd shows whichever glyph is in CGRAM.
CGRAM = bytes(range(1, 16))
ESCAPES = {b"\\": b"\\\\", b'"': b'\\"', b"\n": b"\\n", b"\r": b"\\r"}

# For each of LCDd's maps, the bytes that show as their own Latin-1 letter where LCDd shows another shape.
TRUE_LETTERS = {
    "none": "",
    "raw": "\\~",
    "a00": "\\~\xa0¡£¤¦§¨©ª«¬®¯±²³´¶¸¹º»¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞàáâãåæçèéêëìíîïðòóôõøùúûýþ",
    "a02": "¨¬¯´¸Øø",
    "ks0073": "$@`|\xa0¦¨©ª¬®¯´¶¸º¾ÀÂÃËÌÍÎÏÐÒÕ×ÙÛÞâãëîïðõ÷ûþ",
    "0b": '"\xa0£¤¦ª¬¸¹º¾ÀÁÂÈÊËÌÍÎÏÐÒÓÔÙÚÛÝÞðýþ',
    "cfa635": "`¨©ª¬®¯´¶¸º¾ÀÂÃËÌÎÏÐÒÕ×ÙÛÞâãëîïðõ÷ûþ",
}
# And the other differences: what glyphd shows for each byte.
HYPHEN_AND_BLOCK = {0xAD: "-", 0xFF: "█"}
OTHERS = {
    "a00": {0xAD: "-"},
    "a02": HYPHEN_AND_BLOCK,
    "ks0073": HYPHEN_AND_BLOCK,
    "0b": HYPHEN_AND_BLOCK | dict(enumerate("ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜñÑªº¿", 0x80)),
    "cfa635": HYPHEN_AND_BLOCK | {0x1A: "→", 0x1B: "←", 0x7F: "à"},
}


def sweep(daemon, glass, size):
    """For each byte: the code on the glass, and from glyphd the letter in its snapshot.

    The last cell numbers the pages. No two bytes in a row are UTF-8, because they ascend.
    """
    cols, rows = map(int, size.split("x"))
    is_ours, room = daemon.command[0] == GLYPHD, cols * rows - 1
    # Of the bytes that glyphd may have to draw, a page gets no more than CGRAM holds.
    plain = BYTES[:0x9F] if is_ours else BYTES
    pages = pieces(plain, room) + pieces(BYTES[len(plain):], 8)
    codes, letters = {}, {}
    with Client(daemon) as client:
        client.open_screen(rows)
        for number, page in enumerate(pages, ord("A")):
            lines = pieces(page.ljust(room) + bytes([number]), cols)
            client.do(*(b'widget_set s r%d 1 %d "%s"' % (y, y, escaped(line))
                        for y, line in enumerate(lines, 1)))
            if is_ours:
                letters |= zip(page, "".join(row.ljust(cols) for row in client.rows()))
            wait_for(glass, lambda shown: shown[-1] == number)
            codes |= zip(page, glass())
    return codes, letters


def pieces(data, size):
    return [data[at:at + size] for at in range(0, len(data), size)]


def escaped(line):
    return b"".join(ESCAPES.get(byte, byte) for byte in pieces(line, 1))


@contextlib.contextmanager
def on_port(program, model, keys):
    with (witness.lcdd if program == LCDD else witness.glyphd)(display := model(), **keys) as daemon:
        def glass():
            with display.lock:
                return b"".join(display.codes())
        yield daemon, glass, display.size


@contextlib.contextmanager
def on_pins(program, module, keys):
    # LCDd's waits assume a chip that is faster than the slowest.
    module = Module(size="20x4", i2c_hz=400_000, oscillator_khz=2000, **module)
    text = ini({"server": server_section(), "hd44780": {"Size": "20x4", "DelayBus": "no"} | keys})
    with Daemon(text, env=module.env, program=program) as daemon:
        yield daemon, lambda: module.state()["glass"], "20x4"
        daemon.kill()


# The bytes are the same at any speed.
FAST = {"Speed": 115200}
CASES = {
    "MtxOrb": ("raw", on_port, lambda: MatrixOrbital("40x4"), {}),
    "MtxOrb vfd": ("raw", on_port, lambda: Vfd("40x4"), {}),
    "SureElec": ("raw", on_port, Sure, {}),
    **{f"CFontzPacket {model}": (kind, on_port, lambda model=model: CrystalFontz(model, "20x4"), {})
       for model, kind in ((533, "a00"), (631, "cfa635"), (633, "a00"), (635, "cfa635"))},
    "ezio": ("a00", on_port, lambda: Ezio("40x2", baud=115200), FAST),
    "lcdserializer": ("a00", on_port, lambda: Lcdserializer("40x2", baud=115200), FAST),
    "piplate": ("a00", on_pins, dict(bus="mcp23017"), {"ConnectionType": "piplate", "Port": "0x20"}),
    "spi": ("ks0073", on_pins, dict(chip="ks0073", bus="spi"),
            {"ConnectionType": "spi", "ExtendedMode": "yes", "CharMap": "ea_ks0073"}),
    **{f"i2c {name}": (kind, on_pins, {}, BACKPACK | {"CharMap": name})
       for name, kind in (("hd44780_default", "a00"), ("hd44780_euro", "a02"), ("ea_ks0073", "ks0073"),
                          ("sed1278f_0b", "0b"), ("none", "none"))},
}


@pytest.mark.parametrize("name", CASES)
def test_every_byte_shows_as_on_lcdd(name):
    kind, running, model, keys = CASES[name]
    with running(LCDD, model, keys) as served:
        theirs, _ = sweep(*served)
    with running(GLYPHD, model, keys) as served:
        ours, letters = sweep(*served)
    allowed = {ord(letter): letter for letter in TRUE_LETTERS[kind]} | OTHERS.get(kind, {})
    if name == "SureElec":
        allowed[0xFE] = " "
    assert {ours[byte] for byte in CGRAM} == {ord(" ")}
    assert {byte: letters[byte] for byte in BYTES[len(CGRAM):] if ours[byte] != theirs[byte]} == allowed


@pytest.mark.parametrize("model", [MatrixOrbital, Sure])
def test_utf8_is_still_text_where_other_bytes_are_rom_codes(model):
    with witness.glyphd(display := model()) as daemon, Client(daemon) as client:
        client.open_screen(4)
        client.do(b"widget_set s r1 1 1 \xdf\xef", "widget_set s r2 1 2 °ö",
                  "widget_set s r3 1 3 öö".encode() + b"\xdfC",
                  "encoding auto", b"widget_set s r4 1 4 \xb0\xf6")
        display.await_rows("\xdf\xef", "\xdf\xef", "\xef\xef\xdfC", "\xdf\xef")


def test_kept_rom_codes_survive_a_restart():
    with Daemon(server={"encoding": "auto-raw"}) as daemon:
        with Client(daemon) as client:
            client.do("screen_keep k", "widget_add k r string", b"widget_set k r 1 1 21\xdfC")
        daemon.stop()
        daemon.start()
        # The ROM's chart names the code of the degree sign as this mark.
        assert daemon.rows()[0].startswith("21ﾟC")

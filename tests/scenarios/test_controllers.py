"""Controllers with instructions or an interface of their own. Expected values are from their datasheets."""
import errno
import time

import pytest

from harness.checking import Check
from harness.client import Client
from harness.oracle import BACKPACK, LCDD, server_section
from harness.programs import Daemon, await_repair_rounds, ini, wait_for
from standin import SMBUS_BLOCK, SMBUS_BYTE_DATA, Module
from standin.wirings import GPIO_4, GPIO_8, drawing, page, show

DC = dict(bus="spi", wiring="dc=25")
FAST = dict(bus="i2c", i2c_hz=400_000)
SETUPS = [
    *((chip, size, dict(bus="i2c", i2c_hz=hz)) for hz in (100_000, 400_000) for chip, size in (
        ("aip31068", "16x2"), ("st7032", "16x2"), ("st7036", "16x3"), ("us2066", "20x4"))),
    ("aip31068", "40x2", dict(bus="i2c")), ("st7032", "8x2", dict(bus="i2c", i2c_hz=300_000)),
    ("us2066", "16x2", dict(bus="i2c", i2c_functions=SMBUS_BLOCK)),
    ("us2066", "20x3", FAST | dict(i2c_functions=SMBUS_BYTE_DATA)),
    ("st7036", "20x2", FAST | dict(i2c_write_max=5)),
    ("st7032", "16x2", DC), ("st7036", "8x1", DC),
    ("st7036", "16x3", dict(bus="spi", wiring="dc=25 reset=12")),
    ("st7036", "16x3", dict(bus="gpio")), ("st7036", "16x3", dict(bus="pcf8574")),
    ("us2066", "20x4", dict(bus="spi")), ("ks0073", "20x4", dict(bus="spi")),
    ("ks0073", "20x4", dict(bus="gpio")), ("ks0073", "20x4", dict(bus="gpio", wiring=GPIO_8)),
    ("ks0073", "20x4", dict(bus="pcf8574")), ("ks0073", "20x2", dict(bus="mcp23008")),
    ("pt6314", "20x2", dict(bus="spi")), ("pt6314", "20x2", dict(bus="pcf8574")),
]
each_setup = pytest.mark.parametrize("chip, size, arguments", SETUPS, ids=lambda value: (
    "-".join(map(str, value.values())) if isinstance(value, dict) else value))
# Instructions that another program may have left in force. Bit 0x10 of the first follows the bus's width.
LEFT_BEHIND = {
    "aip31068": [0x20, 0x05, 0x18], "pt6314": [0x23, 0x05, 0x18],
    "st7032": [0x2D, 0x1C, 0x5F, 0x60, 0x7F], "st7036": [0x2D, 0x1C, 0x5F, 0x60, 0x7F],
    "ks0073": [0x2D, 0x0C, 0x07, 0x85, 0x03],
    "us2066": [0x2B, 0x0C, 0x85, 0x79, 0x23, 0x20, 0xDA],
}


def make(chip, size, arguments):
    return Module(chip, size=size, oscillator_khz=190, **arguments)


def upset(module):
    first, *rest = LEFT_BEHIND[module.chip]
    module.stray_bytes(*((0, value) for value in (first | module.state()["eight_bit"] << 4, *rest)))


@each_setup
@pytest.mark.parametrize("start", ["cold", "upset"])
def test_each_starts_and_draws_within_its_times(chip, size, arguments, start):
    module = make(chip, size, arguments)
    if start == "upset":
        upset(module)
    with drawing(module) as client:
        for number in range(3):
            show(client, module, *page(module, number))
        show(client, module, *(row[1:] + "!" for row in page(module, 2)))
        show(client, module, "x", *[""] * (module.rows - 1))
        client.do("glyph_set up 040e150404040400")
        client.show(":up:")
        wait_for(module.glass, lambda rows: rows[0][0] < 8)
        assert module.state()["cgram"][module.glass()[0][0] * 8:][:8].hex() == "040e150404040400"
        assert client.status()["wiring_problem"] == ""
    module.assert_no_violations()
    assert module.bus != "i2c" or module.state()["i2c_reads"] == 0


@each_setup
def test_each_repairs_unseen_and_heals_within_two_rounds(chip, size, arguments):
    module = make(chip, size, arguments)
    rows = page(module)
    with drawing(module, heal="50ms") as client:
        show(client, module, *rows)
        module.watch()
        await_repair_rounds(client, 3)
        assert module.state()["glass_changes"] == 0
        module.assert_no_violations()
        module.inject(watching=False)
        for fault in Module.power_cycle, upset:
            fault(module)
            # A round may have begun uncounted, and only a further check shows that the second has ended.
            await_repair_rounds(client, 4)
            assert module.glass() == [row.encode() for row in rows]


@pytest.mark.parametrize("chip, hz, most_ms", [
    ("st7032", 100_000, 4), ("aip31068", 100_000, 4), ("us2066", 100_000, 4), ("st7032", 400_000, 1.7)])
def test_a_page_streams_where_the_times_allow(chip, hz, most_ms):
    module = Module(chip, "i2c", "16x2", i2c_hz=hz)
    with drawing(module) as client:
        show(client, module, *page(module))
        client.rows()
        before = module.state()["wire_ns"]
        show(client, module, *page(module, 1))
        assert module.state()["wire_ns"] - before < most_ms * 1e6


def test_a_pt6314_is_waited_for_since_it_never_reads_as_busy():
    module = Module("pt6314", "gpio", "20x2", GPIO_4 + " rw=11")
    with drawing(module, bus={"read": "yes"}) as client:
        show(client, module, *page(module))
        assert client.status()["readable"] == "yes"
    module.assert_no_violations()


# Bias, booster, follower and contrast, as their makers give them.
@pytest.mark.parametrize("board, chip, size, arguments, registers", [
    ("aqm1602", "st7032", "16x2", dict(bus="i2c"), (0x4, 4, 0xC, 32)),
    ("aqm0802", "st7032", "8x2", dict(bus="i2c"), (0x4, 4, 0xC, 32)),
    ("mccog21605", "st7032", "16x2", dict(bus="i2c"), (0x4, 0, 0xC, 9)),
    ("nhd-c0216ciz", "st7032", "16x2", dict(bus="i2c"), (0x4, 4, 0xD, 24)),
    ("nhd-c0216cz", "st7032", "16x2", DC, (0x4, 4, 0xD, 32)),
    ("nhd-c0220biz", "st7036", "20x2", dict(bus="i2c", address=0x3C), (0x4, 4, 0xD, 32)),
    ("dogm081", "st7036", "8x1", DC, (0x4, 4, 0xD, 28)),
    ("dogm162", "st7036", "16x2", DC, (0x4, 4, 0xD, 24)),
    ("dogm163", "st7036", "16x3", DC, (0x5, 4, 0xE, 18)),
    ("displayotron-3000", "st7036", "16x3", DC, (0x5, 4, 0xB, 40)),
    ("displayotron-hat", "st7036", "16x3", dict(bus="spi", wiring="dc=25 reset=12"), (0x5, 4, 0xB, 40)),
])
def test_a_board_is_all_that_a_sitronix_module_needs(board, chip, size, arguments, registers):
    module = make(chip, size, arguments)
    with Daemon(env=module.env, bus={"board": board}) as daemon:
        daemon.ctl("show", *page(module))
        module.await_rows(*page(module))
        state = module.state()
        assert (state["bias"], state["supplies"], state["follower"], state["contrast"]) == registers
    module.assert_no_violations()


@pytest.mark.parametrize("keys, text, codes, registers", [
    ({}, "$@_█", b"\xa2\xa0\xc4\x1f", (0x00, 0x5C, 2, 0x10)),
    ({"rom": "us2066-b", "regulator": "no"}, "$\\~é", b"$\\~\xe9", (0x04, 0x00, 2, 0x10)),
    ({"rom": "us2066-c", "flip": "yes", "segments": "sequential"}, "$ｱ", b"$\xb1", (0x08, 0x5C, 1, 0x00)),
])
def test_a_us2066_gets_its_rom_and_its_panel(keys, text, codes, registers):
    module = Module("us2066", "i2c", "16x2", address=0x3C)
    with module.daemon(display=keys) as daemon:
        daemon.ctl("show", text)
        module.await_rows(codes)
        state = module.state()
        assert (state["rom_select"], state["regulator"], state["direction"], state["oled"][0xDA]) == registers


def test_a_us2066_is_dark_while_any_start_selects_its_rom():
    module = Module("us2066", "i2c", "16x2")
    for rom, selection in ("us2066-b", 0x04), ("us2066-c", 0x08):
        # Another program has left it lit, among the extended instructions.
        module.stray_bytes((0, 0x28), (0, 0x0C), (0, 0x2A))
        with drawing(module, display={"rom": rom}) as client:
            show(client, module, *page(module))
            client.rows()
            module.fail_calls(errno.EIO, count=1)
            show(client, module, *page(module, 1))
            wait_for(lambda: client.status()["repairs"], "1")
        assert module.state()["rom_select"] == selection
    module.assert_no_violations()


@pytest.mark.parametrize("redraws", [False, True])
def test_a_us2066_on_i2c_gets_its_rom_back_after_a_power_cycle(redraws):
    module = Module("us2066", "i2c", "16x2", address=0x3C)
    with drawing(module, "400ms", display={"rom": "us2066-b"}) as client:
        show(client, module, *page(module))
        module.watch()
        await_repair_rounds(client, 3)
        assert (module.state()["glass_changes"], client.status()["repairs"]) == (0, "0")

        def is_idle():
            before = module.state()["syscalls"]
            time.sleep(0.03)  # Only a span of time can show that nothing happens.
            return module.state()["syscalls"] == before

        def is_noticed(number):
            # The model's power cycle takes no time, so one that falls within a write leaves no sign.
            wait_for(is_idle)
            module.power_cycle()
            client.show(*page(module, number * redraws))
            await_repair_rounds(client, 3)
            return module.state()["rom_select"] == 0x04

        module.inject(watching=False)
        assert any(is_noticed(number) for number in range(1, 9))
        show(client, module, *page(module))
    module.assert_no_violations()


@pytest.mark.parametrize("chip, size, arguments", [
    ("st7032", "16x2", dict(bus="i2c")), ("st7036", "16x3", DC), ("st7036", "16x3", dict(bus="gpio"))])
@pytest.mark.parametrize("cursor", ["off", "under"])
def test_repair_lets_the_lcd_supply_settle_before_it_switches_on(chip, size, arguments, cursor):
    module = make(chip, size, arguments)
    with drawing(module, heal="300ms") as client:
        client.do(f"screen_set s -cursor {cursor}")
        show(client, module, *page(module))
        await_repair_rounds(client, 1)
        since = module.state()["transfers"]
        await_repair_rounds(client, 3)
        sent = module.transfers(since)
    # The datasheets' start has 200 ms between Follower Control and Display On.
    follower_ns, waits, table = None, [], 0
    for ns, rs, value, _ in sent:
        if not rs and value >> 5 == 1:
            table = value & 1
        elif not rs and table and value >> 4 == 6:
            follower_ns = ns
        elif not rs and value >> 2 == 3 and follower_ns:
            waits.append(ns - follower_ns)
    assert waits and min(waits) >= 200e6


@pytest.mark.parametrize("size", ["16x2", "20x4", "8x1"])
@pytest.mark.parametrize("chip, named, warns", [
    ("ws0010", "hd44780", True), ("ws0010", "ws0010", False), ("hd44780", "hd44780", False)])
def test_a_ws0010_that_is_named_as_an_lcd_is_reported(chip, named, warns, size):
    module = Module(chip, size=size)
    with drawing(module, display={"controller": named}) as client:
        show(client, module, *page(module))
        client.rows()
        module.fail_calls(errno.EIO, count=1)
        show(client, module, *page(module, 1))
        wait_for(lambda: client.status()["repairs"], "1")
        assert ("controller = ws0010" in client.status()["wiring_problem"]) == warns
        assert client.daemon.log().count("no LCD") == warns


def test_glass_with_fewer_glyphs_gets_no_higher_code():
    module = Module("st7032", "i2c", "16x2")
    with module.daemon(display={"glyphs": 6}) as daemon:
        daemon.ctl("show", "ąćęłńśźż")
        daemon.rows()
        codes = module.glass()[0][:8]
        assert sorted(code for code in codes if code < 16) == list(range(6))


def test_gpio_lines_beside_i2c_serve_a_light_and_keys():
    module = Module("st7032", "i2c", "8x2", wiring="bl=4", keys=["!17"])
    with drawing(module, keys={"Play": "!17"}) as client:
        wait_for(lambda: module.level(4))
        client.do("client_add_key Play", "display_backlight off")
        wait_for(lambda: not module.level(4))
        module.set_key(17, True)
        wait_for(client.event, "key Play")


def test_a_module_that_does_not_acknowledge_is_explained_and_comes_back():
    module = Module("st7032", "i2c", "16x2")
    module.unplug()
    with drawing(module) as client:
        problem = wait_for(lambda: client.status()["problem"])
        assert all(words in problem for words in ("0x3e", "--probe", "too weak", "i2c-gpio"))
        module.replug()
        show(client, module, *page(module))
        module.fail_calls(errno.EIO, count=1)
        show(client, module, *page(module, 1))
    module.assert_no_violations()


@pytest.mark.parametrize("text, line, words", [
    ("[bus]\ntype = i2c", 2, "aip31068, st7032, st7036, us2066"),
    ("[display]\ncontroller = hd44780\n[bus]\ntype = i2c", 2, "type = pcf8574"),
    ("[display]\ncontroller = st7036\n[bus]\ntype = spi", 2, "missing pin dc"),
    ("[bus]\ntype = spi\n[pins]\ndc = 24", 4, "has no pin dc"),
    ("[display]\nsize = 20x3\n[bus]\nboard = dogm163", 2, "at most 16 columns"),
    ("[display]\nsize = 20x4\n[bus]\nboard = aqm1602", 2, "1 or 2 rows"),
    ("[display]\nfont = 5x10\n[bus]\nboard = dogm081", 2, "no 5x10"),
    ("[display]\nrom = a00\n[bus]\nboard = so1602", 2, "us2066-a, us2066-b, us2066-c"),
    ("[bus]\nboard = so1602\ntype = spi\nspeed = 2MHz", 4, "at most 1000000"),
    ("[bus]\nboard = grove-rgb\nlight_address = 0x3e", 3, "0x62"),
    ("[display]\ndimmer = pwm0", 2, "whole path"),
    ("[display]\ncontroller = st7032\n[bus]\nboard = grove-lcd", 2, "has a aip31068"),
])
def test_a_mistake_is_named(text, line, words):
    Check(text).says(1, (line, words))


def test_a_setting_that_the_hardware_lacks_gets_a_warning():
    Check("[display]\ncontrast = 40\nbrightness = 40\n[bus]\nboard = grove-lcd").says(
        0, (2, "contrast has no effect"), (3, "set dimmer"))


def test_a_key_overrules_just_its_own_part_of_a_board():
    hat = Check("[bus]\nboard = displayotron-hat\n[pins]\ndc = 24\nbacklight = 18")
    assert hat.says(0).wiring() == "backlight=18 dc=24 reset=12"
    Check("[bus]\nboard = waveshare-rgb\nlight_chip = sgm31323").says(0).has(bus={"light_address": "0x30"})
    Check("[bus]\nboard = waveshare-rgb\nlight_chip = none\nspeed = 1MHz").says(0, (4, "400 kHz"))


def lcdd_conf(**keys):
    return ini({"server": server_section(), "hd44780": keys})


# LCDd proves the model, and then is the witness for glyphd.
@pytest.mark.parametrize("program", [dict(program=LCDD), {}], ids=["LCDd", "glyphd"])
@pytest.mark.parametrize("bus, keys", [("pcf8574", BACKPACK), ("spi", {"ConnectionType": "spi"})])
def test_extended_mode_from_an_lcdd_conf(program, bus, keys):
    # LCDd's waits assume a chip that is faster than the slowest.
    module = Module("ks0073", bus, "20x4", i2c_hz=400_000, oscillator_khz=2000)
    text = lcdd_conf(Size="20x4", ExtendedMode="yes", CharMap="ea_ks0073", **keys)
    with Daemon(text, env=module.env, **program) as daemon, Client(daemon) as client:
        rows = page(module)
        client.open_screen(4)
        client.show("a_[b]", *rows[1:])
        module.await_rows(b"a\xc4\xfab\xfc", *rows[1:])


def test_three_rows_and_contrast_from_an_lcdd_conf():
    module = Module("st7036", "pcf8574", "16x3")
    text = lcdd_conf(Size="16x3", ExtendedMode="yes", LineAddress="0x10", Contrast=400, **BACKPACK)
    with Daemon(text, env=module.env) as daemon, Client(daemon) as client:
        client.open_screen(3)
        show(client, module, *page(module))
        assert [module.state()[name] for name in ("contrast", "supplies", "bias")] == [25, 0, 0xD]
        assert "board = dogm163" in daemon.log()
    module.assert_no_violations()
    assert "LineAddress can be" in Check(text.replace("0x10", "0x14").replace("@PORT@", "1")).messages[0]


@pytest.mark.parametrize("keys, sections", [
    (BACKPACK | dict(Backlight="internal", OffBrightness=600), dict(screens={"backlight": "on"})),
    (BACKPACK | dict(Model="pt6314_vfd", ExtendedMode="yes"), dict(display={"controller": "pt6314"})),
    (dict(ConnectionType="spi", Backlight="yes", Brightness=400,
          BacklightDevice="/sys/class/leds/x/brightness"),
     dict(display={"dimmer": "/sys/class/leds/x/", "brightness": "40", "off_brightness": "0"})),
])
def test_keys_of_an_lcdd_conf_together(keys, sections):
    Check(lcdd_conf(**keys).replace("@PORT@", "1")).has(**sections)


def test_a_vfd_and_its_brightness_from_an_lcdd_conf():
    module = Module("pt6314", "pcf8574", "20x2")
    text = lcdd_conf(Size="20x2", Model="pt6314_vfd", CharMap="upd16314", Backlight="internal",
                     Brightness=750, OffBrightness=250, **BACKPACK)
    with Daemon(text, env=module.env) as daemon, Client(daemon) as client:
        client.open_screen(2)
        client.show("a~")
        module.await_rows(b"a\x8e")
        assert module.state()["brightness"] == 1
        client.do("backlight off")
        wait_for(lambda: module.state()["brightness"], 3)
        module.await_rows(b"a\x8e")
    module.assert_no_violations()
    converted = Check(text.replace("@PORT@", "1")).printed
    assert Check(converted).says(0).printed == converted

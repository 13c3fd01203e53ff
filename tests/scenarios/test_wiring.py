"""Boards, lights and keys, and the help that a person gets when the wiring is wrong."""
import errno
import re

import pytest

from harness.checking import Check
from harness.client import Client
from harness.programs import GLYPHD, Daemon, run, wait_for
from standin import Module
from standin.oled import Oled
from standin.wirings import GPIO_4, drawing, page, show

COMMON = "rs=0 rw=1 e=2 bl=3 d4=4 d5=5 d6=6 d7=7"
MJKDZ = "rs=6 rw=5 e=4 d4=0 d5=1 d6=2 d7=3 bl=7"
ELECTROFUN = "rs=4 rw=5 e=6 d4=0 d5=1 d6=2 d7=3 bl=7"
PLATE_KEYS = ["!0", "!1", "!2", "!3", "!4"]
# Each board, and the level that lights it.
BOARDS = {
    "ywrobot": (dict(wiring=COMMON), 1),
    "lcm1602": (dict(wiring=COMMON), 0),
    "mjkdz": (dict(wiring=MJKDZ), 0),
    "electrofun": (dict(wiring=ELECTROFUN), 0),
    "adafruit-i2c": (dict(bus="mcp23008"), 1),
    "adafruit-spi": (dict(bus="74hc595"), 1),
    "piplate": (dict(bus="mcp23017", wiring="rs=15 rw=14 e=13 d4=12 d5=11 d6=10 d7=9 bl=6",
                     keys=PLATE_KEYS), 0),
    "pifacecad": (dict(bus="mcp23s17", device="/dev/spidev0.1", keys=[f"!{n}" for n in range(8)]), 1),
}
PI_5 = {"gpio-brcmstb": 10, "pinctrl-rp1": 54}


def as_board(name):
    return {"bus": {"board": name, "type": None}, "pins": None}


def assert_light_switches(client, module, lit):
    show(client, module, *page(module))
    client.rows()
    module.watch()
    for word, level in ("off", 1 - lit), ("on", lit):
        client.do(f"display_backlight {word}")
        wait_for(lambda: module.state()["backlight"], level)
    assert module.state()["glass_changes"] == 0
    module.assert_no_violations()


@pytest.mark.parametrize("board", BOARDS)
def test_one_preset_name_is_enough(board):
    arguments, lit = BOARDS[board]
    module = Module(size="16x2", oscillator_khz=190, **arguments)
    with drawing(module, **as_board(board)) as client:
        assert_light_switches(client, module, lit)


@pytest.mark.parametrize("active_low", [False, True])
@pytest.mark.parametrize("chip, bus, wiring", [
    ("hd44780", "gpio", GPIO_4 + " bl=17"),
    ("ws0010", "gpio-serial", "cs=8 scl=11 sdi=10 bl=17"),
    ("hd44780", "pcf8574", MJKDZ),
    ("hd44780", "mcp23008", None),
    ("hd44780", "mcp23017", "rs=15 rw=14 e=13 d4=12 d5=11 d6=10 d7=9 bl=5"),
    ("hd44780", "mcp23017", "rs=1 e=2 d4=3 d5=4 d6=5 d7=6 bl=8"),
    ("hd44780", "mcp23s17", None),
    ("hd44780", "74hc595", None),
])
def test_the_backlight_on_any_pin_with_either_polarity(chip, bus, wiring, active_low):
    module = Module(chip, bus, "16x2", wiring)
    with drawing(module, pins={"backlight": "!" * active_low + str(module.lines["bl"])}) as client:
        assert_light_switches(client, module, int(not active_low))


def test_the_plates_colours():
    colours = dict(red={6}, green={7}, blue={8}, yellow={6, 7}, white={6, 7, 8}, off=set())
    module = Module(size="16x2", **BOARDS["piplate"][0])
    with drawing(module, **as_board("piplate")) as client:
        for colour, lit in colours.items():
            client.do(f"display_backlight {colour}")
            wait_for(lambda: {line for line in (6, 7, 8) if not module.level(line)}, lit)
            show(client, module, colour)
    module.assert_no_violations()


def next_key(client):
    while not (event := client.event()).startswith("key "):
        pass
    return event.split()[1]


@pytest.mark.parametrize("arguments, first, second", [
    (dict(bus="gpio"), "!5", "6"),
    (dict(bus="gpio", no_interrupts=True), "!5", "6"),
    (dict(bus="mcp23017"), "!0", "!8"),
    (dict(bus="mcp23s17"), "!7", "!1"),
    (dict(bus="pcf8574", wiring="rs=0 e=2 d4=4 d5=5 d6=6 d7=7"), "!1", "!3"),
])
def test_keys_are_heard_and_repeat(arguments, first, second):
    module = Module(size="16x2", keys=[first, second], **arguments)
    lines = [int(pin.lstrip("!")) for pin in (first, second)]
    with drawing(module, keys={"F1": first, "F2": second}) as client:
        client.do("client_add_key -exclusively F1", "client_add_key -exclusively F2")
        show(client, module, "keys")
        client.rows()
        module.set_key(lines[0], True)
        assert [next_key(client) for _ in range(3)] == ["F1"] * 3
        module.set_key(lines[0], False)
        module.set_key(lines[1], True)
        wait_for(lambda: next_key(client), "F2")
        show(client, module, "still right")
    module.assert_no_violations()


def test_a_plate_that_loses_power_presses_no_keys():
    module = Module(size="16x2", **BOARDS["piplate"][0])
    with drawing(module, **as_board("piplate")) as client:
        client.do("key_wait")
        show(client, module, "keys")
        client.rows()
        module.power_cycle()
        wait_for(lambda: client.status()["repairs"], "1")
        module.set_key(3, True)
        assert next_key(client) == "Up"


@pytest.mark.parametrize("device", ["pinctrl-rp1", "gpiochip1", "/dev/gpiochip1",
                                    "pinctrl-bcm2711, pinctrl-rp1, gpio-brcmstb", "1", "7, 1", None])
def test_the_header_need_not_be_chip_0(device):
    module = Module(bus="gpio", wiring="rs=17 e=18 d4=35 d5=34 d6=33 d7=28", gpio_chips=PI_5)
    offsets = {pin: line - 10 for pin, line in module.lines.items()}
    with drawing(module, bus={"device": device}, pins=offsets) as client:
        show(client, module, *page(module))
        assert "gpiochip1 (pinctrl-rp1)" in client.daemon.log()
    module.assert_no_violations()


def test_pins_may_be_named_and_lie_on_several_chips():
    module = Module(bus="gpio", wiring="rs=2 rw=30 e=18 d4=3 d5=34 d6=4 d7=28", gpio_chips=PI_5,
                    oscillator_khz=190)
    pins = dict(rs="GPIO2", rw="pinctrl-rp1:20", e="gpiochip1:GPIO18", d5="pinctrl-rp1:24", d7="1:18")
    with drawing(module, bus={"read": "yes"}, pins=pins) as client:
        show(client, module, *page(module))
        assert client.status()["readable"] == "yes"
    module.assert_no_violations()


def test_rw_on_gpio_stays_at_write_until_reads_are_allowed():
    module = Module(bus="gpio", wiring=GPIO_4 + " rw=11")
    with drawing(module) as client:
        show(client, module, *page(module))
        assert client.status()["readable"] == "no" and not module.level(11)


def problem_with(module, **sections):
    with drawing(module, **sections) as client:
        problem = wait_for(lambda: client.status()["problem"])
        assert problem in client.daemon.log()
    return problem


def test_a_busy_line_is_named_with_its_holder_and_taken_once_it_is_free():
    module = Module(bus="gpio", wiring="rs=7 e=8 d4=25 d5=24 d6=23 d7=15")
    module.inject(claimed=1 << 15)
    with drawing(module) as client:
        assert "line 15 of gpiochip0, wanted for d7, is held by w1-gpio" in client.status()["problem"]
        module.inject(claimed=0)
        show(client, module, "free")


def hears(client, module, line, name):
    """Hold the key until it is heard. It may repeat, so earlier events are passed over."""
    # A key that goes down before the module's start has ended is taken to be stuck.
    wait_for(lambda: client.status()["frames"] != "0")
    module.set_key(line, True)
    wait_for(client.event, f"key {name}")
    module.set_key(line, False)


@pytest.mark.parametrize("chip, arguments", [
    ("hd44780", dict(bus="gpio")), ("ws0010", dict(bus="gpio-8080")), ("ws0010", dict(bus="gpio-serial")),
    ("st7032", dict(bus="i2c")), ("st7032", dict(bus="spi", wiring="dc=25"))])
def test_a_key_whose_line_is_held_costs_only_that_key_and_comes_back(chip, arguments):
    module = Module(chip, size="16x2", keys=["!4", "!17"], **arguments)
    module.inject(claimed=1 << 4)
    with drawing(module, keys={"Enter": "!4", "Up": "!17"}) as client:
        show(client, module, "lit")
        client.do("client_add_key Enter Up")
        status = client.status()
        assert (status["health"], status["bus_errors"]) == ("ok", "0")
        assert "Enter; line 4 of gpiochip0, wanted for Enter, is held by w1-gpio" in status["keys_problem"]
        hears(client, module, 17, "Up")
        module.inject(claimed=0)
        wait_for(lambda: client.status()["keys_problem"], "")
        hears(client, module, 4, "Enter")
        assert client.daemon.log().count("do not work") == 1
    module.assert_no_violations()


@pytest.mark.parametrize("pin, words", [("!99", "no line 99"), ("!NOWHERE", "no line named NOWHERE"),
                                        ("!gpiochip7:1", "name or label gpiochip7")])
def test_a_key_whose_line_does_not_exist_costs_only_that_key(pin, words):
    module = Module("st7032", "i2c", "16x2", keys=["!17"])
    with drawing(module, keys={"Enter": pin, "Up": "!17"}) as client:
        show(client, module, "lit")
        client.do("client_add_key Up")
        assert words in client.status()["keys_problem"]
        hears(client, module, 17, "Up")


def test_an_oled_bonnet_lights_while_1_wire_holds_gpio4():
    module = Oled("ssd1306")
    module.inject(claimed=1 << 4)
    with Daemon(env=module.env, bus={"board": "oled-bonnet"}) as daemon:
        daemon.ctl("show", "lit")
        wait_for(lambda: "#" in "".join(module.dots()))
        assert "w1-gpio" in daemon.status()["keys_problem"] and daemon.status()["health"] == "ok"


def test_the_display_o_tron_3000_has_its_joystick():
    joystick = {"Up": 27, "Down": 9, "Left": 17, "Right": 22, "Enter": 4}
    module = Module("st7036", "spi", "16x3", "dc=25", keys=[f"!{line}" for line in joystick.values()])
    with Daemon(env=module.env, bus={"board": "displayotron-3000"}) as daemon, Client(daemon) as client:
        client.open_screen(3)
        show(client, module, "lit")
        client.do("client_add_key " + " ".join(joystick))
        for name, line in joystick.items():
            hears(client, module, line, name)


@pytest.mark.parametrize("more, keys", [
    ("[keys]\nUp = !27\nFire = !4", "Up=!27 Fire=!4"), ("[keys]", ""),
    ("[pins]\nreset = 17", "Up=!27 Down=!9 Right=!22 Enter=!4"),
    *((f"type = {adapter}\n[pins]\nrs = 1\ne = 2\nd4 = 3\nd5 = 4\nd6 = 5\nd7 = 6", "")
      for adapter in ("pcf8574", "74hc595"))])
def test_the_joystick_gives_way_to_what_the_file_wires(more, keys):
    assert Check(f"[bus]\nboard = displayotron-3000\n{more}").wiring("keys") == keys


@pytest.mark.parametrize("bus, faults, sections, words", [
    ("pcf8574", {}, {"bus": {"address": "0x3f"}}, "0x3f on /dev/i2c-1.*SDA.*--probe"),
    ("pcf8574", {"address_claimed": True}, {}, "kernel driver holds address 0x27 on /dev/i2c-1"),
    ("pcf8574", {}, {"bus": {"device": "/dev/i2c-7"}}, "/dev/i2c-7.*i2c_arm=on"),
    ("pcf8574", {"open_error": errno.EACCES}, {}, "/dev/i2c-1: Permission denied.*group"),
    ("pcf8574", {}, {"bus": {"device": "/dev/null"}}, "/dev/null is not an I2C adapter"),
    ("pcf8574", {}, {"bus": {"type": "mcp23008"}}, "no mcp23008 answers at address 0x27"),
    ("74hc595", {}, {"bus": {"device": "/dev/spidev1.0"}}, "/dev/spidev1.0.*spi=on"),
    ("74hc595", {}, {"bus": {"device": "/dev/null"}}, "/dev/null is not an SPI device"),
    ("gpio", {}, {"bus": {"device": "pinctrl-rp1"}}, "name or label pinctrl-rp1.*--probe"),
    ("gpio", {"open_error": errno.EACCES}, {"bus": {"device": "pinctrl-bcm2711"}}, "gpiochip0.*group"),
    ("gpio", {}, {"pins": {"rs": 54}}, "no line 54, wanted for rs: it has 54 lines"),
    ("gpio", {}, {"pins": {"e": "LCD_E"}}, "no line named LCD_E, wanted for e"),
    ("gpio", {}, {"pins": {"e": "GPIO7"}}, "line 7 of gpiochip0 is wanted for both"),
])
def test_an_error_names_the_cause_and_the_cure(bus, faults, sections, words):
    module = Module(bus=bus)
    module.inject(**faults)
    assert re.search(words, problem_with(module, **sections))


@pytest.mark.parametrize("actual, configured", [("ywrobot", "electrofun"), ("ywrobot", "mjkdz"),
                                                ("mjkdz", "ywrobot"), ("electrofun", "ywrobot"),
                                                ("mjkdz", "electrofun"), ("electrofun", "mjkdz")])
def test_the_wrong_pin_map_leads_to_the_right_board(actual, configured):
    module = Module(**BOARDS[actual][0])
    reports = [probe(module, **as_board(configured)).stdout]
    with drawing(module, **as_board(configured)) as client:
        client.rows()
        reports += [client.daemon.log(), client.status()["wiring_problem"],
                    client.daemon.ctl("show", "x").stderr]
    done = probe(module, **as_board(configured))
    assert [re.findall(r"board = (\w+)", report) for report in (*reports, done.stdout)] == [[actual]] * 5
    assert done.returncode == 1 and probe(module, **as_board(actual)).returncode == 0


@pytest.mark.parametrize("board", ["ywrobot", "lcm1602", "mjkdz", "electrofun"])
def test_the_probe_does_not_disturb_a_module_that_is_wired_as_configured(board):
    module = Module(**BOARDS[board][0])
    with drawing(module, **as_board(board)) as client:
        show(client, module, "kept")
        client.rows()
        before = module.state()
        assert probe(module, **as_board(board)).returncode == 0
        assert [module.state()[name] == before[name] for name in ("transfers", "backlight")] == [True, True]
        show(client, module, "goes on")
        assert client.status()["wiring_problem"] == ""
    module.assert_no_violations()


def test_an_offline_module_gets_a_note_and_the_exit_code_stays():
    module = Module()
    with module.daemon(bus={"address": "0x3f"}) as daemon:
        wait_for(lambda: daemon.status()["health"], "offline")
        for command in "show x", "snapshot", "alert x", "bar a 1", "tail", "backlight on":
            assert "warning: the module is offline: nothing answers" in daemon.ctl(*command.split()).stderr
        daemon.reload(**module.sections())
        assert daemon.ctl("show", "x").stderr == ""


def test_an_address_as_i2cdetect_shows_it():
    module = Module(address=0x3F)
    with drawing(module, bus={"address": "3f"}) as client:
        show(client, module, "hex")
    for typed in "38", "39":
        assert f"write it as 0x{typed}" in problem_with(module, bus={"address": typed})
    assert "i2cdetect" not in problem_with(module, bus={"address": "0x27"})


@pytest.mark.parametrize("size", ["20x4", "40x2", "16x2"])
@pytest.mark.parametrize("bus", ["gpio", "pcf8574", "mcp23008"])
def test_an_oled_is_right_on_the_default_controller(bus, size):
    module = Module("ws0010", bus, size)
    text = "".join(page(module)) * 9
    with drawing(module, display={"controller": None}) as client:
        for rows in page(module), [""] * module.rows, page(module, 1):
            show(client, module, *rows)
        for step in range(50):
            show(client, module, *(text[step + 7 * row:][:module.cols] for row in range(module.rows)))
    module.assert_no_violations()


@pytest.mark.parametrize("arguments", [dict(cp2112=True),
                                       dict(i2c_write_max=61, i2c_write_error=errno.EINVAL)])
def test_an_adapter_that_takes_only_short_writes(arguments):
    module = Module(**arguments)
    with drawing(module) as client:
        # The writes of some of these would be 256 to 317 bytes long.
        for cells in range(56, 81, 3):
            text = "".join(page(module, cells))[:cells]
            show(client, module, *(text[at:at + 20] for at in range(0, 80, 20)))
        assert client.status()["bus_errors"] == "0"
    module.assert_no_violations()


@pytest.mark.parametrize("arguments, words", [(dict(no_bias=True), "fit a resistor"), ({}, "F1")])
def test_a_key_that_cannot_work_is_named_and_the_display_runs(arguments, words):
    module = Module(bus="gpio", keys=["!5"], **arguments)
    module.set_key(5, not arguments)
    with drawing(module, keys={"F1": "!5"}) as client:
        show(client, module, "runs")
        assert "resistor" in wait_for(lambda: client.status()["keys_problem"])
        assert words in client.daemon.log()
        if not arguments:
            module.set_key(5, False)
            wait_for(lambda: client.status()["keys_problem"], "")


def probe(module, **sections):
    daemon = module.daemon(**sections)
    return run(GLYPHD, "-c", daemon.conf, "--probe", env=module.env)


def test_the_probe_lists_chips_and_backpacks_and_writes_nothing():
    module = Module(address=0x3F, gpio_chips=PI_5)
    module.inject(claimed=1 << 14)
    done = probe(module, bus={"address": "0x27"})
    assert re.search(r"gpiochip1 +pinctrl-rp1, 54 lines\n +line 4 is held by w1-gpio", done.stdout)
    assert re.findall(r"(0x..) +answers", done.stdout) == ["0x3f"]
    assert "nothing answers at address 0x27" in done.stdout and done.returncode == 1
    assert "--probe" not in done.stdout
    assert probe(module).returncode == 0
    assert module.state()["i2c_writes"] == 0


def test_the_probe_leaves_i2c_alone_unless_it_is_configured():
    module = Module()
    done = probe(module, bus={"type": "gpio", "device": "gpiochip0", "address": None, "speed": None},
                 pins={"backlight": None})
    assert done.returncode == 0 and "are free" in done.stdout
    assert module.state()["wire_ns"] == 0


def test_the_pattern_shows_size_data_lines_and_rom():
    module = Module(size="16x2")
    daemon = module.daemon(flags=["--test-pattern"])
    printed = run(*daemon.command, env=module.env).stdout
    assert module.glass() == [b"1ABDH\xb1\x5c\xe4\x7e\xb6\x80---+1", b"2---+----+----+2"]
    assert "2---+----+----+2" in printed
    signs = dict(re.findall(r"^    (a00|a02|0b|0t) +(.+)$", printed, re.MULTILINE))
    assert signs["a00"].startswith("ｱ¥μ→") and len(set(signs.values())) == 4

"""Every bus, through the kernel's own drivers. One boot serves all the cases."""
import pytest

from harness.programs import ini
from ports.adapters import Lcd2usb

from . import decode, machine

TEXT = ["Through the kernel:", "0123456789 abcdefghi", "  KLMNO (pqr) #$%&", "and back again."]
SHOW = "glyphctl --wait show " + " ".join(f"'{row}'" for row in TEXT) + "\nglyphctl snapshot\n"
NIBBLE = {"rs": 7, "e": 8, "d4": 25, "d5": 24, "d6": 23, "d7": 18}
# The board's chip starts at 100.
SYSTEM_WIDE = {"pin_RS": 107, "pin_EN": 108, "pin_D4": 125, "pin_D5": 124, "pin_D6": 123, "pin_D7": 118}


def conf(controller="hd44780", **sections):
    return ini({"display": {"controller": controller, "heal": "off"}} | sections)


def lcdd_conf(**keys):
    return ini({"server": {"Driver": "hd44780", "ServerScreen": "no"}, "hd44780": keys})


def gpio(data=(25, 24, 23, 18), strobe=8, **more):
    return lambda wire: decode.strobes(decode.gpio_states(wire), 7, strobe, data, **more)


def pcf8574(wire):
    return decode.strobes(decode.port_states(wire, 0x27), 0, 2, (4, 5, 6, 7), rw=1)


def mcp23008(wire):
    return decode.strobes(decode.mcp_states(decode.messages(wire, 0x20), 1), 1, 2, (3, 4, 5, 6))


def mcp23017(wire):
    return decode.strobes(decode.mcp_states(decode.messages(wire, 0x20), 2), 15, 13, (12, 11, 10, 9), rw=14)


def mcp23s17(wire):
    writes = (rest for opcode, *rest in decode.messages(wire, 0) if opcode == 0x40)
    return decode.strobes(decode.mcp_states(writes, 2), 14, 12, (8, 9, 10, 11), rw=13)


def hc595(wire):
    return decode.strobes((message[-1] for message in decode.messages(wire, 0)), 1, 2, (6, 5, 4, 3))


BUSES = {
    "gpio": (conf(bus={"type": "gpio"}, pins=NIBBLE), gpio()),
    "gpio-by-name": (conf(bus={"type": "gpio", "device": "pinctrl-bcm2711"},
                          pins=NIBBLE | {"rs": "LCD_RS", "e": "LCD_E"}), gpio()),
    "gpio-8-bit": (conf(bus={"type": "gpio"}, pins=NIBBLE | {f"d{n}": n for n in range(4)}),
                   gpio((0, 1, 2, 3, 25, 24, 23, 18))),
    "gpio-ws0010": (conf("ws0010", bus={"type": "gpio"}, pins=NIBBLE), gpio()),
    "gpio-8080": (conf("ws0010", bus={"type": "gpio-8080"}, pins=NIBBLE | {"rw": 11}),
                  gpio(strobe=11, latches_at=1)),
    "gpio-serial": (conf("ws0010", bus={"type": "gpio-serial"}, pins={"cs": 8, "scl": 11, "sdi": 10}),
                    lambda wire: decode.gpio_serial_words(decode.gpio_states(wire), 8, 11, 10)),
    "lcdd-raspberrypi": (lcdd_conf(ConnectionType="raspberrypi"), gpio()),
    "lcdd-system-wide": (lcdd_conf(ConnectionType="gpio", **SYSTEM_WIDE), gpio()),
    "spi": (conf("ws0010", bus={"type": "spi"}), decode.spi_words),
    "74hc595": (conf(bus={"board": "adafruit-spi"}), hc595),
    "mcp23s17": (conf(bus={"board": "pifacecad", "device": "/dev/spidev0.0"}), mcp23s17),
} | {
    f"{writes.__name__}-{adapter}": (conf(bus={"board": board, "device": device}), writes)
    for board, writes in (("ywrobot", pcf8574), ("adafruit-i2c", mcp23008), ("piplate", mcp23017))
    for adapter, device in (("i2c", "/dev/i2c-7"), ("smbus", "/dev/i2c-8"))
}

SHELL = """
    until_status() { until glyphctl --wait status | grep -q "$1"; do usleep 50000; done; }
    input() { echo "$@" >/sys/module/board/parameters/input; }
    # A client that writes down each key, since its reservations last from one key to the next.
    listen() {
        rm -f /to /heard; mkfifo /to; nc 127.0.0.1 13666 </to >/heard & exec 3>/to
        printf '%s\\n' hello 'screen_add s' 'client_add_key Enter Up Down' noop >&3
        until grep -q listen /heard && grep -q noop /heard; do usleep 50000; done
    }
    until_keys() { until [ "$(grep -c ^key /heard)" -ge "$1" ]; do usleep 50000; done; }
"""
DIM = "glyphctl --wait brightness 50; glyphctl snapshot >/dev/null; glyphctl status | grep light_problem"
SITUATIONS = {
    "pwm": (ini({"display": {"dimmer": "/sys/class/pwm/pwmchip0/pwm1"}}), DIM),
    "led": (ini({"display": {"dimmer": "/sys/class/leds/lcd"}}), DIM),
    "backlight": (ini({"display": {"dimmer": "/sys/class/backlight/lcd"}}), DIM),
    "evdev": (ini({"input": {"device": "button@*, rotary@*"}}), SHELL + """
        until_status 'input_problem *-'; listen
        input 1 1; until_keys 1; input 1 -1; until_keys 2
        input 2 1; until_keys 3; input 2 0; until_keys 4; input 2 24; until_keys 5
        input 0 plug; until_status 'no input device "button'
        glyphctl status | grep input_problem
        input 0 plug; until_status 'input_problem *-'
        input 0 1; until_keys 8; input 0 0
        grep ^key /heard | head -8"""),
    "grab": (ini({"input": {"device": "rotary@5", "grab": "yes"}}), SHELL + """
        until_status 'input_problem *-'
        glyphd -p 13667 -c "${0%/*}/conf" 2>/dev/null &
        glyphctl -s 127.0.0.1:13667 --wait status | grep input_problem
        kill -9 $!"""),
    **{f"st7032-{number}": (ini({"display": {"heal": "off"}, "bus": {"board": "aqm1602", "device": number}}),
                            "glyphctl --wait show 'Its own' interface; glyphctl snapshot")
       for number in (7, 8)},
    # The button goes down and up until the waiting client has heard of it.
    "key": (conf(bus={"type": "gpio"}, pins=NIBBLE, keys={"Play": "!5"}), """
        glyphctl --wait status >/dev/null
        timeout 20 glyphctl wait-key &
        while kill -0 $! 2>/dev/null; do
            for edge in down up; do echo 5 >/sys/module/board/parameters/button; usleep 200000; done
        done"""),
    "lcd2usb": (lcdd_conf(ConnectionType="lcd2usb", Contrast=400, Backlight="yes", Keypad="yes"), SHELL + """
        until_status 'there is no LCD2USB'; plug lcd2usb; until_status 'health *ok'
        glyphd --setup 2>&1 </dev/null | grep LCD2USB
        before=$(cat /sys/bus/usb/devices/1-1/devnum)
        plug nothing; until_status 'there is no LCD2USB'; plug lcd2usb; until_status 'health *ok'
        [ "$before" != "$(cat /sys/bus/usb/devices/1-1/devnum)" ]
        glyphd -f -u root -p 13667 -c "${0%/*}/conf" 2>/dev/null &
        glyphctl -s 127.0.0.1:13667 --wait status | grep ^problem
        kill -9 $!
        timeout 20 glyphctl wait-key &
        while kill -0 $! 2>/dev/null; do touch /key; usleep 200000; rm /key; usleep 200000; done
        """ + SHOW),
    "usb-serial": (conf("adafruit-usb", bus={"type": "serial", "device": "/dev/ttyACM0"}), SHELL + """
        for round in 1 2; do
            plug nothing; until_status 'there is no display'; plug adafruit
            stty -F /dev/ttyGS0 raw -echo; cat /dev/ttyGS0 >/received 2>/dev/null &
            until_status 'health *ok'; glyphctl show "Round $round"
            until grep -q "$round" /received; do usleep 50000; done
        done
        glyphd --setup 2>&1 </dev/null | grep Adafruit"""),
    "busy-line": (conf(bus={"type": "gpio"}, pins=NIBBLE), """
        glyphctl --wait status >/dev/null
        glyphd -p 13667 -c "${0%/*}/conf" 2>/dev/null &
        glyphctl -s 127.0.0.1:13667 --wait status
        kill -9 $!"""),
    "absent": (conf(bus={"board": "ywrobot", "device": "/dev/i2c-7", "address": "0x3f"}), """
        glyphctl --wait snapshot >/dev/null
        glyphd --probe -c "${0%/*}/conf" || true"""),
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    cases = {name: (text, SHOW) for name, (text, _) in BUSES.items()} | SITUATIONS
    return machine.boot(tmp_path_factory.mktemp("kernel"), cases)


@pytest.mark.parametrize("name", BUSES)
def test_the_wires_carry_the_text(results, name):
    text, writes = BUSES[name]
    result = results[name]
    assert result["status"] == ["0"], result["output"]
    assert not [line for line in result["log"] if "error" in line]
    assert decode.rows(writes(result["wire"]), "ws0010" in text) == TEXT


def test_an_edge_is_a_key(results):
    assert results["key"]["output"] == ["Play"]


@pytest.mark.parametrize("name, level", [("pwm", "pwm 1000000 250000 1"), ("led", "led 100"),
                                         ("backlight", "backlight 5")])
def test_a_dimmer_gets_its_level(results, name, level):
    assert (results[name]["wire"][-1], results[name]["output"][0].split()) == (level, ["light_problem", "-"])


def test_knobs_turn_and_a_button_repeats_after_it_was_unplugged(results):
    problem, *keys = results["evdev"]["output"]
    assert "rotary@5" in problem
    assert keys == [f"key {name}" for name in "Down Up Down Up Up Enter Enter Enter".split()]


def test_a_grabbed_device_is_refused_to_a_second_daemon(results):
    assert "Another program holds it" in results["grab"]["output"][0]


@pytest.mark.parametrize("name", ["st7032-7", "st7032-8"])
def test_a_controllers_own_i2c_carries_the_text(results, name):
    rows = decode.rows(decode.control_byte_words(decode.messages(results[name]["wire"], 0x3E)), True)
    assert [row.strip() for row in rows[:2]] == ["Its own", "interface"]


def test_an_lcd2usb_on_the_real_usb_stack(results):
    result, display = results["lcd2usb"], Lcd2usb()
    assert result["status"] == ["0"], result
    listed, held, key = result["output"][:3]
    assert (listed.split(), key) == (["1-1", "LCD2USB"], "A") and "another program holds" in held
    for line in result["wire"]:
        if line.startswith("setup "):
            display.control(bytes.fromhex(line.removeprefix("setup ")))
    assert (display.picture(), display.violations) == (TEXT, [])
    assert display.settings == {"contrast": 102, "brightness": 204}


def test_a_usb_serial_display_is_listed_and_may_be_unplugged(results):
    result = results["usb-serial"]
    assert result["status"] == ["0"], result
    assert result["output"][-1].split()[:2] == ["/dev/ttyACM0", "Adafruit"]


def test_a_busy_line_is_named_with_its_holder(results):
    problem = next(line for line in results["busy-line"]["output"] if "problem" in line)
    assert "glyphd" in problem and "line" in problem


def test_a_silent_address_is_named_and_probing_finds_the_others(results):
    log, probed = "\n".join(results["absent"]["log"]), "\n".join(results["absent"]["output"])
    assert "/dev/i2c-7" in log and "0x3f" in log
    assert all(found in probed for found in ("pinctrl-bcm2711", "0x20", "0x27"))

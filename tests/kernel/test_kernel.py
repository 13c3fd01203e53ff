"""Every bus, through the kernel's own drivers. One boot serves all the cases."""
import pytest

from harness.programs import ini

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

SITUATIONS = {
    # The button goes down and up until the waiting client has heard of it.
    "key": (conf(bus={"type": "gpio"}, pins=NIBBLE, keys={"Play": "!5"}), """
        glyphctl --wait status >/dev/null
        timeout 20 glyphctl wait-key &
        while kill -0 $! 2>/dev/null; do
            for edge in down up; do echo 5 >/sys/module/board/parameters/button; usleep 200000; done
        done"""),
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


def test_a_busy_line_is_named_with_its_holder(results):
    problem = next(line for line in results["busy-line"]["output"] if "problem" in line)
    assert "glyphd" in problem and "line" in problem


def test_a_silent_address_is_named_and_probing_finds_the_others(results):
    log, probed = "\n".join(results["absent"]["log"]), "\n".join(results["absent"]["output"])
    assert "/dev/i2c-7" in log and "0x3f" in log
    assert all(found in probed for found in ("pinctrl-bcm2711", "0x20", "0x27"))

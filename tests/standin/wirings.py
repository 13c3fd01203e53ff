"""Ways to wire a module, and a client that draws on one."""
import contextlib

from harness.client import Client

from . import Module

GPIO_4 = "rs=7 e=8 d4=25 d5=24 d6=23 d7=18"
GPIO_8 = GPIO_4 + " d0=5 d1=6 d2=12 d3=13"
BOTH_PORTS = "d0=0 d1=1 d2=2 d3=3 d4=4 d5=5 d6=6 d7=7 rs=8 rw=9 e=10 bl=11"
READ = {"bus": {"read": "yes"}}
# For each name: the arguments of Module, and what the configuration needs besides.
PARALLEL = {
    "gpio": (dict(bus="gpio"), {}),
    "gpio-8bit": (dict(bus="gpio", wiring=GPIO_8), {}),
    "gpio-read": (dict(bus="gpio", wiring=GPIO_4 + " rw=11"), READ),
    "gpio-8bit-read": (dict(bus="gpio", wiring=GPIO_8 + " rw=11"), READ),
    "pcf8574": (dict(bus="pcf8574"), {}),
    "mcp23008": (dict(bus="mcp23008"), {}),
    "mcp23017": (dict(bus="mcp23017"), {}),
    "mcp23017-8bit": (dict(bus="mcp23017", wiring=BOTH_PORTS), {}),
    "mcp23s17": (dict(bus="mcp23s17"), {}),
    "74hc595": (dict(bus="74hc595"), {}),
}
OLED_ONLY = {
    "gpio-8080": (dict(bus="gpio-8080"), {}),
    "gpio-8080-8bit-read": (dict(bus="gpio-8080", wiring=GPIO_8 + " rw=11"), READ),
    "gpio-serial": (dict(bus="gpio-serial"), {}),
    "gpio-serial-continuous": (dict(bus="gpio-serial"), {"bus": {"continuous": "yes"}}),
    "spi": (dict(bus="spi"), {}),
    "spi-continuous": (dict(bus="spi"), {"bus": {"continuous": "yes"}}),
}
WIRINGS = PARALLEL | OLED_ONLY


def wired(name, chip="hd44780", **more):
    """A module at the slowest clock of its datasheet, and the sections that its wiring needs."""
    arguments, sections = WIRINGS[name]
    return Module(chip, **{"oscillator_khz": 190} | arguments | more), sections


def page(module, number=0):
    """Rows in which every cell differs from its neighbours, and from that of the next page."""
    letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789#"
    return ["".join(letters[(5 * col * col + 11 * col + 17 * row + number) % len(letters)]
                    for col in range(module.cols)) for row in range(module.rows)]


@contextlib.contextmanager
def drawing(module, heal="off", **sections):
    """Run glyphd on the module. Yields a client with an empty screen; the daemon is its .daemon."""
    sections["display"] = {"heal": heal} | sections.get("display", {})
    with module.daemon(**sections) as daemon, Client(daemon) as client:
        client.daemon = daemon
        client.open_screen(module.rows)
        yield client


def show(client, module, *rows):
    """Draw rows of ASCII, and require that the glass shows them."""
    client.show(*rows)
    module.await_rows(*rows)

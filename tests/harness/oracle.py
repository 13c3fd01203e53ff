"""Debian's LCDd and glyphd, each on a modelled module, from the same LCDd.conf."""
import contextlib
import glob
import os
import struct

from standin import Module

from .client import EVENTS, Client
from .programs import Daemon, ini

LCDD = "/usr/sbin/LCDd"
# The keys of an LCDd.conf for the usual I2C backpack.
BACKPACK = {"ConnectionType": "i2c", "Device": "/dev/i2c-1", "Port": "0x27"} | {
    f"i2c_line_{name}": 1 << bit for bit, name in enumerate("RS RW EN BL D4 D5 D6 D7".split())}
SIX_KEYS = ("Escape", "Enter", "Up", "Down", "Left", "Right")
# Linux's codes for them, which LCDd's linux_input driver reads from a pipe.
KEY_CODES = {"Escape": 1, "Enter": 28, "Up": 103, "Down": 108, "Left": 105, "Right": 106,
             "A": 30, "1": 2, "-": 12}
FULL = bytes([0x1F] * 8)
# The two draw their icons differently, but a bar is a bar.
PATTERNS = {FULL: "█", bytes(8): " "}
PATTERNS |= {bytes([0x1F & ~(0x1F >> dots)] * 8): "▎▍▋▊"[dots - 1] for dots in range(1, 5)}
PATTERNS |= {bytes(8 - dots) + FULL[:dots]: "▁▂▃▄▅▆▇"[dots - 1] for dots in range(1, 8)}
ICON = "◆"
# LCDd takes input four times a frame, so this many answers in turn span two frames.
ANSWERS_IN_TWO_FRAMES = 9


def picture(module):
    """The glass as text: ROM codes as Latin-1, bars as blocks, and any other glyph as ICON."""
    state = module.state()

    def cell(code):
        if code < 16:
            dots = bytes(row & 0x1F for row in state["cgram"][code % 8 * 8:][:8])
            return PATTERNS.get(dots, ICON)
        return "█" if code == 0xFF else chr(code)

    text = "".join(map(cell, state["glass"]))
    return tuple(text[at:at + module.cols] for at in range(0, len(text), module.cols))


def server_section(driver="hd44780"):
    """Of an LCDd.conf, for a display that shows only what clients send."""
    return {"DriverPath": glob.glob("/usr/lib/*/lcdproc/")[0], "Driver": driver, "Port": "@PORT@",
            "ServerScreen": "blank", "Heartbeat": "off"}


def lcdd_conf(size, keys, server):
    return ini({
        "server": server_section() | server,
        "menu": {f"{key.replace('Escape', 'Menu')}Key": key for key in keys},
        "hd44780": BACKPACK | {"Size": size, "Backlight": "yes", "BacklightInvert": "yes",
                               "DelayBus": "false"},
    })


class Side:
    """A server with one client. Subclasses say how to start it, press a key and let it settle."""

    def __init__(self, stack, size, keys, server):
        # LCDd's waits assume a chip that is faster than the slowest.
        self.module = Module(size=size, i2c_hz=400_000, oscillator_khz=2000)
        self.daemon = self.start(stack, lcdd_conf(size, keys, server))
        self.client = stack.enter_context(Client(self.daemon))
        self.settle()

    def exchange(self, *commands):
        """Send commands in one write, and return their replies."""
        self.client.send(*(c.encode("latin-1") for c in commands), "test_func", "test_func end")
        replies = list(iter(self.client.reply, "test_func_func:  1 -> end"))
        return replies[:-2]

    def take_events(self):
        events, self.client.events = self.client.events, []
        return events

    def picture(self):
        return picture(self.module)


class LCDd(Side):
    def start(self, stack, conf):
        daemon = Daemon(program=LCDD, env=self.module.env)
        daemon.folder.chmod(0o755)
        os.mkfifo(daemon.folder / "keys")
        self.keyboard = os.open(daemon.folder / "keys", os.O_RDWR)
        stack.callback(os.close, self.keyboard)
        daemon.configure(conf + "[server]\nDriver = linux_input\n[linux_input]\nDevice = @DIR@/keys\n"
                         + "".join(f"key = {code},{name}\n" for name, code in KEY_CODES.items()))
        stack.enter_context(daemon)
        stack.callback(daemon.kill)
        return daemon

    def press(self, key):
        os.write(self.keyboard, struct.pack("llHHi", 0, 0, 1, KEY_CODES[key], 1))

    def settle(self):
        for _ in range(ANSWERS_IN_TWO_FRAMES):
            self.exchange()

    def whole_picture(self):
        """None if it changed: LCDd answers only between writes, so otherwise it is a whole frame."""
        before = self.picture()
        self.exchange()
        return before if before == self.picture() else None


class Glyphd(Side):
    def start(self, stack, conf):
        return stack.enter_context(Daemon(conf, env=self.module.env))

    def press(self, key):
        self.client.do(f"key_press {key}")

    def settle(self):
        self.client.query("snapshot")

    def whole_picture(self):
        """None if a frame was on its way."""
        frames = self.client.status()["frames"]
        self.settle()
        before = self.picture()
        self.settle()
        return before if (before, frames) == (self.picture(), self.client.status()["frames"]) else None

    def await_events(self, count):
        while len(self.client.events) < count:
            line = self.client.line()
            assert line.startswith(EVENTS), line
            self.client.events.append(line)


@contextlib.contextmanager
def both(size="20x4", keys=SIX_KEYS, **server):
    """Gives (LCDd, glyphd). Keywords are keys of [server]."""
    with contextlib.ExitStack() as stack:
        yield LCDd(stack, size, keys, server), Glyphd(stack, size, keys, server)

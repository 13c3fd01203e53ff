"""What the models share: their thread, their place among the devices, and their glass."""
import os
import pathlib
import select
import shutil
import tempfile
import termios
import threading
import tty

from harness.programs import BUILD, Daemon, wait_for


def sketch(dots):
    """A bar as its block character, whether or not it leaves the last row blank."""
    rows = [row & 0x1F for row in dots]
    rows[7] = rows[7] or rows[6]
    widths = {0x1F & ~(0x1F >> count): " ▎▍▋▊█"[count] for count in range(6)}
    if len(set(rows)) == 1 and rows[0] in widths:
        return widths[rows[0]]
    return "▁▂▃▄▅▆▇"[rows.count(0x1F) - 1] if rows == sorted(rows) and set(rows) == {0, 0x1F} else "◆"


class Display:
    """Subclasses give power_on(), codes(), and the sections that name them in each kind of file."""
    size, usb_ids, full_block = "20x4", (0x0403, 0x6001), 0xFF
    sections: dict = {}
    lcdd_driver, lcdd_keys = "hd44780", {}

    def __init__(self, size=None, **traits):
        vars(self).update(traits)
        self.size = size or self.size
        self.cols, self.rows = map(int, self.size.split("x"))
        self.violations, self.eeprom_writes, self.received = [], 0, bytearray()
        self.lock = threading.RLock()
        self.handlers = {}
        self.power_on()

    def __enter__(self):
        self.root = pathlib.Path(tempfile.mkdtemp(prefix="ports-"))
        self.env = os.environ | {"LD_PRELOAD": str(BUILD / "ports.so"), "PORTS_ROOT": str(self.root)}
        self.running = True
        self.plug_in(0)
        self.thread = threading.Thread(target=self.serve)
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.running = False
        self.thread.join()
        self.unplug()
        shutil.rmtree(self.root)

    def serve(self):
        while self.running:
            try:
                select.select(list(self.handlers), [], [], 0.02)
            except (OSError, ValueError):
                continue
            with self.lock:
                for source in select.select(list(self.handlers), [], [], 0)[0]:
                    self.handlers[source]()

    def describe_in_sysfs(self, number):
        folder = self.root / "sys/bus/usb/devices/1-2"
        folder.mkdir(parents=True)
        files = {"idVendor": f"{self.usb_ids[0]:04x}", "idProduct": f"{self.usb_ids[1]:04x}",
                 "busnum": 1, "devnum": 10 + number}
        for name, text in files.items():
            (folder / name).write_text(f"{text}\n")

    def unplug(self):
        with self.lock:
            for folder in self.root.iterdir():
                shutil.rmtree(folder)
            for source in self.handlers:
                source.close()
            self.handlers = {}
            self.power_on()

    def all_sections(self, **more):
        """The sections of a glyphd.conf for this display. `more` adds keys."""
        sections = {"display": {"size": self.size, "heal": "off"}, "bus": self.place()}
        for given in self.sections, more:
            sections |= {name: sections.get(name, {}) | keys for name, keys in given.items()}
        return sections

    def daemon(self, **more):
        return Daemon(env=self.env, **self.all_sections(**more))

    def picture(self):
        """ROM codes as Latin-1, bars as blocks, and any other glyph as a diamond."""
        with self.lock:
            return ["".join(sketch(self.glyphs[code % 8]) if code < 16 else "█" if code == self.full_block
                            else chr(code) for code in row).rstrip(" ") for row in self.codes()]

    def await_rows(self, *rows):
        wait_for(self.picture, list(rows) + [""] * (self.rows - len(rows)))


class SerialDisplay(Display):
    """On a pseudo-terminal. Subclasses give commands(), a generator that is sent each byte."""
    baud = 19200
    muted = False

    def place(self):
        return {"device": "/dev/ttyUSB0"}

    def plug_in(self, number):
        with self.lock:
            master, self.slave = os.openpty()
            tty.setraw(self.slave)
            self.path, self.line = os.ttyname(self.slave), open(master, "r+b", buffering=0)
            self.describe_in_sysfs(number)
            (self.root / f"sys/bus/usb/devices/1-2:1.0/ttyUSB{number}").mkdir(parents=True)
            (self.root / "dev/serial/by-id").mkdir(parents=True)
            for name in f"dev/ttyUSB{number}", "dev/serial/by-id/usb-Display-if00":
                (self.root / name).symlink_to(self.path)
            self.parser = self.commands()
            next(self.parser)
            self.handlers = {self.line: self.read}

    def unplug(self):
        with self.lock:
            if self.handlers:
                os.close(self.slave)
            super().unplug()

    def read(self):
        data = self.line.read(4096)
        self.received += data
        if termios.tcgetattr(self.slave)[5] == getattr(termios, f"B{self.baud}"):
            self.take(data)
        else:
            self.violations.append("wrong baud rate")

    def take(self, data):
        """Also for tests, as bytes that another program has left."""
        with self.lock:
            for byte in data:
                self.parser.send(byte)

    def distinct_bytes(self):
        return len(self.received)

    def await_answer(self, daemon):
        """On a busy machine the answer to a question at the start can come too late, so start again."""
        def is_readable():
            daemon.rows()
            if daemon.status()["readable"] == "yes":
                return True
            daemon.stop()
            daemon.start()
        wait_for(is_readable)

    def arguments(self, count):
        values = []
        for _ in range(count):
            values.append((yield))
        return values

    def send(self, data):
        if not self.muted:
            self.line.write(bytes(data))

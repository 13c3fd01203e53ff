"""A character module, modelled at pin level, behind stand-ins for Linux's GPIO, I2C and SPI devices.

Any program that is started with Module.env drives it, unchanged. The model counts each broken
datasheet rule, and loses a transfer that comes while the controller is busy. I2C and SPI calls
take their time on the wire; GPIO calls take none, so a driver cannot lean on slow system calls.

    module = Module(bus="pcf8574", size="16x2")
    with module.daemon(display={"heal": "off"}) as daemon:
        daemon.ctl("show", "Hello")
        module.await_rows("Hello")
"""
import contextlib
import ctypes
import errno
import functools
import os
import pathlib
import tempfile
import time
import weakref

from harness.programs import BUILD, TIMEOUT_S, Daemon, wait_for

from .layout import LOG_SIZE, PINS, Controller, Meters, World, as_dict

LIBRARY = BUILD / "standin.so"
# For each bus, in the order of enum bus: its usual wiring and I2C address.
BUSES = {
    "gpio": ("rs=7 e=8 d4=25 d5=24 d6=23 d7=18", 0),
    "gpio-8080": ("rs=7 rw=11 e=8 d4=25 d5=24 d6=23 d7=18", 0),
    "gpio-serial": ("cs=8 scl=11 sdi=10", 0),
    "spi": ("", 0),
    "pcf8574": ("rs=0 rw=1 e=2 bl=3 d4=4 d5=5 d6=6 d7=7", 0x27),
    "mcp23008": ("rs=1 e=2 d4=3 d5=4 d6=5 d7=6 bl=7", 0x20),
    "mcp23017": ("rs=15 rw=14 e=13 d4=12 d5=11 d6=10 d7=9", 0x20),
    "mcp23s17": ("d4=8 d5=9 d6=10 d7=11 e=12 rw=13 rs=14 bl=15", 0),
    "74hc595": ("rs=1 e=2 d7=3 d6=4 d5=5 d4=6 bl=7", 0),
    "i2c": ("", 0x3E),
}
I2C_BUSES = ("pcf8574", "mcp23008", "mcp23017", "i2c")
# In the order of enum kind, after PLAIN.
KINDS = ("aip31068", "st7032", "st7036", "us2066", "ks0073", "pt6314", "ssd1306", "sh1106", "ssd1309")
# Nanoseconds: cycle, pulse, RS set-up, data set-up, read delay; instruction, data, home, clear.
CHIPS = {
    "hd44780": (1000, 450, 60, 195, 360, 37_000, 41_000, 1_520_000, 1_520_000),
    "st7066": (400, 150, 30, 40, 100, 37_000, 43_000, 1_520_000, 1_520_000),
    "wm-c1602a": (666, 300, 100, 100, 190, 40_000, 46_000, 1_640_000, 1_640_000),
    "ws0010": (500, 250, 20, 40, 180, 40_000, 40_000, 40_000, 6_200_000),
    "aip31068": (0, 0, 0, 0, 0, 39_000, 43_000, 1_530_000, 1_530_000),
    # At their slowest clock, 350 kHz.
    "st7032": (400, 200, 20, 100, 180, 28_600, 28_600, 1_173_000, 1_173_000),
    "st7036": (400, 200, 20, 100, 180, 28_600, 28_600, 1_173_000, 1_173_000),
    # Its datasheet has no times. These are what public drivers allow.
    "us2066": (0, 0, 0, 0, 0, 45_000, 45_000, 2_000_000, 2_000_000),
    "ks0073": (1000, 450, 60, 195, 360, 39_000, 43_000, 1_530_000, 1_530_000),
    # Nor has this one's, so they are the HD44780's.
    "pt6314": (1000, 450, 60, 195, 360, 37_000, 41_000, 1_520_000, 1_520_000),
    # These are never busy.
    **dict.fromkeys(("ssd1306", "sh1106", "ssd1309"), (0,) * 9),
}
# The I2C_FUNC_ bits of adapters that can do less and less.
SMBUS_BYTE = 0x0007_0000
SMBUS_BYTE_DATA = SMBUS_BYTE | 0x0018_0000
SMBUS_BLOCK = SMBUS_BYTE_DATA | 0x0C00_0000
PLAIN_I2C = SMBUS_BLOCK | 1
FOR_EVER = 2**32 - 1


@functools.cache
def library():
    loaded = ctypes.PyDLL(str(LIBRARY))
    loaded.standin_attach.restype = ctypes.POINTER(World)
    return loaded


class Module:
    """One module, which keeps its state while programs come and go.

    `wiring` gives each pin's host line. `keys` lists lines with a key on them, as "!5" if pressing
    pulls it low. `gpio_chips` maps labels to numbers of lines, which count on from chip to chip.
    `device` is the I2C or SPI node. Other keywords set members of `struct setup`.
    """

    def __init__(self, chip="hd44780", bus="pcf8574", size="20x4", wiring=None, address=None,
                 i2c_hz=100_000, oscillator_khz=270, split=False, smbus_only=False, keys=(),
                 gpio_chips=None, device=None, **more):
        self.chip, self.bus, self.split, self.i2c_hz = chip, bus, split, i2c_hz
        self.cols, self.rows = map(int, size.split("x"))
        self.lines = {pin: int(line) for pin, line in
                      (pair.split("=") for pair in (wiring or BUSES[bus][0]).split())}
        self.address = address or BUSES[bus][1]
        paths = {"i2c": "/dev/i2c-1", "spi": "/dev/spidev0.0", "gpio": "/dev/gpiochip0"}
        kind = "gpio" if bus.startswith("gpio") else "i2c" if bus in I2C_BUSES else "spi"
        self.device = paths[kind] = device or paths[kind]
        self._attach()

        setup = self._world.setup
        # The times of these are maxima already.
        slowed = 270 if chip in ("ws0010", "st7032", "st7036", "us2066") else oscillator_khz
        setup.timing[:] = CHIPS[chip][:5] + tuple(ns * 270 // slowed for ns in CHIPS[chip][5:])
        setup.line[:] = [self.lines.get(pin, -1) for pin in PINS]
        members = dict(
            bus=list(BUSES).index(bus), ws0010=chip == "ws0010", cols=self.cols, rows=self.rows,
            split=split, address=self.address, clock_hz=i2c_hz, i2c_path=paths["i2c"].encode(),
            i2c_write_error=errno.EOPNOTSUPP, kind=KINDS.index(chip) + 1 if chip in KINDS else 0,
            spi_path=paths["spi"].encode(), i2c_functions=SMBUS_BLOCK if smbus_only else PLAIN_I2C)
        for name, value in (members | more).items():
            setattr(setup, name, value)
        for index, (label, count) in enumerate((gpio_chips or {"pinctrl-bcm2711": 54}).items()):
            setup.chip_labels[index].value, setup.chip_lines[index] = label.encode(), count
        for key in keys:
            self._add_key(int(key.lstrip("!")), key.startswith("!"))
        self.power_cycle()

    def _attach(self):
        # Open to all, because a server may drop its privileges.
        self._folder = tempfile.TemporaryDirectory(prefix="standin-")
        os.chmod(self._folder.name, 0o755)
        self._path = pathlib.Path(self._folder.name, "state")
        self._pointer = library().standin_attach(bytes(self._path))
        self._path.chmod(0o666)
        self._world = self._pointer.contents
        library().standin_create(self._pointer)
        weakref.finalize(self, library().standin_detach, self._pointer)
        weakref.finalize(self, self._folder.cleanup)
        self.env = dict(os.environ, LD_PRELOAD=str(LIBRARY), STANDIN_STATE=str(self._path))

    def _add_key(self, line, active_low):
        self._world.setup.keys |= 1 << line
        self._world.setup.active_low_keys |= active_low << line
        os.mkfifo(f"{self._path}.edges{line}")

    @contextlib.contextmanager
    def _locked(self):
        library().standin_enter(self._pointer)
        try:
            yield self._world
        finally:
            library().standin_leave()

    # Running glyphd on it.

    def sections(self, **more):
        """The sections of a glyphd.conf for this module. `more` adds keys; None removes one."""
        sections = {
            "display": {"controller": self.chip.replace("wm-c1602a", "ks0066"),
                        "size": f"{self.cols}x{self.rows}"},
            "bus": {"type": self.bus, "device": self.device},
            "pins": {pin.replace("bl", "backlight"): line for pin, line in self.lines.items()},
        }
        if (self.cols, self.rows) == (16, 1):
            sections["display"]["layout"] = "split" if self.split else "linear"
        if self.address:
            sections["bus"]["address"] = hex(self.address)
        if self.bus in I2C_BUSES:
            sections["bus"]["speed"] = self.i2c_hz
        for name, keys in more.items():
            merged = {} if keys is None else sections.get(name, {}) | keys
            sections[name] = {key: value for key, value in merged.items() if value is not None}
        return sections

    def daemon(self, flags=("-f",), **more):
        return Daemon(flags=flags, env=self.env, **self.sections(**more))

    # Looking at it.

    def state(self, chip=0):
        """The meters, one controller's registers and memories, and the codes on the glass."""
        codes = ctypes.create_string_buffer(self.cols * self.rows)
        # The program waits for this lock, so only copy under it.
        with self._locked():
            library().standin_glass(codes)
            copy = ctypes.string_at(self._pointer, World.log.offset)
        meters = Meters.from_buffer_copy(copy, World.meters.offset)
        chips = (Controller * 2).from_buffer_copy(copy, World.chips.offset)
        state = as_dict(meters) | as_dict(chips[chip]) | {"cgram2": bytes(chips[1].cgram)}
        return state | {"glass": codes.raw, "backlight": state["level"] >> PINS.index("bl") & 1,
                        "first_violation": state["first_violation"].decode()}

    def glass(self):
        """The character codes that a person would see, as a bytes object for each row."""
        codes = self.state()["glass"]
        return [codes[at:at + self.cols] for at in range(0, len(codes), self.cols)]

    def level(self, line):
        """Whether a host line is high."""
        return bool(self.state()["host_levels"] >> line & 1)

    def transfers(self, since=0):
        """(CLOCK_MONOTONIC ns, rs, value, is a read) of each byte that a controller took or gave."""
        entries = (self._world.log[n % LOG_SIZE] for n in range(since, self.state()["transfers"]))
        return [(entry.ns, entry.rs, entry.value, entry.read) for entry in entries]

    def wait(self, condition, seconds=TIMEOUT_S):
        """Whether the glass came to satisfy the condition in time."""
        deadline = time.monotonic() + seconds
        while not condition(self.glass()):
            if time.monotonic() > deadline:
                return False
            time.sleep(0.002)
        return True

    def await_rows(self, *rows):
        """Require that the glass comes to show these rows of codes or ASCII, padded with blanks."""
        rows += ("",) * (self.rows - len(rows))
        wait_for(self.glass, [(r if isinstance(r, bytes) else r.encode()).ljust(self.cols) for r in rows])

    def assert_no_violations(self):
        state = self.state()
        assert not state["violations"], state["first_violation"]

    def watch(self):
        """From now on, count in state()["glass_changes"] each instruction that changes the picture."""
        with self._locked():
            library().standin_watch()

    # Doing things to it.

    def inject(self, **faults):
        """Set members of `struct faults`."""
        with self._locked() as world:
            for name, value in faults.items():
                setattr(world.faults, name, value)

    def fault(self, name):
        with self._locked() as world:
            return getattr(world.faults, name)

    def stray_strobe(self, rs=0, bus=0x40, chip=0):
        with self._locked():
            library().standin_stray_strobe(chip, rs, bus)

    def stray_bytes(self, *transfers, chip=0):
        """Whole bytes that nobody sent, each as (rs, value)."""
        with self._locked() as world:
            for rs, value in transfers:
                for lines in [value] if world.chips[chip].eight_bit else [value & 0xF0, value << 4]:
                    library().standin_stray_strobe(chip, rs, lines)

    def leave_expander(self, port=0xFF, registers=(), pointer=0):
        """As another program left it: a PCF8574's port, or an MCP's registers for each port."""
        with self._locked() as world:
            world.port, world.pointer = port, pointer
            for bank, values in zip(world.registers, registers):
                bank[:] = values

    def power_cycle(self):
        with self._locked():
            library().standin_power_cycle()

    def unplug(self):
        self.inject(unplugged=True)

    def replug(self):
        self.power_cycle()
        self.inject(unplugged=False)

    def remove_node(self):
        """Take the device node away, as when a USB adapter is pulled."""
        self.inject(open_error=errno.ENOENT, generation=self.fault("generation") + 1)

    def restore_node(self):
        self.inject(open_error=0)

    def fail_calls(self, error=errno.EIO, count=FOR_EVER, after=0):
        """Make device calls fail. With error 0 they are short instead: they do half their work."""
        self.inject(call_error=error, calls_to_fail=count, calls_to_spare=after)

    def set_key(self, line, down):
        self.inject(pressed=self.fault("pressed") & ~(1 << line) | down << line)
        edges = os.open(f"{self._path}.edges{line}", os.O_RDWR | os.O_NONBLOCK)
        os.write(edges, bytes(48))
        os.close(edges)

    def forgive(self):
        """Forget the violations so far, such as those that an injected fault caused."""
        with self._locked() as world:
            world.meters.violations, world.meters.first_violation = 0, b""

"""Matrix Orbital's command set, and the two clones of it."""
from .display import SerialDisplay

ARGUMENT_COUNTS = {0x47: 2, 0x4E: 9, 0x42: 1, 0x99: 1, 0x98: 1, 0x50: 1, 0x91: 1, 0x56: 1, 0x57: 1}
SETTINGS = {0x99: "brightness", 0x59: "brightness", 0x98: "brightness", 0x50: "contrast", 0x91: "contrast"}
SWITCHES = {0x42: ("lit", True), 0x46: ("lit", False), 0x51: ("scrolls", True), 0x52: ("scrolls", False),
            0x4A: ("underline", True), 0x4B: ("underline", False), 0x53: ("block", True),
            0x54: ("block", False)}


class MatrixOrbital(SerialDisplay):
    """An LK204-25, which has been left with "remember" on. With `model` None it never replies."""
    sections = {"display": {"controller": "matrix-orbital"}, "bus": {"type": "serial"}}
    lcdd_driver, lcdd_keys = "MtxOrb", {"Type": "lkd"}
    usb_ids, model, remembers = (0x1B3D, 0x0127), 0x09, True
    argument_counts = ARGUMENT_COUNTS | {0x93: 1}
    # Commands with arguments that it lacks, and whose arguments it therefore shows.
    foreign = {0xD0, 0xD1}

    def power_on(self):
        self.cells = bytearray(b"Splash".ljust(self.cols * self.rows))
        self.glyphs, self.cursor = [bytes(8)] * 8, 0
        self.settings = {"lit": True, "scrolls": True, "underline": False, "block": True, "brightness": 255,
                         "contrast": 128} | getattr(self, "saved", {})

    def codes(self):
        return [self.cells[at:at + self.cols] for at in range(0, len(self.cells), self.cols)]

    def press(self, letter):
        self.send(letter.encode())

    def commands(self):
        while True:
            if (byte := (yield)) != 0xFE:
                self.show(byte)
                continue
            command = yield
            yield from self.run(command, *(yield from self.arguments(self.argument_counts.get(command, 0))))

    def show(self, byte):
        self.cells[self.cursor] = byte
        self.cursor = (self.cursor + 1) % len(self.cells)
        if not self.cursor and self.settings["scrolls"]:
            self.cells = self.cells[self.cols:] + b" " * self.cols
            self.cursor = len(self.cells) - self.cols

    def is_saved(self, command, changes):
        return self.remembers or command in (0x98, 0x91)

    def set(self, command, name, value):
        if self.is_saved(command, self.settings.get(name) != value):
            self.eeprom_writes += 1
            self.saved = getattr(self, "saved", {}) | {name: value}
        self.settings[name] = value

    def go_to(self, col, row):
        if not (1 <= col <= self.cols and 1 <= row <= self.rows):
            self.violations.append(f"no cell at {col}, {row}")
        self.cursor = ((row - 1) * self.cols + col - 1) % len(self.cells)
        yield from ()

    def run(self, command, *values):
        if command in self.foreign:
            self.violations.append(f"unknown command {command:#x}")
        elif command in SETTINGS:
            self.set(command, SETTINGS[command], values[0])
        elif command in SWITCHES:
            self.set(command, *SWITCHES[command])
        elif command == 0x47:
            yield from self.go_to(*values)
        elif command == 0x58:
            self.cells, self.cursor = bytearray(b" " * len(self.cells)), 0
        elif command == 0x4E:
            self.glyphs[values[0] % 8] = bytes(values[1:])
        else:
            self.run_own(command, *values)

    def run_own(self, command, *values):
        if command == 0x93:
            self.remembers = bool(values[0])
        elif self.model:
            self.send({0x37: [self.model], 0x36: [0x21], 0x35: [0, 1]}.get(command, []))


class Vfd(MatrixOrbital):
    sections = {"display": {"controller": "matrix-orbital-vfd"}, "bus": {"type": "serial"}}
    lcdd_keys, foreign = {"Type": "vkd"}, {0x50, 0x99, 0xD0, 0xD1}
    argument_counts = MatrixOrbital.argument_counts | {0x59: 1}


class Adafruit(MatrixOrbital):
    sections = {"display": {"controller": "adafruit-usb"}, "bus": {"type": "serial"}}
    lcdd_keys = {"Type": "lkd", "Speed": 9600}
    size, baud, usb_ids = "16x2", 9600, (0x239A, 0x0001)
    argument_counts, foreign = ARGUMENT_COUNTS | {0xD0: 3, 0xD1: 2}, {0x93}

    def set(self, command, name, value):
        if command in (0x4B, 0x54):
            # Its firmware has one routine for both of these.
            self.settings |= {"underline": False, "block": False}
        super().set(command, name, value)

    def show(self, byte):
        if byte in (0x08, 0x0A, 0x0D):
            self.violations.append(f"the control byte {byte}")
        super().show(byte)

    def is_saved(self, command, changes):
        return command in (0x51, 0x52) or changes and command in (*SETTINGS, 0xD0, 0xD1)

    def run_own(self, command, *values):
        if command in (0xD0, 0xD1):
            self.set(command, "color" if command == 0xD0 else "size", values)


class Sure(MatrixOrbital):
    """Its wear is not known, so every level that it is sent counts as a write."""
    sections = {"display": {"controller": "sure"}, "bus": {"type": "serial"}}
    lcdd_driver, lcdd_keys = "SureElec", {}
    baud, usb_ids = 9600, (0x10C4, 0xEA60)
    argument_counts, foreign = ARGUMENT_COUNTS, {0x93, 0x99, 0xD0, 0xD1}

    # No source lists these for it, but LCDd sends each of them once, when it starts.
    only_at_start = {0x4B, 0x52, 0x54}

    def power_on(self):
        super().power_on()
        self.seen_since_question = set()

    def run(self, command, *values):
        if command in self.only_at_start & self.seen_since_question:
            self.violations.append(f"the command {command:#x} is known to be safe only at a start")
        self.seen_since_question = set() if command == 0x76 else self.seen_since_question | {command}
        yield from super().run(command, *values)

    def is_saved(self, command, changes):
        return command in SETTINGS

    def go_to(self, col, row):
        if col != 1:
            self.violations.append("only whole rows are known to work")
        yield from super().go_to(col, row)
        self.cells[self.cursor:self.cursor + self.cols] = yield from self.arguments(self.cols)

    def run_own(self, command, *values):
        if command == 0x76:
            self.send(b"%02d%02d1111111" % (self.cols, self.rows))

"""Adapters that pass bytes on to an HD44780."""
import errno
import socket
import struct

from .display import Display, SerialDisplay


class Hd44780:
    """In two-line mode, a byte at a time."""

    def __init__(self):
        self.text, self.dots = bytearray(b"Splash".ljust(128)), bytearray(64)
        self.counter, self.in_glyphs, self.shift, self.control, self.function = 0, False, 0, 0x0C, None

    def instruct(self, value):
        if value >= 0x40:
            self.in_glyphs, self.counter = value < 0x80, value & (0x3F if value < 0x80 else 0x7F)
        elif value >= 0x20:
            self.function = value
        elif value >= 0x18:
            self.shift += -1 if value & 4 else 1
        elif 0x08 <= value < 0x10:
            self.control = value
        elif 0 < value < 4:
            self.in_glyphs, self.counter, self.shift = False, 0, 0
            self.text[:] = b" " * 128 if value == 1 else self.text

    def write(self, value):
        (self.dots if self.in_glyphs else self.text)[self.counter] = value
        following = self.counter + 1
        self.counter = following % 64 if self.in_glyphs else {40: 64, 104: 0}.get(following, following % 128)

    def row(self, number, cols):
        first = number // 2 * cols + self.shift
        codes = (self.text[number % 2 * 64 + (first + col) % 40] for col in range(cols))
        return bytes(codes) if self.control & 4 else b" " * cols


class Adapter:
    def power_on(self):
        self.chips = [Hd44780() for _ in range(1 + (self.cols * self.rows > 80))]

    @property
    def glyphs(self):
        return [self.chips[0].dots[at:at + 8] for at in range(0, 64, 8)]

    def codes(self):
        rows = self.rows // len(self.chips)
        return [chip.row(number, self.cols) for chip in self.chips for number in range(rows)]

    def instruct(self, chip, value):
        chip.instruct(value)
        if value >> 5 == 1 and value & 0x10 != self.width_bit:
            self.violations.append(f"the function {value:#x} has the wrong bus width")


class Lcdserializer(Adapter, SerialDisplay):
    sections, lcdd_keys = {"bus": {"type": "lcdserializer"}}, {"ConnectionType": "lcdserializer"}
    baud, width_bit = 9600, 0x10

    def commands(self):
        while True:
            if (byte := (yield)) == 0xFE:
                instruction = yield
                self.instruct(self.chips[0], instruction)
            else:
                self.chips[0].write(byte)


class Ezio(Lcdserializer):
    """An EZIO-300; or with `idle` 0x4F, an EZIO-100."""
    sections, lcdd_keys = {"bus": {"type": "ezio"}}, {"ConnectionType": "ezio"}
    size, baud, width_bit, idle = "16x2", 2400, 0, 0xBF

    def power_on(self):
        super().power_on()
        self.statuses = []

    def press(self, status):
        """For one poll."""
        self.statuses += [status, self.idle]

    def instruct(self, chip, value):
        super().instruct(chip, value)
        if value == 0x06:
            self.send([0xFD, self.statuses.pop(0) if self.statuses else self.idle])


class Lcd2usb(Adapter, Display):
    sections, lcdd_keys = {"bus": {"type": "lcd2usb"}}, {"ConnectionType": "lcd2usb"}
    usb_ids, width_bit = (0x0403, 0xC630), 0
    is_claimed, error, has_module, refused_request = False, 0, True, None

    def __init__(self, size=None, **traits):
        self.settings, self.requests, self.buttons = {"contrast": 255, "brightness": 255}, [], []
        super().__init__(size, **traits)

    def place(self):
        return {}

    def press(self, bit):
        self.buttons += [1 << bit, 0]

    def plug_in(self, number):
        with self.lock:
            (self.root / "dev/bus/usb/001").mkdir(parents=True)
            self.node = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
            self.node.bind(str(self.root / f"dev/bus/usb/001/{10 + number:03}"))
            self.node.listen()
            self.describe_in_sysfs(number)
            self.handlers = {self.node: self.accept}

    def accept(self):
        peer = self.node.accept()[0]
        self.handlers[peer] = lambda: self.serve_request(peer)

    def serve_request(self, peer):
        try:
            message = peer.recv(8)
            if message == b"claim":
                peer.send(bytes([errno.EBUSY * self.is_claimed]))
            elif message and message[1] == self.refused_request:
                peer.send(bytes([errno.EPIPE]))
            else:
                peer.send(bytes([self.error]) + (b"" if self.error else self.control(message)))
        except (OSError, struct.error):
            del self.handlers[peer]
            peer.close()

    def control(self, setup):
        """Carry out the eight bytes of a setup packet, and return the data of its reply."""
        kind, request, payload, length = struct.unpack("<BB4sH", setup)
        if (kind, length) != ((0xC0, 2) if request >= 0x80 else (0x40, 0)):
            self.violations.append(f"bad request {setup.hex()}")
        if request == 0x88:
            return bytes([self.buttons.pop(0) if self.buttons else 0, 0])
        if request == 0x90:
            return bytes([(1 << len(self.chips)) - 1 if self.has_module else 0, 0])
        self.requests.append(bytes([request]) + payload)
        if request in (0x60, 0x68):
            name = "contrast" if request == 0x60 else "brightness"
            self.eeprom_writes += self.settings[name] != payload[0]
            self.settings[name] = payload[0]
        for number, chip in enumerate(self.chips):
            for value in payload[:request % 4 + 1] if request < 0x60 and request & 8 << number else b"":
                chip.write(value) if request & 0x40 else self.instruct(chip, value)
        return b""

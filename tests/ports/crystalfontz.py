"""CrystalFontz's packet models."""
import itertools

from .display import SerialDisplay

MODELS = {533: ("16x2", 19200, 50, 0), 631: ("20x2", 115200, 255, 0xFC0C), 633: ("16x2", 19200, 50, 0xFC0B),
          635: ("20x4", 115200, 254, 0xFC0D)}


def packet(kind, *data):
    body = bytes([kind, len(data), *data])
    crc = 0xFFFF
    for byte in body:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x8408 * (crc & 1)
    return body + (crc ^ 0xFFFF).to_bytes(2, "little")


class CrystalFontz(SerialDisplay):
    """`spoilers` are functions, of which each changes one reply. `is_old` is for the first 633s."""
    lcdd_driver = "CFontzPacket"
    is_old = False

    def __init__(self, model=635, size=None, **traits):
        """A clone may have another size."""
        usual_size, self.baud, self.contrast_max, product = MODELS[model]
        self.model, self.usb_ids = model, (0x0403, product)
        self.full_block = 0xD6 if model in (631, 635) else 0xFF
        self.sections = {"display": {"controller": f"cfa{model}"}, "bus": {"type": "serial"}}
        self.lcdd_keys = {"Model": model}
        self.spoilers, self.packets = [], []
        super().__init__(size or usual_size, **traits)

    def power_on(self):
        self.cells = [bytearray(b"Splash".ljust(self.cols)) for _ in range(self.rows)]
        self.glyphs, self.cursor = [bytes(8)] * 8, (0, 0)
        self.settings = {"brightness": 100, "contrast": 16, "style": 1}

    def codes(self):
        return self.cells

    def distinct_bytes(self):
        """A packet is sent again if a busy machine delays the reply."""
        return sum(len(same) for same, _ in itertools.groupby(self.packets))

    def press(self, number):
        self.send(packet(0x80, number) + packet(0x80, number + (6 if number < 13 else 4)))

    def commands(self):
        pending = bytearray()
        while True:
            pending.append((yield))
            while len(pending) >= 4 and (pending[1] > 22 or len(pending) >= pending[1] + 4):
                kind, data = pending[0], pending[2:2 + pending[1]]
                whole = len(data) <= 22 and pending.startswith(packet(kind, *data))
                del pending[:len(data) + 4 if whole else 1]
                if whole:
                    self.answer(kind, bytes(data))

    def answer(self, kind, data):
        self.packets.append(packet(kind, *data))
        result = self.run(kind, data)
        if result is None and not (self.is_old and kind == 0x1F):
            self.violations.append(f"refused {kind:#x} {data.hex()}")
        reply = packet(kind | 0xC0) if result is None else packet(kind | 0x40, *result)
        self.send(self.spoilers.pop(0)(reply) if self.spoilers else reply)

    def write(self, col, row, text):
        if row >= self.rows or col + len(text) > self.cols:
            return None
        self.cells[row][col:col + len(text)] = text
        return b""

    def run(self, kind, data):
        """The data of the reply, or None for an error."""
        limits = {0x0C: ("style", 4), 0x0D: ("contrast", self.contrast_max), 0x0E: ("brightness", 100)}
        self.eeprom_writes += kind in (0x02, 0x04)
        if kind == 0x1F and len(data) > 2 and not self.is_old:
            return self.write(data[0], data[1], data[2:])
        if kind in (0x07, 0x08) and len(data) == self.cols:
            return self.write(0, kind - 0x07, data)
        if kind in limits and len(data) == 1 and data[0] <= limits[kind][1]:
            self.settings[limits[kind][0]] = data[0]
        elif kind == 0x09 and len(data) == 9 and data[0] < 8 and max(data) < 64:
            self.glyphs[data[0]] = data[1:]
        elif kind == 0x0B and len(data) == 2:
            self.cursor = tuple(data)
        elif kind == 0x06:
            self.cells, self.cursor = [bytearray(b" " * self.cols) for _ in self.cells], (0, 0)
        else:
            return {0x00: data, 0x01: b"CFA%d:h1.0,v1.0" % self.model, 0x15: b"", 0x22: b""}.get(kind)
        return b""

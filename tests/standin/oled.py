"""A pixel OLED on the stand-in. A picture is a list of rows, in which # is a lit dot."""
import ctypes
import random
import re

from harness.programs import wait_for

from . import Module, library
from .layout import as_dict

WIDTH = 128


class Oled(Module):
    def __init__(self, chip="ssd1306", bus="i2c", height=64, width=WIDTH, **more):
        usual = dict(address=0x3C) if bus == "i2c" else dict(wiring="dc=24 reset=25")
        self.width, self.height = width, height
        super().__init__(chip, bus, f"{width // 6}x{height // 8}", pixel_width=width, pixel_height=height,
                         **usual | more)

    def sections(self, display=None, **more):
        own = {"size": None, "pixels": f"{self.width}x{self.height}"}
        return super().sections(display=own | (display or {}), **more)

    def chip_state(self):
        with self._locked() as world:
            return as_dict(world.pixel)

    def dots(self):
        lit = ctypes.create_string_buffer(self.width * self.height)
        with self._locked():
            library().standin_dots(lit)
        text = lit.raw.replace(b"\0", b".").replace(b"\1", b"#").decode()
        return [text[at:at + self.width] for at in range(0, len(text), self.width)]

    def await_dots(self, picture):
        wait_for(self.dots, picture)

    def scramble_ram(self):
        with self._locked() as world:
            world.pixel.ram[:] = [n * 89 % 251 for n in range(8 * 132)]

    def assert_no_violations(self):
        super().assert_no_violations()
        assert self.chip_state()["unknown_commands"] == 0


def svg_dots(svg, height, width=WIDTH):
    """The picture in what `glyphctl snapshot --svg` wrote."""
    rows = [["."] * width for _ in range(height)]
    for x, y, length in re.findall(r"M(\d+) (\d+)h(\d+)", svg.partition('id="lit"')[2]):
        rows[int(y) // 5][int(x) // 5:(int(x) + int(length) + 1) // 5] = "#" * ((int(length) + 1) // 5)
    return ["".join(row) for row in rows]


def reported(daemon, height=64, width=WIDTH):
    """The picture that the daemon says it shows."""
    return svg_dots(daemon.ctl("snapshot", "--svg", "-").stdout, height, width)


def noise(seed, height=64, width=WIDTH):
    generator = random.Random(seed)
    return ["".join(generator.choices(".#", k=width)) for _ in range(height)]


def pbm(picture):
    return f"P1 {len(picture[0])} {len(picture)}\n" + "\n".join(picture).replace(".", "0").replace("#", "1")

"""A daemon with a virtual SSD1306, and a client that draws on it and returns its dots."""
import contextlib

from .client import Client
from .dots import snapshot
from .programs import Daemon


class Glass(Client):
    def __init__(self, daemon, pixels):
        super().__init__(daemon)
        self.daemon = daemon
        self.width, self.height = map(int, pixels.split("x"))
        self.cols, self.row_count = map(int, self.status()["size"].split("x"))

    def after(self, *arguments):
        """Run glyphctl, and return the dots."""
        self.daemon.ctl(*arguments)
        return snapshot(self)

    def place(self, *lines, kind="large", box="1 1 0 0", align="auto"):
        """Put up lines that do not slide, and return the dots."""
        self.do("screen_keep main", f"widget_place main w {kind} replace {box} {align} 0",
                *(f'region_append main w "{line}"' for line in lines))
        return snapshot(self)


def oled(pixels="128x64", **keys):
    return {"controller": "ssd1306", "pixels": pixels, "wander": "off"} | keys


@contextlib.contextmanager
def glass_of(pixels="128x64", screens=None, **keys):
    with Daemon(display=oled(pixels, **keys), screens=screens or {}) as daemon:
        with Glass(daemon, pixels) as glass:
            yield glass

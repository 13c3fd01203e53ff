"""What large text costs the daemon: processor time for a frame, and private memory for the fonts."""
import pathlib
import random
import statistics
import time
from collections.abc import Callable

from harness.client import Client
from harness.programs import Daemon, memory_kb

from .scale import processor_us

FRAMES = 200
OLED = {"controller": "ssd1306"}
FONT_FILES = {"terminus-normal.otb", "terminus-bold.otb", "unifont.otf", "unifont_upper.otf"}
Lines = Callable[[random.Random], list[str]]


def letters(pick: random.Random, first: str, last: str, count: int) -> str:
    return "".join(chr(pick.randint(ord(first), ord(last))) for _ in range(count))


def words(pick: random.Random, count: int) -> str:
    return " ".join(letters(pick, "a", "z", pick.randint(2, 7)) for _ in range(count)).capitalize()


def latin(pick: random.Random) -> list[str]:
    return [words(pick, 2), f"{pick.randrange(100_000):,}", words(pick, 3)]


def song(pick: random.Random) -> list[str]:
    return ["夕焼け小焼け", "Example Choir", f"{pick.randrange(10)}:{pick.randrange(60):02}"]


def han(pick: random.Random) -> list[str]:
    """A screen full of letters that are almost all new, so that no cache has them."""
    return [letters(pick, "\u4e00", "\u9fa5", 7) for _ in range(3)]


def long_alert(pick: random.Random) -> list[str]:
    return [words(pick, 2), words(pick, 40)]


def status_page(pick: random.Random) -> list[str]:
    """These are rows such as glyphctl system sends to a 128x64."""
    temperature, address = pick.randint(30, 85), f"192.168.1.{pick.randint(2, 254)}"
    cpu, memory, disk = (pick.randint(0, 100) for _ in range(3))
    return [f"{{large}}raspberrypi{{fill}}🌡{temperature}°C{{or}}"
            f"raspberrypi{{fill}}{temperature}°{{or}}raspberrypi",
            "{rule}", f"{{large}}{{fill}}🖧{address}{{fill}}{{or}}{{fill}}{address}{{fill}}",
            f"{{large}}▦{cpu}%{{column}}▥{memory}%{{column}}⛁{disk}%{{or}}"
            f"▦{cpu}{{column}}▥{memory}{{column}}⛁{disk}",
            "{column}".join(f"{{bar:{10 * percent}}}" for percent in (cpu, memory, disk))]


def every_script(pick: random.Random) -> list[str]:
    """Greek, Hebrew, Arabic, Hangul and emoji, which between them use every font file and FriBidi."""
    ranges = ("αω", "את", "بغ", "가힣", "😀🙏")
    return [letters(pick, *ends, pick.randint(1, 6)) for ends in pick.sample(ranges, pick.randint(1, 4))]


def frame_times_us(daemon: Daemon, widget: str, priority: str, lines: Lines) -> list[float]:
    """All that the thread which serves clients does for new text: it reads, fits and draws it."""
    pick, times_us = random.Random(1), []
    with Client(daemon) as client:
        client.open_screen()
        client.do(f"screen_set s -priority {priority}", f"widget_add s w {widget}")
        status = client.status()
        box = f"1 1 {status['size'].replace('x', ' ')}"
        for _ in range(FRAMES):
            before = processor_us(daemon)
            client.do(f"widget_set s w {box} auto 3",
                      *(f'region_append s w "{line}"' for line in lines(pick)))
            # This outlasts the daemon's pause after a frame, so that each text gets a frame of its own.
            time.sleep(0.03)
            times_us.append(processor_us(daemon) - before)
        assert int(client.status()["frames"]) - int(status["frames"]) >= 0.95 * FRAMES
    return times_us


def print_large_text() -> None:
    cases = {"Latin, three lines": ("large", "info", latin),
             "A Japanese title and a time": ("large", "info", song),
             "Han, 21 new letters": ("large", "info", han),
             "Other scripts": ("large", "info", every_script),
             "An alert of 42 words": ("large", "alert", long_alert),
             "The status page": ("page", "info", status_page)}
    print(f"{'A frame of new large text, CPU µs':42}{'median':>10}{'95%':>10}")
    with Daemon(display=OLED) as oled, Daemon() as lcd:
        for title, case in cases.items():
            times_us = frame_times_us(oled, *case)
            median, high = statistics.median(times_us), statistics.quantiles(times_us, n=20)[-1]
            print(f"{title:42}{median:10.0f}{high:10.0f}", flush=True)
        frame_times_us(lcd, *cases["Other scripts"])
        open_files = {link.resolve().name for link in pathlib.Path(f"/proc/{oled.process.pid}/fd").iterdir()}
        assert FONT_FILES <= open_files, "a font is not open"
        for title, daemon in ("a 128x64, with every font", oled), ("a 20x4", lcd):
            print(f"Private memory after that on {title}: {memory_kb(daemon.process, 'RssAnon')} kB")

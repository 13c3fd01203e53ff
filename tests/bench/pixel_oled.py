"""Wire time on a 128x64 SSD1306 at 100 kHz: glyphd, and luma.oled with the same pictures."""
import contextlib
import random
import subprocess
import time
from collections.abc import Callable

from harness.client import Client
from harness.luma_oled import luma
from harness.programs import GLYPHCTL, wait_for
from standin.oled import WIDTH, Oled, pbm
from standin.wirings import drawing

FRAMES, BYTE_MS, MINUTE = 24, 0.09, 60
Picture = list[str]


def changed_bytes(before: Picture, after: Picture) -> int:
    return len({(x, y // 8) for y in range(64) for x in range(WIDTH) if before[y][x] != after[y][x]})


def floor_ms(pictures: list[Picture]) -> float:
    """Only the bytes of RAM that differ, at the best start line, with no addresses."""
    return BYTE_MS * sum(min(changed_bytes(before[line:] + before[:line], after) for line in range(0, 64, 8))
                         for before, after in zip(pictures, pictures[1:]))


def luma_ms(pictures: list[Picture]) -> float:
    module = Oled()
    with luma(module) as show:
        show(pictures[0])
        before = module.state()["wire_ns"]
        for picture in pictures[1:]:
            show(picture)
            assert module.dots() == picture
        return (module.state()["wire_ns"] - before) / 1e6


def print_line(title: str, theirs: float, ours: float, floor: float) -> None:
    print(f"{title:42}{theirs:10.2f}{ours:10.2f}{theirs / ours:10.2f}{floor:10.2f}", flush=True)


def race(title: str, step: Callable[[Client, int], object], warm_up: int = 1) -> None:
    module, pictures, wire_ns = Oled(), [], []
    with drawing(module) as client:
        for number in range(warm_up + FRAMES):
            step(client, number)
            client.rows()
            pictures.append(module.dots())
            wire_ns.append(module.state()["wire_ns"])
    module.assert_no_violations()
    pictures = pictures[warm_up - 1:]
    ours = (wire_ns[-1] - wire_ns[warm_up - 1]) / 1e6
    print_line(title, *(ms / FRAMES for ms in (luma_ms(pictures), ours, floor_ms(pictures))))


def clock(client: Client, number: int) -> None:
    client.show("Kitchen", f"12:34:0{number % 10}", "21.5 C")


def log(client: Client, number: int) -> None:
    if not number:
        client.do("widget_add s log region", "widget_set s log 1 1 21 8 wrap 0")
    line = "".join(random.Random(number).choices("abcdefghiklmnopqrstuvwxyz", k=21))
    client.do(f"region_append s log {line}")


def chessboard(client: Client, number: int) -> None:
    rows = [("#.", ".#")[(y + number) % 2] * (WIDTH // 2) for y in range(64)]
    client.daemon.ctl("image", "--priority", "foreground", "-", stdin=pbm(rows))


def race_system_screen() -> None:
    """Three modules at once, so that all show the same machine."""
    set_ups = {"System screen, a minute": (Oled(), "off"), "  with self-repair": (Oled(), "2s"),
               "  with it, on a chip that cannot be read": (Oled(hides_status=True), "2s")}
    modules = [module for module, _ in set_ups.values()]
    with contextlib.ExitStack() as stack:
        for module, heal in set_ups.values():
            daemon = stack.enter_context(module.daemon(display={"heal": heal}))
            client = stack.enter_context(subprocess.Popen([GLYPHCTL, "-s", daemon.socket, "system"]))
            stack.callback(client.kill)
            wait_for(lambda: daemon.status()["showing"], "system")
        # Updates come on even seconds.
        time.sleep(3 - time.time() % 2)
        before, pictures = [module.state()["wire_ns"] for module in modules], [modules[0].dots()]
        for _ in range(MINUTE // 2):
            time.sleep(2)
            pictures.append(modules[0].dots())
        ours = [(module.state()["wire_ns"] - ns) / 1e6 for module, ns in zip(modules, before)]
    theirs = luma_ms(pictures)
    for title, ms in zip(set_ups, ours):
        print_line(title, theirs, ms, floor_ms(pictures))


def print_pixel_oled() -> None:
    print(f"{'A 128x64 SSD1306, wire time in ms':42}{'luma':>10}{'glyphd':>10}{'ratio':>10}{'floor':>10}")
    race("Clock digit", clock)
    race("A line added to a log", log, warm_up=8)
    race("Every dot changes", chessboard)
    race_system_screen()

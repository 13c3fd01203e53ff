"""Wire time on a 128x64 SSD1306 at 100 kHz: glyphd, and luma.oled with the same pictures."""
import contextlib
import itertools
import pathlib
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator

from harness.client import Client
from harness.luma_oled import luma
from harness.machine import ZONE, Machine
from harness.programs import wait_for
from harness.shell import start_ctl
from standin.oled import WIDTH, Oled, pbm
from standin.wirings import drawing

FRAMES, BYTE_MS, MINUTE = 24, 0.09, 60
SLIDE_SECONDS = 10
# These are long enough to slide without a rest for the whole measurement.
LONG_LINE = "The backup disk is almost full, so free some space and start the job again. " * 2
LONG_HAN_LINE = "夕焼け小焼けで日が暮れて山のお寺の鐘が鳴る" * 3
Picture = list[str]
Step = Callable[[Client, int], object]


def changed_bytes(before: Picture, after: Picture) -> int:
    return len({(x, y // 8) for y in range(64) for x in range(WIDTH) if before[y][x] != after[y][x]})


def floor_ms(pictures: list[Picture]) -> float:
    """Only the bytes of RAM that differ, at the best start line, with no addresses."""
    return BYTE_MS * sum(min(changed_bytes(before[line:] + before[:line], after) for line in range(0, 64, 8))
                         for before, after in zip(pictures, pictures[1:]))


def luma_ms(pictures: list[Picture]) -> float:
    """As a careful script would, this sends a picture only if it differs from the last."""
    module = Oled()
    with luma(module) as show:
        show(pictures[0])
        before = module.state()["wire_ns"]
        for last, picture in zip(pictures, pictures[1:]):
            if picture != last:
                show(picture)
            assert module.dots() == picture
        return (module.state()["wire_ns"] - before) / 1e6


def print_line(title: str, theirs: float, ours: float, floor: float) -> None:
    print(f"{title:42}{theirs:10.2f}{ours:10.2f}{theirs / ours:10.2f}{floor:10.2f}", flush=True)


def race(title: str, step: Step, warm_up: int = 1) -> None:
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


def glyphctl(client: Client, *args: str, stdin: str = "") -> None:
    """The client's own screen would cover what glyphctl draws, so it is hidden."""
    client.do("screen_set s -priority hidden")
    client.daemon.ctl(*args, stdin=stdin)


def large_clock(*command: str) -> Step:
    return lambda client, number: glyphctl(client, *command, f"12:3{number % 10}")


def log(client: Client, number: int) -> None:
    if not number:
        client.do("widget_add s log region", "widget_set s log 1 1 21 8 wrap 0")
    line = "".join(random.Random(number).choices("abcdefghiklmnopqrstuvwxyz", k=21))
    client.do(f"region_append s log {line}")


def chessboard(client: Client, number: int) -> None:
    rows = [("#.", ".#")[(y + number) % 2] * (WIDTH // 2) for y in range(64)]
    glyphctl(client, "image", "-", stdin=pbm(rows))


def changes_of_a_pi() -> Iterator[dict[str, str]]:
    """Every 2 s the load is another, from 2% to 30%, and the temperature is one of three."""
    pick, busy, idle = random.Random(1), 1000, 9000
    while True:
        percent = pick.randint(2, 30)
        busy, idle = busy + percent, idle + 100 - percent
        yield {"proc/stat": f"cpu  {busy} 0 0 {idle} 0 0 0 0 0 0\n",
               f"{ZONE}0/temp": f"{pick.randint(47, 49)}000\n"}


def race_system_screen() -> None:
    """Three modules at once show a described machine, so that the figures do not depend on this one."""
    set_ups = {"System screen, a minute": (Oled(), "off"), "  with self-repair": (Oled(), "2s"),
               "  with it, on a chip that cannot be read": (Oled(hides_status=True), "2s")}
    modules = [module for module, _ in set_ups.values()]
    with contextlib.ExitStack() as stack:
        machine = Machine(pathlib.Path(stack.enter_context(tempfile.TemporaryDirectory())))
        for module, heal in set_ups.values():
            daemon = stack.enter_context(module.daemon(display={"heal": heal}))
            stack.enter_context(start_ctl(daemon, "system", env=machine.env))
            wait_for(lambda: daemon.status()["showing"], "system")
        # Updates come on even seconds, so the machine changes and the pictures are taken on odd ones.
        time.sleep(3 - time.time() % 2)
        before, pictures = [module.state()["wire_ns"] for module in modules], [modules[0].dots()]
        for files in itertools.islice(changes_of_a_pi(), MINUTE // 2):
            machine.set(files)
            time.sleep(2 - (time.time() - 1) % 2)
            pictures.append(modules[0].dots())
        ours = [(module.state()["wire_ns"] - ns) / 1e6 for module, ns in zip(modules, before)]
    theirs = luma_ms(pictures)
    for (title, (module, _)), ms in zip(set_ups.items(), ours):
        module.assert_no_violations()
        print_line(title, theirs, ms, floor_ms(pictures))


def clock_waits_ms(module: Oled, client: Client) -> list[float]:
    """From the command for a new digit in the last row until the first of its dots are sent."""
    waits, pauses = [], random.Random(1)
    for number in range(1, 2 * FRAMES + 1):
        # Not in step with the sliding row.
        time.sleep(0.1 + pauses.random() / 5)
        before, began = module.dots()[-8:], time.monotonic()
        client.do(f"widget_set s r8 1 8 12:34:0{number % 10}")
        while module.dots()[-8:] == before:
            assert time.monotonic() < began + SLIDE_SECONDS, "the clock stands still"
            time.sleep(0.0005)
        waits.append((time.monotonic() - began) * 1000)
    return waits


def print_sliding(title: str, widget: str, bottom: int, text: str) -> None:
    module = Oled()
    with drawing(module) as client:
        client.do("widget_set s r8 1 8 12:34:00", f"widget_add s long {widget}",
                  f"widget_set s long 1 1 21 {bottom} left 3", f'region_append s long "{text}"')
        client.rows()
        resting = module.dots()
        wait_for(lambda: module.dots() != resting)
        frames, wire_ns = int(client.status()["frames"]), module.state()["wire_ns"]
        time.sleep(SLIDE_SECONDS)
        steps = (int(client.status()["frames"]) - frames) / SLIDE_SECONDS
        ours = (module.state()["wire_ns"] - wire_ns) / 1e6 / SLIDE_SECONDS
        # luma.oled sends the whole picture, so each step costs it the same.
        theirs = steps * luma_ms([resting, module.dots()])
        waits = clock_waits_ms(module, client)
    module.assert_no_violations()
    print(f"{title:22}{steps:10.1f}{theirs / 10:12.1f}{ours / 10:12.1f}{ours / steps:12.1f}"
          f"{statistics.median(waits):14.1f}{max(waits):10.1f}", flush=True)


def print_pixel_oled() -> None:
    print(f"{'A 128x64 SSD1306, wire time in ms':42}{'luma':>10}{'glyphd':>10}{'ratio':>10}{'floor':>10}")
    race("Clock digit", clock)
    race("Large clock digit, show --large", large_clock("show", "--large"))
    race("Large clock digit, big", large_clock("big"))
    race("A line added to a log", log, warm_up=8)
    race("Every dot changes", chessboard)
    race_system_screen()
    print(f"\n{'A sliding row':22}{'steps/s':>10}{'luma, % bus':>12}{'glyphd, %':>12}"
          f"{'a step, ms':>12}{'a clock, ms':>14}{'longest':>10}")
    print_sliding("8 dots high", "text", 1, LONG_LINE)
    print_sliding("Han, 16 dots high", "large", 2, LONG_HAN_LINE)

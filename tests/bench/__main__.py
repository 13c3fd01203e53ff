import contextlib
import os
import pathlib
import random
import statistics
import subprocess
import time
from collections.abc import Callable

from harness.programs import BUILD, run, wait_for
from standin import CHIPS
from standin.wirings import GPIO_4

from . import workloads
from .large_text import print_large_text
from .many_displays import print_many_displays
from .pixel_oled import print_pixel_oled
from .scale import print_scale
from .serial_lines import print_serial_lines
from .servers import Server, glyphd, lcdd
from .status_screen import print_status_screen
from .waits import print_waits

Figures = dict[str, float]
Workload = Callable[[int], list[str]]
FRAMES = 25
# A transfer is two halves, each with E high and then low: four bytes of nine clocks at 100 kHz.
TRANSFER_MS = 4 * 9 / 100
HEAL_SECONDS = 2


def print_row(title: str, *figures: float | str | None) -> None:
    cells = (f"{figure:.2f}" if isinstance(figure, (int, float)) else figure or "-" for figure in figures)
    print(f"{title:42}" + "".join(f"{cell:>10}" for cell in cells), flush=True)


def compare(title: str, theirs: float, ours: float, floor: float | None = None) -> None:
    print_row(title, theirs, ours, max(theirs, ours) / min(theirs, ours) if theirs and ours else None, floor)


def draw(server: Server, rows: list[str]) -> Figures:
    module = server.module
    # Not in step with LCDd's frame clock.
    time.sleep(random.random() / 8)
    before, cpu_ms, sent_ns = module.state(), server.cpu_ms(), time.monotonic_ns()
    server.client.show(*rows)
    # Looking at the module takes its lock, which would hold up a page on GPIO.
    time.sleep(0.02)
    module.await_rows(*rows)
    server.settle()
    transfers = module.transfers(before["transfers"])
    # The module's own times are stated for 270 kHz, and glyphd's default allows for 180.
    executions_ns = sum(CHIPS[module.chip][6 if rs else 5] for _, rs, _, _ in transfers) * 270 / 180
    return {"latency": (transfers[-1][0] - sent_ns) / 1e6, "transfers": len(transfers),
            "wire": (module.state()["wire_ns"] - before["wire_ns"]) / 1e6,
            "span": (transfers[-1][0] - transfers[0][0]) / 1e6 * len(transfers) / max(len(transfers) - 1, 1),
            "executions": executions_ns / 1e6, "cpu": server.cpu_ms() - cpu_ms}


def play(starting: contextlib.AbstractContextManager[Server], workload: Workload) -> Figures:
    """Medians of the times, which the machine's load disturbs, and means of the rest."""
    with starting as server:
        server.connect()
        frames = [draw(server, workload(n)) for n in range(FRAMES)][1:]
    average = dict.fromkeys(("latency", "span", "executions", "cpu"), statistics.median)
    return {name: average.get(name, statistics.mean)([frame[name] for frame in frames]) for name in frames[0]}


def race(title: str, workload: Workload, size: str = "20x4") -> None:
    theirs, ours = play(lcdd(size), workload), play(glyphd(size), workload)
    floor = ours["transfers"] * TRANSFER_MS
    compare(f"{title}: command to glass, ms", theirs["latency"], ours["latency"], floor)
    compare(f"{title}: wire time a frame, ms", theirs["wire"], ours["wire"], floor)


def race_lcdproc(seconds: int = 10) -> None:
    """Both at once, so that the two clients report the same machine."""
    with contextlib.ExitStack() as stack:
        servers = [stack.enter_context(start("20x4")) for start in (lcdd, glyphd)]
        for server in servers:
            client = stack.enter_context(subprocess.Popen(
                ["lcdproc", "-f", "-c", "/dev/null", "-s", "127.0.0.1", "-p", str(server.daemon.port), "C"]))
            stack.callback(client.kill)
        for server in servers:
            wait_for(lambda: b"Usr" in server.module.state()["glass"])
        time.sleep(1)
        before = [server.module.state() for server in servers]
        time.sleep(seconds)
        theirs, ours = ({name: (server.module.state()[name] - state[name]) / seconds
                         for name in ("wire_ns", "transfers")} for server, state in zip(servers, before))
    compare("lcdproc C: wire time a second, ms", theirs["wire_ns"] / 1e6, ours["wire_ns"] / 1e6,
            ours["transfers"] * TRANSFER_MS)


def round_trips_a_second(server: Server) -> float:
    began, count = time.monotonic(), 0
    while (elapsed := time.monotonic() - began) < 1:
        server.client.ask(f"widget_set s r1 1 1 {(count := count + 1)}")
    return count / elapsed


def on_one_core(starting: contextlib.AbstractContextManager[Server], busy: bool) -> Figures:
    """The daemon has one core, alone or beside a busy process. Its client has the others."""
    *others, core = sorted(cores := os.sched_getaffinity(0))
    with starting as server, contextlib.ExitStack() as stack:
        server.connect()
        stack.callback(os.sched_setaffinity, 0, cores)
        os.sched_setaffinity(0, others or cores)
        pids = [int(task.name) for task in pathlib.Path(f"/proc/{server.daemon.process.pid}/task").iterdir()]
        if busy:
            spinner = stack.enter_context(subprocess.Popen(["sh", "-c", "while :; do :; done"]))
            stack.callback(spinner.kill)
            pids.append(spinner.pid)
        for pid in pids:
            os.sched_setaffinity(pid, {core})
        latencies = [draw(server, workloads.clock(n))["latency"] for n in range(FRAMES)][1:]
        return {"command to glass, ms": statistics.median(latencies),
                "round trips a second": round_trips_a_second(server)}


def overheads(starting: contextlib.AbstractContextManager[Server]) -> Figures:
    with starting as server:
        server.connect()
        draw(server, workloads.clock(0))
        before = sum(server.proc_status("voluntary_ctxt_switches"))
        time.sleep(3)
        wake_ups = (sum(server.proc_status("voluntary_ctxt_switches")) - before) / 3
        return {"Round trips a second": round_trips_a_second(server),
                "Wake-ups a second, still, heal = off": wake_ups,
                "Private memory, kB": server.proc_status("RssAnon")[0]}


def gpio_page(title: str, **arguments: object) -> None:
    page = play(glyphd("20x4", bus="gpio", **arguments), workloads.pages)
    print_row(title, page["span"], page["executions"], page["span"] / page["executions"], page["cpu"])


def self_repair(title: str, size: str, glyph_count: int, rounds: int = 4, **arguments: object) -> None:
    with glyphd(size, f"{HEAL_SECONDS}s", **arguments) as server:
        server.connect()
        client, module = server.client, server.module
        client.do(*(f"glyph_set g{n} {n + 1:016x}" for n in range(8)))
        client.show(*["".join(f":g{n}:" for n in range(glyph_count)) + "still"] * module.rows)
        # From half way between two rounds to the same point, whole periods later.
        wait_for(lambda: client.status()["checks"], "1")
        time.sleep(HEAL_SECONDS / 2)
        wire_ns, seconds = module.state()["wire_ns"], rounds * HEAL_SECONDS
        time.sleep(seconds)
        print_row(title, (module.state()["wire_ns"] - wire_ns) / seconds / 1e7,
                  (int(client.status()["checks"]) - 1) / seconds)


def main() -> None:
    print_row("On a PCF8574 at 100 kHz", "LCDd", "glyphd", "ratio", "floor")
    race("Clock digit", workloads.clock)
    race("Dashboard", workloads.dashboard)
    race("Whole page", workloads.pages)
    race("Two-row ticker", workloads.ticker, "16x2")
    race("Scrolling log", workloads.log)
    race_lcdproc()
    theirs, ours = overheads(lcdd("20x4")), overheads(glyphd("20x4"))
    for title in theirs:
        compare(title, theirs[title], ours[title])
    for busy in False, True:
        theirs, ours = on_one_core(lcdd("20x4"), busy), on_one_core(glyphd("20x4"), busy)
        for title in theirs:
            compare(f"One {'busy' if busy else 'free'} core: {title}", theirs[title], ours[title])

    print()
    print_row("A whole page on 4-bit GPIO, ms", "glyphd", "floor", "ratio", "CPU")
    gpio_page("Waiting by the clock, 180 kHz chip", oscillator_khz=180)
    gpio_page("Polling the busy flag, 270 kHz chip", read=True, wiring=GPIO_4 + " rw=11")

    print()
    print_row("Self-repair of a still screen", "% of bus", "rounds/s")
    self_repair("20x4, text", "20x4", 0)
    self_repair("20x4, 8 glyphs", "20x4", 8)
    self_repair("40x4, 16 glyphs", "40x4", 8, wiring="rs=0 e2=1 e=2 bl=3 d4=4 d5=5 d6=6 d7=7")

    print()
    print_row("A 40x4 frame, median µs", "coding", "planning")
    for line in run(BUILD / "plan-time").stdout.splitlines():
        print_row(*line.capitalize().split())
    print()
    print_scale()
    print()
    print_waits()
    print()
    print_status_screen()
    print()
    print_pixel_oled()
    print()
    print_large_text()
    print()
    print_serial_lines()
    print()
    print_many_displays()
    print("\nEvery frame reached the glass, with no timing violation.")


main()

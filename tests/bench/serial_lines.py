"""Bytes on a serial line: glyphd beside LCDd, from the same LCDd.conf."""
import time
from collections.abc import Callable

from harness.checking import Check
from harness.client import Client
from harness.programs import Daemon
from ports import witness
from ports.adapters import Ezio, Lcdserializer
from ports.crystalfontz import CrystalFontz
from ports.display import SerialDisplay
from ports.matrix_orbital import MatrixOrbital, Sure

from . import workloads

SECONDS = 4
MODELS = {"Matrix Orbital 20x4": MatrixOrbital, "SURE 20x4": Sure, "CFA635": CrystalFontz,
          "EZIO, with keys": Ezio, "lcdserializer 20x4": Lcdserializer}


def bytes_a_second(display: SerialDisplay, client: Client, workload: Callable[[int], list[str]]) -> float:
    """With one frame a second."""
    for number in range(-1, SECONDS):
        if not number:
            before = len(display.received)
        began = time.monotonic()
        rows = [row[:display.cols].rstrip() for row in workload(number + 1)[:display.rows]]
        client.show(*rows)
        display.await_rows(*rows)
        time.sleep(max(0.0, began + 1 - time.monotonic()))
    return (len(display.received) - before) / SECONDS


def measure(display: SerialDisplay, daemon: Daemon, count: int = 3) -> list[float]:
    with Client(daemon) as client:
        client.open_screen(display.rows)
        return [bytes_a_second(display, client, workload)
                for workload in (lambda _: workloads.clock(0), workloads.clock, workloads.pages)[:count]]


def race(model: type[SerialDisplay]) -> list[float]:
    keys = {"Keypad": "yes"} if model is Ezio else {}
    with witness.lcdd(display := model(), **keys) as daemon:
        theirs = measure(display, daemon)
    with witness.glyphd(display := model(), **keys) as daemon:
        healing = measure(display, daemon, 1)
    with model() as display:
        converted = Check(witness.lcdd_conf(display, **keys).replace("@PORT@", "1")).settings
        sections = {name: converted[name] for name in ("screens", "bus", "keys") if name in converted}
        with display.daemon(**sections) as daemon:
            ours = measure(display, daemon)
    return [figure for pair in zip(theirs, ours) for figure in pair] + healing


def print_serial_lines() -> None:
    print(f"{'Bytes a second: LCDd, then glyphd':34}{'still':>16}{'a clock':>16}{'pages':>16}{'healing':>10}")
    for title, model in MODELS.items():
        print(f"{title:34}" + "".join(f"{figure:8.0f}" for figure in race(model)), flush=True)

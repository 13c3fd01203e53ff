"""What a status screen costs: glyphctl system, and the same screen from a Python script."""
import pathlib
import random
import subprocess
import sys
import time

from harness.programs import GLYPHCTL, Daemon, memory_kb, wait_for
from harness.shell import start_ctl
from standin.oled import Oled

SECONDS = 60


def processor_seconds(pid: int) -> float:
    """The time of all its threads, from its CPU clock, because /proc gives only whole ticks."""
    return time.clock_gettime(~pid << 3 | 2)


def print_cost(name: str, process: subprocess.Popen, seconds_before: float) -> float:
    percent = 100 * (processor_seconds(process.pid) - seconds_before) / SECONDS
    print(f"{name:30}{percent:14.3f}{memory_kb(process, 'RssAnon'):14}")
    return percent


def compare_with_script() -> None:
    script = pathlib.Path(__file__).with_name("status_script.py")
    with Daemon() as first, Daemon() as second:
        daemons = first, second
        clients = {"glyphctl system": subprocess.Popen([GLYPHCTL, "-s", first.socket, "system"]),
                   "A Python script": subprocess.Popen([sys.executable, script, second.socket])}
        try:
            for daemon in daemons:
                wait_for(lambda: daemon.rows()[3].startswith("Mem"))
            before = {name: processor_seconds(client.pid) for name, client in clients.items()}
            time.sleep(SECONDS)
            for name, client in clients.items():
                print_cost(name, client, before[name])
        finally:
            for client in clients.values():
                client.kill()
                client.wait()


def vary_the_load() -> None:
    """Keep a core busy for a different part of every 2 s, so that each update has something to draw."""
    pick = random.Random(1)
    for _ in range(SECONDS // 2):
        began, busy = time.monotonic(), pick.random()
        while time.monotonic() < began + busy:
            pass
        time.sleep(2 - busy)


def measure_on_oled() -> None:
    """As in glyphd-system, glyphctl also watches for a file of pages."""
    module = Oled()
    with (module.daemon(display={"heal": "2s"}) as daemon,
          start_ctl(daemon, "system", "--pages", f"-{daemon.folder}/pages") as client):
        wait_for(lambda: daemon.status()["showing"], "system")
        processes = {"On a 128x64: glyphctl system": client.process,
                     "  glyphd, with the model": daemon.process}
        time.sleep(2)
        before = {name: processor_seconds(process.pid) for name, process in processes.items()}
        vary_the_load()
        total = sum(print_cost(name, process, before[name]) for name, process in processes.items())
        print(f"{'  Together':30}{total:14.3f}")
    module.assert_no_violations()


def print_status_screen() -> None:
    print(f"{'A status screen, every 2 s':30}{'% of a core':>14}{'private kB':>14}")
    compare_with_script()
    measure_on_oled()

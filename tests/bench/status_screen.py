"""What a status screen costs: glyphctl system, and the same screen from a Python script."""
import pathlib
import subprocess
import sys
import time

from harness.programs import GLYPHCTL, Daemon, memory_kb, wait_for

SECONDS = 20


def processor_seconds(pid: int) -> float:
    """With threads that have ended, which /proc gives only in whole ticks."""
    return time.clock_gettime(~pid << 3 | 2)


def print_status_screen() -> None:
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
            print(f"{'A status screen, every 2 s':30}{'% of a core':>14}{'private kB':>14}")
            for name, client in clients.items():
                share = (processor_seconds(client.pid) - before[name]) / SECONDS
                print(f"{name:30}{100 * share:14.3f}{memory_kb(client, 'RssAnon'):14}")
        finally:
            for client in clients.values():
                client.kill()
                client.wait()

"""What a command costs the daemon as clients and widgets multiply, and how soon a kept screen is saved."""
import contextlib
import pathlib
import resource
import statistics
import time

from harness.client import Client
from harness.programs import Daemon

SIZES = ((5, 20), (50, 200), (500, 2000))
BURSTS, BURST, ROUND_TRIPS = 100, 1000, 20_000


def processor_us(daemon: Daemon) -> float:
    """Of the thread that serves clients."""
    return int(pathlib.Path(f"/proc/{daemon.process.pid}/schedstat").read_text().split()[0]) / 1000


def populate(client: Client, widgets: int) -> None:
    client.open_screen()
    client.do(*(f"widget_add s w{n} string" for n in range(widgets)),
              *(f"widget_set s w{n} {1 + n % 5 * 4} {1 + n // 5 % 4} text" for n in range(widgets)))


def cost_us(daemon: Daemon, client: Client, widgets: int, turns: int, per_turn: int) -> float:
    before = processor_us(daemon)
    for turn in range(turns):
        client.do(*(f"widget_set s w{(turn + n) % widgets} 1 1 {turn}" for n in range(per_turn)))
    return (processor_us(daemon) - before) / (turns * per_turn)


def command_costs() -> None:
    print("Processor time of a widget_set, in µs\nclients  widgets in view  sent in bursts  sent one by one")
    for clients, widgets in SIZES:
        with Daemon(screens={"rotate": "no"}) as daemon, contextlib.ExitStack() as stack:
            first, *others = (stack.enter_context(Client(daemon)) for _ in range(clients))
            populate(first, widgets)
            for other in others:
                populate(other, SIZES[0][1])
            print(f"{clients:7}  {widgets:15}  {cost_us(daemon, first, widgets, BURSTS, BURST):14.2f}  "
                  f"{cost_us(daemon, first, widgets, ROUND_TRIPS, 1):15.2f}")


def time_to_save() -> None:
    waits_ms = []
    # In memory, as the default under /run is.
    with Daemon(parent="/dev/shm") as daemon, Client(daemon) as client:
        for turn in range(50):
            began = time.monotonic()
            client.do("screen_keep k", f"widget_put k w label 1 1 20 1 left 0 turn-{turn}-")
            while not daemon.state.exists() or f"turn-{turn}-" not in daemon.state.read_text():
                time.sleep(0.0005)
            waits_ms.append((time.monotonic() - began) * 1000)
    print(f"From a command to the state file: median {statistics.median(waits_ms):.0f} ms, "
          f"longest {max(waits_ms):.0f} ms")


def print_scale() -> None:
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    command_costs()
    time_to_save()

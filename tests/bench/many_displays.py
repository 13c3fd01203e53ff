"""One alert to many displays, each a daemon and a glyphd-mqtt of its own."""
import contextlib
import time

from harness.client import Client
from harness.mqtt import Bridge, Broker
from harness.programs import Daemon, memory_kb

DISPLAYS, ROUNDS = 100, 5


def print_many_displays() -> None:
    with Broker() as broker, contextlib.ExitStack() as stack:
        daemons = [stack.enter_context(Daemon()) for _ in range(DISPLAYS)]
        bridges = [stack.enter_context(Bridge(broker, daemon, name=f"d{number}"))
                   for number, daemon in enumerate(daemons)]
        clients = [stack.enter_context(Client(daemon)) for daemon in daemons]
        for number in range(DISPLAYS):
            broker.await_state("status", "online", f"d{number}")
        times = []
        for number in range(ROUNDS):
            time.sleep(0.5)
            began = time.monotonic()
            broker.publish("glyphd/all/alert", text := f"Alert {number}")
            for client in clients:
                while client.rows()[0] != text:
                    assert time.monotonic() < began + 1, "not every display shows it within a second"
            times.append(time.monotonic() - began)
        private_kb = memory_kb(bridges[0].process, "RssAnon")
    print(f"One alert on {DISPLAYS} displays, the slowest of {ROUNDS}: {max(times) * 1000:.0f} ms")
    print(f"Private memory of a glyphd-mqtt: {private_kb} kB")

"""A long life in a short time: 500 clients coming and going, a million commands, and a faulty bus."""
import errno
import os
import random
import resource
import socket
import struct
import time

from harness.client import Client
from harness.programs import BUILD, memory_kb, wait_for
from standin import Module

CLIENTS, COMMANDS, BURST, UPSETS = 500, 1_000_000, 50, 30
SETUP = ["hello", "client_set name soak", "screen_add s", "widget_add s t scroller", "widget_add s b hbar",
         "widget_add s n num", "widget_put s r region 1 3 20 4 wrap 0", 'menu_add_item "" a alpha A',
         "client_add_key F1", "glyph_set g 0e0e0e0e0e0e0e0e"]
CHATTER = ["widget_set s t 1 1 12 1 m 1 {{Łódź {} :g: Привет}}", "widget_set s b 1 2 {}",
           "widget_set s n 15 {}",
           "region_append s r line{}", 'menu_set_item "" a -value {}', "screen_set s -priority {}",
           "nonsense {}",
           "screen_add x{}", "screen_del x{}", "screen_keep k{} 50", "key_press F{}"]


class Crowd:
    """Half of them read their replies, and they leave politely or not."""

    def __init__(self, daemon, chance):
        self.daemon, self.chance, self.sent, self.arrivals = daemon, chance, 0, 0
        self.sockets = [self.arrive() for _ in range(CLIENTS)]

    def say(self, connection, commands):
        connection.sendall("".join(f"{command}\n" for command in commands).encode())
        self.sent += len(commands)

    def arrive(self):
        connection = socket.create_connection(("127.0.0.1", self.daemon.port))
        self.say(connection, SETUP)
        self.arrivals += 1
        return connection

    def act(self):
        chance, place = self.chance, self.chance.randrange(CLIENTS)
        connection = self.sockets[place]
        self.say(connection, [chance.choice(CHATTER).format(chance.choice((1, 2, 9, 70, 200)))
                              for _ in range(BURST)])
        if place % 2:
            connection.recv(1 << 20)
        if chance.random() < 0.1:
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER,
                                  struct.pack("ii", chance.randrange(2), 0))
            connection.close()
            self.sockets[place] = self.arrive()

    def leave(self):
        for connection in self.sockets:
            connection.close()


def calm(module):
    module.inject(unplugged=False, calls_to_fail=0)
    module.restore_node()


def upset(module, chance):
    chance.choice([module.stray_strobe, module.power_cycle, module.unplug, module.remove_node,
                   lambda: module.fail_calls(errno.EIO, count=3), lambda: module.fail_calls(0, count=1)])()


def descriptors(daemon):
    return len(os.listdir(f"/proc/{daemon.process.pid}/fd"))


def test_soak():
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    module, chance, resident_kb, slowest_s = Module(), random.Random(1), [], 0
    with module.daemon(display={"heal": "100ms"}) as daemon, Client(daemon) as steady:
        steady.open_screen(1)
        steady.query("snapshot")
        descriptors_before = descriptors(daemon)
        crowd = Crowd(daemon, chance)
        upsets, noticed, checks = 0, -1, 0
        while crowd.sent < COMMANDS or upsets < UPSETS:
            assert crowd.sent < 50 * COMMANDS, "the daemon does not get over the faults"
            for _ in range(100):
                crowd.act()
            # Each fault stays until it has been noticed, and the next waits until it has been mended.
            status = steady.status()
            faults = int(status["bus_errors"]) + int(status["repairs"])
            if faults > noticed or int(status["checks"]) > checks + 2:
                calm(module)
                if status["health"] == "ok":
                    noticed, checks = faults, int(status["checks"])
                    upset(module, chance)
                    upsets += 1
            began = time.monotonic()
            steady.show(str(crowd.sent))
            slowest_s = max(slowest_s, time.monotonic() - began)
            resident_kb.append(memory_kb(daemon.process, "VmRSS"))
        crowd.leave()
        calm(module)
        steady.show("all is well")
        wait_for(lambda: [steady.status()[name] for name in ("clients", "screens")], ["1", "1"])
        module.await_rows("all is well")
        status = steady.status()
        wait_for(lambda: descriptors(daemon), descriptors_before)

    quarter = len(resident_kb) // 4
    early_kb, late_kb = max(resident_kb[quarter:2 * quarter]), max(resident_kb[-quarter:])
    print(f"\n{crowd.sent} commands from {crowd.arrivals} connections; {status['bus_errors']} bus errors, "
          f"{status['repairs']} repairs; slowest answer {slowest_s * 1000:.0f} ms; "
          f"resident {early_kb} kB in the second quarter, {late_kb} kB in the last")
    assert int(status["bus_errors"]) > 0 and int(status["repairs"]) > 0 and int(status["memory_bytes"]) < 1024
    # ASan holds on to freed memory. It speaks up for leaks when the daemon exits.
    if BUILD.name != "asan":
        assert max(resident_kb) < 32 * 1024 and late_kb < 1.1 * early_kb

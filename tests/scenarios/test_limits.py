"""Each limit of protocol.md, and clients that behave badly."""
import contextlib
import os
import pathlib
import re
import resource
import socket
import threading

import pytest

from harness.client import Client
from harness.programs import Daemon, wait_for

resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)


def nested(first, inner):
    return lambda n: inner.format(n, n - 1) if n else first


@pytest.mark.parametrize("what, limit, command", [
    ("screens", 255, "screen_add {}".format),
    ("widgets on a screen", 4096, "widget_add s {} string".format),
    ("menu items", 2048, 'menu_add_item "" {} action'.format),
    ("levels of nesting", 16, nested("widget_add s 0 frame", "widget_add s {} frame -in {}")),
    ("levels of nesting", 16, nested('menu_add_item "" 0 menu', "menu_add_item {1} {0} menu")),
    ("keys", 256, "client_add_key k{}".format),
    ("glyphs", 256, "glyph_set g{} 0000000000000000".format),
    ("bytes in a kept name", 65, lambda n: f"widget_add k {'w' * n} string" if n else "screen_keep k"),
    ("kept screens", 64, "screen_keep k{}".format),
    ("rows", 33,
     lambda n: f"widget_put k {n} label 1 {n} 9 {n} left 0 x" if n else "screen_keep k"),
])
def test_a_limit_is_met_with_its_name(daemon, what, limit, command):
    with Client(daemon) as client:
        client.do("client_set name n", "screen_add s", *map(command, range(limit)))
        assert client.ask(command(limit)).startswith(f"huh? Too many {what}: the limit is ")
        assert len(client.rows()) == 4


def fill_memory(client):
    """Returns how many 8000-letter strings it took."""
    client.send("screen_add s",
                *(f"widget_add s {n} string\nwidget_set s {n} 1 1 {'x' * 8000}" for n in range(60)))
    replies = [client.reply() for _ in range(121)]
    assert replies[-1].startswith(("huh? Out of memory", "huh? Unknown"))
    return replies[2::2].count("success")


def test_memory_is_limited_for_each_client_and_for_all(daemon):
    with contextlib.ExitStack() as stack:
        taken = [fill_memory(stack.enter_context(Client(daemon))) for _ in range(8)]
        assert taken[0] == taken[5] > 40 and taken[7] == 0
        daemon.ctl("show", "--priority", "alert", "scripts still work")
        assert daemon.rows()[0] == "scripts still work"
        assert daemon.status()["memory_bytes"] < 13 * 2**20
    wait_for(lambda: daemon.status()["memory_bytes"] < 4096)


def test_a_region_forgets_its_oldest_lines(daemon):
    with Client(daemon) as client:
        client.do("screen_add s", "widget_put s r region 1 1 20 4 slide 0")
        client.do(*(f"region_append s r {n}{'x' * 4000}" for n in range(500)))
        assert int(client.status()["memory_bytes"]) < 6 * 16 * 1024 and client.rows()[3].startswith("499x")


def test_a_batch_that_is_too_large_is_not_applied(daemon):
    with Client(daemon) as client:
        client.send("begin", "screen_keep k", *["noop"] * 1024, "commit")
        *_, refusal, verdict = (client.reply() for _ in range(1027))
        assert "the limit is 1024 commands" in refusal and verdict.startswith("huh? Nothing was applied")
        assert client.status()["kept_screens"] == "0"


def test_1024_clients_are_served_and_the_next_is_told(daemon):
    with contextlib.ExitStack() as stack:
        first = stack.enter_context(Client(daemon))
        clients = [stack.enter_context(Client(daemon)) for _ in range(1023)]
        with Client(daemon, hello=False) as extra:
            assert extra.reply() == "huh? Too many clients: the limit is 1024"
        assert all(client.greeting.startswith("connect") for client in clients)
        assert first.status()["clients"] == "1024"
        with Client(daemon, unix=True) as local:
            assert local.greeting.startswith("connect")


def test_silent_connections_give_way(daemon):
    with contextlib.ExitStack() as stack:
        first = stack.enter_context(Client(daemon))
        silent = [stack.enter_context(Client(daemon, hello=False)) for _ in range(1030)]
        daemon.ctl("show", "still served")
        assert first.rows()[0] == "still served" and silent[0].lines.read() == b""


def fill_to_the_brim(client, screen):
    """With ever shorter strings, until not even an empty widget fits."""
    for size in 8000, 500, 30, 1:
        for n in range(200):
            if client.ask(f"widget_add {screen} {size}-{n} string") != "success":
                return
            if client.ask(f"widget_set {screen} {size}-{n} 1 9 {'x' * size}") != "success":
                break


@pytest.mark.parametrize("screen", ["screen_add s", "screen_keep s"])
def test_what_does_not_grow_is_never_refused(daemon, screen):
    def replace(letter):
        text = letter * 2000
        client.do(f"widget_put s l label 1 1 9 1 left 0 {text}", f"widget_put s p pbar 1 2 9 5 {text} {text}",
                  f"region_replace s r {text}", f"client_set name {text}",
                  f'menu_set_item "" m -text {text} -strings {text}\\t{text}')
        client.send("begin", f"widget_set s l 1 1 9 1 left 0 {text}", "commit")
        assert [client.reply() for _ in range(3)][-1] == "success"

    with Client(daemon) as client:
        client.do(screen, "client_set name n", 'menu_add_item "" m ring',
                  "widget_put s r region 1 3 9 3 slide 0")
        replace("a")
        fill_to_the_brim(client, "s")
        assert client.ask(f"widget_set s l 1 1 9 1 left 0 {'b' * 2100}").startswith("huh? Out of memory")
        replace("c")


def test_a_refused_glyphctl_command_changes_nothing(daemon):
    daemon.ctl("show", "--priority", "foreground", "one", "two " + "x" * 500)
    with Client(daemon) as client:
        client.do("screen_keep full", "screen_set full -priority hidden", "widget_add full spare string",
                  "widget_set full spare 1 9 " + "x" * 500)
        fill_to_the_brim(client, "full")
        client.do("widget_del full spare")
        before = client.query("screen_list"), client.status()["memory_bytes"]
        for command in "alert --ttl 1", "show -n new", "show --priority alert --ttl 1 new":
            assert "Out of memory" in daemon.ctl(*command.split(), "y" * 3000, expect=1).stderr
            assert (client.query("screen_list"), client.status()["memory_bytes"]) == before
            assert client.rows()[0] == "one"
        fill_to_the_brim(client, "full")
    daemon.ctl("show", "--priority", "foreground", "two " + "z" * 500, "uno")


def test_the_oldest_expiring_alert_gives_way(daemon):
    daemon.ctl("alert", "-n", "lasting", "--ttl", "0", "x")
    with Client(daemon) as client:
        for n in range(63):
            client.do(f"screen_keep a{n} 900000", f"screen_set a{n} -priority alert")
        daemon.ctl("show", "x")
        daemon.ctl("alert", "newest")
        names = {words[1] for words in client.query("screen_list")}
        assert {"alert-lasting", "main", "a2"} < names and not {"a0", "a1"} & names
        assert client.rows()[0] == "newest" and "before it had been seen" in daemon.log()


def test_running_out_of_descriptors_does_not_spin(daemon):
    def is_asleep():
        return pathlib.Path(f"/proc/{pid}/stat").read_text().split()[2] == "S"

    pid = daemon.process.pid
    with Client(daemon) as first, contextlib.ExitStack() as stack:
        limits = resource.prlimit(pid, resource.RLIMIT_NOFILE)
        resource.prlimit(pid, resource.RLIMIT_NOFILE, (len(os.listdir(f"/proc/{pid}/fd")), limits[1]))
        waiting = [stack.enter_context(Client(daemon, hello=False)) for _ in range(5)]
        wait_for(lambda: "Too many open files" in daemon.log())
        wait_for(is_asleep)
        assert first.ask("noop") == "noop complete"
        resource.prlimit(pid, resource.RLIMIT_NOFILE, limits)
        assert all(client.ask("hello").startswith("connect") for client in waiting)
    assert daemon.log().count("Too many open files") == 1


def test_a_client_that_never_reads_is_obeyed_and_told_what_it_missed(daemon):
    count = 40_000
    with Client(daemon) as deaf:
        deaf.open_screen(1)
        deaf.event()
        deaf.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)
        deaf.send(*["test_func " + "w" * 200] * count, "widget_set s r1 1 1 done")
        wait_for(lambda: daemon.rows()[0], "done")
        received = 0
        while (line := deaf.line()).startswith("test_func_func:"):
            assert line in ("test_func_func:  0 -> test_func", "test_func_func:  1 -> " + "w" * 200)
            received += 1
        assert received + int(re.match(r"huh\? (\d+) lines were dropped", line)[1]) == 2 * count + 1
        assert deaf.ask("noop") == "noop complete"


@pytest.mark.parametrize("command", ["screen_list", "snapshot", "widget_set s r1 1 1 x"])
def test_a_flood_does_not_starve_another_client(daemon, command):
    """The flood lasts until the other has been served, so starving it would end in a time-out."""
    served = threading.Event()

    def flood():
        with contextlib.suppress(OSError):
            while not served.is_set():
                flooder.send(*[command] * 2000)

    with Client(daemon) as flooder, Client(daemon) as other:
        flooder.open_screen(1)
        flooder.do(*(f"screen_add {n}" for n in range(200)))
        thread = threading.Thread(target=flood)
        thread.start()
        try:
            other.do("screen_keep k", "screen_set k -priority alert")
            for n in range(50):
                other.do(f"widget_put k w label 1 1 20 1 left 0 {n}")
                assert other.rows()[0] == str(n)
        finally:
            served.set()
            flooder.socket.shutdown(socket.SHUT_RDWR)
            thread.join()


EXTREMES = ["0", "1", "32767", "2147483647", "99999999999999999999999"]
SHAPES = {"string": "C C text", "hbar": "C C N", "vbar": "C C N", "pbar": "C C N N", "num": "C C",
          "icon": "C C FF",
          "scroller": "1 1 C C v N some_text", "frame": "1 1 C C C C v N",
          "label": "C 1 C 1 center N some_text",
          "region": "1 1 C C wrap N", "spark": "1 1 C C -1e308 1e308 x", "big": "1 1 C C 12"}


@pytest.mark.parametrize("kind", SHAPES)
def test_numbers_are_safe_at_their_extremes(daemon, kind):
    with Client(daemon) as client:
        client.open_screen()
        client.do(f"widget_add s w {kind}")
        client.do(*{"region": ["region_append s w line"], "spark": ["spark_append s w 1e308 -1e308 0"],
                    "frame": ["widget_add s in title -in w", "widget_set s in Title"]}.get(kind, []))
        for coordinate in EXTREMES:
            for number in EXTREMES + ["-" + extreme for extreme in EXTREMES]:
                data = " ".join({"C": coordinate, "N": number}.get(word, word)
                                for word in SHAPES[kind].split())
                client.do(f"widget_set s w {data}", f"screen_set s -hgt {coordinate}",
                          f"screen_set s -duration {number}")
                assert len(client.rows()) == 4


def test_a_watcher_that_fell_behind_gets_the_last_picture():
    with Daemon() as daemon, Client(daemon) as watcher:
        watcher.do("watch on")
        watcher.send(*["test_func " + "w" * 4000] * 3000, "screen_keep k")
        wait_for(lambda: daemon.status()["kept_screens"], 1)
        daemon.ctl("show", "--priority", "alert", "last")
        wait_for(lambda: daemon.rows()[0], "last")
        while not watcher.line().startswith('row 1 "last'):
            watcher.send("")

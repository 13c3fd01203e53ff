"""Lines, however they arrive, and events that keep their distance from replies."""
import socket
import struct

import pytest

from harness.client import Client
from harness.programs import Daemon, wait_for

GREETING = "connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 cellhgt 8"


def unread_bytes(daemon, client):
    """What the daemon's end of this connection has received and not yet read."""
    ends = f":{daemon.port:04X}", f":{client.socket.getsockname()[1]:04X}"
    with open("/proc/net/tcp") as table:
        return next(int(fields[4].split(":")[1], 16) for fields in map(str.split, table)
                    if fields[1].endswith(ends[0]) and fields[2].endswith(ends[1]))


def test_a_line_may_come_a_byte_at_a_time(daemon):
    with Client(daemon, hello=False) as client:
        for byte in b"hello\n":
            client.socket.sendall(bytes([byte]))
            wait_for(lambda: unread_bytes(daemon, client), 0)
        assert client.reply() == GREETING


def test_many_lines_in_one_write_are_answered_in_order(daemon):
    with Client(daemon) as client:
        client.send(*(f"bad{n}" for n in range(3000)))
        assert [client.reply() for _ in range(3000)] == [f'huh? Invalid command "bad{n}"'
                                                         for n in range(3000)]


def test_lines_that_come_with_the_end_of_input_are_applied_and_answered(daemon):
    with Client(daemon, hello=False) as client:
        client.socket.sendall(b"hello\nscreen_keep k\nwidget_put k w label 1 1 20 1 left 0 last\nsnapshot")
        client.socket.shutdown(socket.SHUT_WR)
        lines = client.lines.read().decode().splitlines()
    assert lines[:3] == [GREETING, "success", "success"] and lines[-1] == "success"
    assert lines[4].startswith('row 1 "last ')


def test_a_client_that_leaves_without_reading_is_still_obeyed(daemon):
    with Client(daemon, hello=False) as client:
        client.send("hello", "screen_keep k",
                    *(f"widget_put k w label 1 1 20 1 left 0 {n}" for n in range(900)))
    wait_for(lambda: daemon.rows()[0], "899")


def test_only_three_commands_work_before_hello(daemon):
    with Client(daemon, hello=False) as client:
        assert client.ask("noop") == 'huh? Function returned error "noop"'
        assert client.ask("test_func") == "test_func_func:  0 -> test_func"
        client.send("bye", "hello")
        assert client.lines.read() == b""


def test_the_longest_line_works_and_a_longer_one_closes(daemon):
    with Client(daemon) as client:
        assert client.ask("noop " + "a" * 8186) == "noop complete"
        assert client.ask("noop " + "a" * 8187) == "huh? Line too long: the limit is 8192 bytes"
        assert client.lines.read() == b""


def test_text_cannot_forge_a_line(daemon):
    with Client(daemon) as client:
        assert client.ask(r"a\nsuccess") == r'huh? Invalid command "a\nsuccess"'
        client.do(r"screen_add s\nkey\ Enter")
        assert client.event() == r"listen s\nkey Enter"


def test_ipv6_and_the_unix_socket():
    with Daemon(server={"tcp": "[::1]:@PORT@, 127.0.0.1:@PORT@"}) as daemon:
        with Client(daemon, host="::1") as client:
            assert client.greeting == GREETING
        with socket.socket(socket.AF_UNIX) as local:
            local.connect(str(daemon.socket))
            local.sendall(b"hello\n")
            assert local.recv(200).decode() == GREETING + "\n"


def test_an_event_is_written_apart_from_the_reply_before_it(daemon):
    """Seen in the count of segments, which does not depend on how soon this test gets to read."""
    def segments():
        info = client.socket.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 256)
        return int.from_bytes(info[152:156], "little")  # tcpi_data_segs_in

    counts = []
    with Client(daemon) as client:
        for _ in range(5):
            before = segments()
            client.send("screen_add s")
            assert [client.line(), client.line()] == ["success", "listen s"]
            counts.append(segments() - before)
            client.do("screen_del s")
            client.query("status")
    # On a busy machine the kernel may send a segment again, which only ever adds to a count.
    assert min(counts) == 2


def test_a_client_that_never_pauses_still_gets_its_events(daemon):
    with Client(daemon) as client:
        client.do("screen_add s")
        for _ in range(200_000):
            if client.ask("noop") and client.events:
                break
        assert client.events == ["listen s"]


def test_held_events_keep_their_order(daemon):
    with Client(daemon) as client:
        client.do("screen_add s")
        client.query("snapshot")
        client.do("screen_del s")
        assert client.events == ["listen s", "ignore s"]


@pytest.mark.parametrize("replies", [0, 3000], ids=["idle", "while it writes"])
def test_a_reset_ends_no_line(daemon, replies):
    daemon.ctl("show", "-n", "backup", "x")
    with Client(daemon) as client:
        client.socket.sendall(b"noop\n" * replies + b"screen_forget backup")
        client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    wait_for(lambda: daemon.status()["clients"], 1)
    assert daemon.status()["kept_screens"] == 1

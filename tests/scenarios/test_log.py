"""What `log_level = debug` says of clients."""
import contextlib
import os
import pty
import re
import socket
import subprocess

import pytest

from harness.client import Client
from harness.programs import Daemon, accepts, run, wait_for

DEBUG = {"log_level": "debug"}


def debug_lines(daemon):
    return re.findall("^glyphd: debug: client (.*)", daemon.log(), re.M)


def test_commands_and_refusals_are_logged_as_safe_text():
    with Daemon(server=DEBUG) as daemon, Client(daemon) as first, Client(daemon) as second:
        first.do("screen_add {a b}")
        second.ask("screen_del \x1b[2J\\n")
        first.send("begin", "screen_add t", "screen_add t", "commit", "screen_add " + "x" * 5000)
        assert [first.reply() for _ in range(5)][-1] == "success"
        one, two = (line.split(":")[0] for line in debug_lines(daemon)[:2])
        assert one != two and f"connected from 127.0.0.1, as client {one}\n" in daemon.log()
        *lines, long_line = debug_lines(daemon)[2:]
        assert lines == [f'{one}: screen_add "a b"', f'{two}: screen_del "\\x1b[2J\\n"',
                         f"{two} was refused: Unknown screen id", f"{one}: begin", f"{one}: commit",
                         f"{one}: screen_add t", f"{one}: screen_add t",
                         f"{one} was refused: Command 2: Screen already exists"]
        assert long_line.endswith("xxx ...") and len(long_line) < 1000


def test_other_levels_log_no_command():
    with Daemon(server={"log_level": "info"}) as daemon, Client(daemon) as client:
        client.ask("screen_del nothing")
        assert "client" in daemon.log() and "screen" not in daemon.log()


def test_no_password_is_logged():
    careless = ['menu_add_item "" a alpha -value SECRET -password_char *', 'menu_set_item "" a -value SECRET',
                'menu_set_item "" a -valu SECRET', 'menu_set_item "" a -value my SECRET',
                'menu_set_item "" a -next SECRET', 'menu_set_item "" a -value "SECRET',
                'menu_set_itme "" a -value SECRET', 'menu_set_item "" b -value SECRET', "password SECRET"]
    with Daemon(server=DEBUG) as daemon, Client(daemon) as client:
        client.do("client_set name c", "key_press F1")
        for command in careless:
            client.send("begin", command, "commit", command)
        client.send('menu_add_item "" pin alpha -password_char *', "menu_goto pin", "key_press Q", "begin",
                    "key_press Z", "commit", "key_press Enter", "noop")
        assert "menuevent update pin QZ" in list(iter(client.line, "noop complete"))
        logged = "\n".join(debug_lines(daemon))
        assert "key_press F1" in logged and 'menu_set_item "" a ...' in logged
        assert "was refused: Found non-option: ..." in logged
        assert not [word for word in ("SECRET", "Q", "Z") if word in logged]


def open_socket_pair():
    return [end.detach() for end in socket.socketpair()]


def outlasts_its_reader(daemon, read):
    """Log far more than a buffer holds, then read until the log tells of the gap."""
    with Client(daemon) as client:
        for _ in range(20):
            client.send(*["output " + "0" * 800] * 100)
            assert [client.reply() for _ in range(100)] == ["success"] * 100
        daemon.ctl("show", "still here")
        assert client.rows()[0] == "still here"
        log = bytearray()

        def read_more():
            with contextlib.suppress(BlockingIOError):
                while True:
                    log.extend(read())
            client.ask("noop")
            return b"lines were dropped" in log and b": noop" in log
        wait_for(read_more)


@pytest.mark.parametrize("open_ends", [os.pipe, pty.openpty, open_socket_pair])
def test_a_log_that_nobody_reads_stalls_nothing(open_ends):
    reader, writer = open_ends()
    os.set_blocking(reader, False)
    daemon = Daemon(server=DEBUG)
    (daemon.folder / "log").touch()
    with contextlib.ExitStack() as stack:
        stack.callback(os.close, reader)
        stack.callback(os.close, writer)
        daemon.process = subprocess.Popen(daemon.command, env=daemon.env, stderr=writer)
        stack.push(daemon)
        wait_for(lambda: accepts(daemon.port))
        outlasts_its_reader(daemon, lambda: os.read(reader, 65536))
        assert os.get_blocking(writer)


UNSHARE = ["unshare", "--mount"] + ["--map-root-user"] * (os.geteuid() != 0)


@pytest.mark.skipif(run(*UNSHARE, "true").returncode != 0, reason="this user may not make a mount namespace")
def test_a_syslog_that_nobody_reads_stalls_nothing():
    daemon = Daemon(server=DEBUG | {"syslog": "yes"})
    (daemon.folder / "dev").mkdir()
    daemon.command[:0] = [*UNSHARE, "sh", "-ec", 'mount --bind "$0" /dev; exec "$@"', daemon.folder / "dev"]
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK) as syslog:
        syslog.bind(str(daemon.folder / "dev/log"))
        with daemon:
            outlasts_its_reader(daemon, lambda: syslog.recv(65536))

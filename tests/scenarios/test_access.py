"""Who gets in. Addresses other than loopback exist only inside a network namespace of the test's own."""
import grp
import os
import stat
import sys

import pytest

from harness.client import Client
from harness.programs import ROOT, Daemon, run

UNSHARE = ["unshare", "--net"] + ["--map-root-user"] * (os.geteuid() != 0)
INSIDE = """
import subprocess
from harness.client import Client
from harness.programs import Daemon

subprocess.run("ip link set lo up; for n in 1 65 129; do ip address add 192.0.2.$n/32 dev lo; done",
               shell=True, check=True)
with Daemon(server={"tcp": "0.0.0.0:@PORT@"} | %r) as daemon:
    for source in "127.0.0.1", "192.0.2.1", "192.0.2.65", "192.0.2.129":
        with Client(daemon, hello=False, source=source) as client:
            if not client.ask("hello").startswith("connect"):
                print("refused")
                continue
            client.do("screen_add s")
            replies = {client.ask(c)[:4] for c in ("key_press F1", "key_wait", "watch off", "snapshot")}
            print("allowed" if replies == {"huh?"} else "trusted" if "huh?" not in replies else replies)
"""


@pytest.mark.skipif(run(*UNSHARE, "true").returncode != 0,
                    reason="this user may not make a network namespace")
@pytest.mark.parametrize("keys, expected", [
    ({}, "trusted allowed allowed allowed"),
    ({"allow": "192.0.2.0/25"}, "trusted allowed allowed refused"),
    ({"allow": "192.0.2.0/25", "trust": "192.0.2.64/26"}, "trusted allowed trusted refused"),
])
def test_allow_and_trust(keys, expected):
    done = run(*UNSHARE, sys.executable, "-B", "-c", INSIDE % keys,
               env=os.environ
               | {"PYTHONPATH": str(ROOT / "tests"), "PATH": os.environ["PATH"] + ":/usr/sbin"})
    assert done.stdout.split() == expected.split(), done.stderr


@pytest.mark.parametrize("request_line", ["POST / HTTP/1.1", "GET /x HTTP/1.0", "OPTIONS * HTTP/1.1",
                                          "CONNECT localhost:13666 HTTP/1.1", "POST /" + "a" * 9000])
def test_an_http_request_is_closed_unheard(request_line):
    with Daemon() as daemon, Client(daemon, hello=False) as browser:
        browser.send(request_line + "\r", "Host: localhost\r", "\r", "hello", "screen_keep posted")
        assert b"connect" not in browser.lines.read()
        assert daemon.status()["kept_screens"] == 0


def test_the_socket_is_for_its_group_only():
    group = grp.getgrgid(1 if os.geteuid() == 0 else os.getgid())
    with Daemon(server={"socket_group": group.gr_name}) as daemon:
        status = daemon.socket.stat()
        assert (stat.S_IMODE(status.st_mode), status.st_gid) == (0o660, group.gr_gid)

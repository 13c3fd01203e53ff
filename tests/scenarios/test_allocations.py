"""Each allocation of a whole run is made to fail in turn. Under ASan this also finds what then leaks."""
import contextlib
import functools
import re
import signal
import socket

import pytest

from harness.client import Client
from harness.programs import BUILD, SANITIZER_REPORT, Daemon, wait_for

SHARDS = 4
SCRIPT = [
    "hello", "client_set -name n", "screen_add s", "widget_add s f frame", "widget_add s p pbar -in f",
    "widget_set s p 1 1 9 500 a b", *(f"widget_add s {n} string" for n in range(4)), "client_add_key A",
    "key_add s B", "key_wait C D", "glyph_set g 0000000000000000", 'menu_add_item "" r ring R -strings a\\tb',
    'menu_add_item "" t alpha T -value AB -next r', "menu_goto t", "key_press Enter", "begin",
    "screen_keep k",
    "widget_put k r region 1 1 9 1 wrap 0", "region_append k r line", "commit",
    "widget_put k s spark 1 2 9 2 auto auto x", "spark_append k s 1", "widget_put k i image 1 3 1 3 "
    + "1f" * 8,
    "begin k", "widget_put k l label 1 4 9 4 left 0 undone", "widget_del k none", "commit",
    "watch on", "snapshot", "status", "screen_list",
]


@functools.cache
def saved_state():
    with Daemon() as daemon:
        daemon.ctl("show", "-n", "earlier", "precious")
        daemon.stop()
        return daemon.state.read_bytes()


def converse(daemon):
    with contextlib.suppress(OSError), Client(daemon, hello=False) as client:
        client.send(*SCRIPT)
        client.socket.shutdown(socket.SHUT_WR)
        client.lines.read()


def run_failing(which):
    """Returns the log. The daemon may refuse to start, but once started it must carry on."""
    daemon = Daemon(program=BUILD / "glyphd-frail")
    daemon.env["FAIL_ALLOCATION"] = which
    daemon.state.write_bytes(saved_state())
    if daemon.try_start():
        converse(daemon)
        if daemon.process.poll() is None and not which.endswith("+"):
            converse(daemon)
        daemon.process.terminate()
    status, log = daemon.process.wait(), daemon.log()
    assert status == 0 or (status == 1 and re.search("(?i)memory|alloc",
                                                     log.rsplit("\n", 2)[0])), (which, log)
    # libevent leaks when it cannot make its event base, just before glyphd gives up.
    assert not SANITIZER_REPORT.search(log) or "event_base_new" in log, (which, log)
    assert any(b"precious" in path.read_bytes() for path in daemon.folder.glob("state*")), which
    return log


@pytest.mark.parametrize("shard", range(SHARDS))
def test_any_allocation_may_fail(shard):
    count = int(re.search(r"(\d+) allocations", run_failing("0+"))[1])
    assert count > 100
    for number in range(1 + shard, count + 1, SHARDS):
        run_failing(str(number))
        if number % 5 == 0:
            run_failing(f"{number}+")


def test_any_allocation_of_a_reload_may_fail_while_a_client_watches():
    """The old settings stay, or the new ones come, or it exits in order: with what it kept."""
    def run_reload(which, reloads=True):
        daemon = Daemon(program=BUILD / "glyphd-frail")
        daemon.env["FAIL_ALLOCATION"] = which
        daemon.state.write_bytes(saved_state())
        with Client(daemon.start()) as watcher:
            watcher.do("watch on")
            daemon.configure(display={"size": "16x2"})
            if reloads:
                daemon.process.send_signal(signal.SIGHUP)
                wait_for(lambda: re.search("reloaded|cannot start the display", daemon.log()))
            daemon.process.terminate()
            assert daemon.process.wait() in (0, 1), (which, daemon.log())
        assert not SANITIZER_REPORT.search(daemon.log()) and b"precious" in daemon.state.read_bytes()
        return daemon.log()

    first, last = (int(re.search(r"(\d+) allocations", run_reload("", reloads))[1]) for reloads in (0, 1))
    assert any(["cannot start the display" in run_reload(str(n)) for n in range(first + 1, last + 1)])

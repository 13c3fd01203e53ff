"""Starting, reloading and stopping, with and without a service manager."""
import grp
import os
import pathlib
import pwd
import select
import signal
import socket
import struct

import pytest

from harness.client import Client
from harness.programs import GLYPHCTL, GLYPHD, TIMEOUT_S, Daemon, accepts, free_port, run, wait_for
from standin import Module

as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can drop root")


def test_a_reload_keeps_clients_and_their_screens():
    with Daemon() as daemon, Client(daemon) as client:
        client.open_screen(1)
        client.show("still here")
        daemon.reload(display={"size": "16x2"}, screens={"backlight": "off"})
        assert client.rows() == ["still here", ""]
        assert client.query("snapshot")[0][3] == "off"


def test_a_reload_moves_the_sockets_and_the_state_file():
    with Daemon() as daemon, Client(daemon) as client:
        daemon.ctl("show", "moved")
        old_port, daemon.port = daemon.port, free_port()
        daemon.reload(server={"socket": "@DIR@/other", "state": "@DIR@/elsewhere"})
        assert not accepts(old_port) and not daemon.socket.exists()
        assert run(GLYPHCTL, "-s", daemon.folder / "other", "snapshot").stdout.startswith("moved")
        assert client.rows() == daemon.rows()
        wait_for((daemon.folder / "elsewhere").exists)


@pytest.mark.parametrize("mistake, cause", [
    ({"display": {"sise": "16x2"}}, 'did you mean "size"'),
    ({"display": {"size": "16x2"}, "server": {"socket": "@DIR@/none/socket"}}, "create its folder"),
    ({"display": {"size": "16x2"}, "server": {"state": "@DIR@/none/state"}}, "cannot keep screens"),
])
def test_a_bad_file_leaves_the_old_settings_in_force(mistake, cause):
    with Daemon() as daemon:
        daemon.reload("the old settings stay in force", **mistake)
        assert cause in daemon.log() and cause in daemon.status()["reload_problem"]
        assert len(run(GLYPHCTL, "-s", daemon.socket,
                       "snapshot").stdout.splitlines()) == len(daemon.rows()) == 4


def test_sigterm_shows_goodbye_even_with_a_stalled_client():
    module = Module(size="16x2")
    with module.daemon(screens={"goodbye": "Back soon"}) as daemon, Client(daemon) as stalled:
        stalled.send(*["test_func " + "w" * 4000] * 3000)
        daemon.stop()
        assert module.glass() == [b"Back soon".ljust(16), b" " * 16]
        assert not daemon.socket.exists()


@pytest.mark.parametrize("setting, asked, lit", [("open", "off", 0), ("open", "on", 1), ("off", "on", 0),
                                                 ("on", "off", 1)])
def test_the_goodbye_keeps_the_light_unless_the_file_says_otherwise(setting, asked, lit):
    module = Module()
    with module.daemon(screens={"goodbye_light": setting}) as daemon, Client(daemon) as client:
        client.open_screen()
        client.do(f"backlight {asked}")
        client.rows()
        daemon.stop()
        assert b"stopped" in module.glass()[2] and module.state()["backlight"] == lit


def test_a_stale_socket_file_is_replaced():
    with Daemon() as daemon:
        daemon.kill()
        assert daemon.socket.exists()
        assert run(GLYPHCTL, "-s", daemon.start().socket, "status").returncode == 0


@pytest.mark.parametrize("keys", ["tcp = off\nsocket = {0.socket}", "tcp = off\nsocket = {0.conf}",
                                  "socket = off\ntcp = 127.0.0.1:{0.port}"], ids=["socket", "file", "port"])
def test_what_is_in_use_is_never_taken(keys):
    with Daemon() as daemon:
        second = daemon.folder / "second.conf"
        second.write_text("[server]\nstate = off\n" + keys.format(daemon))
        done = run(GLYPHD, "-c", second)
        assert done.returncode == 1 and "Address already in use; stop the glyphd or LCDd" in done.stderr
        assert daemon.conf.is_file() and run(GLYPHCTL, "-s", daemon.socket, "status").returncode == 0


def test_default_paths_that_cannot_be_made_are_only_warnings():
    daemon = Daemon("[server]\nDriver=virtual\nPort=@PORT@\n")
    daemon.env["RUNTIME_DIRECTORY"] = str(daemon.conf / "below-a-file")
    with daemon:
        daemon.ctl("show", "works")
        assert "warning: cannot listen on" in daemon.log() and "warning: cannot keep screens" in daemon.log()


def test_with_an_lcdd_conf_the_command_returns_once_the_daemon_is_ready():
    daemon = Daemon(f"[server]\nDriver=virtual\nPort=@PORT@\nUser={pwd.getpwuid(os.getuid()).pw_name}\n",
                    flags=())
    assert run(*daemon.command, env=daemon.env).returncode == 0
    with socket.socket(socket.AF_UNIX) as local:
        local.connect(str(daemon.socket))
        pid = struct.unpack("iii", local.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12))[0]
    try:
        assert os.getsid(pid) == pid and len(daemon.rows()) == 4
        second = run(*daemon.command, env=daemon.env)
        assert second.returncode == 1 and "Address already in use" in second.stderr
    finally:
        os.kill(pid, signal.SIGTERM)
    wait_for(daemon.socket.exists, False)


@as_root
def test_root_is_dropped_and_the_default_folder_still_serves():
    module, nobody = Module(bus="gpio"), pwd.getpwnam("nobody")
    daemon = module.daemon(server={"user": "nobody", "socket": "auto", "state": "auto"})
    daemon.folder.chmod(0o755)
    daemon.env["RUNTIME_DIRECTORY"] = str(daemon.folder / "run")
    with daemon:
        daemon.ctl("show", "unprivileged")
        module.await_rows("unprivileged")
        for task in pathlib.Path(f"/proc/{daemon.process.pid}/task").glob("*/status"):
            fields = dict(line.split(":", 1) for line in task.read_text().splitlines())
            assert fields["Uid"].split() == [str(nobody.pw_uid)] * 4
            assert set(fields["Gid"].split() + fields["Groups"].split()) == {str(nobody.pw_gid)}
        wait_for((daemon.folder / "run/state").exists)


class Manager:
    """The notification socket of a service manager."""

    def __init__(self, daemon, **environment):
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(str(daemon.folder / "notify"))
        self.socket.settimeout(TIMEOUT_S)
        daemon.env |= {"NOTIFY_SOCKET": self.socket.getsockname()} | environment

    def next(self):
        return self.socket.recv(256).decode().split("\n")[0]

    def drain(self):
        messages = []
        while select.select([self.socket], [], [], 0)[0]:
            messages.append(self.next())
        return messages


def test_the_manager_hears_of_each_phase():
    daemon = Daemon()
    manager = Manager(daemon)
    with daemon, manager.socket:
        assert manager.next() == "READY=1"
        daemon.reload()
        daemon.stop()
        assert [manager.next() for _ in range(3)] == ["RELOADING=1", "READY=1", "STOPPING=1"]


def test_the_watchdog_goes_unfed_while_the_bus_hangs():
    module = Module()
    daemon = module.daemon()
    manager = Manager(daemon, WATCHDOG_USEC="900000")
    with daemon, manager.socket, Client(daemon) as client:
        assert [manager.next() for _ in range(3)] == ["READY=1", "WATCHDOG=1", "WATCHDOG=1"]
        client.open_screen(1)
        client.query("snapshot")
        module.inject(stalled=True)
        client.show("never lands")
        wait_for(lambda: "bus has hung" in daemon.log())
        manager.drain()
        # Several of the watchdog's periods.
        uptime_s = int(client.status()["uptime_s"])
        wait_for(lambda: int(client.status()["uptime_s"]) >= uptime_s + 2)
        assert client.rows()[0] == "never lands" and not module.glass()[0].strip()
        assert manager.drain() == []
        module.inject(stalled=False)
        assert manager.next() == "WATCHDOG=1"


def test_socket_activation():
    daemon = Daemon()
    daemon.command = ["systemd-socket-activate", "-l", daemon.socket, "-l", f"127.0.0.1:{daemon.port}",
                      *daemon.command]
    with daemon:
        assert run(GLYPHCTL, "-s", daemon.socket, "show", "activated").returncode == 0
        daemon.reload()
        assert daemon.rows()[0] == "activated"
        daemon.stop()
        assert daemon.socket.exists() and "glyphd: listening" not in daemon.log()


@as_root
def test_a_refused_reload_keeps_sockets_that_could_not_be_opened_again():
    daemon = Daemon(server={"user": "nobody", "state": "off"})
    daemon.folder.chmod(0o755)
    with daemon:
        daemon.reload("the old settings stay in force",
                      server={"user": "nobody", "state": "off", "socket": "@DIR@/other", "tcp": free_port()})
        assert accepts(daemon.port) and run(GLYPHCTL, "-s", daemon.socket, "status").returncode == 0


@as_root
def test_a_reload_changes_the_sockets_group():
    with Daemon() as daemon:
        daemon.reload(server={"socket_group": grp.getgrgid(1).gr_name})
        assert daemon.socket.stat().st_gid == 1


def test_a_reload_does_not_bring_an_old_state_file_back():
    with Daemon() as daemon:
        daemon.ctl("show", "old")
        daemon.reload(server={"state": "off"})
        daemon.ctl("show", "new")
        daemon.reload()
        assert daemon.rows()[0] == "new" and "old" in (daemon.folder / "state.aside-1").read_text()
        wait_for(lambda: daemon.state.exists() and "new" in daemon.state.read_text())


def test_what_moves_goes_on_moving_after_a_reload():
    with Daemon(screens={"frame_interval": "10ms"}) as daemon, Client(daemon) as client:
        client.do("screen_keep k", "screen_set k -hgt 5", "widget_put k l label 1 2 3 2 left 1 abcdef")
        daemon.reload(screens={"frame_interval": "20ms"})
        wait_for(lambda: client.rows()[0], "def")

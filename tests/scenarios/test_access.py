"""Who gets in. Addresses other than loopback exist only inside a network namespace of the test's own."""
import contextlib
import functools
import grp
import os
import resource
import signal
import stat
import subprocess
import sys

import pytest

from harness.checking import Check
from harness.client import Client
from harness.programs import GLYPHCTL, ROOT, Daemon, run, wait_for

UNSHARE = ["unshare", "--net"] + ["--map-root-user"] * (os.geteuid() != 0)
ADDRESSES = ("192.0.2.1", "192.0.2.65", "192.0.2.129")
ANYWHERE = {"tcp": "0.0.0.0:@PORT@"}
STRICT = ANYWHERE | {"access": "strict"}


def in_own_network(test):
    """Run the test in a process that has ADDRESSES."""
    @pytest.mark.skipif(run(*UNSHARE, "true").returncode != 0,
                        reason="this user may not make a network namespace")
    @functools.wraps(test)
    def wrapper(**arguments):
        setup = "ip link set lo up" + "".join(f"; ip address add {ip}/32 dev lo" for ip in ADDRESSES)
        call = f"import test_access; test_access.{test.__name__}.__wrapped__(**{arguments!r})"
        done = run(*UNSHARE, "sh", "-ec", setup + '; exec "$@"', "sh", sys.executable, "-B", "-c", call,
                   env=os.environ | {"PYTHONPATH": f"{ROOT}/tests:{ROOT}/tests/scenarios",
                                     "PATH": os.environ["PATH"] + ":/usr/sbin"})
        assert done.returncode == 0, done.stderr
    return wrapper


def standing(client):
    if not client.ask("hello").startswith("connect"):
        return "refused"
    client.do("screen_add s")
    replies = {client.ask(command)[:4] for command in ("key_press F1", "key_wait", "watch off", "snapshot")}
    return "allowed" if replies == {"huh?"} else "trusted" if "huh?" not in replies else replies


@pytest.mark.parametrize("keys, expected", [
    ({}, "trusted allowed allowed allowed"),
    ({"allow": "192.0.2.0/25"}, "trusted allowed allowed refused"),
    ({"allow": "192.0.2.0/25", "trust": "192.0.2.64/26"}, "trusted allowed trusted refused"),
])
@in_own_network
def test_allow_and_trust(keys, expected):
    with Daemon(server=ANYWHERE | keys) as daemon:
        for source, wanted in zip(("127.0.0.1", *ADDRESSES), expected.split(), strict=True):
            with Client(daemon, hello=False, source=source) as client:
                assert standing(client) == wanted, source


NOT_FOR_GUESTS = [
    "screen_keep local", "screen_keep local 1", "screen_clear local", "screen_del local",
    "widget_put local w label 1 1 9 1 left 0 x", "screen_set local -priority hidden", "screen_forget local",
    "screen_set own -priority alert", "screen_set own -priority input", "screen_set own -backlight off",
    "glyph_keep bell 0000000000000000", "glyph_forget bell", "display_backlight off", "display_power off",
]


@pytest.mark.parametrize("access", ["open", "strict"])
@in_own_network
def test_what_only_strict_access_denies_to_the_network(access):
    for command in NOT_FOR_GUESTS:
        with Daemon(server=ANYWHERE | {"access": access}) as daemon:
            daemon.ctl("show", "-n", "local", "mine")
            daemon.ctl("glyph", "bell", "1")
            with Client(daemon, source=ADDRESSES[0]) as guest:
                guest.do("screen_keep own")
                assert guest.ask(command).startswith("success" if access == "open" else "huh?"), command
                guest.send("begin", command, "commit")
                assert access == "open" or [guest.reply() for _ in range(3)][-1].startswith("huh?"), command
            assert daemon.log().count("access = strict") == (access == "open")


@in_own_network
def test_a_guest_has_lcdprocs_protocol_and_guests_kept_screens():
    with Daemon(server=ANYWHERE | {"access": "strict"}) as daemon:
        with Client(daemon, source=ADDRESSES[0]) as guest:
            guest.do("client_set name g", "screen_add s", "screen_set s -priority alert", "backlight off",
                     "client_add_key A", 'menu_add_item "" a action', "screen_keep news", "screen_keep main",
                     "screen_set news -priority foreground")
        daemon.ctl("show", "now it is the machine's")
        daemon.stop()
        with Client(daemon.start(), source=ADDRESSES[1]) as guest:
            assert "A guest may not" in guest.ask("screen_keep main")
            guest.do("screen_keep news", "screen_forget news", *(f"screen_keep {n}" for n in range(31)))
            assert "A guest may not" in guest.ask("screen_keep one-more")
            guest.send(*(f"widget_add 0 {n} string\nwidget_set 0 {n} 1 1 {'x' * 8000}" for n in range(120)))
            assert [guest.reply() for _ in range(240)][-1].startswith("huh?")
        daemon.ctl("alert", "y" * 2000)


def answers_a_question(daemon, items):
    """A local glyphctl choose over loopback, answered with the second item."""
    with subprocess.Popen([GLYPHCTL, "-s", f"127.0.0.1:{daemon.port}", "choose", "--timeout", "60s", *items],
                          stdout=subprocess.PIPE, text=True) as choose, Client(daemon, unix=True) as local:
        wait_for(lambda: local.rows()[1].startswith(">" + items[0][:9]))
        local.do("key_press Down", "key_press Enter")
        assert choose.stdout.read() == items[1] + "\n"


@in_own_network
def test_a_guest_hides_no_alert_and_blocks_no_question():
    with Daemon(server=STRICT) as daemon, Client(daemon, source=ADDRESSES[0]) as guest:
        guest.do("client_set name g", "screen_add s", "screen_set s -priority input", "backlight off",
                 "key_add s Escape Down Enter", "client_add_key -exclusively glyphctl-choose",
                 'menu_add_item "" a action', 'menu_set_main ""', "screen_keep alert-door",
                 "screen_set alert-door -hgt 9", "widget_put alert-door w label 1 2 9 2 left 0 guest")
        daemon.ctl("alert", "-n", "door", "--ttl", "1h", "Door open", "", "", "now")
        guest.do('menu_goto ""')
        assert daemon.rows() == ["Door open", "", "", "now"] and daemon.status()["light"] == "on"
        daemon.ctl("rm", "alert-door")
        answers_a_question(daemon, ["Jazz", "News"])


@pytest.mark.parametrize("controller, light", [("hd44780", "off"), ("ssd1306", "white"), ("ws0010", "white")])
@in_own_network
def test_a_guests_backlight_never_switches_the_display_off(controller, light):
    with Daemon(server=STRICT, display={"controller": controller}) as daemon, Client(daemon) as local, \
            Client(daemon, source=ADDRESSES[0]) as guest:
        guest.do("screen_add s", "screen_set s -backlight off", "backlight off")
        assert local.query("snapshot")[0][3:5] == [light, "on"]


@pytest.mark.parametrize("access, rows", [("open", ["remote", "local"]), ("strict", ["", "local"])])
@in_own_network
def test_only_under_strict_access_is_a_screen_emptied_when_it_is_taken_over(access, rows):
    with Daemon(server=ANYWHERE | {"access": access}) as daemon, Client(daemon, source=ADDRESSES[0]) as guest:
        guest.do("screen_keep main", "widget_put main w label 1 1 9 1 left 0 remote")
        daemon.ctl("show", "--row", "2", "local")
        assert daemon.rows()[:2] == rows


@in_own_network
def test_guests_cannot_use_up_memory_or_kept_screens():
    with Daemon(server=STRICT) as daemon, contextlib.ExitStack() as stack:
        for _ in range(8):
            guest = stack.enter_context(Client(daemon, source=ADDRESSES[0]))
            guest.do("screen_add s")
            guest.send(*(f"widget_add s {n} string\nwidget_set s {n} 1 9 {'x' * (8000 if n < 60 else 9)}"
                         for n in range(300)))
            replies = [guest.reply() for _ in range(600)]
        assert replies[-1].startswith("huh?")
        answers_a_question(daemon, [f"{n} {'y' * 100}" for n in range(30)])
        guest.do(*(f"screen_keep guest{n}" for n in range(32)))
        with Client(daemon) as local:
            local.do(*(f"screen_keep local{n}" for n in range(32)))
        daemon.ctl("alert", "--ttl", "1h", "Door open")
        assert daemon.rows()[0] == "Door open"


@in_own_network
def test_guests_cannot_use_up_the_connections():
    resource.setrlimit(resource.RLIMIT_NOFILE, (120, 120))
    with Daemon(server=STRICT) as daemon, contextlib.ExitStack() as stack:
        slow = stack.enter_context(Client(daemon, hello=False))
        greetings = [stack.enter_context(Client(daemon, source=ADDRESSES[0])).greeting for _ in range(80)]
        assert greetings[-1] == "huh? Too many clients: the limit is 80"
        daemon.ctl("alert", "--ttl", "1h", "Door open")
        assert slow.ask("hello").startswith("connect") and slow.rows()[0] == "Door open"


@in_own_network
def test_a_local_client_has_its_turn_before_guests_that_came_first():
    with Daemon(server=STRICT) as daemon, Client(daemon) as local, contextlib.ExitStack() as stack:
        guests = [stack.enter_context(Client(daemon, source=ADDRESSES[0])) for _ in range(20)]
        local.ask("noop")
        daemon.process.send_signal(signal.SIGSTOP)
        os.waitpid(daemon.process.pid, os.WUNTRACED)
        for guest in guests:
            guest.send("screen_add s")
        local.send("status")
        daemon.process.send_signal(signal.SIGCONT)
        assert "status screens 0" in list(iter(local.reply, "success"))
        assert [guest.reply() for guest in guests] == ["success"] * 20


@in_own_network
def test_a_reload_checks_open_connections_again():
    with Daemon(server=ANYWHERE | {"trust": "192.0.2.0/24"}) as daemon, \
            Client(daemon, source=ADDRESSES[0]) as demoted, Client(daemon, source=ADDRESSES[2]) as banned:
        banned.do("screen_add s")
        demoted.do("key_wait", "watch on")
        assert [demoted.line() for _ in range(5)][0].startswith("glass")
        daemon.reload(server=ANYWHERE | {"allow": "192.0.2.0/25"})
        assert banned.lines.read().endswith(b"huh? This address is not in [server] allow\n")
        demoted.send("noop")
        list(iter(demoted.line, "noop complete"))
        daemon.ctl("key", "F1")
        daemon.ctl("show", "secret")
        assert daemon.rows()[0] == "secret" and daemon.status()["screens"] == 1
        assert demoted.ask("key_press F1").startswith("huh?") and demoted.events == []


def test_under_strict_access_a_local_user_cannot_press_keys_over_loopback():
    with Daemon(server={"access": "strict"}) as daemon, Client(daemon) as lcdexec:
        for arguments in "show x", "snapshot", "alert x", "power on", "backlight on", "glyph g 1", "rm main":
            daemon.ctl(*arguments.split())
        # The alert would cover the menu after a while, and take the key.
        daemon.ctl("clear", "--all")
        lcdexec.do("client_set name e", 'menu_add_item "" reboot action', 'menu_goto ""')
        for arguments in ("key", "Enter"), ("wait-key",):
            assert "access is strict" in daemon.ctl(*arguments, expect=1).stderr
        lcdexec.do("key_wait F1")
        assert "menuevent select reboot" not in lcdexec.events and "warning" not in daemon.log()
        assert run(GLYPHCTL, "-s", daemon.socket, "key", "Enter").returncode == 0
        assert "menuevent select reboot" in iter(lcdexec.event, None)
        daemon.reload(server={"access": "strict", "trust": "127.0.0.1"})
        lcdexec.do("key_press Enter")


def test_open_access_warns_once_of_a_menu_action(daemon):
    with Client(daemon) as client:
        client.do("client_set name e", 'menu_add_item "" c checkbox')
        assert "access = strict" not in daemon.log()
        client.do('menu_add_item "" a action')
        daemon.reload()
        client.do('menu_add_item "" b action')
        assert daemon.log().count("access = strict") == 1


def test_the_installed_file_and_an_lcdd_conf_can_choose_strict():
    for text in (ROOT / "conf/glyphd.conf").read_text(), "[server]\nDriver=virtual\nAccess=strict":
        Check(text).says(0).has(server={"access": "strict"})


@pytest.mark.parametrize("request_line", [
    "POST / HTTP/1.1", "GET /x HTTP/1.0", "OPTIONS * HTTP/1.1", "CONNECT localhost:13666 HTTP/1.1",
    "POST /" + "a" * 9000, "\x16\x03\x01\x02\x00\x01", "\0\0\0*\0\x01",
], ids=lambda line: ascii(line[:20]))
def test_an_http_request_or_binary_bytes_are_closed_unheard(request_line):
    with Daemon() as daemon, Client(daemon, hello=False) as browser:
        browser.send(request_line + "\r", "Host: localhost\r", "\r", "hello", "screen_keep posted")
        assert b"connect" not in browser.lines.read()
        assert daemon.status()["kept_screens"] == 0


def test_the_socket_is_for_its_group_only():
    group = grp.getgrgid(1 if os.geteuid() == 0 else os.getgid())
    with Daemon(server={"socket_group": group.gr_name}) as daemon:
        status = daemon.socket.stat()
        assert (stat.S_IMODE(status.st_mode), status.st_gid) == (0o660, group.gr_gid)

"""A batch for one kept screen takes effect wholly or not at all."""
import subprocess

import pytest

from harness.client import Client
from harness.programs import GLYPHCTL, Daemon, wait_for

EVERY_WIDGET = [
    "widget_put k a label 1 1 20 1 left 0 old", "widget_put k r region 1 2 20 2 wrap 0",
    "region_append k r line", "widget_put k p pbar 1 3 9 500 < >",
    "widget_put k s spark 11 3 20 3 auto auto x", "spark_append k s 1 2 3",
    "widget_put k i image 20 4 20 4 " + "15" * 8, "widget_add k f frame", "widget_set k f 1 4 9 4 9 1 v 0",
    "widget_add k in string -in f", "widget_set k in 1 1 framed",
]
CHANGES = [
    ["screen_forget k"], ["screen_forget k", "screen_keep k"], ["screen_erase k 1 1 20 4"],
    ["screen_set k -priority hidden"], ["screen_set k -priority alert", "screen_set k -priority info"],
    ["screen_keep k 1"], ["screen_keep k 0"], ["widget_expire k a 1"], ["screen_set k -timeout 1"],
    ["region_replace k r new", "spark_append k s 9", "widget_del k f", "widget_put k a big 1 1 20 4 1"],
]


@pytest.fixture
def daemon():
    with Daemon(screens={"rotate": "no", "frame_interval": "20ms"}) as started:
        yield started


@pytest.fixture
def client(daemon):
    with Client(daemon) as connected:
        yield connected


def commit(client, name, *commands):
    client.send(f"begin {name}", *commands, "commit")
    return [client.reply() for _ in range(len(commands) + 2)][-1]


def screens(client):
    """In the order of their turns, with whether each has a time to live."""
    return [(name, priority, state, ttl != "-")
            for _, name, _, _, priority, state, ttl, _ in client.query("screen_list")]


@pytest.mark.parametrize("changes", CHANGES, ids=" ; ".join)
def test_a_failed_batch_changes_no_glass_turn_event_or_file(daemon, client, changes):
    with Client(daemon) as other:
        client.do("screen_keep before", "screen_keep k 900000", *EVERY_WIDGET)
        other.do("screen_add s")
        wait_for(lambda: daemon.state.exists() and "framed" in daemon.state.read_text())
        before = client.query("snapshot"), screens(client)
        saved = daemon.state.read_text()
        assert client.rows()[3].startswith("framed")
        assert commit(client, "k", *changes, "nonsense k").startswith(f"huh? Command {len(changes) + 1}:")
        assert (client.query("snapshot"), screens(client)) == before
        other.ask("noop")
        assert other.events == []
    # A save may be put off, but not beyond the exit.
    daemon.stop()
    assert daemon.state.read_text() == saved


@pytest.mark.parametrize("changes", [[], *(c for c in CHANGES if not c[0].endswith(" 1"))], ids=" ; ".join)
def test_a_batch_that_succeeds_does_what_its_commands_do(changes):
    def outcome(apply):
        with Daemon(screens={"rotate": "no"}) as daemon, Client(daemon) as client:
            client.do("screen_keep before", "screen_keep k 900000", *EVERY_WIDGET)
            client.rows()
            apply(client)
            return client.query("snapshot"), screens(client)

    def in_batch(client):
        assert commit(client, "k", *changes) == "success"

    assert outcome(in_batch) == outcome(
        lambda client: (client.send(*changes), [client.reply() for _ in changes]))


@pytest.mark.parametrize("command", ["glyph_keep other " + "1f" * 8, "screen_keep other", "noop"])
def test_a_command_that_does_not_spell_the_name_is_refused(client, command):
    assert commit(client, "k", command) == (
        "huh? Command 1: Each command must name the screen that begin named")


def test_a_glyph_with_the_screens_name_is_accepted_and_not_undone(client):
    assert commit(client, "k", "glyph_keep k " + "1f" * 8, "screen_keep k", "nonsense").startswith(
        "huh? Command 3:")
    assert [glyph[1] for glyph in client.query("glyph_list")] == ["k"]
    assert "k" not in [screen[0] for screen in screens(client)]


@pytest.mark.parametrize("fails", [False, True])
@pytest.mark.parametrize("name, command", [
    ("k", "glyph_set k " + "1f" * 8), ("k", "key_press k"), ("k", "key_wait k"), ("k", "menu_goto k"),
    ("k", "menu_set_main k"), ("k", "client_add_key k"), ("off", "display_backlight off"),
    ("on", "display_power on"),
])
def test_a_command_that_only_spells_the_name_leaves_the_batch_whole(client, name, command, fails):
    put = f"widget_put {name} a label 1 1 20 1 left 0"
    client.do("client_set -name c", 'menu_add_item "" k menu', f"screen_keep {name}", f"{put} old")
    assert client.rows()[0].startswith("old")
    reply = commit(client, name, f"{put} half", command, f"{put} new", *["nonsense"] * fails)
    assert reply.startswith("huh? Command 4:" if fails else "success")
    client.do("menu_goto _quit_")
    assert client.rows()[0].startswith("old" if fails else "new")


@pytest.mark.parametrize("fails", [False, True])
def test_a_key_in_a_batch_dismisses_its_alert_afterwards(client, fails):
    client.do("screen_keep k", "screen_set k -priority alert", "screen_set k -dismissible on")
    reply = commit(client, "k", "key_press k", "widget_put k a label 1 1 9 1 left 0 x", *["nonsense"] * fails)
    assert reply.startswith("huh? Command 3:" if fails else "success")
    assert "k" not in [screen[0] for screen in screens(client)]


def test_sleep_fails_a_batch_as_it_fails_alone(client):
    reply = commit(client, "1", "screen_keep 1", "sleep 1")
    assert reply == "huh? Command 2: ignored (not fully implemented)"
    assert "1" not in [screen[0] for screen in screens(client)]


def test_a_long_row_reaches_its_end_beside_a_tail_whose_region_keeps_expiring(daemon, client):
    """Each line finds the region gone, so its first batch fails."""
    def first_row():
        rows = client.rows()
        if not any(rows[1:]):
            tail.stdin.write(b"line\n")
        return rows[0]

    daemon.ctl("show", "--row", "1", "a row that is much too long for the display, up to its END")
    command = [GLYPHCTL, "-s", daemon.socket, "tail", "--rows", "2-4", "--ttl", "50ms"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0) as tail:
        wait_for(first_row, lambda row: "END" in row)
    assert tail.returncode == 0


def test_failed_batches_leave_a_screen_of_4096_widgets_whole(daemon, client):
    client.do("screen_keep k", *(f"widget_add k {n} string" for n in range(4096)),
              *(f"widget_set k {n} 1 1 text-{n}" for n in range(4096)))
    wait_for(lambda: daemon.state.exists() and "text-4095" in daemon.state.read_text())
    for _ in range(11):
        assert commit(client, "k", "screen_clear k", "widget_del k 0") == "huh? Command 2: Invalid widget id"
    assert client.rows()[0] == "text-4095"
    client.do(*(f"widget_del k {n}" for n in range(4096)))

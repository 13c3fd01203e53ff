"""Which screen shows and why, and what the extensions add to screens."""
import pathlib
import signal
import time

import pytest

from harness.client import Client
from harness.programs import BUILD, Daemon, wait_for
from standin import Module


@pytest.fixture
def client(daemon):
    with Client(daemon) as connected:
        yield connected


def standings(client):
    return {words[1]: (words[5], words[7]) for words in client.query("screen_list")}


def test_screens_take_turns_in_order(client):
    client.do(*(command for name in "abc"
                for command in (f"screen_add {name}", f"screen_set {name} -duration 1")))
    events = [client.event() for _ in range(7)]
    assert events == ["listen a", "ignore a", "listen b", "ignore b", "listen c", "ignore c", "listen a"]


def test_a_timeout_counts_only_in_view(client):
    client.do("screen_add top", "screen_set top -priority alert", "screen_set top -timeout 3",
              "screen_add under", "screen_set under -timeout 1")
    assert [client.event() for _ in range(4)] == ["listen top", "ignore top", "listen under", "ignore under"]
    assert client.ask("screen_del under") == "huh? Unknown screen id"


def test_an_info_screen_stays_over_a_background_one_and_the_list_says_why():
    with Daemon(screens={"server_screen": "no"}) as daemon, Client(daemon) as client:
        client.do("screen_add clock", "screen_add quiet", "screen_set quiet -priority background")
        seen = standings(client)
        assert seen["clock"] == ("showing", "it has the highest priority")
        assert seen["quiet"] == ("outranked", "a screen of higher priority is showing")


def test_keys_hold_and_step_the_rotation(client):
    client.do("screen_add a", "screen_add b", "screen_add c", "key_press Enter")
    assert standings(client)["b"] == ("waiting", "rotation is on hold")
    client.do("key_press Left")
    assert client.status()["showing"] == "c"
    client.do("key_press Right", "key_press Right")
    assert client.status()["showing"] == "b"


def test_the_hello_text_stays_until_the_first_client():
    module = Module(size="16x2")
    # The harness's own probe connects without saying hello.
    with module.daemon(screens={"server_screen": "yes", "hello": "Booting", "heartbeat": "off"}) as daemon:
        module.await_rows("Booting")
        with Client(daemon):
            wait_for(lambda: module.glass()[1], b"Cli: 1  Scr: 0  ")


def test_a_client_cannot_touch_others_screens(daemon, client):
    daemon.ctl("show", "kept")
    client.do("screen_add mine")
    with Client(daemon) as other:
        for name in "mine", "main", "_server_screen", "_menu_screen":
            assert other.ask(f"screen_del {name}") == "huh? Unknown screen id"
        other.do("screen_keep k")
        assert other.ask("screen_set mine -priority hidden") == "huh? Unknown screen id"


def test_all_that_a_client_put_up_goes_with_it(daemon, client):
    with Client(daemon) as other:
        other.open_screen(1)
        other.do("client_set name other", "client_add_key -exclusively F1", 'menu_add_item "" a action',
                 'menu_goto ""', "glyph_set g 0000000000000000")
    wait_for(lambda: client.status()["clients"], "1")
    assert (client.status()["showing"], client.status()["memory_bytes"]) == ("_server_screen", "0")
    client.do("client_add_key -exclusively F1")


def test_a_menu_that_a_key_opened_outlives_a_client_whose_items_it_showed(daemon, client):
    with Client(daemon) as other:
        other.do("client_set name other", 'menu_add_item "" a action')
        client.do("key_press Escape", "key_press Down", "key_press Enter")
        assert other.event() == "menuevent enter _client_menu_"
    wait_for(lambda: client.rows()[1:3], [">Options >", ""])


def test_the_options_menu_overrules_the_backlight(client):
    client.do(*(f"key_press {key}" for key in ("Escape", "Enter", "Down", "Enter")))
    assert client.query("snapshot")[0][3] == "off"


@pytest.mark.parametrize("permissive, reply", [("no", "huh? Cannot find menu id"), ("yes", "success")])
def test_going_to_another_clients_menu(permissive, reply):
    with Daemon(menu={"permissive_goto": permissive}) as daemon, Client(daemon) as one, Client(daemon) as two:
        one.do("client_set name one", 'menu_add_item "" settings menu')
        assert two.ask("menu_goto settings") == reply


@pytest.mark.parametrize("style, shape", [("under", (1, 0)), ("block", (0, 1)), ("on", (1, 1))])
def test_the_cursor_is_the_controllers_own(style, shape):
    module = Module()
    with module.daemon(display={"heal": "off"}) as daemon, Client(daemon) as client:
        client.open_screen()
        client.send(f"screen_set s -cursor {style} -cursor_x 3 -cursor_y 2")
        wait_for(lambda: tuple(module.state()[name] for name in ("cursor", "blink", "ac")), (*shape, 0x42))


def test_commands_that_crash_lcdd_are_harmless(client):
    client.open_screen(1)
    client.do("widget_add s c scroller", "widget_set s c 1 2 5 2 h -9 abcdefg", "client_set name n",
              'menu_add_item "" m menu', 'menu_add_item "" o menu', "menu_add_item m a action",
              'menu_add_item "" l slider Flat -minvalue 5 -maxvalue 5', 'menu_add_item "" i ip I -value junk')
    assert client.ask("widget_add s x string -in r1") == "huh? Error finding frame"
    assert client.rows()[1] in ("abcde", "cdefg")
    client.do("menu_goto l", "key_press Up")
    assert client.rows()[0].startswith("Flat")
    client.do("menu_goto i")
    assert client.rows()[2] == " 000.000.000.000"
    client.do("menu_del_item o a", "menu_goto m")
    assert client.rows()[1] == ">"


def test_an_editor_answers_in_the_clients_encoding(client):
    client.do("client_set name n", 'menu_add_item "" u alpha U -value é',
              b'menu_add_item "" l alpha L -value \xe9')
    client.do("menu_goto u", "key_press Enter", "menu_goto l", "key_press Enter")
    assert [e for e in client.events if "update" in e] == ["menuevent update u é", r"menuevent update l \xe9"]


def test_regions_side_by_side(client):
    client.open_screen()
    client.do("widget_add s a region", "widget_set s a 1 1 4 3 wrap 0", "widget_add s b region",
              "widget_set s b 6 2 9 3 slide 1", "region_append s a one", "region_append s b ab")
    assert client.rows() == ["one", "     ab", "", ""]
    client.do("region_append s a ёжик-ёж", 'region_append s a ""', "region_append s b cd",
              "region_append s b ef")
    assert client.rows() == ["ёжик", "-ёж  cd", "     ef", ""]
    client.do("region_append s b 123456")
    wait_for(lambda: client.rows()[1:3], ["-ёж  ef", "     3456"])


def test_a_region_that_grows_shows_its_history(client):
    client.open_screen()
    client.do("widget_put s r region 1 1 20 1 wrap 0", *(f"region_append s r {n}" for n in range(100)))
    client.do("widget_set s r 1 1 20 4 wrap 0")
    assert client.rows() == ["96", "97", "98", "99"]


def test_a_widget_that_is_covered_row_by_row_goes(client):
    client.do("screen_keep k", "widget_put k big big 1 1 20 2 12", "widget_put k a label 1 1 20 1 left 0 a",
              "widget_put k b label 1 2 20 2 left 0 b", "widget_del k a")
    assert client.rows()[:2] == ["", "b"]


def test_a_batch_shows_nothing_until_it_is_committed(daemon, client):
    client.open_screen(2)
    client.show("old", "old")
    client.do("begin")
    assert [client.ask(f"widget_set s r{y} 1 {y} new") for y in (1, 2)] == ["queued"] * 2
    assert daemon.rows()[:2] == ["old", "old"]
    client.do("commit")
    assert daemon.rows()[:2] == ["new", "new"]


def test_a_batch_stops_at_its_first_error(client):
    client.open_screen(2)
    client.send("begin", "widget_set s r1 1 1 a", "snapshot", "widget_set s r2 1 2 b")
    assert [client.reply() for _ in range(4)] == ["success"] + ["queued"] * 3
    assert client.ask("commit") == "huh? Command 2: snapshot cannot stand between begin and commit"
    assert client.rows()[:2] == ["a", ""]


def test_a_batch_for_one_kept_screen_is_undone_by_an_error(client):
    client.do("screen_keep k 900000", "widget_put k a label 1 1 20 1 left 0 old",
              "widget_put k r region 1 2 20 4 wrap 0", "region_append k r line")
    for name in "k", "new":
        client.send(f"begin {name}", f"screen_keep {name} 0", f"screen_set {name} -priority alert",
                    f"widget_put {name} b big 1 1 20 4 1", f"widget_del {name} none", "commit")
        assert [client.reply() for _ in range(6)][-1] == "huh? Command 4: Invalid widget id"
        (_, name, _, _, priority, _, ttl, _), _ = client.query("screen_list")
        assert (name, priority, client.rows()) == ("k", "info", ["old", "line", "", ""]) and int(ttl) > 0


def test_a_long_commit_lets_others_in_and_shows_nothing_half_done(daemon, client):
    client.open_screen()
    client.do(*(f"widget_add s {n} string" for n in range(4000)), "widget_put s w label 1 1 9 1 left 0 old")
    client.send("begin", *(f"widget_put s w label 1 1 9 1 left 0 {n}" for n in range(1020)),
                "screen_add last", "widget_put s w label 1 1 9 1 left 0 new")
    assert [client.reply() for _ in range(1023)][-1] == "queued"
    with Client(daemon) as other:
        # Both are waiting when it wakes, and the commit is read first.
        daemon.process.send_signal(signal.SIGSTOP)
        client.send("commit")
        other.send("status")
        daemon.process.send_signal(signal.SIGCONT)
        assert "status screens 1" in list(iter(other.reply, "success"))
        wait_for(lambda: other.rows()[0], lambda row: row == "new" or row != "old" and pytest.fail(row))
    assert client.reply() == "success"


def test_the_main_menu_of_an_earlier_client_comes_back(daemon, client):
    client.do("client_set name Player", 'menu_add_item "" a action Stop', 'menu_set_main ""')
    with Client(daemon) as later:
        later.do("client_set name Later", 'menu_add_item "" b action B', 'menu_set_main ""')
    wait_for(lambda: client.status()["clients"], "1")
    client.do("key_press Escape")
    assert client.rows()[1] == ">Stop"


def test_times_and_addresses_name_no_glyph(client):
    client.do(*(f"glyph_set {name} 0102030000000000 !" for name in ("30", "bb", "1", "bell")))
    client.open_screen(4)
    client.show("12:30:45 12:30: x", "aa:bb:cc fe80::1:2", ":30: :1::bb: :bell:", "1:bell:2")
    assert client.rows() == ["12:30:45 12:30: x", "aa:bb:cc fe80::1:2", "! !! !", "1!2"]


def test_a_watcher_sees_each_change(daemon, client):
    client.do("watch on")
    for word in "first", "second":
        daemon.ctl("show", word)
        while not client.line().startswith(f'row 1 "{word}'):
            pass


def test_bars_digits_and_icons_mix():
    module = Module()
    with module.daemon() as daemon, Client(daemon) as client:
        client.open_screen()
        for number, (kind, data) in enumerate([("num", "1 4"), ("hbar", "5 1 2"), ("vbar", "6 1 3"),
                                               ("icon", "7 1 HEART_FILLED")]):
            client.do(f"widget_add s w{number} {kind}", f"widget_set s w{number} {data}")
        client.query("snapshot")
        top, cgram = module.glass()[0], module.state()["cgram"]
    assert all(code < 8 for code in top[:2] + top[4:7])
    assert cgram[top[4] * 8:][:8] == bytes([0x18] * 8)
    assert cgram[top[5] * 8:][:8] == bytes(5) + bytes([0x1F] * 3)


def activity(daemon):
    """How long each thread has run, and how often. A thread that spins never wakes, but does run."""
    return [task.read_text() for task in pathlib.Path(f"/proc/{daemon.process.pid}/task").glob("*/schedstat")]


@pytest.mark.skipif(BUILD.name == "tsan", reason="ThreadSanitizer has a thread that ticks")
def test_with_nothing_moving_the_process_does_not_wake():
    with Daemon(display={"heal": "off"}) as daemon, Client(daemon) as client:
        client.open_screen(1)
        client.show("still")
        daemon.ctl("show", "behind it")
        last = {"count": None, "since": 0}

        def quiet_seconds():
            if (count := activity(daemon)) != last["count"]:
                last.update(count=count, since=time.monotonic())
            return time.monotonic() - last["since"]

        # Longer than any period that the daemon has: a frame, a heartbeat, a check, a turn.
        wait_for(quiet_seconds, lambda seconds: seconds > 4.5)

"""Sharing rows, wrapping, following, clearing, lists, and how alerts end."""
import json

import pytest

from harness.client import Client
from harness.programs import Daemon, wait_for
from harness.shell import shows, start_ctl


def test_columns_let_values_share_a_row(daemon):
    daemon.ctl("show", "--cols", "1-9", "left")
    daemon.ctl("show", "--cols", "11-20", "--align", "right", "right")
    daemon.ctl("show", "--cols", "1-9", "again")
    daemon.ctl("bar", "--row", "2", "--cols", "11-20", "A", "100")
    daemon.ctl("spark", "--row", "2", "--cols", "1-4", "--min", "0", "--max", "7", "0", "7")
    daemon.ctl("tail", "--rows", "3-4", "--cols", "1-3", stdin="abcde\n")
    daemon.ctl("big", "--row", "4", "--cols", "16-20", "7")
    assert daemon.rows() == ["again          right", "  ▁█      A ████100%", "abc", "de               7"]
    assert "only 20 columns" in daemon.ctl("show", "--cols", "18-25", "--align", "right", "x").stderr
    assert daemon.rows()[0] == "again          ri  x"


@pytest.mark.parametrize("text, rows", [
    ("The backup of /home finished at noon", ["The backup of /home", "finished at noon"]),
    ("żółć " * 5, ["żółć żółć żółć żółć", "żółć"]),
    ("a" * 20 + " b", ["a" * 20, "b"]),
    ("see " + "x" * 25, ["see", "x" * 20, "x" * 5]),
    ("one\ntwo", ["one", "two"]),
    (":bell: " * 10 + "end", ["! " * 9 + "!", "end"]),
])
def test_wrapping_breaks_at_words(daemon, text, rows):
    daemon.ctl("glyph", "bell", "--stand-in", "!", "4")
    daemon.ctl("show", "--wrap", text)
    shows(daemon, *rows)


def test_wrapped_text_keeps_to_its_place_and_leaves_nothing_behind(daemon):
    daemon.ctl("show", "top")
    daemon.ctl("show", "--row", "2", "--cols", "3-8", "--wrap", "one two three")
    assert daemon.rows() == ["top", "  one", "  two", "  three"]
    daemon.ctl("show", "--row", "2", "--cols", "3-8", "--wrap", "less")
    assert daemon.rows() == ["top", "  less", "", ""]
    daemon.ctl("show", "--rows", "2-2", "--wrap", "what does not fit scrolls on")
    wait_for(lambda: "scrolls" in daemon.rows()[1])


def test_each_followed_line_replaces_the_last(daemon):
    with start_ctl(daemon, "show", "--follow", "--wrap", "--rows", "1-2") as show:
        show.write("a first line that is long\n")
        shows(daemon, "a first line that is", "long")
        daemon.stop()
        daemon.start()
        show.write("".join(f"{number}\n" for number in range(50_001)))
        show.finish()
    shows(daemon, "50000")
    daemon.ctl("big", "12:34")
    expected = daemon.rows()
    daemon.ctl("big", "--follow", "--ttl", "1h", stdin="88:88:88\n12:34\n")
    assert daemon.rows() == expected


def test_clear_removes_rows_screens_or_everything(daemon):
    daemon.ctl("tail", stdin="a\nb\nc\nd\n")
    daemon.ctl("clear", "--row", "1")
    assert daemon.rows() == ["", "b", "c", "d"]
    daemon.ctl("show", "one", "two")
    daemon.ctl("show", "--row", "3", "--cols", "1-5", "x")
    daemon.ctl("show", "--row", "3", "--cols", "6-9", "y")
    daemon.ctl("clear", "--row", "2")
    daemon.ctl("clear", "--row", "3", "--cols", "1-5")
    assert daemon.rows() == ["one", "", "     y", ""]
    for _ in range(2):
        daemon.ctl("clear", "--rows", "1-3")
        daemon.ctl("clear", "-n", "never made")
        assert daemon.status()["kept_screens"] == 0
    for name in "a", "b c", "main":
        daemon.ctl("show", "-n", name, "text")
    daemon.ctl("clear")
    assert daemon.status()["kept_screens"] == 2
    daemon.ctl("clear", "--all")
    assert daemon.status()["kept_screens"] == 0


def test_a_bar_has_labels_of_its_own(daemon):
    daemon.ctl("bar", "1:23", "30", "4:05")
    assert daemon.rows()[0] == "1:23 ███        4:05"
    daemon.ctl("bar", "", "-", "", stdin="0:00 0 4:05\n2:03 50 4:05\n")
    assert daemon.rows()[0] == "2:03 █████      4:05"


def test_glyphs_are_listed_in_order(daemon):
    assert daemon.ctl("glyph", "--list").stdout == ""
    daemon.ctl("glyph", "z", "#....")
    daemon.ctl("glyph", "bell", "--stand-in", "!", "4", "14")
    assert daemon.ctl("glyph", "--list").stdout.splitlines() == [
        "bell ..#.. .###." + " ....." * 6 + " !", "z #...." + " ....." * 7 + " ?"]


def test_ls_as_json_and_a_time_in_two_units(daemon):
    daemon.ctl("show", "-n", 'a"b', "--ttl", "1h30m", "text")
    kept, server = json.loads(daemon.ctl("ls", "--json").stdout)
    assert 5_300_000 < kept.pop("ttl_ms") <= 5_400_000 and server["ttl_ms"] is None
    assert kept == {"name": 'a"b', "owner": None, "kind": "kept", "priority": "info", "state": "showing",
                    "reason": "it has the highest priority"}
    assert "1h30m" in daemon.ctl("show", "--ttl", "1h30", "x", expect=2).stderr


def test_a_long_alert_uses_the_free_rows_and_a_key_dismisses_it(daemon):
    daemon.ctl("show", "--priority", "foreground", "normal")
    daemon.ctl("alert", "Disk 2 of the array has failed")
    assert daemon.rows() == ["Disk 2 of the array", "has failed", "", ""]
    wait_for(lambda: daemon.state.exists() and "failed" in daemon.state.read_text())
    daemon.stop()
    daemon.start()
    daemon.ctl("key", "Escape")
    assert daemon.rows()[0] == "normal"
    daemon.ctl("show", "--priority", "alert", "not made by glyphctl alert")
    daemon.ctl("key", "Down")
    assert daemon.status()["kept_screens"] == 1


@pytest.mark.parametrize("options, until_read", [([], True), (["--ttl", "10s"], False)])
def test_only_an_alert_with_no_ttl_waits_to_be_read(daemon, options, until_read):
    daemon.ctl("alert", *options, "text")
    saved = wait_for(lambda: daemon.state.exists() and daemon.state.read_text())
    assert ("-until_read on" in saved) == until_read


@pytest.mark.parametrize("controller, dark", [("hd44780", ["off", "on"]), ("ws0010", ["off", "off"])])
def test_the_display_sleeps_until_a_key_or_an_alert(controller, dark):
    with (Daemon(display={"controller": controller}, screens={"sleep": "100ms"}) as daemon,
          Client(daemon) as client, Client(daemon) as watcher):
        def look():
            return client.query("snapshot")[0][3:5]

        wait_for(look, dark)
        watcher.do("watch on")
        assert " ".join(dark) in watcher.line()
        daemon.ctl("key", "Escape")
        assert any("white on" in line for line in iter(watcher.line, None))
        wait_for(look, dark)
        assert client.status()["showing"] == "_server_screen" and client.status()["asleep"] == "yes"
        daemon.ctl("alert", "--ttl", "0", "wake up")
        assert look() == ["white", "on"]
        daemon.ctl("clear", "--all")
        wait_for(look, dark)

"""Kept screens and their state file. The files here are written from docs/state-file.md."""
import functools
import os
import re
import shutil
import time

import pytest

from harness.client import Client
from harness.programs import GLYPHD, ROOT, Daemon, free_port, run, wait_for
from harness.shell import shows, start_ctl


def state_file(body, version=1, age_s=0):
    text = f"glyphd-state {version} {int((time.time() - age_s) * 1000)}\n{body}".encode()
    checksum = functools.reduce(lambda h, byte: (h ^ byte) * 0x100000001B3 % 2**64, text, 0xCBF29CE484222325)
    return text + b"end %016x\n" % checksum


def label(screen, text, ttl_ms=0):
    return f"screen_keep {screen} {ttl_ms}\nwidget_put {screen} w label 1 1 20 1 left 0 {text}\n"


def with_state(content):
    daemon = Daemon()
    daemon.state.write_bytes(content)
    return daemon


def await_saved(daemon, text):
    wait_for(lambda: daemon.state.exists() and text in daemon.state.read_bytes())


def kept(daemon):
    with Client(daemon) as client:
        return {words[1]: words[6] for words in client.query("screen_list") if words[3] == "kept"}


EVERYTHING = [
    ["widget_put k a label 1 1 9 1 right 0 {a \"b\" \\\\}", "widget_put k b pbar 11 1 10 500 L",
     "widget_put k r region 1 2 8 3 wrap 0", "region_append k r Привет", b"region_append k r 21\xb0C",
     "widget_put k s spark 10 2 20 3 auto 9.5 x", "spark_append k s 1 2.5 7",
     "widget_put k i image 1 4 2 4 " + "150a" * 8, "encoding raw",
     b"widget_put k x label 4 4 9 4 left 0 \xb1\xf4"],
    ["glyph_keep bell 040e0e0e1f000400 !", "widget_add k t title", "widget_set k t :bell:",
     "widget_add k f frame",
     "widget_set k f 2 2 12 4 11 3 v 0", "widget_add k in scroller -in f",
     "widget_set k in 1 1 4 2 v 0 abcdefgh",
     "widget_add k i icon", "widget_set k i 20 4 bell", "widget_add k h hbar", "widget_set k h 1 4 13",
     "widget_add k unset string", "screen_set k -cursor under", "screen_set k -backlight off"],
    ["widget_put k b big 1 1 20 4 12:34", "widget_add k {odd\\nid} num", "widget_set k {odd\\nid} 1 7"],
    ["widget_put k r region 1 1 20 4 wrap 0", "region_append k r line", 'glyph_keep \\"\u0301 ' + "11" * 8,
     "widget_put k l label 1 3 20 3 left 0 moved", "widget_set k l 1 1 20 1 left 0 moved"],
    ["screen_set k -priority alert", "widget_put k l label 1 1 9 1 left 0 front", "screen_keep later",
     "screen_set later -priority alert", "screen_keep k 900000"],
    ["widget_add k p string", "widget_put k l label 1 1 20 1 left 0 top", "widget_set k p 1 1 under",
     "glyph_keep g 040e0e0e1f000400", "widget_add k i icon", "widget_set k i 1 2 g", "glyph_forget g"],
    ["widget_place k t text replace 1 1 0 0 right 0", "region_append k t {some words that wrap round}",
     "region_append k t erased", "screen_erase k 1 3 1 3", "widget_place k g gauge cover 1 4 0 4 505 G"],
]


@pytest.mark.parametrize("commands", EVERYTHING,
                         ids=["ours", "LCDproc's", "digits", "moved", "in front", "covered", "placed"])
def test_every_widget_survives_a_kill(commands):
    with Daemon() as daemon:
        with Client(daemon) as client:
            client.do("screen_keep k", *commands, "screen_set k -duration 4242")
            before = client.query("snapshot")
        await_saved(daemon, b"4242")
        daemon.kill()
        with Client(daemon.start()) as client:
            assert client.query("snapshot") == before
            if "widget_add k p string" in commands:
                client.do("screen_keep k", "widget_del k l")
                assert client.rows()[:2] == ["under", "?"]
        assert "aside" not in daemon.log()


def test_a_change_just_before_a_clean_exit_is_saved():
    with Daemon() as daemon:
        daemon.ctl("show", "-n", "gone", "x")
        daemon.ctl("show", "last words")
        daemon.ctl("rm", "gone")
        daemon.stop()
        assert kept(daemon.start()) == {"main": "-"} and daemon.rows()[0] == "last words"


@pytest.mark.parametrize("version", [1, 2])
def test_the_documented_examples_open(version):
    example = re.search(rf"glyphd-state {version} \d+\n(.*?)end CHECKSUM",
                        (ROOT / "docs/state-file.md").read_text(), re.S)
    with with_state(state_file(example[1], version)) as daemon:
        assert daemon.rows()[0] == "! Door" and "warning" not in daemon.log()


def test_a_file_of_version_1_becomes_version_2_with_the_size_of_its_boxes():
    daemon = with_state(state_file("noop size 20 4\n" + label("k", "old")))
    daemon.configure(display={"size": "16x2"})
    with daemon:
        daemon.ctl("show", "new")
        await_saved(daemon, b"new")
        saved = daemon.state.read_text()
        assert saved.startswith("glyphd-state 2 ")
        assert "noop size 20 4\nwidget_put k w label 1 1 20 1" in saved


def test_time_to_live_counts_across_a_restart():
    body = label("over", "x", 500_000) + label("left", "x",
                                               900_000) + label("row", "x") + "widget_expire row w 9\n"
    with with_state(state_file(body, age_s=600)) as daemon:
        (name, left_ms), = kept(daemon).items()
        assert name == "left" and 200_000 < int(left_ms) <= 300_000


def test_a_clock_that_went_back_adds_no_time():
    with with_state(state_file(label("k", "x", 100_000), age_s=-86400)) as daemon:
        assert int(kept(daemon)["k"]) <= 100_000


def test_a_row_expires_alone_and_the_screen_with_its_last():
    with Daemon() as daemon, Client(daemon) as client:
        client.do("screen_keep k", "widget_put k a label 1 1 20 1 left 0 a",
                  "widget_put k b label 1 2 20 2 left 0 b", "widget_expire k a 1")
        wait_for(lambda: client.rows()[:2], ["", "b"])
        client.do("widget_expire k b 1")
        wait_for(lambda: kept(daemon), {})


GOOD = state_file(label("k", "precious"))


@pytest.mark.parametrize("content, cause", [
    (GOOD[:-30], "it is damaged"), (GOOD.replace(b"precious", b"previous"), "it is damaged"),
    (b"", "it is not a state file"), (bytes(range(256)), "it is not a state file"),
    (state_file("something new\n", version=3), "a newer glyphd wrote it"),
    (state_file("widget_del nowhere w\n"), "line 2: Invalid screen id"),
], ids=["cut", "altered", "empty", "noise", "newer", "bad line"])
def test_a_file_that_cannot_be_taken_is_set_aside_whole(content, cause):
    daemon = with_state(content)
    earlier = daemon.folder / "state.aside-1"
    earlier.write_bytes(b"earlier")
    with daemon:
        daemon.ctl("show", "fresh")
        await_saved(daemon, b"fresh")
        assert f"{cause}; the file is now {daemon.state}.aside-2" in daemon.log()
        assert (earlier.read_bytes(), (daemon.folder / "state.aside-2").read_bytes()) == (b"earlier", content)


def test_the_file_is_whole_whenever_it_is_read():
    with Daemon(parent="/dev/shm") as daemon, Client(daemon) as client:
        client.do("screen_keep k", "widget_put k r region 1 1 20 4 wrap 0", "region_append k r first")
        await_saved(daemon, b"first")
        versions = set()

        def look():
            # Equal lines would fill the region, and a file that is unchanged is not saved.
            client.do(f"region_append k r {len(versions)}" + "x" * 200)
            versions.add(text := daemon.state.read_bytes())
            assert re.search(rb"\nend [0-9a-f]{16}\n\Z", text)
            return len(versions)

        wait_for(look, 10)


def test_a_failed_save_is_logged_once_and_tried_again():
    with Daemon() as daemon:
        (daemon.folder / "state.new").mkdir()
        daemon.ctl("show", "one")
        wait_for(lambda: "cannot save kept screens" in daemon.log())
        (daemon.folder / "state.new").rmdir()
        await_saved(daemon, b"one")
        assert daemon.log().count("cannot save") == 1


@pytest.mark.parametrize("path, cause", [
    ("{0}/state", "another glyphd uses it"), ("{0}", "it is not a plain file"),
    ("{0}/none/state", "No such file or directory"),
])
def test_a_state_path_that_cannot_be_used_is_refused(path, cause):
    with Daemon() as daemon:
        conf = daemon.folder / "second.conf"
        conf.write_text(f"[server]\ntcp = {free_port()}\nsocket = off\nstate = {path.format(daemon.folder)}")
        done = run(GLYPHD, "-c", conf)
        assert done.returncode == 1 and cause in done.stderr


@pytest.mark.parametrize("restarts", [False, True])
def test_kept_screens_are_laid_out_again_for_another_size(daemon, restarts):
    def resize(size):
        if restarts:
            daemon.stop()
            daemon.configure(display={"size": size})
            daemon.start()
        else:
            daemon.reload(display={"size": size})

    daemon.ctl("tail", "-n", "log", stdin="1\n2\n3\n4\n")
    daemon.ctl("show", "--priority", "foreground", "--align", "right", "12:34")
    daemon.ctl("bar", "--row", "2", "Disk", "100")
    resize("16x2")
    shows(daemon, "12:34".rjust(16), "Disk ███████100%")
    resize("40x2")
    shows(daemon, "12:34".rjust(40), f"Disk {'█' * 31}100%")
    daemon.ctl("rm", "main")
    shows(daemon, "3", "4")
    resize("20x4")
    shows(daemon, "1", "2", "3", "4")


def test_a_file_that_names_no_size_is_cut_to_a_smaller_display():
    daemon = with_state(state_file("screen_keep k 0\nwidget_put k w label 1 1 20 1 right 0 12:34\n"))
    daemon.configure(display={"size": "16x2"})
    with daemon:
        assert daemon.rows()[0] == "12:34".rjust(16)


def test_each_outage_of_the_folder_is_logged_and_in_status():
    daemon = Daemon(server={"state": "@DIR@/disk/state"})
    folder = daemon.folder / "disk"
    folder.mkdir()
    with daemon:
        assert daemon.status()["state_problem"] == ""
        for outage in 1, 2:
            shutil.rmtree(folder)
            daemon.ctl("show", f"outage {outage}")
            assert "No such file" in wait_for(lambda: daemon.status()["state_problem"])
            folder.mkdir()
            wait_for(lambda: daemon.status()["state_problem"], "")
            assert f"outage {outage}" in (folder / "state").read_text()
            assert daemon.log().count("cannot save") == daemon.log().count("being saved again") == outage
        shutil.rmtree(folder)
        daemon.stop()
        assert "were not saved" in daemon.log()


def as_ordinary_user(content):
    """Root may read and write anything."""
    daemon = Daemon(server={"user": "nobody", "socket": "off"})
    daemon.state.write_bytes(content)
    daemon.folder.chmod(0o777)
    (daemon.folder / "log").touch()
    return daemon


def test_a_file_that_cannot_be_read_now_is_left_alone_and_loaded_later():
    daemon = as_ordinary_user(state_file(label("old", "precious") + label("main", "stale")))
    daemon.state.chmod(0)
    with daemon:
        daemon.ctl("show", "--priority", "foreground", "fresh")
        assert "Permission denied" in daemon.status()["state_problem"]
        daemon.state.chmod(0o644)
        wait_for(lambda: daemon.status()["state_problem"], "")
        assert set(kept(daemon)) == {"old", "main"} and daemon.rows()[0] == "fresh"
        assert b"precious" in daemon.state.read_bytes() and not list(daemon.folder.glob("*aside*"))


def test_a_folder_that_cannot_be_written_stops_only_the_saving():
    daemon = as_ordinary_user(GOOD)
    daemon.folder.chmod(0o555)
    with daemon:
        assert daemon.rows()[0] == "precious" and "Nothing is saved" in daemon.status()["state_problem"]
        daemon.ctl("show", "-n", "k", "later")
        daemon.folder.chmod(0o777)
        await_saved(daemon, b"later")


def count_saves(daemon, changes):
    """Each save has its own time in the heading."""
    headings = set()
    for _ in changes:
        headings.add(daemon.state.read_bytes().split(b"\n")[0])
    return len(headings) - 1


def span(seconds):
    """Only a span of time can show that something does not happen."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        yield time.sleep(0.01)


def test_nothing_is_written_for_no_change():
    with Daemon(parent="/dev/shm") as daemon:
        daemon.ctl("show", "-n", "other", "--ttl", "1h", "its time left changes")
        with start_ctl(daemon, "bar", "--row=1", "A", "-") as one, \
                start_ctl(daemon, "bar", "--row=2", "B", "-") as two:
            one.write("50\n"), two.write("60\n")
            await_saved(daemon, b"500 A"), await_saved(daemon, b"600 B")
            assert count_saves(daemon, ((one.write("50\n"), two.write("60\n")) for _ in span(1))) == 0


def test_steady_change_is_written_to_a_disk_only_every_few_seconds():
    if "tmpfs" in run("stat", "-f", "-c", "%T", "/var/tmp").stdout or not os.access("/var/tmp", os.W_OK):
        pytest.skip("/var/tmp is not a disk")
    with Daemon(parent="/var/tmp") as daemon, Client(daemon) as client:
        client.do("screen_keep k")
        wait_for(daemon.state.exists)
        changes = (client.do(f"widget_put k w label 1 1 9 1 left 0 {n}") for n, _ in enumerate(span(2)))
        assert 1 <= count_saves(daemon, changes) <= 5
        client.do("widget_put k w label 1 1 9 1 left 0 last")
        await_saved(daemon, b"last")

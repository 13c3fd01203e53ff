"""The scene keeps what was asked for, and fits it to whichever display shows it."""
import contextlib
import math
import random
import re
import socket
import threading

import pytest

from harness.client import Client
from harness.programs import GLYPHCTL, Daemon, run, wait_for
from harness.shell import shows, start_ctl

DISPLAYS = [{"size": size} for size in ("8x2", "16x1", "16x2", "20x4", "40x2", "16x4")] + [
    {"controller": "ssd1306"}]
# With frames this long, nothing scrolls or takes turns while a test compares pictures.
STILL = {"frame_interval": "10s", "rotate": "no"}
WORDS = ["a", "disk", "Łódź", ":bell:", "12:34", "temperature", "Donaudampfschifffahrtsgesellschaft"]


def daemon_with(display):
    return Daemon(display=display, screens=STILL)


def change(daemon, display, restarts=False):
    if restarts:
        daemon.stop()
        daemon.configure(display=display, screens=STILL)
        daemon.start()
    else:
        daemon.reload(display=display, screens=STILL)


def random_place(dice, one_row=False):
    top, left = dice.choice([1, 1, 2, 2, 3, 4, 6]), dice.randint(1, 18)
    rows = [[], [f"--row={top}"], [f"--row={top}"], [f"--rows={top}-{top + dice.randint(0, 4)}"]]
    cols = [[], [], [f"--cols={left}-{left + dice.choice([0, 3, 9, 20])}"]]
    return dice.choice(rows[:-1] if one_row else rows) + dice.choice(cols)


def random_commands(dice):
    """One step of a script: commands of glyphctl, each with its standard input."""
    def text():
        return " ".join(dice.choices(WORDS, k=dice.randint(1, 6)))

    kind = dice.choice(["show", "wrap", "wrap", "bar", "spark", "big", "tail", "tail", "alert", "clear"])
    place = random_place(dice, kind == "bar")
    options = place + dice.choice([[], [], ["--ttl=1h"]])
    lines = [text() for _ in range(dice.randint(1, 3))]
    align = "--align=" + dice.choice(["left", "center", "right"])
    return {
        "show": [(["show", *options, align, *lines], "")],
        "wrap": [(["show", *options, align, "--wrap", *lines], "")],
        "bar": [(["bar", *options, text(), str(dice.randint(0, 100)), *lines[2:]], "")],
        "spark": [(["spark", *options, "L", *(str(dice.randint(0, 9)) for _ in range(30))], "")],
        "big": [(["big", *options, dice.choice(["7", "12:34", "-1234.567"])], "")],
        "tail": [(["tail", *options, *dice.choice([[], ["--slide"]])], "\n".join(lines * 3))],
        "alert": [(["alert", "-n", "a", "--ttl=1h", align, *lines], "")],
        # A screen goes once all of it that can be seen is cleared, so a blank row keeps it.
        "clear": [(["show", "--row=20", ""], ""), (["clear", *place], "")],
    }[kind]


def send_script(daemon, seed):
    dice = random.Random(seed)
    daemon.ctl("glyph", "bell", "--stand-in", "!", "4", "14")
    for _ in range(12):
        name = dice.choice(["one", "two"])
        for (command, *args), stdin in random_commands(dice):
            daemon.ctl(command, *([] if command == "alert" else ["-n", name]), *args, stdin=stdin)


def pictures(daemon):
    """For each kept screen: its dots, and its height, which is the lowest row that takes a cursor."""
    seen = {}
    with Client(daemon) as client:
        for _, name, _, kind, priority, *_ in client.query("screen_list"):
            if kind == "kept":
                client.do(f"screen_keep {name}", f"screen_set {name} -priority input")
                glass = client.query("snapshot")
                height = sum(client.ask(f"screen_set {name} -cursor_y {row}") == "success"
                             for row in range(33, 0, -1))
                seen[name] = glass, height
                client.do(f"screen_set {name} -priority {priority}")
    return seen


def saved_widgets(daemon):
    """What the state file says of the widgets, once the daemon has stopped and so has written all."""
    daemon.stop()
    lines = daemon.state.read_bytes().splitlines()
    daemon.start()
    return sorted(line for line in lines if re.match(rb"widget_p|region_|spark_|noop", line))


@pytest.mark.parametrize("seed", range(12))
def test_a_kept_screen_comes_back_unchanged_from_other_sizes(seed):
    dice = random.Random(seed)
    home, *others = dice.sample(DISPLAYS, 4)
    with daemon_with(home) as daemon:
        send_script(daemon, seed)
        before = pictures(daemon), saved_widgets(daemon)
        for display in *others, home:
            change(daemon, display, restarts=dice.random() < 0.5)
            pictures(daemon)  # This changes priorities, so the file is written at this size.
        assert before[0] and (pictures(daemon), saved_widgets(daemon)) == before


@pytest.mark.parametrize("seed", range(100, 120))
def test_a_kept_screen_looks_as_if_it_had_been_sent_to_this_display(seed):
    first, second = random.Random(seed).sample(DISPLAYS, 2)
    with daemon_with(first) as moved, daemon_with(second) as direct:
        send_script(moved, seed)
        send_script(direct, seed)
        change(moved, second, restarts=seed % 2)
        assert pictures(moved) == pictures(direct) != {}


@pytest.mark.parametrize("restarts", [False, True])
def test_one_column_survives_a_smaller_display(daemon, restarts):
    daemon.ctl("show", "--row", "2", "--cols", "3-3", "X")
    for size in "16x2", "20x4":
        change(daemon, {"size": size}, restarts)
        shows(daemon, "", "  X")


def test_text_is_wrapped_and_a_label_is_shortened_for_the_present_display(daemon):
    daemon.ctl("show", "--wrap", "The backup of /home is done")
    change(daemon, {"size": "16x2"})
    shows(daemon, "The backup of", "/home is done")
    daemon.ctl("bar", "Downloading a film", "100")
    shows(daemon, "Downloading ████")
    change(daemon, {"size": "40x2"})
    shows(daemon, f"Downloading a film {'█' * 17}100%")


@pytest.mark.parametrize("option", ["--follow", "--rows=1-6"])
def test_big_digits_fit_a_smaller_display(daemon, option):
    with daemon_with({"size": "16x2"}) as small, start_ctl(daemon, "big", option) as big:
        small.ctl("big", "12:34")
        big.write("12:34\n")
        if option != "--follow":
            big.finish()
        wait_for(lambda: daemon.status()["kept_screens"])
        change(daemon, {"size": "16x2"})
        assert pictures(daemon) == pictures(small)
        if option == "--follow":
            small.ctl("big", "56")
            big.write("56\n")
            big.finish()
        assert pictures(daemon) == pictures(small) and pictures(small)["main"][1] == 2


def test_an_alert_is_read_for_as_long_as_the_present_display_needs():
    with daemon_with({"size": "40x2"}) as daemon, Client(daemon) as client:
        def rows_left_to_read():
            """An alert that is past its time has 12 frames of 10 s for each of its rows."""
            left_ms, = (int(words[6]) for words in client.query("screen_list") if words[3] == "kept")
            return math.ceil(left_ms / 120_000) if left_ms > 10_000 else 0

        daemon.ctl("alert", "-n", "a", " ".join(f"word{number:03}" for number in range(10)))
        client.do("screen_keep alert-a 1")
        wait_for(rows_left_to_read, 2)
        change(daemon, {"size": "8x2"})
        wait_for(rows_left_to_read, 10)


@pytest.mark.parametrize("cover", [["--row=1"], ["--row=4"], ["--rows=1-4"], ["--row=1", "--wrap"]])
def test_a_region_gets_back_the_rows_that_were_borrowed(daemon, cover):
    daemon.ctl("tail", stdin="1\n2\n3\n4\n")
    daemon.ctl("show", "--ttl=1h", *cover, "over")
    assert "over" in daemon.rows() and ("4" in daemon.rows()) == (cover in (["--row=1"], ["--row=4"]))
    change(daemon, {}, restarts=True)
    daemon.ctl("show", "--ttl=50ms", *cover, "over")
    shows(daemon, "1", "2", "3", "4")


def test_a_graph_keeps_its_values_under_a_passing_message(daemon):
    daemon.ctl("spark", "--row=1", "0", "7")
    daemon.ctl("show", "--row=1", "--ttl=50ms", "over")
    shows(daemon, "▁█".rjust(20))


@pytest.mark.parametrize("remover", [("show", "--row=2", "new"), ("clear", "--row=2")])
def test_a_row_that_was_replaced_or_cleared_does_not_come_back(daemon, remover):
    daemon.ctl("show", "--wrap", "one", "two", "three")
    daemon.ctl(*remover)
    change(daemon, {"size": "16x4"}, restarts=True)
    daemon.ctl("show", "--row=2", "--ttl=50ms", "brief")
    shows(daemon, "one", "", "three")


@pytest.mark.parametrize("first, second", [
    ("show --row=1 old", "show --row=1 new"), ("bar --row=2 Zip 30", "bar --row=2 Zip 100"),
    ("show --rows=1-2 a b", "show --rows=1-2 --wrap new"), ("show --rows=1-2 a b", "big --rows=1-2 12"),
    ("big --rows=1-2 12", "show --rows=1-2 a b"), ("big --row=1 11", "big --row=1 22"),
    ("show --row=2 --wrap old", "big --row=2 22"), ("show --row=1 --cols=3-8 old", "show --row=1 new")])
def test_what_a_passing_message_wholly_covers_does_not_come_back(daemon, first, second):
    daemon.ctl(*first.split())
    daemon.ctl(*second.split(), "--ttl=50ms")
    wait_for(lambda: daemon.status()["kept_screens"], 0)


@pytest.mark.parametrize("command", ["show --row=2 --wrap b", "big --row=1 12"])
def test_a_box_that_reaches_to_the_edge_replaces_only_the_rows_of_the_display(command):
    with daemon_with({"size": "16x2"}) as daemon:
        daemon.ctl("show", "--row=4", "foot")
        daemon.ctl(*command.split())
        assert pictures(daemon)["main"][1] == 4
        change(daemon, {"size": "20x4"}, restarts=True)
        daemon.ctl(*command.split(), "--ttl=50ms")
        wait_for(lambda: daemon.status()["kept_screens"], 0)


@pytest.mark.parametrize("command", ["tail", "spark L 1", "big 12", "show --wrap --follow"])
def test_a_whole_screen_also_replaces_the_rows_below_the_display(command):
    with daemon_with({"size": "16x2"}) as daemon:
        daemon.ctl("show", "1", "2", "3", "4")
        daemon.ctl(*command.split(), stdin="x\n")
        assert pictures(daemon)["main"][1] == 2


def test_what_is_replaced_does_not_pile_up(daemon):
    for last in range(2, 12):
        daemon.ctl("show", "--row=2", f"--cols=1-{last}", "--ttl=1h", "borrowed")
        daemon.ctl("tail", f"--rows=2-{last}", stdin="line\n")
    daemon.ctl("show", "--row=2", "--wrap", "last")
    assert [line.split()[3] for line in saved_widgets(daemon) if b"widget_" in line] == [b"text"]


def test_columns_beyond_the_edge_can_be_drawn_again_beside_a_picture(daemon):
    """On the narrow display the picture reaches the right edge, and so covers all that lies beyond."""
    daemon.reload(display={"size": "40x2"})
    daemon.ctl("show", "--cols", "30-35", "old")
    daemon.ctl("image", "--cols", "1-20", "-", stdin="P1 1 1 0\n")
    daemon.reload(display={"size": "20x2"})
    daemon.ctl("show", "--cols", "30-35", "new")
    daemon.reload(display={"size": "40x2"})
    shows(daemon, " " * 29 + "new")


def test_a_screen_goes_when_all_that_shows_of_it_is_cleared(daemon):
    for command in ("tail",), ("show", "--wrap"):
        daemon.ctl(*command, stdin="1\n2\n")
        daemon.ctl("clear", "--rows=1-4")
        assert daemon.status()["kept_screens"] == 0


# What glyphctl 1.1.0 sent to a 20x4 between begin and commit, for: tail; show --row 1 --align right
# 12:34; show --row 2 --cols 3-3 X; bar --row 4 Disk 100.
RECORDED = [
    ["screen_keep main", "screen_keep main 0", "screen_clear main 5", "screen_set main -priority info",
     "widget_put main rows1-4 region 1 1 20 4 wrap 3"],
    ["screen_keep main", "region_append main rows1-4 a", "region_append main rows1-4 b"],
    ["screen_keep main", "widget_put main rows1-1 label 1 1 20 1 right 3 12:34"],
    ["screen_keep main", "widget_put main rows2-2cols3-3 label 3 2 3 2 left 3 X"],
    ["screen_keep main", 'widget_put main rows4-4 pbar 1 4 20 1000 "Disk " 100%'],
]


def replay(daemon, batches=RECORDED):
    with Client(daemon) as client:
        for batch in batches:
            client.send("begin main", *batch, "commit")
            assert [client.reply() for _ in range(len(batch) + 2)] == [
                "success", *["queued"] * len(batch), "success"]


@pytest.mark.parametrize("restarts", [False, True])
def test_an_older_glyphctls_boxes_are_scaled_and_come_back_unchanged(restarts):
    rows = ["12:34".rjust(20), "a X", "b", f"Disk {'█' * 11}100%"]
    with daemon_with({}) as daemon:
        replay(daemon)
        assert daemon.rows() == rows
        for size, first_rows in ("16x2", ["12:34".rjust(16), "a"]), ("40x2", ["12:34".rjust(40), "a   X"]):
            change(daemon, {"size": size}, restarts)
            pictures(daemon)
            shows(daemon, *first_rows)
        change(daemon, {}, restarts)
        shows(daemon, *rows)


def test_an_older_glyphctl_replaces_the_rows_of_a_newer_one(daemon):
    daemon.ctl("show", "--wrap", "gone " * 30)
    replay(daemon)
    assert not [line for line in saved_widgets(daemon) if b"gone" in line]


def test_a_newer_glyphctl_replaces_the_rows_of_an_older_one_at_any_size():
    with daemon_with({}) as daemon:
        replay(daemon)
        change(daemon, {"size": "40x4"})
        daemon.ctl("show", "--row=2", "--cols=3-3", "Y")
        daemon.ctl("bar", "--row=4", "--ttl=50ms", "Disk", "5")
        shows(daemon, "12:34".rjust(40), "a Y", "b")


def test_a_newer_glyphctl_appends_to_the_log_of_an_older_one(daemon):
    replay(daemon, RECORDED[:2])
    daemon.ctl("tail", stdin="c\n")
    shows(daemon, "a", "b", "c")


@contextlib.contextmanager
def older_daemon():
    """Answers one client as glyphd 1.1.0 does. It yields its address and the lines that it gets."""
    replies = {"hello": "connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 cellhgt 8",
               "capabilities": "capabilities glyphd 1.1.0 batch display encoding glyphs kept layout regions "
                               "status keys snapshot watch rollback scripts",
               "status": "status size 20x4\nsuccess"}
    received = []

    def serve():
        with listener.accept()[0] as peer, peer.makefile("r") as lines, contextlib.suppress(ConnectionError):
            in_batch = False
            for line in lines:
                received.append(command := line.split()[0])
                reply = "queued" if in_batch and command != "commit" else replies.get(command, "success")
                in_batch = command == "begin" or reply == "queued"
                peer.sendall(reply.encode() + b"\n")

    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        yield f"127.0.0.1:{listener.getsockname()[1]}", received
        thread.join()


@pytest.mark.parametrize("command", ["show x", "show --wrap", "show --follow", "alert x", "bar x 1", "big 1",
                                     "spark 1", "tail", "system --once"])
def test_drawing_on_an_older_daemon_names_the_cure_and_changes_nothing(command):
    with older_daemon() as (address, received):
        done = run(GLYPHCTL, "-s", address, *command.split(), stdin="x\n")
    assert done.returncode == 1 and re.search("glyphd is too old.*upgrade and restart it", done.stderr)
    assert "commit" not in received


def test_clearing_still_works_on_an_older_daemon():
    with older_daemon() as (address, received):
        assert run(GLYPHCTL, "-s", address, "clear", "--row=2").returncode == 0
    assert received[-2:] == ["screen_erase", "commit"]

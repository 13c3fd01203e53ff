"""tail, bar and spark: commands that follow their input."""
import pytest

from harness.client import Client
from harness.programs import Daemon, wait_for
from harness.shell import shows, start_ctl


def test_tail_keeps_the_last_lines(daemon):
    daemon.ctl("tail", stdin="".join(f"{number}\n" for number in range(1, 100_001)))
    assert daemon.rows() == ["99997", "99998", "99999", "100000"]
    daemon.ctl("tail", stdin="\nno newline")
    assert daemon.rows() == ["99999", "100000", "", "no newline"]


def test_tail_wraps_or_slides(daemon):
    daemon.ctl("tail", "--rows", "1-2", stdin="é" * 25)
    daemon.ctl("tail", "--rows", "3-4", "--slide", stdin="x" * 25)
    assert daemon.rows() == ["é" * 20, "é" * 5, "x" * 20, ""]
    daemon.ctl("tail", stdin=('"' * 8000 + "\n") * 40 + "end\n")
    assert daemon.rows()[3] == "end"


def test_lines_show_as_they_come_and_a_return_rewrites(daemon):
    daemon.ctl("show", "heading")
    with start_ctl(daemon, "tail", "--rows", "2-4") as tail:
        for written, rows in [("first\r", ["first"]), ("\n10% of all\r", ["first", "10% of all"]),
                              ("20%", ["first", "20%"]), ("\r30%\rdone\n", ["first", "done"]),
                              (b"caf\xc3", ["first", "done", "caf"]),
                              (b"\xa9\n", ["first", "done", "café"])]:
            tail.write(written)
            shows(daemon, "heading", *rows)
        tail.finish()


def test_tail_yields_rows_and_returns_after_removal(daemon):
    with start_ctl(daemon, "tail") as tail:
        tail.write("1\n")
        shows(daemon, "1")
        daemon.ctl("show", "--row", "1", "mine")
        tail.write("2\n")
        shows(daemon, "mine", "1", "2")
        daemon.ctl("rm", "main")
        tail.write("3\n")
        shows(daemon, "3")
        tail.finish()


def test_tail_reconnects_and_loses_nothing(daemon):
    with start_ctl(daemon, "tail") as tail:
        tail.write("before\n")
        shows(daemon, "before")
        daemon.stop()
        tail.write("meanwhile\n")
        daemon.start()
        shows(daemon, "before", "meanwhile")
        daemon.stop()
        tail.write("more than a pipe holds\n" * 10_000 + "a\nb\nc\nd")
        tail.end_input()
        daemon.start()
        tail.finish()
    assert daemon.rows() == list("abcd")


def test_tail_gives_up_when_its_input_has_ended(daemon):
    with start_ctl(daemon, "--wait=100ms", "tail") as tail:
        tail.write("a\n")
        shows(daemon, "a")
        daemon.stop()
        tail.write("b\n")
        tail.finish(expect=3)


def lit_columns(daemon, row, cells):
    """The height of each column of dots in these cells."""
    with Client(daemon) as client:
        dots = bytes.fromhex(client.query("snapshot")[row][3])
    return [sum(line >> bit & 1 for line in dots[8 * cell:8 * cell + 8])
            for cell in cells for bit in range(4, -1, -1)]


def test_bar(daemon):
    daemon.ctl("show", "heading")
    for percent, figure, dots in [("0", "  0%", 0), ("42%", " 42%", 21),
                                  ("49,9", " 49%", 25), ("100", "100%", 50)]:
        daemon.ctl("bar", "--row", "2", "Drive", percent)
        heading, row = daemon.rows()[:2]
        assert (heading, row[:6], row[16:]) == ("heading", "Drive ", figure)
        assert sum(height > 4 for height in lit_columns(daemon, 2, range(6, 16))) == dots


def test_a_long_label_leaves_room_for_the_bar():
    with Daemon(display={"size": "16x2"}) as daemon:
        daemon.ctl("bar", "Téléchargement en cours", "100")
        assert daemon.rows() == ["Téléchargem ████", ""]
        daemon.ctl("glyph", "thermometer", "4", "4", "14")
        daemon.ctl("bar", ":thermometer:", "100")
        assert daemon.rows()[0][1:] == " ██████████100%"


def test_bar_follows_its_input(daemon):
    with start_ctl(daemon, "bar", "Copy", "-") as bar:
        bar.write("10\n")
        wait_for(lambda: daemon.rows()[0][-4:], " 10%")
        bar.write("80\r\noops\n\n")
        bar.finish()
    assert daemon.rows()[0][-4:] == " 80%" and bar.errors.count("\n") == 1 and '"oops"' in bar.errors


@pytest.mark.parametrize("line", ["2026-12-21", "1.2.3", "Copy 50 MB"])
def test_a_line_that_bar_skips_does_not_change_the_last_good_value(daemon, line):
    assert "is not a percentage" in daemon.ctl("bar", "Copy", "-", stdin=f"10\n{line}\n").stderr
    assert daemon.rows()[0][-4:] == " 10%"


def test_spark_adds_to_its_history(daemon):
    limits = ("--row", "1", "--min", "-3", "--max", "4")
    daemon.ctl("spark", *limits, "T", *["0"] * 50, "4", "-1")
    daemon.ctl("spark", *limits, "T", stdin="2 " * 50 + "4\r\n-2,0\r")
    daemon.ctl("spark", *limits, "T", "0")
    assert daemon.rows()[0][0] == "T"
    assert lit_columns(daemon, 1, range(16, 20))[2::5] == [6, 8, 2, 4]


def spark_of(daemon, *arguments, **more):
    """What a new graph draws, with what glyphctl said."""
    daemon.ctl("clear", "--all")
    done = daemon.ctl("spark", *arguments, **more)
    return daemon.ctl("snapshot", "--svg", "-").stdout, done.stderr


@pytest.mark.parametrize("low, high, values, plain", [
    ("0", "1.5M", "999 340k 700K 1.2M 0,5M", "0 1500000 999 340000 700000 1200000 500000"),
    ("-1T", "2000G", "-500G 1.8T 900000M", "-1e12 2e12 -5e11 1.8e12 9e11")])
def test_spark_reads_units_as_powers_of_1000(daemon, low, high, values, plain):
    plain_low, plain_high, *numbers = plain.split()
    wanted = spark_of(daemon, "--min", plain_low, "--max", plain_high, "Net", *numbers)
    assert spark_of(daemon, "--min", low, "--max", high, "Net", *values.split()) == wanted
    assert spark_of(daemon, "--min", low, "--max", high, "Net", stdin=values + "\n") == wanted
    assert spark_of(daemon, "--min", low, "--max", high, "Net", *numbers[:-1]) != wanted


@pytest.mark.parametrize("value", ["k", "1kk", "1kB", "1m", "1k2", "1,234k", "1e308T", "1" * 40 + "k"])
def test_spark_refuses_other_units(daemon, value):
    assert "340k" in daemon.ctl("spark", "Net", value, expect=2).stderr
    assert "340k" in daemon.ctl("spark", "Net", stdin=value + "\n").stderr


def test_a_label_that_looks_like_a_value_stays_a_label(daemon):
    for label, values, warns in ("5G", ["1", "2"], False), ("5G", [], True):
        _, said = spark_of(daemon, "--row", "1", label, *values, stdin="1 2\n")
        assert daemon.rows()[0].startswith(label + " ") and ("taken as the label" in said) == warns
    assert spark_of(daemon, "1k", "3000", "2k") == spark_of(daemon, "1000", "3000", "2000")
    assert spark_of(daemon, "", "1k") == spark_of(daemon, "1000")


@pytest.mark.parametrize("on_input", [False, True])
def test_spark_sends_a_value_for_each_column_of_dots(daemon, on_input):
    # These are as long as a value can be, once it is written out.
    values = [f"-1.{number:03}45679e-300" for number in range(170)]
    daemon.ctl("spark", "T", *([] if on_input else values), stdin=" ".join(values) + "\n")
    daemon.stop()
    saved = [word for line in daemon.state.read_text().splitlines() if line.startswith("spark_append")
             for word in line.split()[3:]]
    assert list(map(float, saved)) == list(map(float, values[-128:]))


@pytest.mark.parametrize("text, rows", [
    ("10%\033[2K\033[1G20%\n", ["20%"]), ("a 10%\033[3D20%\n", ["a 20%"]), ("one\033[999Dtwo\n", ["two"]),
    ("a" + " " * 70 + "\nb\n", ["a", "b"]), ("unit" + " " * 56 + "OK\n", ["unit", "OK"]),
])
def test_tail_shows_what_a_terminal_would(daemon, text, rows):
    daemon.ctl("tail", stdin=text)
    shows(daemon, *rows)


def test_tail_shows_a_line_that_has_no_newline_yet(daemon):
    with start_ctl(daemon, "tail") as tail:
        tail.write("Copying...")
        shows(daemon, "Copying...")
        tail.write(" done\nnext\n")
        shows(daemon, "Copying... done", "next")


def test_a_following_bar_claims_the_screen_once_and_follows_its_size(daemon):
    with start_ctl(daemon, "bar", "Copy", "-") as bar:
        bar.write("0\n")
        shows(daemon, "Copy              0%")
        daemon.ctl("show", "--row", "4", "mine")
        daemon.reload(display={"size": "16x4"})
        bar.write("100\n")
        shows(daemon, "Copy ███████100%", "", "", "mine")


@pytest.mark.parametrize("percent, row", [("99.6", "Disk ██████████▊ 99%"), ("101", "Disk ███████████100%"),
                                          ("0.6", "Disk              0%"), ("-3", "Disk              0%")])
def test_a_bar_agrees_with_its_figure(daemon, percent, row):
    daemon.ctl("bar", "Disk", percent)
    shows(daemon, row)


def test_a_graph_that_is_short_of_slots_spreads_its_levels_evenly(daemon):
    daemon.ctl("show", "Łódź ♪ €")
    daemon.ctl("spark", "--row", "4", "Load", *"12345678")
    shows(daemon, "Łódź ♪ €", "", "", "Load        ▂▂▄▄▆▆██")


def fill_the_memory(daemon):
    """With hidden screens, until less is left than the smallest text takes."""
    with Client(daemon) as client:
        client.do("screen_keep full", "screen_set full -priority hidden")
        client.do(*(f"widget_add full {number} string" for number in range(400)))
        numbers = iter(range(400))
        for size in 8000, 1000, 100, 10, 1:
            for number in numbers:
                client.send(f"widget_set full {number} 1 1 {'x' * size}")
                if client.line() != "success":
                    break
        assert next(numbers)


@pytest.mark.parametrize("command", ["tail", "tail --rows 1-2", "spark", "show", "show --follow", "big",
                                     "show --wrap", "alert", "bar A-long-label -"])
def test_a_command_that_is_refused_for_lack_of_memory_changes_nothing(daemon, command):
    daemon.ctl("show", "old")
    fill_the_memory(daemon)
    done = daemon.ctl(*command.split(), stdin="0" * 20 + "1\n", expect=1)
    assert "memory" in done.stderr and daemon.rows() == ["old", "", "", ""]


def test_tail_with_no_input_takes_its_rows_even_when_memory_is_short(daemon):
    daemon.ctl("show", "old", "text")
    fill_the_memory(daemon)
    daemon.ctl("tail", stdin="")
    shows(daemon)


def test_two_tails_on_the_same_rows_rewrite_only_their_own_lines(daemon):
    with start_ctl(daemon, "tail") as meter, start_ctl(daemon, "tail") as log:
        for job, written, rows in [
                (meter, "10%\r", ["10%"]), (log, "one\n", ["10%", "one"]), (meter, "20%\r", ["20%", "one"]),
                (log, "two", ["20%", "one", "two"]), (meter, "30%\r", ["30%", "one", "two"]),
                (log, "!\n" + "x" * 21 + "\n", ["one", "two!", "x" * 20, "x"]),
                (meter, "40%\r", ["two!", "x" * 20, "x", "40%"]),
                (log, "three\n", ["x" * 20, "x", "40%", "three"])]:
            job.write(written)
            shows(daemon, *rows)
        daemon.stop()
        daemon.start()
        meter.write("done\n")
        shows(daemon, "x", "40%", "three", "done")


def test_a_new_connection_still_rewrites_the_newest_line(daemon):
    daemon.ctl("tail", stdin="one\n10%\n")
    daemon.ctl("raw", stdin="screen_keep main\nregion_replace main rows1-0 20%\n")
    shows(daemon, "one", "20%")

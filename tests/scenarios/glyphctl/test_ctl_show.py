"""show and alert, and what becomes of the text that scripts hand them."""
import contextlib
from xml.etree import ElementTree

import pytest

from harness.client import Client
from harness.programs import GLYPHCTL, Daemon, run, wait_for
from harness.shell import environment, shows, start_ctl


def screens(daemon):
    """Each kept screen's priority, state and time to live."""
    with Client(daemon) as client:
        return {words[1]: words[4:7] for words in client.query("screen_list") if words[3] == "kept"}


def test_show_replaces_the_screen_and_row_does_not(daemon):
    daemon.ctl("show", "one", "two", "three")
    assert daemon.ctl("snapshot").stdout == "".join(f"{row:20}\n" for row in ("one", "two", "three", ""))
    daemon.ctl("show", "--row", "2", "2")
    assert daemon.rows() == ["one", "2", "three", ""]
    daemon.ctl("show", "--row=3", "--align", "right", "c", "d")
    assert daemon.rows() == ["one", "2", f"{'c':>20}", f"{'d':>20}"]
    assert "only 2 lines fit" in daemon.ctl("show", "--rows", "2-3", "x", "", "z").stderr
    assert daemon.rows() == ["one", "x", "", f"{'d':>20}"]
    daemon.ctl("show", "--row", "1")
    assert daemon.rows() == ["", "x", "", f"{'d':>20}"]
    daemon.ctl("show", "ab", "--align", "center")
    assert daemon.rows() == [" " * 9 + "ab", "", "", ""]


def test_show_resets_time_to_live_and_priority(daemon):
    daemon.ctl("show", "--ttl", "1.5h", "--priority", "foreground", "a")
    assert 5_300_000 < int(screens(daemon)["main"][2]) <= 5_400_000
    daemon.ctl("show", "--row", "2", "b")
    assert screens(daemon)["main"] == ["foreground", "showing", "-"]
    daemon.ctl("show", "--ttl", "1h", "--priority", "foreground", "a")
    daemon.ctl("show", "c")
    assert screens(daemon) == {"main": ["info", "showing", "-"]}


def test_time_to_live_of_a_screen_and_of_a_row(daemon):
    daemon.ctl("show", "stays", "goes")
    daemon.ctl("show", "--row", "2", "--ttl", "50ms", "soon")
    daemon.ctl("show", "-n", "brief", "--ttl", "0.0001", "brief")
    shows(daemon, "stays")
    wait_for(lambda: list(screens(daemon)), ["main"])


def test_long_lines_and_tall_screens_scroll(daemon):
    daemon.ctl("show", "abcdefghijklmnopqrstuvwxyz")
    wait_for(lambda: daemon.rows()[0], lambda row: row[:1] in list("bcdef") and len(row) == 20)
    assert "will scroll" in daemon.ctl("show", "--row", "5", "below").stderr
    wait_for(daemon.rows, lambda rows: rows[3] == "below")
    assert daemon.ctl("show", stdin="a\n\n\n\n\n\n").stderr == ""
    assert "only 32 lines" in daemon.ctl("show", stdin="y\n" * 100).stderr


def test_twenty_scripts_with_a_row_each():
    with Daemon(screens={"frame_interval": "5ms"}) as daemon, contextlib.ExitStack() as stack:
        jobs = [stack.enter_context(start_ctl(daemon, "show", "--row", str(row))) for row in range(1, 21)]
        for row, job in enumerate(jobs, 1):
            job.write(f"script {row}\n")
        for job in jobs:
            job.end_input()
        for job in jobs:
            job.finish()
        seen = set()
        wait_for(lambda: seen.update(daemon.rows()) or seen, {f"script {row}" for row in range(1, 21)})


def test_text_stays_text(daemon):
    for rows in (['say "hi"', "{a} }{", "C:\\new\\", "100% %s %n"], ["-5°C", "--- x ---", "-", "-x"],
                 ["'", '"', "\\", "{"], ["  indented", "12:30:45", ":none:", "$(x) `y`"]):
        daemon.ctl("show", *rows)
        assert daemon.rows() == rows
    daemon.ctl("show", "--", "--row", "-n", "--", "--help")
    assert daemon.rows() == ["--row", "-n", "--", "--help"]
    daemon.ctl("show", 'a"\nscreen_forget main\r\n', "c")
    assert daemon.rows() == ['a"', "screen_forget main", "c", ""]
    daemon.ctl("show", "--row", "1", "x\r\ny")
    assert daemon.rows() == ["x y", "screen_forget main", "c", ""]
    daemon.ctl("show", "-n", 'a "b" {\n', "odd name")
    assert daemon.rows()[0] == "odd name"
    daemon.ctl("rm", 'a "b" {\n')


def test_piped_text_in_every_form(daemon):
    text = "21°C “é”\n5 € b\n"
    for form in (text, text.rstrip(), text.replace("\n", "\r\n"), text.replace("\n", "\r\r\n"),
                 "\ufeff" + text, text.encode("cp1252"), text.replace("é", "e\u0301"),
                 text.replace(" ", "\t"), text.encode("utf-16le"), text.encode("utf-16be"),
                 text.encode("utf-16"), ("\ufeff" + text).encode("utf-16be"),
                 "\x1b[1;38;5;9m21°C\x1b(B\x1b[m “é”\x1b[K\n\x1b]0;title\a5 € \x1b]8;;file:x\x1b\\b\a\0\n",
                 "a much longer line\r21°C “é”\n5 é\b€ x\bb\r"):
        daemon.ctl("show", stdin=form)
        assert daemon.rows() == ["21°C “é”", "5 € b", "", ""], form
    daemon.ctl("show", stdin="\ufeffa🔔b".encode("utf-16le"))
    assert daemon.rows()[0] == "a🔔b"
    daemon.ctl("show", "--encoding", "cp1251", stdin="Привет\r\n".encode("cp1251"))
    assert daemon.rows()[0] == "Привет"


def test_very_long_lines_are_cut_between_letters(daemon):
    for long_line in ("é".encode() * 9000, b"\xe9" * 9000, b'"' * 9000):
        assert "line 1 is cut" in daemon.ctl("show", stdin=long_line + b"\nnext\n").stderr
        assert daemon.rows()[:2] == [('"' if long_line[0] == 34 else "é") * 20, "next"]


@pytest.mark.parametrize("controller, command, letters, is_cut", [
    ("ssd1306", "show --large", 255, False), ("ssd1306", "show --large", 256, True),
    ("ssd1306", "show --large --wrap", 256, False), ("ssd1306", "show --large --wrap --rows 1-4", 256, True),
    ("ssd1306", "show", 256, False), ("ssd1306", "alert", 256, False),
    ("hd44780", "show --large", 256, False)])
def test_it_says_when_a_large_line_is_too_long_to_slide_to_its_end(controller, command, letters, is_cut):
    with Daemon(display={"controller": controller}) as daemon:
        said = daemon.ctl(*command.split(), "short", "é" * letters).stderr
        assert ("line 2 may be cut at 255 letters" in said) == is_cut


def test_the_daemons_default_encoding_does_not_apply():
    with Daemon(server={"encoding": "latin-1"}) as daemon:
        daemon.ctl("show", "Björk")
        assert daemon.rows()[0] == "Björk"


def test_alerts_interrupt_and_give_way(daemon):
    daemon.ctl("show", "--priority", "foreground", "normal")
    daemon.ctl("alert", "--ttl", "1h", "first")
    daemon.ctl("alert", "second", "line")
    assert daemon.rows() == ["second", "line", "", ""]
    alerts = {name: int(left) for name, (priority, _, left) in screens(daemon).items() if priority == "alert"}
    assert len(alerts) == 2 and min(alerts.values()) <= 10_000
    daemon.ctl("rm", *alerts)
    daemon.ctl("alert", "--ttl", "50ms", "third")
    shows(daemon, "normal")


def test_ls_says_why(daemon):
    daemon.ctl("show", "-n", "Łódź", "--ttl", "2h", "a")
    daemon.ctl("show", "-n", "top\x1b[2J", "--priority", "foreground", "b")
    heading, *lines = daemon.ctl("ls").stdout.splitlines()
    listed = {line.split()[0]: line for line in lines}
    assert listed["top\\x1b[2J"].split()[1:5] == ["kept", "foreground", "showing", "-"]
    assert listed["Łódź"].split()[1:5] == ["kept", "info", "outranked", "2h"]
    assert listed["Łódź"].index("kept") == heading.index("OWNER") and listed["Łódź"][heading.index("WHY"):]


def test_a_time_to_live_takes_only_its_own_rows(daemon):
    daemon.ctl("show", "--ttl", "1s", "brief")
    daemon.ctl("show", "--row", "2", "lasting")
    shows(daemon, "", "lasting")


def test_renewing_a_time_to_live_does_not_take_the_turn(daemon):
    daemon.ctl("show", "-n", "renewed", "--ttl", "1h", "renewed")
    daemon.ctl("show", "other")
    daemon.ctl("key", "Enter")
    daemon.ctl("show", "-n", "renewed", "--ttl", "1h", "renewed")
    assert daemon.status()["showing"] == "main"


def test_a_named_alert_leaves_the_screen_of_that_name_alone(daemon):
    daemon.ctl("show", "-n", "backup", "Backup ok")
    daemon.ctl("alert", "-n", "backup", "--ttl", "50ms", "hi")
    shows(daemon, "Backup ok")


def test_blanking_a_row_below_the_display_ends_the_scrolling(daemon):
    daemon.ctl("show", "top")
    daemon.ctl("show", "--row", "30", "x")
    shows(daemon)
    daemon.ctl("show", "--row", "30", "")
    assert daemon.rows()[0] == "top"


def test_a_port_alone_names_the_server(daemon):
    assert run(GLYPHCTL, "-s", str(daemon.port), "status").returncode == 0


def test_a_line_that_was_cut_within_a_letter_stays_utf_8(daemon):
    daemon.ctl("show", stdin="Motörhead – Déjà vu".encode()[:20] + b"\n")
    shows(daemon, "Motörhead – Déj")


@pytest.mark.parametrize("hider", [("key", "Escape"), ("alert", "--ttl", "0", "lasting")])
def test_an_alert_is_not_lost_behind_a_menu_or_a_later_alert(daemon, hider):
    with Client(daemon) as client:
        client.do("screen_add cover", "screen_set cover -priority input")
        daemon.ctl("alert", "--ttl", "1", "DISK FAILED")
        daemon.ctl(*hider)
        client.do("screen_del cover")
        client.send("watch on")
        assert any("DISK FAILED" in line for line in iter(client.line, None))
    wait_for(lambda: daemon.status()["kept_screens"], hider[0] == "alert")


def test_a_new_alert_shows_whatever_comes_with_it(daemon):
    daemon.ctl("alert", "--ttl", "0", "old")
    with Client(daemon) as client:
        client.do("screen_keep new", "screen_set new -priority alert",
                  "widget_put new w label 1 1 9 1 left 0 new", "screen_keep other")
        assert client.rows()[0] == "new"


def test_names_and_stand_ins_cannot_steer_a_terminal_or_spoil_svg(daemon):
    daemon.ctl("glyph", "g", "1", "--stand-in", "\uffff")
    daemon.ctl("show", "-n", "a\u202eb\u2028\u2066", ":g: \ufffe")
    assert (daemon.ctl("ls").stdout + daemon.ctl("status").stdout).isascii()
    ElementTree.fromstring(daemon.ctl("snapshot", "--svg", "-").stdout)


def in_locale(daemon, locale, *args, stdin=b""):
    done = run(GLYPHCTL, *args, stdin=stdin, env=environment(daemon, LANG=locale, LC_ALL="", LC_CTYPE=""))
    assert done.returncode == 0, done.stderr
    return daemon.rows()[0]


@pytest.mark.parametrize("text", ["Beyoncé", "21°", "Wrocł", "It’", "5 €", "Rain 🌧", "By Д", "De É"])
def test_in_a_utf_8_locale_the_only_letter_beyond_ascii_may_be_cut(daemon, text):
    whole, ascii = text.encode(), text[:-1]
    for size in range(len(ascii) + 1, len(whole)):
        assert in_locale(daemon, "en_GB.UTF-8", "show", stdin=whole[:size] + b"\n") == ascii.rstrip()
        assert in_locale(daemon, "C.utf8", "show", whole[:size] + b"... |") == ascii + "... |"


@pytest.mark.parametrize("args", [("tail",), ("show", "--follow"), ("alert",), ("big",),
                                  ("bar", b"Beyonc\xc3", "0"), ("spark", b"Beyonc\xc3", "0"),
                                  ("system", "--once", b"Beyonc\xc3")])
def test_every_command_drops_a_cut_letter(daemon, args):
    in_locale(daemon, "C.UTF-8", *args, stdin=b"Beyonc\xc3\n")
    assert "Beyonc" in "".join(daemon.rows()).split()


def test_what_can_be_latin_1_stays_latin_1(daemon):
    for text in "café", "IRMÃ", "irmã", "5 Å", "Ø", "Gruß", "það", "með", "château", "oui…", "né»":
        assert in_locale(daemon, "C.UTF-8", "show", stdin=text.encode("cp1252")) == text
    assert in_locale(daemon, "pt_PT.ISO-8859-1", "show", b"Beyonc\xc3") == "BeyoncÃ"
    assert in_locale(daemon, "C.UTF-8", "show", "--encoding", "latin-1", b"Beyonc\xc3") == "BeyoncÃ"


@pytest.mark.parametrize("command", [("show", "--wrap"), ("alert",)])
@pytest.mark.parametrize("row_count", [19, 32, 33, 150])
def test_long_text_wraps_and_scrolls_upwards_for_32_rows(command, row_count):
    rows = [f"{number:03} of the rows" for number in range(row_count)]
    with Daemon(display={"size": "16x2"}, screens={"frame_interval": "10ms"}) as daemon:
        assert ("only 32 lines fit" in daemon.ctl(*command, " ".join(rows)).stderr) == (row_count > 32)
        wait_for(daemon.rows, lambda seen: seen in [rows[at:at + 2] for at in range(1, 31)])
        with Client(daemon) as client:
            name, last = daemon.status()["showing"], min(row_count, 32)
            client.do(f"screen_keep {name}", f"screen_set {name} -cursor_y {last}")
            assert client.ask(f"screen_set {name} -cursor_y {last + 1}").startswith("huh?")

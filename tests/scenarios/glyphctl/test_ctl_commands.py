"""The commands that draw dots, ask questions, report, and pass the protocol through."""
import json
import re
from xml.etree import ElementTree

import pytest

from harness.client import Client
from harness.programs import Daemon, wait_for
from harness.shell import shows, start_ctl

SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1))
SVG = "{http://www.w3.org/2000/svg}"


def cell_dots(daemon, row, col):
    with Client(daemon) as client:
        return client.query("snapshot")[1 + row][3][16 * col:16 * col + 16]


def svg_dots(daemon):
    """The picture, and the places of its lit dots."""
    picture = ElementTree.fromstring(daemon.ctl("snapshot", "--svg", "-").stdout)
    runs = re.findall(r"M(\d+) (\d+)h(\d+)", picture.find(f".//{SVG}path[@id='lit']").get("d"))
    return picture, {(x // 5, int(y) // 5) for start, y, length in runs
                     for x in range(int(start), int(start) + int(length), 5)}


def test_glyph_rows_in_every_spelling(daemon):
    daemon.ctl("show", "a:g:b")
    for rows in (".#.#. ##### ....#", "01010 11111 00001", "10 31 1", "0x0A 0x1f 0x01",
                 "B01010, 0b11111, 1,"):
        daemon.ctl("glyph", "g", *rows.split())
        assert cell_dots(daemon, 0, 1) == "0a1f010000000000" and daemon.rows()[0][2] == "b", rows
        daemon.ctl("glyph", "--remove", "g")
        assert daemon.rows()[0] == "a:g:b"


def test_a_glyph_without_a_slot_shows_its_stand_in(daemon):
    daemon.ctl("glyph", "--stand-in", "!", "g", "1", "2")
    daemon.ctl("show", "ąćęłńóśź:g:")
    assert daemon.rows()[0] == "ąćęłńóśź!"


def test_big_digits_fill_their_rows(daemon):
    daemon.ctl("big", stdin="12:34\n")
    assert all(daemon.rows()) and not set("1234") & set("".join(daemon.rows()))
    daemon.ctl("show", "heading")
    daemon.ctl("big", "--row", "3", "-8")
    assert [bool(row) for row in daemon.rows()] == [True, False, True, True]


def test_a_picture_reaches_the_glass_dot_for_dot(tmp_path):
    dots = {(x, y) for x in range(100) for y in range(16) if (x * x + 3 * y) % 7 < 3}
    rows = ["".join("01"[(x, y) in dots] for x in range(100)) for y in range(16)]
    (tmp_path / "plain.pbm").write_text("P1\n100 16\n" + "\n".join(rows))
    raw = b"P4\n104 16\n" + b"".join(int(row + "1111", 2).to_bytes(13, "big") for row in rows)
    with Daemon(display={"controller": "ws0010", "size": "20x2", "mode": "graphic"}) as daemon:
        assert daemon.ctl("image", tmp_path / "plain.pbm").stderr == ""
        assert svg_dots(daemon)[1] == dots
        daemon.ctl("show", "")
        assert "top left 100x16" in daemon.ctl("image", "-", stdin=raw).stderr
        assert svg_dots(daemon)[1] == dots


def test_svg_has_the_dots_the_text_and_the_light(daemon):
    def ground():
        return svg_dots(daemon)[0].findall(f"{SVG}rect")[1].get("fill")

    daemon.ctl("show", "</desc>&]]>")
    assert svg_dots(daemon)[0].find(f"{SVG}desc").text.startswith("</desc>&]]> ")
    daemon.ctl("show", "", " -")
    assert svg_dots(daemon)[1] == {(x, 12) for x in range(6, 11)}
    lit = ground()
    daemon.ctl("backlight", "off")
    assert ground() < lit
    daemon.ctl("power", "off")
    assert svg_dots(daemon)[1] == set() and daemon.rows() == [""] * 4
    daemon.ctl("power", "on")
    daemon.ctl("snapshot", "--svg", daemon.folder / "a.svg")
    assert (daemon.folder / "a.svg").read_text() == daemon.ctl("snapshot", "--svg", "-").stdout
    assert daemon.rows()[1] == " -"


def test_status(daemon):
    daemon.ctl("show", "-n", "007", "a")
    status = daemon.status()
    assert status.items() >= {"size": "20x4", "health": "ok", "showing": "007", "kept_screens": 1}.items()
    assert re.search(r"^health +ok$", daemon.ctl("status").stdout, re.M)
    daemon.ctl("show", "-n", b'"\\\xe9\n', "a")
    assert json.loads(daemon.ctl("status", "--json").stdout)["showing"] == '"\\\\xe9\\x0a'


def test_wait_key(daemon):
    with start_ctl(daemon, "wait-key", "Up", "Down") as job:
        wait_for(lambda: daemon.ctl("key", "x", "Down") and job.process.poll() is not None)
        assert job.finish() == "Down\n"
    assert daemon.ctl("wait-key", "--timeout", "20ms", expect=1).stdout == ""


def test_choose(daemon):
    daemon.ctl("show", "behind")
    for arguments, lines, keys, code, answer in [
        (["Tea", '-5 "°C"\t'], "", ["Down", "Enter"], 0, '-5 "°C"\t\n'),
        ([], "Tea\r\nCafé\r\n", ["Enter"], 0, "Tea\n"),
        (["Tea"], "", ["Escape"], 1, ""),
    ]:
        (daemon.folder / "items").write_text(lines)
        with (daemon.folder / "items").open() as items:
            with start_ctl(daemon, "choose", "--title", "Drink", *arguments, stdin=items) as job:
                wait_for(daemon.rows, lambda rows: "Drink" in rows[0] and rows[1] == ">Tea")
                daemon.ctl("key", *keys)
                assert job.finish(expect=code) == answer
        shows(daemon, "behind")
    daemon.ctl("choose", "--timeout", "20ms", "Tea", expect=1)
    shows(daemon, "behind")


def test_raw_prints_every_reply_before_it_ends(daemon):
    assert daemon.ctl("raw").stdout == ""
    assert daemon.ctl("raw", stdin="noop\n" * 50_000 + "noop").stdout == "noop complete\n" * 50_001
    commands = "screen_keep k\nwidget_put k w label 1 1 20 1 left 0 hi\nsnapshot\n"
    replies = daemon.ctl("raw", stdin=commands).stdout
    assert 'row 1 "hi  ' in replies and replies.count("success\n") == 3
    assert daemon.ctl("raw", stdin="bogus\r\nnoop\r\n", expect=1).stdout == (
        'huh? Invalid command "bogus"\nnoop complete\n')


def test_raw_tells_goodbye_from_a_lost_daemon(daemon):
    for last_line, code in (("bye\n", 0), ("", 3)):
        with start_ctl(daemon, "raw") as job:
            job.write("noop\n" + last_line)
            assert job.process.stdout.readline() == b"noop complete\n"
            if not last_line:
                daemon.stop()
            assert wait_for(job.process.poll, lambda result: result is not None) == code


@pytest.mark.parametrize("size, rom", [("40x2", "a00"), ("20x4", "a00"), ("20x4", "a02"), ("40x2", "0b"),
                                       ("40x2", "0t")])
def test_big_digits_are_whole_and_stand_apart(size, rom):
    def shapes(text):
        """Dots that touch at a side belong to one shape. The gaps between cells do not count."""
        daemon.ctl("big", text)
        cells = [bytes.fromhex(words[3]) for words in client.query("snapshot")[1:]]
        lit = {(at // 8 * 5 + x, row * 8 + at % 8) for row, dots in enumerate(cells)
               for at, bits in enumerate(dots) for x in range(5) if bits >> 4 - x & 1}
        count = 0
        while lit:
            count, edge = count + 1, {lit.pop()}
            while edge := {(x + dx, y + dy) for x, y in edge for dx, dy in SIDES} & lit:
                lit -= edge
        return count

    with Daemon(display={"size": size, "rom": rom}) as daemon, Client(daemon) as client:
        assert [shapes(text) for text in ("22:25:52", "10:38:47", "690")] == [10, 10, 3]


def test_a_second_choose_waits_its_turn(daemon):
    with start_ctl(daemon, "choose", "first") as first:
        wait_for(lambda: daemon.rows()[1], ">first")
        assert "another glyphctl choose" in daemon.ctl("choose", "--timeout", "1ms", "x", expect=1).stderr
        with start_ctl(daemon, "choose", "second") as second:
            assert b"waiting for another" in second.process.stderr.readline()
            daemon.ctl("key", "Enter")
            assert first.finish() == "first\n"
            wait_for(lambda: daemon.rows()[1], ">second")
            daemon.ctl("key", "Enter")
            assert second.finish() == "second\n"

"""Files of pages for glyphctl system, and the language that they share with its operands."""
import os
import pty
import re
import signal

import pytest

from harness.client import Client
from harness.machine import ZONE, Machine
from harness.programs import ROOT, Daemon, run, wait_for
from harness.shell import shows
from standin.oled import svg_dots

STILL = {"rotate": "no"}
GLASS = ["128x64", "128x32", "96x16", "72x40", "64x48", "64x32"]


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.fixture
def daemon():
    with Daemon(screens=STILL) as daemon:
        yield daemon


@pytest.fixture
def file(tmp_path):
    return tmp_path / "pages"


@pytest.fixture
def log(tmp_path):
    with open(tmp_path / "log", "a+") as log:
        yield log


def logged(log):
    log.seek(0)
    return log.read()


def screens(daemon):
    """Each screen's rows in turn, as the Right key shows them."""
    seen = []
    with Client(daemon) as client:
        for _ in range(int(client.status()["kept_screens"])):
            rows = wait_for(client.rows, lambda rows: "Next" not in "".join(rows))
            seen.append("\n".join(re.sub(r"\d\d:\d\d", "TT:TT", row).rstrip() for row in rows).rstrip())
            client.do("key_press Right")
        wait_for(client.rows, lambda rows: "Next" not in "".join(rows))
    return seen


def refused(daemon, file, text):
    file.write_bytes(text if isinstance(text, bytes) else text.encode())
    return daemon.ctl("system", "--once", "--pages", file, expect=2).stderr


def test_a_file_gives_pages_of_rows(machine, daemon, file):
    file.write_text("# mine\n\n{large}{host}{fill}{temp}°C\n\n  {{#}} {mem}%\n  # aside\n\n---\n---\n"
                    "a{column}b\n{rule}\n{fill}c{fill}\n --- \nthird\n---\n")
    assert machine.once(daemon, "--pages", file).stderr == ""
    assert screens(daemon) == ["raspberrypi     48°C\n\n  {#} 34%", "a         b\n         c", "third"]


TEXT = "# Küche\n{large}Café {temp}°C\n{mem}€\n---\nzwei\n"


@pytest.mark.parametrize("saved", [
    TEXT.encode("utf-8-sig"), TEXT.encode("utf-16"), TEXT.encode("utf-16-be"), TEXT.encode("utf-16-le"),
    TEXT.replace("\n", "\r\n").encode(), TEXT.replace("\n", "\r").encode(), TEXT.encode("cp1252"),
    TEXT.replace("\n", " \t\u00a0\n").encode(), TEXT.replace("\n", "\n\ufeff").encode(),
    TEXT.encode() + b"\x1a", TEXT.rstrip().encode(),
], ids="bom utf16 be le crlf cr cp1252 blanks joined ctrl-z no-newline".split())
def test_any_way_of_saving_gives_the_same_pages(machine, daemon, file, saved):
    file.write_bytes(saved)
    warnings = machine.once(daemon, "--pages", file).stderr
    assert screens(daemon) == ["Café 48°C\n34€", "zwei"]
    assert (f"{file}:2: this is not UTF-8" in warnings) == (saved == TEXT.encode("cp1252"))


@pytest.mark.parametrize("row, cure", [
    ("{cpuu}", '"cpu"?'), ("{fil}", '"fill"?'), ("{bar:dsk:/srv}", '"disk"?'), ("{icon:son}", '"sun"?'),
    ("{icon}", "cpu, memory"), ("{bar}", "as in {bar:cpu}"), ("{graph:host}", "a number"),
    ("{file}", "needs a path"), ("{fill:3}", "no argument"), ("a{large}", "to the start"),
    ("{rule}a", "row of its own"), ("a {cpu", "write {{"), ("x" * 1001, "1000 bytes"), ("a\0", "UTF-8"),
    ("{file:/" + "x" * 255 + "}", "255 bytes"), ("{zzzzzzzz}", "tx, file"),
], ids=lambda text: repr(text[:16]))
def test_a_mistake_names_its_line_and_the_cure(daemon, file, row, cure):
    (message,) = refused(daemon, file, f"# one\r\n\r\nthree\r\n{row}\r\nfive").splitlines()
    assert f"{file}:4: " in message and cure in message
    assert daemon.status()["kept_screens"] == 0


@pytest.mark.parametrize("most, more, cause", [
    ("a\n" * 32, "a\n", ":33: the page has over 32 rows"), ("a\n---\n" * 16, "a\n", ":33: there are over 16"),
    ("a\n" + "#" * 65534, "#", "over 65536 bytes"),
    ("".join(f"{{time:{n}}}" + "\n" * (n % 8 == 7) for n in range(128)), "{cpu}", ":17: the limits are 128"),
], ids="rows pages bytes values".split())
def test_the_limits_are_as_stated(daemon, file, most, more, cause):
    assert cause in refused(daemon, file, most + more)
    file.write_text(most)
    daemon.ctl("system", "--once", "--pages", file)


def test_the_example_in_the_manual(machine, daemon, file):
    file.write_text(re.search(r"```text\n(.*?)```", (ROOT / "docs/pages.md").read_text(), re.S)[1])
    machine.set({"srv/media/statvfs": "524288000 0 0", "sys/class/net/eth0/statistics/rx_bytes": "5",
                 "sys/class/net/eth0/statistics/tx_bytes": "5"})
    assert machine.once(daemon, "--pages", file).stderr == ""
    disks, network = screens(daemon)
    assert re.fullmatch(r"raspberrypi +48°C\nRoot  █{5}.{4} 1.6M\nMedia █{12} 0", disks)
    assert re.match(r"\S0 +\S0", network)


def test_a_file_that_gives_nothing_is_refused(daemon, file):
    assert "No such file" in daemon.ctl("system", "--pages", file, expect=2).stderr
    assert "--print" in refused(daemon, file, "# only this\n---\n")
    assert "only one" in daemon.ctl("system", "--pages", file, "{cpu}", expect=2).stderr


def test_sizes_are_as_df_and_free_write_them(machine, daemon):
    # numfmt rounds as df does.
    for blocks in 1, 2, 3, 255, 256, 257, 2559, 2560, 105472, 261888, 261889, 483183820, 2**40:
        machine.set({"statvfs": f"{blocks} {blocks // 3} {blocks // 4}"})
        machine.once(daemon, "{disk_size} {disk_used} {disk_free:/}")
        sizes = (str(4096 * count) for count in (blocks, blocks - blocks // 3, blocks // 4))
        assert daemon.rows()[0].split() == run("numfmt", "--to=iec", *sizes).stdout.split()
    for total, available, shown in (8140000, 7717500, "7.8G 412M"), (16310000, 15280000, "15G 1.0G"):
        machine.set({"proc/meminfo": f"MemTotal: {total} kB\nMemAvailable: {available} kB\n"})
        machine.once(daemon, "{mem_size} {mem_used}")
        assert daemon.rows()[0] == shown


def test_one_of_several_sensors_is_picked_by_number_or_by_drive(machine, daemon):
    for n, (name, drive) in enumerate([("drivetemp", "block/sdb"), ("nvme", "nvme0n1"),
                                       ("drivetemp", "block/sda")]):
        machine.set({f"sys/class/hwmon/hwmon{n}/{path}": text for path, text in
                     {"name": name, "temp1_input": f"3{n}000", f"device/{drive}/dev": "8:0"}.items()})
    machine.once(daemon, "{temp:drivetemp} {temp:drivetemp#1} {temp:drivetemp#2} {temp:drivetemp#3}",
                 "{temp:sda} {temp:sdb} {temp:nvme0n1}", "{temp_f} {temp_f:sdb}")
    assert daemon.rows()[:3] == ["30 30 32 -", "32 30 31", "118 86"]


@pytest.mark.parametrize("saved, shown", [
    (b"21.5\nsecond\n", "21.5"), (b"{or}{{}{fill", "{or}{{}{fill"), (b"{host}", "{host}"),
    (b'" \\n %s', '" \\n %s'), (b"\x1b[1mbold\x1b[0m\x1b", "bold"), (b"\b\b\ba\tb\x07\0c", "a b"),
    (b"caf\xe9", "café"), ("é\r\n".encode("utf-16"), "é"), (b"\xef\xbb\xbf ok \r\n", "ok"), (b"", ""),
    (b"\xc3\xa9\xe9\xe9\xe9 \xc3", "éééé "), (b"a\n" + b"b" * 2**21, "a"),
], ids=lambda text: repr(text[:12]))
@pytest.mark.parametrize("mark", ["", "{large}"])
def test_a_value_is_only_ever_text(machine, daemon, file, mark, saved, shown):
    file.write_bytes(saved)
    machine.once(daemon, f"{mark}°<{{file:{file}}}>", "next")
    assert daemon.rows()[:2] == [f"°<{shown}>", "next"]


def test_bars_take_the_spare_cells(machine, daemon, file):
    file.write_text("50,0 %\n")
    machine.set({"statvfs": "1000 750 750"})
    machine.once(daemon, f"0123456789{{bar:file:{file}}}", "0123{bar:disk_free}", "012345 {gauge:disk}",
                 "{bar:file:/none}{or}{bar:file:/etc/passwd}{or}no number")
    assert daemon.rows() == ["0123456789█████", "0123" + "█" * 12, "012345 ██        25%", "no number"]


def test_a_graph_keeps_its_history_on_a_round_scale_across_a_reload(machine, daemon, file):
    """As in spark, zero is one dot high, and the other seven follow the value."""
    graph = f"{{graph:file:{machine.folder}/value}}\n"
    machine.set({"value": "10k", "pages": f"{graph}old"})
    with machine.start(daemon, "--pages", file, "--every", "1h") as job:
        wait_for(lambda: daemon.rows()[0].strip(), "█")
        machine.set({"value": "5000 rpm"})
        job.process.send_signal(signal.SIGHUP)
        wait_for(lambda: daemon.rows()[0].strip(), "█▅")
        machine.set({"value": "15k", "pages": f"{graph}new"})
        wait_for(lambda: [row.strip() for row in daemon.rows()[:2]], ["▅▃▆", "new"])


def test_an_alternative_goes_if_it_is_too_long_or_lacks_a_value(machine, daemon):
    machine.once(daemon, "{large}{temp:none}°C{or}{host} {host}{or}{host}", "a {temp:none}{or}b {temp:none}",
                 "{temp}{or}b")
    assert daemon.rows()[:3] == ["raspberrypi", "a -", "48"]


def test_operands_with_marks_keep_to_their_place(machine, daemon):
    daemon.ctl("show", *["x" * 20] * 4)
    machine.once(daemon, "--row", "2", "--cols", "3-12", "--align", "right", "a{fill}b", "c")
    assert daemon.rows() == ["x" * 20, "xxa        bxxxxxxxx", "xx         cxxxxxxxx", "x" * 20]


def test_updates_do_not_restart_sliding_or_scrolling(machine, daemon, file):
    file.write_text("{time:%S} is the start of a row, and this its end\n")
    with machine.start(daemon, "--pages", file):
        wait_for(lambda: "a row, and" in daemon.rows()[0])
        machine.set({"pages": "{time:%S}\n2\n3\n4\n5\n"})
        wait_for(lambda: daemon.rows()[3], "5")


def test_changes_show_by_themselves_and_a_mistake_keeps_the_old_pages(machine, daemon, file, log):
    machine.set({"pages": "one {load}\n---\ntwo"})
    with machine.start(daemon, "--pages", file, "--ttl", "1h", stderr=log) as job:
        wait_for(lambda: daemon.status()["kept_screens"], 2)
        machine.set({"pages": "new\n{lod}"})
        wait_for(lambda: f'{file}:2: unknown value {{lod}}; did you mean "load"' in logged(log))
        machine.set({"proc/loadavg": "9.00 0 0"})
        shows(daemon, "one 9.00")
        assert logged(log).count("stay as they were") == 1
        job.process.send_signal(signal.SIGHUP)
        wait_for(lambda: logged(log).count("stay as they were"), 2)
        file.unlink()
        wait_for(lambda: "No such file" in logged(log))
        assert screens(daemon) == ["one 9.00", "two"]
        machine.set({"pages": "a\n---\nb\n---\nc\n---\nd"})
        shows(daemon, "a")
        assert screens(daemon) == list("abcd")
        machine.set({"pages": "last"})
        shows(daemon, "last")
        assert daemon.status()["kept_screens"] == 1


def test_with_a_dash_the_built_in_pages_serve_until_there_is_a_good_file(machine, daemon, file, log):
    machine.set({"pages": "{oops}"})
    with machine.start(daemon, "--pages", f"-{file}", stderr=log):
        for _ in range(2):
            wait_for(lambda: daemon.rows()[3], "Mem 34%     Disk 56%")
            machine.set({"pages": "mine"})
            shows(daemon, "mine")
            file.unlink()
        assert logged(log).count(f"{file}:1: ") == 1


def test_a_hangup_still_ends_it_on_a_terminal_or_without_a_file(machine, daemon, file):
    file.write_text("filed")
    ours, terminal = pty.openpty()
    for args, options, row in (["--pages", file], {"stderr": terminal}, "filed"), (["plain"], {}, "plain"):
        with machine.start(daemon, *args, **options) as job:
            shows(daemon, row)
            job.process.send_signal(signal.SIGHUP)
            job.finish(expect=-signal.SIGHUP)
    os.close(ours)
    os.close(terminal)


def test_many_that_hang_hold_up_nothing_else_even_across_reloads(machine, daemon, file, log):
    def hung_rows(name):
        for n in range(50):
            (machine.folder / f"{name}{n}").mkdir()
            os.mkfifo(machine.folder / f"{name}{n}/statvfs")
        return "".join(f"{{disk:/{name}{n}}}{{file:{machine.folder}/{name}{n}/statvfs}}" + "\n" * (n % 5 == 4)
                       for n in range(50))

    (sensor := machine.folder / f"{ZONE}0/temp").unlink()
    os.mkfifo(sensor)
    machine.set({"pages": "start"})
    with machine.start(daemon, "--pages", file, stderr=log):
        for load, name in enumerate("abc"):
            machine.set({"pages": f"{name} {{load}} {{disk}} {{temp}}\n---\n{hung_rows(name)}"})
            wait_for(lambda: daemon.rows()[0][:1], name)
            machine.set({"proc/loadavg": f"{load} 0 0"})
            shows(daemon, f"{name} {load}.00 56 -")
        file.unlink()
        os.mkfifo(file)
        wait_for(lambda: "not a plain file" in logged(log))
        machine.set({"pages": "end"})
        shows(daemon, "end")


def test_a_fifo_is_read_even_after_it_was_replaced(machine, daemon):
    os.mkfifo(fifo := machine.folder / "fifo")
    with machine.start(daemon, f"<{{file:{fifo}}}>"):
        shows(daemon, "<->")
        machine.set({"fifo": "plain"})
        shows(daemon, "<plain>")


def test_pages_from_a_pipe_are_read_once(machine, daemon, log):
    with machine.start(daemon, "--pages", "/dev/stdin", stderr=log) as job:
        job.write("{load}")
        job.end_input()
        for load in "1.00", "2.00":
            machine.set({"proc/loadavg": f"{load} 0 0"})
            shows(daemon, load)
    assert logged(log) == ""


@pytest.mark.parametrize("display", [{"size": size} for size in "8x1 8x2 16x2 20x4 40x2 40x4".split()]
                         + [{"controller": "ssd1306", "pixels": size} for size in GLASS], ids=str)
def test_the_printed_pages_are_the_built_in_ones(machine, file, display):
    machine.set({"hostname": "nas", "addresses": "eth0 10.0.0.7"})
    with Daemon(display=display, screens=STILL) as daemon:
        file.write_text(daemon.ctl("system", "--print").stdout)
        assert daemon.status()["kept_screens"] == 0
        machine.once(daemon)
        built_in = screens(daemon)
        daemon.ctl("clear", "--all")
        machine.once(daemon, "--pages", file)
        assert screens(daemon) == built_in
    assert all(figure in "".join(built_in) for figure in ("10.0.0.7", "12", "34", "56", "48"))
    assert "nas" in "".join(built_in) or "{ip_or_host}" in file.read_text()


def test_address_and_host_take_turns_on_one_screen_of_128x32(machine):
    machine.set({"hostname": "nas", "addresses": "eth0 10.0.0.7"})
    with Daemon(display={"controller": "ssd1306", "pixels": "128x32"}) as daemon, machine.start(daemon):
        for start in "10.0.0.7", "nas", "10.0.0.7":
            wait_for(lambda: daemon.rows()[0].startswith(start))
        assert daemon.status()["kept_screens"] == 1


def test_a_value_that_is_lost_is_reported_once(machine, daemon, file, log, tmp_path):
    machine.set({"fan": "900", "pages": f"{{file:{tmp_path}/fan}} {{load}}", "proc/loadavg": "1.00 0 0"})
    with machine.start(daemon, "--pages", file, stderr=log):
        shows(daemon, "900 1.00")
        (tmp_path / "fan").unlink()
        shows(daemon, "- 1.00")
        machine.set({"proc/loadavg": "2.00 0 0"})
        shows(daemon, "- 2.00")
    assert logged(log).count("cannot be read") == 1


@pytest.mark.parametrize("font", ["auto", "builtin"])
@pytest.mark.parametrize("glass", GLASS)
def test_every_glass_shows_every_figure_at_its_widest(machine, glass, font):
    machine.set({"hostname": "nas", "addresses": "eth0 192.168.100.200\n", "statvfs": "9 0 0",
                 "proc/stat": "cpu  1 0 0 0 0 0 0 0\n", "proc/meminfo": "MemTotal: 9\nMemAvailable: 0\n"})
    with Daemon(display={"controller": "ssd1306", "pixels": glass, "font": font}, screens=STILL) as daemon:
        machine.once(daemon)
        text = re.sub(r"\s", "", "".join(screens(daemon)))
    assert "192.168.100.200" in text and "48°" in text and text.count("100") >= 4
    # On 128x32 the name comes in the address's place, at a later update.
    assert "nas" in text or glass == "128x32"


@pytest.mark.parametrize("height", [64, 32])
def test_a_new_figure_changes_only_its_own_column(machine, height):
    pictures = []
    with Daemon(display={"controller": "ssd1306", "pixels": f"128x{height}"}, screens=STILL) as daemon:
        for busy in 9, 23, 88:
            machine.set({"proc/stat": f"cpu  {busy} 0 0 {100 - busy} 0 0 0 0\n"})
            machine.once(daemon)
            pictures.append(svg_dots(daemon.ctl("snapshot", "--svg", "-").stdout, height))
    for before, after in zip(pictures, pictures[1:]):
        changed = [(x, y) for y in range(height) for x in range(128) if before[y][x] != after[y][x]]
        assert changed and all(x < 128 / 3 and y > height / 3 for x, y in changed)


def test_the_built_in_pages_follow_a_change_of_glass_with_the_same_grid(machine):
    def glass(height):
        return {"controller": "ssd1306", "pixels": f"128x{height}", "size": "21x4"}

    with Daemon(display=glass(32)) as daemon, machine.start(daemon, "--ttl", "1h"):
        wait_for(lambda: "⛁" in daemon.rows()[1])
        daemon.reload(display=glass(64))
        wait_for(lambda: "⛁" in daemon.rows()[2])

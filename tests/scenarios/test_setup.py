"""glyphd --setup, from a module on the bus to a file that drives it."""
import errno

import pytest

from harness.person import Person
from harness.programs import GLYPHD, Daemon, run
from standin import SMBUS_BLOCK, Module, lights
from standin.oled import Oled

MJKDZ = "rs=6 rw=5 e=4 d4=0 d5=1 d6=2 d7=3 bl=7"
NO_RW = "rs=6 e=4 d4=0 d5=1 d6=2 d7=3 bl=7"
# The arguments of Module, and the level of a lit backlight. An NPN transistor is lit by a high one.
BOARDS = {
    "ywrobot": (dict(npn_light=True), 1),
    "lcm1602": (dict(address=0x3F), 0),
    "mjkdz": (dict(wiring=MJKDZ, address=0x20), 0),
    "electrofun": (dict(wiring="rs=4 rw=5 e=6 d4=0 d5=1 d6=2 d7=3 bl=7"), 0),
    "adafruit-i2c": (dict(bus="mcp23008", npn_light=True), 1),
    "piplate": (dict(bus="mcp23017"), None),
}


def set_up(module, *flags):
    return run(GLYPHD, "--setup", *flags, env=module.env)


def named(module):
    return "--device", module.device, "--address", hex(module.address)


def assert_drives(module, text, lit=None):
    # Finding the wiring changes RS during reads, which no safe order of tries can avoid.
    module.forgive()
    private = "[server]\ntcp = 127.0.0.1:@PORT@\nsocket = @DIR@/socket\nstate = off"
    with Daemon(text.replace("[server]", private), env=module.env) as daemon:
        rows = [f"row {row}".ljust(module.cols - 1) + "#" for row in range(module.rows)]
        daemon.ctl("show", *rows)
        module.await_rows(*rows)
        status = daemon.status()
        assert (status["access"], status["wiring_problem"]) == ("strict", "")
        assert lit is None or module.state()["backlight"] == lit
    module.assert_no_violations()


@pytest.mark.parametrize("board", BOARDS)
def test_with_no_terminal_it_finds_each_board_cold_and_warm(board):
    arguments, lit = BOARDS[board]
    module = Module(**arguments)
    for _ in "cold", "warm":
        done = set_up(module, *named(module), "--size", "20x4")
        assert done.returncode == 0 and f"board = {board}\n" in done.stdout, done.stderr
        assert "read = no" not in done.stdout and "[pins]" not in done.stdout
        assert "systemctl enable --now glyphd glyphd-system" in done.stderr.splitlines()[-1]
        assert_drives(module, done.stdout, lit)


def test_a_known_map_with_the_other_polarity_gets_its_pins():
    module = Module(wiring=MJKDZ, npn_light=True, size="16x2", smbus_only=True)
    done = set_up(module, *named(module))
    assert "taken as 16x2" in done.stderr
    assert_drives(module, done.stdout, 1)


@pytest.mark.parametrize("size, split", [("16x2", False), ("20x4", False), ("16x4", False), ("8x2", False),
                                         ("40x2", False), ("16x1", True), ("16x1", False)])
def test_a_person_confirms_the_address_and_reads_the_ruler(size, split):
    module = Module(size=size, split=split, npn_light=True)
    with Person(module) as person:
        person.sees("Is 0x27 on /dev/i2c-1 the display?")
        assert module.state()["i2c_writes"] == 0
        person.answers("[y/N]", "y")
        person.answers("Is the backlight on?", "")
        person.answers("last number", "soon")
        person.answers("last number", lambda: int(module.glass()[0][-2:].strip(b"-=")))
        person.answers("How many rows", lambda: sum(bool(row.strip()) for row in module.glass()))
        if size == "16x1":
            person.answers("= signs", lambda: "yn"[b"=" not in module.glass()[0]])
        assert_drives(module, person.finish(), 1)


@pytest.mark.parametrize("arguments, tries", [(dict(wiring=NO_RW), 2), (dict(wiring=MJKDZ, address=0x3E), 3)])
def test_a_module_that_cannot_be_read_is_found_by_asking(arguments, tries):
    module = Module(**arguments)
    with Person(module, *named(module), "--size", "20x4") as person:
        if module.address == 0x3E:
            person.answers("Which is it?", lambda: person.number_of("a backpack"))
        for number in range(1, tries + 1):
            person.answers(f'"Try {number}"', lambda: "ny"[module.glass()[0].startswith(b"Try %d" % number)])
        person.answers("Is the backlight on?", "yes")
        assert_drives(module, person.finish(), 0)
    assert module.address != 0x3E or module.state()["i2c_reads"] == 0


@pytest.mark.parametrize("board, chip, size, address", [
    ("grove-lcd", "aip31068", "16x2", 0x3E), ("aqm0802", "st7032", "8x2", 0x3E),
    ("nhd-c0220biz", "st7036", "20x2", 0x3C), ("nhd-0420cw", "us2066", "20x4", 0x3D)])
def test_a_person_names_a_module_with_an_interface_of_its_own(board, chip, size, address):
    module = Module(chip, "i2c", size, address=address)
    with Person(module) as person:
        person.answers("the display?", "y")
        person.answers("Which is it?", lambda: person.number_of(board))
        person.sees("start with")
        assert module.glass()[0].startswith(b"---4---8")
        person.answers("[Y/n]", "")
        text = person.finish()
    module.assert_no_violations()
    assert_drives(module, text)


@pytest.mark.parametrize("board, chip, address", [("grove-rgb", "pca9633", 0x62),
                                                  ("grove-rgb-v5", "sgm31323", 0x30)])
def test_with_no_terminal_a_light_chip_tells_the_board_and_is_not_written_to(board, chip, address):
    module = Module("aip31068", "i2c", "16x2", **lights.fitted(chip, address))
    done = set_up(module, *named(module))
    assert f"board = {board}\n" in done.stdout and set(module.state()["light_written"]) == {0xFF}
    module.assert_no_violations()
    assert_drives(module, done.stdout)


def test_with_no_terminal_and_no_light_chip_the_boards_are_listed():
    module = Module("st7032", "i2c", "16x2")
    done = set_up(module, *named(module))
    assert (done.returncode, done.stdout, module.state()["i2c_writes"]) == (1, "", 0)
    assert "aqm1602" in done.stderr and "board = NAME" in done.stderr


@pytest.mark.parametrize("chip, height, flags", [("ssd1306", 64, ""), ("sh1106", 64, ""),
                                                 ("ssd1306", 32, "--size 21x4")])
def test_with_no_terminal_an_ssd1306_is_told_from_an_sh1106(chip, height, flags):
    module, board = Oled(chip, height=height), f"{chip}-128x{height}"
    done = set_up(module, *named(module), *flags.split())
    assert f"board = {board}\n" in done.stdout and "#" in "".join(module.dots()), done.stderr
    module.assert_no_violations()


@pytest.mark.parametrize("hides_status", [False, True])
def test_a_person_chooses_among_the_pixel_oleds_that_it_may_be(hides_status):
    module = Oled(height=32, hides_status=hides_status)
    with Person(module, *named(module)) as person:
        person.answers("Which is it?", lambda: person.number_of("ssd1306-128x32"))
        assert ("sh1106" in person.seen) == ("nhd-0420cw" in person.seen) == hides_status
        person.answers("start with", lambda: "ny"["#" in "".join(module.dots())])
        assert "board = ssd1306-128x32\n" in person.finish() and "supply" not in person.read()


def test_a_light_that_fools_the_test_is_put_right_by_asking():
    module = Module()
    with Person(module, *named(module), "--size", "20x4") as person:
        person.answers("Is the backlight on?", lambda: "ny"[module.state()["backlight"]])
        person.answers("Is it on now?", lambda: "ny"[module.state()["backlight"]])
        assert_drives(module, person.finish(), 1)


def test_nothing_is_written_to_an_address_that_nobody_named_or_confirmed():
    module = Module()
    for flags in [], ["--device", "1"], ["--address", "0x27"]:
        done = set_up(module, *flags)
        assert (done.returncode, done.stdout) == (1, "")
        assert "--setup --device /dev/i2c-1 --address 0x27" in done.stderr
    with Person(module) as person:
        person.answers("the display?", "")
        assert person.finish(1) == ""
    assert module.state()["i2c_writes"] == 0


@pytest.mark.parametrize("functions, words", [(SMBUS_BLOCK, "0x3e  answers"),
                                              (SMBUS_BLOCK & ~0x10000, "0x3e  not tested")])
def test_0x3e_is_never_read(functions, words, tmp_path):
    module = Module(address=0x3E, i2c_functions=functions)
    assert words in set_up(module).stderr
    assert words in run(*module.daemon(flags=["--probe"]).command, env=module.env).stdout
    assert module.state()["i2c_reads"] == 0


def test_a_file_is_replaced_only_after_asking_and_the_old_one_is_kept(tmp_path):
    module, path = Module(), tmp_path / "glyphd.conf"
    flags = *named(module), "--size", "20x4", "--output", path
    path.write_text("mine")
    done = set_up(module, *flags)
    assert done.returncode == 1 and "left as it is" in done.stderr and module.state()["i2c_writes"] == 0
    with Person(module, *flags) as person:
        person.answers("Replace it", "y")
        person.answers("backlight", "y")
        person.sees(f"glyphd -c {path}")
        assert person.finish() == ""
    assert (tmp_path / "glyphd.conf.old").read_text() == "mine"
    assert_drives(module, path.read_text())
    done = set_up(module, *flags[:-1], tmp_path / "missing/file")
    assert done.returncode == 1 and done.stdout == path.read_text()


@pytest.mark.parametrize("faults, flags, words", [
    (dict(open_error=errno.ENOENT), "", "raspi-config"), (dict(open_error=errno.EACCES), "", "sudo"),
    (dict(unplugged=True), "", "four wires"), ({}, "--device 1 --address 0x26", "nothing answers"),
    (dict(address_claimed=True), "--device 1 --address 0x27", "kernel driver"),
    ({}, "--device 1 --address 39", "in hex"), ({}, "--device 1 --address 0x27 --size 4x20", '"20x4"?'),
    ({}, "--device 1 --address 0x27 --size 40x4", "two controllers"), ({}, "-c file", "--output"),
])
def test_what_is_in_the_way_is_named(faults, flags, words):
    module = Module()
    module.inject(**faults)
    done = set_up(module, *flags.split())
    assert (done.returncode, done.stdout) == (1, "") and words in done.stderr
    assert module.state()["i2c_writes"] == 0

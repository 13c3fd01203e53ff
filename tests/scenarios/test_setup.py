"""glyphd --setup, from a module on the bus to a file that drives it."""
import errno
import os
import random
import resource
import socket

import pytest

from harness.checking import Check
from harness.luma_oled import luma
from harness.oracle import LCDD, server_section
from harness.person import Person
from harness.programs import GLYPHD, Daemon, ini, run, wait_for
from ports.adapters import Ezio, Lcd2usb
from ports.matrix_orbital import Adafruit, Sure, Vfd
from standin import SMBUS_BLOCK, SMBUS_BYTE_DATA, Module, lights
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


def probe(module):
    daemon = module.daemon(flags=["--probe"])
    return run(*daemon.command, env=module.env)


def named(module):
    return "--device", module.device, "--address", hex(module.address)


def confirms(person, module):
    """The last question, answered from the glass."""
    person.answers('say "glyphd"', lambda: "ny"[module.glass()[0].startswith(b"glyphd")])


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


def test_a_guess_is_told_by_the_name_that_the_file_has():
    module = Module(wiring=NO_RW)
    done = set_up(module, *named(module))
    assert "board = lcm1602\n" in done.stdout and "the board lcm1602 is a guess" in done.stderr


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
        person.answers("Is it an OLED", "maybe")
        person.sees("answer y or n")
        person.answers("Is it an OLED", "")
        person.answers("Is the backlight on?", "")
        person.answers("last number", "soon")
        person.sees("a number from 8 to")
        person.answers("last number", lambda: int(module.glass()[0][-2:].strip(b"-=")))
        person.answers("How many rows", lambda: sum(bool(row.strip()) for row in module.glass()))
        if size == "16x1":
            person.answers("= signs", lambda: "yn"[b"=" not in module.glass()[0]])
        confirms(person, module)
        assert_drives(module, person.finish(), 1)


@pytest.mark.parametrize("arguments, tries", [(dict(wiring=NO_RW), 2), (dict(wiring=MJKDZ, address=0x3E), 3)])
def test_a_module_that_cannot_be_read_is_found_by_asking(arguments, tries):
    module = Module(**arguments)
    with Person(module, *named(module), "--size", "20x4") as person:
        if module.address == 0x3E:
            person.answers("Which is it?", lambda: person.number_of("a backpack"))
        person.answers("Is it an OLED", "n")
        for number in range(1, tries + 1):
            person.answers(f'"Try {number}"', lambda: "ny"[module.glass()[0].startswith(b"Try %d" % number)])
        person.answers("Is the backlight on?", "yes")
        confirms(person, module)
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


@pytest.mark.parametrize("chip, height, flags, more", [
    ("ssd1306", 64, "", {}), ("ssd1306", 32, "--size 21x4", {}), ("sh1106", 64, "", {}),
    ("sh1106", 64, "", dict(dummy_per_read=True)), ("sh1106", 64, "", dict(i2c_functions=SMBUS_BYTE_DATA))])
def test_with_no_terminal_an_ssd1306_is_told_from_an_sh1106(chip, height, flags, more):
    module, board = Oled(chip, height=height, **more), f"{chip}-128x{height}"
    done = set_up(module, *named(module), *flags.split())
    assert f"board = {board}\n" in done.stdout and "#" in "".join(module.dots()), done.stderr
    module.assert_no_violations()


@pytest.mark.parametrize("hides_status", [False, True])
def test_a_person_chooses_among_the_pixel_oleds_that_it_may_be(hides_status):
    module = Oled(height=32, hides_status=hides_status)
    with Person(module, *named(module)) as person:
        person.answers("Which is it?", lambda: person.number_of("ssd1306-128x32"))
        ranks = [int(person.number_of(board)) for board in ("ssd1306-128x32", "sh1106-128x64", "nhd-0420cw")]
        assert hides_status or ranks[0] == min(ranks) == 2
        person.answers("whole frame", lambda: "ny"["#" in "".join(module.dots())])
        assert "board = ssd1306-128x32\n" in person.finish() and "supply" not in person.read()


@pytest.mark.parametrize("width, height, size", [
    (96, 16, "96x16"), (72, 40, "72x40"), (64, 48, "64x48"), (64, 32, "64x32"), (128, 32, "128x32"),
    (128, 64, "16x2"), (128, 64, "10x4")])
def test_with_no_terminal_only_a_size_in_dots_chooses_small_glass(width, height, size):
    module = Oled(width=width, height=height)
    done = set_up(module, *named(module), "--size", size)
    assert f"board = ssd1306-{width}x{height}\n" in done.stdout, done.stderr
    assert 0 < "".join(module.dots()).count("#") < width * height / 4
    module.assert_no_violations()


@pytest.mark.parametrize("make, words", [
    (Module, "give --size in letters"), (lambda: Oled("sh1106"), "need controller = ssd1306")])
def test_a_size_in_dots_that_the_display_cannot_have_is_named(make, words):
    module = make()
    done = set_up(module, *named(module), "--size", "72x40")
    assert (done.returncode, done.stdout) == (1, "") and words in done.stderr


@pytest.mark.parametrize("glass", ["96x16", "72x40", "64x48", "64x32"])
def test_a_person_finds_small_glass_by_the_frame(glass):
    width, height = map(int, glass.split("x"))
    module = Oled(width=width, height=height, i2c_hz=400_000)

    def sees_frame():
        dots = module.dots()
        return "ny"[dots[0] == dots[-1] == "#" * width and {row[0] + row[-1] for row in dots} == {"##"}]

    with Person(module, *named(module)) as person:
        for guess in "128x32", glass:
            person.answers("Which is it?", lambda: person.number_of(f"ssd1306-{guess}"))
            person.answers("whole frame", sees_frame)
        assert f"board = ssd1306-{glass}\n" in person.finish()


def test_a_light_that_fools_the_test_is_put_right_by_asking():
    module = Module()
    with Person(module, *named(module), "--size", "20x4") as person:
        person.answers("Is it an OLED", "n")
        person.answers("Is the backlight on?", lambda: "ny"[module.state()["backlight"]])
        person.answers("Is it on now?", lambda: "ny"[module.state()["backlight"]])
        confirms(person, module)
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
def test_0x3e_is_never_read(functions, words):
    module = Module(address=0x3E, i2c_functions=functions)
    assert words in set_up(module).stderr
    assert words in probe(module).stdout
    assert module.state()["i2c_reads"] == 0


def test_a_file_is_replaced_only_after_asking_and_the_old_one_is_kept(tmp_path):
    module, path = Module(), tmp_path / "glyphd.conf"
    flags = *named(module), "--size", "20x4", "--output", path
    path.write_text("mine")
    done = set_up(module, *flags)
    assert done.returncode == 1 and "left as it is" in done.stderr and module.state()["i2c_writes"] == 0
    with Person(module, *flags) as person:
        person.answers("Replace it", "y")
        person.answers("Is it an OLED", "n")
        person.answers("backlight on", "y")
        confirms(person, module)
        person.sees(f"glyphd -c {path}")
        assert person.finish() == ""
    assert (tmp_path / "glyphd.conf.old").read_text() == "mine"
    assert_drives(module, path.read_text())
    done = set_up(module, *flags[:-1], tmp_path / "missing/file")
    assert done.returncode == 1 and done.stdout == path.read_text()


@pytest.mark.parametrize("faults, flags, words", [
    (dict(open_error=errno.ENOENT), "", "raspi-config"), (dict(open_error=errno.EACCES), "", "sudo"),
    (dict(unplugged=True), "", "serial port"), (dict(unplugged=True), "", "four wires"),
    ({}, "--device 1 --address 0x26", "nothing answers"),
    (dict(address_claimed=True), "--device 1 --address 0x27", "kernel driver"),
    ({}, "--device 1 --address 39", "in hex"), ({}, "--device 1 --address 0x27 --size 4x20", '"20x4"?'),
    ({}, "--device 1 --address 0x27 --size 40x4", "two controllers"), ({}, "-c file", "--output"),
    ({}, "--size 128x128", "such as 128x32 or 72x40"),
])
def test_what_is_in_the_way_is_named(faults, flags, words):
    module = Module()
    module.inject(**faults)
    done = set_up(module, *flags.split())
    assert (done.returncode, done.stdout) == (1, "") and words in done.stderr
    assert module.state()["i2c_writes"] == 0


@pytest.mark.parametrize("flags", ["", "--address 0x3c", "--address 0x3e"])
@pytest.mark.parametrize("device, words", [("/dev/i2c-1", "four wires"), ("/dev/off", "raspi-config")])
def test_a_pis_hdmi_buses_have_no_displays(device, words, flags):
    module = Module(hdmi_buses=True, device=device)
    module.unplug()
    done = set_up(module, *flags.split())
    assert done.returncode == 1 and words in done.stderr and "/dev/i2c-21" in done.stderr
    assert "  answers" not in done.stderr and "--setup --device" not in done.stderr
    assert module.state()["i2c_writes"] == 0


def test_beside_the_hdmi_buses_only_the_real_display_is_suggested_and_the_command_works():
    module = Oled(hdmi_buses=True)
    [command] = [line.split() for line in set_up(module).stderr.splitlines() if "--setup --device" in line]
    done = set_up(module, *command[2:])
    Check(done.stdout).says(0).has(display={"size": "21x8"}, bus={"device": "/dev/i2c-1", "address": "0x3c"})


@pytest.mark.parametrize("chip, address", [("ssd1306", 0x3C), ("st7036", 0x3C), ("aip31068", 0x3E)])
def test_an_adapter_that_accepts_every_empty_write_is_not_believed(chip, address):
    module = Module(chip, "i2c", "20x2", address=address, accepts_empty=True,
                    pixel_width=128, pixel_height=64)
    done = probe(module)
    assert done.returncode == 0 and done.stdout.count("  answers") == 1
    said = set_up(module, *named(module)).stderr
    assert "one of these" in said and "light chip answers" not in said
    module.assert_no_violations()
    module.unplug()
    done = probe(module)
    assert done.returncode == 1 and "  answers" not in done.stdout
    assert "nothing answers" in set_up(module, *named(module)).stderr


def test_a_bus_whose_sda_is_held_low_has_no_displays():
    module = Module(sda_is_low=True)
    for done in set_up(module), probe(module):
        said = done.stdout + done.stderr
        assert done.returncode == 1 and "held low" in said and "  answers" not in said


def test_a_pi_plate_is_found_after_lcdd():
    module = Module(bus="mcp23017", size="16x2", oscillator_khz=2000)
    plate = {"ConnectionType": "piplate", "Device": "/dev/i2c-1", "Port": "0x20", "Size": "16x2"}
    conf = ini({"server": server_section() | {"ServerScreen": "yes"}, "hd44780": plate})
    with Daemon(conf, program=LCDD, env=module.env):
        wait_for(lambda: b"".join(module.glass()).strip())
    done = set_up(module, *named(module))
    assert "board = piplate\n" in done.stdout, done.stderr
    assert_drives(module, done.stdout)


def left_registers(seed, bus):
    """For each port. The first two seeds make the first two registers read as a PCF8574 would."""
    generator = random.Random(seed)
    ports = [[generator.choice([0, 0xFF, generator.randrange(256)]) for _ in range(11)] for _ in "ab"]
    # IOCON, with BANK and SEQOP in every combination that the chip has.
    ports[0][5] = (seed & 1) << 7 & (0x80 if bus == "mcp23017" else 0) | (seed & 2) << 4
    if seed < 2:
        ports[0][:2], ports[1][0] = [0, 1], 1
    return ports


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("board", BOARDS)
def test_a_board_is_found_whatever_was_left_in_its_chip(board, seed):
    arguments, lit = BOARDS[board]
    module = Module(**arguments, i2c_hz=400_000)
    module.leave_expander(seed * 37 % 256, left_registers(seed, module.bus), pointer=seed)
    done = set_up(module, *named(module), "--size", "20x4")
    assert f"board = {board}\n" in done.stdout and "read = no" not in done.stdout, done.stderr
    module.await_rows("glyphd", "set up")
    assert lit is None or module.state()["backlight"] == lit


@pytest.mark.parametrize("chip, left", [
    ("ssd1306", "2f"), ("ssd1306", "20 01 26 00"), ("sh1106", "a7 a0 81")])
def test_a_pixel_oled_is_found_after_another_program(chip, left):
    module = Oled(chip, i2c_hz=400_000, dummy_per_read=True)
    with luma(module) as show:
        show(["#" * 128] * 64)
    module.stray_bytes(*((0, value) for value in bytes.fromhex(left)))
    done = set_up(module, *named(module))
    assert f"board = {chip}-128x64\n" in done.stdout, done.stderr
    assert 0 < "".join(module.dots()).count("#") < 300
    assert module.state()["violations"] == 0, module.state()["first_violation"]


def test_a_wrong_picture_brings_the_menu_back():
    module = Oled("sh1106")
    with Person(module, *named(module)) as person:
        for board, answer in ("ssd1306-128x32", "n"), ("sh1106-128x64", "y"):
            person.answers("Which is it?", lambda: person.number_of(board))
            person.answers("whole frame", answer)
        assert "board = sh1106-128x64\n" in person.finish()


@pytest.mark.parametrize("size, letters", [("128x32", "21x8"), ("16x4", "16x4")])
def test_after_a_wrong_picture_the_menu_overrules_a_size_in_dots(size, letters):
    module = Oled(i2c_hz=400_000)
    with Person(module, *named(module), "--size", size) as person:
        for board, answer in ("ssd1306-128x32", "n"), ("ssd1306-128x64", "y"):
            person.answers("Which is it?", lambda: person.number_of(board))
            person.answers("whole frame", answer)
        Check(person.finish()).has(display={"pixels": "128x64", "size": letters})


def test_no_file_is_written_for_a_picture_that_stays_wrong(tmp_path):
    module, path = Oled(), tmp_path / "glyphd.conf"
    path.write_text("mine")
    with Person(module, *named(module), "--output", path) as person:
        for question, answer in ("Replace it", "y"), ("Which is it?", 1), ("whole frame", "n"):
            person.answers(question, answer)
        person.answers("Which is it?", lambda: person.number_of("none"))
        assert person.finish(1) == ""
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "mine"


@pytest.mark.parametrize("again", ["y", "n"])
def test_a_wrong_picture_on_a_backpack_reopens_every_choice(again):
    module = Module(npn_light=True)
    with Person(module, *named(module), "--size", "16x2") as person:
        for question, answer in ("an OLED", "y"), ('say "glyphd"', "n"), ("again?", again):
            person.answers(question, answer)
        if again == "n":
            assert person.finish(1) == ""
            return
        for question, answer in ("an OLED", "n"), ("backlight on", "y"), ("last number", 20), ("rows", 4):
            person.answers(question, answer)
        confirms(person, module)
        text = person.finish()
    assert "ws0010" not in text
    assert_drives(module, text, 1)


@pytest.mark.parametrize("npn_light", [False, True])
def test_a_ws0010_is_named_before_it_is_first_started(npn_light):
    module = Module("ws0010", size="16x2", npn_light=npn_light)
    with Person(module, *named(module)) as person:
        person.sees("Is it an OLED")
        assert all(is_read for *_, is_read in module.transfers())
        for question, answer in ("[y/N]", "y"), ("last number", 16), ("rows show", 2):
            person.answers(question, answer)
        confirms(person, module)
        text = person.finish()
    assert "controller = ws0010\n" in text
    assert_drives(module, text)
    assert "controller = ws0010" in set_up(module, *named(module)).stderr


def test_a_write_that_fails_leaves_the_old_file_in_its_place(tmp_path):
    module, path = Oled(), tmp_path / "glyphd.conf"
    path.write_text("mine")
    with Person(module, *named(module), "--output", path) as person:
        person.sees("Replace it")
        resource.prlimit(person.process.pid, resource.RLIMIT_FSIZE, (20, 20))
        for question, answer in ("[y/N]", "y"), ("Which is it?", 1), ("whole frame", "y"):
            person.answers(question, answer)
        person.sees("The old file is unchanged")
        assert "board = ssd1306" in person.finish(1)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "mine"


def test_a_device_is_written_through():
    module = Oled()
    assert "board = ssd1306" in set_up(module, *named(module), "--output", "/dev/stdout").stdout
    done = set_up(module, *named(module), "--output", "/dev/full")
    assert done.returncode == 1 and "No space" in done.stderr and "sudo" not in done.stderr


def test_only_a_socket_that_is_listened_on_means_that_glyphd_runs(tmp_path):
    module = Oled()
    module.env["RUNTIME_DIRECTORY"] = str(tmp_path)
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(tmp_path / "socket"))
        listener.listen()
        said = set_up(module, *named(module)).stderr
        assert "glyphd is running" in said and "systemctl restart" in said
    said = set_up(module, *named(module)).stderr
    assert "running" not in said and "restart" not in said


def test_it_asks_what_is_on_a_port_with_unknown_ids_and_again_after_a_no():
    with Ezio() as display:
        done = set_up(display, "--device", display.path)
        assert done.returncode == 1 and "nothing was sent" in done.stderr and not display.received
        with Person(display, "--device", display.path) as person:
            for answers in [('say "glyphd"', "n"), ("again?", "y")], [('say "glyphd"', "y")]:
                person.answers("Which is it?", lambda: person.number_of("EZIO"))
                for question, answer in answers:
                    person.answers(question, answer)
            Check(person.finish()).says(0).has(bus={"type": "ezio", "device": display.path})
        display.await_rows("glyphd", "set up")


def test_a_relative_path_is_written_in_full():
    with Sure("20x4") as display, Person(display, "--device", os.path.relpath(display.path)) as person:
        person.answers("Which is it?", lambda: person.number_of("SURE"))
        for question, answer in ("columns", 20), ("rows", 4), ('say "glyphd"', "y"):
            person.answers(question, answer)
        Check(person.finish()).says(0).has(bus={"device": display.path})


@pytest.mark.parametrize("model, first, choice, controller", [
    (Sure, "SURE", "SURE", "sure"), (Vfd, "Matrix Orbital LCD", "Matrix Orbital VFD", "matrix-orbital-vfd")])
def test_usb_ids_that_are_shared_only_order_the_menu(model, first, choice, controller):
    with model("20x4") as display, Person(display) as person:
        person.answers("Is /dev/ttyUSB0 the display?", "y")
        person.sees("Which is it?")
        assert not display.received and person.number_of(first) == "1" and person.number_of("EZIO")
        for question, answer in ("]", person.number_of(choice)), ("columns", 20), ("rows", 4), ("say", "y"):
            person.answers(question, answer)
        Check(person.finish()).has(display={"controller": controller, "size": "20x4"})


def test_the_module_on_an_lcd2usb_may_be_a_ws0010():
    with Lcd2usb("16x2") as display, Person(display, "--device", "1-2", "--size", "16x2") as person:
        person.answers("Is it an OLED", "y")
        person.answers('say "glyphd"', "y")
        Check(person.finish()).says(0).has(display={"controller": "ws0010"})


def test_adafruits_backpack_is_to_be_replugged_for_a_new_size():
    with Adafruit("20x4") as display:
        done = set_up(display, "--device", "/dev/ttyUSB0", "--size", "20x4")
        assert done.returncode == 0 and "replug it once" in done.stderr

"""Pixel OLEDs. Pictures are compared dot by dot with the model's glass."""
import contextlib
import errno
import random
import re
import socket
import threading

import pytest

from harness.checking import Check
from harness.client import Client
from harness.dots import (CAPITALS, HAS_FREETYPE, area, at_origin, bounds, enlarged, is_solid, islands, lit,
                          needs_freetype)
from harness.luma_oled import luma
from harness.programs import GLYPHCTL, TIMEOUT_S, Daemon, await_repair_rounds, run, wait_for
from harness.shell import Job
from standin import FOR_EVER, SMBUS_BLOCK, SMBUS_BYTE_DATA
from standin.oled import WIDTH, Oled, noise, pbm, reported, svg_dots
from standin.wirings import drawing

FAST = dict(i2c_hz=400_000)
SETUPS = [
    *((chip, bus, 64, {}) for chip in ("ssd1306", "sh1106", "ssd1309") for bus in ("i2c", "spi")),
    ("ssd1306", "i2c", 32, {}), ("ssd1306", "spi", 32, {}),
    ("ssd1306", "i2c", 64, dict(i2c_functions=SMBUS_BLOCK, hides_status=True)),
    ("sh1106", "i2c", 64, dict(i2c_functions=SMBUS_BYTE_DATA)), ("ssd1309", "i2c", 64, dict(cp2112=True)),
]
each_setup = pytest.mark.parametrize("chip, bus, height, more", SETUPS, ids=str)
# Inverse, scrolling or read-modify-write, vertical addressing, a start line, a lock; then half a command.
LEFT_BEHIND = {
    "ssd1306": "a7 20 01 21 10 20 5b d3 07 d6 01 8d 10 a0 2f 26 00", "sh1106": "a7 5b d3 07 c0 e0 a8",
    "ssd1309": "a7 20 01 22 02 03 5b a5 2f fd 16 81",
}
# The HD44780's H, and a glyph with one dot in each corner.
LETTER = ["#...#"] * 3 + ["#####"] + ["#...#"] * 3 + ["....."]
CORNERS = "1100000000000011"


def upset(module):
    module.stray_bytes(*((0, value) for value in bytes.fromhex(LEFT_BEHIND[module.chip])))


def wire_bytes(module, client, command):
    """On I2C, with the addresses. A message also has a start and a stop bit."""
    client.rows()
    before = module.state()
    client.do(command)
    client.rows()
    after = module.state()
    clocks = (after["wire_ns"] - before["wire_ns"]) * module.i2c_hz / 1e9
    return round((clocks - 2 * (after["i2c_writes"] - before["i2c_writes"])) / 9)


@pytest.mark.parametrize("chip, height", [("ssd1306", 64), ("ssd1306", 32), ("sh1106", 64), ("ssd1309", 64)])
def test_luma_draws_rightly_on_the_model(chip, height):
    module = Oled(chip, height=height, **FAST)
    with luma(module) as show:
        for seed in range(2):
            show(noise(seed, height))
            assert module.dots() == noise(seed, height)
    assert module.state()["violations"] == 0


@each_setup
@pytest.mark.parametrize("start", ["cold", "upset"])
def test_every_dot_is_right_from_a_ram_full_of_noise(chip, bus, height, more, start):
    module = Oled(chip, bus, height, **FAST, **more)
    if start == "upset":
        upset(module)
    generator, picture = random.Random(1), noise(0, height)
    with module.daemon(display={"heal": "off"}) as daemon:
        for step in range(12):
            daemon.ctl("image", "-", stdin=pbm(picture))
            module.await_dots(picture)
            # A patch changes, and now and then everything scrolls.
            left, top = generator.randrange(WIDTH), generator.randrange(height)
            patch = noise(step, generator.randint(1, height - top), generator.randint(1, WIDTH - left))
            for y, row in enumerate(patch, top):
                picture[y] = picture[y][:left] + row + picture[y][left + len(row):]
            picture = picture[8:] + noise(step, 8) if step % 3 == 1 else picture
        assert reported(daemon, height) == module.dots()
    module.assert_no_violations()


@each_setup
def test_repair_is_unseen_and_heals_a_power_cycle_within_two_rounds(chip, bus, height, more):
    module, picture = Oled(chip, bus, height, **FAST, **more), noise(0, height)
    with module.daemon(display={"heal": "50ms"}) as daemon:
        daemon.ctl("image", "-", stdin=pbm(picture))
        module.await_dots(picture)
        module.watch()
        await_repair_rounds(daemon, 2 if bus == "spi" else 9)
        assert module.state()["glass_changes"] == 0
        module.inject(watching=False)
        module.assert_no_violations()
        module.power_cycle()
        # A round may have begun uncounted, and only a further check shows that the second has ended.
        await_repair_rounds(daemon, 4)
        assert module.dots() == picture
        upset(module)
        module.scramble_ram()
        await_repair_rounds(daemon, 2 + (8 + 64 if daemon.status()["readable"] == "yes" else 2))
        assert module.dots() == picture


@pytest.mark.parametrize("chip", ["ssd1306", "sh1106", "ssd1309"])
def test_repair_does_not_hide_a_power_cycle_that_interrupts_it(chip):
    module, picture = Oled(chip, **FAST), noise(0)
    with module.daemon(display={"heal": "50ms"}) as daemon:
        daemon.ctl("image", "-", stdin=pbm(picture))
        module.await_dots(picture)
        # Among the settings: "not inverted".
        module.inject(power_fails_at=0xA6)
        wait_for(lambda: daemon.status()["repairs"], 1)
        module.await_dots(picture)


@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_an_sh1106s_pump_is_set_whenever_it_lights_up_and_never_while_it_is_lit(bus):
    module, picture = Oled("sh1106", bus, wiring="dc=24" if bus == "spi" else None, **FAST), noise(0)

    def stop_pump():
        module.stray_bytes((0, 0xAE), (0, 0xAD), (0, 0x8A), (0, 0xAF))

    stop_pump()
    with module.daemon(display={"heal": "off"}) as daemon:
        daemon.ctl("image", "-", stdin=pbm(picture))
        module.await_dots(picture)
        stop_pump()
        daemon.ctl("power", "off")
        wait_for(lambda: not module.chip_state()["on"])
        daemon.ctl("power", "on")
        module.await_dots(picture)
    module.assert_no_violations()


def test_a_failed_read_of_the_status_blinks_nothing_and_hides_no_power_cycle():
    module, picture = Oled(**FAST), noise(0)
    with module.daemon(display={"heal": "50ms"}) as daemon:
        daemon.ctl("image", "-", stdin=pbm(picture))
        module.await_dots(picture)
        module.watch()
        module.inject(refused_reads=1)
        await_repair_rounds(daemon, 4)
        assert module.fault("refused_reads") == module.state()["glass_changes"] == 0
        module.inject(watching=False, refused_reads=FOR_EVER)
        module.power_cycle()
        await_repair_rounds(daemon, 4)
        assert module.dots() == picture


def drive_at(module, daemon, percent):
    """The precharge and deselect level at this brightness, which self-repair must leave as they are."""
    daemon.ctl("brightness", str(percent))
    wait_for(lambda: module.chip_state()["registers"][2 * 0x81], percent * 255 // 100)
    before = module.chip_state()["registers"]
    await_repair_rounds(daemon, 9)
    after = module.chip_state()["registers"]
    assert all(before[2 * command] == after[2 * command] for command in (0x81, 0xD9, 0xDB))
    return after[2 * 0xD9], after[2 * 0xDB]


def test_an_ssd1306_is_dimmed_by_its_precharge_and_deselect_level_too():
    module = Oled(**FAST)
    with module.daemon(display={"heal": "50ms"}) as daemon:
        drives = [drive_at(module, daemon, percent) for percent in (1, 10, 20, 40, 50, 100)]
    assert drives[0] == (0x22, 0x00) and drives[-2:] == [(0xF1, 0x40)] * 2
    assert all(list(values) == sorted(values) for values in zip(*drives))
    # Its datasheet lists only these deselect levels.
    assert {level for _, level in drives[:-2]} == {0x00, 0x20, 0x30}
    module.assert_no_violations()


@pytest.mark.parametrize("chip, keys, drive", [
    ("ssd1306", {"deep_dimming": "no"}, (0xF1, 0x40)), ("sh1106", {}, (0x22, 0x35)),
    ("ssd1309", {}, (0xD3, 0x20))])
def test_the_others_are_dimmed_by_contrast_alone(chip, keys, drive):
    module = Oled(chip, **FAST)
    with module.daemon(display={"heal": "50ms"} | keys) as daemon:
        assert drive_at(module, daemon, 1) == drive


def rounds_and_wire_ns(module, client):
    """Both as of one moment."""
    def sample():
        return int(client.status()["checks"]), module.state()["wire_ns"], int(client.status()["checks"])
    return wait_for(sample, lambda seen: seen[0] == seen[2])[:2]


@pytest.mark.parametrize("more", [{}, dict(hides_status=True), dict(hides_status=True, smbus_only=True)])
def test_repair_takes_under_3_percent_of_the_bus(more):
    module = Oled(**more)
    with module.daemon(display={"heal": "100ms"}) as daemon, Client(daemon) as client:
        await_repair_rounds(client, 1)
        first_round, first_ns = rounds_and_wire_ns(module, client)
        await_repair_rounds(client, 24)
        last_round, last_ns = rounds_and_wire_ns(module, client)
        # By default a round has 2 s. One more may have been under way.
        assert (last_ns - first_ns) / (last_round - first_round + 1) < 0.03 * 2e9


@pytest.mark.parametrize("size, height, left, top, across, down", [
    (None, 64, 1, 0, 1, 1), (None, 32, 1, 0, 1, 1), ("20x4", 64, 4, 0, 1, 2), ("20x4", 32, 4, 0, 1, 1),
    ("16x2", 64, 16, 16, 1, 2), ("10x2", 64, 4, 0, 2, 4), ("16x3", 32, 16, 4, 1, 1)])
def test_a_grid_is_centred_and_as_large_as_fits(size, height, left, top, across, down):
    module = Oled(height=height, **FAST)
    with drawing(module, display={"size": size, "font": "builtin"}) as client:
        client.do(f"glyph_set c {CORNERS}")
        client.show("█:c:H")
        client.rows()
        dots, width = lit(module.dots()), 6 * across
        cells = [dots & area(left + n * width, top, width, 8 * down) for n in range(3)]
        assert cells[0] == area(left, top, width, 8 * down) and dots == set().union(*cells)
        # A pattern or a letter is enlarged alike in both directions, and stands in the middle of its row.
        corners = enlarged({(0, 0), (4, 0), (0, 7), (4, 7)}, across)
        assert at_origin(cells[1]) == corners and bounds(cells[1]).left == left + width
        assert at_origin(cells[2]) == enlarged(lit(LETTER), across)
        assert abs(bounds(cells[2]).top + bounds(cells[2]).bottom - 2 * top - 8 * down) <= 1


def test_glyphs_are_unlimited_and_blocks_and_bars_have_no_gaps_between_their_cells():
    module = Oled(**FAST)
    with drawing(module) as client:
        client.do(*(f"glyph_set g{n} {n + 1:02x}{'00' * 7}" for n in range(21)))
        client.show("".join(f":g{n}:" for n in range(21)), "███")
        client.do("widget_add s h hbar", "widget_set s h 1 3 52", "widget_add s a vbar",
                  "widget_set s a 1 8 12", "widget_add s b vbar", "widget_set s b 2 8 12")
        client.rows()
        dots = module.dots()
        glyphs = "".join(f"{n + 1:05b}0" for n in range(21)).replace("0", ".").replace("1", "#")
        assert dots[0] == f".{glyphs}."
        assert [row.rstrip(".") for row in dots[8:16]] == ["." + "#" * 18] * 8
        # The bar's outline takes the blank rest of its row, of which 52 in 105 dots are asked for.
        fill, outline = sorted(islands(lit(dots[16:24]), corners=True), key=lambda group: bounds(group).width)
        assert bounds(outline).width >= 122 and is_solid(fill)
        assert bounds(fill).width == round((bounds(outline).width - 4) * 52 / 105)
        assert [row.rstrip(".") for row in dots[51:]] == [""] + [".#####.#####"] * 12


@needs_freetype
@pytest.mark.parametrize("height, capital", [(32, 2 * CAPITALS[24]), (64, 2 * CAPITALS[32])])
def test_each_big_digit_is_one_unbroken_shape_with_its_holes(height, capital):
    """Terminus has a stroke through its zero."""
    with Daemon(display={"controller": "ssd1306", "pixels": f"128x{height}"}) as daemon:
        for digit, holes in zip("0123456789", [2, 0, 0, 0, 1, 0, 1, 0, 2, 1]):
            daemon.ctl("big", digit)
            dots = lit(reported(daemon, height))
            dark = {(x, y) for x in range(-1, WIDTH + 1) for y in range(-1, height + 1)} - dots
            assert (len(islands(dots)), len(islands(dark)) - 1) == (1, holes), digit
            assert len({y for _, y in dots}) == capital


def test_lcdprocs_big_numbers_keep_to_their_columns():
    with Daemon(display={"controller": "ssd1306", "size": "20x4"}) as daemon, Client(daemon) as client:
        client.open_screen()
        client.do("widget_add s a num", "widget_set s a 1 1", "widget_add s b num", "widget_set s b 4 10")
        *dots, digit = sorted(islands(lit(reported(daemon))), key=len)
        assert [{(x - 4) // 6 for x, _ in group} for group in dots] == [{3}, {3}]
        assert {(x - 4) // 6 for x, _ in digit} <= {0, 1, 2}
        # The next size of either font would be wider than three cells.
        assert bounds(digit).height == (2 * CAPITALS[20] if HAS_FREETYPE else 3 * 7)


@pytest.mark.parametrize("chip", ["ssd1306", "sh1106"])
def test_only_what_changed_is_sent(chip):
    module = Oled(chip)
    with drawing(module) as client:
        client.show("12:38", *["other rows"] * 7)
        # Two addresses and control bytes, a page and a column or a window, and at most five columns.
        assert wire_bytes(module, client, "widget_set s r1 1 1 12:39") <= 15
        assert wire_bytes(module, client, "widget_set s r1 1 1 12:30") <= 12
        assert wire_bytes(module, client, "widget_set s r1 1 1 12:30") == 0


@pytest.mark.parametrize("chip, height, size", [("ssd1306", 64, None), ("sh1106", 64, None),
                                                ("ssd1306", 32, None), ("ssd1306", 64, "20x4")])
def test_a_log_scrolls_by_the_start_line_unless_a_heading_would_jump(chip, height, size):
    module, generator = Oled(chip, height=height, **FAST), random.Random(2)
    with drawing(module, display={"size": size}) as client:
        cols, rows = map(int, client.status()["size"].split("x"))
        client.do("widget_add s log region", f"widget_set s log 1 1 {cols} {rows} wrap 0")

        def add_line():
            line = "".join(generator.choices("abcxyz0123", k=cols))
            return wire_bytes(module, client, f"region_append s log {line}")

        costs = [add_line() for _ in range(rows + 10)]
        assert max(costs[rows:]) <= 126 * (height // 8 // rows) + 20
        assert module.dots() == reported(client.daemon, height)
        client.do(f"widget_set s log 1 2 {cols} {rows} wrap 0", "widget_set s r1 1 1 Heading")
        client.rows()
        start_line = module.chip_state()["start_line"]
        add_line()
        assert module.chip_state()["start_line"] == start_line
    module.assert_no_violations()


def test_flip_turns_the_picture():
    for chip in "ssd1306", "sh1106":
        module = Oled(chip, **FAST)
        with module.daemon(display={"flip": "yes"}) as daemon:
            daemon.ctl("image", "-", stdin=pbm(noise(3)))
            module.await_dots([row[::-1] for row in reversed(noise(3))])


def test_the_picture_wanders_by_a_dot_and_loses_none():
    module = Oled(**FAST)
    with drawing(module, display={"size": "16x2", "wander": "100ms", "font": "builtin"}) as client:
        client.show("H")
        home = {(16 + x, 20 + y) for x, y in lit(LETTER)}
        for right, down in (1, 0), (-1, 0), (0, 1), (0, -1):
            wait_for(lambda: lit(module.dots()), {(x + right, y + down) for x, y in home})
        # This picture touches the left and right edges, so it can only move up and down.
        picture = ["." * WIDTH, *noise(4, 62), "." * WIDTH]
        client.daemon.ctl("image", "-", "--priority", "alert", stdin=pbm(picture))
        places = [picture[rows:] + picture[:rows] for rows in (0, 1, -1)]
        for place in places:
            wait_for(lambda: reported(client.daemon), lambda dots: dots in places)
            module.await_dots(place)


def test_it_dims_sleeps_and_wakes_whole_after_a_power_cycle_in_the_dark():
    module = Oled(**FAST)
    with module.daemon(display={"heal": "50ms"}) as daemon:
        daemon.ctl("image", "-", stdin=pbm(noise(5)))
        daemon.ctl("brightness", "20")
        wait_for(lambda: module.chip_state()["registers"][2 * 0x81], 51)
        assert "brightness" in daemon.ctl("contrast", "20", expect=1).stderr
        daemon.reload(**module.sections(display={"heal": "50ms"}, screens={"sleep": "100ms"}))
        wait_for(lambda: not module.chip_state()["on"])
        module.power_cycle()
        daemon.ctl("backlight", "on", "--for", "1h")
        module.await_dots(noise(5))
        module.fail_calls(errno.EIO, count=3)
        daemon.ctl("image", "-", stdin=pbm(noise(6)))
        module.await_dots(noise(6))


@pytest.mark.parametrize("board, module_arguments, key, line, flipped", [
    ("pioled", dict(height=32), None, None, False),
    ("waveshare-poe-hat", dict(height=32), None, None, False),
    ("oled-bonnet", dict(keys=[f"!{n}" for n in (4, 5, 6, 17, 22, 23, 27)]), "Up", 17, False),
    ("waveshare-oled-hat", dict(chip="sh1106", bus="spi",
                                keys=[f"!{n}" for n in (5, 6, 13, 16, 19, 20, 21, 26)]), "Down", 19, True),
])
def test_a_board_is_all_that_it_needs(board, module_arguments, key, line, flipped):
    module = Oled(**module_arguments)
    picture = noise(7, module.height)
    with Daemon(env=module.env, bus={"board": board}) as daemon, Client(daemon) as client:
        daemon.ctl("image", "-", stdin=pbm(picture))
        module.await_dots([row[::-1] for row in reversed(picture)] if flipped else picture)
        assert daemon.status()["keys_problem"] == ""
        if key:
            client.do(f"key_wait {key}")
            wait_for(lambda: client.status()["frames"] != "0")
            module.set_key(line, True)
            assert key in client.event()
    module.assert_no_violations()


def test_a_kept_picture_outlasts_a_restart_and_a_change_of_display():
    daemon = Daemon(display={"controller": "sh1106"})
    with daemon:
        daemon.ctl("image", "-", stdin=pbm(noise(8)))
        daemon.stop()
        daemon.start()
        assert reported(daemon) == noise(8)
        # The screen is now too tall. With slow frames it stays at its top for long enough.
        daemon.reload(display={"controller": "ws0010", "size": "20x2", "mode": "graphic"},
                      screens={"frame_interval": "1s"})
        assert [row[:100] for row in reported(daemon, 16)] == [row[:100] for row in noise(8)[:16]]


def test_a_picture_shares_the_screen_with_text():
    with Daemon(display={"controller": "ssd1306"}) as daemon:
        daemon.ctl("show", "--row", "1", "H")
        assert "128x16 fit" in daemon.ctl("image", "--rows", "3-4", "-", stdin=pbm(noise(9))).stderr
        dots = reported(daemon)
        assert dots[16:32] == noise(9)[:16]
        assert lit(dots[:16] + dots[32:]) == {(x + 1, y) for x, y in lit(LETTER)}


@pytest.mark.parametrize("pixels, size, words", [
    ("128x64", "20x4", "pixelwid 128 pixelhgt 64 rowhgt 16"),
    ("128x32", "16x3", "pixelwid 128 pixelhgt 32 rowhgt 8")])
def test_the_capabilities_give_the_size_in_dots(pixels, size, words):
    with Daemon(display={"controller": "ssd1306", "pixels": pixels, "size": size}) as daemon:
        with Client(daemon) as client:
            assert f" pixels {words}" in client.ask("capabilities")


@contextlib.contextmanager
def scripted_daemon(**replies):
    """Gives a glyphctl command line for a server of 12x1 that answers other commands with `success`."""
    replies = {"hello": "connect LCDproc 0.5.9 protocol 0.3 lcd wid 12 hgt 1 cellwid 5 cellhgt 8",
               "capabilities": "capabilities glyphd 1.1.0 snapshot pixels"} | replies

    def serve():
        connection, _ = listener.accept()
        with connection, connection.makefile() as lines, contextlib.suppress(ConnectionError):
            for line in lines:
                connection.sendall(replies.get(line.split()[0], "success").encode() + b"\n")

    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(TIMEOUT_S)
        thread = threading.Thread(target=serve)
        thread.start()
        yield GLYPHCTL, "-s", f"127.0.0.1:{listener.getsockname()[1]}"
        thread.join()


def test_an_image_names_a_daemon_that_does_not_give_its_size_in_dots():
    with scripted_daemon() as glyphctl:
        done = run(*glyphctl, "image", "-", stdin=pbm(noise(0)))
    assert done.returncode == 1 and "too old" in done.stderr


def test_a_snapshot_has_the_width_that_the_daemon_reports():
    glass = ["glass 12 1 white on none 1 1 text oled", "pixels 72 40 " + "000000ffffffffff" * 72,
             'row 1 "" ' + "00" * 8 * 12, "success"]
    with scripted_daemon(snapshot="\n".join(glass)) as glyphctl:
        svg = run(*glyphctl, "snapshot", "--svg", "-").stdout
    assert svg_dots(svg, 40) == ["#" * 72 + "." * (WIDTH - 72)] * 40
    width, height = map(int, re.search(r'width="(\d+)" height="(\d+)"', svg).groups())
    assert width - height == 5 * (72 - 40)


@pytest.mark.parametrize("size, height", [(None, 64), (None, 32), ("20x4", 64)])
def test_lcdproc_runs_unchanged(size, height):
    module = Oled(height=height, **FAST)
    with module.daemon(display={"size": size}) as daemon:
        with Job("lcdproc", "-f", "-c", "/dev/null", "-s", "127.0.0.1", "-p", str(daemon.port), "C"):
            wait_for(daemon.rows, lambda rows: any("Usr" in row for row in rows))
            wait_for(lambda: module.dots() == reported(daemon, height))
    module.assert_no_violations()


def test_the_test_pattern_reaches_every_edge():
    module = Oled("sh1106", **FAST)
    assert run(*module.daemon(flags=["--test-pattern"]).command, env=module.env).returncode == 0
    dots = module.dots()
    assert dots[0] == dots[63] == "#" * WIDTH and {row[0] + row[-1] for row in dots} == {"##"}


@pytest.mark.parametrize("text, line, words", [
    ("size = 128x64", 3, "belongs in pixels"), ("pixels = 128x32\nsize = 21x8", 4, "at most 4 rows"),
    ("pixels = 64x64", 3, "64x48"), ("[bus]\ntype = spi", 2, "missing pin dc"),
    ("[bus]\ntype = pcf8574", 4, "i2c or spi"), ("rom = a00", 3, "unknown key"),
    ("[bus]\ntype = spi\nspeed = 8MHz\n[pins]\ndc = 24", 5, "4000000"),
])
def test_a_mistake_is_named(text, line, words):
    Check(f"[display]\ncontroller = sh1106\n{text}").says(1, (line, words))


def test_a_board_brings_its_familys_keys():
    printed = Check("[display]\nflip = yes\nwander = off\n[bus]\nboard = pioled").says(0).has(
        display={"size": "21x4", "flip": "yes", "wander": "off"}, bus={"address": "0x3c"}).printed
    assert Check(printed).says(0).printed == printed

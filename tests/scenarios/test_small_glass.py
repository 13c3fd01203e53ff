"""SSD1306s whose glass is narrower than their RAM. Pictures are compared with the model's glass."""
import random

import pytest

from harness.checking import Check
from harness.client import Client
from harness.luma_oled import luma
from harness.programs import Daemon, await_repair_rounds, run, wait_for
from standin.oled import Oled, noise, pbm, reported
from standin.wirings import drawing

GLASSES = [(96, 16), (72, 40), (64, 48), (64, 32)]
each_glass = pytest.mark.parametrize("width, height", GLASSES)
either_way_up = pytest.mark.parametrize("flip", ["no", "yes"])


def oled(width, height, bus="i2c", **more):
    return Oled("ssd1306", bus, height, width, i2c_hz=400_000, **more)


def turned(picture, flip):
    return [row[::-1] for row in reversed(picture)] if flip == "yes" else picture


# luma.oled has no 72x40. It starts a 96x16 at column 16, which owners see as a shift by 16 dots.
@pytest.mark.parametrize("width, height, shift", [(96, 16, 16), (64, 48, 0), (64, 32, 0)])
def test_luma_draws_on_the_model_as_on_the_module(width, height, shift):
    module, picture = oled(width, height), noise(0, height, width)
    with luma(module) as show:
        show(picture)
        assert [row[shift:] for row in module.dots()] == [row[:width - shift] for row in picture]
    module.assert_no_violations()


@each_glass
@either_way_up
@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_every_dot_is_right_in_pages_and_in_windows(width, height, flip, bus):
    module, generator, picture = oled(width, height, bus), random.Random(1), noise(0, height, width)
    modes = set()
    with module.daemon(display={"heal": "off", "flip": flip}) as daemon:
        for step in range(12):
            assert daemon.ctl("image", "-", stdin=pbm(picture)).stderr == ""
            module.await_dots(turned(picture, flip))
            assert reported(daemon, height, width) == picture
            modes.add(module.chip_state()["mode"])
            # A patch changes, which is a tall strip or part of a line. Now and then everything scrolls.
            left = generator.randrange(width - 4)
            patch = noise(step, height, 4) if step % 2 else noise(step, 1, width - left)
            for y, row in enumerate(patch):
                picture[y] = picture[y][:left] + row + picture[y][left + len(row):]
            picture = picture[8:] + noise(step, 8, width) if step % 3 == 2 else picture
    assert 0 in modes, "no window was used"
    module.assert_no_violations()


@each_glass
@either_way_up
@pytest.mark.parametrize("hides_status", [False, True])
def test_repair_is_unseen_and_heals_a_power_cycle(width, height, flip, hides_status):
    module, picture = oled(width, height, hides_status=hides_status), noise(0, height, width)
    with module.daemon(display={"heal": "50ms", "flip": flip}) as daemon:
        daemon.ctl("image", "-", stdin=pbm(picture))
        module.await_dots(turned(picture, flip))
        module.watch()
        await_repair_rounds(daemon, 9)
        assert module.state()["glass_changes"] == 0
        module.inject(watching=False)
        module.assert_no_violations()
        module.power_cycle()
        await_repair_rounds(daemon, 4)
        assert module.dots() == turned(picture, flip)
        # Without its internal current reference, a 72x40 has a third of its brightness.
        assert (module.chip_state()["registers"][2 * 0xAD] == 0x30) == (width == 72)
        module.scramble_ram()
        module.await_dots(turned(picture, flip))


@each_glass
@either_way_up
def test_a_log_scrolls_by_the_start_line_all_round_the_ram(width, height, flip):
    module, generator, cols, rows = oled(width, height), random.Random(2), width // 6, height // 8
    start_lines = set()
    with drawing(module, display={"flip": flip}) as client:
        client.do("widget_add s log region", f"widget_set s log 1 1 {cols} {rows} wrap 0")
        for _ in range(rows + 9):
            client.do("region_append s log " + "".join(generator.choices("abcxyz0123", k=cols)))
            assert turned(reported(client.daemon, height, width), flip) == module.dots()
            start_lines.add(module.chip_state()["start_line"])
    assert start_lines == set(range(0, 64, 8))
    module.assert_no_violations()


@each_glass
def test_a_board_is_all_that_it_needs(width, height):
    module, picture = oled(width, height), noise(3, height + 1, width + 1)
    with Daemon(env=module.env, bus={"board": f"ssd1306-{width}x{height}"}) as daemon:
        assert f"{width}x{height} fit" in daemon.ctl("image", "-", stdin=pbm(picture)).stderr
        module.await_dots([row[:width] for row in picture[:height]])
        assert daemon.status()["size"] == f"{width // 6}x{height // 8}"
        with Client(daemon) as client:
            assert f" pixelwid {width} pixelhgt {height} rowhgt 8" in client.ask("capabilities")
    module.assert_no_violations()


def test_a_reload_turns_glass_that_is_not_in_the_middle_of_the_ram():
    module, picture = oled(96, 16), noise(4, 16, 96)
    with module.daemon() as daemon:
        daemon.ctl("image", "-", stdin=pbm(picture))
        module.await_dots(picture)
        daemon.reload(**module.sections(display={"flip": "yes"}))
        wait_for(module.dots, turned(picture, "yes"))


@each_glass
def test_the_test_pattern_reaches_every_edge(width, height):
    module = oled(width, height)
    assert run(*module.daemon(flags=["--test-pattern"]).command, env=module.env).returncode == 0
    dots = module.dots()
    assert dots[0] == dots[-1] == "#" * width and {row[0] + row[-1] for row in dots} == {"##"}
    # The wedge must be plain to see, since it alone shows which way up the picture is.
    assert sum(row[1:width // 2].count("#") for row in dots[1:height // 2]) > width // 2 + 8


@each_glass
def test_text_at_the_left_edge_wanders_to_the_right_and_loses_no_dot(width, height):
    module = oled(width, height)
    with drawing(module, display={"wander": "100ms"}) as client:
        client.show("H")
        left = width % 6 // 2
        for start in left + 1, left:
            wait_for(lambda: module.dots()[3], ("." * start + "#####").ljust(width, "."))


@pytest.mark.parametrize("text, line, words", [
    ("controller = ssd1306\npixels = 72x40\nsize = 13x2", 4, "at most 5 rows of 12 letters; correct size"),
    ("size = 10x5\n[bus]\nboard = ssd1306-64x32", 2, "at most 4 rows of 10 letters"),
    ("controller = ssd1306\nsize = 64x48", 3, "belongs in pixels"),
    ("controller = sh1106\npixels = 64x48", 3, "need controller = ssd1306"),
    ("controller = ssd1309\npixels = 96x16", 3, "pixels must be 128x64 or 128x32"),
])
def test_a_mistake_is_named(text, line, words):
    Check(f"[display]\n{text}").says(1, (line, words))

"""image with --cols, --align and --invert."""
import random

import pytest

from harness.programs import Daemon
from standin.oled import pbm, svg_dots

SWAP = str.maketrans(".#", "#.")


def noise(width, height):
    generator = random.Random(0)
    return ["".join(generator.choices(".#", k=width)) for _ in range(height)]


def dots_of(daemon, width, height):
    return svg_dots(daemon.ctl("snapshot", "--svg", "-").stdout, height, width)


# The box is in dots, from its left edge to just past its right one. Cells at the edge include the margin.
@pytest.mark.parametrize("pixels, size, cols, box", [
    ("128x64", "21x8", "1-6", (0, 37)), ("128x64", "21x8", "16-21", (91, 128)),
    ("128x64", "21x8", "8-12", (43, 73)), ("128x64", "10x4", "2-4", (16, 52)),
    ("128x32", "16x4", "1-3", (0, 34)), ("72x40", "12x5", "8-12", (42, 72)),
    ("64x48", "10x6", "6-40", (32, 64)), ("96x16", "16x2", None, (0, 96))])
@pytest.mark.parametrize("align, share", [("left", 0), ("center", 0.5), ("right", 1)])
def test_a_picture_is_aligned_in_its_columns_and_leaves_the_rest(pixels, size, cols, box, align, share):
    width, height = map(int, pixels.split("x"))
    left, right = box
    picture = noise(21, height)
    with Daemon(display={"controller": "ssd1306", "pixels": pixels, "size": size}) as daemon:
        letters, rows = map(int, size.split("x"))
        daemon.ctl("show", *["H" * letters] * rows)
        before = dots_of(daemon, width, height)
        daemon.ctl("image", "--align", align, *(["--cols", cols] if cols else []), "-", stdin=pbm(picture))
        indent = "." * int((right - left - 21) * share)
        assert dots_of(daemon, width, height) == [
            text[:left] + (indent + row).ljust(right - left, ".") + text[right:]
            for text, row in zip(before, picture)]


def test_text_goes_beside_a_picture_and_both_outlast_a_restart():
    picture = noise(30, 24)
    with Daemon(display={"controller": "ssd1306"}) as daemon:
        daemon.ctl("image", "--cols", "1-5", "-", stdin=pbm(picture))
        daemon.ctl("show", "--row", "2", "--cols", "7-21", "Beside")
        daemon.stop()
        daemon.start()
        assert [row[:30] for row in dots_of(daemon, 128, 64)[:24]] == picture
        assert daemon.rows()[1][6:] == "Beside"


def test_invert_lights_only_the_pictures_own_white_dots():
    picture = noise(13, 11)
    with Daemon(display={"controller": "ssd1306"}) as daemon:
        daemon.ctl("image", "--invert", "--align", "right", "-", stdin=pbm(picture))
        assert dots_of(daemon, 128, 64) == [row.translate(SWAP).rjust(128, ".")
                                            for row in picture + [""] * 53]


@pytest.mark.parametrize("align", ["left", "center", "right"])
def test_a_picture_that_is_too_large_shows_its_top_left(align):
    picture = noise(300, 100)
    with Daemon(display={"controller": "ssd1306"}) as daemon:
        done = daemon.ctl("image", "--invert", "--align", align, "--cols", "2-3", "-", stdin=pbm(picture))
        assert "top left 12x64 fit" in done.stderr
        assert dots_of(daemon, 128, 64) == [("." * 7 + row[:12].translate(SWAP)).ljust(128, ".")
                                            for row in picture[:64]]


@pytest.mark.parametrize("align, invert, row", [
    ("left", [], "ab██    ijkl"), ("center", [], "ab  ██  ijkl"), ("right", [], "ab    ██ijkl"),
    ("right", ["--invert"], "ab      ijkl")])
def test_a_character_display_aligns_by_cells(daemon, align, invert, row):
    daemon.ctl("show", "abcdefghijkl", "second")
    daemon.ctl("image", "--cols", "3-8", "--align", align, *invert, "-", stdin=pbm(["#" * 10] * 8))
    assert daemon.rows()[:2] == [row, "second"]


@pytest.mark.parametrize("controller", ["hd44780", "ssd1306"])
def test_columns_beyond_the_display_are_named(controller):
    with Daemon(display={"controller": controller, "size": "10x2"}) as daemon:
        daemon.ctl("show", "text")
        done = daemon.ctl("image", "--cols", "11-40", "-", stdin=pbm(noise(200, 8)))
        assert "will not show" in done.stderr and daemon.rows() == ["text", ""]
        assert "left, center, right" in daemon.ctl("image", "--align", "top", "-", expect=2).stderr

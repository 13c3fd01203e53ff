"""The font files of a pixel display: the system's, the user's own, and those that cannot be used."""
import os
import pathlib
import shutil

import pytest

from harness.dots import (CAPITALS, DEJAVU, HAS_FREETYPE, TERMINUS, at_origin, bounds, islands,
                          needs_freetype, read, shape, snapshot)
from harness.glass import Glass, glass_of, oled
from harness.programs import Daemon, wait_for

as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can drop root")


def font_status(reporter):
    status = reporter.status()
    return status["font"], status["font_problem"]


def open_fonts(daemon):
    targets = map(os.path.realpath, pathlib.Path(f"/proc/{daemon.process.pid}/fd").iterdir())
    return sorted(target for target in targets if target.endswith((".otb", ".otf", ".ttf")))


def test_status_names_the_systems_font_or_says_why_there_is_none():
    with glass_of() as glass:
        font, problem = font_status(glass)
    assert (font, problem) == (TERMINUS, "") if HAS_FREETYPE else font == "builtin" and "freetype" in problem


def test_the_builtin_font_opens_no_file_and_is_enlarged_evenly():
    with glass_of(font="builtin") as glass:
        assert font_status(glass) == ("builtin", "") and not open_fonts(glass.daemon)
        for rows in 1, 3, 8:
            letter = bounds(glass.place("H", box=f"1 1 0 {rows}"))
            assert letter.width * 7 == letter.height * 5 and letter.height >= 4 * rows
        assert glass.place("漢") == glass.place("?")


def test_a_character_display_opens_no_font(daemon):
    daemon.ctl("show", "--large", "漢")
    assert not open_fonts(daemon) and not daemon.status().get("font_problem")


@needs_freetype
def test_the_users_font_gives_its_letters_and_unifont_those_that_it_lacks():
    with glass_of(font=DEJAVU) as glass:
        assert font_status(glass) == (DEJAVU, "")
        # Outlines can have any size, so only their proportions are known.
        for letter in "HWi":
            drawn, model = bounds(glass.place(letter, box="1 1 0 4")), bounds(shape(letter, DEJAVU, 100))
            assert drawn.height >= 18 and abs(drawn.width - drawn.height * model.width / model.height) <= 2
        assert len(islands(glass.place("Hello", box="1 1 0 4"), corners=True)) == 5
        assert [row.text for row in read(glass.place("漢字", box="1 1 0 2"), "漢字")[0]] == ["漢字"]


DAMAGES = {
    "missing": (lambda path: None, "No such file"),
    "empty": (pathlib.Path.touch, "not a font"),
    "text": (lambda path: path.write_text("[display]\n" * 99), "not a font"),
    "truncated outlines": (lambda path: path.write_bytes(pathlib.Path(DEJAVU).read_bytes()[:5000]), "font"),
    "truncated bitmaps": (lambda path: path.write_bytes(pathlib.Path(TERMINUS).read_bytes()[:5000]), "font"),
    "folder": (pathlib.Path.mkdir, "not a font"),
    "fifo": (os.mkfifo, "not a font"),
}


@needs_freetype
@pytest.mark.parametrize("damage", DAMAGES)
def test_the_builtin_font_serves_for_one_that_cannot_be_used_until_it_is_mended(tmp_path, damage):
    path, (make, cause) = tmp_path / "mine.ttf", DAMAGES[damage]
    make(path)
    with glass_of(font=path) as glass, glass_of(font="builtin") as builtin:
        font, problem = font_status(glass)
        assert font == "builtin" and cause in problem and f"font = {path}" in problem
        assert glass.daemon.log().count(problem) == 1
        assert glass.place("Door open") == builtin.place("Door open")
        (path.rmdir if path.is_dir() else lambda: path.unlink(missing_ok=True))()
        shutil.copy(TERMINUS, path)
        glass.daemon.reload(display=oled(font=path))
        assert font_status(glass) == (str(path), "")
        wait_for(lambda: [row.text for row in read(snapshot(glass), "Dorpen")[0]], ["Dooropen"])


@needs_freetype
@pytest.mark.parametrize("font", [TERMINUS, DEJAVU])
@pytest.mark.parametrize("new_bytes", [b"", b"\xff" * 800_000, bytes(range(256)) * 3000], ids=len)
def test_a_font_that_is_overwritten_while_in_use_does_no_harm(tmp_path, font, new_bytes):
    path = pathlib.Path(shutil.copy(font, tmp_path))
    with glass_of(font=path) as glass:
        assert glass.place("before")
        path.write_bytes(new_bytes)
        for rows in 2, 3, 4, 8:
            glass.place("Quick Жук 47", box=f"1 1 0 {rows}")
            assert "Quick" in glass.rows()[0]
        glass.daemon.reload(display=oled(font=path))
        assert font_status(glass)[0] == "builtin" and glass.place("after")


@needs_freetype
def test_a_font_is_opened_once_and_may_then_be_removed(tmp_path):
    path = pathlib.Path(shutil.copy(TERMINUS, tmp_path))
    with glass_of(font=path) as glass:
        path.unlink()
        assert at_origin(glass.place("Ж", box="1 1 0 3")) == at_origin(shape("Ж", TERMINUS, 32))


@needs_freetype
def test_a_reload_changes_the_font_of_what_is_shown_and_leaves_no_file_open():
    with glass_of() as glass:
        before, files = glass.place("Door"), open_fonts(glass.daemon)
        for font in DEJAVU, "builtin":
            glass.daemon.reload(display=oled(font=font))
            wait_for(lambda: snapshot(glass), lambda dots: dots != before)
            assert font_status(glass) == (font, "")
        glass.daemon.reload(display=oled())
        wait_for(lambda: snapshot(glass), before)
        assert open_fonts(glass.daemon) == files != []


@as_root
@needs_freetype
def test_fonts_are_opened_with_the_rights_of_glyphds_user(tmp_path):
    private = pathlib.Path(shutil.copy(DEJAVU, tmp_path))
    private.chmod(0o600)
    server = {"user": "nobody", "state": "off", "socket": "off"}
    with Daemon(server=server, display=oled(font=private)) as daemon, Glass(daemon, "128x64") as glass:
        assert "Permission denied" in font_status(glass)[1]
        daemon.folder.chmod(0o755)
        daemon.reload(server=server, display=oled())
        assert font_status(glass) == (TERMINUS, "")
        assert bounds(glass.place("H", box="1 1 0 3")).height == CAPITALS[32]
        assert [row.text for row in read(glass.place("漢😀", box="1 1 0 2"), "漢😀")[0]] == ["漢😀"]

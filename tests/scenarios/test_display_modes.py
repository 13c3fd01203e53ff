"""The cursor, the power, the 5x10 font, and the WS0010's font tables and graphic mode."""
import pytest

from harness.client import Client
from harness.programs import Daemon, wait_for
from standin import Module
from standin.wirings import GPIO_4, drawing, page, show

STAIRS = bytes([0x10, 0x18, 0x1C, 0x1E, 0x1F, 0x00, 0x01, 0x03])
# The same as columns from the left, with bit 0 on top.
STAIRS_COLUMNS = bytes([0x1F, 0x1E, 0x1C, 0x98, 0xD0])


def registers(module, *names, chip=0):
    state = module.state(chip)
    return tuple(state[name] for name in names)


def place_cursor(client, kind, x, y):
    client.do(f"screen_set s -cursor_x {x}", f"screen_set s -cursor_y {y}", f"screen_set s -cursor {kind}")


def test_the_hardware_cursor_returns_to_its_cell_after_every_write():
    module = Module()
    with drawing(module) as client:
        place_cursor(client, "under", 3, 4)
        for number in range(2):
            show(client, module, *page(module, number))
            wait_for(lambda: registers(module, "cursor", "blink", "ac"), (True, False, 0x56))
        place_cursor(client, "block", 1, 2)
        wait_for(lambda: registers(module, "blink", "ac"), (True, 0x40))
        place_cursor(client, "off", 1, 2)
        wait_for(lambda: registers(module, "cursor", "blink"), (False, False))


def test_on_a_40x4_only_one_controller_shows_the_cursor():
    module = Module(bus="gpio", size="40x4", wiring=GPIO_4 + " e2=22")
    with drawing(module) as client:
        for y, chip in (1, 0), (4, 1):
            place_cursor(client, "under", 40, y)
            wait_for(lambda: registers(module, "cursor", "ac", chip=chip), (True, 0x67 if chip else 0x27))
            assert not module.state(1 - chip)["cursor"]


@pytest.mark.parametrize("chip", ["hd44780", "ws0010"])
def test_the_text_is_kept_while_the_display_is_off(chip):
    module = Module(chip, size="16x2")
    with drawing(module) as client:
        show(client, module, *page(module))
        client.rows()
        since = module.state()["transfers"]
        client.do("display_power off")
        wait_for(lambda: registers(module, "on", "power"), (False, chip != "ws0010"))
        client.do("display_power on")
        module.await_rows(*page(module))
        assert not any(rs for _, rs, _, _ in module.transfers(since))


def test_the_5x10_font_has_four_tall_glyphs():
    module = Module(size="16x1")
    with drawing(module, display={"font": "5x10"}) as client:
        client.do(f"glyph_set stairs {STAIRS.hex()}", "glyph_set post 0404040404040404")
        client.show(":stairs::post:x")
        client.rows()
        state = module.state()
    assert (state["tall"], state["two_line"]) == (True, False)
    stairs, post = (state["cgram"][code // 2 * 16:][:11] for code in state["glass"][:2])
    assert stairs == STAIRS + b"\x01\x01\x00" and post == b"\x04" * 10 + b"\x00"


@pytest.mark.parametrize("table, rom", enumerate(["ft00", "ft01", "ft10", "ft11"]))
def test_the_oleds_font_tables(table, rom):
    module = Module("ws0010", "gpio", "16x2")
    with drawing(module, display={"rom": rom}) as client:
        show(client, module, "text")
        assert module.state()["font_table"] == table


@pytest.mark.parametrize("bus, size", [("gpio", "20x2"), ("spi", "16x2"), ("pcf8574", "16x2")])
def test_graphic_mode_draws_columns_and_rewrites_only_those_that_change(bus, size):
    module = Module("ws0010", bus, size)
    width = 5 * module.cols
    with drawing(module, display={"mode": "graphic"}) as client:
        client.do(f"glyph_set s {STAIRS.hex()}")
        client.show(":s:", " " * (module.cols - 1) + ":s:")
        client.rows()
        state = module.state()
        assert state["graphic"] and state["on"]
        assert state["pixels"][:width] == STAIRS_COLUMNS.ljust(width, b"\0")
        assert state["pixels"][128:128 + width] == STAIRS_COLUMNS.rjust(width, b"\0")

        client.do(f"glyph_set t 11{STAIRS[1:].hex()}")
        client.show(":t:")
        client.rows()
        assert [(rs, value) for _, rs, value, _ in module.transfers(state["transfers"])] == [
            (0, 0x84), (0, 0x40), (1, 0xD1)]
    module.assert_no_violations()


@pytest.mark.parametrize("display", [
    {"size": "16x1"}, {"size": "16x1", "layout": "linear", "font": "5x10"}, {"size": "40x4"},
    {"size": "20x2", "controller": "ws0010"}, {"size": "20x2", "controller": "ws0010", "mode": "graphic"},
], ids=str)
def test_the_virtual_module_shows_what_its_model_was_sent(display):
    cols, rows = map(int, display["size"].split("x"))
    with Daemon(display=display) as daemon, Client(daemon) as client:
        client.open_screen(rows)
        client.do(f"glyph_set s {STAIRS.hex()} S")
        for text in "0123456789" * 5, "123456789" + "0123456789" * 4:
            client.show(*[text[:cols - 1] + ":s:"] * rows)
            lines = [words for words in client.query("snapshot") if words[0] == "row"]
            shown = [(words[2][:-1], words[3][-16:]) for words in lines]
            assert shown == [(text[:cols - 1], STAIRS.hex())] * rows
        if "mode" not in display:
            place_cursor(client, "under", 12, rows)
            assert client.query("snapshot")[0][5:8] == ["line", "12", str(rows)]


def test_a_watcher_is_sent_a_change_between_the_cells_of_a_pixel_display():
    with Daemon(display={"controller": "ssd1306"}) as daemon, Client(daemon) as painter, \
            Client(daemon) as watcher:
        painter.open_screen()
        watcher.do("watch on")
        # One lit column, in every place of the first cells and the gaps between them, and in the margin.
        for x in [*range(14), 126, 127]:
            columns = "".join("f" * 16 if column == x else "0" * 16 for column in range(128))
            painter.do(f"widget_put s b bitmap 1 1 21 8 {columns}")
            while watcher.line() != f"pixels 128 64 {columns}":
                pass

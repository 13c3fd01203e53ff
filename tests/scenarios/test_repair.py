"""A still screen comes right again after any fault, and a healthy one never shows the repairs."""
import errno
import pathlib
import string
import time

import pytest

from harness.programs import await_repair_rounds, wait_for
from standin import Module
from standin.wirings import GPIO_4, WIRINGS, drawing, page, show, wired

QUICK = "50ms"
ARROW = bytes([0x04, 0x0E, 0x15, 0x04, 0x04, 0x04, 0x04, 0x00])
FAULTS = {
    "stray strobe": lambda module: module.stray_strobe(),
    "stray zero": lambda module: module.stray_strobe(bus=0),
    "stray data strobe": lambda module: module.stray_strobe(rs=1, bus=0x20),
    "shift": lambda module: module.stray_bytes((0, 0x18)),
    "cursor": lambda module: module.stray_bytes((0, 0x0F)),
    "display off": lambda module: module.stray_bytes((0, 0x08)),
    "clear": lambda module: module.stray_bytes((0, 0x01)),
    "entry mode": lambda module: module.stray_bytes((0, 0x05)),
    "one line": lambda module: module.stray_bytes((0, 0x30 if module.state()["eight_bit"] else 0x20)),
    "cell": lambda module: module.stray_bytes((0, 0xC3), (1, ord("?"))),
    "glyph": lambda module: module.stray_bytes((0, 0x40), *[(1, 0x1F)] * 64),
    "power cycle": Module.power_cycle,
}
OLED_FAULTS = {
    "oled power": lambda module: module.stray_bytes((0, 0x13)),
    "oled mode": lambda module: module.stray_bytes((0, 0x1F)),
}


def look(module):
    """All that a person sees, with glyphs as their dots."""
    states = [module.state(chip) for chip in range(1 + ("e2" in module.lines))]
    per_chip = module.cols * module.rows // len(states)
    cells = [states[at // per_chip]["cgram"][code * 8:code * 8 + 8] if code < 8 else code
             for at, code in enumerate(states[0]["glass"])]
    return cells, [(state["cursor"], state["blink"], state["increment"]) for state in states]


def show_still_screen(client, module):
    """A page with a glyph in its first cell. Returns its look."""
    rows = page(module)
    client.do(f"glyph_set up {ARROW.hex()}")
    client.show(":up:" + rows[0][1:], *rows[1:])
    cells = [ARROW, *"".join(rows).encode()[1:]]
    return wait_for(lambda: look(module), lambda seen: seen[0] == cells)


def counter(client, name):
    return int(client.status()[name])


LCD_WIRINGS = ["gpio", "gpio-8bit", "gpio-read", "gpio-8bit-read", "pcf8574", "mcp23008", "mcp23017",
               "mcp23017-8bit", "mcp23s17", "74hc595"]
CASES = [("hd44780", wiring) for wiring in LCD_WIRINGS] + [
    ("ws0010", wiring) for wiring in ("gpio", "pcf8574", "gpio-8080-8bit-read", "gpio-serial", "spi")]


@pytest.mark.parametrize("chip, wiring", CASES)
def test_every_fault_is_repaired(chip, wiring):
    module, sections = wired(wiring, chip, size="16x2", i2c_hz=400_000)
    with drawing(module, QUICK, **sections) as client:
        healthy = show_still_screen(client, module)
        for name, fault in (FAULTS | (OLED_FAULTS if chip == "ws0010" else {})).items():
            print(name)
            fault(module)
            await_repair_rounds(client, 2)
            wait_for(lambda: look(module), healthy)


@pytest.mark.parametrize("chip, wiring", CASES)
def test_a_healthy_display_never_blinks(chip, wiring):
    module, sections = wired(wiring, chip, size="16x2")
    with drawing(module, QUICK, **sections) as client:
        show_still_screen(client, module)
        client.rows()
        module.watch()
        since = module.state()["transfers"]
        await_repair_rounds(client, 4)
        assert module.state()["glass_changes"] == 0
        assert counter(client, "repairs") == 0
        sent = [(rs, value) for _, rs, value, _ in module.transfers(since)]
    module.assert_no_violations()
    assert (0, 0x01) not in sent and sum(rs for rs, _ in sent) >= 32 + 8


@pytest.mark.parametrize("chip", ["hd44780", "ws0010"])
def test_a_blind_resync_works_from_every_half_byte(chip):
    module, _ = wired("gpio", chip, size="16x2")
    with drawing(module, QUICK) as client:
        healthy = show_still_screen(client, module)
        for half in range(16):
            module.stray_strobe(bus=half << 4)
            await_repair_rounds(client, 2)
            wait_for(lambda: (look(module), module.state()["low_next"]), (healthy, False))


def test_two_rounds_of_the_default_period_mend_everything_on_a_blind_40x4():
    module = Module(size="40x4", wiring="rs=0 e2=1 e=2 bl=3 d4=4 d5=5 d6=6 d7=7")
    with drawing(module, heal=None) as client:
        healthy = show_still_screen(client, module)
        module.power_cycle()
        checks = counter(client, "checks")
        wait_for(lambda: look(module), healthy)
        assert counter(client, "checks") - checks <= 2


@pytest.mark.parametrize("wiring", ["pcf8574", "gpio-read", "gpio-8bit-read", "mcp23017"])
@pytest.mark.parametrize("fault", ["stray strobe", "power cycle"])
def test_a_module_that_can_be_read_counts_its_repairs(wiring, fault):
    module, sections = wired(wiring)
    with drawing(module, "200ms", **sections) as client:
        healthy = show_still_screen(client, module)
        client.rows()
        assert client.status()["readable"] == "yes"

        def is_counted():
            # One that falls in the middle of a round may be mended unseen.
            FAULTS[fault](module)
            await_repair_rounds(client, 2)
            return counter(client, "repairs")

        assert any(is_counted() for _ in range(4))
        wait_for(lambda: look(module), healthy)


def test_a_backpack_that_grounds_rw_is_found_out_and_healed_blindly():
    module = Module(wiring="rs=0 e=2 bl=3 d4=4 d5=5 d6=6 d7=7", oscillator_khz=190)
    with drawing(module, QUICK, pins={"rw": 1}) as client:
        healthy = show_still_screen(client, module)
        await_repair_rounds(client, 2)
        module.assert_no_violations()
        assert client.status()["readable"] == "no"
        assert "R/W is grounded" in client.daemon.log()
        module.stray_strobe()
        await_repair_rounds(client, 2)
        wait_for(lambda: look(module), healthy)


def test_a_ticker_that_has_stopped_is_unshifted_once_and_then_left_alone():
    module = Module(size="16x2")
    text = "The quick brown fox jumps over the lazy dog"
    with drawing(module, "200ms") as client:
        for at in range(5):
            show(client, module, text[at:at + 16], text[at + 20:at + 36])
        module.stray_bytes((0, 0x18))
        wait_for(lambda: module.state()["shift"], 0)
        await_repair_rounds(client, 2)
        module.await_rows(text[4:20], text[24:40])
        module.watch()
        await_repair_rounds(client, 2)
        assert module.state()["glass_changes"] == 0


def run_ticker(client, module, rounds):
    """Slide two rows without a pause, and return the last of them."""
    text = string.ascii_letters * 2
    last_check, at = counter(client, "checks") + rounds, 0
    while counter(client, "checks") < last_check or at % 52:
        at += 1
        rows = text[at % 52:][:module.cols], text[(at + 9) % 52:][:module.cols]
        client.show(*rows)
        client.query("snapshot")
    return rows


def shifts_undone(module):
    """How far a two-line display was shifted at each Home."""
    shift, shifts = 0, []
    for instruction in (value for _, rs, value, read in module.transfers() if not rs and not read):
        if instruction == 0x02:
            shifts.append(shift)
        shift = 0 if instruction in (1, 2) else (shift + {0x18: 1, 0x1C: -1}.get(instruction, 0)) % 40
    return shifts


def test_a_running_ticker_is_repaired_and_never_jolted():
    module = Module(size="16x2", oscillator_khz=190)
    with drawing(module, "1s") as client:
        shifts = wait_for(lambda: run_ticker(client, module, rounds=1) and shifts_undone(module), any)
        # At these, the 16 bytes that Home brings into view have been out of it, or in place.
        assert set(shifts) <= {0, *range(16, 25)}
        module.stray_bytes((0, 0x18))
        rows = run_ticker(client, module, rounds=4)
        assert module.glass() == [row.encode() for row in rows]


def test_a_module_with_no_memory_out_of_view_is_not_shifted_while_repair_is_on():
    for heal, shifts in ("1s", False), ("off", True):
        module = Module(size="40x2")
        with drawing(module, heal) as client:
            for at in range(4):
                show(client, module, string.ascii_letters[at:][:40], string.ascii_letters[at + 5:][:40])
            assert (module.state()["shift"] != 0) == shifts


def test_a_graphic_oled_is_repaired():
    module = Module("ws0010", "gpio", "20x2")
    with drawing(module, QUICK, display={"mode": "graphic"}) as client:
        client.show(*page(module))
        client.rows()

        def picture():
            state = module.state()
            return (state["graphic"], state["power"], state["on"],
                    state["pixels"][:100], state["pixels"][128:228])

        healthy = picture()
        for fault in (Module.power_cycle, Module.stray_strobe, lambda m: m.stray_bytes((0, 0x17))):
            fault(module)
            await_repair_rounds(client, 2)
            wait_for(picture, healthy)


def test_with_heal_off_the_panel_never_wakes():
    module = Module(bus="gpio", wiring=GPIO_4, keys=["!5"])
    with drawing(module, keys={"Enter": "!5"}) as client:
        show(client, module, "still")
        client.rows()
        tasks = list(pathlib.Path(f"/proc/{client.daemon.process.pid}/task").iterdir())

        def switches():
            statuses = [(task / "status").read_text() for task in tasks
                        if (task / "comm").read_text() == "panel\n"]
            assert len(statuses) == 1
            return statuses[0].split("voluntary_ctxt_switches:")[1].split()[0]

        def stays_asleep():
            before = switches(), module.state()["syscalls"]
            time.sleep(0.5)  # Only a span of time can show that nothing happens.
            return (switches(), module.state()["syscalls"]) == before

        wait_for(stays_asleep, seconds=3)


@pytest.mark.parametrize("wiring", ["pcf8574", "mcp23008", "mcp23s17"])
def test_an_unplugged_adapter_is_logged_once_and_clients_are_served(wiring):
    module, _ = wired(wiring)
    with drawing(module, QUICK) as client:
        show(client, module, "before")
        module.unplug()
        wait_for(lambda: counter(client, "bus_errors") >= 4)
        client.show("during")
        assert client.rows()[0] == "during" and client.status()["health"] == "offline"
        module.replug()
        module.await_rows("during")
        wait_for(lambda: client.status()["health"], "ok")
        assert counter(client, "repairs") >= 1
        errors = [line for line in client.daemon.log().splitlines() if "error:" in line]
        assert len(errors) == len(set(errors)) and 1 <= len(errors) <= 2


@pytest.mark.parametrize("wiring", ["gpio", "pcf8574", "74hc595"])
def test_a_device_node_may_come_late_and_go_again(wiring):
    module, _ = wired(wiring)
    module.remove_node()
    with drawing(module) as client:
        client.show("late")
        wait_for(lambda: counter(client, "bus_errors") >= 3)
        assert module.device in client.status()["problem"]
        assert client.daemon.log().count("error:") == 1
        module.restore_node()
        module.await_rows("late")
        client.rows()
        module.remove_node()
        client.show("again")
        wait_for(lambda: client.status()["health"], "offline")
        module.power_cycle()
        module.restore_node()
        module.await_rows("again")


@pytest.mark.parametrize("wiring", ["gpio", "pcf8574", "mcp23s17"])
def test_recovery_needs_no_right_to_open_the_device_again(wiring):
    module, _ = wired(wiring)
    with drawing(module) as client:
        show(client, module, "before")
        module.inject(open_error=errno.EACCES)
        module.fail_calls(count=1)
        show(client, module, "after")
        wait_for(lambda: counter(client, "bus_errors"), 1)


@pytest.mark.parametrize("error", [errno.EIO, errno.ETIMEDOUT, errno.EAGAIN, 0], ids=str)
@pytest.mark.parametrize("wiring", ["pcf8574", "mcp23017", "mcp23s17", "74hc595"])
def test_a_failed_or_short_call_loses_nothing(wiring, error):
    module, _ = wired(wiring, size="16x2")
    with drawing(module) as client:
        show(client, module, *page(module))
        client.rows()
        module.fail_calls(error, count=1)
        show(client, module, *page(module, 1))
        wait_for(lambda: (counter(client, "bus_errors"), counter(client, "repairs")), (1, 1))


@pytest.mark.parametrize("wiring", WIRINGS)
def test_a_call_may_fail_during_the_start(wiring):
    module, sections = wired(wiring, "hd44780" if wiring in LCD_WIRINGS else "ws0010", size="16x2")
    module.fail_calls(count=2, after=2 + 3 * list(WIRINGS).index(wiring) % 5)
    with drawing(module, **sections) as client:
        show(client, module, *page(module))
        assert module.fault("calls_to_fail") == 0 and counter(client, "bus_errors") >= 1


def test_any_call_of_a_busy_flag_poll_may_fail():
    module, sections = wired("gpio-read", size="8x2")
    with drawing(module, **sections) as client:
        for spared in range(0, 36, 3):
            client.rows()
            module.fail_calls(count=1, after=spared)
            show(client, module, *page(module, spared))
        assert counter(client, "bus_errors") >= 10


def test_when_every_transfer_fails_it_is_logged_once():
    module, _ = wired("mcp23s17", size="16x2")
    with drawing(module) as client:
        show(client, module, "before")
        module.fail_calls(errno.EINVAL)
        client.show("after")
        wait_for(lambda: counter(client, "bus_errors") >= 5)
        assert client.daemon.log().count("error:") == 1


def test_a_hung_bus_delays_neither_replies_nor_the_exit():
    module = Module()
    with drawing(module) as client:
        show(client, module, "before")
        module.inject(stalled=True)
        calls = module.state()["syscalls"]
        client.show("stuck")
        wait_for(lambda: module.state()["syscalls"] > calls)
        for number in range(20):
            client.show(f"frame {number}")
        client.daemon.stop()


def test_after_a_stall_only_the_newest_frame_is_drawn():
    module = Module()
    with drawing(module) as client:
        show(client, module, "0")
        client.rows()
        module.inject(stalled=True)
        before = module.state()
        client.show("1")
        wait_for(lambda: module.state()["syscalls"] > before["syscalls"])
        for digit in "23456789":
            client.show(digit)
        client.status()
        module.inject(stalled=False)
        module.await_rows("9")
        assert bytes(value for _, rs, value, _ in module.transfers(before["transfers"]) if rs) == b"19"


def test_a_frame_waits_behind_one_step_of_a_round_at_most():
    module = Module()
    with drawing(module, QUICK) as client:
        show(client, module, *page(module))
        for step, sign in enumerate("!$%&()*+"):
            # Stop the bus at another point of the round each time.
            start = module.state()["transfers"]
            wait_for(lambda: module.state()["transfers"] > start + 7 * step)
            module.inject(stalled=True)
            client.show(sign + page(module)[0][1:])
            client.status()
            since = module.state()["transfers"]
            module.inject(stalled=False)
            client.rows()
            sent = [(rs, value) for _, rs, value, _ in module.transfers(since)]
            assert sent.index((1, ord(sign))) <= 16


def test_a_counter_that_never_reads_as_expected_is_given_up():
    module = Module(miscounts=True)
    with drawing(module, QUICK) as client:
        show(client, module, "still")
        assert "read = no" in wait_for(lambda: client.status()["wiring_problem"])
        await_repair_rounds(client, 5)
        assert (client.status()["readable"], counter(client, "repairs")) == ("no", 3)
        module.await_rows("still")


@pytest.mark.parametrize("chip, wiring", [("ws0010", "gpio"), ("ws0010", "pcf8574"), ("hd44780", "mcp23008")])
def test_repair_never_shows_the_cursor_in_another_cell(chip, wiring):
    module, sections = wired(wiring, chip)
    with drawing(module, QUICK, **sections) as client:
        client.do("screen_set s -cursor under", "screen_set s -cursor_x 5")
        client.rows()
        await_repair_rounds(client, 1)
        since = module.state()["transfers"]
        await_repair_rounds(client, 4)
    shown, homes = None, 0
    for _, rs, value, _ in module.transfers(since):
        if not rs and value & 0xF8 == 0x08:
            shown = bool(value & 3)
        if shown is not None and homes < 2 and (rs or value == 0x02):
            assert not shown
            homes += not rs
    assert homes == 2


@pytest.mark.parametrize("wiring", ["pcf8574", "mcp23s17"])
def test_a_device_that_has_gone_is_closed(wiring):
    def descriptors():
        return len(list(pathlib.Path(f"/proc/{client.daemon.process.pid}/fd").iterdir()))

    module, sections = wired(wiring)
    with drawing(module, QUICK, **sections) as client:
        show(client, module, "here")
        before = descriptors()
        module.remove_node()
        wait_for(descriptors, before - 1)

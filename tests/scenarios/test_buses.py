"""Every controller, bus and size shows the right glass and breaks no rule of the datasheets."""
import signal

import pytest

import standin
from harness.programs import TIMEOUT_S
from standin import Module
from standin.wirings import GPIO_4, PARALLEL, WIRINGS, drawing, page, show, wired

# The SPLC780 has no published bus timing, so the HD44780's, the strictest, stands in.
MODELS = {"hd44780": "hd44780", "st7066": "st7066", "ks0066": "wm-c1602a", "splc780": "hd44780",
          "ws0010": "ws0010"}
PAIRS = [(controller, wiring) for controller in MODELS
         for wiring in (WIRINGS if controller == "ws0010" else PARALLEL)]


def draw_until_killed(module, edges, **sections):
    """Start from cold, and have the daemon killed after this many edges of the second page."""
    with drawing(module, **sections) as client:
        show(client, module, *page(module))
        client.rows()
        module.inject(edges_to_live=edges)
        client.send(f'widget_set s r1 1 1 "{page(module, 1)[0]}"')
        if module.bus != "spi":
            assert client.daemon.process.wait(TIMEOUT_S) == -signal.SIGKILL
        client.daemon.kill()
        module.inject(edges_to_live=0)


def assert_starts_cleanly(module, **sections):
    with drawing(module, **sections) as client:
        show(client, module, *page(module, 2))
        status = client.status()
    module.assert_no_violations()
    assert (status["health"], status["bus_errors"]) == ("ok", "0")


@pytest.mark.parametrize("controller, wiring", PAIRS)
def test_each_pair_starts_cold_and_after_a_kill_in_mid_byte(controller, wiring):
    module, sections = wired(wiring, MODELS[controller], size="16x2")
    sections = sections | {"display": {"controller": controller}}
    draw_until_killed(module, 6, **sections)
    state = module.state()
    assert state["low_next"] or state["eight_bit"]
    assert_starts_cleanly(module, **sections)


@pytest.mark.parametrize("chip", ["hd44780", "ws0010"])
@pytest.mark.parametrize("size", ["8x1", "8x2", "16x1", "16x1 split", "16x2", "16x4", "20x2", "20x4",
                                  "24x2", "40x2"])
def test_each_size(size, chip):
    module = Module(chip, size=size.split()[0], split="split" in size, oscillator_khz=190)
    draw_until_killed(module, 6)
    assert_starts_cleanly(module)


@pytest.mark.parametrize("arguments, sections", [
    (dict(bus="gpio", wiring=GPIO_4 + " e2=22"), {}),
    (dict(bus="gpio", wiring=GPIO_4 + " e2=22 rw=11"), {"bus": {"read": "yes"}}),
    (dict(bus="pcf8574", wiring="rs=0 e2=1 e=2 bl=3 d4=4 d5=5 d6=6 d7=7"), {}),
    (dict(bus="mcp23017", wiring="rs=15 rw=14 e=13 d4=12 d5=11 d6=10 d7=9 e2=8"), {}),
])
def test_a_40x4_has_two_controllers(arguments, sections):
    module = Module(size="40x4", oscillator_khz=190, **arguments)
    draw_until_killed(module, 6, **sections)
    assert_starts_cleanly(module, **sections)


@pytest.mark.parametrize("wiring", ["pcf8574", "mcp23008", "mcp23017", "mcp23s17"])
def test_a_strobe_that_was_left_under_way_is_ended_lawfully(wiring):
    module, _ = wired(wiring)
    draw_until_killed(module, 7)
    assert module.state()["strobe"]
    assert_starts_cleanly(module)


@pytest.mark.parametrize("chip", ["hd44780", "ws0010"])
@pytest.mark.parametrize("halves", [[], [2], [2, 0], [2, 1], [2, 2], [2, 3], [2, 4], [2, 15]], ids=str)
def test_it_starts_from_8_bit_mode_from_4_bit_mode_and_from_any_half_byte(chip, halves):
    module = Module(chip, "gpio", "16x2", oscillator_khz=190)
    for half in halves:
        module.stray_strobe(bus=half << 4)
    assert_starts_cleanly(module)


def test_an_oled_survives_twenty_restarts_with_its_rows_in_order():
    module = Module("ws0010", "gpio", "40x2")
    for restart in range(20):
        with drawing(module) as client:
            show(client, module, f"AAA{restart}", "BBB")
    module.assert_no_violations()
    assert module.state()["resyncs"] >= 19
    assert not [value for _, rs, value, _ in module.transfers() if not rs and value & 0xF0 == 0x30]


def test_rows_of_a_16x4_start_where_the_datasheet_says():
    module = Module(size="16x4")
    with drawing(module) as client:
        show(client, module, "a", "b", "c", "d")
        assert bytes(module.state()["ddram"][at] for at in (0x00, 0x40, 0x10, 0x50)) == b"abcd"


@pytest.mark.parametrize("wiring", ["gpio", "gpio-read", "mcp23s17"])
def test_a_hundred_pages_back_to_back_never_come_early(wiring):
    module, sections = wired(wiring, oscillator_khz=180)
    with drawing(module, **sections) as client:
        for number in range(100):
            client.show(*page(module, number))
            client.rows()
        module.await_rows(*page(module, 99))
    module.assert_no_violations()


@pytest.mark.parametrize("setting, is_safe", [(180, False), (60, True)])
def test_one_setting_slows_everything_for_a_very_slow_module(setting, is_safe):
    module = Module(bus="gpio", oscillator_khz=60)
    with drawing(module, display={"oscillator": setting}) as client:
        client.show(*page(module))
        client.rows()
        assert (module.state()["violations"] == 0) == is_safe


def test_the_busy_flag_keeps_pace_with_a_module_slower_than_configured():
    module, sections = wired("gpio-read", oscillator_khz=140)
    assert_starts_cleanly(module, **sections)


def test_the_oleds_byte_wait_can_be_set():
    module = Module("ws0010", "spi", "16x2")
    with drawing(module, display={"byte_wait": "600us"}) as client:
        show(client, module, *page(module))
    times = [ns for ns, *_ in module.transfers()]
    assert min(later - earlier for earlier, later in zip(times, times[1:])) >= 600_000


@pytest.mark.parametrize("wiring", ["pcf8574", "mcp23008", "mcp23017-8bit"])
@pytest.mark.parametrize("adapter", [dict(i2c_hz=400_000), dict(i2c_hz=1_000_000), dict(smbus_only=True),
                                     dict(i2c_functions=standin.SMBUS_BYTE_DATA),
                                     dict(i2c_write_max=30, i2c_hz=400_000)], ids=str)
def test_fast_and_limited_i2c_adapters(wiring, adapter):
    assert_starts_cleanly(wired(wiring, size="16x2", **adapter)[0])


def test_a_pcf8574_needs_no_more_than_send_byte():
    assert_starts_cleanly(Module(size="16x2", i2c_functions=standin.SMBUS_BYTE))


@pytest.mark.parametrize("wiring, hz", [("spi", 3_000_000), ("74hc595", 10_000_000), ("74hc595", 100_000),
                                        ("mcp23s17", 10_000_000)])
def test_spi_at_the_limits_of_its_clock(wiring, hz):
    assert_starts_cleanly(wired(wiring, "ws0010")[0], bus={"speed": hz})


@pytest.mark.parametrize("address", [3, 6])
def test_an_mcp23s17_with_address_pins(address):
    assert_starts_cleanly(wired("mcp23s17", address=address)[0])


def cost_of(client, module, *rows):
    client.rows()
    before = module.state()
    show(client, module, *rows)
    client.rows()
    return {name: module.state()[name] - before[name] for name in ("transfers", "i2c_writes", "wire_ns")}


@pytest.mark.parametrize("hz, tree_hz, bytes_each", [(100_000, 100_000, 4), (400_000, 400_000, 6),
                                                     (400_000, 0, 6)])
def test_a_page_is_one_write_padded_for_the_speed_in_the_device_tree(hz, tree_hz, bytes_each):
    module = Module(i2c_hz=hz, device_tree_hz=tree_hz, oscillator_khz=180)
    with drawing(module, bus={"speed": None}) as client:
        show(client, module, *page(module))
        cost = cost_of(client, module, *page(module, 1))
    module.assert_no_violations()
    assert cost["i2c_writes"] == 1 and cost["transfers"] <= 81
    assert cost["wire_ns"] * hz / 9e9 == pytest.approx(80 * bytes_each, abs=10)


@pytest.mark.parametrize("chip, most", [("hd44780", 5), ("ws0010", 34)])
def test_two_rows_slide_by_display_shift_except_on_an_oled(chip, most):
    text = "Backup finished with no errors, 412 files changed since Friday noon. " * 2
    module = Module(chip, size="16x2")
    with drawing(module) as client:
        costs = [cost_of(client, module, text[at:at + 16], text[at + 30:at + 46]) for at in range(45)]
        assert max(cost["transfers"] for cost in costs[1:]) <= most
        assert (module.state()["shift"] != 0) == (chip == "hd44780")
    module.assert_no_violations()

"""The panel's life: what it sends before its first frame, what a reload keeps, and what waits for a bus."""
import errno
import itertools
import os
import pathlib

import pytest

from harness.client import Client
from harness.programs import Daemon, wait_for
from ports.adapters import Ezio, Lcd2usb, Lcdserializer
from ports.crystalfontz import CrystalFontz
from ports.matrix_orbital import Adafruit, MatrixOrbital
from standin import Module, lights
from standin.oled import Oled

UNPRIVILEGED = {"user": "nobody", "state": "off", "socket": "off"}
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can drop root")


def reload(daemon, sections):
    """As the user that it has become, it must still be able to read its file."""
    daemon.folder.chmod(0o755)
    daemon.reload(**sections)


def shows(daemon, model, text):
    daemon.ctl("show", text)
    model.await_rows(text)
    assert daemon.status()["health"] == "ok"


def panel_threads(daemon):
    names = pathlib.Path(f"/proc/{daemon.process.pid}/task").glob("*/comm")
    return [name.parent.name for name in names if name.read_text() == "panel\n"]


@as_root
def test_dropping_root_sends_nothing_before_the_first_frame():
    """Dropping root interrupts every thread. A large state file then delays the first frame."""
    def received(**server):
        with Adafruit() as display:
            daemon = display.daemon(server={"socket": "off"} | server, screens={"heartbeat": "off"})
            daemon.folder.chmod(0o777)
            daemon.state.write_bytes(state)
            with daemon:
                display.await_rows("kept")
                daemon.rows()
                return display.eeprom_writes, display.settings["contrast"]

    with Adafruit() as display, display.daemon() as daemon, Client(daemon) as client:
        client.do("screen_keep k", *(f"widget_add k {n} string" for n in range(4000)),
                  "widget_put k w label 1 1 9 1 left 0 kept")
        daemon.stop()
        state = daemon.state.read_bytes()
    assert received(user="nobody") == received()


@pytest.mark.parametrize("chip, bus", [("hd44780", "pcf8574"), ("hd44780", "mcp23s17"), ("hd44780", "gpio"),
                                       ("ws0010", "spi"), ("aip31068", "i2c")])
def test_a_new_size_keeps_a_device_that_cannot_be_opened_again(chip, bus):
    module = Module(chip, bus, "16x2")
    with module.daemon(display={"size": "8x2"}) as daemon:
        assert len(daemon.rows()) == 2
        threads = panel_threads(daemon)
        module.inject(open_error=errno.EACCES)
        daemon.reload(**module.sections())
        shows(daemon, module, "sixteen columns!")
        assert panel_threads(daemon) == threads
    module.assert_no_violations()


@pytest.mark.parametrize("bus, mistake", [
    ("pcf8574", {"bus": {"address": "0x3f"}}), ("pcf8574", {"bus": {"type": "mcp23008"}}),
    ("mcp23s17", {"bus": {"speed": 500_000}}), ("gpio", {"pins": {"rs": 40}}),
    ("gpio", {"pins": {"rs": 99}}), ("gpio", {"keys": {"Up": "!41"}})], ids=str)
def test_other_wiring_on_the_same_device_keeps_it_too(bus, mistake):
    module = Module(bus=bus)
    with module.daemon(**mistake) as daemon:
        daemon.rows()
        module.inject(open_error=errno.EACCES)
        daemon.reload(**module.sections())
        shows(daemon, module, "corrected")


def test_the_lines_beside_a_bus_are_kept_and_can_get_a_new_key():
    module = Oled(bus="spi", keys=["!5"])
    with module.daemon() as daemon, Client(daemon) as client:
        client.do("key_watch on")
        client.rows()
        module.inject(open_error=errno.EACCES)
        daemon.reload(**module.sections(keys={"Up": "!5"}))
        client.rows()
        assert client.status()["health"] == "ok"
        module.set_key(5, True)
        assert "Up" in client.event()


def test_a_light_chip_and_a_dimmer_are_kept(tmp_path):
    module = Module("aip31068", "i2c", "16x2", **lights.fitted("sgm31323", 0x30))
    (led := tmp_path / "led").mkdir()
    (led / "max_brightness").write_text("100")
    (led / "brightness").write_text("0")
    display = {"dimmer": led}
    with module.daemon() as daemon:
        daemon.reload(bus={"board": "grove-rgb-v5"}, display=display)
        wait_for(lambda: lights.shown(module, "sgm31323"), (192,) * 3)
        module.inject(open_error=errno.EACCES)
        moved = led.rename(tmp_path / "out-of-reach")
        daemon.reload(bus={"board": "grove-rgb-v5"}, display=display | {"heal": "9s", "brightness": 50})
        # Half the brightness is a quarter of the 192 steps, give or take the rounding.
        wait_for(lambda: set(lights.shown(module, "sgm31323")) <= {48, 49})
        wait_for((moved / "brightness").read_text, "50\n")


@pytest.mark.parametrize("model, before", [
    (MatrixOrbital, {}), (CrystalFontz, {}), (Ezio, {}), (Lcd2usb, {}), (Lcdserializer, {"speed": 2400})])
def test_a_port_that_only_root_may_open_is_kept(model, before):
    with model() as display, display.daemon(server=UNPRIVILEGED, bus=before) as daemon:
        daemon.rows()
        display.root.chmod(0)
        try:
            reload(daemon, display.all_sections(server=UNPRIVILEGED, display={"heal": "99s"}))
            shows(daemon, display, "kept open")
        finally:
            display.root.chmod(0o700)


def test_another_device_is_opened_and_the_old_one_is_let_go():
    with MatrixOrbital() as old, MatrixOrbital() as new, old.daemon() as daemon:
        shows(daemon, old, "here")
        daemon.reload(**old.all_sections(bus={"device": new.path}))
        shows(daemon, new, "there")
        held = [fd.resolve() for fd in pathlib.Path(f"/proc/{daemon.process.pid}/fd").iterdir()]
        assert pathlib.Path(new.path) in held and pathlib.Path(old.path) not in held


def test_a_key_of_the_old_wiring_may_move_during_a_reload_to_a_bus_without_keys():
    module = Module("st7032", "i2c", "16x2", keys=["!5"])
    old = dict(display={"heal": "off"}, bus={"type": "gpio"}, keys={"Up": "!5"},
               pins=dict(rs=7, e=8, d4=25, d5=24, d6=23, d7=18))
    with Daemon(env=module.env, **old) as daemon, Client(daemon) as client:
        client.open_screen(1)
        client.rows()
        module.inject(stalled=True)
        try:
            # The snapshot comes only once the panel has hung for too long.
            client.show("hung")
            client.rows()
            module.set_key(5, True)
            daemon.reload(**module.sections())
            client.show("new")
            client.rows()
        finally:
            module.inject(stalled=False)
        module.await_rows("new")
        client.show("goes on")
        module.await_rows("goes on")


def test_reloads_and_every_reply_go_on_while_the_bus_hangs():
    module = Module()
    with module.daemon(display={"heal": "off"}) as daemon, Client(daemon) as client:
        client.open_screen(1)
        client.rows()
        module.inject(stalled=True)
        try:
            client.show("hung")
            assert client.rows() == ["hung", "", "", ""]
            for size, rows in ("16x2", 2), ("8x1", 1), ("20x4", 4):
                daemon.reload(**module.sections(display={"size": size}))
                client.show(size)
                assert client.rows() == [size] + [""] * (rows - 1) and client.status()["size"] == size
            assert len(panel_threads(daemon)) == 1
        finally:
            module.inject(stalled=False)
        module.await_rows("20x4")
    module.assert_no_violations()


@pytest.mark.parametrize("model", [Ezio, CrystalFontz])
def test_a_snapshot_does_not_wait_for_a_serial_display_to_start_after_a_reload(model):
    def answers_before_the_start_has_ended():
        """On a busy machine the start may win, so this is tried until it does not."""
        number = next(numbers)
        daemon.reload(**display.all_sections(display={"heal": f"{number}s"}))
        client.show(f"reload {number}")
        assert client.rows()[0] == f"reload {number}"
        return client.status()["frames"] == "0"

    numbers = itertools.count(100)
    with model() as display, display.daemon() as daemon, Client(daemon) as client:
        client.open_screen(1)
        client.rows()
        display.muted = model is CrystalFontz
        wait_for(answers_before_the_start_has_ended)
        display.muted = False
        client.show("in the end")
        display.await_rows("in the end")


def test_on_a_healthy_bus_the_module_has_the_frame_once_a_snapshot_is_answered():
    module = Module()
    with module.daemon() as daemon, Client(daemon) as client:
        client.open_screen(1)
        for number in range(3):
            daemon.reload(**module.sections(display={"heal": f"{50 + number}s"}))
            client.show(str(number) * 20)
            client.rows()
            assert module.glass()[0] == str(number).encode() * 20

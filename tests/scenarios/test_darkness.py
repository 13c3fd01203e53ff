"""Whether the display is lit, as the models show it, and what glyphctl says when it is not."""
import contextlib
import json
import socket

import pytest

from harness.checking import Check
from harness.client import Client
from harness.programs import GLYPHCTL, TIMEOUT_S, Daemon, await_count, wait_for
from harness.shell import Job, start_ctl
from ports.adapters import Lcd2usb
from ports.matrix_orbital import Adafruit, MatrixOrbital
from standin import Module
from standin.oled import Oled

MODULES = {
    "lcd": Module,
    "character oled": lambda: Module("us2066", "i2c", "20x4"),
    "ssd1306": lambda: Oled(i2c_hz=400_000),
    "vfd": lambda: Module("pt6314", "spi", "20x2"),
}
each_display = pytest.mark.parametrize("kind", MODULES)
each_shining_display = pytest.mark.parametrize("kind", [kind for kind in MODULES if kind != "lcd"])


@contextlib.contextmanager
def running(kind, display={}, **screens):
    """The daemon, and a function that tells whether the module gives light once it is up to date."""
    module = MODULES[kind]()
    with module.daemon(display=display, screens=screens) as daemon:
        def shines():
            if daemon.process:
                daemon.rows()
            if kind == "ssd1306":
                return bool(module.chip_state()["on"])
            return bool(module.state()["backlight" if kind == "lcd" else "on"])

        shines()
        yield daemon, shines
    module.assert_no_violations()


def reason(daemon):
    return daemon.status()["dark"].split(" ")[0]


def alert(daemon):
    return daemon.ctl("alert", "--ttl", "0", "Door open").stderr


@pytest.mark.parametrize("screens, display, stays_lit", [
    ({}, {}, False), ({}, {"off_brightness": 10}, False), ({"goodbye": "Bye"}, {}, True),
    ({"goodbye_light": "on"}, {}, True), ({"goodbye_light": "open"}, {}, True)], ids=str)
def test_a_pixel_oled_goes_dark_at_the_exit_unless_the_file_says_otherwise(screens, display, stays_lit):
    with running("ssd1306", display, **screens) as (daemon, shines):
        assert shines()
        daemon.stop()
        assert shines() == stays_lit


@each_display
def test_a_sleeping_display_stays_dark_at_the_exit(kind):
    with running(kind, sleep="100ms", goodbye="Bye") as (daemon, shines):
        wait_for(shines, False)
        assert reason(daemon) == "sleep"
        daemon.stop()
        assert not shines()


@each_display
@pytest.mark.parametrize("setting", [None, "yes", "no"])
def test_an_alert_lights_what_cannot_be_read_unlit(kind, setting):
    lights = setting == "yes" or (setting is None and kind != "lcd")
    unlit_reason = "" if kind == "lcd" else "backlight"
    with running(kind, goodbye="Bye", **({"alert_light": setting} if setting else {})) as (daemon, shines):
        daemon.ctl("backlight", "off")
        assert not shines() and reason(daemon) == unlit_reason
        warning = alert(daemon)
        assert shines() == lights and reason(daemon) == ("" if lights else unlit_reason)
        assert ("dark: backlight" in warning) == (not lights and kind != "lcd")
        daemon.ctl("clear", "--all")
        assert not shines()
        alert(daemon)
        daemon.stop()
        assert not shines()


def test_with_an_lcdd_conf_an_alert_leaves_the_light_alone():
    text = "[server]\nDriver=hd44780\n[hd44780]\nConnectionType=raspberrypi\n"
    Check(text).says(0).has(screens={"alert_light": "no"})


@each_display
def test_status_ls_and_alert_say_that_the_power_is_off(kind):
    with running(kind) as (daemon, shines):
        assert alert(daemon) == "" and reason(daemon) == ""
        daemon.ctl("power", "off")
        assert "dark: power is off; run glyphctl power on" in alert(daemon)
        # An LCD's backlight has its own switch.
        assert shines() == (kind == "lcd") == (daemon.status()["light"] == "on")
        assert reason(daemon) == "power"
        screens = json.loads(daemon.ctl("ls", "--json").stdout)
        assert [screen["state"] for screen in screens if "dark: power" in screen["reason"]] == ["showing"]
        daemon.ctl("power", "on")
        assert shines() and "dark" not in daemon.ctl("ls").stdout


@each_shining_display
def test_a_brightness_of_0_is_named(kind):
    with running(kind) as (daemon, shines):
        daemon.ctl("brightness", "0")
        assert "dark: brightness" in alert(daemon) and not shines()


@each_display
def test_wake_every_lights_a_display_with_no_keys_again_and_again(kind):
    with running(kind, sleep="300ms", wake_every="700ms") as (_, shines):
        for lit in False, True, False, True:
            wait_for(shines, lit)


@pytest.mark.parametrize("sleep", ["off", "5min"])
def test_wake_every_needs_a_shorter_sleep(sleep):
    assert "less than wake_every" in Check(f"[screens]\nsleep = {sleep}\nwake_every = 5min").messages[0]


@each_display
def test_only_an_update_with_wake_lights_a_sleeping_display(kind):
    with running(kind, sleep="500ms") as (daemon, shines):
        wait_for(shines, False)
        daemon.ctl("show", "Quiet")
        assert not shines()
        wait_for(lambda: daemon.ctl("show", "--wake", "Next song") and shines())
        wait_for(shines, False)


@contextlib.contextmanager
def watched_asleep(**server):
    """The daemon, and a function that waits until it has woken and gone to sleep again."""
    with Daemon(screens={"sleep": "300ms"}, server=server) as daemon, Client(daemon, unix=True) as watcher:
        def await_light(light):
            assert any(line.startswith(f"glass 20 4 {light} ") for line in iter(watcher.line, None))

        def await_waking():
            await_light("white")
            await_light("off")

        wait_for(lambda: watcher.status()["asleep"], "yes")
        watcher.do("watch on")
        await_light("off")
        yield daemon, await_waking


@pytest.mark.parametrize("command", ["show A", "bar A 50", "big 12", "spark 1 2", "system --once", "image -"])
def test_each_command_that_draws_can_wake(command):
    with watched_asleep() as (daemon, await_waking):
        daemon.ctl(*command.split(), "--wake", stdin="P1 1 1 1\n")
        await_waking()


@pytest.mark.parametrize("command", ["show --follow", "big --follow", "tail", "bar A -", "system --every 1s"])
def test_each_later_update_wakes_too(command):
    with watched_asleep() as (daemon, await_waking), start_ctl(daemon, *command.split(), "--wake") as job:
        for number in range(3):
            job.write(f"{number}\n")
            await_waking()


def test_a_refused_update_does_not_wake():
    with Daemon(screens={"sleep": "1s"}) as daemon, Client(daemon) as client:
        for number in range(10000):
            if client.ask(f"screen_keep full{number}") != "success":
                break
        wait_for(lambda: client.status()["asleep"], "yes")
        daemon.ctl("show", "--wake", "No room", expect=1)
        assert client.status()["asleep"] == "yes"


def test_a_daemon_that_cannot_wake_is_said_to_be_too_old():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(TIMEOUT_S)
        with (Job(GLYPHCTL, "-s", f"127.0.0.1:{listener.getsockname()[1]}", "show", "--wake", "A") as job,
              listener.accept()[0] as peer):
            peer.sendall(b"connect LCDproc 0.5.9 protocol 0.4 lcd wid 20 hgt 4 cellwid 5 cellhgt 8\nsuccess\n"
                         b"capabilities glyphd 1.1.0 batch display kept status rollback scripts\n")
            job.finish(expect=1)
    assert "too old for --wake" in job.errors


@pytest.mark.parametrize("model, most",
                         [(Adafruit, 0), (Lcd2usb, 42), (lambda: MatrixOrbital(model=None), 42)],
                         ids=["adafruit", "lcd2usb", "silent matrix-orbital"])
def test_frequent_waking_does_not_wear_the_eeprom(model, most):
    """Where the switch is saved, the allowance is 20 times off and on."""
    with (model() as display, display.daemon(screens={"sleep": "100ms", "wake_every": "200ms"}) as daemon,
          Client(daemon) as client):
        client.do("display_backlight red")
        client.rows()
        await_count(client, "frames", 2)
        before = display.eeprom_writes
        for _ in range(30):
            wait_for(lambda: client.status()["asleep"], "yes")
            client.rows()
            wait_for(lambda: client.status()["asleep"], "no")
            client.rows()
        assert display.eeprom_writes - before <= most

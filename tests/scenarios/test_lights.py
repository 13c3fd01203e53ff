"""Brightness and contrast: in the controller, in a light chip, and through sysfs."""
import pytest

from harness.client import Client
from harness.programs import Daemon, wait_for
from standin import Module, lights
from standin.wirings import drawing, page, show


def register(module, name):
    return lambda: module.state()[name]


def test_contrast_from_the_file_glyphctl_the_menu_and_a_reload():
    module = Module("st7032", "i2c", "16x2")
    contrast = register(module, "contrast")
    with module.daemon(display={"contrast": 100, "heal": "off"}) as daemon:
        daemon.ctl("show", "Steady")
        module.await_rows("Steady")
        assert contrast() == 63
        module.watch()
        daemon.ctl("contrast", "27%")
        wait_for(contrast, 17)
        daemon.reload(**module.sections(display={"contrast": 0, "heal": "off"}))
        wait_for(contrast, 0)
        assert (module.state()["glass_changes"], module.state()["supplies"]) == (0, 4)
        daemon.ctl("key", *"Escape Enter Down Down Down".split())
        wait_for(daemon.rows, lambda rows: any(row.startswith(">Contrast") for row in rows))
        daemon.ctl("key", *"Enter Up Up Up Up Up".split())
        wait_for(contrast, 6)
        assert (daemon.status()["contrast"], daemon.status()["brightness"]) == (10, "")
    module.assert_no_violations()


def test_an_oled_dims_and_is_dark_at_0():
    module = Module("us2066", "i2c", "16x2")
    with drawing(module) as client:
        show(client, module, "Lit")
        assert module.state()["oled"][0x81] == 0x7F
        for commands, current in ((["display_brightness 100"], 255), (["display_brightness 1"], 2),
                                  (["display_off_brightness 20", "backlight off"], 51)):
            client.do(*commands)
            wait_for(lambda: module.state()["oled"][0x81], current)
            module.await_rows("Lit")
        client.do("display_off_brightness 0")
        module.await_rows()
        client.do("backlight on")
        module.await_rows("Lit")
    module.assert_no_violations()


def test_a_vfd_keeps_its_brightness_through_repairs():
    module = Module("pt6314", "spi", "20x2")
    with drawing(module, heal="50ms") as client:
        for percent, bits in (75, 1), (50, 2), (1, 3), (100, 0), (25, 3):
            client.do(f"display_brightness {percent}")
            wait_for(register(module, "brightness"), bits)
        module.power_cycle()
        wait_for(register(module, "brightness"), 3)


@pytest.mark.parametrize("board, chip, address, white, yellow_at_half", [
    ("grove-rgb", "pca9633", 0x62, (255,) * 3, (64, 64, 0)),
    ("waveshare-rgb", "pca9633", 0x60, (255,) * 3, (64, 64, 0)),
    ("grove-rgb-v5", "sgm31323", 0x30, (192,) * 3, (49, 49, 0)),
    ("waveshare-lcd", "sn3193", 0x6B, (0, 0, 255), (0, 0, 64)),
    ("dfrobot-rgb-v1.1", "sn3193", 0x6B, (255,) * 3, (64, 64, 64)),
    ("dfrobot-rgb-v2", "plain", 0x2D, (255,) * 3, (64, 64, 0)),
    ("displayotron-3000", "sn3218", 0x54, (255,) * 9 + (0,) * 9, (64, 64, 0) * 3 + (0,) * 9),
    ("displayotron-hat", "sn3218", 0x54, (255,) * 18, (0, 64, 64) * 6),
])
def test_a_light_chip_has_colour_and_brightness_and_heals(board, chip, address, white, yellow_at_half):
    display = ("st7036", "spi", "16x3", "dc=25") if chip == "sn3218" else ("aip31068", "i2c", "16x2")
    module = Module(*display, **lights.fitted(chip, address))

    def shows(levels):
        wait_for(lambda: lights.shown(module, chip), levels)

    with Daemon(env=module.env, bus={"board": board}, display={"heal": "50ms"}) as daemon:
        daemon.ctl("show", *page(module))
        module.await_rows(*page(module))
        shows(white)
        daemon.ctl("backlight", "off")
        shows((0,) * len(white))
        daemon.ctl("backlight", "yellow")
        daemon.ctl("brightness", "50")
        shows(yellow_at_half)
        module.assert_no_violations()
        module.power_cycle()
        shows(yellow_at_half)


@pytest.mark.parametrize("board", ["dfrobot-rgb-v1.1", "waveshare-lcd"])
def test_a_light_of_one_colour_is_on_for_every_colour(board):
    module = Module("aip31068", "i2c", "16x2", **lights.fitted("sn3193", 0x6B))
    with Daemon(env=module.env, bus={"board": board}) as daemon:
        for colour in "red off green off blue off yellow".split():
            daemon.ctl("backlight", colour)
            # Both makers' code has the one light on the chip's first output.
            wait_for(lambda: lights.shown(module, "sn3193")[2], 0 if colour == "off" else 255)


def test_a_light_that_lacks_the_colour_shows_those_that_it_has():
    module = Module(bus="gpio")
    with module.daemon(pins={"red": 5, "green": "!6"}) as daemon:
        for colour, lit in ("red", (1, 0)), ("blue", (1, 1)), ("cyan", (0, 1)), ("off", (0, 0)):
            daemon.ctl("backlight", colour)
            wait_for(lambda: (module.level(5), not module.level(6)), lit)


def test_the_wrong_light_chip_is_reported_and_the_text_goes_on():
    module = Module("aip31068", "i2c", "16x2", **lights.fitted("sgm31323", 0x30))
    with Daemon(env=module.env, bus={"board": "grove-rgb"}) as daemon:
        problem = wait_for(lambda: daemon.status()["light_problem"])
        assert "0x62" in problem and "--setup" in problem and daemon.status()["health"] == "ok"
        daemon.ctl("show", "Unlit")
        module.await_rows("Unlit")
        daemon.reload(bus={"board": "grove-rgb-v5"})
        wait_for(lambda: lights.shown(module, "sgm31323"), (192,) * 3)
        assert daemon.status()["light_problem"] == ""


def make_files(folder, **files):
    """All at once, as the kernel does."""
    (new := folder.with_name("new")).mkdir(parents=True)
    for name, text in files.items():
        (new / name).write_text(text)
    new.rename(folder)


def holds(path, text):
    wait_for(lambda: path.read_text().strip(), text)


@pytest.mark.parametrize("sign, duties", [("", ("1000000", "250000", "10000", "0")),
                                          ("!", ("0", "750000", "990000", "1000000"))])
def test_a_pwm_channel_is_exported_and_follows_the_square(tmp_path, sign, duties):
    channel = tmp_path / "pwmchip2/pwm1"
    make_files(channel.parent, export="")
    with Daemon(display={"dimmer": f"{sign}{channel}/", "off_brightness": 10}) as daemon:
        holds(channel.parent / "export", "1")
        make_files(channel, period="0", duty_cycle="0", enable="0")
        holds(channel / "enable", "1")
        holds(channel / "period", "1000000")
        for command, duty in zip((["status"], ["brightness", "50"], ["backlight", "off"],
                                  ["brightness", "--off", "0"]), duties):
            daemon.ctl(*command)
            holds(channel / "duty_cycle", duty)


def test_an_led_that_comes_late_is_reported_and_then_used(tmp_path):
    led = tmp_path / "led"
    with Daemon(display={"dimmer": led, "brightness": 1}) as daemon:
        assert str(led) in wait_for(lambda: daemon.status()["light_problem"])
        make_files(led, brightness="7", trigger="heartbeat", max_brightness="8\n")
        holds(led / "brightness", "1")
        holds(led / "trigger", "none")
        wait_for(lambda: daemon.status()["light_problem"], "")
        daemon.ctl("brightness", "75")
        holds(led / "brightness", "6")


def test_sleep_is_dark_whatever_the_off_brightness(tmp_path):
    make_files(tmp_path / "lcd", brightness="7", bl_power="4", max_brightness="255")
    with Daemon(display={"dimmer": tmp_path / "lcd", "off_brightness": 30}, screens={"sleep": "100ms"}):
        holds(tmp_path / "lcd/brightness", "0")
        holds(tmp_path / "lcd/bl_power", "0")


def test_what_the_hardware_lacks_is_refused_and_not_in_the_menu():
    with Daemon() as daemon, Client(daemon) as client:
        assert "dimmer" in daemon.ctl("brightness", "50", expect=1).stderr
        assert "screw" in daemon.ctl("contrast", "50", expect=1).stderr
        for word in "101", "-1", "half", "5.5", "":
            assert "0 to 100" in daemon.ctl("brightness", "--", word, expect=2).stderr
            assert "0 to 100" in client.ask(f'display_brightness "{word}"')
        daemon.ctl("key", *"Escape Enter Down Down Down".split())
        assert not [row for row in daemon.rows() if "Bright" in row or "Contrast" in row]

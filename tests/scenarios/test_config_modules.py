"""People's files drive the modules that they describe. The backlight levels are LCDd's."""
import os
import re
import shutil

import pytest

from harness.checking import Check
from harness.client import Client
from harness.programs import GLYPHD, ROOT, Daemon, run, wait_for
from standin import LIBRARY, Module

COMMON = "rs=0 rw=1 e=2 bl=3 d4=4 d5=5 d6=6 d7=7"
LCDDS = "rs=4 rw=5 e=6 bl=7 d4=0 d5=1 d6=2 d7=3"
HEADER = "rs=7 e=8 d4=25 d5=24 d6=23 d7=18 bl=17"
PLATE = "rs=15 rw=14 e=13 d4=12 d5=11 d6=10 d7=9 bl=8"
I2C = "ConnectionType=i2c\nDevice=/dev/i2c-1\nPort=0x27\n"
MASKS = "i2c_line_RS=1\ni2c_line_RW=2\ni2c_line_EN=4\ni2c_line_BL=8\n" + "".join(
    f"i2c_line_D{bit}={1 << bit:#x}\n" for bit in range(4, 8))
PI = "ConnectionType=raspberrypi\n"
PRIVATE = "[server]\ntcp = @PORT@\nsocket = off\nstate = off\n"


def lcdd_conf(module, keys):
    return (f"[server]\nDriverPath=/long/gone/\nDriver=hd44780\nPort=@PORT@\nUser=root\n"
            f"[hd44780]\nSize={module.cols}x{module.rows}\n{keys}")


def converted(text):
    printed = Check(text.replace("@PORT@", "1")).printed
    return re.sub(r"(?m)^tcp = .*", "tcp = @PORT@", printed)


def draws(module, text, lit=None, dark=None, **options):
    """Require text on every row, and these levels of the backlight pin for on and off."""
    rows = [f"row {row} of {module.rows}" for row in range(module.rows)]
    with Daemon(text, env=module.env, **options) as daemon, Client(daemon) as client:
        client.open_screen(module.rows)
        for command, level in (("on", lit), ("off", dark), ("on", lit)):
            client.do(f"backlight {command}")
            client.show(*rows)
            assert client.rows() == rows
            module.await_rows(*rows)
            if level is not None:
                wait_for(lambda: module.state()["backlight"], level)
        module.assert_no_violations()
        return daemon.log()


@pytest.mark.parametrize("form", [str, converted], ids=["as it is", "converted"])
@pytest.mark.parametrize("keys, module, lit, dark", [
    (I2C + MASKS + "Backlight=yes\nBacklightInvert=yes\nOffBrightness=0", dict(wiring=COMMON), 1, 0),
    (I2C + MASKS + "Backlight=no", dict(wiring=COMMON, size="16x4"), 1, 1),
    (I2C + "Backlight=yes\nDelayMult=3", dict(wiring=LCDDS, oscillator_khz=70), 0, 1),
    (PI + "Backlight=yes\nDelayBus=false", dict(bus="gpio", wiring=HEADER, size="16x1", split=True), 1, 0),
    (PI + "vspan=2,2\npin_EN2=22\npin_RS=2",
     dict(bus="gpio", wiring=HEADER.replace("rs=7", "rs=2 e2=22"), size="40x4"), None, None),
    (PI + "Model=winstar_oled", dict(chip="ws0010", bus="gpio", size="16x2"), None, None),
    ("ConnectionType=gpiod\ngpiochip=/dev/gpiochip0\npin_RS=7\npin_EN=8\npin_D4=25\npin_D5=24\npin_D6=23\n"
     "pin_D7=15\n", dict(bus="gpio", wiring="rs=7 e=8 d4=25 d5=24 d6=23 d7=15"), None, None),
    ("ConnectionType=piplate\nPort=0x20\nBacklight=yes", dict(bus="mcp23017", wiring=PLATE), 0, 1),
    ("ConnectionType=piplate\nPort=0x20", dict(bus="mcp23017", wiring=PLATE), 0, 0),
    ("ConnectionType=pifacecad\nBacklight=yes", dict(bus="mcp23s17", device="/dev/spidev0.1"), 1, 0),
])
def test_an_lcdd_conf(keys, module, lit, dark, form):
    module = Module(**module)
    draws(module, form(lcdd_conf(module, keys)), lit, dark)


@pytest.mark.parametrize("label", ["pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1"])
def test_raspberrypi_finds_the_header_on_every_pi(label):
    """Another chip's 8 lines come first."""
    module = Module(bus="gpio", wiring="rs=15 e=16 d4=33 d5=32 d6=31 d7=26",
                    gpio_chips={"raspberrypi-exp-gpio": 8, label: 54})
    assert label in draws(module, lcdd_conf(module, PI), flags=("-f", "-r", "3"))


def test_a_font_bank_is_set_and_its_code_is_sent():
    module = Module(chip="ws0010", bus="gpio", size="16x2")
    text = lcdd_conf(module, PI + "FontBank=1\nCharMap=weh001602a_1")
    with Daemon(text, env=module.env) as daemon, Client(daemon) as client:
        client.open_screen(1)
        client.show("é")
        module.await_rows(b"\x96")
        assert module.state()["font_table"] == 1


def test_a_plates_button_has_its_lcdd_name():
    module = Module(bus="mcp23017", keys=[f"!{line}" for line in range(5)])
    text = lcdd_conf(module, "ConnectionType=piplate\nKeypad=yes\nKeyDirect_2=Louder")
    with Daemon(text, env=module.env) as daemon, Client(daemon) as client:
        client.do("client_add_key -exclusively Louder")
        client.rows()
        module.set_key(3, True)
        assert client.event() == "key Louder"


@pytest.mark.parametrize("example, module, lit", [
    ("ywrobot", dict(wiring=COMMON), 1),
    ("lcm1602", dict(wiring=COMMON, size="16x2"), 0),
    ("mjkdz", dict(wiring="rs=6 rw=5 e=4 bl=7 d4=0 d5=1 d6=2 d7=3", address=0x20, size="16x2"), 0),
    ("electrofun", dict(wiring=LCDDS, size="16x2"), 0),
    ("adafruit-i2c", dict(bus="mcp23008", size="16x2"), 1),
    ("adafruit-spi", dict(bus="74hc595", size="16x2"), 1),
    ("piplate", dict(bus="mcp23017", wiring=PLATE, size="16x2", keys=[f"!{n}" for n in range(5)]), 0),
    ("pifacecad", dict(bus="mcp23s17", device="/dev/spidev0.1", size="16x2",
                       keys=[f"!{n}" for n in range(8)]), 1),
    ("gpio", dict(bus="gpio", wiring=HEADER, keys=["!5", "!6"]), 1),
])
def test_an_example(example, module, lit):
    draws(Module(**module), PRIVATE + (ROOT / f"conf/{example}.conf").read_text(), lit, 1 - lit)


def test_an_ordinary_user_needs_only_the_device():
    module = Module()
    daemon = Daemon(PRIVATE + "[bus]\nboard = ywrobot", env=module.env)
    if os.geteuid() == 0:
        # The build may be in a folder that only root can enter.
        daemon.folder.chmod(0o755)
        daemon.env["LD_PRELOAD"] = shutil.copy(LIBRARY, daemon.folder)
        daemon.command[:1] = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups",
                              shutil.copy(GLYPHD, daemon.folder)]
    with daemon:
        daemon.ctl("show", "unprivileged")
        module.await_rows("unprivileged")
        assert os.stat(f"/proc/{daemon.process.pid}").st_uid != 0


@pytest.mark.parametrize("backlight", ["internal", "internalCmds"])
def test_an_oleds_internal_light_goes_dark(backlight):
    module = Module("ws0010", "gpio", "16x2")
    pins = "".join(f"pin_{'EN' if pin == 'e' else pin.upper()}={n}\n" for pin, n in module.lines.items())
    text = ("[server]\nDriver=hd44780\nPort=@PORT@\nHeartbeat=off\n[hd44780]\nConnectionType=gpiod\n"
            f"gpiochip=0\nSize=16x2\nModel=winstar_oled\nBacklight={backlight}\nOffBrightness=0\n{pins}")
    with Daemon(text, env=module.env) as daemon, Client(daemon) as client:
        client.open_screen(1)
        client.show("lit")
        for state, row in ("on", "lit"), ("off", ""), ("on", "lit"):
            client.do(f"backlight {state}")
            module.await_rows(row)
    module.assert_no_violations()


def test_a_board_of_another_size_is_not_supported():
    message, = Check("[bus]\nboard = ssd1306-128x128").messages
    assert "not supported" in message and "did you mean" not in message


@pytest.mark.parametrize("text, controllers", [
    ("type = i2c", "aip31068, st7032, st7036, us2066, ssd1306, sh1106, ssd1309"),
    ("type = i2c\n[display]\ncontroller = hd44780",
     "aip31068, st7032, st7036, us2066, ssd1306, sh1106, ssd1309"),
    ("type = spi\n[display]\ncontroller = hd44780",
     "ws0010, st7032, st7036, us2066, ks0073, pt6314, ssd1306, sh1106, ssd1309"),
    ("type = serial\ndevice = /dev/ttyS1",
     "matrix-orbital, matrix-orbital-vfd, adafruit-usb, sure, cfa533, cfa631, cfa633, cfa635"),
], ids=["i2c alone", "i2c", "spi", "serial alone"])
def test_a_bus_names_the_controllers_of_every_family_that_can_be_on_it(text, controllers):
    Check(f"[bus]\n{text}").says(1, (0, controllers))


def test_defaults_come_from_the_controller_then_the_bus_then_the_board_then_the_file():
    st7032 = "[display]\ncontroller = st7032\n"
    Check(st7032).has(display={"contrast": "50", "follower": "4"})
    Check(st7032 + "[bus]\ntype = lcd2usb").has(display={"contrast": "80"})
    board = "[bus]\ntype = lcd2usb\nboard = nhd-c0216ciz\n"
    Check(board).has(display={"contrast": "38", "follower": "5"})
    Check("[display]\ncontrast = 0\nfollower = 0\n" + board).has(display={"contrast": "0", "follower": "0"})


@pytest.mark.parametrize("choice", ["controller = sh1106", "[bus]\nboard = sh1106-128x64"])
def test_a_familys_keys_may_come_before_the_line_that_chooses_it(choice):
    keys = {"size": "21x4", "pixels": "128x32", "column_offset": "0"}
    Check("[display]\n" + "".join(f"{k} = {v}\n" for k, v in keys.items()) + choice).has(display=keys)


def test_a_long_path_or_value_is_not_cut_into_another(tmp_path):
    Check(f"[bus]\ntype = pcf8574\naddress = {'0' * 400}3f").has(bus={"address": "0x3f"})
    Check(f"[input]\ndevice = a\nkey = {'0' * 400}28, Up").says(1, (3, "bad value"))
    path = tmp_path / ("a" * 200) / ("b" * 200)
    path.parent.mkdir()
    path.write_text("[bus]\ntype = none\n")
    assert run(GLYPHD, "--check", "-c", path).stderr.startswith(f"{path}:2: ")

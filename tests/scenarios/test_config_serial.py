"""How displays on serial ports and USB are configured and found. The defaults of an LCDd.conf are LCDd's."""
import pytest

from harness.checking import Check
from harness.programs import GLYPHD, Daemon, run
from ports.adapters import Lcd2usb
from ports.crystalfontz import CrystalFontz
from ports.matrix_orbital import Adafruit, Sure

PORT = "[bus]\ntype = serial\ndevice = /dev/ttyUSB0\n"


def lcdd(driver, keys, *flags):
    return Check(f"[{driver}]\n{keys}\n[server]\nDriver={driver}", *flags)


@pytest.mark.parametrize("driver, keys, display, bus, wiring", [
    ("MtxOrb", "KeyMap_C=Up", {"controller": "matrix-orbital", "size": "20x4", "contrast": "48"},
     {"type": "serial", "device": "/dev/lcd", "speed": "19200"}, "Up=C"),
    ("MtxOrb", "Type=vkd\nContrast=1\nhasAdjustableBacklight=no\nSize=40x4\nSpeed=2400",
     {"controller": "matrix-orbital-vfd", "size": "40x4", "contrast": None, "dimmable": "no"},
     {"speed": "2400"}, ""),
    ("SureElec", "Edition=1\nSize=16x2", {"controller": "sure", "size": "16x2", "brightness": "48"},
     {"device": "/dev/ttyUSB0", "speed": "9600"}, ""),
    ("CFontzPacket", "Reboot=no", {"controller": "cfa633", "contrast": "56"}, {"speed": "19200"},
     "Up=1 Down=2 Left=3 Right=4 Enter=5 Escape=6"),
    ("CFontzPacket", "Model=631\nSize=20x4\nOffBrightness=50", {"size": "20x4", "off_brightness": "5"},
     {"speed": "115200"}, "Up=13 Enter=14 Down=15 Escape=16"),
    ("hd44780", "ConnectionType=ezio\nDevice=/dev/ttyS1\nSpeed=0\nDelayMult=2", {"heal": "30s"},
     {"device": "/dev/ttyS1", "speed": "2400", "pause": "80ms"}, ""),
    ("hd44780", "ConnectionType=lcdserializer\nPort=0x378\nContrast=0", {}, {"speed": "9600"}, ""),
    ("hd44780", "ConnectionType=lcd2usb\nDevice=/dev/ttyS0\nKeypad=yes\nKeyDirect_2=Down\nDisableBuffer=yes",
     {"contrast": "80", "brightness": "80", "off_brightness": "30"},
     {"device": "auto", "batch": "no"}, "A=1 Down=2"),
])
def test_an_lcdd_conf_converts_to_a_file_that_means_the_same(driver, keys, display, bus, wiring):
    checked = lcdd(driver, keys).says(0).has(display=display, bus=bus)
    assert checked.wiring("keys") == wiring
    assert Check(checked.printed).says(0).printed == checked.printed


@pytest.mark.parametrize("driver, key", [
    ("CFontzPacket", "Reboot=yes"), ("CFontzPacket", "Size=big"), ("MtxOrb", "keypad_test_mode=yes"),
    ("SureElec", "OffBrightness=200"),
    *(("hd44780", f"{key}\nConnectionType=lcdserializer") for key in (
        "OutputPort=yes Lastline=no RefreshDisplay=5 KeepAliveDisplay=2 Keypad=yes BacklightCmdOn=0x1223 "
        "BacklightCmdOff=0x1234").split())])
def test_a_key_that_lcdd_obeys_is_not_dropped_in_silence(driver, key):
    lcdd(driver, key).says(0, (2, key.split("=")[0], "is ignored"))


def test_such_keys_get_no_warning_while_they_ask_for_nothing():
    lcdd("hd44780", "ConnectionType=ezio\nOutputPort=no\nLastline=yes\nRefreshDisplay=0\nKeypad=yes\n"
         "BacklightCmdOn=0x0").says(0)


@pytest.mark.parametrize("name, section, controller", [
    ("MtxOrb", "[MtxOrb]\nSize=16x2", "matrix-orbital"), ("sureelec", "[SureElec]\nSize=16x2", "sure"),
    ("CFontzPacket", "[server]\nPort=1234", "cfa633"), ("front", "[front]\nFile=CFontzPacket.so", "cfa633"),
    ("hd44780", "[hd44780]\nConnectionType=ezio\nSize=16x2", "hd44780")])
def test_the_driver_may_be_named_by_the_flag_alone(name, section, controller):
    Check(section, "-d", name).says(0).has(display={"controller": controller, "size": "16x2"})


def test_several_driver_flags():
    text = "[MtxOrb]\n[linux_input]\nDevice=/dev/null"
    for flags in "-d MtxOrb -d linux_input", "-d linux_input -d MtxOrb":
        Check(text, *flags.split()).says(0).has(display={"controller": "matrix-orbital"},
                                                input={"device": '"/dev/null"'})
    Check(text, "-d", "MtxOrb", "-d", "lirc").says(0, (0, '"lirc" is left out'))
    Check(text).says(1, (1, "names no Driver"))


def test_which_driver_is_used():
    both = "[server]\nDriver=CFontzPacket\nDriver=hd44780\n[hd44780]\nConnectionType=lcd2usb"
    Check(both).says(0, (2, "left out")).has(bus={"type": "lcd2usb"})
    Check(both, "-d", "cfontzpacket").has(display={"controller": "cfa633"})
    lcdd("CFontzPacket", "Model=631", "-d", "virtual").has(display={"size": "20x2"}, bus={"type": "virtual"})
    lcdd("CFontz", "").says(1, (4, '"CFontz"', "MtxOrb, SureElec, CFontzPacket", "lcd2usb, ezio"))
    lcdd("CFontzPacket", "Model=735").says(1, (2, "533, 631, 633 or 635"))


@pytest.mark.parametrize("text, line, words", [
    (PORT, 2, "lcdserializer or ezio"),
    ("[bus]\ntype = ezio", 2, "/dev/ttyS1"),
    ("[bus]\ntype = lcd2usb\ndevice = /dev/ttyUSB0", 3, "has no path"),
    ("[bus]\ntype = lcd2usb\n[keys]\nUp = 3", 4, "1 to 2"),
    (PORT + "speed = 9601\n[display]\ncontroller = sure", 4, "9600"),
    (PORT + "[display]\ncontroller = cfa635\nsize = 16x8", 6, "1 to 4 rows"),
    (PORT + "[display]\ncontroller = cfa631\n[keys]\nUp = 1", 7, "13 to 16"),
    (PORT + "[display]\ncontroller = matrix-orbital\n[keys]\nUp = 1", 7, "A to Y"),
    (PORT + "[display]\ncontroller = sure\n[keys]\nUp = A", 7, "has none"),
    ("[bus]\ntype = i2c\naddress = 0x3c\n[display]\ncontroller = sure", 2, "type = serial"),
])
def test_what_cannot_work_gets_one_message(text, line, words):
    Check(text).says(1, (line, words))


@pytest.mark.parametrize("controller, rows", [("cfa631", 2), ("matrix-orbital", 4), ("sure", 4)])
def test_the_virtual_form(controller, rows):
    with Daemon(display={"controller": controller, "heal": "50ms"}) as daemon:
        daemon.ctl("show", "Łódź `$")
        assert daemon.rows() == ["Łódź `$"] + [""] * (rows - 1)


def set_up(display, *flags):
    return run(GLYPHD, "--setup", *flags, env=display.env)


@pytest.mark.parametrize("display, words", [(CrystalFontz(), "/dev/ttyUSB0   CrystalFontz CFA635"),
                                            (Sure(), "or any other device"), (Lcd2usb(), "1-2  ")],
                         ids=["crystalfontz", "sure", "lcd2usb"])
def test_setup_lists_a_likely_device_and_sends_it_nothing(display, words):
    with display:
        done = set_up(display)
        assert done.returncode == 1 and words in done.stderr and "--setup --device" in done.stderr
        assert not display.received and not getattr(display, "requests", None)


@pytest.mark.parametrize("display, device", [
    (CrystalFontz(633), "/dev/ttyUSB0"), (Adafruit(), "/dev/ttyUSB0"), (Lcd2usb("16x2"), "1-2")],
    ids=["cfa633", "adafruit", "lcd2usb"])
def test_setup_knows_a_named_device_by_its_usb_ids(display, device):
    with display:
        done = set_up(display, "--device", device)
        display.await_rows("glyphd", "set up")
        Check(done.stdout).says(0).has(**display.sections)
        assert display.violations == []

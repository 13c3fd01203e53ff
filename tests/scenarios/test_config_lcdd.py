"""What an LCDd.conf becomes. The expected values are LCDd's."""
import pytest

from harness.checking import Check

COMMON_BACKPACK = "".join(f"i2c_line_{name}={1 << bit:#04x}\n"
                          for bit, name in enumerate("RS RW EN BL D4 D5 D6 D7".split()))
I2C = "ConnectionType=i2c\nPort=0x27\n"
PI = "ConnectionType=raspberrypi\n"
PINS = "pin_RS=2\npin_EN=3\npin_D4=4\npin_D5=5\npin_D6=6\npin_D7=7\n"


def lcdd(driver=PI, server="", *flags):
    """The driver's keys start on line 2."""
    return Check(f"[hd44780]\n{driver}\n[server]\nDriver=hd44780\n{server}", *flags)


def test_the_defaults_are_lcdds():
    lcdd().says(0).has(
        server={"user": "nobody", "foreground": "no", "log_level": "warning", "syslog": "no"},
        screens={"server_screen": "yes", "wait_time": "4s", "cursor": "drawn", "rotate_key": "Enter"},
        menu={f"{name}_key": "off" for name in "menu enter up down left right".split()},
        display={"size": "20x4", "controller": "hd44780", "rom": "a00"})


def test_server_and_menu():
    lcdd(PI, """DriverPath=/long/gone/
        Bind=::1\nPort=0x10\nUser=lcd\nForeground=y\nReportLevel=4\nReportToSyslog=TRUE\nWaitTime=2.5
        AutoRotate=off\nServerScreen=2\nBacklight=off\nHeartbeat=1\nTitleSpeed=010\nFrameInterval=200000
        Hello="a\\"b"\nHello=""\nGoodBye=bye\nToggleRotateKey=A\nPrevScreenKey=B\nNextScreenKey="#"
        [curses]\nSize=1x1\nWaitTime=9
        [menu]\nMenuKey=M\nEnterKey=E\nUpKey=U\nDownKey=D\nLeftKey=L\nRightKey=R\nPermissiveGoto=yes
        [server]\nUser=second""").says(0, (9, 'warning: there is no user "lcd"')).has(
        server={"tcp": "[::1]:16", "user": "lcd", "foreground": "yes", "log_level": "info", "syslog": "yes"},
        screens={"wait_time": "2500ms", "rotate": "no", "server_screen": "blank", "backlight": "off",
                 "heartbeat": "on", "title_speed": "8", "frame_interval": "200ms", "hello": r'"a\"b" ""',
                 "goodbye": '"bye"', "rotate_key": "A", "previous_key": "B", "next_key": '"#"'},
        menu={"menu_key": "M", "enter_key": "E", "up_key": "U", "down_key": "D", "left_key": "L",
              "right_key": "R", "permissive_goto": "yes"})


def test_bad_numbers_and_switches_keep_their_defaults():
    lcdd(PI, "WaitTime=soon\nTitleSpeed=x\nAutoRotate=maybe\nPort=").says(0, (6,), (7,), (8,)).has(
        screens={"wait_time": "4s", "title_speed": "10", "rotate": "yes"})
    lcdd(PI, "WaitTime=1").has(screens={"wait_time": "2s"})


@pytest.mark.parametrize("keys, bus, pins", [
    (I2C + COMMON_BACKPACK + "Device=/dev/i2c-10\nBacklight=yes\nBacklightInvert=yes",
     {"type": "pcf8574", "device": "/dev/i2c-10", "address": "0x27"},
     "rs=0 rw=1 e=2 d4=4 d5=5 d6=6 d7=7 backlight=3"),
    (I2C + "Backlight=internal\nBacklight=external", {"device": "/dev/i2c-0"},
     "rs=4 rw=5 e=6 d4=0 d5=1 d6=2 d7=3 backlight=!7"),
    (I2C + COMMON_BACKPACK.replace("i2c_line_RW=0x02", "").replace("i2c_line_BL=0x08", ""), {"read": "no"},
     "rs=0 e=2 d4=4 d5=5 d6=6 d7=7"),
    (PI + "Port=0x378\nDevice=/dev/ttyS0\npin_BL=4",
     {"type": "gpio", "device": "pinctrl-rp1,pinctrl-bcm2711,pinctrl-bcm2835"},
     "rs=7 e=8 d4=25 d5=24 d6=23 d7=18"),
    (PI + "Size=40x4\nvspan=2,2\nBacklight=yes\npin_RS=2\npin_RS=3", {},
     "rs=2 e=8 e2=22 d4=25 d5=24 d6=23 d7=18 backlight=17"),
    (PI + "RS=26\nD7=5\npin_D7=6", {}, "rs=26 e=8 d4=25 d5=24 d6=23 d7=6"),
    *((f"ConnectionType={name}\ngpiochip=/dev/gpiochip4\npin_RW=9\n" + PINS,
       {"device": "/dev/gpiochip4", "read": "no"}, "rs=2 rw=9 e=3 d4=4 d5=5 d6=6 d7=7")
      for name in ("gpiod", "gpio")),
    ("ConnectionType=piplate\nPort=0x21", {"type": "mcp23017", "device": "/dev/i2c-1", "address": "0x21"},
     "rs=15 rw=14 e=13 d4=12 d5=11 d6=10 d7=9 red=!6 green=!7 blue=!8"),
    ("ConnectionType=pifacecad\nPort=0x378", {"type": "mcp23s17", "device": "/dev/spidev0.1", "address": "0"},
     "rs=14 rw=13 e=12 d4=8 d5=9 d6=10 d7=11 backlight=15"),
])
def test_connections(keys, bus, pins):
    checked = lcdd(keys).has(bus=bus)
    assert checked.wiring() == pins
    assert Check(checked.printed).printed == checked.printed


def test_the_assumed_i2c_wiring_leads_to_the_common_one():
    checked = lcdd(I2C).says(0, (2, "assumed", "board = ywrobot"))
    assert all(line in checked.messages[0] for line in COMMON_BACKPACK.split())


@pytest.mark.parametrize("keys, expected", [
    ("ConnectionType=piplate\nKeyDirect_1=Enter", ""),
    ("ConnectionType=piplate\nKeypad=yes\nKeyDirect_2=Up", "A=!0 Up=!3 C=!2 D=!4 E=!1"),
    ("ConnectionType=pifacecad\nKeypad=yes\nKeyMatrix_1_6=Enter", '1=!0 4=!1 7=!2 "*"=!3 Enter=!5'),
])
def test_keys(keys, expected):
    assert lcdd(keys).wiring("keys") == expected


def test_a_buttons_name_keeps_its_letter_case():
    lcdd("ConnectionType=piplate\nKeypad=yes\nKeyDirect_1=ENTER", "[menu]\nEnterKey=ENTER\nUpKey=UP").has(
        keys={'"ENTER"': "!0"}, menu={"enter_key": '"ENTER"', "up_key": "Up"})


@pytest.mark.parametrize("keys, display, encoding", [
    ("Model=winstar_oled", {"controller": "ws0010", "rom": "ft00"}, "auto"),
    ("FontBank=1\nCharMap=weh001602a_1", {"controller": "ws0010", "rom": "ft01"}, "auto"),
    ("Model=weh00xxyya\nFontBank=2\nCharMap=hd44780_cp1251", {"rom": "ft10"}, "cp1251"),
    ("CharMap=hd44780_euro", {"controller": "hd44780", "rom": "a02"}, "auto"),
    ("CharMap=none", {"rom": "a00"}, "raw"),
    ("DelayMult=4\nDelayBus=false", {"oscillator": "45"}, "auto"),
    ("Size=16x1", {"layout": "split"}, "auto"),
])
def test_the_module(keys, display, encoding):
    lcdd(PI + keys).has(display=display, server={"encoding": encoding})


@pytest.mark.parametrize("keys, expected", [
    ("ConnectionType=winamp\nSize=1x1", (2, '"winamp"', "i2c, raspberrypi, gpio, ugpio, gpiod, piplate")),
    ("Size=16x2", (4, "4bit", "pifacecad")),
    ("ConnectionType=gpio", (2, "pin_D4, pin_D5, pin_D6, pin_D7, pin_RS, pin_EN")),
    ("ConnectionType=gpiod\n" + PINS, (2, "gpiochip is missing")),
    ("ConnectionType=ugpio\n" + PINS.replace("D4=4", "D4=60000"), (5, "60000", "ConnectionType=gpiod")),
    (I2C + COMMON_BACKPACK.replace("BL=0x08", "BL=0x80"), (7, "i2c_line_BL", "i2c_line_D7", "0x08")),
    (I2C + COMMON_BACKPACK.replace("EN=0x04", "EN=0x06"), (6, "one bit")),
    ("ConnectionType=i2c\nPort=0xa0\n" + COMMON_BACKPACK, (3, "PCA9554")),
    ("ConnectionType=i2c\nPort=0x378\n" + COMMON_BACKPACK, (3, "I2C address")),
    ("ConnectionType=i2c\n" + COMMON_BACKPACK, (2, "Port is missing")),
    (I2C + "Size=40x4\nvSpan=2,2\n" + COMMON_BACKPACK, (4, "two controllers")),
    (PI + "pin_D4=7", (3, "pin_D4", "pin_RS")),
    (PI + "vSpan=1,1,2", (3, "vSpan=2,2")),
    (PI + "Model=winstar", (3, "winstar_oled")),
    (PI + "ExtendedMode=yes\nLineAddress=0x10", (4, "KS0073", "three rows")),
])
def test_what_cannot_work_gets_one_message(keys, expected):
    lcdd(keys).says(1, expected)


@pytest.mark.parametrize("charmap, text, shown", [
    ("hd44780_default", b"21\xb0 \xff\x8d", "21° █?"), ("hd44780_koi8_r", "Мир".encode("koi8-r"), "Мир")])
def test_a_banner_is_in_the_charmaps_encoding(charmap, text, shown):
    head = f"[hd44780]\n{PI}CharMap={charmap}\n[server]\nDriver=hd44780\nHello="
    Check(head.encode() + text).has(screens={"hello": f'"{shown}"'})


@pytest.mark.parametrize("charmap, encoding", [("koi8_r", "koi8-r"), ("cp1251", "cp1251"),
                                               ("8859_5", "iso-8859-5")])
def test_lcdds_cyrillic_charmaps_are_for_rom_a02(charmap, encoding):
    lcdd(f"{PI}CharMap=hd44780_{charmap}").has(display={"rom": "a02"}, server={"encoding": encoding})


def test_drivers():
    Check("[server]\nDriver=imon\n[imon]\nSize=16x2").says(1, (2, '"imon"', "hd44780", "pifacecad"))
    Check("[server]\nDriverPath=/usr/lib/lcdproc/").says(1, (1, "no Driver", "hd44780"))
    Check("[server]\nDriver=lirc\nDriver=front\n[front]\nFile=hd44780.so\nSize=8x2\n" + PI).says(
        0, (2, '"lirc" is left out')).has(display={"size": "8x2"}, bus={"type": "gpio"})
    Check("[server]\nDriver=imon\n[hd44780]\n" + PI, "-d", "hd44780", "-d", "lirc").has(bus={"type": "gpio"})
    lcdd("ConnectionType=winamp\nSize=8x2", "", "-d", "virtual").has(display={"size": "8x2"},
                                                                     bus={"type": "virtual"})


def test_flags_overrule_the_file():
    lcdd(PI, "Bind=127.0.0.2\nPort=1\nWaitTime=9", *"-f -p 2 -w 3 -i blank -u root".split()).has(
        server={"tcp": "127.0.0.2:2", "foreground": "yes", "user": "root"},
        screens={"wait_time": "3s", "server_screen": "blank"})

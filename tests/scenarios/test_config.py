"""glyphd.conf and the flags, as `glyphd --check` sees them."""
import pytest

from harness.checking import Check
from harness.programs import GLYPHD, ROOT, run

GPIO = "[bus]\ntype=gpio\n[pins]\nrs=7\ne=8\nd4=25\nd5=24\nd6=23\nd7=18\n"
BOARDS = {
    "ywrobot": ("pcf8574", "rs=0 rw=1 e=2 d4=4 d5=5 d6=6 d7=7 backlight=3"),
    "lcm1602": ("pcf8574", "rs=0 rw=1 e=2 d4=4 d5=5 d6=6 d7=7 backlight=!3"),
    "mjkdz": ("pcf8574", "rs=6 rw=5 e=4 d4=0 d5=1 d6=2 d7=3 backlight=!7"),
    "electrofun": ("pcf8574", "rs=4 rw=5 e=6 d4=0 d5=1 d6=2 d7=3 backlight=!7"),
    "adafruit-i2c": ("mcp23008", "rs=1 e=2 d4=3 d5=4 d6=5 d7=6 backlight=7"),
    "adafruit-spi": ("74hc595", "rs=1 e=2 d4=6 d5=5 d6=4 d7=3 backlight=7"),
    "piplate": ("mcp23017", "rs=15 rw=14 e=13 d4=12 d5=11 d6=10 d7=9 red=!6 green=!7 blue=!8"),
    "pifacecad": ("mcp23s17", "rs=14 rw=13 e=12 d4=8 d5=9 d6=10 d7=11 backlight=15"),
}


def test_an_empty_file_is_a_virtual_20x4_on_loopback():
    Check("").says(0).has(
        server={"tcp": "127.0.0.1:13666, [::1]:13666", "socket": "auto", "foreground": "yes", "user": None},
        screens={"server_screen": "idle", "cursor": "hardware"}, menu={"menu_key": "Escape"},
        display={"controller": "hd44780", "size": "20x4", "rom": "a00", "oscillator": "180", "heal": "2s"},
        bus={"type": "virtual"})


@pytest.mark.parametrize("board", BOARDS)
def test_a_boards_name_is_enough(board):
    bus, pins = BOARDS[board]
    assert Check(f"[bus]\nboard = {board}").says(0).has(bus={"type": bus}).wiring() == pins
    assert Check((ROOT / f"conf/{board}.conf").read_text()).wiring() == pins


@pytest.mark.parametrize("board", ["ywrobot", "adafruit-i2c", "adafruit-spi", "piplate", "pifacecad"])
def test_an_adapter_has_its_usual_wiring_and_no_keys(board):
    bus, pins = BOARDS[board]
    checked = Check(f"[bus]\ntype = {bus}")
    assert (checked.wiring(), checked.wiring("keys")) == (pins, "")


def test_given_pins_and_keys_replace_a_boards():
    plate = "[bus]\nboard = piplate\n"
    pins = "[pins]\nrs=GPB7\ne=b5\nd4=12\nd5=11\nd6=10\nd7=9\nbacklight=!A5\n"
    assert Check(plate).wiring("keys") == "Enter=!0 Up=!3 Down=!2 Left=!4 Right=!1"
    assert Check(plate + "[keys]").wiring("keys") == ""
    assert Check(plate + "[keys]\nescape = !0\nplay = 1").wiring("keys") == "Escape=!0 play=1"
    assert Check(plate + pins).wiring() == "rs=15 e=13 d4=12 d5=11 d6=10 d7=9 backlight=!5"


@pytest.mark.parametrize("text, read", [
    (GPIO + "rw=11", "no"), (GPIO + "rw=11\n[bus]\nread=yes", "yes"), ("[bus]\ntype=pcf8574", "yes"),
    ("[bus]\ntype=pcf8574\nread=no", "no"), ("[bus]\ntype=mcp23008", "no")])
def test_gpio_is_read_only_on_request(text, read):
    Check(text).has(bus={"read": read})


@pytest.mark.parametrize("text, expected", [
    ("[display]\nsise = 16x2", (2, '"sise"', 'did you mean "size"?')),
    ("[dispaly]\nsize = 16x2", (1, 'did you mean "display"?')),
    ("[display]\naddress = 0x27", (2, "belongs in [bus]")),
    ("size = 16x2", (1, "[display]")),
    ("[display]\ncontroller = hd4478", (2, 'did you mean "hd44780"?')),
    ("[bus]\ntype = pfc8574\naddress = 0x27\n[pins]\nrs = 1", (2, 'did you mean "pcf8574"?')),
    ("[bus]\ntype = i2c", (2, "pcf8574", "mcp23017")),
    ("[bus]\nboard = ywrobto", (2, 'did you mean "ywrobot"?')),
    ("[bus]\nboard = piplate\ntype = gpio", (3, "mcp23017")),
    ("[bus]\naddress = 0x27", (2, "type of bus is missing")),
    ("[display]\nsize = 4x20", (2, 'did you mean "20x4"?')),
    ("[display]\nsize = 41x2", (2, "8 to 40 columns")),
    ("[display]\nsize = 20x3", (2, "1, 2 or 4 rows")),
    ("[display]\nsize = 4294967316x4", (2, "bad value")),
    ("[display]\nsize = 16x2\n\nSize = 20x4", (4, "already set on line 2")),
    ("[display]\nsize 16x2", (2, "key = value")),
    ("[display\nsize = 16x2", (1, "heading")),
    ("[display] size = 16x2", (1, "line of its own")),
    ("[server]\ntcp 127.0.0.1:80", (2, "key = value")),
    ('[screens]\nhello = "open', (2, "closing quote")),
    ('[screens]\nhello = "a" b', (2, "follows the closing quote")),
    ("[screens]\n" + "hello = x\n" * 9, (10, "at most 8")),
    ("[display]\n\0", (2, "NUL")),
    ("[display]\nrom = \x1b[2J", (2, "\\x1b[2J")),
    *((f"[display]\nheal = {bad}", (2, "such as 2s")) for bad in ("-1", "nan", "1e99", "2 parsecs", "1ms")),
    *((f"[server]\ntcp = {bad}", (2, "127.0.0.1:13666"))
      for bad in ("127.0.0.1:65536", "127.0.0.1:0", "127.0.0.256:1", "[::1", "::1:13666", ":1", "99999")),
    *((f"[server]\nallow = {bad}", (2, "192.168.1.0/24")) for bad in ("10.0.0.0/33", "off", "10.0.0/8")),
    ("[server]\nsocket = /" + "x" * 107, (2, "at most 107 bytes")),
    ("[display]\nrom = ft10", (2, "a00, a02, 0b, 0t")),
    ("[display]\ncontroller = ws0010\nrom = a00", (3, "ft00")),
    ("[display]\nsize = 16x2\nmode = graphic", (3, "ws0010")),
    ("[display]\ncontroller = ws0010\nmode = graphic", (3, "20x2 at most")),
    ("[display]\nsize = 16x1\nfont = 5x10", (3, "layout = linear")),
    ("[display]\ncontroller = st7066\n[bus]\ntype = spi", (2, "ws0010")),
    ("[bus]\ntype = spi\nspeed = 4MHz", (3, "3300000")),
    ("[bus]\ntype = spi\n[pins]\nrs = 1", (4, "no pin rs")),
    ("[bus]\ntype = 74hc595\n[keys]\nUp = 0", (4, "no inputs")),
    ("[bus]\ntype = pcf8574\naddress = 0x80", (3, "7-bit")),
    ("[bus]\ntype = pcf8574\naddress = 0", (3, "--probe")),
    ("[bus]\ntype = mcp23s17\naddress = 8", (3, "0 to 7")),
    ("[bus]\ntype = gpio", (2, "missing pins", "d4, d5, d6, d7, rs, e")),
    ("[bus]\ntype = pcf8574\n[pins]\nbacklight = !3", (2, "missing pins", "whole wiring")),
    ("[bus]\ntype = gpio\n[pins]\nrs=7\ne=8\nd0=0\nd1=1\nd2=2\nd3=3", (2, "4-bit bus uses d4 to d7")),
    (GPIO + "d0 = 1", (2, "d1, d2, d3")),
    (GPIO + "backlite = 1", (10, 'did you mean "backlight"?')),
    (GPIO + "backlight = 25", (10, "backlight", "d4 (line 6)")),
    (GPIO + "[keys]\nUp = !8", (11, "Up", "e (line 5)")),
    (GPIO + "e2 = 22", (10, "one controller")),
    (GPIO + "[display]\nsize = 40x4", (11, "missing pin e2")),
    (GPIO + "[bus]\nread = yes", (11, "needs the pin rw")),
    (GPIO.replace("e=8", "e=!8"), (5, "cannot be inverted")),
    (GPIO.replace("e=8", "e=-8"), (5, "bad value")),
    ("[bus]\ntype=pcf8574\n[pins]\nrs=0\ne=8\nd4=4\nd5=5\nd6=6\nd7=7", (5, "0 to 7")),
    ("[bus]\ntype=pcf8574\n[keys]\nUp = !3", (4, "backlight")),
    (GPIO + "[keys]\n" + "".join(f"k{n} = {30 + n}\n" for n in range(26)), (36, "at most 25")),
])
def test_a_mistake_gets_one_message_with_its_line_and_cure(text, expected):
    assert Check(text).says(1, expected).printed == ""


OLED = "[display]\ncontroller = ssd1306\n"
OLED_ON_SPI = "\npixels = 128x64\nsize = 21x8\n[bus]\ntype = spi\nspeed = 8MHz\n[pins]\ndc = 24"


@pytest.mark.parametrize("text, listed", [
    *((f"[display]\ncontroller = {chip}{OLED_ON_SPI}", "ssd1306")
      for chip in ("sh1107", "ssd1322", "ssd1305", "st7920", "ks0108", "cfa632")),
    *((f"{OLED}pixels = {dots}", "128x32") for dots in ("128x128", "256x64", "128x16")),
    *((f"[bus]\ntype = {chip}", "pcf8574") for chip in ("pcf8575", "mcp23s08", "74hc164")),
])
def test_another_chip_or_size_is_not_taken_for_a_misspelling(text, listed):
    assert "did you mean" not in Check(text).says(1, (None, "not supported", listed)).messages[0]


@pytest.mark.parametrize("text, advice", [
    ("[display]\ncontroller = ssd1360", 'did you mean "ssd1306"?'),
    ("[display]\ncontroller = ssd1106", 'did you mean "sh1106"?'),
    ("[bus]\nboard = sh1106\n[display]\npixels = 128x64", 'did you mean "sh1106-128x64"?'),
    ("[bus]\nboard = SSD1309", 'did you mean "ssd1309-128x64"?'),
    (OLED + "rotate = 180", '"flip" in [display]'),
    (OLED + "Rotation = 2", '"flip" in [display]'),
    (OLED + "width = 128", '"size" in [display]'),
    ("[bus]\nbaud = 9600", '"speed" in [bus]'),
    ("[display]\nbaudrate = 9600", '"speed" in [bus]'),
    ("[bus]\nport = /dev/ttyUSB0", '"device" in [bus]'),
    ("[display]\npixels = 128x64", "another controller, such as ssd1306"),
    ("[display]\ncontroller = pcf8574", 'write "type = pcf8574" in [bus]'),
    ("[display]\ncontroller = pioled", 'write "board = pioled" in [bus]'),
    ("[bus]\ntype = ssd1306", 'write "controller = ssd1306" in [display]'),
])
def test_advice_names_what_was_meant(text, advice):
    Check(text).says(1, (None, advice))


@pytest.mark.parametrize("heading", ["key", "Keyes", "kyes"])
@pytest.mark.parametrize("display", ["controller = cfa635", "controller = cfa631"])
@pytest.mark.parametrize("count", [20, 25, 30])
def test_many_keys_under_a_mistyped_heading_get_a_message(heading, display, count):
    keys = "".join(f"k{n} = {n + 1}\n" for n in range(count))
    checked = Check(f"[display]\n{display}\n[{heading}]\n{keys}")
    assert checked.status == 1 and f'3: unknown section [{heading}]; did you mean "keys"?' in checked.messages


@pytest.mark.parametrize("empty", ["[display]\ncontroller =\n", "[bus]\nboard =\n"])
@pytest.mark.parametrize("rest", [
    "[display]\nrom = ft11\ncontroller = ssd1306\n", "[display]\nfont = 5x10\n[bus]\nboard = pioled\n",
    "[display]\npixels = 128x32\ncontroller = sh1106\n", "[display]\nflip = yes\n[bus]\nboard = pioled\n",
    "[display]\nsize = 40x4\ncontroller = ssd1306\n", "[display]\nrom = ft11\ncontroller = sure\n"])
def test_a_key_with_no_value_is_as_if_it_were_not_there(empty, rest):
    with_it, without = Check(empty + rest), Check("\n\n" + rest)
    assert (with_it.status, with_it.printed) == (without.status, without.printed)
    assert with_it.messages == without.messages


def test_a_controller_under_a_mistyped_heading_still_decides_the_keys():
    Check("[dispaly]\npixels = 128x32\ncontroller = ssd1306").says(1, (1, 'did you mean "display"?'))


def test_every_mistake_is_reported():
    Check("[display]\nwhat\nsize = big\nwhy\n[buss]\ntpye = gpio\n").says(1, (2,), (3,), (4,), (5,), (6,))


@pytest.mark.parametrize("text, expected", [
    ("[server]\ntcp = 0.0.0.0:1", (2, "allow =")),
    ("[server]\ntcp = 127.0.0.1:1 [::]:1", (2, "allow =")),
    (GPIO + "[display]\ncontroller = ws0010\nrom = ft11", (12, "forbids")),
    ("[bus]\ntype = pcf8574\naddress = 27", (3, "did you mean 0x27?")),
    ("[bus]\ntype = pcf8574\naddress = 0x4e", (3, "did you mean 0x27?")),
    (GPIO + "[bus]\naddress = 0x27", (11, "no effect")),
    (b"[screens]\nhello = Gr\xfc\xdfe", (2, "Latin-1")),
])
def test_a_doubtful_setting_gets_a_warning(text, expected):
    Check(text).says(0, expected)


@pytest.mark.parametrize("text", [
    "[server]\ntcp = 0.0.0.0:1\nallow = 10.0.0.0/8", "[server]\ntcp = 127.0.0.2:1, localhost:2",
    "[display]\nrom = ft11\n[bus]\ntype = spi",
    GPIO.replace("gpio", "virtual") + "[bus]\nboard =\naddress = 1"])
def test_a_sound_setting_gets_none(text):
    Check(text).says(0)


def each_line(change):
    return lambda text: "\n".join(change(line) if "=" in line else line for line in text.split("\n"))


AS_SAVED = {
    "bom": lambda text: "\ufeff" + text,
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "notepad": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 with no bom": lambda text: text.encode("utf-16-le"),
    "latin-1 comment": lambda text: b"# f\xfcr die K\xfcche\n" + text.encode(),
    "upper case": lambda text: text.upper(),
    "lower case": lambda text: text.lower(),
    "indented": each_line(lambda line: " \t" + line),
    "no-break spaces": each_line(lambda line: line.replace("=", "\xa0=\xa0") + "\xa0"),
    "comments": lambda text: text.replace("\n", " ; a = b\n"),
    "close comments": lambda text: text.replace("\n", '#"a\n'),
    "quotes": each_line(lambda line: line if '"' in line else line.replace("=", ' = "') + '" # why'),
    "curly quotes": each_line(lambda line: line.replace('="', "=“").replace('"', "”")),
    "spaced size": lambda text: text.replace("16x2", "16 x 2"),
    "no final newline": lambda text: text.rstrip(),
    "long comment": lambda text: text.replace("]\n", "]\n#" + "x" * 70000 + " size=8x1\n"),
    "long blanks": lambda text: text.replace("=", " " * 5000 + "=" + " " * 5000),
}
CLEAN = {
    "glyphd.conf": '[screens]\nhello=" 21° ; #😀"\n[display]\nsize=16x2\n[bus]\nboard=mjkdz\naddress=0x3f\n',
    "LCDd.conf": '[server]\nDriver=hd44780\nHello=" 21° ; #😀"\n[menu]\nMenuKey=Escape\n'
                 "[hd44780]\nSize=16x2\nConnectionType=piplate\nPort=0x3f\n",
}


@pytest.mark.parametrize("form", AS_SAVED)
@pytest.mark.parametrize("kind", CLEAN)
def test_files_as_people_save_them(kind, form):
    checked = Check(AS_SAVED[form](CLEAN[kind])).says(0)
    checked.has(screens={"hello": '" 21° ; #😀"'}, display={"size": "16x2"}, bus={"address": "0x3f"})
    assert checked.printed == Check(CLEAN[kind]).printed


def test_line_numbers_count_crlf_once():
    Check("[display]\r\n\r\nsize = 1\r\n".encode("utf-16")).says(1, (3,))


def test_flags_overrule_the_file():
    text = "[server]\ntcp = 127.0.0.2:1 127.0.0.3:2\nuser = a\nforeground = no\n[bus]\nboard = mjkdz"
    Check(text, *"-f -p 7 -u b -w 2.5 -s 1 -r 5 -i 0 -d virtual".split()).has(
        server={"tcp": "127.0.0.2:7, 127.0.0.3:7", "user": "b", "foreground": "yes", "syslog": "yes",
                "log_level": "debug"},
        screens={"wait_time": "2500ms", "server_screen": "no"}, bus={"type": "virtual"})
    Check(text, "-a", "::1").has(server={"tcp": "[::1]:1"})
    Check("[server]\ntcp = off", "-p7").has(server={"tcp": "127.0.0.1:7, [::1]:7"})


@pytest.mark.parametrize("flags, expected", [
    ("-p 65536", "-p"), ("-w 1", "2 seconds"), ("-r 6", "-r"), ("-s maybe", "-s"), ("-a 1.2.3", "-a"),
    ("-d curses", "hd44780"), ("--chekc", '"--check"'), ("-x", '"-x"'), ("-p", '"-p"'),
    ("my.conf", "follows -c"), ("--instance a/b", "instance name")])
def test_a_bad_flag_is_named(flags, expected):
    Check("", *flags.split()).says(1, (None, expected))


@pytest.mark.parametrize("path, cause", [("/nowhere.conf", "No such file"), ("/", "directory"),
                                         ("/dev/zero", "too large")])
def test_an_unreadable_file_is_named(path, cause):
    done = run(GLYPHD, "--check", "-c", path)
    assert done.returncode == 1 and done.stderr.startswith(f"{path}: ") and cause in done.stderr


def test_instances_share_no_default():
    checked = Check("", "--instance", "front").has(server={"tcp": "off"})
    assert "/run/glyphd-front/socket" in checked.printed and "/run/glyphd-front/state" in checked.printed
    assert "/given/socket" in Check("", env={"RUNTIME_DIRECTORY": "/given:/other"}).printed
    assert "/etc/glyphd/no-such.conf" in run(GLYPHD, "--check", "--instance", "no-such").stderr


@pytest.mark.parametrize("line, words", [
    ("user = nosuch", 'no user "nosuch"'), ("socket_group = nosuch", 'no group "nosuch"'),
    ("state = ~/state", "write the path out"), ("state = /dev", "is a folder"),
    ("state = /dev/null", "another kind of file"), ("socket = /dev/none/socket", "no folder /dev/none"),
    ("tcp = 203.0.113.77:13666\nallow = 203.0.113.0/24", "no address 203.0.113.77"),
])
def test_check_warns_of_what_would_keep_the_daemon_from_starting(line, words):
    Check(f"[server]\n{line}").says(0, (2, "warning: ", words))


def test_quiet_prints_only_mistakes_and_warnings():
    assert Check("[bus]\ntype = pcf8574\naddress = 27", "--quiet").says(0, (3, "warning: ")).printed == ""
    Check("[bus]\ntipe = gpio", "--quiet").says(1, (2, "unknown key"))


def test_an_empty_hello_is_an_empty_row():
    Check("[screens]\nhello =\nhello = below").says(0).has(screens={"hello": '"" "below"'})


@pytest.mark.parametrize("head", [b"[screens]\nhello", b"[server]\nDriver=virtual\nHello"])
def test_a_cut_letter_leaves_the_rest_utf_8(head):
    Check(head + '="Déjà'.encode()[:-1] + b'"').says(0, (0, "broken letter")).has(screens={"hello": '"Déj"'})

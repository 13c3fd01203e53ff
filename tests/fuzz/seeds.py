"""Write each fuzz target's first inputs, and a dictionary of words, from the project's own examples."""
import itertools
import pathlib
import re
import sys

ROOT = pathlib.Path(__file__).resolve().parents[2]
KEYS = "Enter Down Enter Up Right Up Left 1 Enter Escape Down".split()
EDITORS = {"slider": "-mintext a -stepsize 9", "numeric": "-minvalue -9", "alpha": "-value AB -next _quit_",
           "ip": "-v6 true -value ::1", "checkbox": "-allow_gray true", "menu": "-prev _close_"}
WIDGETS = ("string 1 1 é:bell:", "hbar 1 1 7", "vbar 1 2 9", "icon 1 1 PLAY", "num 1 8", "big 1 1 16 2 12:3",
           "scroller 1 1 4 2 m -2 abcdefghijk", "image 1 1 1 1 " + "15" * 8,
           "bitmap 1 1 4 2 " + "00ff00aa0055f00f" * 9, "big 1 1 16 2 21°C", "gauge 1 1 16 1 500 Disk")
MARKS = ("{large}", "{fill}", "{column}", "{or}", "{rule}", "{bar:500}", "{graph:0,500,1000;5M}", "{}")
LETTERS = ("漢", "あ", "한", "ש", "ل", "ا", "ế", "\u0301", "\u0323", "\u202e", "\u2067", "😀", "🌡", "⚠")
TEXTS = ("Door open", "Ads blocked\n12,847\n18% of queries", "Backup failed\n" + "The disk is full. " * 9,
         "e" + "\u0301" * 1000, "abc שלום (12) مرحبا لا \u202edef", "".join(LETTERS),
         "{large}{bar:{graph:1,{",
         "{large}nas{fill}🌡48°C{or}nas\n{rule}\n{bar:1}{column}{bar:999}\n{graph:0,500,1000;5M}",
         "".join(map(chr, range(0x4e00, 0x4f00))), "a\n" * 33)
# As many as protocol.c has, and as daemon/config/hardware.h allows.
MODULE_COUNT, KEYS_MAX = 19, 25
CONNECTIONS = ("i2c\nPort=0x27\ni2c_line_RS=0x01", "raspberrypi\nModel=winstar_oled\nFontBank=1\npin_EN=4",
               "gpiod\ngpiochip=/dev/gpiochip0\nSize=40x4\nvSpan=2,2", "piplate\nPort=0x20\nKeypad=yes",
               "pifacecad", "spi\nSize=16x3\nExtendedMode=yes\nLineAddress=0x10\nContrast=5",
               "ezio\nKeypad=yes\nKeyMatrix_4_1=Up\nSpeed=2400", "lcd2usb\nDisableBuffer=yes\nContrast=9",
               "spi\nModel=pt6314_vfd\n[server]\nDriver=linux_input\n[linux_input]\nkey=1,Escape")


def scripts() -> list[str]:
    examples = re.findall(r"```protocol\n(.*?)```", (ROOT / "protocol.md").read_text(), re.S)
    found = ["\n\n".join(re.findall(r"^> (.*)", example, re.M)) for example in examples]
    found += [f'client_set name n\nmenu_add_item "" i {kind} I {options}\nmenu_goto i\n'
              + "".join(f"key_press {key}\n\n" for key in KEYS) for kind, options in EDITORS.items()]
    found += ["screen_keep k 900\nwidget_add k w {}\nwidget_set k w {}\n\n\n".format(*widget.split(" ", 1))
              for widget in WIDGETS]
    found += [f"screen_keep k\nscreen_set k -priority {priority}\n"
              f"widget_place k w {kind} replace 1 1 0 0 auto 3\n"
              + "".join(f'region_append k w "{line}"\n\n' for line in text.split("\n"))
              + f'widget_rows k w\ntext_check "{text[:9]}"\nwidget_place k c big cover 1 1 0 1 Hi\n\n'
              for kind, priority in (("large", "info"), ("large", "alert"), ("page", "info"))
              for text in TEXTS]
    return found


def with_one_slip(text: str) -> list[str]:
    """The file with each heading mistyped, and with each section's last key first given no value."""
    slips = []
    for section in re.finditer(r"(?m)^\[(\w+)]\n(?:(\w+) *=.*\n)+", text):
        before, name, after = text[:section.start()], section[1], text[section.end(1) + 2:]
        slips += [f"{before}[{name[:-1]}]\n{after}", f"{before}[{name}]\n{section[2]}=\n{after}"]
    return slips


def configurations() -> list[str]:
    """The examples, and files that mutation would hardly ever make from them, because no new code runs on
    the way there: those with full tables, or with keys before their controller, and a slip too."""
    examples = [re.sub(r"(?m)^#.*\n", "", path.read_text()) for path in sorted(ROOT.glob("conf/*.conf"))]
    # An overflow may land inside the same struct, where no sanitizer sees it, so the counts vary.
    tables = ["[keys]\n" + "".join(f"k{n}={n}\n" for n in range(count)) + "[screens]\n" + "hello=a\n" * 8
              for count in (KEYS_MAX - 4, KEYS_MAX)]
    own_keys = {"ws0010": "layout=linear\nrom=ft11\nfont=5x10", "us2066": "rom=us2066-c\nflip=yes",
                "sh1106": "pixels=128x32\ncolumn_offset=4", "sure": "rom=a02"}
    harder = [text + table for text in examples for table in tables]
    harder += [f"[display]\n{keys}\ncontroller={name}\n" for keys in own_keys.values() for name in own_keys]
    return examples + harder + [slip for text in harder for slip in with_one_slip(text)]


def whole_lines() -> str:
    """Each line of those files, and each key with no value, as words of a dictionary."""
    lines = {line for text in configurations() for line in re.findall(r"(?m)^[][\w =.!-]{3,50}$", text)}
    lines |= {re.sub("=.*", "=", line) for line in lines}
    return "".join(f'"\\x0a{line}\\x0a"\n' for line in sorted(lines))


def pages() -> list[bytes]:
    """Each file is followed by a byte 0x01 and the text of every value."""
    texts = ["# mine\r\n{large}{host}{fill}{icon:temp}{temp}°C{or}{host}\r\n{rule}\r\n\r\n{{x}}\r\n",
             "{bar:cpu}{column}{gauge:disk:/srv}\n---\n{ip_head}{ip_tail} {file:/a}\n{graph:file:/a}",
             "{rx}\n" * 32 + "---\na\n" * 15, "{graph:rx}{file:/a}" * 50,
             "".join(f"{{disk:/{n}}}" + "\n" * (n % 20 == 0) for n in range(128))]
    return [text.encode(encoding) + b"\x01{or}\x1b[1m}{\b." for text in texts
            for encoding in ("utf-8", "utf-16", "latin-1")]


def large_texts() -> list[bytes]:
    """Each text in each kind of widget, after the choices that large.c reads. The others take turns."""
    # The whole display, all rows that there may be, a part, a huge box, and two that leave the glass.
    boxes = (7, 7, 6, 6), (7, 7, 6, 2), (9, 8, 14, 10), (0, 0, 5, 5), (1, 1, 3, 3), (4, 4, 5, 5)
    turns = itertools.product(TEXTS, range(9), range(2))
    return [bytes([n % 13 * other_glass, n % 5, kind, n % 7, *boxes[n % 11 % len(boxes)]]) + text.encode()
            for n, (text, kind, other_glass) in enumerate(turns)]


def as_words(texts: tuple[str, ...]) -> str:
    return "".join('"' + "".join(f"\\x{byte:02x}" for byte in text.encode()) + '"\n' for text in texts)


def inputs() -> dict[str, list[bytes]]:
    return {
        "protocol": [bytes([module]) + script.encode() for n, script in enumerate(scripts())
                     for module in range(n % 3, MODULE_COUNT, 3)],
        "state": [f"glyphd-state 1 1800000000000\n{script}\n".encode() for script in scripts()],
        "glyphd-conf": [text.encode() for text in configurations()],
        "lcdd-conf": [f'[server]\nDriver=hd44780\nHello="a\\tb" # c\n[menu]\nMenuKey=Escape\n[hd44780]\n'
                      f"ConnectionType={keys}\n".encode(encoding)
                      for keys in CONNECTIONS for encoding in ("utf-8", "utf-16")]
        + [f"[server]\nDriver={driver}\n[{driver}]\nModel=631\nType=vkd\nKeyMap_A=Up\nSize=16x2\n".encode()
           for driver in ("MtxOrb", "SureElec", "CFontzPacket")],
        "packets": [bytes.fromhex("00 0000470f 80010171c2"), bytes.fromhex("05 0716 0e01642dea 06 0600975b")],
        "pages": pages(),
        "large": large_texts(),
        "pbm": [b"P1\n# a cross\n3 3\n010 111 010\n", b"P4 9 2\n\xff\x80\x00\x00"],
    }


def words(*folders: str) -> str:
    sources = "".join(path.read_text() for folder in folders for path in ROOT.glob(f"{folder}/**/*.c"))
    return "".join(sorted({f"{word}\n" for word in re.findall(r'"[-\w]{2,24}"', sources, re.A)}))


def dictionary(target: str) -> str:
    if target == "pages":
        return words("client/system")
    if target == "large":
        return as_words(MARKS + LETTERS)
    if target.endswith("-conf"):
        keys = words("common", "daemon/config", "daemon/driver")
        return keys + whole_lines() if target == "glyphd-conf" else keys
    commands = words("common", "daemon/protocol", "daemon/scene", "daemon/menu")
    return commands + as_words(MARKS + LETTERS) if target in ("protocol", "state") else commands


def main(folder: pathlib.Path) -> None:
    for target, seeds in inputs().items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            (folder / target / f"seed-{number}").write_bytes(seed)
        (folder / f"{target}.words").write_text(dictionary(target))


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]))

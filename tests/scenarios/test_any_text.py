"""Random text on every ROM. The oracle is docs/text.md, applied to the tables in their source form."""
import random
import unicodedata

import pytest

from harness.client import Client
from harness.programs import ROOT
from standin import Module

TABLES = ROOT / "daemon/glyph"
ALPHABETS = [[chr(point) for point in range(ord(first), ord(last) + 1)] for first, last in (
    "!~", "®ÿ", "Āſ", "Ạỹ", "Αρ", "Ѐџ", "את", "ぁん", "ァン", "ｦﾝ", "←↙", "▀▓", "万下")]


def character(word):
    return chr(int(word[2:], 16)) if word.startswith("U+") else word


def table_lines(path):
    return [line.split() for line in path.read_text().split("\n") if line and not line.startswith("//")]


def substitutes(name):
    return {character(word): character(line[0]) for line in table_lines(TABLES / name) for word in line[1:]}


def read_font():
    lines = [line for path in (TABLES / "font").iterdir() for line in table_lines(path)]
    return {character(name): bytes(int(row.replace(".", "0").replace("#", "1"), 2) for row in rows)
            for at in range(0, len(lines), 9) for name, *rows in zip(*lines[at:at + 9])}


def read_rom(name):
    lines = (TABLES / f"roms/{name}.tsv").read_text().split("\n")
    entries = [(rank > 0, int(line[:4], 16), character(word)) for line in lines if line.startswith("0x")
               for rank, word in enumerate(line.split("\t")[1].split()) if word != "-"]
    return {letter: code for _, code, letter in sorted(entries, reverse=True)}


LOOK_ALIKES, STAND_INS, FONT = substitutes("look-alikes.txt"), substitutes("stand-ins.txt"), read_font()


def look_alike(letter):
    narrow = unicodedata.decomposition(letter).startswith("<narrow>")
    return LOOK_ALIKES.get(letter, unicodedata.normalize("NFKD", letter) if narrow else None)


def find(table, letter):
    while letter and letter not in table:
        letter = look_alike(letter)
    return table.get(letter)


def stand_in(letter):
    base = unicodedata.normalize("NFD", letter)[0]
    plain = unicodedata.normalize("NFKD", letter)
    if letter in STAND_INS:
        return STAND_INS[letter]
    if "ぁ" <= letter <= "ゖ":
        return chr(ord(letter) + 0x60)
    if base != letter:
        return base
    return look_alike(letter) or (plain if len(plain) == 1 and plain != letter else "?")


def drawn_parts(letter):
    """The drawings that make up the letter, with its base first; or None if it cannot be drawn."""
    spelling = letter if find(FONT, letter) else unicodedata.normalize("NFD", letter)
    parts = [find(FONT, part) for part in spelling]
    return parts if all(parts) and len({mark[7] > 0 for mark in parts[1:]}) == len(parts) - 1 else None


def check_glyph(letter, dots):
    base, *marks = drawn_parts(letter)
    if not marks:
        assert dots == base
    for mark in marks:
        assert all(row == marked for row, marked in zip(dots, mark) if marked)
    body = [row for at, row in enumerate(dots) if not any(mark[at] for mark in marks)]
    assert set(body) <= {0, *base} and len(set(base) - set(body)) <= 3


def stand_in_code(rom, letter):
    """A code point after a tilde marks a code whose shape is good enough only for a stand-in."""
    return find(rom, letter) or rom.get(f"~U+{ord(letter):04X}") or stand_in_code(rom, stand_in(letter))


def check_glass(rom, text, state):
    slots = {code: state["cgram"][8 * code:8 * code + 8] for code in state["glass"] if code < 8}
    assert len(set(slots.values())) == len(slots)
    for letter, code in zip(text, state["glass"], strict=True):
        if find(rom, letter):
            assert code == find(rom, letter), letter
        elif code in slots:
            check_glyph(letter, slots[code])
        else:
            assert len(slots) == 8 or not drawn_parts(letter), letter
            assert code == stand_in_code(rom, letter), text


@pytest.mark.parametrize("name", ["a00", "a02", "0b", "0t", "ft00", "ft01", "ft10", "ft11"])
def test_each_cell_is_its_letter_or_the_documented_stand_in(name):
    rom, chance = read_rom(name), random.Random(name)
    module = Module(chip="ws0010" if name.startswith("ft") else "hd44780", bus="gpio", size="16x2")
    with module.daemon(display={"rom": name, "heal": "off"}) as daemon, Client(daemon) as client:
        client.open_screen(2)
        for _ in range(60):
            letters = [chance.choice(chance.choice(ALPHABETS)) for _ in range(chance.randint(1, 32))]
            text = "".join(chance.choices(letters, k=32))
            form = chance.choice(["NFC", "NFD"])
            client.show(unicodedata.normalize(form, text[:16]), unicodedata.normalize(form, text[16:]))
            daemon.rows()
            check_glass(rom, text, module.state())
    module.assert_no_violations()

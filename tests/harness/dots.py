"""Pictures as sets of lit dots (x, y), and a reader of the letters in them.

The reader takes its shapes from the font files through Pillow, so it owes nothing to glyphd's drawing.
"""
import collections
import functools

import pytest
from PIL import Image, ImageDraw, ImageFont

from .programs import GLYPHD

FONTS = "/usr/share/fonts/"
TERMINUS, TERMINUS_BOLD = (f"{FONTS}opentype/terminus/terminus-{name}.otb" for name in ("normal", "bold"))
UNIFONT, UNIFONT_UPPER = (f"{FONTS}opentype/unifont/{name}.otf" for name in ("unifont", "unifont_upper"))
DEJAVU = f"{FONTS}truetype/dejavu/DejaVuSans-Bold.ttf"
# Each size of Terminus, and the height of its capitals.
CAPITALS = {12: 8, 14: 10, 16: 10, 18: 12, 20: 13, 22: 14, 24: 15, 28: 18, 32: 20}
FACES = (*((path, size) for path in (TERMINUS, TERMINUS_BOLD) for size in CAPITALS),
         (UNIFONT, 16), (UNIFONT_UPPER, 16))

HAS_FREETYPE, HAS_FRIBIDI = (name in GLYPHD.read_bytes() for name in (b"libfreetype.so", b"libfribidi.so"))
needs_freetype = pytest.mark.skipif(not HAS_FREETYPE, reason="glyphd was built without FreeType")
needs_fribidi = pytest.mark.skipif(not HAS_FRIBIDI, reason="glyphd was built without FriBidi")

Bounds = collections.namedtuple("Bounds", "left top right bottom width height")
Row = collections.namedtuple("Row", "text sizes dots")


def lit(picture):
    return {(x, y) for y, row in enumerate(picture) for x, dot in enumerate(row) if dot == "#"}


def snapshot(client):
    _, _, _, digits = next(words for words in client.query("snapshot") if words[0] == "pixels")
    columns = (int(digits[at:at + 16], 16) for at in range(0, len(digits), 16))
    return {(x, y) for x, column in enumerate(columns) for y in range(column.bit_length()) if column >> y & 1}


def area(left, top, width, height):
    return {(x, y) for x in range(left, left + width) for y in range(top, top + height)}


def bounds(dots):
    """The right and bottom edges are excluded."""
    (left, right), (top, bottom) = ((min(values), max(values) + 1) for values in zip(*dots))
    return Bounds(left, top, right, bottom, right - left, bottom - top)


def moved(dots, right, down):
    return frozenset((x + right, y + down) for x, y in dots)


def at_origin(dots):
    box = bounds(dots)
    return moved(dots, -box.left, -box.top)


def enlarged(dots, scale):
    return {dot for x, y in dots for dot in area(x * scale, y * scale, scale, scale)}


def is_solid(dots):
    return len(dots) == bounds(dots).width * bounds(dots).height


def islands(dots, corners=False):
    """The groups of dots that touch along an edge, or at a corner too, from left to right."""
    steps = [step for step in area(-1, -1, 3, 3) if corners or 0 in step]
    dots, groups = set(dots), []
    while dots:
        groups.append(group := [dots.pop()])
        for x, y in group:
            near = {(x + right, y + down) for right, down in steps} & dots
            dots -= near
            group += near
    return sorted(map(frozenset, groups), key=min)


def bands(dots):
    """The groups of dots that dark rows keep apart, from the top down."""
    rows = islands({(0, y) for _, y in dots})
    return [{(x, y) for x, y in dots if (0, y) in group} for group in rows]


@functools.cache
def open_face(path, size):
    return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)


@functools.cache
def shape(letter, path, size):
    """The letter's dots in a font file, from the left end of its baseline."""
    image = Image.new("1", (3 * size, 2 * size))
    ImageDraw.Draw(image).text((size, size), letter, 1, open_face(path, size), anchor="ls")
    left, top, right, bottom = image.getbbox() or (0, 0, 0, 0)
    pixels = image.load()
    return moved((dot for dot in area(left, top, right - left, bottom - top) if pixels[dot]), -size, -size)


@functools.cache
def shapes_by_island(letter):
    """For each face that has the letter: its largest island at the origin, where that lies, and the rest."""
    found = []
    for face in FACES:
        if (dots := shape(letter, *face)) != shape("\U0010fffd", *face):
            largest = max(islands(dots, corners=True), key=len)
            found.append((at_origin(largest), bounds(largest), dots, face[1]))
    return found


def read(dots, alphabet):
    """Returns the rows of text, without blanks, and the dots that are no whole letter of the alphabet.

    A row's sizes are those in which every one of its letters is what the font file has.
    """
    known = collections.defaultdict(list)
    for letter in set(alphabet) - {" "}:
        for island, *rest in shapes_by_island(letter):
            known[island].append((letter, *rest))
    left_over, rows = set(dots), collections.defaultdict(list)
    for island in sorted(islands(dots, corners=True), key=len, reverse=True):
        box, matches = bounds(island), collections.defaultdict(set)
        for letter, place, whole, size in known[at_origin(island)]:
            baseline = box.top - place.top
            if (placed := moved(whole, box.left - place.left, baseline)) <= left_over:
                matches[letter, baseline, placed].add(size)
        if matches:
            letter, baseline, placed = best = max(matches, key=lambda match: len(match[2]))
            rows[baseline].append((min(placed), letter, matches[best], placed))
            left_over -= placed
    columns = (zip(*sorted(rows[baseline])) for baseline in sorted(rows))
    return [Row("".join(letters), set.intersection(*sizes), set().union(*placed))
            for _, letters, sizes, placed in columns], left_over

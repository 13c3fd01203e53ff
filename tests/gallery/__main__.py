"""Draw the manual's gallery into the file that is named, from snapshots of the real programs.

The status screen measures the machine that the tests describe, so every run gives the same picture.
"""
import math
import pathlib
import re
import sys
import tempfile

from PIL import Image, ImageDraw

from harness.machine import Machine
from harness.programs import Daemon, run
from harness.shell import environment

OLED = {"controller": "ssd1306"}
# The graph's values are a sum of bell curves, each with a height in kB/s, a place and a width.
PEAKS = (1200, 18, 8), (2100, 48, 6), (3900, 72, 10), (1100, 99, 5), (2700, 127, 9)
TRAFFIC = " ".join(f"{500 + sum(top * math.exp(-((x - at) / width) ** 2) for top, at, width in PEAKS):.0f}k"
                   for x in range(128))
# Each picture is a [display] section and a shell script.
PICTURES = (
    (OLED, "glyphctl system --once"),
    (OLED, f"""
        glyphctl show --large --rows 1-2 --cols 1-10 --align left ⬇3.2M
        glyphctl show --large --rows 1-2 --cols 11-21 --align right ⬆340k
        glyphctl spark --rows 3-8 --min 0 --max 5M {TRAFFIC}"""),
    (OLED, """
        glyphctl show --large --rows 1-5 夕焼け小焼け "Example Choir"
        glyphctl bar --row 6 "" 38 ""
        glyphctl system --once --rows 7-8 '1:24{fill}{icon:play}{fill}3:41'"""),
    (OLED, 'glyphctl show --large "Ads blocked" 12,847 "18% of queries"'),
    (OLED, 'glyphctl alert "Door open"'),
    (OLED, """
        glyphctl alert "Backup failed" \\
            'The backup disk is 98% full. Free 12 GB and start the job again.'"""),
    (OLED | {"size": "21x4"}, """echo '
        screen_keep cpu
        widget_add cpu title title
        widget_set cpu title raspberrypi
        widget_add cpu one string
        widget_set cpu one 1 2 "Usr 17.2%  Nice  0.0%"
        widget_add cpu two string
        widget_set cpu two 1 3 "Sys  5.8%  Idle 77.0%"
        widget_add cpu bar pbar
        widget_set cpu bar 1 4 21 230 0% 100%' | glyphctl raw"""),
    ({"size": "20x4"}, """
        glyphctl show "21°C in Łódź" "♪ Für Elise"
        glyphctl bar --row 3 Disk 73
        glyphctl spark --row 4 --min 0 --max 8 Load 2 2 4 6 8 8 6 4 2 2 4 4 6 8 6"""),
)
# The grid of pictures is measured in dots, each of which is ZOOM pixels wide.
COLUMNS, TILE_WIDTH, TILE_HEIGHT, GAP, ZOOM = 4, 136, 72, 3, 3
SVG_PITCH, BACKGROUND = 5, "#30343a"


def snapshot(display: dict[str, str], script: str) -> str:
    with Daemon(display=display) as daemon, tempfile.TemporaryDirectory() as folder:
        machine = Machine(pathlib.Path(folder))
        env = environment(daemon, LC_ALL="C.UTF-8", LD_PRELOAD=machine.env["LD_PRELOAD"], MACHINE=folder)
        done = run("sh", "-ec", script, env=env)
        assert (done.returncode, done.stderr) == (0, "") and "huh?" not in done.stdout, done
        return daemon.ctl("snapshot", "--svg", "-").stdout


def tile(svg: str) -> Image.Image:
    """The snapshot's dots, in its colours, in the middle of a tile."""
    glass = re.findall(r'<rect [^>]*fill="(#\w+)"', svg)[-1]
    runs = [(colour, int(x) // SVG_PITCH, int(y) // SVG_PITCH, (int(length) + 1) // SVG_PITCH)
            for colour, path in re.findall(r'stroke="(#\w+)" d="([^"]*)"', svg)
            for x, y, length in re.findall(r"M(\d+) (\d+)h(\d+)", path)]
    left = (TILE_WIDTH - max(x + length for _, x, _, length in runs)) // 2
    top = (TILE_HEIGHT - max(y + 1 for _, _, y, _ in runs)) // 2
    image = Image.new("RGB", (TILE_WIDTH, TILE_HEIGHT), glass)
    for colour, x, y, length in runs:
        ImageDraw.Draw(image).line((left + x, top + y, left + x + length - 1, top + y), colour)
    return image


def main() -> None:
    across, down = TILE_WIDTH + GAP, TILE_HEIGHT + GAP
    sheet = Image.new("RGB", (GAP + COLUMNS * across, GAP + len(PICTURES) // COLUMNS * down), BACKGROUND)
    for number, picture in enumerate(PICTURES):
        row, column = divmod(number, COLUMNS)
        sheet.paste(tile(snapshot(*picture)), (GAP + column * across, GAP + row * down))
    sheet = sheet.resize((sheet.width * ZOOM, sheet.height * ZOOM), Image.Resampling.NEAREST)
    sheet.quantize(len(sheet.getcolors())).save(sys.argv[1], optimize=True)


main()

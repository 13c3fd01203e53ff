"""Show each picture on standard input through Debian's luma.oled, and answer with a line.

Arguments: the chip, the width and the height. A picture is one line, in which # is a lit dot.
"""
import sys

from luma.core.interface.serial import i2c
from luma.oled import device
from PIL import Image

chip, width, height = sys.argv[1:]
oled = getattr(device, chip)(i2c(port=1, address=0x3C), width=int(width), height=int(height))
oled.persist = True
for line in sys.stdin:
    image = Image.new("1", oled.size)
    image.putdata([255 * (dot == "#") for dot in line.strip()])
    oled.display(image)
    print(flush=True)

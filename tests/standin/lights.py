"""What the light chips show for the values in their registers. A register that was never written is -1."""
import struct


def pca9633(reg):
    """It starts asleep, and register 8 has two bits for each LED: 2 lets its own level count."""
    awake = reg[0] >= 0 and not reg[0] & 0x10
    return tuple(reg[2 + led] if awake and reg[8] >= 0 and reg[8] >> 2 * led & 3 == 2 else 0
                 for led in (2, 1, 0))


def sgm31323(reg):
    """Level 0 is the least of its 192 currents."""
    return tuple(reg[6 + led] + 1 if reg[4] >= 0 and reg[4] >> 2 * led & 3 == 1 else 0 for led in range(3))


def sn3193(reg):
    return tuple(reg[4 + led] if reg[0] == 0x20 and reg[0x1D] >> led & 1 else 0 for led in (2, 1, 0))


def sn3218(reg):
    return tuple(max(reg[1 + led], 0) if reg[0] == 1 and reg[0x13 + led // 6] == 0x3F else 0
                 for led in range(18))


# Each chip's registers for reset and for applying the levels, and what it shows.
CHIPS = {
    "pca9633": (0, 0, pca9633), "sgm31323": (0, 0, sgm31323), "sn3193": (0x2F, 0x07, sn3193),
    "plain": (0, 0, lambda reg: tuple(reg[1:4])), "sn3218": (0x17, 0x16, sn3218),
}


def fitted(chip, address):
    """The arguments of Module for a light chip."""
    return dict(light_address=address, light_reset=CHIPS[chip][0], light_apply=CHIPS[chip][1])


def shown(module, chip):
    """The level of each LED: red, green and blue, or an SN3218's eighteen."""
    return CHIPS[chip][2](struct.unpack("64h", module.state()["light_applied"]))

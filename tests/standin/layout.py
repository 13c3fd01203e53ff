"""The structures of standin.h that tests set and read."""
from ctypes import Structure, c_bool, c_char, c_int16, c_int32, c_uint8, c_uint32, c_uint64

PINS = "d0 d1 d2 d3 d4 d5 d6 d7 rs rw e e2 bl cs scl sdi dc reset".split()
LOG_SIZE = 1 << 17


def fields(kind, names):
    return [(name, kind) for name in names.split()]


class Setup(Structure):
    _fields_ = [
        *fields(c_uint64, "keys active_low_keys"),
        *fields(c_uint32, "bus ws0010 cols rows split address clock_hz device_tree_hz"),
        *fields(c_uint32, "i2c_functions i2c_write_max i2c_write_error"),
        *fields(c_uint32, "no_interrupts no_bias cp2112 accepts_empty hdmi_buses sda_is_low dummy_per_read"),
        *fields(c_uint32, "miscounts npn_light"),
        *fields(c_uint32, "kind pixel_width pixel_height hides_status"),
        *fields(c_uint32, "light_address light_reset light_apply"),
        ("timing", c_uint32 * 9),
        ("line", c_int32 * len(PINS)),
        ("chip_lines", c_uint32 * 4),
        ("chip_labels", c_char * 32 * 4),
        *fields(c_char * 32, "i2c_path spi_path"),
    ]


class Faults(Structure):
    _fields_ = [
        *fields(c_uint64, "pressed claimed"),
        *fields(c_uint32, "unplugged stalled address_claimed open_error generation"),
        *fields(c_uint32, "calls_to_spare calls_to_fail call_error edges_to_live power_fails_at"),
        *fields(c_uint32, "refused_reads watching"),
    ]


class Meters(Structure):
    _fields_ = [
        *fields(c_uint64, "transfers syscalls wire_ns resyncs violations glass_changes i2c_writes i2c_reads"),
        *fields(c_uint64, "host_levels level"),
        ("first_violation", c_char * 160),
        *fields(c_int16 * 64, "light_written light_applied"),
    ]


class Controller(Structure):
    _fields_ = [
        *fields(c_uint64, "busy_until rose"),
        *fields(c_uint32, "font_table shift"),
        ("ddram", c_uint8 * 128),
        ("cgram", c_uint8 * 64),
        ("pixels", c_uint8 * 256),
        *fields(c_uint8, "ac page high out zeros"),
        *fields(c_bool, "in_cgram increment entry_shift on cursor blink eight_bit two_line tall"),
        *fields(c_bool, "graphic power low_next strobe reading settled"),
        *fields(c_bool, "extended oled_set four_line double_height inverse low_power wide_font"),
        *fields(c_uint8, "table pending bias supplies follower contrast brightness direction scroll_dots"),
        *fields(c_uint8, "regulator rom_select"),
        ("oled", c_uint8 * 256),
        ("supply_stable", c_uint64),
    ]


class PixelController(Structure):
    _fields_ = [
        ("ram", c_uint8 * (8 * 132)),
        ("registers", c_uint8 * 512),
        ("command", c_uint8),
        ("arguments", c_uint8 * 7),
        *fields(c_uint8, "argument_count page column start_line mode unknown_commands read_latch"),
        *fields(c_bool, "on mirrors_columns mirrors_rows inverse all_lit scrolling modifying selects_data"),
        ("pump_runs", c_bool),
    ]


class Entry(Structure):
    _fields_ = [("ns", c_uint64), *fields(c_uint8, "chip rs value read")]


class World(Structure):
    _fields_ = [("setup", Setup), ("faults", Faults), ("meters", Meters), ("chips", Controller * 2),
                ("pixel", PixelController), ("registers", c_uint8 * 11 * 2),
                *fields(c_uint8, "pointer port"), ("log", Entry * LOG_SIZE)]


def as_dict(structure):
    values = ((name, getattr(structure, name)) for name, _ in structure._fields_)
    return {name: value if isinstance(value, int) else bytes(value) for name, value in values}

"""From what the kernel put on the wires back to text. It shares nothing with the daemon's model."""

ROW_STARTS = (0x00, 0x40, 0x14, 0x54)


def events(wire):
    return ((kind, int(value, 16)) for kind, value in map(str.split, wire))


def gpio_states(wire):
    return [value for kind, value in events(wire) if kind == "gpio"]


def messages(wire, ending):
    """The bytes of each message. `ending` is the I2C address or SPI mode that all must have."""
    message = []
    for kind, value in events(wire):
        if kind == "byte":
            message.append(value)
        elif kind == "end" and message:
            assert value == ending
            yield message
            message = []


def port_states(wire, ending):
    """A PCF8574 or a 74HC595 has no registers."""
    return [byte for message in messages(wire, ending) for byte in message]


def mcp_states(sent, ports):
    """The output latches of an MCP23008 (one port) or an MCP23x17 (two), after each write."""
    iocon_register, latch_registers = 0x05, (0x09, 0x0a)
    iocon, latches = 0, [0, 0]
    for pointer, *values in sent:
        for value in values:
            banked = ports == 1 or iocon & 0x80
            port, register = divmod(pointer, 16) if banked else (pointer % 2, pointer // 2)
            if not iocon & 0x20:
                pointer += 1
            elif not banked:
                pointer ^= 1
            if register == iocon_register:
                iocon = value
            elif register in latch_registers:
                latches[port] = value
                yield latches[0] | latches[1] << 8


def strobes(states, rs, strobe, data, rw=None, latches_at=0):
    """(RS, D7-D0) at each write. `data` lists the lines of D4-D7 or of D0-D7."""
    states = list(states)
    for before, after in zip(states, states[1:]):
        edge = (before ^ after) >> strobe & 1 and after >> strobe & 1 == latches_at
        if edge and (rw is None or not before >> rw & 1):
            yield before >> rs & 1, sum((before >> line & 1) << bit
                                        for bit, line in enumerate(data, 8 - len(data)))


def serial_word(bits):
    """The WS0010's frame: RS, RW, D7-D0."""
    assert bits[1] == "0" and "1" not in bits[10:] and len(bits) in (10, 16)
    return int(bits[0]), int(bits[2:10], 2)


def spi_words(wire):
    return (serial_word("".join(f"{byte:08b}" for byte in message)) for message in messages(wire, 3))


def control_byte_words(sent):
    """On a controller's own I2C: bit 6 of a control byte is RS, and bit 7 says that another follows."""
    for message in sent:
        while message:
            control, *rest = message
            values, message = (rest[:1], rest[1:]) if control & 0x80 else (rest, [])
            yield from ((control >> 6 & 1, value) for value in values)


def gpio_serial_words(states, cs, scl, sdi):
    bits = ""
    for before, after in zip(states, states[1:]):
        rose = ~before & after
        if rose >> scl & 1 and not after >> cs & 1:
            bits += str(after >> sdi & 1)
        if rose >> cs & 1:
            if len(bits) >= 10:
                yield serial_word(bits)
            bits = ""


def whole_bytes(writes, resyncs):
    """Pair the nibbles while in 4-bit mode. With `resyncs`, five zeros make the next a low half."""
    four_bit, high, zeros = False, None, 0
    for rs, value in writes:
        zeros = zeros + 1 if (rs, value) == (0, 0) else 0
        if four_bit and (high is None or resyncs and zeros >= 5):
            high = value
            continue
        if four_bit:
            value, high = high | value >> 4, None
        if not rs and value & 0xe0 == 0x20:
            four_bit = not value & 0x10
        yield rs, value


def rows(writes, is_ws0010):
    """The glass of a 20x4 that started cold."""
    ddram, address, in_cgram, lit, shift = {}, 0, False, False, 0
    for rs, value in whole_bytes(writes, is_ws0010):
        if rs:
            if not in_cgram:
                ddram[address] = value
                address = {0x27: 0x40, 0x67: 0x00}.get(address, address + 1)
        elif value >= 0x40:
            address, in_cgram = value & 0x7f, value < 0x80
        elif value & 0xfb == 0x18:
            shift += -1 if value & 0x04 else 1
        elif value & 0xf8 == 0x08:
            lit = bool(value & 0x04)
        elif value in (1, 2, 3):
            ddram, address, in_cgram, shift = {} if value == 1 else ddram, 0, False, 0
    assert lit, "the display is off"
    return [bytes(ddram.get(start & 0x40 | (start % 0x40 + col + shift) % 40, 0x20) for col in range(20))
            .decode("latin-1").rstrip() for start in ROW_STARTS]

"""protocol.md is true and complete."""
import re

import pytest

from harness.client import EVENTS, Client
from harness.programs import ROOT, Daemon

MANUAL = (ROOT / "protocol.md").read_text()
EXAMPLES = re.findall(r"```protocol\n(.*?)```", MANUAL, re.DOTALL)


def names_in(source, pattern):
    names = re.findall(pattern, (ROOT / "daemon" / source).read_text())
    assert len(names) > 5
    return names


def matches(expected, line):
    return re.fullmatch(".*".join(map(re.escape, expected.split("..."))), line)


def next_line(client, expected):
    """An example leaves out the `listen` events that are not its point."""
    if expected.startswith(EVENTS):
        return client.line()
    while (line := client.line()).startswith("listen "):
        pass
    return line


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.split()[1])
def test_example(example):
    with Daemon() as daemon, Client(daemon) as client:
        row = 0
        for line in example.splitlines():
            if line[0] == ">":
                client.send(line[2:])
            elif line[0] == "<":
                assert matches(line[2:], got := next_line(client, line[2:])), got
            else:
                assert matches(line[1:-1], got := client.rows()[row].ljust(20)), got
            row = row + 1 if line[0] == "|" else 0


def test_every_command_has_an_example():
    sent = set(re.findall(r"^> (\w+)", "".join(EXAMPLES), re.MULTILINE))
    assert set(names_in("protocol/commands.c", r'\{ "(\w+)",\s+cmd_')) == sent


@pytest.mark.parametrize("source, pattern, spelling", [
    ("protocol/commands.c", r'\{ "(\w+)",\s+cmd_', "`{}"),
    ("protocol/widget_syntax.c", r'\[WIDGET_\w+\] = \{ "(\w+)"', "`{}`"),
    ("protocol/cmd_screen.c", r'\{ "(\w+)", set_', "`-{}`"),
    ("protocol/cmd_menu.c", r'\{ "(-\w+)",', "{}"),
    ("scene/glyphs.c", r'"([A-Z_]+)"', "`{}`"),
])
def test_everything_is_described(source, pattern, spelling):
    assert [name for name in names_in(source, pattern) if spelling.format(name) not in MANUAL] == []

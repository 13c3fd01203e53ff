"""A protocol client that keeps replies and events apart."""
import re
import socket

from .programs import TIMEOUT_S

EVENTS = ("listen ", "ignore ", "key ", "menuevent ")


def split_words(line):
    """The words of a line from the server, which groups with double quotes only."""
    escapes = {"n": "\n", "r": "\r", "t": "\t"}
    return [re.sub(r"\\(.)", lambda found: escapes.get(found[1], found[1]), quoted or bare)
            for quoted, bare in re.findall(r'"((?:[^"\\]|\\.)*)"|([^ ]+)', line)]


class Client:
    """Commands are text (sent as UTF-8) or bytes."""

    def __init__(self, daemon, hello=True, host="127.0.0.1", source=None, unix=False):
        if unix:
            self.socket = socket.socket(socket.AF_UNIX)
            self.socket.settimeout(TIMEOUT_S)
            self.socket.connect(str(daemon.socket))
        else:
            self.socket = socket.create_connection((host, daemon.port), TIMEOUT_S, source and (source, 0))
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.lines = self.socket.makefile("rb")
        self.events = []
        self.greeting = self.ask("hello") if hello else None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.lines.close()
        self.socket.close()

    def send(self, *commands):
        self.socket.sendall(b"".join((c if isinstance(c, bytes) else c.encode()) + b"\n" for c in commands))

    def line(self):
        line = self.lines.readline()
        if not line:
            raise ConnectionError("the server closed the connection")
        return line[:-1].decode(errors="backslashreplace")

    def reply(self):
        while (line := self.line()).startswith(EVENTS):
            self.events.append(line)
        return line

    def event(self):
        return self.events.pop(0) if self.events else self.line()

    def ask(self, command):
        self.send(command)
        return self.reply()

    def do(self, *commands):
        """Send commands in one write, and require one `success` for each."""
        self.send(*commands)
        for command in commands:
            assert (reply := self.reply()) == "success", f"{command!r}: {reply}"

    def query(self, command):
        """The words of each data line in a reply of several lines."""
        self.send(command)
        lines = []
        while (line := self.reply()) != "success":
            assert not line.startswith("huh?"), line
            lines.append(split_words(line))
        return lines

    def rows(self):
        """The glass as text, without trailing blanks."""
        return [words[2].rstrip(" ") for words in self.query("snapshot") if words[0] == "row"]

    def status(self):
        return {name: value for _, name, value in self.query("status")}

    def open_screen(self, rows=0):
        """Put up an empty screen `s` with no heartbeat, and strings r1, r2... for show()."""
        self.do("screen_add s", "screen_set s -priority foreground", "screen_set s -heartbeat off",
                *(f"widget_add s r{row + 1} string" for row in range(rows)))

    def show(self, *rows):
        escaped = (row.replace("\\", "\\\\").replace('"', '\\"') for row in rows)
        self.do(*(f'widget_set s r{y} 1 {y} "{text}"' for y, text in enumerate(escaped, 1)))

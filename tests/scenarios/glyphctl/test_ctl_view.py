"""view and the demo, piped and in a terminal."""
import fcntl
import os
import pathlib
import re
import select
import signal
import struct
import termios

import pytest

from harness.client import Client
from harness.programs import BUILD, GLYPHCTL, ROOT, Daemon, run, wait_for
from harness.shell import Job, shows, start_ctl
from standin.oled import pbm

SEQUENCE = re.compile(r"\x1b\[[0-9;?]*[a-zA-Z]")


class Terminal(Job):
    def __init__(self, cols, rows, *command, **more):
        self.keyboard, self.device = os.openpty()
        self.output = b""
        self.modes = termios.tcgetattr(self.device)
        self.resize(cols, rows)
        super().__init__(*command, stdin=self.device, stdout=self.device,
                         env=os.environ | {"TERM": "xterm"} | more,
                         preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))

    def resize(self, cols, rows):
        fcntl.ioctl(self.keyboard, termios.TIOCSWINSZ, struct.pack("4H", rows, cols, 0, 0))

    def read(self):
        while select.select([self.keyboard], [], [], 0)[0]:
            self.output += os.read(self.keyboard, 65536)
        return self.output.decode(errors="ignore")

    def lines(self):
        """The newest picture."""
        return SEQUENCE.sub("", self.read().rpartition("\x1b[H")[2]).split("\r\n")

    def quit(self, key):
        os.write(self.keyboard, key)
        wait_for(lambda: self.read() and self.process.poll() is not None)
        self.finish()
        assert "\x1b[?25h\x1b[?1049l" in self.read() and termios.tcgetattr(self.device) == self.modes

    def __exit__(self, *_):
        super().__exit__()
        os.close(self.keyboard)
        os.close(self.device)


def view(daemon, cols, rows, *options):
    return Terminal(cols, rows, GLYPHCTL, "-s", daemon.socket, "view", *options)


def test_the_picture_suits_the_terminal(daemon):
    daemon.ctl("glyph", "g", "#####", "#....", "....#")
    daemon.ctl("show", ":g:", "text")
    with view(daemon, 130, 30) as terminal:
        wait_for(lambda: [line[:7] for line in terminal.lines()[1:3]], [" █▀▀▀▀ ", "     ▀ "])
        terminal.resize(80, 24)
        wait_for(lambda: [line[:5] for line in terminal.lines()[1:2]], [" ⠋⠉⠅ "])
        wait_for(lambda: [bool(line.strip()) for line in terminal.lines()[2:6]], [False, False, True, True])
        terminal.resize(40, 10)
        wait_for(lambda: terminal.lines()[1:2], ["text" + " " * 16])
        terminal.quit(b"q")


@pytest.mark.parametrize("width, height", [(96, 16), (72, 40), (64, 48), (64, 32)])
def test_small_glass_is_drawn_whole_in_a_terminal_that_just_holds_it(width, height):
    picture = ["".join(".#"[(x * x + 3 * y) % 7 < 3] for x in range(width)) for y in range(height)]
    lines = [" " + "".join(" ▀▄█"[(upper == "#") + 2 * (lower == "#")] for upper, lower in zip(*pair)) + " "
             for pair in zip(picture[::2], picture[1::2])]
    with Daemon(display={"controller": "ssd1306", "pixels": f"{width}x{height}"}) as daemon:
        daemon.ctl("image", "-", stdin=pbm(picture))
        with view(daemon, width + 2, height // 2 + 3) as terminal:
            wait_for(lambda: terminal.lines()[1:height // 2 + 1], lines)
            terminal.quit(b"q")


def test_a_blinking_cursor_blinks(daemon):
    with Client(daemon) as client, view(daemon, 130, 30) as terminal:
        client.open_screen()
        client.do("screen_set s -cursor block")
        for look in (" █████ ", " " * 7, " █████ "):
            wait_for(lambda: [line[:7] for line in terminal.lines()[1:2]], [look])
        terminal.quit(b"\x03")


def test_the_keyboard_is_the_modules_keys(daemon):
    with Client(daemon) as client, view(daemon, 80, 24, "--text") as terminal:
        client.open_screen()
        client.do('client_add_key Up Down Left Right Enter 7 \\"')
        assert client.event() == "listen s"
        wait_for(lambda: "q quits" in terminal.read())
        os.write(terminal.keyboard, b'\x1b[A\x1bOB\x1b[15~\x1b[1;5C\x1b[D\r7"')
        for name in ("Up", "Down", "Right", "Left", "Enter", "7", '"'):
            assert client.event() == f"key {name}"
        os.write(terminal.keyboard, b"\x1b")
        wait_for(terminal.lines, lambda lines: "Menu" in lines[0])
        terminal.quit(b"q")


def test_view_reconnects(daemon):
    with view(daemon, 80, 24, "--text") as terminal:
        wait_for(lambda: "q quits" in terminal.read())
        daemon.kill()
        wait_for(terminal.lines, lambda lines: "Waiting" in lines[-1])
        daemon.start()
        daemon.ctl("show", "back")
        wait_for(terminal.lines, lambda lines: lines[0].startswith("back") and "Keys" in lines[-1])
        terminal.quit(b"q")


def test_piped_view_prints_each_change(daemon):
    daemon.ctl("show", "one")
    shows(daemon, "one")
    with start_ctl(daemon, "view", "--frames", "2") as job:
        wait_for(lambda: select.select([job.process.stdout], [], [], 0)[0])
        daemon.ctl("show", "two")
        assert re.findall(r"│(\w+) +│", job.finish()) == ["one", "two"]


def processes_in(session):
    def session_of(path):
        try:
            return int(path.read_text().rpartition(")")[2].split()[3])
        except OSError:
            return None

    return [path for path in pathlib.Path("/proc").glob("[0-9]*/stat") if session_of(path) == session]


def test_make_demo_without_a_terminal(tmp_path):
    # The programs are built, and perhaps with other flags, so make must not build them again.
    done = run("make", "-C", ROOT, "demo", f"BUILD={BUILD}", "MAKE=true",
               env=os.environ | {"TMPDIR": str(tmp_path)})
    assert done.returncode == 0, done.stderr
    assert re.search(r"│\S.{19}│\n│\S.{19}│\n│CPU .*\d%│\n│Mem ?\d+% +Disk ?\d+%│", done.stdout)
    assert "\x1b" not in done.stdout and list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("ending", [b"q", b"\x03", signal.SIGTERM])
def test_the_demo_cleans_up(tmp_path, ending):
    with Terminal(40, 10, ROOT / "client/demo", BUILD, TMPDIR=str(tmp_path)) as terminal:
        wait_for(lambda: "Hello from glyphd" in terminal.read())
        if ending == signal.SIGTERM:
            terminal.process.terminate()
        terminal.quit(b"" if ending == signal.SIGTERM else ending)
        wait_for(lambda: processes_in(terminal.process.pid), [])
    assert list(tmp_path.iterdir()) == []

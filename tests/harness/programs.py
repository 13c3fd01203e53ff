"""Run the glyphd and glyphctl of one build, each daemon on private sockets."""
import contextlib
import itertools
import json
import os
import pathlib
import re
import signal
import socket
import subprocess
import tempfile
import time

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("GLYPHD_BUILD", "build")
GLYPHD = BUILD / "glyphd"
GLYPHCTL = BUILD / "glyphctl"
TIMEOUT_S = 20
WORKER = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:])
PORTS = (14000 + WORKER % 72 * 250 + turn % 250 for turn in itertools.count(os.getpid() * 37))
SANITIZER_REPORT = re.compile(r"Sanitizer|runtime error:")


def wait_for(probe, wanted=bool, seconds=TIMEOUT_S):
    """Poll probe() until its result equals `wanted`, or satisfies it if that is a function."""
    accept = wanted if callable(wanted) else lambda result: result == wanted
    deadline = time.monotonic() + seconds
    while not accept(result := probe()):
        assert time.monotonic() < deadline, f"still {result!r}, waiting for {wanted!r}"
        time.sleep(0.005)
    return result


def free_port():
    """From a range of this worker's own, below those that the kernel hands out, so that it stays free."""
    while True:
        with socket.socket() as probe, contextlib.suppress(OSError):
            probe.bind(("127.0.0.1", next(PORTS)))
            return probe.getsockname()[1]


def accepts(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def memory_kb(process, field):
    return int(pathlib.Path(f"/proc/{process.pid}/status").read_text().split(f"{field}:")[1].split()[0])


def ini(sections):
    return "".join(f"[{name}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())
                   for name, keys in sections.items())


def run(*command, stdin=b"", env=None):
    """Run a program to its end. Its output is decoded; its input may be bytes or text."""
    done = subprocess.run(command, input=stdin.encode() if isinstance(stdin, str) else stdin,
                          env=env, capture_output=True, timeout=3 * TIMEOUT_S)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert not SANITIZER_REPORT.search(done.stderr), done.stderr
    return done


class Daemon:
    """A glyphd, as a context manager that fails if it crashed or a sanitizer spoke.

    Keyword arguments are sections of a glyphd.conf: Daemon(display={"size": "16x2"}). `text` is
    a whole file instead. @PORT@ and @DIR@ stand for a free port and a private folder in `parent`.
    """

    def __init__(self, text=None, flags=("-f",), env=None, program=GLYPHD, parent=None, **sections):
        self._folder = tempfile.TemporaryDirectory(prefix="glyphd-", dir=parent)
        self.folder = pathlib.Path(self._folder.name)
        self.socket, self.state = self.folder / "socket", self.folder / "state"
        self.conf = self.folder / "glyphd.conf"
        self.port = free_port()
        self.command = [program, "-c", self.conf, *flags]
        self.env = dict(env or os.environ, RUNTIME_DIRECTORY=str(self.folder))
        self.process = None
        self.configure(text, **sections)

    def configure(self, text=None, **sections):
        private = {"tcp": "127.0.0.1:@PORT@", "socket": "@DIR@/socket", "state": "@DIR@/state"}
        text = text or ini(sections | {"server": private | sections.get("server", {})})
        self.conf.write_text(text.replace("@PORT@", str(self.port)).replace("@DIR@", str(self.folder)))

    def try_start(self):
        """False if it exited instead."""
        with (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(self.command, env=self.env, stdout=log, stderr=log,
                                            stdin=subprocess.DEVNULL)
        wait_for(lambda: self.process.poll() is not None or accepts(self.port))
        return self.process.poll() is None

    def start(self):
        assert self.try_start(), self.log()
        return self

    def stop(self):
        """Ask it to exit, and require that it does so cleanly."""
        process, self.process = self.process, None
        process.terminate()
        try:
            assert process.wait(TIMEOUT_S) == 0, self.log()
        finally:
            process.kill()

    def reload(self, outcome="reloaded the configuration", **sections):
        """Configure it anew, and wait until the log has this outcome once more."""
        count = self.log().count(outcome)
        self.configure(**sections)
        self.process.send_signal(signal.SIGHUP)
        wait_for(lambda: self.log().count(outcome), count + 1)

    def kill(self):
        process, self.process = self.process, None
        process.kill()
        process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        with self._folder:
            if self.process:
                self.stop()
            assert not SANITIZER_REPORT.search(self.log()), self.log()

    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def ctl(self, *args, stdin=b"", expect=0):
        """Run glyphctl against it, and require this exit code."""
        done = run(GLYPHCTL, "-s", f"127.0.0.1:{self.port}", *args, stdin=stdin)
        assert done.returncode == expect, done.stderr
        return done

    def rows(self):
        """The glass as text, without trailing blanks."""
        return [row.rstrip(" ") for row in self.ctl("snapshot").stdout.split("\n")[:-1]]

    def status(self):
        return json.loads(self.ctl("status", "--json").stdout)


def await_count(reporter, name, more):
    """Wait until a counter in the status has risen by so much. The reporter is a Daemon or a Client."""
    count = int(reporter.status()[name])
    wait_for(lambda: int(reporter.status()[name]), lambda now: now >= count + more)


def await_repair_rounds(reporter, count):
    await_count(reporter, "checks", count)

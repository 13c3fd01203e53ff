"""glyphctl as scripts and people run it: in the background, from a shell, or in a terminal."""
import contextlib
import os
import signal
import subprocess

from .programs import BUILD, GLYPHCTL, TIMEOUT_S, SANITIZER_REPORT, wait_for


def environment(daemon, **more):
    """In it, a plain `glyphctl` reaches this daemon."""
    return os.environ | {"GLYPHD_SERVER": str(daemon.socket), "PATH": f"{BUILD}:{os.environ['PATH']}"} | more


def shows(daemon, *rows):
    """Wait until the glass has these rows, and blanks below them."""
    wait_for(daemon.rows, lambda seen: seen == list(rows) + [""] * (len(seen) - len(rows)))


class Job(contextlib.AbstractContextManager):
    """A program in a process group of its own, all of which ends with the context."""

    def __init__(self, *command, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        self.process = subprocess.Popen(command, start_new_session=True, **(pipes | options))

    def write(self, text):
        self.process.stdin.write(text.encode() if isinstance(text, str) else text)
        self.process.stdin.flush()

    def end_input(self):
        self.process.stdin.close()
        self.process.stdin = None

    def finish(self, expect=0):
        """End its input, require this exit code, and return its output."""
        output, errors = self.process.communicate(timeout=TIMEOUT_S)
        self.errors = (errors or b"").decode()
        assert self.process.returncode == expect and not SANITIZER_REPORT.search(self.errors), self.errors
        return (output or b"").decode()

    def __exit__(self, *_):
        with self.process, contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)


def start_ctl(daemon, *args, **options):
    return Job(GLYPHCTL, "-s", daemon.socket, *args, **options)

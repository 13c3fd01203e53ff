"""Debian's luma.oled as a black box, on a modelled module."""
import contextlib
import pathlib
import subprocess
import sys


@contextlib.contextmanager
def luma(module):
    """Yields a function that returns once a picture has been sent."""
    script = pathlib.Path(__file__).with_name("luma_client.py")
    command = [sys.executable, script, module.chip, str(module.width), str(module.height)]
    with subprocess.Popen(command, env=module.env, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as client:
        def show(picture):
            print("".join(picture), file=client.stdin, flush=True)
            assert client.stdout.readline() == "\n"
        yield show

"""Debian's LCDd or glyphd on one of these models, from the same LCDd.conf."""
import contextlib

from harness.oracle import LCDD, server_section
from harness.programs import GLYPHD, Daemon, ini


def lcdd_conf(display, **keys):
    return ini({
        "server": server_section(display.lcdd_driver),
        display.lcdd_driver: {"Device": getattr(display, "path", "/dev/ttyS0"), "Size": display.size}
        | display.lcdd_keys | keys})


@contextlib.contextmanager
def lcdd(display, **keys):
    with display, Daemon(lcdd_conf(display, **keys), program=LCDD) as daemon:
        try:
            yield daemon
        finally:
            daemon.kill()


@contextlib.contextmanager
def glyphd(display, **keys):
    with display, Daemon(lcdd_conf(display, **keys), program=GLYPHD, env=display.env) as daemon:
        yield daemon

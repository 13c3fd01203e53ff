"""The two servers, and what can be measured of a running one."""
import contextlib
import pathlib
import time
from collections.abc import Iterator

from harness.client import Client
from harness.oracle import LCDD, lcdd_conf
from harness.programs import Daemon
from standin import Module


class Server:
    """A daemon on its module, with a client that has a screen of rows."""

    def __init__(self, module: Module, daemon: Daemon) -> None:
        self.module, self.daemon = module, daemon

    def connect(self) -> None:
        self.client = Client(self.daemon)
        self.client.open_screen(self.module.rows)

    def settle(self) -> None:
        """Wait until the bus has been quiet for a while."""
        before = None
        while before != (before := self.module.state()["syscalls"]):
            time.sleep(0.04)

    def per_thread(self, name: str) -> list[str]:
        tasks = pathlib.Path(f"/proc/{self.daemon.process.pid}/task")
        return [path.read_text() for path in tasks.glob(f"*/{name}")]

    def proc_status(self, field: str) -> list[int]:
        return [int(text.split(f"\n{field}:")[1].split()[0]) for text in self.per_thread("status")]

    def cpu_ms(self) -> float:
        return sum(int(text.split()[0]) for text in self.per_thread("schedstat")) / 1e6


@contextlib.contextmanager
def serving(module: Module, daemon: Daemon) -> Iterator[Server]:
    with daemon:
        try:
            yield Server(module, daemon)
        finally:
            daemon.kill()
    module.assert_no_violations()


def lcdd(size: str) -> contextlib.AbstractContextManager[Server]:
    module = Module(size=size)
    return serving(module, Daemon(lcdd_conf(size, (), {}), env=module.env, program=LCDD))


def glyphd(size: str, heal: str = "off", read: bool = False,
           **arguments: object) -> contextlib.AbstractContextManager[Server]:
    module = Module(size=size, **arguments)
    return serving(module, module.daemon(display={"heal": heal}, screens={"heartbeat": "off"},
                                         bus={"read": "yes"} if read else {}))

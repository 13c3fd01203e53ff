"""Debian's mosquitto on loopback, and glyphd-mqtt."""
import contextlib
import pathlib
import shutil
import socket
import subprocess
import tempfile

from .programs import BUILD, SANITIZER_REPORT, TIMEOUT_S, accepts, free_port, run, wait_for
from .shell import Job

GLYPHD_MQTT = BUILD / "glyphd-mqtt"
MOSQUITTO = shutil.which("mosquitto") or "/usr/sbin/mosquitto"


class Broker(contextlib.ExitStack):
    """Anyone may use `port`. `more` is added to its configuration, and it keeps what is retained."""

    def __init__(self, more=""):
        super().__init__()
        self.folder = pathlib.Path(self.enter_context(tempfile.TemporaryDirectory(prefix="mqtt-")))
        self.port = free_port()
        self.address = ("-h", "127.0.0.1", "-p", str(self.port))
        (self.folder / "conf").write_text(
            f"per_listener_settings true\nuser root\npersistence true\npersistence_location {self.folder}/\n"
            f"listener {self.port} 127.0.0.1\nallow_anonymous true\n{more}")

    def __enter__(self):
        self.start()
        return self

    def start(self):
        self.job = self.enter_context(Job(MOSQUITTO, "-c", self.folder / "conf", stderr=subprocess.DEVNULL))
        wait_for(lambda: accepts(self.port))
        self.heard = self.folder / "heard"
        self.publish("ready", "yes", retain=True)
        with self.heard.open("w") as heard:
            self.listener = self.enter_context(Job("mosquitto_sub", *self.address, "-t", "#", "-F", "%t %x",
                                                   "-T", "glyphd/+/row/+/set", stdout=heard))
        wait_for(lambda: self.messages("ready"))

    def stop(self, forget=False):
        self.listener.process.kill()
        self.job.process.terminate()
        self.job.process.wait()
        if forget:
            (self.folder / "mosquitto.db").unlink()

    def publish(self, topic, payload, retain=False):
        done = run("mosquitto_pub", *self.address, "-t", topic, "-q", "1", "-s" if payload else "-n",
                   *["-r"] * retain, stdin=payload)
        assert done.returncode == 0, done.stderr

    def flood(self, topic, payloads):
        """Publish short messages at once. This speaks MQTT 3.1.1, since `mosquitto_pub -l` can hang."""
        connect, accepted = b"\x10\x0c\0\x04MQTT\x04\x02\0\0\0\0", b"\x20\x02\0\0"
        ping, pong = b"\xc0\0", b"\xd0\0"
        bodies = (bytes([0, len(topic)]) + f"{topic}{payload}".encode() for payload in payloads)
        with socket.create_connection(("127.0.0.1", self.port), TIMEOUT_S) as peer:
            peer.sendall(connect + b"".join(bytes([0x30, len(body)]) + body for body in bodies) + ping)
            with peer.makefile("rb") as replies:
                assert replies.read(len(accepted + pong)) == accepted + pong

    def messages(self, topic):
        """All since the broker's start. Each must be UTF-8."""
        lines = (line.split(" ") for line in self.heard.read_text().split("\n")[:-1])
        return [bytes.fromhex(payload).decode() for name, payload in lines if name == topic]

    def await_state(self, subtopic, wanted, name="hall"):
        accept = wanted if callable(wanted) else wanted.__eq__
        return wait_for(lambda: self.messages(f"glyphd/{name}/{subtopic}")[-1:],
                        lambda last: last and accept(last[0]))[0]


class Bridge(Job):
    """glyphd-mqtt, as a context manager that fails if it crashed or a sanitizer spoke."""

    def __init__(self, broker, daemon, *flags, name="hall", url=None, server=None, env=None):
        self.path = broker.folder / f"{name}.log"
        url = url or f"mqtt://127.0.0.1:{broker.port}"
        with self.path.open("w") as log:
            super().__init__(GLYPHD_MQTT, "--broker", url, "--name", name, "-s", server or daemon.socket,
                             *flags, stderr=log, env=env)

    def log(self):
        return self.path.read_text()

    def __exit__(self, *_):
        status = self.process.poll()
        super().__exit__()
        assert status in (None, 0) and not SANITIZER_REPORT.search(self.log()), self.log()

"""Debian with systemd under QEMU, and a root shell in it. Its files are all in memory."""
import base64
import contextlib
import os
import pathlib
import select
import shlex
import shutil
import subprocess

from harness.programs import BUILD, wait_for
from kernel.machine import KERNEL, USB_TOOLS, kernel_modules, place

HERE = pathlib.Path(__file__).parent
RELEASE = os.environ.get("SYSTEM_RELEASE", "bookworm")
SYSTEM = BUILD / "system" / RELEASE
PACKAGES = BUILD if RELEASE == "bookworm" else BUILD / "fresh" / RELEASE
HAS_PREVIOUS = RELEASE == "bookworm"
# For multi-user.target to finish booting, the agent cannot be part of it.
AGENT_UNIT = """\
[Unit]
Wants=multi-user.target
After=multi-user.target
[Service]
ExecStart=/root/agent
"""


class Machine:
    def __init__(self, qemu, console):
        self.qemu, self.console = qemu, console

    def read_line(self):
        line = select.select([self.qemu.stdout], [], [], 600)[0] and self.qemu.stdout.readline()
        assert line, "the machine does not answer:\n" + self.console.read_text(errors="replace")
        return line

    def attempt(self, script):
        """Run a script with `bash -e`. Returns its status, and its output and errors together."""
        self.qemu.stdin.write(base64.b64encode(script.encode()) + b"\n")
        self.qemu.stdin.flush()
        status, _, output = self.read_line().partition(b" ")
        return int(status), base64.b64decode(output).decode(errors="replace").strip()

    def run(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"{script}\n{output}\n{self.attempt('journalctl -n 30')[1]}"
        return output

    def wait_for(self, script, wanted):
        return wait_for(lambda: self.attempt(script)[1], wanted, seconds=60)

    def write(self, path, text):
        self.run(f"mkdir -p {os.path.dirname(path)}; printf %s {shlex.quote(text)} >{path}")

    def property(self, unit, name):
        return self.run(f"systemctl show --value --property {name} {unit}")


def pack(root, configuration):
    """What goes on top of the cached root file system."""
    modules = next(KERNEL.glob("unpacked/lib/modules/*"))
    for module in (*kernel_modules(), modules / "modules.builtin"):
        place(module, root / "usr/lib/modules" / modules.name / module.name)
    for tool in USB_TOOLS:
        place(tool, root / "usr/local/bin" / tool.name)
    place(HERE / "init", root / "init")
    place(HERE / "agent", root / "root/agent")
    if HAS_PREVIOUS:
        place(SYSTEM / "previous.deb", root / "root/previous.deb")
    place(max(PACKAGES.glob("glyphd_*.deb"), key=os.path.getmtime), root / "root/current.deb")
    place(next(PACKAGES.glob("glyphd-mqtt_*.deb")), root / "root/mqtt.deb")
    (root / "root/boot.conf").write_text(configuration)
    (root / "etc/systemd/system").mkdir(parents=True)
    (root / "etc/systemd/system/agent.service").write_text(AGENT_UNIT)
    return subprocess.run("find . -mindepth 1 | cpio -o -H newc -R 0:0 --quiet", shell=True, cwd=root,
                          check=True, capture_output=True).stdout


@contextlib.contextmanager
def boot(folder, configuration):
    """Boot with the package installed, this glyphd.conf, and the service and its socket enabled."""
    shutil.copy(SYSTEM / "root.cpio", folder / "initrd")
    with open(folder / "initrd", "ab") as initrd:
        initrd.write(pack(folder / "root", configuration))
    with subprocess.Popen(["qemu-system-x86_64", "-accel", "tcg", "-m", "1024", "-nic", "none",
                           "-display", "none", "-monitor", "none", "-no-reboot",
                           "-kernel", next(KERNEL.glob("unpacked/boot/vmlinuz-*")), "-initrd", "initrd",
                           "-append", "console=ttyS0 quiet panic=-1 systemd.unit=agent.service",
                           "-serial", "file:console", "-serial", "stdio"],
                          cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as qemu:
        try:
            machine = Machine(qemu, folder / "console")
            assert machine.read_line() == b"ready\n"
            yield machine
        finally:
            qemu.kill()
            (folder / "initrd").unlink()

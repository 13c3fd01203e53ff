"""A machine that a test describes, as glyphctl system sees it through tests/machine."""
import os

from .programs import BUILD, GLYPHCTL, run
from .shell import start_ctl

ROUTES = "Iface\tDestination\tGateway\tFlags\tRefCnt\tUse\tMetric\tMask\tMTU\n"
ZONE = "sys/class/thermal/thermal_zone"
PI = {
    "hostname": "raspberrypi.lan", "addresses": "lo 127.0.0.1\neth0 192.168.1.23\n",
    "proc/net/route": ROUTES + "eth0\t00000000\t0101A8C0\t0003\t0\t0\t100\t00000000\t0\n",
    "proc/stat": "cpu  100 0 20 800 80 0 0 0 0 0\n", "proc/loadavg": "0.42 0.30 0.25 1/99 7\n",
    "proc/meminfo": "MemTotal: 1000 kB\nMemFree: 100 kB\nMemAvailable: 660 kB\n",
    "proc/uptime": "273600.5 1.0\n", "statvfs": "1000 500 400",
    f"{ZONE}0/type": "cpu-thermal\n", f"{ZONE}0/temp": "47600\n",
}


class Machine:
    def __init__(self, folder):
        self.folder = folder
        self.env = os.environ | {"LD_PRELOAD": str(BUILD / "machine.so"), "MACHINE": str(folder)}
        self.set(PI)

    def set(self, files):
        for name, text in files.items():
            (path := self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / "new").write_text(text)
            (self.folder / "new").rename(path)

    def once(self, daemon, *args):
        done = run(GLYPHCTL, "-s", daemon.socket, "system", "--once", *args, env=self.env)
        assert done.returncode == 0, done.stderr
        return done

    def start(self, daemon, *args, **options):
        return start_ctl(daemon, "system", "--every", "100ms", *args, env=self.env, **options)

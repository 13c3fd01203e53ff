"""The 20x4 screen of glyphctl system, as a careful Python script would do it: it starts no process."""
import fcntl
import math
import os
import pathlib
import socket
import sys
import time

SIOCGIFADDR = 0x8915


def words(path: str) -> list[str]:
    return pathlib.Path(path).read_text().split()


def address() -> str:
    routes = (line.split() for line in pathlib.Path("/proc/net/route").read_text().splitlines())
    for name in (route[0] for route in routes if route[7] == "00000000"):
        with socket.socket() as probe:
            return socket.inet_ntoa(fcntl.ioctl(probe, SIOCGIFADDR, name.encode().ljust(40, b"\0"))[20:24])
    return "no network"


def temperature() -> str:
    sensor = "/sys/class/thermal/thermal_zone0/temp"
    return f"{int(words(sensor)[0]) / 1000:.0f}°C" if os.path.exists(sensor) else ""


def main() -> None:
    server = socket.socket(socket.AF_UNIX)
    server.connect(sys.argv[1])
    server.sendall(b"hello\nscreen_add s\n")
    last_busy = last_total = 0
    while True:
        times = [int(word) for word in words("/proc/stat")[1:9]]
        busy, total = sum(times) - times[3] - times[4], sum(times)
        cpu = round(100 * (busy - last_busy) / max(1, total - last_total))
        last_busy, last_total = busy, total
        memory, disk = words("/proc/meminfo"), os.statvfs("/")
        used = disk.f_blocks - disk.f_bfree
        rows = {1: (socket.gethostname()[:14], time.strftime("%H:%M")), 2: (address(), temperature()),
                4: (f"Mem {100 - 100 * int(memory[7]) / int(memory[1]):.0f}%",
                    f"Disk {math.ceil(100 * used / (used + disk.f_bavail))}%")}
        lines = [f'widget_put s {y} label 1 {y} 20 {y} left 3 "{left}{right:>{20 - len(left)}}"\n'
                 for y, (left, right) in rows.items()]
        lines.append(f'widget_put s 3 pbar 1 3 20 {10 * cpu} "CPU " "{cpu:4}%"\n')
        server.sendall("".join(lines).encode())
        server.recv(4096)
        time.sleep(2)


main()

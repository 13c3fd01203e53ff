"""Each gives the rows of its nth frame."""
import random

NEWS = "Backup of the archive volume finished with no errors, 412 files changed since Friday. " * 9


def clock(n: int) -> list[str]:
    return ["router", f"      12:34:{n % 60:02}", "up 14 days", "eth0 192.0.2.10"]


def dashboard(n: int) -> list[str]:
    value = random.Random(n).randint
    return [f"{value(10, 99)}% cpu    mem {value(10, 99)}%", f"{value(40, 69)}C core   fan {value(100, 999)}",
            f"{value(100, 999)}k in    out {value(10, 99)}k", f"{value(0, 9)} jobs    12:34:{n % 60:02}"]


def pages(n: int) -> list[str]:
    start = n % 6 * 80
    return [NEWS[at:at + 20] for at in range(start, start + 80, 20)]


def ticker(n: int) -> list[str]:
    return [NEWS[n:n + 16], NEWS[n + 40:n + 56]]


def log(n: int) -> list[str]:
    events = ["link up", "lease renewed", "backup done", "login root", "disk 71% full"]
    return [f"12:{line % 60:02} {random.Random(line).choice(events)}" for line in range(n, n + 4)]

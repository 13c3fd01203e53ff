"""glyphctl system, on a machine that the test describes, and on the real one beside df and free."""
import os
import re
import signal
import socket

import pytest

from harness.client import Client
from harness.machine import PI, ROUTES, ZONE, Machine
from harness.programs import Daemon, run, wait_for
from harness.shell import Job, environment, shows


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def pages(machine, size):
    """Each page in turn, as the Right key shows them, with the clock as TT:TT."""
    with Daemon(display={"size": size}, screens={"rotate": "no"}) as daemon, Client(daemon) as client:
        machine.once(daemon)
        seen = []
        for _ in range(int(client.status()["kept_screens"])):
            # The key's own notice covers the corner for a moment.
            rows = wait_for(client.rows, lambda rows: "Next" not in rows[-1])
            seen += [re.sub(r"\d\d:\d\d", "TT:TT", row).rstrip() for row in rows]
            client.do("key_press Right")
        return seen


@pytest.mark.parametrize("size, rows", {
    "20x4": ["raspberrypi    TT:TT", "192.168.1.23    48°C", "CPU █▍           12%", "Mem 34%     Disk 56%"],
    "16x2": ["raspberrypi", "192.168.1.23", "CPU 12%     48°C", "Mem 34% Disk 56%"],
    "40x2": ["raspberrypi      192.168.1.23      TT:TT", "CPU 12%    Mem 34%     Disk 56%     48°C"],
    "8x2": ["raspberr", "   TT:TT", "192.168.", "    1.23", "CPU  12%", "Temp 48°", "Mem  34%", "Disk 56%"],
}.items())
def test_the_layout_suits_the_size(machine, size, rows):
    assert pages(machine, size) == rows


@pytest.mark.parametrize("size", "8x1 8x2 12x2 16x1 16x2 16x4 20x2 20x4 24x2 40x2 40x4".split())
def test_every_size_shows_every_figure_whole_at_its_widest(machine, size):
    machine.set({"hostname": "nas", "addresses": "eth0 192.168.100.200\n", "statvfs": "9 0 0",
                 "proc/stat": "cpu  1 0 0 0 0 0 0 0\n", "proc/meminfo": "MemTotal: 9\nMemAvailable: 0\n"})
    text = "".join(pages(machine, size)).replace(" ", "")
    assert "nas" in text and "192.168.100.200" in text and "48°" in text and text.count("100%") == 3


def test_templates_give_bare_values(machine, daemon):
    machine.set({"srv/statvfs": "1000 999 999", "addresses": "wlan0 10.0.0.7\n" + PI["addresses"]})
    machine.once(daemon, "{host} {cpu} {mem} {temp}", "{ip} {uptime}", "{disk} {disk:/srv} {load} {load:15}",
                 "{ip:wlan0} {{x}} {date:%%}")
    assert daemon.rows() == ["raspberrypi 12 34 48", "192.168.1.23 3d4h", "56 1 0.42 0.25", "10.0.0.7 {x} %"]
    assert "{disk:/typo} cannot be read" in machine.once(daemon, "{disk:/typo}%").stderr
    assert daemon.rows() == ["-%", "", "", ""]


def test_on_the_real_machine_it_agrees_with_df_and_free(daemon):
    daemon.ctl("system", "--once", "{disk} {mem}", "{host}", "{date} {time}")
    figures, host, clock, _ = daemon.rows()
    disk, memory = map(int, figures.split())
    total, *_, available = map(int, run("free").stdout.splitlines()[1].split()[1:])
    assert abs(disk - int(run("df", "--output=pcent", "/").stdout.split()[1][:-1])) <= 1
    assert abs(memory - 100 * (total - available) / total) < 10
    assert host == socket.gethostname().split(".")[0][:20] and re.fullmatch(r"[\d-]{10} \d\d:\d\d", clock)


def test_it_follows_the_network_and_the_counters(machine, daemon):
    counter = "sys/class/net/eth0/statistics/rx_bytes"
    machine.set({"addresses": "lo 127.0.0.1\n", "proc/net/route": ROUTES, counter: "5"})
    with machine.start(daemon, "{ip}", "{cpu}", "{rx:eth0}"), Client(daemon) as client:
        shows(daemon, "no network", "12", "0")
        for addresses, shown in (("eth0 fe80::1\neth0 169.254.3.4", "169.254.3.4"),
                                 ("eth0 fd00::7", "fd00::7"),
                                 ("eth0 fd00::7\neth0 10.1.1.1", "10.1.1.1")):
            machine.set({"addresses": addresses})
            wait_for(lambda: daemon.rows()[0], shown)
        machine.set({"proc/stat": "cpu  175 0 20 820 85 0 0 0 0 0\n"})
        wait_for(lambda: daemon.rows()[1], "75")
        sent = iter(range(10**8, 10**13, 10**8))
        wait_for(lambda: machine.set({counter: str(next(sent))}) or client.rows()[2],
                 lambda rate: re.fullmatch(r"(\d\.\d|\d{2,3})[MG]", rate))


def test_the_processors_sensor_is_preferred_and_none_is_needed(machine, daemon):
    machine.set({f"{ZONE}0/type": "acpitz\n", "sys/class/hwmon/hwmon0/name": "nvme\n",
                 "sys/class/hwmon/hwmon0/temp1_input": "-3600\n", "sys/class/hwmon/hwmon1/name": "coretemp\n",
                 "sys/class/hwmon/hwmon1/temp1_input": "61000\n"})
    machine.once(daemon, "{temp} {temp:acpitz} {temp:nvme}")
    assert daemon.rows()[0] == "61 48 -4"
    (machine.folder / "sys").rename(machine.folder / "gone")
    assert pages(machine, "16x2")[2] == "CPU 12%  Up 3d4h"


def test_a_hung_mount_holds_up_nothing_else(machine, daemon):
    (machine.folder / "nfs").mkdir()
    os.mkfifo(machine.folder / "nfs/statvfs")
    with machine.start(daemon, "{disk:/nfs} {disk} {load}") as job:
        shows(daemon, "- 56 0.42")
        machine.set({"proc/loadavg": "9.00 0 0"})
        shows(daemon, "- 56 9.00")
        assert len(os.listdir(f"/proc/{job.process.pid}/task")) <= 4
        with open(machine.folder / "nfs/statvfs", "w") as mount:
            machine.set({"nfs/statvfs": "10 5 5"})
            mount.write("10 5 5\n")
        shows(daemon, "50 56 9.00")


def test_its_rows_expire_when_it_stops_and_are_never_saved(machine):
    with Daemon(parent="/dev/shm") as daemon:
        daemon.ctl("show", "mine")
        saved = wait_for(lambda: daemon.state.exists() and daemon.state.read_text(), lambda text: text)
        with machine.start(daemon, "--row", "2", "{load}") as shared, machine.start(daemon, "-n", "own",
                                                                                    "--priority", "hidden"):
            for load in "1.00", "2.00", "3.00":
                machine.set({"proc/loadavg": f"{load} 0 0"})
                shows(daemon, "mine", load)
            wait_for(lambda: daemon.status()["kept_screens"], 2)
            shared.process.send_signal(signal.SIGSTOP)
            shows(daemon, "mine")
        wait_for(lambda: daemon.status()["kept_screens"], 1)
        assert daemon.state.read_text() == saved


def test_a_saved_screen_that_it_replaces_leaves_the_state_file(machine):
    with Daemon(parent="/dev/shm") as daemon:
        machine.once(daemon, "once")
        wait_for(lambda: daemon.state.exists() and "once" in daemon.state.read_text())
        with machine.start(daemon, "running"):
            wait_for(lambda: "system" not in daemon.state.read_text())
        machine.once(daemon, "again")
        wait_for(lambda: "again" in daemon.state.read_text())


def test_it_follows_a_restart_and_a_new_size(machine):
    with Daemon() as daemon, machine.start(daemon):
        wait_for(lambda: daemon.rows()[3], "Mem 34%     Disk 56%")
        daemon.stop()
        daemon.start()
        wait_for(lambda: daemon.rows()[3], "Mem 34%     Disk 56%")
        daemon.reload(display={"size": "16x4"})
        wait_for(lambda: daemon.rows()[2:], ["CPU 12%     48°C", "Mem 34% Disk 56%"])


@pytest.mark.parametrize("args, cause", [
    (["{cpuu}"], '"cpu"?'), (["{cpu"], "no }"), (["{mem:x}"], "no argument"), (["--row", "2"], "template"),
    (["--every", "0"], "100ms"), (["--rows", "1-1", "a", "b"], "more templates"),
])
def test_mistakes_are_named(daemon, args, cause):
    assert cause in daemon.ctl("system", *args, expect=2).stderr


def test_three_rows_get_two_full_pages(machine):
    with Daemon(display={"controller": "st7036", "size": "16x3"}, screens={"rotate": "no"}) as daemon:
        machine.once(daemon)
        assert [row.split()[0] for row in daemon.rows()] == ["raspberrypi", "192.168.1.23", "Up"]
        daemon.ctl("key", "Right")
        wait_for(lambda: [row.split()[0] for row in daemon.rows()], ["CPU", "Mem", "Disk"])


@pytest.mark.parametrize("addresses, ports, shown", [
    ("docker0 172.17.0.1\neth0 10.0.0.2", [], "10.0.0.2"),
    ("br-12ab 172.18.0.1\nwlan0 169.254.3.4", [], "169.254.3.4"),
    ("virbr0 192.168.122.1\nend0 fd00::7", [], "fd00::7"),
    ("lo 127.0.0.1\ndocker0 172.17.0.1\ntailscale0 100.64.0.1\nwg0 10.8.0.2", [], "no network"),
    ("pods 10.88.0.1", ["pods/brif/veth12"], "no network"),
    ("br-lan 10.0.0.3", ["br-lan/brif/veth12", "br-lan/brif/eth0"], "10.0.0.3")])
def test_with_no_default_route_only_real_interfaces_count(machine, daemon, addresses, ports, shown):
    machine.set({"addresses": addresses, "proc/net/route": ROUTES})
    machine.set({f"sys/class/net/{port}": "" for port in ports})
    machine.once(daemon, "{ip}")
    assert daemon.rows()[0] == shown


def test_a_virtual_interface_counts_if_it_is_named_or_routed(machine, daemon):
    machine.set({"addresses": "eth0 10.0.0.2\ndocker0 172.17.0.1\nwg0 10.8.0.2",
                 "proc/net/route": PI["proc/net/route"].replace("eth0", "wg0")})
    assert machine.once(daemon, "{ip}", "{ip:docker0}").stderr == ""
    assert daemon.rows()[:2] == ["10.8.0.2", "172.17.0.1"]


def test_an_interface_that_does_not_exist_is_warned_of(machine, daemon):
    machine.set({"addresses": "eth0 fe80::1"})
    (warning,) = machine.once(daemon, "{ip:wlan0}", "{ip:eth0}").stderr.splitlines()
    assert "{ip:wlan0}" in warning and "no such interface" in warning
    assert daemon.rows()[:2] == ["no network"] * 2


UNSHARE = ("unshare", "--map-root-user", "--mount")
with_own_mounts = pytest.mark.skipif(
    run(*UNSHARE, "mount", "--bind", "/dev/null", "/etc/fstab").returncode != 0,
    reason="this user cannot have mounts and an fstab of its own")


def measure_among_mounts(daemon, folder, script, *paths):
    """The folder is a file system that is 50% full. `disk SOURCE FOLDER` mounts one that is 25% full."""
    templates = " ".join(f"{{disk:{path}}}" for path in paths)
    done = run(*UNSHARE, "sh", "-ec", f"""
        mount -t tmpfs -o size=2M outer {folder}; cd {folder}; head -c 1M /dev/zero >half
        disk() {{ mkdir -p "$2"; mount -t tmpfs -o size=4M "$1" "$2"; cp half "$2"; }}
        {script}
        glyphctl system --once '{templates}'""", env=environment(daemon))
    assert done.returncode == 0, done.stderr
    return daemon.rows()[0], done.stderr


@with_own_mounts
def test_a_device_is_measured_where_it_is_mounted(daemon, tmp_path):
    row, warnings = measure_among_mounts(daemon, tmp_path, "disk /dev/sdzz1 'my disk'",
                                         "/dev/sdzz1", "/dev/sdzz2")
    assert row == "25 -" and "sdzz2" in warnings


@with_own_mounts
def test_a_disk_of_fstab_that_is_not_mounted_shows_a_dash(daemon, tmp_path):
    (fstab := tmp_path / "fstab").write_text(
        f"# disks\nUUID=1 / ext4 defaults 0 1\nUUID=2 {tmp_path}/in/srv/ ext4 nofail 0 2\n"
        f"UUID=3 {tmp_path}/in/srv/up ext4 nofail\nnas:/x {tmp_path}/in/my\\040nas nfs noauto\n"
        f"{tmp_path}/in/srv2 {tmp_path}/in/bound none bind\n"
        f"{tmp_path}/in/srv2 {tmp_path}/in/loose none bind\n")
    (tmp_path / "in").mkdir()
    # A sandboxed service has folders bound onto themselves, as srv is here.
    script = f"""mount --bind {fstab} /etc/fstab; mkdir -p srv/media srv2 'my nas' bound loose
                 mount --bind srv srv; mount --bind srv2 bound; disk up srv/up; ln -s srv/media link"""
    row, warnings = measure_among_mounts(daemon, tmp_path / "in", script, tmp_path / "in/srv", "srv/media",
                                         "link", "my nas", "loose", "srv/up", "srv2", "bound")
    assert row == "- - - - - 25 50 50" and "that it is mounted" in warnings


@pytest.mark.skipif(run(*UNSHARE, "--net", "ip", "link", "add", "type", "veth").returncode != 0,
                    reason="this user cannot have a network of its own")
def test_the_address_follows_the_kernels_links_addresses_and_routes(daemon, tmp_path):
    def stand_still():
        """After two changes of the second, glyphctl relies on the kernel to report what is new."""
        for _ in range(3):
            second = daemon.rows()[1]
            wait_for(lambda: daemon.rows()[1] != second)

    script = "glyphctl system --every 100ms {ip} {time:%S} & trap 'kill $!' EXIT; sh -e"
    with Job(*UNSHARE, "--net", "sh", "-c", script, env=environment(daemon)) as job:
        job.write("ip link add eth0 type veth peer name eth1; ip link set eth0 up; ip link set eth1 up\n")
        wait_for(lambda: daemon.rows()[0], "no network")
        for change, address in [
                ("ip address add 10.0.0.2/24 dev eth0", "10.0.0.2"),
                ("ip address add 10.0.1.2/24 dev eth1; ip route add default dev eth1", "10.0.1.2"),
                ("ip route replace default dev eth0", "10.0.0.2"), ("ip link set eth1 down", "no network")]:
            stand_still()
            job.write(change + "\n")
            wait_for(lambda: daemon.rows()[0], address)
        job.finish()

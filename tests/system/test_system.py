"""What docs/service.md promises. One boot serves all the tests, and each can run alone."""
import json
import re

import pytest

from harness.programs import ROOT, ini, wait_for
from kernel import decode

from .machine import HAS_PREVIOUS, boot

TRACE = "/sys/kernel/tracing/trace"
BACKPACK = {"display": {"size": "20x4", "heal": "off"},
            "bus": {"board": "ywrobot", "device": "/dev/i2c-7", "address": "0x27"}}
VIRTUAL = {"display": {"size": "16x2"}}
DEVICES = "/dev/gpiochip0 /dev/i2c-7 /dev/spidev0.0"
README = (ROOT / "README.md").read_text()
FONTS = "/usr/share/fonts/opentype"
# Each service, its file and its glyphctl.
MAIN = ("glyphd", "/etc/glyphd.conf", "glyphctl --wait")
FRONT = ("glyphd@front", "/etc/glyphd/front.conf", "glyphctl --wait -s /run/glyphd-front/socket")
INSTALL = "dpkg --install --force-confold /root/{}.deb"
# Undoes whatever a test may have done. /run/previous says that the previous release is installed.
RESET = f"""
systemctl stop 'glyphd*'
rm -rf /etc/systemd/system/{{,*.wants/}}glyphd* /etc/glyphd /run/glyphd* /var/lib/glyphd*
if [ -e /etc/udev/rules.d/99-dialout.rules ]; then
    rm /etc/udev/rules.d/99-dialout.rules; udevadm control --reload; udevadm trigger --settle {DEVICES}
fi
[ -e /usr/bin/glyphd ] && [ ! -e /run/previous ] || {INSTALL.format("current")}
cp /root/boot.conf /etc/glyphd.conf
systemctl daemon-reload
echo >{TRACE}
"""


@pytest.fixture(scope="module")
def booted(tmp_path_factory):
    with boot(tmp_path_factory.mktemp("system"), ini(BACKPACK)) as machine:
        yield machine


@pytest.fixture
def machine(booted):
    """The package is installed and configured for the backpack. Nothing is enabled or running."""
    booted.run(RESET)
    return booted


def wait_for_text(machine, text):
    """Until the I2C bus has carried this first row. The trace must begin before the daemon did."""
    def first_row():
        wire = machine.run(f"sed -n 's/.*: wire //p' {TRACE}").splitlines()
        try:
            return decode.rows(decode.strobes(decode.port_states(wire, 0x27), 0, 2, (4, 5, 6, 7), rw=1),
                               False)[0]
        except AssertionError as not_ready:
            return not_ready
    wait_for(first_row, text, seconds=60)


def shows(machine, text, glyphctl="glyphctl --wait"):
    machine.run(f"{glyphctl} show '{text}'")
    wait_for_text(machine, text)


def states(machine, *units):
    return machine.attempt("systemctl is-active " + " ".join(units))[1].split()


def uses_systemds_sockets(machine):
    """The daemon has the Unix socket and both ports in common with systemd."""
    pid = machine.property("glyphd", "MainPID")
    systemd, daemon = (set(machine.run(f"find /proc/{process}/fd -lname 'socket:*' -printf '%l\\n' || :")
                           .split()) for process in (1, pid))
    return len(systemd & daemon) == 3


def test_the_service_and_its_socket_start_at_boot(booted):
    """This comes first, because the other tests undo what the boot started."""
    assert states(booted, "glyphd.service", "glyphd.socket") == ["active", "active"]
    assert uses_systemds_sockets(booted)
    log = booted.run("journalctl --boot --output cat _PID=1")
    assert "ordering cycle" not in log and log.count("Started glyphd.service") == 1
    assert booted.run("systemctl list-units --failed --no-legend 'glyphd*'") == ""
    shows(booted, "After boot")


def test_a_first_install_as_the_manual_has_it(machine):
    machine.run(f"dpkg --purge glyphd; chgrp root {DEVICES}")
    machine.run(INSTALL.format("current"))
    machine.wait_for(f"stat -c %G {DEVICES}", "gpio\ni2c\nspi")
    assert states(machine, "glyphd.service", "glyphd.socket") == ["inactive", "inactive"]
    machine.write("/etc/glyphd.conf", ini(BACKPACK))
    machine.run("glyphd --check; systemctl enable --now glyphd")
    shows(machine, "Hello", "glyphctl")
    assert machine.run("ps -o user= -C glyphd") == "glyphd"


def test_from_setup_to_a_status_screen_that_outlasts_reload_kill_and_upgrade(machine):
    units = ["glyphd", "glyphd-system"]

    def shows_status():
        wait_for_text(machine, lambda row: re.fullmatch(r"panel +\d\d:\d\d", str(row)))
        assert states(machine, *units) == ["active"] * 2

    machine.run("dpkg --purge glyphd; touch /run/previous")
    if HAS_PREVIOUS:
        machine.run(INSTALL.format("previous"))
    machine.run(f"{INSTALL.format('current')}; rm /run/previous /etc/glyphd.conf")
    machine.run("echo panel >/proc/sys/kernel/hostname")
    assert "0x27  answers" in machine.attempt("glyphd --setup </dev/null")[1]
    said = machine.run("umask 077; glyphd --setup --device 7 --address 0x27 --size 20x4"
                       " --output /etc/glyphd.conf </dev/null")
    # The trace is read as one start-up and its writes, so self-repair is off.
    machine.run(f"sed -i 's/^size.*/&\\nheal = off/' /etc/glyphd.conf; echo >{TRACE}")
    machine.run(said.splitlines()[-1].replace("sudo ", ""))
    shows_status()
    assert re.search(r"^Mem \d+% +Disk \d+%$", machine.run("glyphctl snapshot"), re.M)
    machine.run("systemctl reload glyphd")
    shows_status()
    for unit in units:
        machine.run(f"systemctl kill --signal KILL {unit}")
        machine.wait_for(f"systemctl show --value --property NRestarts {unit}", "1")
        machine.wait_for("glyphctl status", lambda status: re.search(r"showing +system", status))
    machine.run(f"echo >{TRACE}; {INSTALL.format('current')}")
    shows_status()
    assert "system" not in machine.attempt("cat /run/glyphd/state")[1]
    machine.run("dpkg --purge glyphd")
    assert machine.attempt("pgrep --count glyph")[1] == "0"
    assert machine.run("find /etc/systemd/system -name 'glyphd*'") == ""
    machine.run("test ! -e /etc/glyphd")


@pytest.mark.parametrize("display", [{"size": "20x4"}, {"controller": "ssd1306"}], ids=["lcd", "oled"])
def test_editing_one_file_gives_the_readmes_page(machine, display):
    """QEMU has no sensor and no network, so a folder and the loopback interface stand in for them."""
    def is_complete(rows):
        return re.fullmatch(r"\S+ +48°C\nRoot +█.* [\d.]+M\nMedia █.* 48M\nNet .*[▂-█].* [1-9]\S*", rows)

    machine.write("/etc/glyphd.conf", ini({"display": display}))
    machine.run("""mkdir -p /srv/media; mount -t tmpfs -o size=64M disk /srv/media
                   head -c 16M /dev/zero >/srv/media/film
                   mount -t tmpfs sensors /sys/class/thermal; mkdir /sys/class/thermal/thermal_zone0
                   cd /sys/class/thermal/thermal_zone0; echo cpu-thermal >type; echo 47600 >temp
                   ip route add default dev lo
                   systemctl enable --now glyphd glyphd-system""")
    try:
        machine.wait_for("glyphctl snapshot", lambda rows: "48°" in rows)
        machine.write("/etc/glyphd/pages", re.search(r"```text\n(.*?)```", README, re.S)[1])
        # Asking over TCP gives the graph some traffic to show.
        machine.wait_for("glyphctl -s 127.0.0.1:13666 snapshot", is_complete)
    finally:
        machine.run("ip route del default; umount /srv/media /sys/class/thermal")


def test_the_status_service_reads_and_reloads_the_users_pages(machine):
    path = "/etc/glyphd/pages"
    complaints = f"journalctl --unit glyphd-system | grep --count {path}:2"
    machine.write("/run/figure", "41\n")
    machine.write(path, "First {file:/run/figure}\n")
    machine.run("systemctl start glyphd-system")
    wait_for_text(machine, "First 41")
    pid = machine.property("glyphd-system", "MainPID")

    machine.write(path, "Second {file:/run/figure}\n")
    wait_for_text(machine, "Second 41")

    # The file is watched, so only a second complaint shows that the reload has read it too.
    machine.run(f"printf 'Third\\n{{nonsense}}\\n' >{path}.new; mv {path}.new {path}")
    machine.wait_for(complaints, "1")
    machine.run("systemctl reload glyphd-system")
    machine.wait_for(complaints, "2")
    machine.write("/run/figure", "42\n")
    wait_for_text(machine, "Second 42")

    machine.run(f"rm {path}")
    machine.wait_for("glyphctl snapshot", lambda rows: re.search(r"^Mem \d+%", rows, re.M))
    assert machine.property("glyphd-system", "MainPID") == pid


@pytest.mark.parametrize("unit, path, glyphctl", [MAIN, FRONT], ids=["main", "instance"])
def test_the_unit_allows_the_systems_fonts_and_a_users_own(machine, unit, path, glyphctl):
    def font_and_problem():
        status = json.loads(machine.run(f"{glyphctl} status --json"))
        return status["font"], status["font_problem"]

    machine.write(path, ini({"display": {"controller": "ssd1306"}}))
    machine.run(f"systemctl start {unit}")
    # A failure to open any of the other files, such as Unifont's, would be a problem too.
    assert font_and_problem() == (f"{FONTS}/terminus/terminus-normal.otb", "")

    own = "/etc/glyphd/own.otf"
    machine.write(path, ini({"display": {"controller": "ssd1306", "font": own}}))
    machine.run(f"install -D -m 644 {FONTS}/unifont/unifont_jp.otf {own}; systemctl reload {unit}")
    wait_for(font_and_problem, (own, ""), seconds=60)


def test_the_status_service_reads_values_where_the_manual_says(machine):
    folders = ["/run", "/dev/shm", "/var/lib", "/srv", "/home/open", "/home/closed", "/tmp", "/var/tmp"]
    for number, folder in enumerate(folders):
        machine.write(f"{folder}/value", str(number))
    machine.write("/etc/glyphd/pages", "".join(f"{{file:{folder}/value}}" for folder in folders))
    machine.run("chmod 700 /home/closed; systemctl start glyphd-system")
    wait_for_text(machine, "01234---")


@pytest.mark.parametrize("unit, path, glyphctl", [MAIN, FRONT], ids=["main", "instance"])
def test_reload_fails_on_a_mistake_and_applies_a_good_file(machine, unit, path, glyphctl):
    machine.write(path, ini(VIRTUAL))
    machine.run(f"systemctl start {unit}")
    pid = machine.property(unit, "MainPID")

    machine.write(path, ini({"display": {"size": "huge"}}))
    assert machine.attempt(f"systemctl reload {unit}")[0] != 0
    machine.wait_for(f"journalctl --unit {unit}", lambda log: f"{path}:2" in log)
    assert machine.run(f"{glyphctl} snapshot | wc -l") == "2"

    machine.write(path, ini(BACKPACK))
    machine.run(f"systemctl reload {unit}")
    shows(machine, "Reloaded", glyphctl)
    assert machine.property(unit, "MainPID") == pid


def test_with_the_installed_file_only_the_group_may_press_keys(machine):
    machine.run("dpkg --fsys-tarfile /root/current.deb | tar -x -C / ./etc/glyphd.conf")
    machine.run("systemctl start glyphd")
    outsider, member = (f"setpriv --reuid nobody --regid nogroup {groups} glyphctl"
                        for groups in ("--clear-groups", "--groups glyphd"))
    machine.run(f"{outsider} show Hello; {member} key Enter")
    assert machine.attempt(f"{outsider} key Enter")[0] != 0


def test_a_killed_daemon_comes_back_with_its_kept_screen(machine):
    machine.run("systemctl start glyphd")
    shows(machine, "Survivor")
    machine.wait_for("cat /run/glyphd/state", lambda state: "Survivor" in state)
    machine.run(f"echo >{TRACE}; kill -9 {machine.property('glyphd', 'MainPID')}")
    machine.wait_for("systemctl show --value --property NRestarts glyphd", "1")
    wait_for_text(machine, "Survivor")


def test_devices_of_the_group_dialout_open_but_serial_ports_do_not(machine):
    machine.write("/etc/udev/rules.d/99-dialout.rules",
                  'SUBSYSTEM=="gpio|i2c-dev|spidev", GROUP="dialout", MODE="0660"\n')
    machine.run(f"udevadm control --reload; udevadm trigger --settle {DEVICES}")
    nodes = f"{DEVICES} /dev/ttyS0"
    assert machine.run(f"stat -c '%U:%G %a' {nodes}").splitlines() == ["root:dialout 660"] * 4
    # This runs with the service's own user, groups and limits.
    machine.write("/run/try-devices", f"for node in {nodes}; do true <>$node && echo $node; done"
                  " >/run/glyphd/opened 2>/run/glyphd/refused; true")
    machine.write("/etc/systemd/system/glyphd.service.d/try.conf",
                  "[Service]\nExecStartPre=/bin/bash /run/try-devices\n")
    machine.run("systemctl daemon-reload; systemctl start glyphd")
    assert machine.run("cat /run/glyphd/opened").split() == DEVICES.split()
    assert "/dev/ttyS0: Permission denied" in machine.run("cat /run/glyphd/refused")
    shows(machine, "Like Ubuntu")


def test_displays_on_usb_open_when_they_are_plugged_in_but_other_ports_do_not(machine):
    def health(wanted):
        machine.wait_for("glyphctl status", lambda status: re.search(wanted, status))

    machine.run("modprobe -a dummy_hcd usb_f_fs usb_f_acm")
    machine.write("/etc/glyphd.conf", ini({"bus": {"type": "lcd2usb"}}))
    machine.run("systemctl start glyphd")
    for _ in range(2):
        machine.run("plug lcd2usb")
        health("health +ok")
        machine.run("plug nothing")
        health("there is no LCD2USB")

    machine.write("/etc/glyphd.conf", ini({"display": {"controller": "adafruit-usb", "heal": "off"},
                                           "bus": {"type": "serial", "device": "/dev/ttyACM0"}}))
    machine.run("systemctl reload glyphd; plug modem")
    health("Permission denied.*dialout")
    machine.run("plug adafruit; stty -F /dev/ttyGS0 raw -echo; cat /dev/ttyGS0 >/run/received 2>&1 &")
    health("health +ok")
    machine.run("glyphctl show 'By USB'")
    machine.wait_for("grep -c By /run/received", "1")
    machine.run("plug nothing")


def test_the_manuals_rule_gives_the_service_one_more_port(machine):
    rule = re.search(r"KERNEL==.*", (ROOT / "docs/service.md").read_text())[0].replace("ttyS1", "ttyS2")
    machine.write("/etc/udev/rules.d/59-display.rules", rule + "\n")
    machine.run("udevadm control --reload; udevadm trigger --settle /dev/ttyS2 /dev/ttyS3")
    assert machine.run("getfacl -p /dev/ttyS2 /dev/ttyS3 | grep -c user:glyphd:rw") == "1"


@pytest.mark.parametrize("dimmer, level", [("pwm/pwmchip0/pwm0", "pwm 1000000 250000 1"),
                                           ("leds/lcd", "led 100"), ("backlight/lcd", "backlight 5")])
def test_the_unit_allows_dimmers_and_input_devices(machine, dimmer, level):
    machine.write("/etc/glyphd.conf", ini({"display": {"dimmer": f"/sys/class/{dimmer}", "brightness": 50},
                                           "input": {"device": "rotary@5", "grab": "yes"}}))
    machine.run("systemctl start glyphd")
    machine.wait_for(f"sed -n 's/.*: wire //p' {TRACE} | tail -1", level)
    assert machine.run("""timeout 60 glyphctl wait-key &
        while kill -0 $! 2>/dev/null; do echo 1 1 >/sys/module/board/parameters/input; sleep 0.2; done
        """) == "Down"


@pytest.mark.parametrize("password", ["", "s3cret"])
def test_the_mqtt_service_as_the_manual_has_it(machine, password):
    user = "lcd@" * bool(password)
    machine.write("/etc/hosts", "127.0.0.1 localhost\n")
    machine.write("/etc/mosquitto/conf.d/test.conf", "listener 1883 127.0.0.1\nallow_anonymous true\n"
                  "password_file /etc/mosquitto/users\n")
    machine.run("cd /etc/mosquitto; mosquitto_passwd -c -b users lcd s3cret; chmod 644 users")
    machine.run(f"systemctl restart mosquitto; {INSTALL.format('mqtt')}")
    try:
        assert states(machine, "glyphd-mqtt") == ["inactive"]
        machine.write("/etc/default/glyphd-mqtt", f'OPTIONS="--broker mqtt://{user}localhost --name hall"\n')
        if password:
            machine.run(f"umask 077; echo {password} >/etc/glyphd-mqtt.password")
        machine.run("systemctl enable --now glyphd-mqtt")
        machine.wait_for("mosquitto_sub -W 2 -C 1 -t glyphd/hall/health", "ok")
        machine.run("mosquitto_pub -t glyphd/hall/row/1/set -m 'By MQTT'")
        wait_for_text(machine, "By MQTT")
        assert "warning" not in machine.run("journalctl --unit glyphd-mqtt")
    finally:
        machine.run("dpkg --purge glyphd-mqtt; systemctl stop mosquitto")
        machine.run("rm -f /var/lib/mosquitto/* /etc/glyphd-mqtt.password")
    assert machine.attempt("pgrep --count glyphd-mqtt")[1] == "0"


def test_the_socket_unit_takes_over_from_a_running_service(machine):
    machine.run("systemctl enable --now glyphd")
    shows(machine, "Before")
    machine.run("systemctl enable --now glyphd.socket")
    machine.wait_for("systemctl is-active glyphd", "active")
    assert uses_systemds_sockets(machine)
    wait_for_text(machine, "Before")
    shows(machine, "Over TCP", "glyphctl -s 127.0.0.1:13666")

    pid = machine.property("glyphd", "MainPID")
    machine.run("systemctl enable --now glyphd.socket")
    machine.wait_for("systemctl list-jobs --no-legend", "")
    assert machine.property("glyphd", "MainPID") == pid

    machine.run("systemctl restart glyphd.socket")
    machine.wait_for("systemctl is-active glyphd", "active")
    assert uses_systemds_sockets(machine)


def test_the_first_client_starts_the_service(machine):
    machine.run("systemctl enable --now glyphd.socket")
    machine.wait_for("systemctl list-jobs --no-legend", "")
    assert states(machine, "glyphd") == ["inactive"]
    shows(machine, "On demand")


def test_no_port_is_open_with_tcp_off(machine):
    machine.write("/etc/glyphd.conf", ini(BACKPACK | {"server": {"tcp": "off"}}))
    machine.run("systemctl enable --now glyphd")
    shows(machine, "No TCP")
    assert "Connection refused" in machine.attempt(": </dev/tcp/127.0.0.1/13666")[1]


@pytest.mark.skipif(not HAS_PREVIOUS, reason="the previous release does not install on this Debian")
@pytest.mark.parametrize("units", ["glyphd", "glyphd.socket glyphd"], ids=["service", "socket"])
def test_an_upgrade_restarts_what_runs_and_keeps_files_and_screens(machine, units):
    machine.run("dpkg --purge glyphd; touch /run/previous; " + INSTALL.format("previous"))
    files = {"/etc/glyphd.conf": ini(BACKPACK), FRONT[1]: ini(VIRTUAL), "/etc/glyphd/idle.conf": ini(VIRTUAL)}
    for path, text in files.items():
        machine.write(path, text)
    for unit in (*units.split(), "glyphd@front"):
        machine.run(f"systemctl enable --now {unit}")
    machine.run(f"systemctl enable glyphd@idle; {FRONT[2]} show 'Old front'")
    shows(machine, "Old main")

    machine.run(f"echo >{TRACE}; {INSTALL.format('current')}; rm /run/previous")
    machine.wait_for("systemctl list-jobs --no-legend", "")
    for unit in ("glyphd", "glyphd@front"):
        # That of a process from before the upgrade would end in " (deleted)".
        assert machine.run(f"readlink /proc/{machine.property(unit, 'MainPID')}/exe") == "/usr/bin/glyphd"
    assert states(machine, "glyphd@idle") == ["inactive"]
    assert uses_systemds_sockets(machine) == ("socket" in units)
    assert set(machine.run(f"systemctl is-enabled {units} glyphd@front").split()) == {"enabled"}
    assert all(machine.run(f"cat {path}") == text.strip() for path, text in files.items())
    wait_for_text(machine, "Old main")
    assert machine.run(f"{FRONT[2]} snapshot") == "Old front"


def test_removal_stops_every_unit_and_purge_disables_them(machine):
    links = "find /etc/systemd/system -name 'glyphd*' -printf '%f\\n' | sort"
    units = ["glyphd.service", "glyphd.socket", "glyphd@front.service"]
    machine.write(FRONT[1], ini(VIRTUAL))
    machine.run("systemctl enable --now " + " ".join(units))
    machine.wait_for("pgrep --count --exact glyphd", "2")

    machine.run("dpkg --remove glyphd")
    assert machine.attempt("pgrep --count --exact glyphd")[1] == "0"
    assert states(machine, *units) == ["inactive"] * 3
    assert machine.run(links).split() == units

    machine.run("dpkg --purge glyphd")
    assert machine.run(links) == ""
    assert machine.run("find /etc -path '/etc/glyphd*' -type f") == FRONT[1]

"""The recipes of the docs, run as they are printed."""
import re
import shlex

import pytest

from harness.client import Client
from harness.machine import Machine
from harness.programs import BUILD, ROOT, Daemon, run, wait_for
from harness.shell import Job, environment, shows, start_ctl


def blocks(heading, page="recipes.md"):
    section = (ROOT / "docs" / page).read_text().split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return re.findall(r"```\w*\n(.*?)```", section, re.S)


def shell(script, env):
    done = run("sh", "-ec", script, env=env)
    assert (done.returncode, done.stderr) == (0, "")


def test_cron_status_line(daemon):
    *schedule, _user, command = blocks("A status line from cron")[0].split(None, 6)
    assert schedule == ["*"] * 5 and not re.search(r"(?<!\\)%", command), "cron ends a command at a bare %"
    daemon.ctl("show", "", "other")
    shell(command.replace("\\%", "%"), environment(daemon))
    assert re.fullmatch(r"\d\d:\d\d load [\d.]+\nother\n\n", "\n".join(daemon.rows()))


def test_journal_in_a_region(daemon, tmp_path):
    """A machine that runs tests may have no journal, so this journalctl follows its input."""
    (tmp_path / "journalctl").write_text('#!/bin/sh\n[ "$*" = "-f -o cat" ] && exec cat\n')
    (tmp_path / "journalctl").chmod(0o755)
    env = environment(daemon)
    env["PATH"] = f"{tmp_path}:{env['PATH']}"
    with Job("sh", "-ec", blocks("The journal in a region")[0], env=env) as job:
        job.write("Starting a\nStarted a\n")
        shows(daemon, "System log", "Starting a", "Started a")
        job.write("Stopping a\n\x1b[31mFailed a\x1b[0m\n")
        shows(daemon, "System log", "Started a", "Stopping a", "Failed a")
        job.finish()


def test_alert_when_a_unit_fails(daemon, tmp_path):
    unit = blocks("An alert when a unit fails")[0]
    (tmp_path / "display-alert@.service").write_text(unit.replace("=glyphctl", f"={BUILD}/glyphctl"))
    verified = run("systemd-analyze", "verify", "--man=no", tmp_path / "display-alert@backup.service")
    assert verified.returncode == 0 and "display-alert" not in verified.stderr, verified.stderr
    daemon.ctl("show", "normal")
    command = re.search(r"^ExecStart=(.*)", unit, re.M)[1].replace("%i", "backup")
    assert run(*shlex.split(command), env=environment(daemon)).returncode == 0
    assert daemon.rows() == ["FAILED", "backup", "", ""]


def test_question(daemon):
    with Job("sh", "-ec", blocks("A question at the module")[0], env=environment(daemon)) as job:
        wait_for(daemon.rows, lambda rows: rows[1:3] == [">Now", " Tonight"])
        daemon.ctl("key", "Down", "Enter")
        job.finish()
    shows(daemon, "Backup: Tonight")


def test_glyph_example(daemon):
    shell(blocks("The built-in font", "text.md")[-1], environment(daemon))
    assert re.fullmatch(r"Tea [^:]", daemon.rows()[0])


@pytest.fixture(params=[{"size": "20x4"}, {"controller": "ssd1306"}], ids=["lcd", "oled"])
def display(request):
    with Daemon(display=request.param) as daemon:
        yield daemon


def says(daemon, pattern):
    """Wait for these words in this order, since each kind of display gives them other rows and columns."""
    wait_for(lambda: " ".join(" ".join(daemon.rows()).split()), lambda text: re.fullmatch(pattern, text))


def machine_with_disks(folder):
    """The root has 15G free, /srv/media 1.8T and /srv/backup 412G."""
    machine = Machine(folder)
    for path, free_gb in ("", 15), ("srv/media/", 1800), ("srv/backup/", 412):
        machine.set({f"{path}statvfs": f"{free_gb << 19} {free_gb << 18} {free_gb << 18}"})
    return machine


def test_the_readmes_own_page(display, tmp_path):
    machine = machine_with_disks(tmp_path)
    machine.set({"pages": blocks("Your own pages and text", "../README.md")[0],
                 "sys/class/net/eth0/statistics/rx_bytes": "5"})
    with machine.start(display, "--pages", tmp_path / "pages"):
        says(display, r"raspberrypi 48°C Root \S+ 15G Media \S+ 1.8T Net (\S+ )?0")


def test_nas(display, tmp_path):
    machine = machine_with_disks(tmp_path)
    machine.set({"pages": blocks("A NAS with two disks")[0]})
    for number, (drive, degrees) in enumerate([("sdb", 35), ("sda", 34)]):
        files = {"name": "drivetemp", "temp1_input": f"{degrees}000", f"device/block/{drive}/dev": "8:0"}
        machine.set({f"sys/class/hwmon/hwmon{number}/{name}": text for name, text in files.items()})
    with machine.start(display, "--pages", tmp_path / "pages"):
        says(display, r"Media 1.8T 34°C \S+ Backup 412G 35°C \S+")


def test_now_playing(display, tmp_path):
    """This mpc answers as mpc 0.34 does, so that the tests need no MPD."""
    (tmp_path / "mpc").write_text("""#!/bin/sh
        case $* in
        'status %state%') cat state;;
        'status %currenttime% %percenttime% %totaltime%') echo '1:24  38% 3:41';;
        'current -f '*) printf 'Für Elise\\nBeethoven\\n';;
        esac""")
    (tmp_path / "mpc").chmod(0o755)
    (tmp_path / "state").write_text("playing")
    env = environment(display)
    env["PATH"] = f"{tmp_path}:{env['PATH']}"
    with start_ctl(display, "system", "Status"), (tmp_path / "errors").open("w") as errors:
        with Job("sh", "-c", blocks("Now playing")[0], env=env, cwd=tmp_path, stderr=errors):
            says(display, r"1:24 \S+ 3:41 Für Elise Beethoven")
            (tmp_path / "state").write_text("paused")
            says(display, "Status")
    assert (tmp_path / "errors").read_text() == ""


@pytest.mark.parametrize("options, others_priority", [
    ([], "foreground"), (["-n", "clock", "--priority", "background"], "info")])
def test_clock_when_idle(display, tmp_path, options, others_priority):
    clock = r"\d\d:\d\d \w+ \d\d \w+"
    (tmp_path / "pages").write_text(blocks("A clock when idle")[0])
    with start_ctl(display, "system", *options, "--pages", tmp_path / "pages"):
        says(display, clock)
        display.ctl("show", "--priority", others_priority, "Busy")
        says(display, "Busy")
        display.ctl("clear")
        says(display, clock)


def test_dark_at_night(display):
    def light():
        return client.query("snapshot")[0][3]

    with start_ctl(display, "system"), Client(display) as client:
        wait_for(lambda: display.status()["showing"], "system")
        assert light() != "off"
        shell(blocks("Dark at night")[0].split(None, 6)[6], environment(display))
        assert light() == "off"


def test_each_convert_line_puts_white_behind_a_transparent_picture(daemon):
    for text in daemon.ctl("image", "--help").stdout, daemon.ctl("image", "/dev/null", expect=2).stderr:
        assert re.search(r"convert \S+ -background white -flatten .*pbm:-", text)

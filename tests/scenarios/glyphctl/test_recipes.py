"""The recipes of the docs, run as they are printed."""
import re
import shlex

from harness.programs import BUILD, ROOT, run, wait_for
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


def test_progress_bar(daemon, tmp_path):
    for name in ("a.log", "b c.log", "-d.log"):
        (tmp_path / name).write_text("text")
    with Job("sh", "-ec", blocks("A progress bar")[0], env=environment(daemon), cwd=tmp_path) as job:
        job.finish()
    assert daemon.rows()[1] == "Zip " + "█" * 12 + "100%" and len(list(tmp_path.glob("*.gz"))) == 3


def test_question(daemon):
    with Job("sh", "-ec", blocks("A question at the module")[0], env=environment(daemon)) as job:
        wait_for(daemon.rows, lambda rows: rows[1:3] == [">Now", " Tonight"])
        daemon.ctl("key", "Down", "Enter")
        job.finish()
    shows(daemon, "Backup: Tonight")


def test_glyph_example(daemon):
    shell(blocks("The font", "text.md")[-1], environment(daemon))
    assert re.fullmatch(r"Tea [^:]", daemon.rows()[0])


def test_your_own_status_screen_stays_beside_the_service(daemon):
    with start_ctl(daemon, "system", "--every", "100ms"):
        wait_for(lambda: daemon.status()["showing"], "system")
        shell(blocks("Your own status screen")[0], environment(daemon))
        assert daemon.status()["kept_screens"] == 2
        wait_for(daemon.rows, lambda rows: re.fullmatch(r"Disk \d+% Mem \d+%", rows[1]))


def test_each_convert_line_puts_white_behind_a_transparent_picture(daemon):
    for text in daemon.ctl("image", "--help").stdout, daemon.ctl("image", "/dev/null", expect=2).stderr:
        assert re.search(r"convert \S+ -background white -flatten .*pbm:-", text)

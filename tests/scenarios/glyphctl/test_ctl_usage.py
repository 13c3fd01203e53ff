"""The command line: help, mistakes, exit codes, finding the daemon, and completion."""
import re
import socket

import pytest

from harness.programs import GLYPHCTL, TIMEOUT_S, ROOT, Daemon, run
from harness.shell import Job, environment, shows, start_ctl

COMMANDS = ("show system tail bar spark big alert ls rm clear backlight brightness contrast power glyph "
            "image key wait-key choose snapshot view status raw").split()


@pytest.fixture
def alone(tmp_path):
    """Run glyphctl where no daemon is."""
    return lambda *args: run(GLYPHCTL, "-s", tmp_path / "nothing", *args)


def test_help_and_manual_cover_every_command_and_option(alone):
    manual = (ROOT / "docs/man/glyphctl.1").read_text().replace("\\-", "-")
    assert re.findall(r"^  ([a-z-]+)  +[A-Z]", alone("--help").stdout, re.M) == COMMANDS
    for command in COMMANDS:
        done = alone(command, "--help")
        assert done.returncode == 0 and f"glyphctl {command}" in done.stdout.partition("Examples:")[2]
        assert re.search(rf'^\.B[RI]? "?{command}\b', manual, re.M), command
        assert [option for option in re.findall(r"--[a-z-]+", done.stdout) if option not in manual] == []
    assert alone("help", "show").stdout == alone("show", "-h").stdout
    assert re.fullmatch(r"glyphctl \d+\.\d+\.\d+\n", alone("--version").stdout)


def test_wrong_usage_exits_2_with_the_cause(alone):
    for line, cause in {
        "": "no command", "shwo": '"show"?', "--bogus show": "--bogus", "show --tll 3 a": "put -- before",
        "ls -l": "no option -l", "show --row": "needs a value", "show --row 0 a": "1 to 32",
        "show --row 2x a": "1 to 32", "show --row 4294967297 a": "1 to 32", "tail --rows 4-2": "such as 2-4",
        "tail --row 1 --rows 2-3": "not both", "show --ttl soon a": "30s", "show --ttl -1 a": "30s",
        "show --ttl nan a": "30s", "show --ttl 1e30 a": "365d", "show --align top a": "left, center",
        "show --priority urgent a": "foreground", "show --encoding ebcdic a": "ebcdic",
        "show --name= a": "empty", "bar Disk": "LABEL PERCENT", "show --algin left": "--align?",
        "bar Disk full": "percentage", "bar --rows 1-2 a 1": "one row", "spark a 1 b": '"b"',
        "spark a 1,234": "1234.5", "spark --min low 1": "--min", "backlight dim": "on, off",
        "power": "on|off", "glyph g": "NAME ROW", "glyph g 32": "0 to 31", "glyph g ..#.": "five dots",
        "image /dev/null": "P1 or P4", "image /dev/null/x": "cannot read", "choose": "items",
        "status --json=yes": "no value", "view --frames 0": "--frames", "--wait=soon ls": "30s",
        "-s 127.0.0.1:65536 ls": "65535", "show --cols 9-1 a": "such as 2-4", "big --follow 1": "remove",
        "clear --all -n a": "no name", "glyph --list g": "--list",
    }.items():
        done = alone(*line.split())
        assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr, line


@pytest.mark.parametrize("line, words", [
    ("show -r 2 x", "--row?"), ("show -ttl 5 x", "--ttl?"), ("show --wait 30s Hi", "--wait=30s"),
    ("key Entr", '"Enter"?'), ("key up", '"Up"?'), ("show --priority alert --row 2 --ttl 5 x", "keeps the"),
    ("show -- -r", ""), ("show -5 -", ""), ("key F1 A Next Enter", ""), ("show --wait=9s 30s", ""),
])
def test_what_was_probably_not_meant_gets_a_warning(daemon, line, words):
    errors = daemon.ctl(*line.split()).stderr
    assert "warning: " in errors and words in errors if words else errors == ""


def test_rm_names_the_nearest_screen(daemon):
    daemon.ctl("alert", "-n", "door", "x")
    daemon.ctl("show", "-n", "backup", "x")
    for typed, meant in ("door", "alert-door"), ("bakcup", "backup"):
        assert f'did you mean "{meant}"?' in daemon.ctl("rm", typed, expect=1).stderr
    assert "did you mean" not in daemon.ctl("rm", "weather", expect=1).stderr


def test_no_daemon_exits_3(alone):
    for line in ("show a", "tail", "snapshot", "view", "status", "raw", "--wait=50ms ls", "--wait 50ms ls"):
        done = alone(*line.split())
        assert done.returncode == 3 and "nothing (No such file or directory)" in done.stderr, line


def test_a_refusal_exits_1_and_the_rest_is_still_done(daemon):
    daemon.ctl("show", "-n", "real", "text")
    assert 'No kept screen named "ghost\\x1b"' in daemon.ctl("rm", "ghost\x1b", "real", expect=1).stderr
    assert "real" not in daemon.ctl("ls").stdout


@pytest.mark.parametrize("answer, cause", [
    (b"", "lost glyphd"),
    (b"SSH-2.0-OpenSSH\r\n", "not glyphd"),
    (b'connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4\nhuh? Invalid command "encoding"\n', "LCDd"),
])
def test_another_kind_of_server_is_named(answer, cause):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(TIMEOUT_S)
        with Job(GLYPHCTL, "-s", f"127.0.0.1:{server.getsockname()[1]}", "status") as job:
            with server.accept()[0] as peer:
                peer.recv(100)
                peer.sendall(answer)
            job.finish(expect=3)
    assert cause in job.errors


def test_ways_to_name_the_daemon(daemon):
    port = daemon.port
    for where in (str(daemon.socket), f"localhost:{port}", f":{port}", f"[127.0.0.1]:{port}"):
        assert run(GLYPHCTL, "show", "--server", where, where[-20:]).returncode == 0
        shows(daemon, where[-20:])
    assert run(GLYPHCTL, "show", "from the environment", env=environment(daemon)).returncode == 0
    shows(daemon, "from the environment")


def test_wait_for_a_daemon_that_starts_later(daemon):
    daemon.stop()
    with start_ctl(daemon, "--wait", "show", "patient") as job:
        daemon.ctl("ls", expect=3)
        daemon.start()
        job.finish()
    shows(daemon, "patient")


def test_output_that_cannot_be_written_is_an_error(daemon):
    with open("/dev/full", "w") as full, start_ctl(daemon, "snapshot", stdout=full) as job:
        job.finish(expect=1)
    assert "No space left" in job.errors
    assert "No space left" in daemon.ctl("snapshot", "--svg", "/dev/full", expect=1).stderr


def test_completion():
    script = """source "$0"; COMP_LINE=$1 COMP_POINT=${#1}; before=${1% *}
                _glyphctl glyphctl "${1##* }" "${before##* }"; echo "${COMPREPLY[*]}" """
    with Daemon() as daemon:
        daemon.ctl("show", "-n", "weather", "rain")
        daemon.ctl("show", "-n", "w$(true)", "odd")
        for line, offers in {
            "glyphctl s": "show system spark snapshot status", "glyphctl --w": "--wait",
            f"glyphctl -s 127.0.0.1:{daemon.port} rm w": "weather", "glyphctl show -n ": "weather",
            "glyphctl --wait show --r": "--row --rows", "glyphctl status --j": "--json",
            "glyphctl backlight o": "on off open", "glyphctl show --align c": "center",
        }.items():
            done = run("bash", "-c", script, ROOT / "client/glyphctl.bash", line, env=environment(daemon))
            assert done.stdout == offers + "\n", line

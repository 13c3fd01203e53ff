"""Debian's own LCDproc clients, unchanged."""
import re

import pytest

from harness.client import Client
from harness.programs import Daemon, ini, wait_for
from harness.shell import Job
from standin import Module

# For each of lcdproc's screens, its letter and something that it shows.
SCREENS = {
    "C": r"Usr +[\d.]+%", "P": r"CPU", "G": r"CPU", "L": r"LOAD", "M": r"Totl", "S": r"^1 +[\d.]+[kMG]",
    "I": r"Net Load|Interface", "D": r"DISKS", "B": r"Batt|AC", "T": r"Up .*\d\d[: ]\d\d",
    "O": r"\d\d[: ]\d\d[: ]\d\d", "U": r"SYSTEM UPTIME", "K": r"▌", "N": r"\d\d[: ]\d\d", "A": r"LCDPROC",
}
ON_BY_DEFAULT = ("CPU", "Iface", "Memory", "Load", "TimeDate", "About")


def lcdproc(daemon, *screens):
    conf = daemon.folder / "lcdproc.conf"
    conf.write_text("[lcdproc]\nReportToSyslog=no\nReportLevel=3\n[Iface]\nInterface0=lo\n"
                    + "".join(f"[{name}]\nActive=no\n" for name in ON_BY_DEFAULT))
    return Job("lcdproc", "-f", "-c", conf, "-s", "127.0.0.1", "-p", str(daemon.port), *screens)


@pytest.mark.parametrize("letter", SCREENS)
def test_each_screen_of_lcdproc(letter):
    with Daemon() as daemon, lcdproc(daemon, letter) as job, Client(daemon) as client:
        wait_for(lambda: "\n".join(client.rows()), re.compile(SCREENS[letter], re.M).search)
        assert [words[1] for words in client.query("screen_list") if words[3] == "client"] == [letter]
        job.process.terminate()
        assert b"huh" not in job.process.communicate()[1]


@pytest.mark.parametrize("bus", ["pcf8574", "gpio"])
def test_lcdproc_and_a_script_reach_a_slow_module(bus):
    module = Module(bus=bus, oscillator_khz=190)
    with module.daemon() as daemon:
        with lcdproc(daemon, "C"):
            wait_for(lambda: module.glass()[1], re.compile(rb"Usr .*Nice").match)
        daemon.ctl("tail", stdin="".join(f"{n}\n" for n in range(1, 1001)))
        module.await_rows("997", "998", "999", "1000")
    module.assert_no_violations()


def test_lcdexec_runs_the_chosen_command():
    with Daemon() as daemon, Client(daemon) as client:
        conf, proof = daemon.folder / "lcdexec.conf", daemon.folder / "proof"
        conf.write_text(ini({
            "lcdexec": {"Address": "127.0.0.1", "Port": daemon.port, "ReportToSyslog": "no",
                        "DisplayName": "Jobs", "Shell": "/bin/sh"},
            "MainMenu": {"Entry": "Go"}, "Go": {"DisplayName": "Go", "Exec": f'"echo ran >{proof}"'}}))
        with Job("lcdexec", "-f", "-c", conf):
            daemon.ctl("key", "Escape")
            wait_for(lambda: client.rows()[2], " Jobs >")
            client.do("key_press Down", "key_press Enter")
            assert client.rows()[1] == ">Go"
            client.do("key_press Enter")
            wait_for(lambda: proof.exists() and proof.read_text(), "ran\n")


PERL = """
use IO::LCDproc;
my $client = IO::LCDproc::Client->new(name => "perl", host => "127.0.0.1", port => $ARGV[0]);
my $screen = IO::LCDproc::Screen->new(name => "screen");
my $title = IO::LCDproc::Widget->new(name => "t", type => "title");
my $line = IO::LCDproc::Widget->new(name => "l", align => "right", type => "string", xPos => 1, yPos => 2);
$client->add($screen);
$screen->add($title, $line);
$client->connect();
$client->initialize();
$title->set(data => "Perl");
$line->set(data => "right");
<STDIN>;
"""


def test_io_lcdproc():
    with Daemon(screens={"heartbeat": "off"}) as daemon, Job("perl", "-e", PERL, str(daemon.port)):
        wait_for(lambda: daemon.rows()[:2], ["██ Perl ████████████", "right".rjust(20)])

"""What users stored with a released glyphd still opens, whole.

Each folder in tests/fixtures holds that release's conf/, what its --check printed for them, a state
file that it wrote, and what it showed for each screen in that file. None of them may be changed.
display.json, if there is one, is the [display] that the state file was written with. Since 1.1.0, the file
is written with the clock set far ahead, so that its alert has not expired. That of 1.2.0 has every type of
widget.
"""
import json
import re

import pytest

from harness.checking import Check
from harness.client import Client
from harness.programs import ROOT, Daemon, wait_for

RELEASES = sorted((ROOT / "tests/fixtures").iterdir())
PI_CHIPS = "pinctrl-rp1,pinctrl-bcm2711,pinctrl-bcm2835,"


@pytest.mark.parametrize("path", [path for release in RELEASES for path in sorted(release.glob("conf/*"))],
                         ids=lambda path: f"{path.parents[1].name}/{path.name}")
def test_a_released_configuration_means_the_same(path):
    checked = (path.parents[1] / "checked.txt").read_text()
    then = re.search(f"^== {path.name}\n([^=].*\n)+", checked, re.M)[0].split("\n", 1)[1]
    now = Check(path.read_text()).says(0).printed
    # Since 1.1.0, the default GPIO chip tries a Pi's header first.
    now = (now if PI_CHIPS in then else now.replace(PI_CHIPS + "/dev", "/dev")).splitlines()
    # Since 1.1.0, a pixel OLED goes dark at the exit, because its goodbye would burn in.
    if "\npixels = " in then:
        then = then.replace("goodbye_light = open", "goodbye_light = off")
    assert [line for line in now if line in then.splitlines()] == then.splitlines()
    assert "access = open" in now or "access = strict" in then
    Check(then).says(0)


def daemon_with_state_of(release):
    path = release / "display.json"
    daemon = Daemon(screens={"rotate": "no"}, display=json.loads(path.read_text()) if path.exists() else {})
    daemon.state.write_bytes((release / "state").read_bytes())
    return daemon


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_state_file_shows_the_same(release):
    daemon = daemon_with_state_of(release)
    screens = json.loads((release / "screens.json").read_text())
    with daemon:
        # The second time round, it is the file as this release has written it again.
        for _ in range(2):
            with Client(daemon) as client:
                assert client.status()["kept_screens"] == str(len(screens))
                for name, expected in screens.items():
                    client.do(f"screen_keep {name}", f"screen_set {name} -priority foreground")
                    heading, *rows = client.query("snapshot")
                    assert [" ".join(heading), *(row[2] for row in rows if row[0] == "row")] == expected
                    client.do(f"screen_set {name} -priority info")
            daemon.stop()
            daemon.start()
        assert "warning" not in daemon.log()


def test_a_released_alert_still_interrupts_and_a_bitmap_keeps_its_dots():
    release = ROOT / "tests/fixtures/1.1.0"
    stored = re.search(r"bitmap 1 1 21 3 (\w+)", (release / "state").read_text())[1]
    with daemon_with_state_of(release) as daemon, Client(daemon) as client:
        client.do("screen_keep picture", "screen_set picture -priority foreground")
        assert client.status()["showing"] == "alert-door"
        client.do("key_press Enter")
        wait_for(lambda: client.status()["showing"], "picture")
        shown = next(words[3] for words in client.query("snapshot") if words[0] == "pixels")
        # A column is 16 hex digits, of which the last six are the picture's three rows.
        columns = range(0, 24 * 16, 16)
        assert [shown[at + 10:at + 16] for at in columns] == [stored[at + 10:at + 16] for at in columns]

"""What users stored with a released glyphd still opens, whole.

Each folder in tests/fixtures holds that release's conf/, what its --check printed for them, a state
file that it wrote, and what it showed for each screen in that file. None of them may be changed.
"""
import json
import re

import pytest

from harness.checking import Check
from harness.client import Client
from harness.programs import ROOT, Daemon

RELEASES = sorted((ROOT / "tests/fixtures").iterdir())
PI_CHIPS = "pinctrl-rp1,pinctrl-bcm2711,pinctrl-bcm2835,"


@pytest.mark.parametrize("path", [path for release in RELEASES for path in sorted(release.glob("conf/*"))],
                         ids=lambda path: f"{path.parents[1].name}/{path.name}")
def test_a_released_configuration_means_the_same(path):
    checked = (path.parents[1] / "checked.txt").read_text()
    then = re.search(f"^== {path.name}\n([^=].*\n)+", checked, re.M)[0].split("\n", 1)[1]
    # The default GPIO chip now tries a Pi's header first.
    now = Check(path.read_text()).says(0).printed.replace(PI_CHIPS + "/dev", "/dev").splitlines()
    assert [line for line in now if line in then.splitlines()] == then.splitlines()
    assert "access = open" in now or "access = strict" in then
    Check(then).says(0)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_state_file_shows_the_same(release):
    daemon = Daemon(screens={"rotate": "no"})
    daemon.state.write_bytes((release / "state").read_bytes())
    screens = json.loads((release / "screens.json").read_text())
    with daemon:
        # The second time round, it is the file as this release has written it again.
        for _ in range(2):
            with Client(daemon) as client:
                assert client.status()["kept_screens"] == str(len(screens))
                for name, expected in screens.items():
                    client.do(f"screen_keep {name}", f"screen_set {name} -priority foreground")
                    heading, *rows = client.query("snapshot")
                    assert [" ".join(heading), *(row[2] for row in rows)] == expected
                    client.do(f"screen_set {name} -priority info")
            daemon.stop()
            daemon.start()
        assert "warning" not in daemon.log()

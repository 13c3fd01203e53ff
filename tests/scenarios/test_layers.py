"""The documents hold together, and the code keeps to the layers that they describe."""
import re

import pytest

from harness.programs import ROOT

PAGES = [ROOT / "README.md", ROOT / "protocol.md", *sorted(ROOT.glob("docs/*.md"))]


def layers():
    table = re.findall(r"^\| `(\w+)/` \|.*\|(.*)\|$", (ROOT / "docs/architecture.md").read_text(), re.M)
    names = [name for name, _ in table]
    return {name: names if uses.strip() == "all" else re.findall(r"`(\w+)`", uses) for name, uses in table}


def reach(name):
    direct = set(layers()[name]) - {name}
    return {name, "base"}.union(*map(reach, direct))


@pytest.mark.parametrize("folder", sorted(path.name for path in (ROOT / "daemon").iterdir() if path.is_dir()))
def test_includes_point_one_way(folder):
    sources = "".join(path.read_text() for path in (ROOT / "daemon" / folder).glob("*.[ch]"))
    assert set(re.findall(r'#include "(\w+)/', sources)) <= reach(folder)


def anchors(page):
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (path, anchor)


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []

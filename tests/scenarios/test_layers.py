"""The documents hold together, and the code keeps to the layers that they describe."""
import collections
import graphlib
import os
import re
import subprocess

import pytest

from harness.programs import ROOT

PAGES = [ROOT / "README.md", ROOT / "protocol.md", *sorted(ROOT.glob("docs/*.md"))]
SOURCES = [path for top in ("common", "daemon", "client") for path in sorted((ROOT / top).rglob("*.[ch]"))]


def layers():
    page = (ROOT / "docs/architecture.md").read_text()
    table = re.findall(r"^\| `(?:daemon/)?(\w+)/` \|.*\|(.*)\|$", page, re.M)
    return {name: re.findall(r"`(\w+)`", uses) for name, uses in table}


def reach(name):
    return {name}.union(*map(reach, layers()[name]))


def module_of(path):
    """As an include names it, without the extension."""
    return str(path.relative_to(ROOT).with_suffix("")).removeprefix("daemon/")


def includes(path):
    return set(re.findall(r'#include "(.+/.+)\.h"', path.read_text()))


@pytest.mark.parametrize("folder", sorted({module_of(path).split("/")[0] for path in SOURCES} - {"main"}))
def test_includes_point_one_way(folder):
    used = {name for path in SOURCES if module_of(path).startswith(f"{folder}/") for name in includes(path)}
    assert {name.split("/")[0] for name in used} <= reach(folder)


def test_no_files_include_each_other_in_a_circle():
    graph = collections.defaultdict(set)
    for path in SOURCES:
        graph[module_of(path)] |= includes(path) - {module_of(path)}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) > 100


def test_a_family_of_displays_is_known_only_to_its_own_folder():
    for path in SOURCES:
        families = {found[0] for name in includes(path) if (found := re.match(r"driver/\w+/", name))}
        assert all(map(module_of(path).startswith, families)), path


def test_code_asks_what_a_bus_can_do_and_seldom_which_it_is():
    """A row's address, name or interface would tell one bus from another as well as its constant does."""
    ids = re.search(r"enum bus_id \{(.*?)\}", (ROOT / "daemon/config/hardware.h").read_text(), re.S)[1]
    constant = rf"(?:{'|'.join(ids.replace(',', ' ').split())}|INTERFACE_\w+)\b"
    comparison = re.compile(rf"(?:[=!]=|\bcase)\s+(?:&[\w>.-]+\[)?{constant}|{constant}\]?\s+[=!]="
                            r"|str(?:case)?cmp\([^;]*?\btype->name|[=!]= &\w+_ops\b")
    found = [(module_of(path), text) for path in SOURCES for text in comparison.findall(path.read_text())]
    assert comparison.search("if (type == &bus_types[BUS_I2C])") and comparison.search("case BUS_SPI:")
    assert len(found) <= 12, found


def test_a_tag_names_one_type():
    definition = re.compile(r"\b(?:struct|union|enum) (\w+) \{")
    tags = collections.Counter(tag for path in SOURCES for tag in set(definition.findall(path.read_text())))
    assert [tag for tag, count in tags.items() if count > 1] == []


def test_glyphctl_builds_without_the_daemons_libraries(tmp_path):
    only = tmp_path / "pkg-config"
    only.write_text('#!/bin/sh\ncase "$*" in *libev*|*inih*|*gpiod*) exit 1;; esac\n'
                    'exec pkg-config "$@"\n')
    only.chmod(0o755)
    make = ["make", "-s", "-C", ROOT, f"BUILD={tmp_path}", f"PKG_CONFIG={only}", "CFLAGS=", "LDFLAGS="]
    subprocess.run([*make, tmp_path / "glyphctl"], check=True, env={"PATH": os.environ["PATH"]})
    headers = "".join(path.read_text() for path in SOURCES if ROOT / "daemon" not in path.parents)
    assert not re.search(r"#include <(event2/|libevdev|ini\.h|gpiod)", headers)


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

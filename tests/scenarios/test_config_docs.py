"""The manual and the examples keep up with the program, which is asked what it knows."""
import re

import pytest

from harness.checking import Check
from harness.programs import BUILD, GLYPHD, ROOT, run

NONSENSE = "qqqqqqqqqqqqqqqq"
CHOICES = "type controller rom layout encoding log_level light_chip".split()


def offered(text):
    return Check(text).messages[0].split("expected one of: ")[1].split(", ")


def words_of(page):
    """What the page sets as code, or in bold."""
    text = (ROOT / page).read_text()
    return set(re.findall(r"`([^`\n]+)`", text) + re.findall(r"\\fB(.+?)\\fR", text.replace("\\-", "-")))


@pytest.mark.parametrize("page", ["docs/configuration.md", BUILD / "glyphd.conf.5"], ids=["page", "man"])
def test_every_key_and_choice_is_documented(page):
    sections = offered(f"[{NONSENSE}]")
    keys = {key: name for name in sections if name != "keys" for key in offered(f"[{name}]\n{NONSENSE}=1")}
    for controller in "sh1106", "sure":
        keys |= dict.fromkeys(offered(f"[display]\ncontroller={controller}\n{NONSENSE}=1"), "display")
    choices = {choice for key in CHOICES
               for choice in offered(f"[{keys[key]}]\n{key}={NONSENSE}")}
    assert {"tcp", "continuous", "sdi"} < keys.keys()
    assert (keys.keys() | choices) - words_of(page) == set()
    assert all(f"[{name}]" in (ROOT / page).read_text() for name in sections)


def test_every_board_is_documented_and_has_an_example():
    source = (ROOT / "daemon/config/boards.c").read_text()
    boards = re.findall(r'(?:\{|\.names =) \{ ("[a-z][^}]*) \}', source)
    examples = "".join(path.read_text() for path in (ROOT / "conf").iterdir())
    assert len(boards) > 30
    for names in (re.findall(r'"(.+?)"', board) for board in boards):
        assert set(names) <= words_of("docs/configuration.md")
        assert f"board = {names[0]}\n" in examples


def test_a_board_that_is_like_none_gets_told_where_the_list_is():
    assert "glyphd.conf(5) lists the boards" in Check(f"[bus]\nboard={NONSENSE}").messages[0]
    assert 'did you mean "ywrobot"' in Check("[bus]\nboard=ywrobt").messages[0]


def test_every_flag_is_in_the_help_and_the_manual():
    source = (ROOT / "daemon/config/flags.c").read_text()
    flags = {f"--{name}" for name in re.findall(r'\{ "([a-z-]+)", \w+_argument', source)}
    flags |= {f"-{letter}" for letter in re.search(r'argv, "(:[a-z:]+)"', source)[1].replace(":", "")}
    assert {"--check", "-d"} < flags
    for text in (run(GLYPHD, "--help").stdout, (ROOT / "docs/man/glyphd.8").read_text().replace("\\-", "-")):
        assert flags - set(re.findall(r"(?<= )--?[a-z][a-z-]*", text)) == set()


@pytest.mark.parametrize("path", sorted((ROOT / "conf").iterdir()), ids=lambda path: path.name)
def test_every_example_is_sound(path):
    Check(path.read_text()).says(0)


def test_the_installed_file_works_once_uncommented():
    text = re.sub(r"(?m)^#(?=\S)", "", (ROOT / "conf/glyphd.conf").read_text())
    Check(text).says(0).has(bus={"type": "pcf8574"})


def test_the_manuals_example_and_its_mistake():
    page = (ROOT / "docs/configuration.md").read_text()
    example = re.search(r"```ini\n(.*?)```", page, re.DOTALL)[1]
    Check(example).says(0).has(bus={"address": "0x3f"})
    assert "glyphd.conf:" + Check(example.replace("size", "sise")).messages[0] in page

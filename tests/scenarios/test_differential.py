"""glyphd beside Debian's LCDd: the same replies, events and glass, but for named differences.

A script is a list of steps, each some commands or a key. Both servers are compared after each step.
"""
import re

import pytest

from harness.oracle import ICON, SIX_KEYS, both
from harness.programs import ROOT, wait_for

SCREEN = ("screen_add s", "screen_set s -priority foreground")
NAMED = ("client_set -name demo",)
LONG = "{Pack my box with five dozen liquor jugs}"


def widgets(*specs):
    """Commands for a screen of widgets, each given as "TYPE[ -in wN]: DATA"."""
    commands = list(SCREEN)
    for number, spec in enumerate(specs):
        kind, _, data = spec.partition(": ")
        commands += [f"widget_add s w{number} {kind}"] + [f"widget_set s w{number} {data}"] * bool(data)
    return tuple(commands)


def without_late_success(replies, commands):
    """The difference no-success-after-error, for the replies to one command."""
    options = commands[0].startswith("screen_set") and "-backlight" not in commands[0]
    late = not options and len(replies) > 1 and replies[-1] == "success"
    return replies[:-1] if late else replies


def observe(side, step):
    if isinstance(step, str):
        replies = side.press(step) or []
    else:
        replies = side.exchange(*step)
    side.settle()
    return replies


def compare(steps, **options):
    with both(**options) as (lcdd, glyphd):
        for step in steps:
            assert observe(glyphd, step) == observe(lcdd, step), step
            glyphd.await_events(len(lcdd.client.events))
            assert glyphd.take_events() == lcdd.take_events(), step
            assert_same_glass(lcdd, glyphd, step)


def assert_same_glass(lcdd, glyphd, step):
    """A drawn cursor blinks, so look until both are in the same phase."""
    wait_for(lambda: (step, lcdd.picture(), glyphd.picture()), lambda seen: seen[1] == seen[2])
    assert glyphd.module.state()["backlight"] == lcdd.module.state()["backlight"]


ONE_AT_A_TIME = {
    "words": ['test_func a"b c"d {x "y"} "p {q}" \'r s\' "" a\\ b \\q', "  \tnoop  ", '"noop"', '""', "NOOP",
              'noop "open', "noop {open", "noop \\", "noop" + " a" * 38, "noop" + " a" * 39, "x" * 60,
              "noop\rnoop", "noop\0noop", "", "noop " + "a" * 4000],
    "connection": ["hello", "hello again", "info", "info more", "sleep", "sleep 0", "sleep 0x70", "sleep 1x",
                   "sleep " + "9" * 30, "output on", "output -3", "output dim", "output", "client_set name a",
                   "client_set -name", "client_set -colour red", "backlight", "backlight purple"],
    "screens": ["screen_add", "screen_add a", "screen_add a", "screen_add {a b}", "screen_del",
                "screen_del z",
                "screen_set", "screen_set z", "screen_set z -name n", "screen_set a name n duration 9 -wid 0",
                "screen_set a -size 3", "screen_set a -name n -hgt", "screen_set a -priority 0",
                "screen_set a -priority Info", "screen_set a -priority 70th", "screen_set a -backlight dim",
                "screen_set a -cursor_x 21 -cursor_y 4 -cursor_y 5", "screen_set a -heartbeat slash"],
    "widgets": ["screen_add s", "widget_add", "widget_add z w string", "widget_add s w dial",
                "widget_add s w string in", "widget_add s w string -in z", "widget_add s w string a b",
                "widget_add s x string a b c", "widget_set s w", "widget_set s z 1", "widget_set s w 1 1",
                "widget_set s w -1 1 a", "widget_add s h hbar", "widget_set s h x 1 1", "widget_add s n num",
                "widget_set s n 1 x", "widget_add s i icon", "widget_set s i 1 1 EJECT",
                "widget_add s c scroller", "widget_set s c 1 1 9 1 x 1 a", "widget_add s f frame",
                "widget_set s f 1 1 9 2 9 2 m 1", "widget_del z w", "widget_del s z", "widget_del s w"],
    "keys": ["client_add_key", "client_add_key A B", "client_add_key -exclusively A C", "client_add_key C",
             "client_add_key Escape", "client_add_key -exclusively Up", "client_add_key -loudly D",
             "client_del_key C never", "client_add_key C"],
    "menus": ['menu_add_item "" a action', *NAMED, 'menu_goto ""', 'menu_del_item "" a', 'menu_set_main ""',
              "menu_add_item z a action", 'menu_add_item "" a dial', 'menu_add_item "" a action A -text',
              'menu_add_item "" a action', 'menu_set_item "" z -text t', 'menu_set_item "" a loud -size 1',
              'menu_set_item "" a -value 1', 'menu_set_item "" a -is_hidden maybe -menu_result explode',
              'menu_set_item "" a -next z -prev z', 'menu_add_item "" m menu M -next a', "menu_set_main z",
              'menu_add_item "" t alpha T -maxlength 1001', 'menu_del_item "" z', "menu_goto _main_"],
}


@pytest.mark.parametrize("name", ONE_AT_A_TIME)
def test_replies(name):
    with both() as (lcdd, glyphd):
        for command in ONE_AT_A_TIME[name]:
            expected = without_late_success(lcdd.exchange(command), [command])
            assert glyphd.exchange(command) == expected, command


ICONS = ("BLOCK_FILLED HEART_OPEN arrow_up ARROW_DOWN ARROW_LEFT ARROW_RIGHT CHECKBOX_OFF CHECKBOX_ON "
         "CHECKBOX_GRAY SELECTOR_AT_LEFT SELECTOR_AT_RIGHT ELLIPSIS STOP PAUSE PLAY PLAYR FF FR NEXT PREV "
         "REC")
STILL = {
    "strings": [widgets("string: 1 1 underneath", "string: 3 1 top", "string: 17 2 clipped", "string: 0 3 no",
                        "string: 1 0 no", "string: 1 5 no", "string: 2abc 4 \xe4\xf6\xfc\xdf\xb0\xb5\xff")],
    "title": [widgets("title"), ("widget_set s w0 Short",), ("widget_set s w0 Fourteen_cells",)],
    "hbars": [widgets("string: 1 1 abcdefgh", "hbar: 1 1 12", "hbar: 1 2 500", "hbar: 1 3 -4", "hbar: 0 0 0",
                      "hbar: 1 4 24")],
    "vbars": [widgets(*(f"vbar: {x} 4 {x * 2 - 1}" for x in range(1, 20)), "vbar: 20 5 20")],
    "icons": [widgets(*(f"icon: {1 + n % 6 * 3} {1 + n // 6} {name}" for n,
                        name in enumerate(ICONS.split())))],
    "unset": [widgets("string", "scroller", "frame")],
    "scrollers": [widgets("scroller: 2 1 19 1 h 1 fits", f"scroller: 1 2 9 2 h 0 {LONG}",
                          f"scroller: 11 2 20 2 marquee 0 {LONG}", f"scroller: 1 3 12 4 v 0 {LONG}")],
    "frames": [widgets("frame: 2 2 19 4 18 3 v 0", "frame -in w0: 3 2 12 3 10 2 h 1",
                       "string -in w1: 2 1 in"),
               ("widget_del s w0", "widget_set s w2 1 1 gone")],
    "priorities": [widgets("string: 1 1 s"),
                   ("screen_add t", "widget_add t w string", "widget_set t w 1 1 t"),
                   ("screen_set t -priority alert",), ("screen_set s -priority alert",),
                   ("screen_set t -priority 192",), ("screen_del s",)],
    "backlight": [SCREEN, ("screen_set s -backlight off",), ("backlight on",), ("backlight toggle",)],
    "key routing": [SCREEN + ("client_add_key Up", "client_add_key -exclusively A"), "Up", "A",
                    ("screen_set s -priority hidden",), "Up", "A"],
}


@pytest.mark.parametrize("name", STILL)
def test_glass(name):
    compare(STILL[name])


@pytest.mark.parametrize("size", ["20x4", "16x2", "8x2"])
def test_server_screen(size):
    compare([("noop",), ("screen_add s", "screen_set s -priority hidden")], size=size, ServerScreen="no",
            TitleSpeed=0)


@pytest.mark.parametrize("beside", ["num: 1 2", "vbar: 1 2 11"])
def test_no_heart_covers_the_corner_where_lcdd_has_none(beside):
    with both(size="16x2", Heartbeat="on") as sides:
        for side in sides:
            observe(side, widgets(beside, "string: 15 1 PM"))
            assert side.picture()[0][14:] == "PM"


def test_hello_and_goodbye():
    with both(GoodBye='"  See you"') as (lcdd, glyphd), both(size="20x2") as (plain_lcdd, plain_glyphd):
        for side in lcdd, glyphd, plain_lcdd, plain_glyphd:
            side.daemon.process.terminate()
            side.daemon.process.wait()
        assert glyphd.picture() == lcdd.picture() and "See you" in lcdd.picture()[0]
        assert plain_glyphd.picture() == plain_lcdd.picture()


MENU = NAMED + (
    'menu_add_item "" a action {An action with a long label}',
    'menu_add_item "" c checkbox Box -allow_gray true',
    'menu_add_item "" r ring Ring -strings "one\\ttwo\\ta value that is too long"',
    'menu_add_item "" s slider Level -mintext lo -maxtext hi -maxvalue 10 -stepsize 5 -value 5',
    'menu_add_item "" n numeric Count -minvalue -50 -maxvalue 200 -value 7',
    'menu_add_item "" t alpha Name -value AB -minlength 2 -maxlength 3',
    'menu_add_item "" i ip Host -value 10.0.0.1',
    'menu_add_item "" m menu More', "menu_add_item m x action Back -menu_result close",
    "menu_add_item m y action Wizard -next s", "menu_add_item m z action Quit -menu_result quit")
FOUR_KEYS, THREE_KEYS = SIX_KEYS[:4], ("Escape", "Enter", "Down")
WALKS = {
    "list": ("20x4", SIX_KEYS, '""', "Enter Down Enter Right Left Down Left Enter Down Down Up Up Up Up Up"),
    "short list": ("16x2", FOUR_KEYS, '""', "Down Down Down Down Down Down Down Enter Enter Down"),
    "slider": ("20x4", SIX_KEYS, "s", "Up Right Down Left Left Enter"),
    "slider wraps": ("16x2", THREE_KEYS, "s", "Down Down Down Escape"),
    "numeric": ("20x4", SIX_KEYS, "n", "Up Right Right Down Enter Right Escape Right 1 1 Enter"),
    "numeric, no Right": ("20x4", FOUR_KEYS, "n",
                          "Enter Enter Up Enter Up Enter Up Enter Escape Enter Enter Enter"),
    "alpha": ("20x4", FOUR_KEYS, "t", "Enter Down Down Enter Up A 1 Up Enter Enter Enter Enter"),
    "ip": ("20x4", SIX_KEYS, "i", "Down Up Up Right Right Right Down 1 Left Enter"),
    "wizard": ("20x4", SIX_KEYS, "m", "Down Enter Up Enter Down Down Down Down Enter Down Down Enter"),
}


@pytest.mark.parametrize("name", WALKS)
def test_menu(name):
    size, keys, start, presses = WALKS[name]
    compare([MENU + (f"menu_goto {start}",), *presses.split()], size=size, keys=keys)


MOVING = {
    "to and fro": widgets("scroller: 1 1 5 1 h 2 abcdefgh"),
    "marquee": widgets("scroller: 1 1 4 1 m 2 abcdef"),
    "fast marquee": widgets("scroller: 1 1 6 1 m -3 abcdefghijklm"),
    "rows": widgets("scroller: 1 1 2 2 v 2 aabbccdde"),
    "title": widgets("title: ABCDEFGHIJKLMNOP"),
    "frame": widgets("frame: 1 1 5 2 5 4 v 2", *(f"string -in w0: 1 {y} {y}" for y in range(1, 5))),
    "tall screen": widgets("string: 1 4 x") + ("screen_set s -hgt 6 -duration 12",),
    "cursor": SCREEN + ("screen_set s -cursor under -cursor_x 3 -cursor_y 2",),
}


@pytest.mark.parametrize("name", MOVING)
def test_moving_glass_takes_the_same_pictures(name):
    """tests/unit/test_animation.c holds their order and timing."""
    with both() as sides:
        seen = set(), set()
        for side in sides:
            observe(side, MOVING[name])

        def look():
            for side, pictures in zip(sides, seen):
                pictures |= {side.whole_picture()} - {None}
            return seen

        # Both go through every picture within this many of LCDd's answers.
        for _ in range(60):
            look()
        wait_for(look, lambda _: seen[0] == seen[1] and len(seen[0]) > 1)


def rows(*texts):
    return lambda replies, picture: [row.rstrip() for row in picture[:len(texts)]] == list(texts)


def last_reply(text):
    return lambda replies, picture: replies[-1] == text


# For each name in protocol.md: commands, and what glyphd makes of them and LCDd does not.
DELIBERATE = {
    "no-success-after-error": (widgets("hbar: x 1 1"), last_reply("huh? Invalid coordinates")),
    "blank-line": ((" ",), last_reply('huh? Invalid command ""')),
    "duplicate-widget": (widgets("string") + ("widget_add s w0 title",),
                         last_reply("huh? Widget already exists")),
    "key-option-anywhere": (("client_add_key A -shared", "client_del_key A",
                             "client_add_key -exclusively A -shared",
                             "client_add_key B -exclusively", "client_add_key B"),
                            last_reply('huh? Could not reserve key "B"')),
    "master-commands": (widgets("pbar: 1 1 6 500"), rows("[██  ]")),
    "glyphs-mix": (widgets("hbar: 1 1 7", "vbar: 4 1 3"), rows("█▍ ▃")),
    "exact-hbar": (widgets("hbar: 2 1 5"), rows(" █")),
    "frames-clip": (widgets("frame: 3 1 6 2 4 2 v 0", "string -in w0: 1 1 abcdefgh", "icon -in w0: 2 2 FF"),
                    rows("  abcd", "   >>")),
    "past-the-edge": (widgets("string: 25 1 abc"), rows("")),
    "true-text": (widgets("string: 1 1 \xc3\xa4!"), rows("\xe1!")),
    "rotation-order": (widgets("string: 1 1 first") + ("screen_set s -priority info", "screen_add t",
                                                       "screen_add u"), rows("first")),
    "own-drawings": (widgets("num: 1 1"), rows(*[" " + ICON] * 4)),
    "unset-widgets": (widgets("string: 1 1 Memory", "hbar", "vbar", "icon", "num"), rows("Memory", "")),
    "menu-checks": (NAMED + ('menu_add_item "" a action', "menu_add_item a b action"),
                    last_reply("huh? Cannot find menu id")),
    "menu-values": (NAMED + ('menu_add_item "" p alpha Key -password_char * -value PIN', 'menu_goto ""'),
                    rows("██ demo ████████████", ">Key            ***")),
    "menu-layout": (NAMED + ('menu_add_item "" h action H -is_hidden true', 'menu_add_item "" c checkbox C',
                             'menu_goto ""'), rows("██ demo ████████████", ">C" + " " * 16 + ICON, "")),
}


@pytest.mark.parametrize("name", DELIBERATE)
def test_deliberate_difference(name):
    commands, holds = DELIBERATE[name]
    with both() as sides:
        assert [holds(observe(side, commands), side.picture()) for side in sides] == [False, True]


def test_backlight_modes_differ():
    with both() as sides:
        for side in sides:
            observe(side, SCREEN + ("screen_set s -backlight off -backlight toggle", "backlight off",
                                    "backlight open"))
        assert [side.module.state()["backlight"] for side in sides] == [0, 1]


def test_the_manual_names_these_differences():
    named = re.findall(r"^\| `([a-z-]+)` \|", (ROOT / "protocol.md").read_text().split("## Differences")[1],
                       re.M)
    # The timing of a scroller is checked where time can be set, in tests/unit/test_animation.c.
    assert set(named) == {*DELIBERATE, "backlight-modes", "scroller-restarts"}

"""Large text and alerts on pixel displays. The dots are read back as letters of the font files."""
import random
import unicodedata

import pytest

from harness.client import Client
from harness.dots import (CAPITALS, HAS_FREETYPE, TERMINUS, UNIFONT, area, at_origin, bands, bounds,
                          enlarged, is_solid, islands, moved, needs_freetype, needs_fribidi, read, shape,
                          snapshot)
from harness.glass import glass_of, oled
from harness.programs import wait_for

GLASSES = ["128x64", "128x32", "96x16", "72x40", "64x48", "64x32"]
each_glass = pytest.mark.parametrize("pixels", GLASSES)
ICONS = "▦▥⛁🖧🌡⬇⬆⚠▶⏸⏹⏮⏭⏪⏩☀☾☁☂🌧❄⚡"
WORDS = "The backup of home is done Free 12 GB and start job again Quay Zürich Шлюз".split()
LONG_ALERT = "The backup disk is 98% full. Free 12 GB and start the job again, or no photos are saved tonight"


@pytest.fixture
def glass():
    with glass_of() as running:
        yield running


def unspaced(*texts):
    return "".join(texts).replace(" ", "")


def read_all(dots, *texts):
    """Requires that every dot belongs to a letter, that a row has one size, and that no rows touch."""
    rows, left_over = read(dots, "".join(texts))
    assert not left_over, (texts, [row.text for row in rows])
    assert all(row.sizes for row in rows), texts
    assert all(bounds(upper.dots).bottom < bounds(lower.dots).top for upper, lower in zip(rows, rows[1:]))
    return rows


def is_centred(dots, width):
    return abs(bounds(dots).left - (width - bounds(dots).right)) <= 3


@each_glass
@pytest.mark.parametrize("font", ["auto", "builtin"])
def test_a_widget_stays_in_its_box_and_leaves_its_neighbours_alone(pixels, font):
    generator = random.Random(pixels)
    pieces = [*WORDS, "夕焼け", "שלום", "⚠", "ế", "W" * 30, "{bar:999}", "{graph:1000,0,1000;5M}", "{rule}"]
    with glass_of(pixels, font=font) as glass:
        cols, rows, margin = glass.cols, glass.row_count, glass.width % 6 // 2
        glass.open_screen(rows)
        glass.show(*["█" * cols] * rows)
        background = snapshot(glass)
        for kind in ["large", "page", "big"] * 4:
            left, right = sorted(generator.choices(range(1, cols + 1), k=2))
            top, bottom = sorted(generator.choices(range(1, rows + 1), k=2))
            lines = [" ".join(generator.choices(pieces, k=2)) for _ in range(generator.randint(1, 3))]
            put = f"widget_set s w {left} {top} {right} {bottom}"
            glass.do(f"widget_add s w {kind}")
            glass.do(*([f'{put} "{lines[0]}"'] if kind == "big" else
                       [f"{put} auto 3", *(f'region_append s w "{line}"' for line in lines)]))
            # A box at the edge of the glass has the margin too.
            start = margin + 6 * (left - 1) if left > 1 else 0
            end = margin + 6 * right if right < cols else glass.width
            box = area(start, 8 * (top - 1), end - start, 8 * (bottom - top + 1))
            dots = snapshot(glass)
            assert dots - box == background - box and dots & box != background & box, (put, lines)
            glass.do("widget_del s w")


@needs_freetype
def test_a_word_takes_the_largest_size_that_its_rows_have_room_for(glass):
    # Capitals need two dots more than their height. The last two are the sizes 24 and 32, doubled.
    for rows, capital in (1, 7), (2, CAPITALS[22]), (3, CAPITALS[32]), (4, 30), (8, 40):
        dots = glass.after("show", "--large", "--rows", f"1-{rows}", "HE")
        assert [bounds(letter).height for letter in islands(dots)] == [capital] * 2
        assert bounds(dots).bottom < 8 * rows


@needs_freetype
@pytest.mark.parametrize("command", [("show", "--large"), ("big",)])
def test_a_longer_word_is_smaller_but_never_smaller_than_it_must_be(glass, command):
    sizes = []
    for length in range(8, 18):
        [row] = read_all(glass.after(*command, "H" * length), "H")
        assert row.text == "H" * length and is_centred(row.dots, 128)
        assert {bounds(row.dots).height} == {CAPITALS[size] for size in row.sizes}
        sizes.append(size := max(row.sizes))
        # A letter takes its ink, and at most two dots more.
        for larger in (other for other in CAPITALS if other > size):
            assert length * (bounds(shape("H", TERMINUS, larger)).width + 3) > 127, (length, size)
    assert sizes == sorted(sizes, reverse=True) and sizes[0] >= 28 and len(set(sizes)) >= 5


@needs_freetype
def test_letters_take_their_own_width_and_digits_all_the_same(glass):
    def width(text):
        return bounds(glass.place(text, box="1 1 0 2")).width

    assert width("HiiiiH") <= width("HmmmmH") - 4 * 3
    assert len({width(f"H{digit * 4}H") for digit in "0123456789"}) == 1


@needs_freetype
@pytest.mark.parametrize("pixels, most_words", [("128x64", 11), ("128x32", 5), ("72x40", 3), ("64x48", 3)])
def test_wrapping_breaks_between_words_and_loses_none(pixels, most_words):
    generator, row_counts = random.Random(1), set()
    with glass_of(pixels) as glass:
        for _ in range(12):
            words = generator.sample(WORDS, generator.randint(3, most_words))
            rows = read_all(glass.place(" ".join(words)), *words)
            assert unspaced(*(row.text for row in rows)) == unspaced(*words)
            assert set.intersection(*(row.sizes for row in rows)), words
            ends = {unspaced(*words[:count + 1]) for count in range(len(words))}
            assert all(unspaced(*(row.text for row in rows[:n + 1])) in ends for n in range(len(rows)))
            assert all(is_centred(row.dots, glass.width) for row in rows)
            row_counts.add(len(rows))
    assert max(row_counts) > 1


@needs_freetype
@each_glass
def test_lines_share_the_glass_without_touching(pixels):
    with glass_of(pixels) as glass:
        for count in range(max(1, glass.height // 32 + 1), glass.height // 12 + 1):
            lines = ["Jumpy Hq", "Äpfel Öl", "gyp Ølje", "Élan py", "Hugh"][:count]
            if count * 14 > glass.height:
                lines = ["Jumpy Hq"] * count
            assert [row.text for row in read_all(glass.place(*lines), *lines)] == list(map(unspaced, lines))


@needs_freetype
def test_a_number_between_two_lines_is_the_largest_of_them(glass):
    lines = "Ads blocked", "12,847", "18% of queries"
    heading, rule, number, note = bands(glass.after("show", "--large", *lines))
    rows = read_all(heading | note, lines[0], lines[2])
    assert [row.text for row in rows] == ["Adsblocked", "18%ofqueries"]
    assert 14 in rows[0].sizes & rows[1].sizes
    assert bounds(rule).height == 1 and len(islands(number, corners=True)) == len(lines[1])
    assert bounds(islands(number, corners=True)[0]).height >= CAPITALS[32]
    assert glass.rows()[:3] == list(lines)


def test_alignment_moves_the_same_dots(glass):
    left, center, right = (glass.after("show", "--large", "--rows", "1-2", "--align", align, "HH")
                           for align in ("left", "center", "right"))
    assert at_origin(left) == at_origin(center) == at_origin(right)
    assert bounds(left).left == 1 and is_centred(center, 128) and 125 <= bounds(right).right < 128


@needs_freetype
@pytest.mark.parametrize("text", ["夕焼け小焼け", "안녕하세요", "Ελλάδα Київ", "Tiếng Việt", "OK 😀 中文"])
def test_other_scripts_are_the_font_files_own_letters(glass, text):
    rows, left_over = read(glass.place(text, box="1 1 0 2" if "ệ" not in text else "1 1 12 3"), text)
    assert [row.text for row in rows] == [unspaced(text)] and not left_over


@needs_freetype
def test_han_wraps_without_blanks_and_is_doubled_where_there_is_room(glass):
    text = "天地玄黄宇宙洪荒日月盈昃辰宿列張寒来暑往"
    assert [row.text for row in read_all(glass.place(text), text)] == [text[:7], text[7:14], text[14:]]
    assert at_origin(glass.place("十", box="1 1 0 5")) == enlarged(at_origin(shape("十", UNIFONT, 16)), 2)


@needs_freetype
@needs_fribidi
@pytest.mark.parametrize("text, seen", [
    ("שלום 123", "123םולש"), ("abc שלום def", "abcםולשdef"), ("של (אב)", "(בא)לש")])
def test_hebrew_runs_from_right_to_left_and_its_numbers_do_not(glass, text, seen):
    assert [row.text for row in read_all(glass.place(text, box="1 1 0 2"), text)] == [seen]


@needs_freetype
@needs_fribidi
@pytest.mark.parametrize("text, forms", [
    ("بيت", ["LETTER TEH FINAL", "LETTER YEH MEDIAL", "LETTER BEH INITIAL"]),
    ("سلام", ["LETTER MEEM ISOLATED", "LIGATURE LAM WITH ALEF FINAL", "LETTER SEEN INITIAL"])])
def test_arabic_letters_are_joined(glass, text, forms):
    letters = (unicodedata.lookup(f"ARABIC {form} FORM") for form in forms)
    word = set().union(*(moved(shape(letter, UNIFONT, 16), 8 * n, 0) for n, letter in enumerate(letters)))
    assert at_origin(glass.place(text, box="1 1 0 2")) == at_origin(word)


@needs_freetype
def test_an_accent_that_cannot_be_composed_stands_above_its_letter(glass):
    accent, letter = bands(glass.place("и\u0301", box="1 1 0 3"))
    assert read_all(letter, "и") and bounds(letter).left <= bounds(accent).left < bounds(letter).right


@needs_freetype
@pytest.mark.parametrize("pixels, size, cell_width, font_size", [
    ("128x64", "21x4", 6, 12), ("128x64", "16x2", 6, 12), ("128x32", "20x2", 6, 12), ("64x48", "10x3", 6, 12),
    ("128x64", "10x2", 12, 24)])
def test_tall_cells_have_a_fonts_letters_in_even_columns(pixels, size, cell_width, font_size):
    with glass_of(pixels, size=size) as glass:
        rows = read_all(glass.after("show", "HiHgHЖH", "Jumpy"), "HigЖ", "Jumpy")
        assert [row.text for row in rows] == ["HiHgHЖH", "Jumpy"] and glass.rows()[0] == "HiHgHЖH"
        assert all(any(CAPITALS[size] >= CAPITALS[font_size] - 1 for size in row.sizes) for row in rows)
        letters = islands(glass.after("show", "H.HWH"), corners=True)
        assert [bounds(h).left - bounds(letters[0]).left for h in letters[::2]] == [0, 2 * cell_width,
                                                                                    4 * cell_width]


@needs_freetype
def test_han_takes_several_tall_cells_and_a_snapshot_gives_it_once():
    with glass_of(size="21x4") as glass:
        rows, left_over = read(glass.after("show", "a漢字b한"), "a漢字b한")
        assert sorted(unspaced(*(row.text for row in rows))) == sorted("a漢字b한") and not left_over
        assert glass.rows()[0] == "a漢字b한"


@needs_freetype
def test_a_letter_that_needs_large_text_gets_a_hint(glass, daemon):
    assert "--large" in glass.daemon.ctl("show", "漢").stderr
    assert glass.daemon.ctl("show", "--large", "漢").stderr == "" and glass.rows()[0].strip() == "漢"
    assert glass.daemon.ctl("show", "Grüße ▶").stderr == daemon.ctl("show", "漢").stderr == ""


@pytest.mark.parametrize("font", ["auto", "builtin"])
@pytest.mark.parametrize("kind, box, least, most", [("text", "1 1 0 1", 3, 8), ("large", "1 1 0 2", 7, 11)])
def test_each_icon_has_a_drawing_of_its_own_at_both_sizes(font, kind, box, least, most):
    with glass_of(font=font) as glass:
        drawings = {letter: at_origin(glass.place(letter, kind=kind, box=box, align="left"))
                    for letter in "?" + ICONS}
    # In a cell, the rain cloud is the umbrella.
    assert len(set(drawings.values())) == len(drawings) - (kind == "text")
    assert all(least <= bounds(drawings[icon]).height <= most for icon in ICONS)


def split_frame(dots, width, height):
    """Requires a closed line near the edges of the glass, and returns what it holds."""
    frame = max(islands(dots, corners=True), key=lambda group: bounds(group).width)
    assert bounds(frame).width >= width - 2 and bounds(frame).height >= height - 1
    assert len(islands(area(-1, -1, width + 2, height + 2) - frame)) == 2
    return dots - frame


@needs_freetype
@pytest.mark.parametrize("pixels, capital, has_sign", [
    ("128x64", 15, True), ("128x32", 10, True), ("72x40", 10, False), ("64x48", 10, False),
    ("64x32", 10, False)])
def test_a_short_alert_is_large_and_stands_in_a_frame(pixels, capital, has_sign):
    text = "Door open" if pixels != "64x32" else "Door"
    with glass_of(pixels) as glass:
        rows, sign = read(split_frame(glass.after("alert", text), glass.width, glass.height), text)
        assert unspaced(*(row.text for row in rows)) == unspaced(text) == unspaced(*glass.rows())
        assert all(CAPITALS[size] >= capital for row in rows for size in row.sizes) and bool(sign) == has_sign
        assert pixels == "128x32" or all(is_centred(row.dots, glass.width) for row in rows)


@each_glass
def test_an_alert_leaves_nothing_of_the_screen_below_and_gives_it_back(pixels):
    with glass_of(pixels) as glass:
        alone = glass.after("alert", "-n", "a", "Hot")
        glass.daemon.ctl("rm", "alert-a")
        below = glass.after("show", *["█" * glass.cols] * glass.row_count)
        assert glass.after("alert", "-n", "a", "Hot") == alone and bounds(alone).height >= 10
        assert glass.after("rm", "alert-a") == below


@needs_freetype
def test_a_long_alert_has_a_heading_and_wraps_below_it():
    with glass_of(screens={"frame_interval": "1s"}) as glass:
        dots = glass.after("alert", "--ttl", "1h", "Backup failed", LONG_ALERT)
        heading, *rows = read(dots, "Backup failed" + LONG_ALERT.replace(".", ""))[0]
    assert heading.text == "Backupfailed" and len(rows) == 3 and all(14 in row.sizes for row in rows)
    assert unspaced(LONG_ALERT.replace(".", "")).startswith(unspaced(*(row.text for row in rows)))


@needs_freetype
def test_a_long_alert_scrolls_to_its_end_and_snapshots_have_all_of_it():
    words = LONG_ALERT.replace(".", "")
    with glass_of(screens={"frame_interval": "20ms"}) as glass:
        glass.after("alert", "--ttl", "1h", "Backup failed", words)
        assert unspaced(*glass.rows()) == unspaced("Backup failed", words)
        wait_for(lambda: read(snapshot(glass), "Backup failed" + words)[0][-1].text,
                 lambda last: unspaced(words).endswith(last))


@needs_freetype
def test_an_alert_with_no_time_to_scroll_shows_everything_at_once():
    with glass_of(screens={"frame_interval": "10s"}) as glass:
        assert len(bands(glass.after("alert", "--ttl", "5m", *["HHH"] * 7))) == 7


@needs_freetype
@pytest.mark.parametrize("picture", "✅🔔")
def test_a_leading_picture_replaces_the_warning_sign(picture):
    with glass_of() as glass:
        warned = split_frame(glass.after("alert", "-n", "a", "Backup done"), glass.width, glass.height)
        sign = {(x, y) for x, y in warned if y < 26}
        assert sign and not sign <= glass.after("alert", "-n", "a", picture + " Backup done")


def test_an_hbars_outline_ends_at_an_empty_neighbour():
    with glass_of() as glass:
        glass.do("screen_add s", "screen_set s -heartbeat off", "widget_add s a hbar", "widget_add s b hbar",
                 "widget_set s a 1 2 25", "widget_set s b 11 2 5")
        first = {dot for dot in snapshot(glass) if dot[0] <= 60}
        glass.do("widget_set s b 11 2 0")
        assert first and {dot for dot in snapshot(glass) if dot[0] <= 60} == first


@pytest.mark.parametrize("arguments", [
    ("show", "one", "two 21°C"),
    ("show", "--wrap", "--rows", "2-3", "--align", "right", "a few words that must wrap"),
    ("show", "--wrap", "The backup of /home is done"), ("show", "--row", "2", "--cols", "5-9", "abc")])
def test_a_character_display_shows_large_text_as_plain_text(daemon, arguments):
    daemon.ctl(*arguments)
    plain = daemon.rows()
    daemon.ctl("clear", "--all")
    assert daemon.ctl(*arguments, "--large").stderr == "" and daemon.rows() == plain


@pytest.mark.parametrize("kind, lines", [
    ("large", ["Ads", "12,847", "blocked"]),
    ("page", ["{large}nas{fill}48", "a {bar:1000}", "{graph:0,900}"])])
def test_it_is_kept_over_a_restart_and_fitted_anew_to_another_display(kind, lines):
    def fresh(pixels):
        with glass_of(pixels) as other:
            return other.place(*lines, kind=kind)

    with glass_of() as glass:
        daemon, before = glass.daemon, glass.place(*lines, kind=kind)
        daemon.stop()
        with Client(daemon.start()) as client:
            assert snapshot(client) == before
            daemon.reload(display=oled("64x48"))
            wait_for(lambda: snapshot(client), fresh("64x48"))
            daemon.reload(display={"size": "16x4"})
            wait_for(lambda: client.rows()[0], "Ads" if kind == "large" else "nas           48")
            daemon.reload(display=oled())
            wait_for(lambda: snapshot(client), before)


def outlines(dots):
    """The bars, from left to right and then downwards, each as the bounds of its outline and its fill."""
    found = []
    for group in islands(dots, corners=True):
        box = bounds(group)
        inside = area(box.left + 1, box.top + 1, box.width - 2, box.height - 2)
        corners = {(x, y) for x in (box.left, box.right - 1) for y in (box.top, box.bottom - 1)}
        if box.width > 10 and group - inside == area(*box[:2], *box[4:]) - inside - corners:
            found.append((box, dots & inside))
    return found


@pytest.mark.parametrize("pixels, size", [*((pixels, None) for pixels in GLASSES), ("128x64", "21x4")])
def test_a_bar_has_an_outline_that_touches_nothing_and_a_fill_in_proportion(pixels, size):
    with glass_of(pixels, **{"size": size} if size else {}) as glass:
        glass.daemon.ctl("bar", "--row", "2", "g", "100", "M")
        for percent in 0, 1, 25, 50, 73, 99, 100:
            bars = outlines(glass.after("bar", "--row", "1", "g", str(percent), "M"))
            (box, fill), (below, full) = sorted(bars, key=lambda bar: bar[0].top)
            room, width = bounds(full).width, len({x for x, _ in fill})
            assert box.width == below.width >= room + 2 and room >= box.width - 4
            assert abs(width - room * percent / 100) <= 1
            assert (width == 0, width == room) == (percent == 0, percent == 100)
            assert not fill or is_solid(fill) and bounds(fill).left == bounds(full).left


def test_the_tails_of_large_letters_keep_clear_of_a_bar_below(glass):
    glass.daemon.ctl("show", "--large", "--rows", "1-2", "gygygygygygy")
    assert len(outlines(glass.after("bar", "--row", "3", "a", "100"))) == 1


def heights_of(graph, bottom):
    return [bottom - min(y for x, y in graph if x == column) for column in sorted({x for x, _ in graph})]


@each_glass
def test_a_graph_has_a_value_for_each_column_of_dots(pixels):
    values = random.Random(3).choices(range(15), k=140)
    with glass_of(pixels) as glass:
        graph = glass.after("spark", "--rows", "1-2", "--min", "0", "--max", "14", *map(str, values))
        assert heights_of(graph, bounds(graph).bottom) == [1 + value for value in values[-6 * glass.cols:]]


def test_a_tall_graph_is_an_unbroken_line_through_its_values(glass):
    values = sorted(random.Random(4).choices(range(63), k=126))
    graph = glass.after("spark", "--rows", "1-8", "--min", "0", "--max", "62", *map(str, values))
    assert heights_of(graph, 63) == [1 + value for value in values]
    assert max(bounds(group).width for group in islands(graph, corners=True)) == 126


def test_a_graphs_values_may_have_units(glass):
    graph = glass.after("spark", "--rows", "1-2", "--min", "0", "--max", "1400000", "300k", "1.2M", "0")
    # While there are few values, each is as wide as a cell.
    assert heights_of(graph, 15) == [4] * 6 + [13] * 6 + [1] * 6


@needs_freetype
def test_a_pages_fills_push_its_texts_apart(glass):
    rows = read_all(glass.place("ab{fill}cd", "{fill}ef{fill}", "{fill}g{}h}", kind="page"), "abcdefgh{}")
    assert [row.text for row in rows] == ["abcd", "ef", "g{h}"] and all(14 in row.sizes for row in rows)
    assert bounds(rows[0].dots).width >= 125 and is_centred(rows[1].dots, 128)
    assert bounds(rows[2].dots).right == bounds(rows[0].dots).right


@needs_freetype
@pytest.mark.parametrize("pixels", ["128x64", "128x32", "72x40", "64x48"])
def test_a_pages_columns_line_its_figures_up_with_its_bars(pixels):
    with glass_of(pixels) as glass:
        dots = glass.place("H{column}H{column}H", "{bar:0}{column}{bar:500}{column}{bar:1000}", kind="page")
        letters, bars = islands(bands(dots)[0]), outlines(dots)
        assert [bounds(letter).left for letter in letters] == [box.left for box, _ in bars]
        assert all(abs(box.width - (glass.width - 9) / 3) <= 1 for box, _ in bars) and len(bars) == 3
        assert not bars[0][1] and abs(2 * bounds(bars[1][1]).width - bounds(bars[2][1]).width) <= 2


@needs_freetype
def test_only_a_figure_of_100_loses_its_sign_in_a_narrow_column(glass):
    def shown(*figures):
        dots = glass.place("{large}" + "{column}".join(f"▦{figure}%" for figure in figures), kind="page")
        [row], _icons = read(dots, "0123456789%")
        assert 14 in row.sizes
        return row.text

    assert shown(100, 0, 100) == "1000%100" and shown(23, 100, 68) == "23%10068%"
    assert shown(100, 100, 100) == "100100100" and shown(100, 100) == "100%100%"


@needs_freetype
def test_a_page_has_a_large_row_a_rule_and_the_first_alternative_that_fits(glass):
    dots = glass.place("{large}HE", "{rule}", "W" * 30 + "{or}fits{or}no", "{bar:0}{bar:0}", kind="page")
    heading, rule, plain, bars = bands(dots)
    assert bounds(heading).height > CAPITALS[14] and read_all(plain, "fitsnoW")[0].text == "fits"
    assert bounds(rule).height == 1 and bounds(rule).width >= 125 and len(islands(rule)) == len(rule)
    assert len(outlines(bars)) == 2
    assert glass.rows()[:2] == ["HE", "fits"]


@needs_freetype
def test_a_pages_last_graph_takes_the_rows_that_are_left_and_names_its_scale(glass):
    values = ",".join(str(n * 1000 // 119) for n in range(120))
    heading, rule, *rest = bands(glass.place("Net", f"{{graph:{values};5M}}", kind="page"))
    [scale], graph = read(set().union(*rest), "5M")
    heights = heights_of(graph, 64)
    assert read_all(heading, "Net") and scale.text == "5M" and bounds(rule).height == 1
    assert len(heights) == 120 and heights == sorted(heights) and heights[0] <= 2 and heights[-1] >= 44


@pytest.mark.parametrize("line, shown", [
    ("{large}a{fill}b", "a" + " " * 18 + "b"), ("a{fill}b{fill}c", "a" + " " * 8 + "b" + " " * 9 + "c"),
    ("a {bar:1000} b", "a " + "█" * 16 + " b"), ("a{column}b{column}c", "a      b      c"),
    ("x" * 21 + "{or}short{or}no", "short"), ("{}a} {nothing}", "{a} {nothing}"), ("{rule}", "next"),
    ("a{graph:1000,1000;5M}", "a" + " " * 17 + "██"), ("open {fil", "open {fil"),
    ("open {fill", "open {fill")])
def test_a_pages_marks_on_a_character_display(daemon, line, shown):
    with Client(daemon) as client:
        client.do("screen_keep p", "widget_place p w page replace 1 1 0 0 left 0",
                  f'region_append p w "{line}"', "region_append p w next")
        assert client.rows()[0] == shown


@pytest.mark.parametrize("size", ["21x8", "21x4"])
def test_lcdprocs_title_keeps_clear_of_its_text_and_of_the_next_row(size):
    with glass_of(size=size) as glass:
        glass.open_screen(2)
        glass.show("", "█" * 21)
        glass.do("widget_add s t title", "widget_set s t HE")
        title, _ = bands(snapshot(glass))
        before, *letters, after = islands(title, corners=True)
        assert is_solid(before) and is_solid(after) and bounds(title).width >= 125 and len(letters) == 2
        assert {(bounds(part).top, bounds(part).bottom) for part in (before, *letters, after)} == {
            (bounds(title).top, bounds(title).bottom)}


@pytest.mark.parametrize("size", ["21x8", "21x4"])
def test_lcdprocs_icons_are_pictures_and_not_their_ascii(size):
    spelled = {"PAUSE": "||", "STOP": "[]", "FF": ">>", "FR": "<<", "NEXT": ">|", "PREV": "|<", "REC": "()"}
    with glass_of(size=size) as glass:
        glass.open_screen(1)
        glass.do("widget_add s i icon")
        drawings = set()
        for name, ascii in spelled.items():
            glass.do('widget_set s r1 1 1 ""', f"widget_set s i 1 1 {name}")
            drawings.add(frozenset(icon := snapshot(glass)))
            assert icon and icon <= area(1, 0, 12, 64 // glass.row_count) and glass.rows()[0] == ascii
            glass.do("widget_set s i 99 1 PLAY")
            glass.show(ascii)
            drawings.add(frozenset(snapshot(glass)))
        assert len(drawings) == 2 * len(spelled)


@pytest.mark.parametrize("size", ["21x8", "21x4"])
def test_lcdprocs_big_digits_are_centred_from_top_to_bottom(size):
    with glass_of(size=size) as glass:
        glass.open_screen()
        glass.do("widget_add s n num", "widget_set s n 4 8")
        digit = bounds(snapshot(glass))
        assert abs(digit.top - (64 - digit.bottom)) <= 2
        assert digit.height >= (2 * CAPITALS[20] if HAS_FREETYPE else 3 * 7)

/*
 * What moves, frame by frame. A film has one character for each frame, taken from the top row of
 * the glass. The rhythms in the first test are those of Debian's LCDd on the modelled module.
 */
#include "stage.h"
#include "unit.h"

#include "glyph/font.h"

#include <stdio.h>
#include <string.h>

enum { FRAME_US = 125000, FILM_MAX = 128 };

static void open_with(struct stage *stage, const struct settings *settings, const char *commands)
{
	stage_open(stage, settings);
	stage_send(stage, "screen_add s\nscreen_set s -heartbeat off");
	stage_send(stage, commands);
	assert_int_equal(stage->error_count, 0);
	/* As in the daemon, the scene is updated as soon as the commands have been applied. */
	stage_advance(stage, 0);
}

static void open_default(struct stage *stage, const char *commands)
{
	struct settings settings;

	stage_configure(&settings, "");
	open_with(stage, &settings, commands);
}

static char sign_of(const struct frame *frame, unsigned col)
{
	const letter_t letter = frame->cells[0][col].letter;

	if (levels_light(frame->levels) == LIGHT_OFF)
		return '.';
	if (letter == 0x2661 || letter == 0x2665)
		return letter == 0x2661 ? 'o' : '@';
	return (char)(letter == LETTER_FULL_BLOCK ? '#' : letter);
}

/* From the next frame on. No frame may differ from the last unless a change was announced. */
static void assert_film(struct stage *stage, unsigned col, const char *expected)
{
	char film[FILM_MAX] = "";

	for (size_t i = 0; i < strlen(expected); i++) {
		const bool announced =
			i == 0 || stage->next_change_us <= stage->scene->now_us + FRAME_US;

		stage_advance(stage, FRAME_US);
		film[i] = sign_of(&stage->frame, col);
		assert_true(announced || film[i] == film[i - 1]);
	}
	assert_string_equal(film, expected);
}

#define SCROLLER(data) "widget_add s w scroller\nwidget_set s w " data
#define ROWS_IN_FRAME(data)                                                                        \
	"widget_add s f frame\nwidget_set s f " data "\nwidget_add s w scroller -in f\n"           \
	"widget_set s w 1 1 1 6 v 0 123456"

static void moves_as_lcdd_does(void **state)
{
	static const struct {
		const char *commands;
		unsigned col;
		const char *film;
	} cases[] = {
		{ SCROLLER("1 1 5 1 h 1 abcdefgh"), 0, "abcddcbaabcd" },
		{ SCROLLER("1 1 5 1 h 2 abcdef"), 0, "aabbbbaaaabbbb" },
		{ SCROLLER("1 1 5 1 h -2 abcdefghijk"), 0, "acegecaceg" },
		{ SCROLLER("1 1 5 1 h -2 abcdefghijkl"), 0, "aceghfdbaceg" },
		{ SCROLLER("1 1 5 1 m 1 abcdefg"), 0, "abcdefg  abc" },
		{ SCROLLER("1 1 5 1 m -2 abcdefgh"), 0, "aceg aceg " },
		{ SCROLLER("1 1 2 2 v 1 aabbccdde"), 0, "abcddcbaab" },
		{ SCROLLER("1 1 2 2 v -2 aabbccddeeffgg"), 0, "acefdbace" },
		{ ROWS_IN_FRAME("1 1 5 2 5 6 v -2"), 0, "1352413524" },
		{ ROWS_IN_FRAME("1 1 5 4 5 6 v 2"), 0, "1122331122" },
		{ "widget_add s w title\nwidget_set s w ABCDEFGHIJKLMNOPQ", 3,
		  "ABCDDDDDDDDDDDDDDDCBAAAAAAAAAAAAAAABCD" },
		{ "screen_set s -heartbeat on", 19, "@o@@@@@o@o@@@@@o" },
		{ "backlight on\nbacklight blink", 0, "             ..              .." },
		{ "backlight on\nbacklight flash", 0, "      .       ." },
	};
	struct stage stage;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		open_default(&stage, cases[i].commands);
		assert_film(&stage, cases[i].col, cases[i].film);
		stage_close(&stage);
	}
}

static void a_bare_blink_is_mostly_lit(void **state)
{
	struct stage stage;

	(void)state;
	open_default(&stage, "backlight blink");
	assert_film(&stage, 0, "             ..  ");
	stage_close(&stage);
}

static void new_text_starts_again_and_the_same_text_carries_on(void **state)
{
	struct stage stage;

	(void)state;
	open_default(&stage, SCROLLER("1 1 3 1 m 1 abcdefgh"));
	assert_film(&stage, 0, "abc");
	stage_send(&stage, "widget_set s w 1 1 3 1 m 1 abcdefgh");
	assert_film(&stage, 0, "def");
	stage_send(&stage, "widget_set s w 1 1 3 1 m 1 stuvwxyz");
	stage_advance(&stage, 0);
	assert_int_equal(sign_of(&stage.frame, 0), 's');
	assert_film(&stage, 0, "stu");
	stage_close(&stage);
}

static bool shows(const struct stage *stage, const char *text)
{
	char shown[ROWS_MAX * COLS_MAX + 1] = "", *end = shown;

	for (unsigned row = 0; row < stage->frame.rows; row++)
		for (unsigned col = 0; col < stage->frame.cols; col++)
			*end++ = (char)stage->frame.cells[row][col].letter;
	return strstr(shown, text);
}

/* Each is followed by a text. */
static const struct {
	const char *add, *set;
} scrolling[] = {
	{ "widget_add s w scroller", "widget_set s w 1 1 16 1 h 4" },
	{ "widget_add s w scroller", "widget_set s w 1 1 16 1 m 4" },
	{ "widget_add s w scroller", "widget_set s w 1 1 8 1 v 8" },
	{ "widget_add s w title", "widget_set s w" },
	{ "noop", "widget_put s w label 1 1 16 1 left 3" },
	{ "widget_put s w region 1 1 16 1 slide 3", "region_replace s w" },
};

static void set_text(struct stage *stage, size_t kind, const char *text)
{
	char line[256];

	snprintf(line, sizeof(line), "%s {%s}", scrolling[kind].set, text);
	stage_send(stage, line);
	stage_advance(stage, 0);
}

static void a_text_that_is_edited_each_second_reaches_its_end(void **state)
{
	/* A number stands between the two parts. */
	static const char *const texts[][2] = {
		{ "00:", " of 02:10:45 END" },
		{ "cpu ", "% mem 45% up 3 days, rx 12 kB/s ##END" },
		{ "A counter that grows and shrinks, ", ", is near the END" },
	};
	struct stage stage;
	char text[128];

	(void)state;
	for (size_t i = 0; i < COUNT_OF(scrolling) * COUNT_OF(texts); i++) {
		const char *const *parts = texts[i / COUNT_OF(scrolling)];
		const size_t kind = i % COUNT_OF(scrolling);
		bool reached = false;

		open_default(&stage, scrolling[kind].add);
		for (int frame = 0; frame < 200 && !reached; frame++) {
			snprintf(text, sizeof(text), "%s%d%s", parts[0], frame / 8 * 7 % 23,
				 parts[1]);
			set_text(&stage, kind, text);
			reached = shows(&stage, "ND");
			stage_advance(&stage, FRAME_US);
		}
		assert_true(reached);
		set_text(&stage, kind, "Wholly new: the next song by another band");
		assert_true(shows(&stage, "Wholly"));
		stage_close(&stage);
	}
}

static void an_edit_that_changes_the_length_keeps_the_place(void **state)
{
	struct stage stage;

	(void)state;
	for (size_t kind = 0; kind < COUNT_OF(scrolling); kind++) {
		for (int frames = 1; frames < 900; frames += 37) {
			open_default(&stage, scrolling[kind].add);
			set_text(&stage, kind, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLM 9");
			/* It is edited each second, so that no one text is shown to its end. */
			for (int frame = 1; frame <= frames; frame++) {
				stage_advance(&stage, FRAME_US);
				if (frame % 8 == 0)
					set_text(&stage, kind,
						 frame % 16 ? "abcdefghijklmnopqrstuvwxyzABCDEFGHIJ"
							      "KLM 8"
							    : "abcdefghijklmnopqrstuvwxyzABCDEFGHIJ"
							      "KLM 9");
			}

			const unsigned col = strstr(scrolling[kind].add, "title") ? 3 : 0;
			const letter_t before = stage.frame.cells[0][col].letter;

			set_text(&stage, kind, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLM 10");
			/* One that rests at its far end follows that end. */
			if (before >= 'A' && !shows(&stage, "M 10 "))
				assert_int_equal(stage.frame.cells[0][col].letter, before);
			stage_close(&stage);
		}
	}
}

#define LONG_TEXT "Some Long Band Name - First song, to its END"

static void a_text_that_is_taken_away_and_put_back_at_once_goes_on(void **state)
{
	/* Another text in braces, or a command after which the widget must be added again. */
	static const char *const detours[] = {
		"{}",
		"{Something else that is also too long to fit}",
		"widget_del s w",
		"screen_clear s",
		"screen_del s\nscreen_add s\nscreen_set s -heartbeat off",
	};
	struct stage stage, undisturbed;
	char lines[256];

	(void)state;
	for (size_t i = 0; i < COUNT_OF(scrolling) * COUNT_OF(detours); i++) {
		const size_t kind = i % COUNT_OF(scrolling);
		const char *detour = detours[i / COUNT_OF(scrolling)];

		if (*detour == '{')
			snprintf(lines, sizeof(lines), "%s %s", scrolling[kind].set, detour);
		else
			snprintf(lines, sizeof(lines), "%s\n%s", detour, scrolling[kind].add);
		open_default(&stage, scrolling[kind].add);
		open_default(&undisturbed, scrolling[kind].add);
		set_text(&stage, kind, LONG_TEXT);
		set_text(&undisturbed, kind, LONG_TEXT);
		for (int frame = 0; frame < 300; frame++) {
			if (frame % 16 == 0) {
				stage_send(&stage, lines);
				set_text(&stage, kind, LONG_TEXT);
			}
			stage_advance(&stage, FRAME_US);
			stage_advance(&undisturbed, FRAME_US);
			assert_memory_equal(&stage.frame, &undisturbed.frame, sizeof(stage.frame));
		}
		assert_int_equal(stage.error_count, 0);
		stage_close(&stage);
		stage_close(&undisturbed);
	}
}

static void a_text_that_changes_often_reaches_its_end_whatever_changes(void **state)
{
	struct stage stage;
	uint64_t seed = 1;

	(void)state;
	for (size_t i = 0; i < 2 * COUNT_OF(scrolling); i++) {
		const size_t kind = i / 2;
		const bool blinks = i % 2;
		char text[] = LONG_TEXT;

		open_default(&stage, scrolling[kind].add);
		for (int frame = 0; !shows(&stage, "END"); frame++) {
			assert_true(frame < 300);
			for (size_t at = 0; !blinks && frame % 16 == 0 && text[at] != 'E'; at++)
				text[at] = (char)('a' + random_below(&seed, 26));
			set_text(&stage, kind, blinks && frame % 16 >= 13 ? "" : text);
			stage_advance(&stage, FRAME_US);
		}
		stage_close(&stage);
	}
}

static void a_text_that_was_shown_to_its_end_starts_again(void **state)
{
	struct stage stage;

	(void)state;
	for (size_t kind = 0; kind < COUNT_OF(scrolling); kind++) {
		open_default(&stage, scrolling[kind].add);
		set_text(&stage, kind, "Some Long Band Name - Other");
		for (int song = 0; song < 20; song++) {
			stage_advance(&stage, 10 * US_PER_S + (int64_t)song * 7 * FRAME_US);
			set_text(&stage, kind,
				 song % 2 ? "Some Long Band Name - Other"
					  : "Some Long Band Name - First");
			assert_true(shows(&stage, "Some Lon"));
		}
		stage_close(&stage);
	}
}

#define TALL(screen)                                                                               \
	"widget_put " screen " a label 1 1 20 1 left 0 top\n"                                      \
	"widget_put " screen " b label 1 9 20 9 left 0 END"

static void nothing_moves_while_its_screen_is_out_of_view(void **state)
{
	static const char *const screens[] = {
		SCROLLER("1 1 16 1 h 2 {" LONG_TEXT "}"),
		"widget_add s w title\nwidget_set s w {" LONG_TEXT "}",
		"widget_put s w label 1 1 16 1 left 2 {" LONG_TEXT "}",
		"widget_put s w region 1 1 16 2 slide 2\nregion_append s w {" LONG_TEXT "}\n"
		"region_append s w {and a second line that slides}",
		ROWS_IN_FRAME("1 1 5 2 5 6 v 3"),
		"screen_set s -hgt 9\n" TALL("s"),
		"screen_del s\nscreen_keep s\n" TALL("s"),
	};
	struct stage stage, alone;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(screens); i++) {
		open_default(&alone, screens[i]);
		open_default(&stage, "screen_add other\nscreen_set other -priority alert");
		stage_send(&stage, screens[i]);
		for (int turn = 0; turn < 12; turn++) {
			stage_advance(&stage, 0);
			stage_advance(&stage, (int64_t)(37 + turn) * FRAME_US);
			stage_send(&stage, "screen_set other -priority hidden");
			stage_advance(&stage, 0);
			for (int frame = 0; frame < 20; frame++) {
				assert_memory_equal(&stage.frame, &alone.frame,
						    sizeof(stage.frame));
				stage_advance(&stage, FRAME_US);
				stage_advance(&alone, FRAME_US);
			}
			stage_send(&stage, "screen_set other -priority alert");
		}
		stage_close(&stage);
		stage_close(&alone);
	}
}

static void a_tall_screen_that_is_often_rebuilt_reaches_its_last_row(void **state)
{
	static const char *const rebuilds[] = {
		"screen_clear k\n" TALL("k"),
		"screen_forget k\nscreen_keep k\n" TALL("k"),
		"widget_put k c label 1 10 20 10 left 0 more",
	};
	struct stage stage;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(rebuilds); i++) {
		open_default(&stage, "screen_del s\nscreen_keep k\n" TALL("k"));
		for (int frame = 0; !shows(&stage, "END"); frame++) {
			assert_true(frame < 150);
			if (frame % 16 == 0)
				stage_send(&stage, frame % 32 ? rebuilds[i] : rebuilds[0]);
			stage_advance(&stage, FRAME_US);
		}
		stage_close(&stage);
	}
}

static void rows_that_were_shown_to_their_end_start_again_with_another_text(void **state)
{
	static const char *const screens[] = {
		"widget_add s f frame\nwidget_set s f 1 1 20 2 20 9 v 8\nwidget_add s w string -in "
		"f",
		"screen_set s -hgt 9\nwidget_add s w string",
		"screen_del s\nscreen_keep s\nwidget_put s z label 1 9 20 9 left 0 END\nwidget_add "
		"s w string",
	};
	struct stage stage;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(screens); i++) {
		open_default(&stage, screens[i]);
		for (int song = 0; song < 20; song++) {
			stage_advance(&stage, 60 * US_PER_S + (int64_t)song * 7 * FRAME_US);
			stage_send(&stage, song % 2 ? "widget_set s w 1 1 {Band - Other}"
						    : "widget_set s w 1 1 {Band - First}");
			stage_advance(&stage, 0);
			assert_int_equal(sign_of(&stage.frame, 0), 'B');
		}
		stage_close(&stage);
	}
}

static void a_menus_long_title_starts_at_its_first_letter(void **state)
{
	struct stage stage;

	(void)state;
	open_default(&stage, "client_set name {" LONG_TEXT "}\nmenu_add_item {} a checkbox");
	for (int round = 0; round < 5; round++) {
		stage_send(&stage, "menu_goto {}");
		stage_advance(&stage, 0);
		assert_true(shows(&stage, "Some Long"));
		stage_advance(&stage, 3 * US_PER_S);
		assert_false(shows(&stage, "Some Long"));
		stage_send(&stage, "menu_goto _quit_");
		stage_advance(&stage, 0);
	}
	stage_close(&stage);
}

static void a_menu_that_a_key_opened_closes_after_a_minute_without_one(void **state)
{
	struct stage stage;

	(void)state;
	open_default(&stage, "key_press Escape");
	stage_advance(&stage, 59 * US_PER_S);
	stage_send(&stage, "key_press Down");
	stage_advance(&stage, 59 * US_PER_S);
	assert_true(shows(&stage, "Options"));
	stage_advance(&stage, US_PER_S);
	assert_false(shows(&stage, "Options"));
	stage_send(&stage, "client_set name n\nmenu_add_item {} a action Question\nmenu_goto {}");
	stage_advance(&stage, 3600 * US_PER_S);
	assert_true(shows(&stage, "Question"));
	stage_close(&stage);
}

static void an_alert_waits_for_a_menu_in_use_and_then_gets_its_time(void **state)
{
	struct stage stage;

	(void)state;
	open_default(&stage, "key_press Escape\nscreen_keep a 1000\nscreen_set a -priority alert\n"
			     "widget_put a w label 1 1 20 1 left 0 FAILED");
	for (int second = 0; second < 20; second++) {
		stage_send(&stage, "key_press Down");
		stage_advance(&stage, US_PER_S);
		assert_true(shows(&stage, "Options"));
	}
	assert_film(&stage, 1, "#######AAAAAAAA##");
	stage_close(&stage);
}

static void neighbours_keep_their_own_speeds(void **state)
{
	static const char *const films[] = { "aaaaaaabcdef", "aaaaaaaabbcc", "aabbccddeeff" };
	struct stage stage;

	(void)state;
	for (unsigned i = 0; i < COUNT_OF(films); i++) {
		open_default(&stage,
			     "widget_put s a region 1 1 3 1 slide 1\nregion_append s a abcdefgh\n"
			     "widget_put s b region 5 1 7 1 slide 2\nregion_append s b "
			     "abcdefgh\n" SCROLLER("9 1 11 1 m 2 abcdefgh"));
		assert_film(&stage, 4 * i, films[i]);
		stage_close(&stage);
	}
}

static void what_cannot_be_seen_to_move_needs_no_wake_up(void **state)
{
	struct stage stage;

	(void)state;
	open_default(&stage, SCROLLER("1 9 3 9 m 1 below_the_display") "\nwidget_put s l label 1 1 "
								       "9 1 left 1 fits");
	stage_advance(&stage, 0);
	assert_true(stage.next_change_us == NEVER);
	stage_close(&stage);
}

static void a_screen_has_its_turn_for_its_duration(void **state)
{
	struct stage stage;

	(void)state;
	open_default(
		&stage,
		"screen_set s -duration 2\nwidget_put s w label 1 1 9 1 left 0 s\nscreen_add t\n"
		"screen_set t -duration 3 -timeout 5 -heartbeat off\nwidget_put t w label 1 1 9 1 "
		"left 0 t");
	assert_int_equal(sign_of(&stage.frame, 0), 's');
	assert_film(&stage, 0, "stttssttssssss");
	stage_close(&stage);
}

static void an_alert_that_waits_to_be_read_shows_its_last_row_for_long_enough(void **state)
{
	enum { ROW_COUNT = 9, ROW_US = 1500000 };
	struct stage stage;
	char line[64];

	(void)state;
	open_default(&stage, "screen_keep a 1000\nscreen_set a -priority alert -until_read on");
	for (int row = 1; row <= ROW_COUNT; row++) {
		snprintf(line, sizeof(line), "widget_put a w%d label 1 %d 20 %d left 3 %d", row,
			 row, row, row);
		stage_send(&stage, line);
	}
	/* Something else covers it when it is half read, so it starts again. */
	stage_advance(&stage, 0);
	stage_advance(&stage, 3 * (int64_t)ROW_US);
	stage_send(&stage, "screen_set s -priority input");
	stage_advance(&stage, 0);
	stage_advance(&stage, 60 * US_PER_S);
	stage_send(&stage, "screen_set s -priority info");
	stage_advance(&stage, 0);
	for (int step = 0; step < ROW_COUNT; step++) {
		stage_advance(&stage, step ? ROW_US : ROW_US / 2);
		assert_int_equal(stage.frame.cells[0][0].letter, '1' + MIN(step, ROW_COUNT - 4));
	}
	stage_advance(&stage, ROW_US);
	assert_int_equal(stage.scene->kept.screens.count, 0);
	stage_close(&stage);
}

static void sleep_counts_from_the_last_key_or_the_end_of_an_alert(void **state)
{
	struct settings settings;
	struct stage stage;

	(void)state;
	stage_configure(&settings, "[screens]\nsleep = 10min");
	open_with(&stage, &settings, "");
	for (int round = 0; round < 2; round++) {
		stage_advance(&stage, 500 * US_PER_S);
		stage_send(&stage, round ? "screen_set s -priority alert" : "key_press Up");
		stage_advance(&stage, 0);
		stage_advance(&stage, round ? 3600 * US_PER_S : 0);
		stage_send(&stage, "screen_set s -priority info");
		stage_advance(&stage, 0);
		assert_true(stage.next_change_us == stage.scene->now_us + 600 * US_PER_S);
		stage_advance(&stage, 600 * US_PER_S - 1);
		assert_int_equal(levels_light(stage.frame.levels), LIGHT_WHITE);
		stage_advance(&stage, 1);
		assert_int_equal(levels_light(stage.frame.levels), LIGHT_OFF);
	}
	stage_close(&stage);
}

static void a_marquee_moves_dot_by_dot_in_graphic_mode(void **state)
{
	const struct dots h = font_draw('H'), i = font_draw('I');
	struct settings settings;
	struct stage stage;

	(void)state;
	stage_configure(&settings, "[display]\ncontroller = ws0010\nsize = 20x2\nmode = graphic");
	open_with(&stage, &settings, SCROLLER("1 1 2 1 m 1 HIJ"));
	stage_advance(&stage, FRAME_US);
	for (int dots = 1; dots < CELL_WIDTH; dots++) {
		assert_true(stage.next_change_us == stage.scene->now_us + FRAME_US / CELL_WIDTH);
		stage_advance(&stage, FRAME_US / CELL_WIDTH);
		for (size_t row = 0; row < CELL_HEIGHT; row++)
			assert_int_equal(stage.frame.cells[0][0].dots.rows[row],
					 (h.rows[row] << CELL_WIDTH | i.rows[row]) >>
							 (CELL_WIDTH - dots) &
						 0x1f);
	}
	stage_close(&stage);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(moves_as_lcdd_does),
		cmocka_unit_test(a_bare_blink_is_mostly_lit),
		cmocka_unit_test(new_text_starts_again_and_the_same_text_carries_on),
		cmocka_unit_test(a_text_that_is_edited_each_second_reaches_its_end),
		cmocka_unit_test(an_edit_that_changes_the_length_keeps_the_place),
		cmocka_unit_test(a_text_that_is_taken_away_and_put_back_at_once_goes_on),
		cmocka_unit_test(a_text_that_changes_often_reaches_its_end_whatever_changes),
		cmocka_unit_test(a_text_that_was_shown_to_its_end_starts_again),
		cmocka_unit_test(nothing_moves_while_its_screen_is_out_of_view),
		cmocka_unit_test(a_tall_screen_that_is_often_rebuilt_reaches_its_last_row),
		cmocka_unit_test(rows_that_were_shown_to_their_end_start_again_with_another_text),
		cmocka_unit_test(a_menus_long_title_starts_at_its_first_letter),
		cmocka_unit_test(a_menu_that_a_key_opened_closes_after_a_minute_without_one),
		cmocka_unit_test(an_alert_waits_for_a_menu_in_use_and_then_gets_its_time),
		cmocka_unit_test(neighbours_keep_their_own_speeds),
		cmocka_unit_test(what_cannot_be_seen_to_move_needs_no_wake_up),
		cmocka_unit_test(a_screen_has_its_turn_for_its_duration),
		cmocka_unit_test(an_alert_that_waits_to_be_read_shows_its_last_row_for_long_enough),
		cmocka_unit_test(sleep_counts_from_the_last_key_or_the_end_of_an_alert),
		cmocka_unit_test(a_marquee_moves_dot_by_dot_in_graphic_mode),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

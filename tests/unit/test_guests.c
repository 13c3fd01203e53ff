/*
 * Whatever guests send, a local alert shows, lit, and local menus work. Guests send random commands
 * before and between the steps of each story, and each step must have its usual effect.
 */
#include "stage.h"
#include "unit.h"

#include <stdio.h>
#include <string.h>

enum { ROUNDS = 400, GUEST_COUNT = 2, FRAME_US = 125000, HEARD_SIZE = 4096 };

struct party {
	struct session *session;
	char heard[HEARD_SIZE]; /* events about keys and menus, since it was last emptied */
	size_t error_count;
};

struct story {
	struct stage stage;
	struct party local, guests[GUEST_COUNT];
	uint64_t seed;
	bool guests_are_silent;
};

static void take_reply(void *context, const char *lines, size_t size)
{
	((struct party *)context)->error_count += size > 4 && memcmp(lines, "huh?", 4) == 0;
}

static void take_event(void *context, const char *line, size_t size, bool before_reply)
{
	char *heard = ((struct party *)context)->heard;

	(void)before_reply;
	if (*line == 'k' || *line == 'm')
		snprintf(heard + strlen(heard), HEARD_SIZE - strlen(heard), "%.*s", (int)size,
			 line);
}

static void ignore_watch(void *context, bool on)
{
	(void)context, (void)on;
}

static void report_nothing(void *context, struct session *session)
{
	(void)context, (void)session;
}

static void say(struct party *party, const char *lines)
{
	stage_send(&(struct stage){ .session = party->session }, lines);
}

static void join(struct story *story, struct party *party, enum access access)
{
	static const struct session_host host = { take_reply, take_event, ignore_watch,
						  report_nothing };

	*party = (struct party){ .session =
					 session_create(story->stage.scene, access, &host, party) };
	say(party, "hello\nclient_set name Remote");
}

/* Each % and letter stands for one of the words that the letter has below. */
static const char *const guest_commands[] = {
	"screen_add %s\nscreen_set %s -priority %p",
	"screen_add s\nscreen_set s -priority %p -backlight %b\nkey_add s %k %k Escape",
	"screen_keep %s %n\nscreen_set %s -priority %p",
	"screen_keep alert-door\nscreen_set alert-door %o %o",
	"screen_keep s\nscreen_set s -priority foreground -dismissible on",
	"screen_keep alert-door\nwidget_put alert-door g label 9 1 20 %n left 1 GUEST",
	"screen_keep alert-door\nwidget_add alert-door rows1 frame\nwidget_add alert-door t title",
	"screen_set %s %o %o",
	"screen_del %s",
	"screen_forget %s",
	"screen_clear %s",
	"widget_expire %s rows1 %n",
	"backlight %b",
	"display_backlight off\ndisplay_power off\ndisplay_wake",
	"glyph_set ö 1f1f1f1f1f1f1f1f\nglyph_keep ö 1f1f1f1f1f1f1f1f",
	"client_add_key -exclusively %k %k %k",
	"client_add_key -shared %k %k",
	"client_del_key %k",
	"key_press %k\nkey_wait %k",
	"menu_add_item {} %i %t Theirs -prev %l",
	"menu_add_item {} a menu\nmenu_add_item a b %t\nmenu_goto %i %l",
	"menu_set_item {} %i -prev %l -next %l",
	"menu_del_item {} %i",
	"menu_goto %i",
	"menu_goto %i %l",
	"menu_goto _quit_",
	"menu_set_main %i",
	"begin %s\nscreen_keep %s\nnonsense\ncommit",
	"begin alert-door\nnonsense\ncommit",
	"status",
};

static const char *const words[128][12] = {
	['s'] = { "s", "t", "alert-door", "_menu_screen" },
	['p'] = { "input", "alert", "foreground", "hidden", "1" },
	['b'] = { "off", "off", "blink", "flash", "toggle" },
	['n'] = { "1", "3", "30" },
	['k'] = { "1", "2", "3", "Escape", "Enter", "Up", "Down", "F1", "glyphctl-choose" },
	['o'] = { "-timeout 1", "-duration 1", "-hgt 30", "-wid 1", "-cursor block",
		  "-heartbeat on", "-backlight off", "-priority input", "-dismissible on",
		  "-until_read on" },
	['i'] = { "{}", "a", "b", "pin", "0", "options", "_main_", "_client_menu_" },
	['l'] = { "_none_", "_none_", "_quit_", "_close_", "a", "b" },
	['t'] = { "menu", "action", "alpha", "slider", "checkbox" },
};

static void say_something(struct story *story, struct party *guest)
{
	const char *pattern = guest_commands[random_below(&story->seed, COUNT_OF(guest_commands))];
	char lines[512], *end = lines;

	for (; *pattern; pattern++) {
		if (*pattern != '%') {
			*end++ = *pattern;
			continue;
		}

		const char *const *choices = words[(size_t) * ++pattern], *word = NULL;

		while (!word)
			word = choices[random_below(&story->seed, COUNT_OF(words[0]))];
		end = stpcpy(end, word);
	}
	*end = '\0';
	say(guest, lines);
}

static void let_guests_talk(struct story *story, uint32_t most)
{
	for (uint32_t n = random_below(&story->seed, most); n && !story->guests_are_silent; n--) {
		struct party *guest = &story->guests[random_below(&story->seed, GUEST_COUNT)];

		if (random_below(&story->seed, 50) == 0) {
			session_destroy(guest->session);
			join(story, guest, ACCESS_GUEST);
		}
		say_something(story, guest);
	}
}

static void open_story(struct story *story, uint64_t seed, bool guests_are_silent)
{
	struct settings settings;

	stage_configure(&settings, "[server]\naccess = strict");
	settings.scene.permissive_goto = seed % 2;
	*story = (struct story){ .seed = seed, .guests_are_silent = guests_are_silent };
	stage_open(&story->stage, &settings);
	for (size_t i = 0; i < GUEST_COUNT; i++)
		join(story, &story->guests[i], ACCESS_GUEST);
	let_guests_talk(story, 60);
	stage_advance(&story->stage, FRAME_US);
	join(story, &story->local, ACCESS_LOCAL);
}

static void close_story(struct story *story)
{
	assert_int_equal(story->local.error_count, 0);
	session_destroy(story->local.session);
	for (size_t i = 0; i < GUEST_COUNT; i++)
		session_destroy(story->guests[i].session);
	assert_int_equal(story->stage.scene->guests_account.used_bytes, 0);
	stage_close(&story->stage);
}

static void assert_row(const struct story *story, unsigned row, const char *text)
{
	char shown[COLS_MAX + 1] = "";

	for (unsigned col = 0; col < story->stage.frame.cols; col++) {
		const letter_t letter = story->stage.frame.cells[row][col].letter;

		shown[col] = (char)(letter < 0x80 ? letter : '#');
	}
	if (!strstr(shown, text))
		fail_msg("row %u is \"%s\", without \"%s\"", row + 1, shown, text);
	assert_int_equal(levels_light(story->stage.frame.levels), LIGHT_WHITE);
}

static void pass_frame(struct story *story)
{
	let_guests_talk(story, 6);
	stage_advance(&story->stage, FRAME_US);
}

/* No guest may learn of the key. */
static void press(struct story *story, const char *key)
{
	char line[32];

	for (size_t i = 0; i < GUEST_COUNT; i++)
		story->guests[i].heard[0] = '\0';
	snprintf(line, sizeof(line), "key_press %s", key);
	stage_send(&story->stage, line);
	for (size_t i = 0; i < GUEST_COUNT; i++)
		assert_null(strstr(story->guests[i].heard, "key "));
	pass_frame(story);
}

/* As glyphctl sends it. */
#define ALERT                                                                                      \
	"begin alert-door\nscreen_keep alert-door\nscreen_keep alert-door 0\n"                     \
	"screen_clear alert-door 3\nscreen_set alert-door -dismissible on -until_read on\n"        \
	"screen_set alert-door -priority alert\n"                                                  \
	"widget_put alert-door rows1 label 1 1 8 1 left 2 {Dör open}\n"                           \
	"widget_put alert-door rows2 label 1 2 20 2 left 1 {and this row is too long to fit}\n"    \
	"screen_keep alert-door 1000\ncommit"

static void an_alert_looks_the_same_as_with_no_guests(void **state)
{
	static struct story story, alone;

	(void)state;
	for (uint64_t seed = 0; seed < ROUNDS; seed++) {
		int frames = 0;

		open_story(&story, seed, false);
		open_story(&alone, seed, true);
		say(&story.local, ALERT);
		say(&alone.local, ALERT);
		stage_advance(&story.stage, 0);
		stage_advance(&alone.stage, 0);
		for (;; frames++) {
			pass_frame(&story);
			pass_frame(&alone);
			if (!alone.stage.scene->kept.screens.count)
				break;
			assert_row(&story, 0, "D#r open");
			assert_memory_equal(&story.stage.frame, &alone.stage.frame,
					    sizeof(struct frame));
		}
		assert_true(frames >= 3 * US_PER_S / FRAME_US);
		close_story(&story);
		close_story(&alone);
	}
}

static void only_a_local_alert_switches_the_light_on(void **state)
{
	static struct story story;

	(void)state;
	for (uint64_t seed = 0; seed < ROUNDS; seed++) {
		open_story(&story, seed, false);
		story.stage.scene->settings.light_is_power = true;
		stage_send(&story.stage, "display_backlight off");
		say(&story.guests[0], "screen_add loud\nscreen_set loud -priority alert");
		pass_frame(&story);
		assert_int_equal(story.stage.frame.power, POWER_OFF);
		say(&story.local, ALERT);
		for (int frame = 0; frame < 6; frame++) {
			pass_frame(&story);
			assert_row(&story, 0, "D#r open");
			assert_int_equal(story.stage.frame.power, POWER_ON);
		}
		close_story(&story);
	}
}

static void a_key_dismisses_an_alert(void **state)
{
	static struct story story;

	(void)state;
	for (uint64_t seed = 0; seed < ROUNDS; seed++) {
		open_story(&story, seed, false);
		say(&story.local, ALERT);
		pass_frame(&story);
		assert_row(&story, 0, "D#r open");
		press(&story, "Enter");
		assert_int_not_equal(story.stage.frame.cells[0][0].letter, 'D');
		close_story(&story);
	}
}

static void the_menu_key_leads_to_a_local_password_editor(void **state)
{
	static const char *const keys[] = { "Enter", "1", "2", "3", "Enter" };
	static struct story story;

	(void)state;
	for (uint64_t seed = 0; seed < ROUNDS; seed++) {
		open_story(&story, seed, false);
		say(&story.local,
		    "client_set name Safe\nmenu_add_item {} pin alpha PIN -password_char *");
		pass_frame(&story);
		press(&story, "Escape");
		assert_row(&story, 1, ">Options");
		press(&story, "Down");
		assert_row(&story, 2, ">Safe");
		press(&story, "Enter");
		for (size_t i = 0; i < COUNT_OF(keys); i++)
			press(&story, keys[i]);
		assert_non_null(strstr(story.local.heard, "menuevent update pin 123\n"));
		assert_row(&story, 0, "Safe");
		close_story(&story);
	}
}

/* As glyphctl choose does it. */
static void a_question_gets_its_answer(void **state)
{
	static struct story story;

	(void)state;
	for (uint64_t seed = 0; seed < ROUNDS; seed++) {
		open_story(&story, seed, false);
		say(&story.local,
		    "client_add_key -exclusively glyphctl-choose\nclient_set name Choose\n"
		    "menu_add_item {} 0 action -text Jazz -menu_result quit\n"
		    "menu_add_item {} 1 action -text News -menu_result quit\n"
		    "menu_set_main {}\nmenu_goto {}");
		for (int frame = 0; frame < 20; frame++) {
			pass_frame(&story);
			assert_row(&story, 1, ">Jazz");
		}
		press(&story, "Down");
		press(&story, "Enter");
		assert_string_equal(story.local.heard,
				    "menuevent enter _client_menu_\n"
				    "menuevent select 1\nmenuevent leave _client_menu_\n");
		close_story(&story);
	}
}

static void a_key_reaches_a_local_client_that_claims_it_or_waits_for_it(void **state)
{
	static struct story story;

	(void)state;
	for (uint64_t seed = 0; seed < ROUNDS; seed++) {
		open_story(&story, seed, false);
		say(&story.local, seed % 4 < 2 ? "key_wait F1" : "client_add_key -exclusively F1");
		pass_frame(&story);
		press(&story, "F1");
		assert_string_equal(story.local.heard, "key F1\n");
		close_story(&story);
	}
}

static void the_menu_key_leads_out_of_a_guests_pages(void **state)
{
	static struct story story;

	(void)state;
	open_story(&story, 0, true);
	say(&story.guests[0],
	    "menu_add_item {} a menu Trap -prev _none_\nmenu_add_item a b action");
	stage_send(&story.stage, "key_press Escape\nkey_press Down\nkey_press Enter");
	press(&story, "Enter");
	assert_row(&story, 0, "Trap");
	press(&story, "Escape");
	assert_row(&story, 0, "Remote");
	say(&story.guests[0], "menu_goto a");
	press(&story, "Escape");
	say(&story.guests[0], "menu_goto a");
	pass_frame(&story);
	assert_row(&story, 1, "Options");
	close_story(&story);
}

static void a_guest_has_its_screens_keys_and_menu_while_nothing_local_is_urgent(void **state)
{
	static struct story story;
	struct party *guest = &story.guests[0];

	(void)state;
	open_story(&story, 0, true);
	say(&story.local, "screen_add s\nscreen_set s -priority foreground");
	say(guest, "screen_add s\nscreen_set s -priority alert\nwidget_add s t title\n"
		   "widget_set s t Song\nkey_add s Up\nclient_add_key -exclusively 1");
	stage_send(&story.stage, "key_press Up\nkey_press 1");
	pass_frame(&story);
	assert_row(&story, 0, "Song");
	say(guest, "screen_del s\nmenu_add_item {} pin alpha\nmenu_goto pin");
	say(&story.guests[1], "client_add_key -exclusively 2");
	stage_send(&story.stage, "key_press 2\nkey_press Enter");
	assert_string_equal(guest->heard,
			    "key Up s\nkey 1\nmenuevent enter pin\nmenuevent update pin 2\n"
			    "menuevent leave pin\nmenuevent enter _client_menu_\n");
	assert_int_equal(guest->error_count, 0);
	close_story(&story);
}

static void the_rules_follow_a_change_of_access(void **state)
{
	static struct story story;
	struct party *guest = &story.guests[0];

	(void)state;
	open_story(&story, 0, true);
	session_set_access(guest->session, ACCESS_TRUSTED);
	say(guest, "screen_add s\nscreen_set s -priority input\nwidget_add s t title\n"
		   "widget_set s t Song\nclient_add_key -exclusively F1");
	say(&story.local, ALERT);
	pass_frame(&story);
	assert_row(&story, 0, "Song");
	session_set_access(guest->session, ACCESS_GUEST);
	say(&story.local, "client_add_key -exclusively F1");
	press(&story, "F1");
	assert_row(&story, 0, "open");
	close_story(&story);
}

static void a_guests_long_commit_does_not_hold_up_the_menu(void **state)
{
	static struct story story;
	struct party *guest = &story.guests[0];
	char line[64];

	(void)state;
	open_story(&story, 0, true);
	say(guest, "screen_add s");
	for (int i = 0; i < 1000; i++) {
		snprintf(line, sizeof(line), "widget_add s %d string", i);
		say(guest, line);
	}
	press(&story, "Escape");
	say(guest, "begin\nmenu_add_item {} a action");
	for (int i = 0; i < 100; i++)
		say(guest, "screen_clear s 9");
	assert_int_equal(session_handle(guest->session, (char[]){ "commit" }), UNFINISHED);
	assert_false(scene_is_half_changed(story.stage.scene));
	close_story(&story);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_alert_looks_the_same_as_with_no_guests),
		cmocka_unit_test(only_a_local_alert_switches_the_light_on),
		cmocka_unit_test(a_key_dismisses_an_alert),
		cmocka_unit_test(the_menu_key_leads_to_a_local_password_editor),
		cmocka_unit_test(a_question_gets_its_answer),
		cmocka_unit_test(a_key_reaches_a_local_client_that_claims_it_or_waits_for_it),
		cmocka_unit_test(the_menu_key_leads_out_of_a_guests_pages),
		cmocka_unit_test(
			a_guest_has_its_screens_keys_and_menu_while_nothing_local_is_urgent),
		cmocka_unit_test(the_rules_follow_a_change_of_access),
		cmocka_unit_test(a_guests_long_commit_does_not_hold_up_the_menu),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

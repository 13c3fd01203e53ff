#include "config/lcdd_driver.h"

#include "config/wiring.h"

#include <string.h>

enum { BRIGHTNESS_FULL = 1000 };

enum model { MODEL_PLAIN, MODEL_OLED, MODEL_EXTENDED };

static const char *const model_names[] = { "standard", "winstar_oled", "extended" };
static const struct meaning model_aliases[] = {
	{ "default", MODEL_PLAIN },   { "pt6314_vfd", MODEL_PLAIN }, { "weh00xxyya", MODEL_OLED },
	{ "ks0073", MODEL_EXTENDED }, { "hd66710", MODEL_EXTENDED }, { 0 },
};
static const struct value_type model_type = { CHOICE(model_names), .aliases = model_aliases };

/* A CharMap tells both which ROM the module has and what clients send. */
static const struct charmap {
	const char *name;
	enum rom_id rom;
	enum encoding encoding;
} charmaps[] = {
	{ "hd44780_default", ROM_A00, ENCODING_AUTO },
	{ "hd44780_euro", ROM_A02, ENCODING_AUTO },
	{ "sed1278f_0b", ROM_0B, ENCODING_AUTO },
	{ "hd44780_koi8_r", ROM_A02, ENCODING_KOI8_R },
	{ "hd44780_cp1251", ROM_A02, ENCODING_CP1251 },
	{ "hd44780_8859_5", ROM_A02, ENCODING_ISO8859_5 },
	{ "weh001602a_1", ROM_FT01, ENCODING_AUTO },
	{ "none", ROM_A00, ENCODING_RAW },
};

static const struct charmap *read_charmap(const struct lcdd_section *driver)
{
	const struct entry *entry = lcdd_find(driver, "CharMap");
	struct message known = { 0 };

	if (!entry)
		return &charmaps[0];
	for (size_t i = 0; i < COUNT_OF(charmaps); i++) {
		if (strcasecmp(charmaps[i].name, entry->value.text) == 0)
			return &charmaps[i];
		message_list(&known, charmaps[i].name);
	}
	report_warning(driver->draft->reporter, entry->line,
		       "glyphd has no CharMap \"%.60s\" and uses the first of these: %s",
		       entry->value.text, known.text);
	return &charmaps[0];
}

static enum model read_model(const struct lcdd_section *driver)
{
	const struct entry *entry = lcdd_find(driver, "Model");
	struct message advice = { 0 };
	enum model model = MODEL_PLAIN;

	if (entry && !parse_choice(&model_type, entry->value, FIELD(model), &advice))
		report_error(driver->draft->reporter, entry->line, "unknown Model \"%.60s\"; %s",
			     entry->value.text, advice.text);
	if (lcdd_switch(driver, "ExtendedMode", false)) {
		entry = lcdd_find(driver, "ExtendedMode");
		model = MODEL_EXTENDED;
	}
	/* With one or two rows such a chip is addressed like any other. */
	if (entry && model == MODEL_EXTENDED && driver->draft->settings.hardware.display.rows > 2)
		report_error(driver->draft->reporter, entry->line,
			     "glyphd lacks the four-row mode of the KS0073 and HD66710; it drives "
			     "the HD44780, ST7066, KS0066, SPLC780 and WS0010");
	return model;
}

static void read_controller(const struct lcdd_section *driver)
{
	struct display_settings *display = &driver->draft->settings.hardware.display;
	const struct charmap *charmap = read_charmap(driver);
	const struct entry *bank_entry = lcdd_find(driver, "FontBank");
	const unsigned bank = lcdd_number(driver, "FontBank", 0, 0, ROM_FT11 - ROM_FT00);
	const enum model model = read_model(driver);

	driver->draft->settings.scene.encoding = charmap->encoding;
	display->rom = charmap->rom;
	/* Only a WS0010 has font banks, and the bank decides what its codes look like. */
	if (model == MODEL_OLED || bank || charmap->rom >= ROM_FT00) {
		display->controller = CONTROLLER_WS0010;
		display->rom = (enum rom_id)(ROM_FT00 + bank);
	}
	if (bank_entry)
		draft_note(driver->draft, &display->rom, entry_origin(bank_entry));
}

static void check_span(const struct lcdd_section *driver)
{
	const struct display_settings *display = &driver->draft->settings.hardware.display;
	const struct entry *span = lcdd_find(driver, "vSpan");

	if (!span || draft_rejected(driver->draft, &display->cols))
		return;

	struct message rows = { 0 };

	for (const char *at = span->value.text; *at && at < span->value.text + NAME_SIZE; at++)
		if (*at != ' ')
			message_add(&rows, "%c", *at);
	if (strchr(rows.text, ',') &&
	    (strcmp(rows.text, "2,2") != 0 || !needs_two_controllers(display)))
		report_error(
			driver->draft->reporter, span->line,
			"glyphd drives one controller, or the two of a 40x4 with vSpan=2,2; run "
			"one glyphd for each of several displays");
}

void lcdd_read_display(const struct lcdd_section *driver)
{
	struct display_settings *display = &driver->draft->settings.hardware.display;
	const struct entry *size = lcdd_find(driver, "Size");

	if (size)
		draft_set(driver->draft, &size_type, FIELD(display->cols), entry_origin(size),
			  size->value);
	check_span(driver);
	read_controller(driver);
	/* An "internal" light is the display's own, which is either on or off. */
	driver->draft->settings.scene.light_is_power =
		lcdd_lists(driver, "Backlight", "internal") &&
		lcdd_number(driver, "OffBrightness", 0, 0, BRIGHTNESS_FULL) < BRIGHTNESS_FULL / 2;
	display->oscillator_khz /= lcdd_number(driver, "DelayMult", 1, 1,
					       display->oscillator_khz / OSCILLATOR_MIN_KHZ);
}

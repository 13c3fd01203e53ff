#include "config/lcdd/driver.h"

#include "config/keys.h"

#include <string.h>

enum { BRIGHTNESS_FULL = 1000, USUAL_OSCILLATOR_KHZ = 180, DELAY_MULT_MAX = 18 };

enum lcdd_model { MODEL_PLAIN, MODEL_OLED, MODEL_EXTENDED };

static const char *const model_names[] = { "standard", "winstar_oled", "extended" };
static const struct named_value model_aliases[] = {
	{ "default", MODEL_PLAIN },   { "pt6314_vfd", MODEL_PLAIN }, { "weh00xxyya", MODEL_OLED },
	{ "ks0073", MODEL_EXTENDED }, { "hd66710", MODEL_EXTENDED }, { 0 },
};
CHOICE_TYPE(model_type, enum lcdd_model, model_names, model_aliases);

/* A CharMap tells both which ROM the module has and what clients send. */
static const struct charmap {
	const char *name;
	const char *rom; /* NULL: a WS0010's, which FontBank chooses */
	enum encoding encoding;
} charmaps[] = {
	{ "hd44780_default", "a00", ENCODING_AUTO },
	{ "hd44780_euro", "a02", ENCODING_AUTO },
	{ "sed1278f_0b", "0b", ENCODING_AUTO },
	{ "hd44780_koi8_r", "a02", ENCODING_KOI8_R },
	{ "hd44780_cp1251", "a02", ENCODING_CP1251 },
	{ "hd44780_8859_5", "a02", ENCODING_ISO8859_5 },
	{ "weh001602a_1", NULL, ENCODING_AUTO },
	{ "none", "a00", ENCODING_RAW },
};

/* Set one of glyphd's keys. If an entry is the reason, messages name it. */
static void set_key(struct draft *draft, const char *name, const char *text,
		    const struct entry *entry)
{
	if (entry)
		keys_set(draft, name, text, entry_origin(entry));
	else
		keys_parse(draft, name, (struct word){ .text = text }, NULL);
}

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
	draft_warning(driver->draft, entry->line,
		      "glyphd has no CharMap \"%.60s\" and uses the first of these: %s",
		      entry->value.text, known.text);
	return &charmaps[0];
}

static enum lcdd_model read_model(const struct lcdd_section *driver)
{
	const struct entry *entry = lcdd_find(driver, "Model");
	enum lcdd_model model = MODEL_PLAIN;
	struct value value = { &model_type, FIELD(model),
			       .word.text = entry ? entry->value.text : "standard" };

	if (!value_parse_choice(&value) && entry)
		draft_error(driver->draft, entry->line, "unknown Model \"%.60s\"; %s",
			    entry->value.text, value.advice.text);
	if (lcdd_switch(driver, "ExtendedMode", false)) {
		entry = lcdd_find(driver, "ExtendedMode");
		model = MODEL_EXTENDED;
	}
	/* With one or two rows such a chip is addressed like any other. */
	if (entry && model == MODEL_EXTENDED && driver->draft->settings.hardware.display.rows > 2)
		draft_error(driver->draft, entry->line,
			    "glyphd lacks the four-row mode of the KS0073 and HD66710; it drives "
			    "the HD44780, ST7066, KS0066, SPLC780 and WS0010");
	return model;
}

static void read_controller(const struct lcdd_section *driver)
{
	static const char *const banks[] = { "ft00", "ft01", "ft10", "ft11" };
	const struct charmap *charmap = read_charmap(driver);
	const unsigned bank = lcdd_number(driver, "FontBank", 0, 0, COUNT_OF(banks) - 1);
	/* Only a WS0010 has font banks, and the bank decides what its codes look like. */
	const bool is_ws0010 = read_model(driver) == MODEL_OLED || bank || !charmap->rom;

	driver->draft->settings.scene.encoding = charmap->encoding;
	set_key(driver->draft, "controller", is_ws0010 ? "ws0010" : "hd44780", NULL);
	set_key(driver->draft, "rom", is_ws0010 ? banks[bank] : charmap->rom,
		lcdd_find(driver, "FontBank"));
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
	    (strcmp(rows.text, "2,2") != 0 || !lcdd_has_two_controllers(driver->draft)))
		draft_error(
			driver->draft, span->line,
			"glyphd drives one controller, or the two of a 40x4 with vSpan=2,2; run "
			"one glyphd for each of several displays");
}

void lcdd_read_display(const struct lcdd_section *driver)
{
	const struct entry *size = lcdd_find(driver, "Size");

	if (size)
		set_key(driver->draft, "size", size->value.text, size);
	check_span(driver);
	read_controller(driver);
	/* An "internal" light is the display's own, which is either on or off. */
	driver->draft->settings.scene.light_is_power =
		lcdd_lists(driver, "Backlight", "internal") &&
		lcdd_number(driver, "OffBrightness", 0, 0, BRIGHTNESS_FULL) < BRIGHTNESS_FULL / 2;
	const unsigned delay_mult = lcdd_number(driver, "DelayMult", 1, 1, DELAY_MULT_MAX);

	set_key(driver->draft, "oscillator",
		message_format("%u", USUAL_OSCILLATOR_KHZ / delay_mult).text, NULL);
}

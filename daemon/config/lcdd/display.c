/* Reads the controller, ROM, size and levels from an LCDd.conf's [hd44780]. */
#include "config/lcdd/section.h"

#include "config/setting_table.h"

#include <string.h>

enum { USUAL_OSCILLATOR_KHZ = 180, DELAY_MULT_MAX = 18 };

/* This is the contrast that the DOGM163's maker gives for 5 V, out of LEVEL_FULL. */
enum { DOGM163_CONTRAST = 190 };

/* In extended mode, one row starts this many addresses after the last. */
enum { KS0073_STRIDE = 0x20, ST7036_STRIDE = 0x10 };

enum lcdd_model { MODEL_PLAIN, MODEL_OLED, MODEL_EXTENDED, MODEL_VFD };

static const char *const model_names[] = { "standard", "winstar_oled", "extended", "pt6314_vfd" };
static const struct named_value model_aliases[] = {
	{ "default", MODEL_PLAIN },
	{ "weh00xxyya", MODEL_OLED },
	{ "ks0073", MODEL_EXTENDED },
	{ "hd66710", MODEL_EXTENDED },
	{ 0 },
};
static const struct value_type model_type = { CHOICE(model_names), .aliases = model_aliases };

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
	{ "ea_ks0073", "us2066-a", ENCODING_AUTO_KS0073 },
	{ "upd16314", "pt6314-001", ENCODING_AUTO },
	{ "weh001602a_1", NULL, ENCODING_AUTO },
	{ "none", "a00", ENCODING_RAW },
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
	if (!lcdd_switch(driver, "ExtendedMode", false))
		return model;
	if (model == MODEL_PLAIN || model == MODEL_EXTENDED)
		return MODEL_EXTENDED;
	draft_warning(driver->draft, lcdd_find(driver, "ExtendedMode")->line,
		      "ExtendedMode is ignored, because Model=%s has none; remove one of them",
		      model_names[model]);
	return model;
}

static const char *read_extended_controller(const struct lcdd_section *driver)
{
	const unsigned stride = lcdd_number(driver, "LineAddress", KS0073_STRIDE, 0, UINT8_MAX);
	const unsigned line = stride == KS0073_STRIDE ? 0 : lcdd_find(driver, "LineAddress")->line;

	if (stride == ST7036_STRIDE && driver->draft->settings.hardware.display.rows == 3) {
		/* The booster would harm a module on 5 V. */
		lcdd_set(driver->draft, "booster", "no", NULL);
		lcdd_set(driver->draft, "bias", "1/4", NULL);
		draft_warning(
			driver->draft, line,
			"this is taken for an EA DOGM163 on 5 V. On 3.3 V it stays blank: use a "
			"glyphd.conf with board = dogm163");
		return "st7036";
	}
	if (stride != KS0073_STRIDE)
		draft_error(driver->draft, line,
			    "LineAddress can be 0x20, for a KS0073, or 0x10, for an ST7036 with "
			    "three rows");
	return "ks0073";
}

static const char *choose_controller(const struct lcdd_section *driver, enum lcdd_model model)
{
	const struct hardware_settings *hardware = &driver->draft->settings.hardware;

	if (model == MODEL_VFD)
		return "pt6314";
	/* With one or two rows, a chip that has an extended mode is driven like any other. */
	if (model == MODEL_EXTENDED && hardware->display.rows > 2)
		return read_extended_controller(driver);
	/* LCDd's one connection without an adapter or pins is the KS0073's SPI. */
	return hardware->bus.type->is_direct ? "ks0073" : "hd44780";
}

static void read_controller(const struct lcdd_section *driver)
{
	static const char *const banks[] = { "ft00", "ft01", "ft10", "ft11" };
	const struct charmap *charmap = read_charmap(driver);
	const unsigned bank = lcdd_number(driver, "FontBank", 0, 0, COUNT_OF(banks) - 1);
	const enum lcdd_model model = read_model(driver);
	/* Only a WS0010 has font banks, and the bank decides what its codes look like. */
	const bool is_ws0010 = model == MODEL_OLED || bank || !charmap->rom;
	const char *controller = is_ws0010 ? "ws0010" : choose_controller(driver, model);

	driver->draft->settings.scene.encoding = charmap->encoding;
	lcdd_set(driver->draft, "controller", controller, lcdd_find(driver, "Model"));
	if (is_ws0010)
		lcdd_set(driver->draft, "rom", banks[bank], lcdd_find(driver, "FontBank"));
	/* LCDd has no map of the ST7036's ROM. */
	else if (charmap != charmaps || strcmp(controller, "st7036") != 0)
		lcdd_set(driver->draft, "rom", charmap->rom, NULL);
}

/* As in LCDd, contrast and brightness are ignored where the hardware has no such level. */
static void read_levels(const struct lcdd_section *driver)
{
	struct scene_settings *scene = &driver->draft->settings.scene;
	const char *controller = family_controller_name(&driver->draft->settings.hardware.display);
	/* An "internal" light is the display's own. */
	const bool is_internal = lcdd_lists(driver, "Backlight", "internal");

	if (strcmp(controller, "st7036") == 0)
		lcdd_read_contrast(driver, DOGM163_CONTRAST);
	if (strcmp(controller, "pt6314") != 0) {
		scene->light_is_power = is_internal && lcdd_number(driver, "OffBrightness", 0, 0,
								   LEVEL_FULL) < LEVEL_FULL / 2;
		return;
	}
	lcdd_read_brightness(driver, USUAL_BRIGHTNESS, USUAL_OFF_BRIGHTNESS);
	/* A PT6314's lowest level is a quarter, and LCDd never leaves a lit display dark. */
	scene->percent[ADJUST_BRIGHTNESS] = MAX(1, scene->percent[ADJUST_BRIGHTNESS]);
	if (!is_internal)
		scene->percent[ADJUST_OFF_BRIGHTNESS] = scene->percent[ADJUST_BRIGHTNESS];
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
	lcdd_copy(driver, "Size", "size");
	check_span(driver);
	read_controller(driver);
	read_levels(driver);

	const unsigned delay_mult = lcdd_number(driver, "DelayMult", 1, 1, DELAY_MULT_MAX);
	const unsigned pause_ms = driver->draft->settings.hardware.bus.type->defaults.pause_ms;

	if (pause_ms)
		lcdd_set(driver->draft, "pause", message_format("%ums", pause_ms * delay_mult).text,
			 lcdd_find(driver, "DelayMult"));
	else if (delay_mult > 1)
		lcdd_set(driver->draft, "oscillator",
			 message_format("%u", USUAL_OSCILLATOR_KHZ / delay_mult).text,
			 lcdd_find(driver, "DelayMult"));
}

/* The sections of LCDd's drivers for displays that have commands of their own. */
#include "config/lcdd/section.h"

#include "common/values.h"
#include "config/setting_table.h"

/* These are LCDd's defaults, out of LEVEL_FULL. */
enum { MTXORB_CONTRAST = 480, SURE_CONTRAST = 480, SURE_BRIGHTNESS = 480, CFONTZ_CONTRAST = 560 };

enum { VFD_LEVEL_MAX = 3 };

void lcdd_read_port(const struct lcdd_section *driver, const char *usual_device)
{
	lcdd_set(driver->draft, "device", usual_device, NULL);
	lcdd_copy(driver, "Device", "device");
	/* 0 stands for the display's usual speed. */
	if (lcdd_number(driver, "Speed", 0, 0, UINT16_MAX))
		lcdd_copy(driver, "Speed", "speed");
}

/* With the serial drivers, LCDd uses the display's own cursor. */
static void choose_display(const struct lcdd_section *driver, struct origin chosen_at,
			   const char *controller)
{
	struct draft *draft = driver->draft;

	draft->settings.scene.drawn_cursor = false;
	draft_set_bus(draft, BUS_SERIAL, chosen_at);
	lcdd_set(draft, "controller", controller, NULL);
}

static void read_key_map(const struct lcdd_section *driver)
{
	struct bus_settings *bus = &driver->draft->settings.hardware.bus;

	for (unsigned i = 0; i < KEYS_MAX; i++) {
		const char letter = (char)('A' + i);
		const struct entry *entry =
			lcdd_find(driver, message_format("KeyMap_%c", letter).text);
		struct key_wiring *key =
			entry ? board_add_key(bus, "", (struct board_pin){ .wired = true }) : NULL;

		if (!key)
			continue;
		*key->pin.line = letter;
		draft_set(driver->draft, &text_type, FIELD(key->name), entry_origin(entry),
			  entry->value);
	}
}

/* LCDd rounds down to one of a VFD's four levels, and the lowest of them is still lit. */
static void read_vfd_level(const struct lcdd_section *driver, enum adjustment adjustment,
			   const char *setting, unsigned fallback)
{
	const unsigned level =
		lcdd_number(driver, setting, fallback, 0, LEVEL_FULL) * VFD_LEVEL_MAX / LEVEL_FULL;
	unsigned *percent = &driver->draft->settings.scene.percent[adjustment];

	*percent = MAX(1, level * 100 / VFD_LEVEL_MAX);
	draft_note(driver->draft, percent, (struct origin){ .name = setting });
}

void lcdd_read_mtxorb(const struct lcdd_section *driver, struct origin chosen_at)
{
	const bool is_vfd = lcdd_lists(driver, "Type", "vfd") || lcdd_lists(driver, "Type", "vkd");

	choose_display(driver, chosen_at, is_vfd ? "matrix-orbital-vfd" : "matrix-orbital");
	driver->draft->settings.scene.encoding = ENCODING_AUTO_RAW;
	lcdd_copy(driver, "Size", "size");
	lcdd_read_port(driver, "/dev/lcd");
	if (!is_vfd)
		lcdd_read_contrast(driver, MTXORB_CONTRAST);
	if (!lcdd_switch(driver, "hasAdjustableBacklight", true)) {
		lcdd_set(driver->draft, "dimmable", "no", NULL);
	} else if (is_vfd) {
		read_vfd_level(driver, ADJUST_BRIGHTNESS, "Brightness", LEVEL_FULL);
		read_vfd_level(driver, ADJUST_OFF_BRIGHTNESS, "OffBrightness", 0);
	} else {
		lcdd_read_brightness(driver, LEVEL_FULL, 0);
	}
	read_key_map(driver);
	lcdd_warn_if_used(driver, "keypad_test_mode",
			  "press a key that has no name, and the log tells its letter");
}

/* LCDd's default OffBrightness is left out, because dimming would wear the display's EEPROM. */
void lcdd_read_sureelec(const struct lcdd_section *driver, struct origin chosen_at)
{
	choose_display(driver, chosen_at, "sure");
	driver->draft->settings.scene.encoding = ENCODING_AUTO_RAW;
	lcdd_copy(driver, "Size", "size");
	lcdd_read_port(driver, "/dev/ttyUSB0");
	lcdd_read_contrast(driver, SURE_CONTRAST);
	lcdd_read_brightness(driver, SURE_BRIGHTNESS, 0);
	lcdd_warn_if_used(driver, "OffBrightness",
			  "the light is switched off instead, to spare the display's EEPROM");
}

/* A clone may have another size than its model. */
static void read_cfontz_size(const struct lcdd_section *driver)
{
	const struct entry *entry = lcdd_find(driver, "Size");
	struct message advice;

	if (entry && !setting_parse(driver->draft, "size", entry->value, &advice))
		lcdd_warn_ignored(driver, entry, advice.text);
	else
		lcdd_copy(driver, "Size", "size");
}

/* OldFirmware is not read, since the replies show it. Nor is USB: all ports are set up alike. */
void lcdd_read_cfontzpacket(const struct lcdd_section *driver, struct origin chosen_at)
{
	static const char *const models[] = { "533", "631", "633", "635" };
	const struct entry *entry = lcdd_find(driver, "Model");
	const char *model = entry ? entry->value.text : "633";
	const bool is_known = value_choice(model, models, COUNT_OF(models)) < COUNT_OF(models);

	if (entry && !is_known)
		draft_error(driver->draft, entry->line,
			    "unknown Model \"%.60s\"; expected 533, 631, 633 or 635", model);
	choose_display(driver, chosen_at, message_format("cfa%s", is_known ? model : "633").text);
	lcdd_read_port(driver, "/dev/lcd");
	read_cfontz_size(driver);
	lcdd_read_contrast(driver, CFONTZ_CONTRAST);
	lcdd_read_brightness(driver, LEVEL_FULL, 0);
	lcdd_warn_if_used(driver, "Reboot", "glyphd sets the display up without restarting it");
}

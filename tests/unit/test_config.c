#include "unit.h"

#include "config/config.h"
#include "driver/driver.h"
#include "driver/hd44780/module.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { ROUNDS = 4000, TEXT_SIZE = 4096 };

static char last_error[1024];

static void keep_error(enum log_level level, const char *place, const char *cause)
{
	if (level == LEVEL_ERROR)
		snprintf(last_error, sizeof(last_error), "%s%s", place, cause);
}

static bool parse(struct settings *settings, const char *text, const char *gpio_class)
{
	const struct flags flags = { .gpio_class = gpio_class };

	return config_parse(
		settings, text, strlen(text),
		&(struct config_context){ &flags, drivers_families, bus_types, keep_error });
}

static void assert_survives_printing(const struct settings *settings)
{
	struct settings again;
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	assert_non_null(out);
	config_print(settings, out);
	assert_int_equal(fclose(out), 0);
	if (!parse(&again, text, NULL))
		fail_msg("%s in:\n%s", last_error, text);
	/* The address is printed in hex, however it was written. */
	again.hardware.bus.address_was_decimal = settings->hardware.bus.address_was_decimal;
	assert_memory_equal(settings, &again, sizeof(again));
	free(text);
}

/* Each string is alternatives between bars. One is always taken where it starts with '['. */
static const char *const native_lines[] = {
	"[server]",
	"tcp = off|tcp = 8000|tcp = [::1]:1, host-1:65535|tcp = ::1|tcp = [fe80::1%eth0]:7 0.0.0.0",
	"socket = off|socket = \"/a b/#c\"|socket = AUTO",
	"state = off|state = /x/\xe9|state = './off'",
	"socket_group = lcd",
	"allow = 10.1.2.3/8, ::/0|allow = ::ffff:1.2.3.4/100|allow = ::ffff:1.2.3.4/90",
	"trust = fd00::1|trust = 0.0.0.0/0",
	"user = \"a\\\"b\\\\\"|user = off",
	"foreground = no",
	"log_level = 5|log_level = critical",
	"syslog = on",
	"encoding = koi8-r",
	"[screens]",
	"wait_time = 2.5|wait_time = 90s|wait_time = 2h",
	"rotate = no",
	"server_screen = blank",
	"backlight = off",
	"color = cyan",
	"heartbeat = on",
	"cursor = drawn",
	"title_speed = 0",
	"frame_interval = 1001|frame_interval = 2s",
	"hello =|hello = \" a;b\\t#\"|hello = Gr\xfc\xdf \xff|hello = e\xcc\x81\xcc\x82",
	"hello = 012345678901234567890123456789012345678901234567890",
	"goodbye = '\\x01'",
	"rotate_key = off|rotate_key = \"off\"",
	"next_key = \"#\"",
	"previous_key = \"UP\"",
	"[menu]",
	"menu_key = \"a=b\"",
	"left_key = off",
	"up_key = UP",
	"permissive_goto = yes",
	"[display]",
	"controller = ws0010-tx|controller = st7066u",
	"size = 16x1|size = 8x1|size = 20x2",
	"layout = linear|layout = split",
	"rom = ft10|rom = 0t",
	"font = 5x10|font = 5x8|font = 5x8",
	"mode = graphic|mode = text",
	"oscillator = 90",
	"byte_wait = 600us",
	"heal = off|heal = 1min",
	("[bus]\ntype = virtual|[bus]\ntype = spi|[bus]\nboard = piplate|[bus]\nboard = pifacecad|"
	 "[bus]\ntype = 74hc595|[bus]\ntype = pcf8574|"
	 "[pins]\ncs = GPIO8\nscl = a:b:11\nsdi = \"P8 7\"\n[bus]\ntype = gpio-serial"),
	"device = a,b",
	"address = 0x21",
	"speed = 400k",
	"read = no",
	"continuous = yes",
	"\n[keys]|\n[keys]\n\"\\x3d;\" = !A1\noff = 2|\n[keys]\nUp = 3\nup = !4",
};

static const char *const lcdd_lines[] = {
	"[server]\nDriver=hd44780",
	"Bind=0.0.0.0|Bind=::1",
	"Port=010",
	"User=lcd",
	"Foreground=yes",
	"ReportLevel=9",
	"WaitTime=2.345|WaitTime=0|WaitTime=-inf",
	"ServerScreen=2|ServerScreen=off",
	"Backlight=off",
	"Heartbeat=1",
	"TitleSpeed=-1",
	"FrameInterval=5",
	"AutoRotate=off",
	"Hello=\"\xf0\xd2 \"|Hello=\"\"|Hello=\xff\x8d\x1f",
	"GoodBye=\"\\a\\n\"",
	"NextScreenKey=RIGHT",
	"[menu]",
	"MenuKey=\"#\"|MenuKey=off",
	"EnterKey=ENTER",
	"PermissiveGoto=y",
	("[hd44780]\nConnectionType=i2c\nPort=0x27|[hd44780]\nConnectionType=raspberrypi|"
	 "[hd44780]\nConnectionType=piplate|[hd44780]\nConnectionType=pifacecad"),
	"Device=/dev/x",
	"Size=16x1|Size=40x4|Size=8x2",
	"Backlight=yes|Backlight=external",
	"BacklightInvert=yes",
	"Keypad=yes",
	"KeyDirect_1=ENTER|KeyDirect_2=off|KeyDirect_3=\"a:=\"",
	"KeyMatrix_1_8=Last",
	"Model=winstar_oled",
	"FontBank=2",
	"DelayMult=4|DelayMult=1000",
	"CharMap=none|CharMap=hd44780_koi8_r|CharMap=hd44780_euro",
	"i2c_line_RW=0",
	"pin_RW=9",
};

static void compose(char *text, const char *const *lines, size_t count, uint64_t *seed)
{
	for (size_t i = 0; i < count; i++) {
		const char *line = lines[i];
		uint32_t seen = 1;

		if (*line != '[' && random_below(seed, 3))
			continue;
		for (const char *bar = strchr(line, '|'); bar; bar = strchr(bar + 1, '|'))
			if (random_below(seed, ++seen) == 0)
				line = bar + 1;
		text += sprintf(text, "%.*s\n", (int)strcspn(line, "|"), line);
	}
}

static void check_random_files(const char *const *lines, size_t count)
{
	uint64_t seed = 1;
	unsigned valid = 0;

	for (unsigned round = 0; round < ROUNDS; round++) {
		struct settings settings;
		char text[TEXT_SIZE] = "";

		compose(text, lines, count, &seed);
		if (parse(&settings, text, NULL)) {
			assert_survives_printing(&settings);
			valid++;
		}
	}
	assert_true(valid > ROUNDS / 4);
}

static void printing_keeps_any_glyphd_conf(void **state)
{
	(void)state;
	check_random_files(native_lines, COUNT_OF(native_lines));
}

static void converting_keeps_any_lcdd_conf(void **state)
{
	(void)state;
	check_random_files(lcdd_lines, COUNT_OF(lcdd_lines));
}

static void only_defaults_are_optional(void **state)
{
	struct settings defaults, given;

	(void)state;
	assert_true(parse(&defaults, "", NULL));
	assert_true(defaults.listen.socket_optional && defaults.process.state_optional);
	assert_true(!defaults.listen.tcp[0].optional && defaults.listen.tcp[1].optional);
	assert_true(parse(&given, "[server]\n[display]", NULL));
	assert_memory_equal(&defaults, &given, sizeof(given));

	assert_true(parse(&given,
			  "[server]\ntcp=::1\nsocket=/run/glyphd/socket\nstate=/run/glyphd/state",
			  NULL));
	assert_false(given.listen.socket_optional || given.process.state_optional ||
		     given.listen.tcp[0].optional);
}

static void values_reach_their_fields_in_the_right_units(void **state)
{
	static const uint8_t mapped[16] = { [10] = 0xff, 0xff, 192, 168, 0x10 };
	struct settings settings;

	(void)state;
	assert_true(parse(&settings,
			  "[server]\nallow = 192.168.31.9/20\n"
			  "[screens]\nwait_time = 1.5min\nframe_interval = 0.2s\n"
			  "[display]\nsize = 16x1\nheal = 3\nbyte_wait = 0.6ms\n"
			  "[bus]\ntype = spi\nspeed = 1.5 MHz\n",
			  NULL));
	assert_memory_equal(settings.listen.allow.networks[0].address, mapped, sizeof(mapped));
	assert_int_equal(settings.listen.allow.networks[0].prefix_bits, 116);
	assert_int_equal(settings.scene.wait_time_ms, 90000);
	assert_int_equal(settings.scene.frame_us, 200000);
	assert_int_equal(settings.hardware.display.heal_ms, 3000);
	assert_int_equal(options_from(&settings.hardware.display).byte_wait_us, 600);
	assert_int_equal(settings.hardware.bus.speed_hz, 1500000);
	assert_true(options_from(&settings.hardware.display).split);
}

static void a_pixel_display_states_the_time_of_a_byte(void **state)
{
	/* A byte takes nine clocks on I2C, and eight on SPI. */
	static const struct {
		const char *text;
		unsigned byte_ns;
	} cases[] = {
		{ "[display]\ncontroller = ssd1306\n", 90000 },
		{ "[bus]\nboard = pioled\ndevice = /no/such/adapter\n", 90000 },
		{ "[bus]\nboard = pioled\nspeed = 400kHz\n", 22500 },
		{ "[bus]\nboard = waveshare-oled-hat\n", 2000 },
		{ "[bus]\nboard = waveshare-oled-hat\nspeed = 1000\n", 8000000 },
	};
	struct settings settings;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_true(parse(&settings, cases[i].text, NULL));
		assert_int_equal(driver_capabilities(&settings.hardware).byte_ns, cases[i].byte_ns);
	}
}

static void put(const char *folder, const char *name, const char *text)
{
	char path[TEXT_SIZE];

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}

	FILE *file = fopen(path, "w");

	assert_non_null(file);
	fprintf(file, "%s\n", text);
	fclose(file);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
	(void)status, (void)kind, (void)walk;
	return remove(path);
}

#define SYSTEM_WIDE                                                                                \
	"[server]\nDriver=hd44780\n[hd44780]\nConnectionType=ugpio\n"                              \
	"pin_D4=64\npin_D5=77\npin_D6=81\npin_D7=95\npin_RS=65\n"

static void system_wide_numbers_become_chips_and_offsets(void **state)
{
	static const char *const files[][2] = {
		{ "gpiochip0/base", "0" },
		{ "gpiochip0/ngpio", "32" },
		{ "gpiochip0/label", "gpio" },
		{ "gpiochip32/base", "32" },
		{ "gpiochip32/ngpio", "32" },
		{ "gpiochip32/label", "gpio" },
		{ "gpiochip32/device/gpiochip1/dev", "254:1" },
		{ "gpiochip64/base", "64" },
		{ "gpiochip64/ngpio", "32" },
		{ "gpiochip64/label", "gpio-64-95" },
	};
	char folder[] = "/tmp/glyphd-sysfs-XXXXXX";
	struct settings settings;
	const struct pin *pins = settings.hardware.bus.pins;

	(void)state;
	assert_non_null(mkdtemp(folder));
	for (size_t i = 0; i < COUNT_OF(files); i++)
		put(folder, files[i][0], files[i][1]);

	assert_true(parse(&settings, SYSTEM_WIDE "pin_EN=33", folder));
	assert_string_equal(settings.hardware.bus.device, "gpio-64-95");
	assert_true(pins[PIN_D4].number == 0 && pins[PIN_D7].number == 31 && !*pins[PIN_D7].chip);
	/* Two chips have its label. It has the same offset as rs, which is no clash. */
	assert_string_equal(pins[PIN_E].chip, "gpiochip1");
	assert_true(pins[PIN_E].number == 1 && pins[PIN_RS].number == 1);
	assert_survives_printing(&settings);

	assert_false(parse(&settings, SYSTEM_WIDE "pin_EN=96", folder));
	assert_non_null(
		strstr(last_error,
		       "glyphd.conf:10: no chip in /sys/class/gpio has the system-wide number 96"));
	assert_non_null(strstr(last_error, "ConnectionType=gpiod"));
	assert_int_equal(nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(printing_keeps_any_glyphd_conf),
		cmocka_unit_test(converting_keeps_any_lcdd_conf),
		cmocka_unit_test(only_defaults_are_optional),
		cmocka_unit_test(values_reach_their_fields_in_the_right_units),
		cmocka_unit_test(a_pixel_display_states_the_time_of_a_byte),
		cmocka_unit_test(system_wide_numbers_become_chips_and_offsets),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

/*
 * A character module and its adapter, modelled at pin level. The state lies in a file that the
 * test and the program under test both map, so the module outlives the programs that drive it.
 */
#pragma once

#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EXPORT __attribute__((visibility("default")))
#define BIT(n) (UINT64_C(1) << (n))
#define NS_PER_S UINT64_C(1000000000)

/* The module's pins, as bit numbers. On an 8080 bus RW is /WR and E is /RD. */
enum pin { D0, D1, D2, D3, D4, D5, D6, D7, RS, RW, E, E2, BL, CS, SCL, SDI, DC, RESET, PINS };
enum bus {
	GPIO,
	GPIO_8080,
	GPIO_SERIAL,
	SPI_SERIAL,
	PCF8574,
	MCP23008,
	MCP23017,
	MCP23S17,
	HC595,
	I2C_SERIAL
};
/* The controllers that have more than the HD44780's instructions, or an interface of their own. */
enum kind { PLAIN, AIP31068, ST7032, ST7036, US2066, KS0073, PT6314, SSD1306, SH1106, SSD1309 };
enum { GPIO_CHIPS = 4, LINES = 64, TEXT_SIZE = 32, LOG_SIZE = 1 << 17, MCP_REGISTERS = 11 };
enum { LIGHT_REGISTERS = 64 };

/* Mirrored in layout.py, as are faults, meters, controller and entry. Times are nanoseconds. */
struct setup {
	uint64_t keys, active_low_keys; /* by host line */
	uint32_t bus, ws0010, cols, rows, split, address, clock_hz, device_tree_hz;
	uint32_t i2c_functions, i2c_write_max, i2c_write_error, no_interrupts, no_bias;
	uint32_t cp2112; /* the I2C adapter is that USB bridge */
	/* As on a Raspberry Pi's HDMI ports, an empty message succeeds at every address. */
	uint32_t accepts_empty;
	uint32_t hdmi_buses;	 /* i2c-20 and i2c-21 exist, and the first has a monitor */
	uint32_t sda_is_low;	 /* so every address seems to answer */
	uint32_t dummy_per_read; /* an SH1106 begins each read message with a dummy byte */
	uint32_t miscounts;	 /* after a write, the address counter reads one too low */
	uint32_t npn_light;	 /* the backlight's transistor drags a pulled-up pin low */
	uint32_t kind;
	uint32_t pixel_width, pixel_height, hides_status; /* of a pixel OLED */
	/* A light chip, and the registers that reset it and apply its levels, or 0 for none. */
	uint32_t light_address, light_reset, light_apply;
	uint32_t cycle, pulse, address_setup, data_setup, read_delay;
	uint32_t exec, exec_data, exec_home, exec_clear;
	/* The host line of each pin, or -1. GPIO lines are numbered on from chip to chip. */
	int32_t line[PINS];
	uint32_t chip_lines[GPIO_CHIPS];
	char chip_labels[GPIO_CHIPS][TEXT_SIZE];
	char i2c_path[TEXT_SIZE], spi_path[TEXT_SIZE];
};

/* What the test does to the module. */
struct faults {
	uint64_t pressed, claimed; /* by host line */
	uint32_t unplugged, stalled, address_claimed;
	uint32_t open_error; /* what opening a device node gives */
	uint32_t generation; /* descriptors opened in an earlier one give ENODEV */
	/* After calls_to_spare, calls_to_fail calls give call_error, or with 0 stop halfway. */
	uint32_t calls_to_spare, calls_to_fail, call_error;
	uint32_t edges_to_live;	 /* if not 0, the program is killed at that edge of a strobe */
	uint32_t power_fails_at; /* if not 0, a pixel OLED loses power once, at this command */
	uint32_t refused_reads;	 /* so many reads of a pixel OLED fail */
	uint32_t watching;	 /* count changes of the glass */
};

struct meters {
	uint64_t transfers, syscalls, wire_ns, resyncs, violations, glass_changes;
	uint64_t i2c_writes, i2c_reads; /* messages with data, and reads of the module's address */
	uint64_t host_levels;		/* of the host's outputs, by line */
	uint64_t level;			/* of the module's pins */
	char first_violation[160];
	int16_t light_written[LIGHT_REGISTERS], light_applied[LIGHT_REGISTERS]; /* -1: never */
};

struct controller {
	uint64_t busy_until, rose;
	uint32_t font_table, shift;
	uint8_t ddram[128], cgram[64], pixels[2][128];
	uint8_t ac, page, high, out, zeros;
	bool in_cgram, increment, entry_shift, on, cursor, blink, eight_bit, two_line, tall;
	bool graphic, power, low_next, strobe, reading, settled;
	/* Of extended.c. */
	bool extended, oled_set, four_line, double_height, inverse, low_power, wide_font;
	uint8_t table, pending, bias, supplies, follower, contrast, brightness, direction,
		scroll_dots;
	uint8_t regulator, rom_select, oled[256];
	uint64_t supply_stable;
};

struct pixel_controller {
	uint8_t ram[8][132];
	uint8_t registers[256][2]; /* the first arguments of each command */
	uint8_t command, arguments[7], argument_count;
	uint8_t page, column, start_line, mode, unknown_commands, read_latch;
	bool on, mirrors_columns, mirrors_rows, inverse, all_lit, scrolling, modifying,
		selects_data, pump_runs;
};

struct entry {
	uint64_t ns;
	uint8_t chip, rs, value, read;
};

struct world {
	struct setup setup;
	struct faults faults;
	struct meters meters;
	struct controller chips[2];
	struct pixel_controller pixel;
	uint8_t registers[2][MCP_REGISTERS], pointer, port; /* of the expander */
	struct entry log[LOG_SIZE];

	pthread_mutex_t lock;
	uint64_t driven, glass_hash;
	uint32_t frame, frame_bits;
	uint64_t control_ns, data_ns, scl_ns, bus_free_ns;
	bool has_written; /* since the last address was set */
};

/* An open device node, or a request for GPIO lines. */
struct file {
	enum file_kind { OTHER_FILE, CHIP_FILE, LINES_FILE, I2C_FILE, SPI_FILE } kind;
	uint32_t generation;
	unsigned chip, count, lines[LINES];
	uint64_t inverted;
	unsigned address, hdmi_port; /* the port counts from 1; 0 is the module's bus */
	uint32_t mode, hz;
};

extern struct world *world;
extern const char *world_path;

static inline int fail(int error)
{
	errno = error;
	return -1;
}

static inline void put_bit(uint64_t *word, unsigned bit, bool value)
{
	*word = value ? *word | BIT(bit) : *word & ~BIT(bit);
}

/* world.c */
void world_lock(void);
void world_unlock(void);
uint64_t now_ns(void);
void violation(const char *what);
/* Let bits pass on a clocked bus, and return the time on the wire's own clock. */
uint64_t clock_bits(unsigned bits, unsigned hz);
EXPORT struct world *standin_attach(const char *path);

/* controller.c */
void controller_power_on(struct controller *chip);
void controller_latch(struct controller *chip, uint64_t ns, bool rs, uint8_t lines);
void controller_begin_read(struct controller *chip, uint64_t ns, bool rs);
void controller_end_read(struct controller *chip, uint64_t ns, bool rs);
void controller_serial_bit(uint64_t ns, bool bit);
void controller_deselect(void);
void controller_serial_value(uint64_t ns, bool rs, uint8_t value);
/* The code that each cell shows, or a space where nothing is driven. Returns their number. */
size_t glass_codes(uint8_t *codes);
uint64_t glass_hash(void);

/* extended.c */
void extended_power_on(struct controller *chip);
/* Whether the byte was not one of the HD44780's, and so has been dealt with. */
bool extended_takes(struct controller *chip, uint64_t ns, bool rs, uint8_t value);
/* What the glass shows where the memory has this code. */
uint8_t extended_look(const struct controller *chip, uint8_t code);

/* pixel.c */
static inline bool is_pixel_oled(void)
{
	return world->setup.kind >= SSD1306;
}

void pixel_power_on(void);
void pixel_take(bool is_data, uint8_t value);
void pixel_read(uint8_t *bytes, size_t count);
/* A byte for each dot of the glass, row by row: 1 if it is lit. */
void pixel_glass(uint8_t *dots);

/* pins.c. Bit n of each argument is host line n. */
void pins_set(uint64_t ns, uint64_t levels, uint64_t outputs);
uint64_t pins_get(uint64_t ns, uint64_t levels, uint64_t outputs, uint64_t pull_ups,
		  uint64_t pull_downs, uint64_t asked);

/* The devices. A call that is `cut` does only half of its work. */
int gpio_chip_ioctl(const struct file *file, unsigned request, void *argument);
int gpio_lines_ioctl(struct file *file, unsigned request, void *argument);
void gpio_release(const struct file *file);
int i2c_ioctl(struct file *file, unsigned request, void *argument);
int i2c_stream(const struct file *file, bool read, uint8_t *bytes, size_t count);
int spi_ioctl(struct file *file, unsigned request, void *argument, bool cut);
int spi_stream(const struct file *file, bool read, const void *bytes, size_t count);
void light_power_on(void);
void mcp_power_on(void);
uint8_t mcp_access(uint64_t ns, bool write, uint8_t value);
bool mcp_has_address_pins(void);

/* calls.c. Stand behind a descriptor, which is a new eventfd if -1. */
int file_open(int fd, const struct file *file);
struct file *file_of(int fd);

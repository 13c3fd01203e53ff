/* The buses for a module on GPIO lines, which may lie on several chips. */
#include "bus/gpio.h"
#include "base/log.h"
#include "common/clock.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

enum { PARALLEL_STEP_NS = 1000, THREE_WIRE_STEP_NS = 500, THREE_WIRE_STEPS = 20, KEY_RETRY_S = 2 };
enum { FRAME_BITS = 10, BARE_BITS = 8, FRAME_RS = 0x200 };

/* A group is the lines that one call to the kernel sets together. */
struct group {
	const struct gpio_chip *chip;
	bool turns;	   /* these are data lines, which become inputs for a read */
	bool posts_writes; /* a write may still be on its way when the call returns */
	pin_set pins;
	unsigned count, offsets[PIN_COUNT];
	uint8_t roles[PIN_COUNT];
	struct gpio_request *request;
};

struct key_line {
	struct gpio_request *request; /* NULL while the line cannot be had */
	int edge_fd;
};

struct gpio_bus {
	struct bus bus;
	struct gpio_chips chips;
	struct group groups[2 * GPIO_CHIPS_MAX];
	size_t group_count;
	struct key_line keys[KEYS_MAX];
	uint32_t missing_keys; /* bit n: the line of key n cannot be had */
	int retry_fd;	       /* a timer, which is open only while keys are missing */
	pin_set high_pins;     /* as of the last successful write */
	bool holds_lines, listening, chip_vanished;
};

static struct gpio_bus *gpio_of(const struct bus *bus)
{
	return CONTAINER_OF(bus, struct gpio_bus, bus);
}

/* Counts a call to the kernel, and records an error if it failed. */
static void check(struct bus *bus, bool succeeded)
{
	bus->device_calls++;
	if (succeeded)
		return;
	gpio_of(bus)->chip_vanished |= errno == ENODEV;
	bus_fail(bus, errno, "cannot use the GPIO lines of %s: %s. Check the chip and [pins]",
		 bus->settings->device, strerror(errno));
}

static uint32_t line_bits(const struct group *group, pin_set high)
{
	uint32_t bits = 0;

	for (unsigned i = 0; i < group->count; i++)
		bits |= (high >> group->roles[i] & 1) << i;
	return bits;
}

/* Counts a write. Where writes are posted, a read makes sure that the pins have changed. */
static void check_change(struct bus *bus, const struct group *group, bool succeeded)
{
	uint32_t bits;

	check(bus, succeeded);
	if (succeeded && group->posts_writes)
		check(bus, gpio_get(group->request, &bits));
}

static void release_lines(struct gpio_bus *gpio)
{
	while (gpio->group_count)
		gpio_release(gpio->groups[--gpio->group_count].request);
	for (size_t key = 0; key < KEYS_MAX; key++) {
		gpio_release(gpio->keys[key].request);
		gpio->keys[key].request = NULL;
	}
	gpio->holds_lines = gpio->listening = false;
}

static void add_to_group(struct gpio_bus *gpio, enum pin_role role, struct gpio_line line)
{
	const bool turns = gpio->bus.settings->read && PIN_BIT(role) & DATA_PINS;
	struct group *group = gpio->groups;

	while (group < &gpio->groups[gpio->group_count] &&
	       (group->chip != line.chip || group->turns != turns))
		group++;
	if (group == &gpio->groups[gpio->group_count])
		gpio->groups[gpio->group_count++] =
			(struct group){ .chip = line.chip,
					.turns = turns,
					.posts_writes = !strcmp(line.chip->info.label, PI_5_CHIP) };
	for (unsigned i = 0; i < group->count; i++)
		if (group->offsets[i] == line.offset)
			bus_fail(&gpio->bus, EBUSY, "line %u of %s is wanted for both %s and %s",
				 line.offset, line.chip->info.name, pin_names[role],
				 pin_names[group->roles[i]]);
	group->pins |= PIN_BIT(role);
	group->roles[group->count] = (uint8_t)role;
	group->offsets[group->count++] = line.offset;
}

static void take_pins(struct gpio_bus *gpio)
{
	struct bus *bus = &gpio->bus;
	struct gpio_line line;

	/* Going backwards makes the strobes idle before the data lines are driven. */
	for (unsigned role = PIN_COUNT; role-- && !bus->error;)
		if (bus->settings->pins[role].wired &&
		    gpio_chips_locate(bus, &gpio->chips, &bus->settings->pins[role],
				      pin_names[role], &line))
			add_to_group(gpio, role, line);
	for (size_t i = 0; i < gpio->group_count && !bus->error; i++) {
		struct group *group = &gpio->groups[i];

		group->request = gpio_request(group->chip->handle, group->offsets, group->count,
					      (struct gpio_mode){ .output = true },
					      line_bits(group, bus->high_pins));
		check_change(bus, group, group->request);
	}
}

static bool request_key(struct key_line *key, struct gpio_line line, struct gpio_mode mode)
{
	mode.edges = true;
	key->request = gpio_request(line.chip->handle, &line.offset, 1, mode, 0);
	key->edge_fd = key->request ? gpio_edge_fd(key->request) : -1;
	/* Not every chip has interrupts, and a key without them is polled. */
	mode.edges = false;
	if (!key->request)
		key->request = gpio_request(line.chip->handle, &line.offset, 1, mode, 0);
	return key->request;
}

static void take_key(struct gpio_bus *gpio, const struct key_wiring *wiring, struct key_line *key)
{
	const struct gpio_mode pulled = { .pull = wiring->pin.active_low ? GPIO_PULL_UP
									 : GPIO_PULL_DOWN };
	struct gpio_line line;

	if (!gpio_chips_locate(&gpio->bus, &gpio->chips, &wiring->pin, wiring->name, &line))
		return;
	/* Kernels before 5.5 refuse to set a bias. */
	if (!request_key(key, line, pulled) && request_key(key, line, (struct gpio_mode){ 0 }))
		problem_begin(
			PROBLEM_KEYS, LEVEL_WARNING,
			"%s cannot pull the keys' lines up or down; fit a resistor to each key",
			line.chip->info.name);
	check(&gpio->bus, key->request);
}

/* The timer wakes the panel as an edge would, so that missing keys need no polling. */
static void set_missing_keys(struct gpio_bus *gpio, uint32_t missing)
{
	const struct itimerspec period = { .it_interval.tv_sec = KEY_RETRY_S,
					   .it_value.tv_sec = KEY_RETRY_S };

	if (missing && !gpio->missing_keys) {
		gpio->retry_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC);
		timerfd_settime(gpio->retry_fd, 0, &period, NULL);
	} else if (!missing && gpio->missing_keys) {
		close(gpio->retry_fd);
	}
	gpio->missing_keys = missing;
}

/* A line that is unavailable disables only its key. Only a chip that has vanished fails the bus. */
static void take_keys(struct gpio_bus *gpio)
{
	struct bus *bus = &gpio->bus;
	struct message names = { 0 };
	uint32_t missing = 0;

	for (size_t key = 0; key < bus->settings->key_count && !bus->error; key++) {
		if (!gpio->keys[key].request)
			take_key(gpio, &bus->settings->keys[key], &gpio->keys[key]);
		if (bus->error && bus->error != ENODEV) {
			/* The text of the last error stays in bus->problem. */
			bus->error = 0;
			missing |= UINT32_C(1) << key;
			message_list(&names, bus->settings->keys[key].name);
		}
	}
	gpio->chip_vanished = bus->error == ENODEV;
	if (bus->error)
		return;
	/* A retry that changes nothing must not hide another problem with the keys. */
	if (missing && (missing != gpio->missing_keys || !*problem_get(PROBLEM_KEYS).text))
		problem_begin(PROBLEM_KEYS, LEVEL_WARNING, "these keys do not work: %s; %s",
			      names.text, bus->problem);
	else if (!missing && gpio->missing_keys)
		problem_end(PROBLEM_KEYS, "all keys have their GPIO lines now");
	set_missing_keys(gpio, missing);
}

static void gpio_close(struct bus *bus)
{
	release_lines(gpio_of(bus));
	gpio_chips_close(&gpio_of(bus)->chips);
	set_missing_keys(gpio_of(bus), 0);
}

static void gpio_take_chips(struct bus *bus, struct bus *old)
{
	release_lines(gpio_of(old));
	gpio_chips_prune(&gpio_of(old)->chips, bus->settings);
	gpio_of(bus)->chips = gpio_of(old)->chips;
	gpio_of(bus)->chip_vanished = gpio_of(old)->chip_vanished;
	gpio_of(old)->chips.count = 0;
}

static void gpio_open(struct bus *bus)
{
	struct gpio_bus *gpio = gpio_of(bus);

	if (gpio->chip_vanished) {
		release_lines(gpio);
		gpio_chips_close(&gpio->chips);
	}
	gpio->chip_vanished = false;
	bus->step_ns = PARALLEL_STEP_NS;
	if (gpio->holds_lines)
		return;
	take_pins(gpio);
	take_keys(gpio);
	gpio->holds_lines = true;
	if (bus->error)
		release_lines(gpio);
	gpio->high_pins = bus->high_pins;
	bus->changed_ns = clock_now_ns();
}

static void three_wire_open(struct bus *bus)
{
	gpio_open(bus);
	bus->step_ns = THREE_WIRE_STEP_NS;
	bus->byte_steps = THREE_WIRE_STEPS;
}

static int64_t gpio_drive(struct bus *bus, pin_set high, int64_t not_before_ns)
{
	struct gpio_bus *gpio = gpio_of(bus);

	clock_wait_until_ns(not_before_ns);
	for (size_t i = 0; i < gpio->group_count && !bus->error; i++) {
		const struct group *group = &gpio->groups[i];

		if (!((high ^ gpio->high_pins) & group->pins))
			continue;
		if (!(group->turns && gpio->listening))
			check_change(bus, group, gpio_set(group->request, line_bits(group, high)));
		if (!bus->error)
			gpio->high_pins = (gpio->high_pins & ~group->pins) | (high & group->pins);
	}
	return clock_now_ns();
}

static void gpio_listen(struct bus *bus, bool listening)
{
	struct gpio_bus *gpio = gpio_of(bus);

	for (size_t i = 0; i < gpio->group_count && !bus->error; i++) {
		const struct group *group = &gpio->groups[i];

		if (group->turns)
			check_change(bus, group,
				     gpio_set_direction(group->request, !listening,
							line_bits(group, gpio->high_pins)));
	}
	/* After a failure some lines may still be inputs. */
	gpio->listening = listening || bus->error;
}

/* After a failed call a strobe may be under way, and must end before anything else changes. */
static void gpio_reset(struct bus *bus)
{
	const pin_set idle = bus->high_pins;
	const pin_set strobes = ENABLE_PINS | PIN_BIT(PIN_CS) | bus->settings->type->low_strobes;

	bus_drive(bus, (gpio_of(bus)->high_pins & ~strobes) | (idle & strobes), 0);
	bus_drive(bus, idle, 0);
	if (gpio_of(bus)->listening)
		gpio_listen(bus, false);
}

static pin_set gpio_sample(struct bus *bus, int64_t not_before_ns)
{
	const struct gpio_bus *gpio = gpio_of(bus);
	pin_set high = 0;

	clock_wait_until_ns(not_before_ns);
	for (const struct group *group = gpio->groups; group < &gpio->groups[gpio->group_count];
	     group++) {
		uint32_t bits = 0;

		if (group->turns)
			check(bus, gpio_get(group->request, &bits));
		for (unsigned i = 0; i < group->count; i++)
			high |= (bits >> i & 1) << group->roles[i];
	}
	return high;
}

/* Edges and timer ticks only serve to wake the thread. Returns whether any were waiting. */
static bool discard_events(struct bus *bus, int fd)
{
	struct pollfd waiting = { .fd = fd, .events = POLLIN };
	uint8_t events[1024];

	if (poll(&waiting, 1, 0) <= 0)
		return false;
	check(bus, read(fd, events, sizeof(events)) > 0);
	return true;
}

static uint32_t gpio_read_keys(struct bus *bus)
{
	struct gpio_bus *gpio = gpio_of(bus);
	uint32_t down = 0;

	if (gpio->missing_keys && discard_events(bus, gpio->retry_fd))
		take_keys(gpio);
	for (size_t i = 0; i < bus->settings->key_count; i++) {
		const struct key_line *key = &gpio->keys[i];
		uint32_t high = 0;

		if (!key->request)
			continue;
		discard_events(bus, key->edge_fd);
		check(bus, gpio_get(key->request, &high));
		down |= (high ^ bus->settings->keys[i].pin.active_low) << i;
	}
	return down;
}

static int gpio_key_fd(const struct bus *bus, size_t key)
{
	const struct gpio_bus *gpio = gpio_of(bus);

	return gpio->missing_keys >> key & 1 ? gpio->retry_fd : gpio->keys[key].edge_fd;
}

static void drive_after_step(struct bus *bus, pin_set pins, pin_set high, int64_t not_before_ns)
{
	bus_drive(bus, (bus->high_pins & ~pins) | high,
		  MAX(not_before_ns, bus->changed_ns + bus->step_ns));
}

/* Clocks out the WS0010's frames (RS, R/W, then eight bits) on three lines. */
static size_t three_wire_send(struct bus *bus, const struct transfer *transfers, size_t count)
{
	const pin_set cs = PIN_BIT(PIN_CS), scl = PIN_BIT(PIN_SCL), sdi = PIN_BIT(PIN_SDI);

	for (size_t i = 0; i < count; i++) {
		const bool is_data = transfer_is_data(&transfers[i]);
		const bool selected = !(bus->high_pins & cs);
		const unsigned frame = transfers[i].value | (is_data ? FRAME_RS : 0U);

		if (!selected)
			drive_after_step(bus, cs, 0, bus->ready_ns[0]);
		for (unsigned bit = selected ? BARE_BITS : FRAME_BITS; bit--;) {
			drive_after_step(bus, scl | sdi, frame >> bit & 1 ? sdi : 0,
					 bus->ready_ns[0]);
			drive_after_step(bus, scl, scl, 0);
		}
		bus->ready_ns[0] = bus->changed_ns + transfers[i].busy_ns;
		if (!bus->settings->continuous || !is_data || i + 1 == count ||
		    transfers[i + 1].kind != TRANSFER_DATA)
			drive_after_step(bus, cs, cs, 0);
	}
	return count;
}

#define GPIO_LINES_OPS                                                                             \
	.size = sizeof(struct gpio_bus), .close = gpio_close, .take_chips = gpio_take_chips,       \
	.reset = gpio_reset, .read_keys = gpio_read_keys, .key_fd = gpio_key_fd

const struct bus_ops gpio_ops = {
	GPIO_LINES_OPS,
	.open = gpio_open,
	.pins = { .drive = gpio_drive, .listen = gpio_listen, .sample = gpio_sample },
	.transfers = { .reads_quickly = true, .send = parallel_send },
};

const struct bus_ops three_wire_ops = {
	GPIO_LINES_OPS,
	.open = three_wire_open,
	.pins.drive = gpio_drive,
	.transfers.send = three_wire_send,
};

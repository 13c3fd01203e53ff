/* Keeps a record for each setting that a display saves, and decides when it may be written. */
#include "bus/wear_limit.h"

#include "base/log.h"
#include "common/clock.h"

#include <pthread.h>

#define REFILL_NS (3600 * NS_PER_S)
#define FIRST_WAIT_NS (2 * NS_PER_S)
/* A light that is switched again within this time is taken to blink. */
#define BLINK_NS (3 * NS_PER_S)

/* A loose cable may use only a part of the allowance, which leaves the rest for real changes. */
enum { ALLOWANCE = 20, ALLOWANCE_FOR_RESENDS = 10 };

/* A delivery says whether the value that was last sent is known to have arrived. */
enum delivery { DELIVERY_NONE, DELIVERY_UNCONFIRMED, DELIVERY_CONFIRMED, DELIVERY_DOUBTED };

static struct record {
	enum delivery delivery;
	unsigned sent, wanted;
	int64_t sent_ns, wanted_ns;
	int64_t previous_wanted_ns; /* when the wanted value changed before that; 0: never */
	int64_t refilled_ns;	    /* when the allowance is whole again; 0: never written */
} records[SETTING_COUNT];

/* A panel's thread that is stuck in the kernel can outlast the start of the next one. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static int64_t used_writes(const struct record *record, int64_t now_ns)
{
	return howmany(MAX(record->refilled_ns - now_ns, 0), REFILL_NS);
}

static bool is_change(const struct record *record)
{
	return record->delivery == DELIVERY_NONE || record->wanted != record->sent;
}

/* The wait cannot grow far beyond an hour, since by then a write has been given back. */
static int64_t change_due_ns(const struct record *record, int64_t now_ns)
{
	const int64_t excess = used_writes(record, now_ns) - ALLOWANCE;

	return excess < 0 ? 0 : MAX(record->wanted_ns, record->sent_ns) + (FIRST_WAIT_NS << excess);
}

/* Returns when the wanted value may be written, or NEVER if the display already has it. */
static int64_t write_due_ns(const struct record *record, bool is_light, int64_t now_ns)
{
	const bool blinks = is_light && record->wanted != LIGHT_IS_ON &&
			    record->previous_wanted_ns &&
			    record->wanted_ns - record->previous_wanted_ns < BLINK_NS;

	if (is_change(record))
		return MAX(change_due_ns(record, now_ns),
			   blinks ? record->wanted_ns + BLINK_NS : 0);
	if (record->delivery != DELIVERY_DOUBTED)
		return NEVER;
	if (used_writes(record, now_ns) < ALLOWANCE_FOR_RESENDS)
		return 0;
	return record->sent_ns + REFILL_NS;
}

static void note_wanted(struct record *record, unsigned value, int64_t now_ns)
{
	/* The very first value does not count as a change. */
	if (record->refilled_ns && value != record->wanted) {
		record->previous_wanted_ns = record->wanted_ns;
		record->wanted_ns = now_ns;
	}
	record->wanted = value;
}

static void log_wait(const struct record *record, enum display_setting setting)
{
	if (!is_change(record))
		log_warning("the display keeps reconnecting; unless reloads cause that, check its "
			    "cable. To spare its EEPROM, unchanged settings are now sent again "
			    "only once an hour");
	else if (setting == SETTING_LIGHT)
		log_warning("the display's light stays as it is for now, because each switch wears "
			    "its EEPROM. It does not blink, and goes off less promptly when that "
			    "has been frequent");
	else
		log_warning("a setting that the display saves, such as brightness or colour, "
			    "changes often enough to wear its EEPROM. The last value is sent once "
			    "it has stayed the same for a while");
}

bool wear_limit_claim(struct bus *bus, enum display_setting setting, unsigned *value,
		      int64_t now_ns)
{
	struct record *record = &records[setting];
	const bool is_light = setting == SETTING_LIGHT;

	if (bus->error)
		return false;
	pthread_mutex_lock(&lock);
	note_wanted(record, *value, now_ns);

	/*
	 * The light always comes on at once, because an alert must be seen. That write is not
	 * counted, since the write that switched the light off was.
	 */
	const bool lights_up = is_light && *value == LIGHT_IS_ON && record->refilled_ns &&
			       record->sent != LIGHT_IS_ON;
	const int64_t due_ns = lights_up ? 0 : write_due_ns(record, is_light, now_ns);

	if (due_ns <= now_ns) {
		if (!lights_up)
			record->refilled_ns = MAX(record->refilled_ns, now_ns) + REFILL_NS;
		/* A repeat counts as confirmed, or the next failure would make it a change. */
		record->delivery = is_change(record) ? DELIVERY_UNCONFIRMED : DELIVERY_CONFIRMED;
		record->sent = record->wanted;
		record->sent_ns = now_ns;
	} else if (due_ns != NEVER) {
		log_wait(record, setting);
		bus->levels_due_ns = MIN(bus->levels_due_ns, due_ns);
	}
	*value = record->sent;
	pthread_mutex_unlock(&lock);
	return due_ns <= now_ns;
}

static void change_deliveries(enum delivery from, enum delivery to)
{
	pthread_mutex_lock(&lock);
	for (size_t i = 0; i < SETTING_COUNT; i++)
		if (records[i].delivery == from)
			records[i].delivery = to;
	pthread_mutex_unlock(&lock);
}

void wear_limit_confirm(void)
{
	change_deliveries(DELIVERY_UNCONFIRMED, DELIVERY_CONFIRMED);
}

void wear_limit_doubt(void)
{
	change_deliveries(DELIVERY_UNCONFIRMED, DELIVERY_NONE);
	change_deliveries(DELIVERY_CONFIRMED, DELIVERY_DOUBTED);
}

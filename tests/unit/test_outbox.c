/* When replies and events are written. A packet socket keeps each write apart for the reader. */
#include "unit.h"

#include "common/clock.h"
#include "net/outbox.h"

#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static const int64_t start_us = US_PER_S, quiet_us = 20 * US_PER_MS;

static struct {
	size_t backlog_bytes;
	struct outbox outbox;
	int ends[2];
} wire;

static int connect_ends(void **state)
{
	(void)state;
	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, wire.ends))
		return -1;
	return outbox_init(&wire.outbox, wire.ends[0], &wire.backlog_bytes) ? 0 : -1;
}

static int close_ends(void **state)
{
	(void)state;
	outbox_release(&wire.outbox);
	close(wire.ends[0]);
	close(wire.ends[1]);
	return wire.backlog_bytes != 0;
}

static void assert_written(const char *expected)
{
	char packet[64] = "";

	recv(wire.ends[1], packet, sizeof(packet) - 1, 0);
	assert_string_equal(packet, expected);
}

static int64_t answer(int64_t now_us)
{
	outbox_on_input(&wire.outbox, now_us);
	outbox_reply(&wire.outbox, "success\n", strlen("success\n"));
	return outbox_flush(&wire.outbox, now_us);
}

static int64_t announce(int64_t now_us)
{
	outbox_event(&wire.outbox, "listen s\n", strlen("listen s\n"), now_us);
	return outbox_flush(&wire.outbox, now_us);
}

static void an_event_waits_until_the_reply_is_old(void **state)
{
	(void)state;
	answer(start_us);
	assert_true(announce(start_us + 1) == start_us + quiet_us);
	assert_written("success\n");
	assert_written("");
	assert_true(outbox_flush(&wire.outbox, start_us + quiet_us) == NEVER);
	assert_written("listen s\n");
	announce(start_us + quiet_us);
	assert_written("listen s\n");
}

static void a_busy_client_gets_the_event_alone_between_two_replies(void **state)
{
	int64_t now_us = start_us;

	(void)state;
	answer(now_us);
	announce(now_us);
	for (int turn = 1; turn < 20; turn++) {
		assert_written("success\n");
		answer(now_us += quiet_us / 2);
	}
	assert_written("success\n");
	now_us += quiet_us / 2;
	assert_true(answer(now_us) == now_us + quiet_us);
	assert_written("listen s\n");
	assert_written("");
	outbox_flush(&wire.outbox, now_us + quiet_us);
	assert_written("success\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(an_event_waits_until_the_reply_is_old, connect_ends,
						close_ends),
		cmocka_unit_test_setup_teardown(
			a_busy_client_gets_the_event_alone_between_two_replies, connect_ends,
			close_ends),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

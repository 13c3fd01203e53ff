#include "client/mqtt/payload.h"

#include "common/clock.h"

#include <string.h>

static bool is_control(uint32_t code_point)
{
	return code_point < ' ' || (code_point >= 0x7f && code_point < 0xa0);
}

struct payload payload_from(const void *bytes, size_t size, size_t letters_max, bool keeps_lines)
{
	struct payload payload = { "" };
	char copy[2 * PAYLOAD_SIZE] = "";
	size_t length = 0, count = 0;

	for (size_t i = 0; i < MIN(size, sizeof(copy) - 1); i++) {
		const char byte = ((const char *)bytes)[i];

		copy[i] = (char)((unsigned char)byte >= ' ' || (byte == '\n' && keeps_lines) ? byte
											     : ' ');
	}
	for (char *rest = copy, *line; (line = strsep(&rest, "\n"));) {
		letter_t letters[PAYLOAD_SIZE];
		size_t decoded = text_decode(line, ENCODING_AUTO, letters, COUNT_OF(letters) - 1);

		for (size_t i = 0; i < decoded; i++)
			letters[i] = letters[i] & LETTER_RAW || is_control(letters[i]) ? ' '
										       : letters[i];
		if (rest)
			letters[decoded++] = '\n';
		/* Home Assistant counts a combining mark as a letter of its own. */
		for (size_t i = 0; i < decoded && length + LETTER_UTF8_SIZE <= PAYLOAD_SIZE; i++) {
			count += letter_mark(letters[i]) ? 2 : 1;
			if (count <= letters_max)
				length += letter_to_utf8(letters[i], &payload.text[length]);
		}
	}
	while (length && strchr(" \n", payload.text[length - 1]))
		payload.text[--length] = '\0';
	return payload;
}

const struct payload *payload_queue_oldest(const struct payload_queue *queue)
{
	return &queue->items[queue->first];
}

void payload_queue_drop_oldest(struct payload_queue *queue)
{
	queue->first = (queue->first + 1) % COUNT_OF(queue->items);
	queue->count--;
}

struct payload *payload_queue_add(struct payload_queue *queue, size_t count_max)
{
	if (queue->count == count_max)
		payload_queue_drop_oldest(queue);
	const size_t index = (queue->first + queue->count++) % COUNT_OF(queue->items);

	queue->added_us[index] = clock_now_us();
	return &queue->items[index];
}

bool payload_queue_expire(struct payload_queue *queue, int64_t time_us)
{
	const size_t count = queue->count;

	while (queue->count && queue->added_us[queue->first] < time_us)
		payload_queue_drop_oldest(queue);
	return queue->count < count;
}

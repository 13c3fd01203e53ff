#include "state/format.h"

#include "base/hash.h"
#include "common/file.h"
#include "common/values.h"

#include <inttypes.h>
#include <string.h>

#define MAGIC "glyphd-state"
#define TRAILER_FORMAT "end %016" PRIx64 "\n"

enum { FORMAT_VERSION = 2, TRAILER_SIZE = sizeof("end 0123456789abcdef\n") - 1 };

static char *encode(const struct scene *scene, bool with_time, int64_t wall_ms, size_t *size)
{
	char *text = NULL;
	FILE *out = open_memstream(&text, size);

	if (!out)
		return NULL;
	fprintf(out, MAGIC " %d %" PRId64 "\n", FORMAT_VERSION, wall_ms);
	script_write(scene, with_time, out);
	if (fflush(out) == 0)
		fprintf(out, TRAILER_FORMAT, hash_bytes(HASH_START, text, *size));
	if (file_close(out))
		return text;
	free(text);
	return NULL;
}

char *state_encode(const struct scene *scene, int64_t wall_ms, size_t *size)
{
	return encode(scene, true, wall_ms, size);
}

uint64_t state_fingerprint(const struct scene *scene)
{
	size_t size;
	char *text = encode(scene, false, 0, &size);
	const uint64_t hash = text ? hash_bytes(HASH_START, text, size) : 0;

	free(text);
	return hash;
}

static bool has_checksum(const char *text, size_t size)
{
	char trailer[TRAILER_SIZE + 1];

	if (size < TRAILER_SIZE)
		return false;
	snprintf(trailer, sizeof(trailer), TRAILER_FORMAT,
		 hash_bytes(HASH_START, text, size - TRAILER_SIZE));
	return memcmp(text + size - TRAILER_SIZE, trailer, TRAILER_SIZE) == 0;
}

/* Returns why the file cannot be loaded, or NULL if it can. */
static const char *read_heading(char *line, bool intact, int64_t *saved_ms)
{
	struct words words;
	int64_t version;

	if (!words_split(line, &words) || words.count < 2 || strcmp(words.word[0], MAGIC) != 0 ||
	    value_whole(words.word[1], 10, &version))
		return "it is not a state file";
	if (version > FORMAT_VERSION)
		return "a newer glyphd wrote it";
	if (!intact || words.count != 3 || value_whole(words.word[2], 10, saved_ms) ||
	    *saved_ms < 0)
		return "it is damaged";
	return NULL;
}

bool state_decode(struct scene *scene, char *text, size_t size, int64_t wall_ms,
		  char problem[ERROR_SIZE])
{
	const bool intact = has_checksum(text, size);
	int64_t saved_ms;

	if (intact)
		text[size - TRAILER_SIZE] = '\0';

	const char *fault = read_heading(strsep(&text, "\n"), intact, &saved_ms);

	if (fault) {
		snprintf(problem, ERROR_SIZE, "%s", fault);
		return false;
	}

	/* A board without a clock may boot with an earlier time. That counts as no time passed. */
	return script_run(scene, text, MAX(0, wall_ms - saved_ms), problem);
}

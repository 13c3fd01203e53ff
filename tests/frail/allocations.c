/*
 * Linked into a glyphd whose allocations, and libevent's, can fail. FAIL_ALLOCATION=N makes the
 * Nth fail; with FAIL_ALLOCATION=N+ all later ones do too. At exit it says how many there were.
 */
#include <errno.h>
#include <event2/event.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size), *__wrap_realloc(void *old, size_t size);
FILE *__real_open_memstream(char **text, size_t *size),
	*__wrap_open_memstream(char **text, size_t *size);

static atomic_ulong attempts;
static unsigned long first_failure;
static bool keeps_failing;

static bool fails(void)
{
	const unsigned long attempt = ++attempts;
	const bool failing = first_failure &&
			     (keeps_failing ? attempt >= first_failure : attempt == first_failure);

	if (failing)
		errno = ENOMEM;
	return failing;
}

void *__wrap_malloc(size_t size)
{
	return fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
	return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size)
{
	return fails() ? NULL : __real_realloc(old, size);
}

FILE *__wrap_open_memstream(char **text, size_t *size)
{
	return fails() ? NULL : __real_open_memstream(text, size);
}

__attribute__((constructor)) static void arm(void)
{
	const char *setting = getenv("FAIL_ALLOCATION");
	char *end;

	first_failure = strtoul(setting ? setting : "", &end, 10);
	keeps_failing = *end == '+';
	event_set_mem_functions(__wrap_malloc, __wrap_realloc, free);
}

__attribute__((destructor)) static void report(void)
{
	fprintf(stderr, "%lu allocations\n", (unsigned long)attempts);
}

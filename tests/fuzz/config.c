/* A glyphd.conf or an LCDd.conf. Whatever is accepted must print as a file that says the same. */
#include "fuzz.h"

#include "config/config.h"
#include "driver/driver.h"

static void ignore(enum log_level level, const char *place, const char *cause)
{
	(void)level, (void)place;
	REQUIRE(*cause);
}

/* NULL if the file is refused. The caller frees it. */
static char *convert(const void *bytes, size_t size)
{
	static struct settings settings;
	char *text = NULL;
	size_t text_size;

	if (!config_parse(&settings, bytes, size,
			  &(struct config_context){ &(struct flags){ 0 }, drivers_families,
						    bus_types, ignore }))
		return NULL;

	FILE *out = open_memstream(&text, &text_size);

	REQUIRE(out);
	config_print(&settings, out);
	fclose(out);
	return text;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	char *once = convert(bytes, size);
	char *twice = once ? convert(once, strlen(once)) : NULL;

	REQUIRE(!once || (twice && strcmp(once, twice) == 0));
	free(once);
	free(twice);
	return 0;
}

/* A state file: as it is, and with a right checksum added, so that its commands are reached. */
#include "../unit/stage.h"
#include "fuzz.h"

#include "base/hash.h"
#include "render/render.h"
#include "state/format.h"

#include <inttypes.h>

enum { TRAILER_ROOM = 32 };

static void load(const uint8_t *bytes, size_t size, bool with_checksum)
{
	char *text = terminated_copy(bytes, size, TRAILER_ROOM), problem[ERROR_SIZE] = "";
	struct settings settings;
	struct frame frame;

	if (with_checksum)
		size += (size_t)snprintf(text + size, TRAILER_ROOM, "end %016" PRIx64 "\n",
					 hash_bytes(HASH_START, bytes, size));
	stage_configure(&settings, "");

	struct scene *scene = stage_create_scene(&settings);

	REQUIRE(scene);
	REQUIRE(state_decode(scene, text, size, INT64_C(1800000000000), problem) == !problem[0]);
	scene_update(scene);
	render_scene(scene, &frame);
	scene_destroy(scene);
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	load(bytes, size, false);
	load(bytes, size, true);
	return 0;
}

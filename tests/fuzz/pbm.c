/* A picture for glyphctl image. */
#include "fuzz.h"

#include "client/pbm.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static struct pbm picture;

	if (!pbm_parse(&picture, bytes, size))
		REQUIRE(picture.width && picture.height);
	return 0;
}

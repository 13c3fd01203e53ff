/* The 64-bit FNV-1a hash. Start with HASH_START, or continue from an earlier result. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define HASH_START UINT64_C(0xcbf29ce484222325)

static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t count)
{
	const uint8_t *byte = bytes;

	while (count--)
		hash = (hash ^ *byte++) * UINT64_C(0x100000001b3);
	return hash;
}

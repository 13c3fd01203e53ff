/* The shared state, and what the test calls to set it up, disturb it and look at it. */
#include "standin.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

struct world *world;
const char *world_path;

EXPORT void standin_detach(struct world *which);
EXPORT void standin_create(struct world *which);
EXPORT void standin_enter(struct world *which);
EXPORT void standin_leave(void);
/* These go between standin_enter() and standin_leave(). */
EXPORT void standin_power_cycle(void);
EXPORT void standin_stray_strobe(unsigned chip, int rs, int lines);
EXPORT void standin_watch(void);
EXPORT size_t standin_glass(uint8_t *codes);
EXPORT void standin_dots(uint8_t *dots);

struct world *standin_attach(const char *path)
{
	const int fd = (int)syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
	void *mapped = MAP_FAILED;

	if (fd < 0)
		return NULL;
	if (!ftruncate(fd, sizeof(struct world)))
		mapped = mmap(NULL, sizeof(struct world), PROT_READ | PROT_WRITE,
			      MAP_SHARED | MAP_POPULATE, fd, 0);
	syscall(SYS_close, fd);
	return mapped == MAP_FAILED ? NULL : mapped;
}

void standin_detach(struct world *which)
{
	munmap(which, sizeof(*which));
}

__attribute__((constructor)) static void join_world(void)
{
	world_path = getenv("STANDIN_STATE");
	if (!world_path)
		return;
	world = standin_attach(world_path);
	if (!world)
		abort();
}

void world_lock(void)
{
	if (pthread_mutex_lock(&world->lock) == EOWNERDEAD)
		pthread_mutex_consistent(&world->lock);
}

void world_unlock(void)
{
	pthread_mutex_unlock(&world->lock);
}

uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * NS_PER_S + (uint64_t)now.tv_nsec;
}

void violation(const char *what)
{
	struct meters *meters = &world->meters;

	if (!meters->violations++)
		snprintf(meters->first_violation, sizeof(meters->first_violation),
			 "%s (after transfer %llu)", what, (unsigned long long)meters->transfers);
}

uint64_t clock_bits(unsigned bits, unsigned hz)
{
	const uint64_t ns = bits * NS_PER_S / hz;

	world->meters.wire_ns += ns;
	return world->bus_free_ns += ns;
}

void standin_create(struct world *which)
{
	pthread_mutexattr_t attributes;

	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
	pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
	pthread_mutex_init(&which->lock, &attributes);
	pthread_mutexattr_destroy(&attributes);
}

void standin_enter(struct world *which)
{
	world = which;
	world_lock();
}

void standin_leave(void)
{
	world_unlock();
	world = NULL;
}

void standin_power_cycle(void)
{
	controller_power_on(&world->chips[0]);
	controller_power_on(&world->chips[1]);
	mcp_power_on();
	light_power_on();
	world->port = UINT8_MAX;
	/* A PCF8574 starts with every pin high, so a read is under way. */
	if (world->setup.bus == PCF8574) {
		world->meters.level = BIT(PINS) - 1;
		world->chips[0].strobe = world->chips[0].reading = true;
	}
}

/* Noise on E: the controller latches one transfer that nobody sent. */
void standin_stray_strobe(unsigned chip, int rs, int lines)
{
	struct controller *struck = &world->chips[chip];

	struck->busy_until = 0;
	if (is_pixel_oled())
		pixel_take(rs, (uint8_t)lines);
	else
		controller_latch(struck, struck->rose, rs, (uint8_t)lines);
}

void standin_watch(void)
{
	world->faults.watching = true;
	world->meters.glass_changes = 0;
	world->glass_hash = glass_hash();
}

size_t standin_glass(uint8_t *codes)
{
	return glass_codes(codes);
}

void standin_dots(uint8_t *dots)
{
	pixel_glass(dots);
}

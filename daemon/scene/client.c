#include "scene/client.h"

#include "scene/glyphs.h"
#include "scene/keys.h"
#include "scene/scene.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { EVENT_SIZE = 2 * 8192 };

static void count_clients(struct scene *scene, size_t count)
{
	scene->client_count = count;
	scene->had_client = true;
	screen_touch(scene->server_screen);
}

struct client *client_create(struct scene *scene, client_event_fn *on_event, void *context)
{
	struct client *client = malloc(sizeof(*client));

	if (!client)
		return NULL;
	*client = (struct client){
		.scene = scene,
		.serial = ++scene->last_serial,
		.account = { .limit_bytes = CLIENT_MEMORY_BYTES,
			     .assured_bytes = CLIENT_ASSURED_BYTES,
			     .parent = &scene->clients_account },
		.on_event = on_event,
		.context = context,
	};
	count_clients(scene, scene->client_count + 1);
	return client;
}

static void destroy_screen(struct index_entry *entry, void *context)
{
	(void)context;
	screen_destroy(CONTAINER_OF(entry, struct screen, entry));
}

void client_clear(struct client *client)
{
	menu_forget_client(client);
	index_each(&client->screens, destroy_screen, NULL);
	keys_release_all(&client->keys);
	keys_stop_waiting(client);
	glyphs_clear(client);
	account_free(client->name);
	client->name = NULL;
}

void client_destroy(struct client *client)
{
	client->on_event = NULL;
	client_clear(client);
	count_clients(client->scene, client->scene->client_count - 1);
	free(client);
}

void client_tell(const struct client *client, const char *format, ...)
{
	char event[EVENT_SIZE];
	va_list args;

	if (!client->on_event)
		return;
	va_start(args, format);
	vsnprintf(event, sizeof(event), format, args);
	va_end(args);
	client->on_event(client->context, event);
}

#include "scene/client.h"

#include "scene/glyphs.h"
#include "scene/key_claims.h"
#include "scene/progress.h"
#include "scene/rotation.h"
#include "scene/screen.h"

void client_init(struct client *client, struct scene *scene, struct account account)
{
	*client = (struct client){
		.scene = scene,
		.account = account,
		.menu = { &scene->menu, &client->account, .notifier = &client->notifier },
	};
}

static void count_clients(struct scene *scene, size_t count)
{
	scene->client_count = count;
	scene->had_client = true;
	screen_touch(scene->server_screen);
}

struct client *client_create(struct scene *scene, struct notifier notifier)
{
	const struct account account = { .limit_bytes = CLIENT_MEMORY_BYTES,
					 .assured_bytes = CLIENT_ASSURED_BYTES,
					 .parent = &scene->clients_account };
	struct client *client = malloc(sizeof(*client));

	if (!client)
		return NULL;
	client_init(client, scene, account);
	client->serial = ++scene->last_serial;
	client->notifier = notifier;
	count_clients(scene, scene->client_count + 1);
	return client;
}

static void rank_screen(struct index_entry *entry, void *context)
{
	struct screen *screen = CONTAINER_OF(entry, struct screen, entry);

	(void)context;
	rotation_set_priority(screen, screen->priority);
}

void client_set_guest(struct client *client, bool is_guest)
{
	struct scene *scene = client->scene;

	client->is_guest = client->menu.is_guest = is_guest;
	account_set_parent(&client->account,
			   is_guest ? &scene->guests_account : &scene->clients_account);
	key_claims_reserve_again(client);
	index_each(&client->screens, rank_screen, NULL);
	rank_screen(&scene->menu_screen->entry, NULL);
}

static void destroy_screen(struct index_entry *entry, void *context)
{
	(void)context;
	screen_destroy(CONTAINER_OF(entry, struct screen, entry));
}

void client_clear(struct client *client)
{
	menu_forget_owner(&client->menu);
	index_each(&client->screens, destroy_screen, NULL);
	progress_forget(client->scene);
	key_claims_release_all(&client->keys);
	key_claims_stop_waiting(client);
	key_claims_watch(client, false);
	glyphs_clear(client);
	account_free(client->name);
	client->name = NULL;
}

void client_destroy(struct client *client)
{
	client->notifier.send = NULL;
	client_clear(client);
	count_clients(client->scene, client->scene->client_count - 1);
	free(client);
}

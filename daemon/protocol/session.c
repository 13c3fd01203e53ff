#include "protocol/session.h"

#include "protocol/handlers.h"
#include "scene/client.h"
#include "scene/key_claims.h"

#include <ctype.h>
#include <string.h>

static struct account *batches_account(struct scene *scene, enum access access)
{
	return access == ACCESS_GUEST ? &scene->guests_account : &scene->batches_account;
}

struct session *session_create(struct scene *scene, enum access access,
			       const struct session_host *host, void *context)
{
	struct session *session = malloc(sizeof(*session));

	if (session)
		*session = (struct session){
			.scene = scene,
			.host = host,
			.context = context,
			.number = ++scene->session_count,
			.access = access,
			.batch_account = { .limit_bytes = SIZE_MAX,
					   .assured_bytes = BATCH_ASSURED_BYTES,
					   .parent = batches_account(scene, access) },
			.encoding = scene->settings.encoding,
		};
	return session;
}

void session_destroy(struct session *session)
{
	batch_discard(session);
	if (session->client)
		client_destroy(session->client);
	free(session);
}

void session_set_access(struct session *session, enum access access)
{
	struct client *client = session->client;

	session->access = access;
	account_set_parent(&session->batch_account, batches_account(session->scene, access));
	if (client)
		client_set_guest(client, access == ACCESS_GUEST);
	if (client && access < (client->awaited_keys.count ? ACCESS_LOCAL : ACCESS_TRUSTED))
		key_claims_stop_waiting(client);
	if (client && access < ACCESS_TRUSTED)
		key_claims_watch(client, false);
	if (access < ACCESS_LOCAL)
		session->host->watch(session->context, false);
}

bool session_said_hello(const struct session *session)
{
	return session->client;
}

/* Such as a TLS handshake, in which a web page can choose some of the later bytes. */
static bool looks_binary(const char *line)
{
	if (strncmp(line, "hello", strlen("hello")) == 0 ||
	    strncmp(line, "test_func", strlen("test_func")) == 0)
		return false;
	for (const char *byte = line; *byte; byte++)
		if (iscntrl((uint8_t)*byte) && *byte != '\t')
			return true;
	return !text_is_utf8(line);
}

/* A web page can make a browser post to any port, but cannot choose how the request begins. */
static bool looks_like_http(const char *line)
{
	const size_t method_length = strspn(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
	const char *target = line + method_length;

	return method_length && *target == ' ' &&
	       (target[1] == '/' || target[1] == '*' || strstr(target, " HTTP/"));
}

enum outcome session_handle(struct session *session, char *line)
{
	if (!*line)
		return ANSWERED;
	if ((!session->has_sent_a_line && looks_like_http(line)) ||
	    (!session->client && looks_binary(line)))
		return CLOSES;
	session->has_sent_a_line = true;

	session->in_command = true;
	/* Guests must leave room for the machine's own screens and alerts. */
	session->scene->kept.account.limit_bytes =
		session->access == ACCESS_GUEST ? KEPT_MEMORY_BYTES / 2 : KEPT_MEMORY_BYTES;
	const enum outcome outcome =
		session->batch ? batch_take(session, line) : dispatch(session, line);
	session->scene->kept.account.limit_bytes = KEPT_MEMORY_BYTES;
	session->in_command = false;

	if (outcome == SUCCEEDED)
		session->host->reply(session->context, "success\n", strlen("success\n"));
	return outcome;
}

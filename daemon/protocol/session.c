/* A session's life, what its access lets it do, and the entry point for its lines. */
#include "protocol/session.h"

#include "protocol/handlers.h"
#include "scene/key_claims.h"
#include "scene/scene.h"
#include "scene/screen.h"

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

/*
 * Binary input may be a TLS handshake, in which a web page can choose some of the later bytes and
 * so smuggle in commands.
 */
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

enum outcome session_refuse_guest(struct session *session, const char *what)
{
	return reply_error(session,
			   "A guest may not %s: to allow it, add this address to [server] trust",
			   what);
}

enum outcome session_require(struct session *session, enum access needed, const char *what)
{
	if (session->access >= needed)
		return SUCCEEDED;
	if (needed == ACCESS_TRUSTED && session->scene->strict_access)
		return reply_error(
			session,
			"%s is for the Unix socket, because access is strict: join the socket's "
			"group, or set [server] trust",
			what);
	return reply_error(
		session,
		"%s is for the Unix socket and loopback: to widen that, set [server] trust", what);
}

bool session_may_change(const struct session *session, const struct screen *kept)
{
	return session->access > ACCESS_GUEST || screen_is_guests(kept);
}

struct screen *session_screen(const struct session *session, const char *id)
{
	struct screen *own = screen_find(session->client, id);
	struct screen *kept =
		own || !session->uses_kept ? NULL : screen_find(&session->scene->kept, id);

	return kept && session_may_change(session, kept) ? kept : own;
}

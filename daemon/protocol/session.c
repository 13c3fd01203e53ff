#include "protocol/batch.h"

#include <stdlib.h>
#include <string.h>

struct session *session_create(struct scene *scene, bool trusted, const struct session_host *host,
			       void *context)
{
	struct session *session = malloc(sizeof(*session));

	if (session)
		*session = (struct session){
			.scene = scene,
			.host = host,
			.context = context,
			.trusted = trusted,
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

/* A web page can make a browser post to any port, but cannot choose how the request begins. */
static bool looks_like_http(const char *line)
{
	const size_t method_length = strspn(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
	const char *target = line + method_length;

	return method_length && *target == ' ' &&
	       (target[1] == '/' || target[1] == '*' || strstr(target, " HTTP/"));
}

enum session_next session_handle(struct session *session, char *line)
{
	if (!*line)
		return SESSION_GOES_ON;
	if (!session->has_spoken && looks_like_http(line))
		return SESSION_ENDS;
	session->has_spoken = true;

	session->in_command = true;
	const enum outcome outcome =
		session->batch ? batch_take(session, line) : dispatch(session, line);
	session->in_command = false;

	if (outcome == SUCCEEDED)
		session->host->reply(session->context, "success\n", strlen("success\n"));
	if (outcome == CLOSES)
		return SESSION_ENDS;
	return outcome == AWAITS_GLASS ? SESSION_AWAITS_GLASS : SESSION_GOES_ON;
}

/* What a client's access lets it do, and what it is told when it may not. */
#include "protocol/call.h"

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

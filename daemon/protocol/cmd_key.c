/* Commands that claim and press keys. */
#include "protocol/handlers.h"
#include "scene/key_claims.h"
#include "scene/scene.h"

#include <string.h>

static bool is_sharing_option(const char *word)
{
	return strcmp(word, "-shared") == 0 || strcmp(word, "-exclusively") == 0;
}

static enum outcome reserve(struct call *call, const char *name, bool exclusive)
{
	const enum refusal refusal = key_claims_reserve(call->client, name, exclusive);

	if (refusal == REFUSED_KEY_TAKEN)
		return reply_error(call->session, "Could not reserve key \"%.200s\"", name);
	return reply_refusal(call->session, refusal);
}

enum outcome cmd_client_add_key(struct call *call)
{
	enum outcome outcome = SUCCEEDED;
	char **keys = call->args;
	bool exclusive = false;

	/* Some clients put the option after the key. */
	for (size_t i = 0; i < call->count; i++)
		exclusive |= strcmp(keys[i], "-exclusively") == 0;
	if (**keys == '-' && !is_sharing_option(*keys))
		outcome = reply_error(call->session, "Invalid option: %.40s", *keys++);
	for (; *keys; keys++)
		if (!is_sharing_option(*keys) && reserve(call, *keys, exclusive) != SUCCEEDED)
			outcome = ANSWERED;
	return outcome;
}

enum outcome cmd_client_del_key(struct call *call)
{
	for (char **key = call->args; *key; key++)
		key_claims_release(&call->client->keys, *key);
	return SUCCEEDED;
}

enum outcome cmd_key_add(struct call *call)
{
	enum refusal refusal = ACCEPTED;

	if (screen_is_kept(call->screen))
		return reply_error(call->session,
				   "A kept screen has no client to take keys: use key_wait");
	for (char **key = call->args + 1; *key && !refusal; key++)
		refusal = key_claims_request(call->screen, *key);
	return reply_refusal(call->session, refusal);
}

enum outcome cmd_key_del(struct call *call)
{
	for (char **key = call->args + 1; *key; key++) {
		if (key_claims_release(&call->screen->keys, *key))
			reply_line(call->session, "success");
		else
			reply_error(call->session, "Key not requested");
	}
	return ANSWERED;
}

enum outcome cmd_key_press(struct call *call)
{
	/* A key can remove the screen in view, which must wait until its draft is closed. */
	if (call->session->only_screen)
		call->session->deferred_presses++;
	else
		key_route_press(call->scene, call->args[0]);
	return SUCCEEDED;
}

enum outcome cmd_key_wait(struct call *call)
{
	if (!call->count &&
	    session_require(call->session, ACCESS_TRUSTED, "Waiting for any key") != SUCCEEDED)
		return ANSWERED;
	return reply_refusal(call->session, key_claims_wait(call->client, call->args, call->count));
}

enum outcome cmd_key_watch(struct call *call)
{
	key_claims_watch(call->client, call->choice);
	return SUCCEEDED;
}

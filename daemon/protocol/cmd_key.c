/* Commands that claim and press keys. */
#include "protocol/handlers.h"
#include "scene/keys.h"

#include <string.h>

enum sharing { SHARING_UNSAID, SHARING_SHARED, SHARING_EXCLUSIVE };

static enum sharing sharing_of(const char *word)
{
	if (strcmp(word, "-shared") == 0)
		return SHARING_SHARED;
	return strcmp(word, "-exclusively") == 0 ? SHARING_EXCLUSIVE : SHARING_UNSAID;
}

static enum outcome reserve(struct call *call, const char *name, bool exclusive)
{
	const enum refusal refusal = keys_reserve(call->client, name, exclusive);

	if (refusal == REFUSED_KEY_TAKEN)
		return fail(call->session, "Could not reserve key \"%.200s\"", name);
	return conclude(call->session, refusal);
}

enum outcome cmd_client_add_key(struct call *call)
{
	enum outcome outcome = SUCCEEDED;
	char **keys = call->args;
	bool exclusive = false;

	/* Some clients put the option after the key. */
	for (size_t i = 0; i < call->count; i++)
		exclusive |= sharing_of(keys[i]) == SHARING_EXCLUSIVE;
	if (**keys == '-' && sharing_of(*keys) == SHARING_UNSAID)
		outcome = fail(call->session, "Invalid option: %.40s", *keys++);
	for (; *keys; keys++)
		if (sharing_of(*keys) == SHARING_UNSAID &&
		    reserve(call, *keys, exclusive) != SUCCEEDED)
			outcome = ANSWERED;
	return outcome;
}

enum outcome cmd_client_del_key(struct call *call)
{
	for (char **key = call->args; *key; key++)
		keys_release(&call->client->keys, *key);
	return SUCCEEDED;
}

enum outcome cmd_key_add(struct call *call)
{
	enum refusal refusal = ACCEPTED;

	if (screen_is_kept(call->screen))
		return fail(call->session,
			    "A kept screen has no client to take keys: use key_wait");
	for (char **key = call->args + 1; *key && !refusal; key++)
		refusal = keys_request(call->screen, *key);
	return conclude(call->session, refusal);
}

enum outcome cmd_key_del(struct call *call)
{
	for (char **key = call->args + 1; *key; key++) {
		if (keys_release(&call->screen->keys, *key))
			reply(call->session, "success");
		else
			fail(call->session, "Key not requested");
	}
	return ANSWERED;
}

enum outcome cmd_key_press(struct call *call)
{
	keys_press(call->scene, call->args[0]);
	return SUCCEEDED;
}

enum outcome cmd_key_wait(struct call *call)
{
	if (!call->count &&
	    session_require(call->session, ACCESS_TRUSTED, "Waiting for any key") != SUCCEEDED)
		return ANSWERED;
	return conclude(call->session, keys_wait(call->client, call->args, call->count));
}

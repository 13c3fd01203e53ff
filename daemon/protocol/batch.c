#include "protocol/batch.h"

#include "protocol/handlers.h"

#include <string.h>

enum { BATCH_COMMANDS_MAX = 1024, BATCH_BYTES_MAX = 256 * 1024 };

struct held_line {
	STAILQ_ENTRY(held_line) link;
	char text[];
};

struct batch {
	STAILQ_HEAD(, held_line) lines;
	size_t count, bytes;
	bool incomplete; /* a line was refused, so none may be applied */
};

enum outcome cmd_begin(struct call *call)
{
	struct batch *batch = account_alloc(&call->client->account, sizeof(*batch));

	if (!batch)
		return conclude(call->session, REFUSED_MEMORY);
	STAILQ_INIT(&batch->lines);
	call->session->batch = batch;
	return SUCCEEDED;
}

enum outcome cmd_commit(struct call *call)
{
	return fail(call->session, "Nothing to commit: send begin first");
}

void batch_discard(struct session *session)
{
	struct batch *batch = session->batch;

	while (batch && !STAILQ_EMPTY(&batch->lines)) {
		struct held_line *line = STAILQ_FIRST(&batch->lines);

		STAILQ_REMOVE_HEAD(&batch->lines, link);
		account_free(line);
	}
	account_free(batch);
	session->batch = NULL;
}

static enum outcome apply(struct session *session)
{
	struct held_line *line;
	char error[ERROR_SIZE];
	size_t number = 1;

	if (session->batch->incomplete)
		return fail(session, "Nothing was applied, because a command could not be queued");
	STAILQ_FOREACH(line, &session->batch->lines, link) {
		if (!dispatch_muted(session, line->text, error))
			return fail(session, "Command %zu: %s", number, error);
		number++;
	}
	return SUCCEEDED;
}

static enum outcome hold(struct session *session, const char *text)
{
	struct batch *batch = session->batch;
	const size_t size = strlen(text) + 1;

	if (batch->count == BATCH_COMMANDS_MAX || batch->bytes + size > BATCH_BYTES_MAX) {
		batch->incomplete = true;
		return fail(
			session,
			"Too much between begin and commit: the limit is %d commands and %d bytes",
			BATCH_COMMANDS_MAX, BATCH_BYTES_MAX);
	}

	struct held_line *line =
		ACCOUNT_NEW_NAMED(&session->client->account, struct held_line, text, text);

	if (!line) {
		batch->incomplete = true;
		return conclude(session, REFUSED_MEMORY);
	}
	STAILQ_INSERT_TAIL(&batch->lines, line, link);
	batch->count++;
	batch->bytes += size;
	return reply(session, "queued");
}

static bool is_commit(const char *line)
{
	char copy[LINE_SIZE];
	struct words words;

	*stpncpy(copy, line, MIN(strlen(line), sizeof(copy) - 1)) = '\0';
	return words_split(copy, &words) && words.count == 1 &&
	       strcmp(words.word[0], "commit") == 0;
}

enum outcome batch_take(struct session *session, char *line)
{
	if (!is_commit(line))
		return hold(session, line);

	const enum outcome outcome = apply(session);

	batch_discard(session);
	return outcome;
}

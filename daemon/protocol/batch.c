/*
 * A batch is the lines between begin and commit, which are queued and then applied together. A
 * plain batch may take several turns of the event loop, and stops at its first error. A batch that
 * names a kept screen is applied in one turn to a draft, which replaces the screen only if every
 * line succeeds. What such a batch changes outside that screen is not undone.
 */
#include "protocol/handlers.h"

#include "scene/kept.h"
#include "scene/scene.h"
#include "scene/screen.h"

#include <string.h>

enum {
	BATCH_COMMANDS_MAX = 1024,
	/* A batch for one kept screen is applied in one turn, so it must be short. */
	SCREEN_BATCH_COMMANDS_MAX = 128,
	BATCH_BYTES_MAX = 256 * 1024,
	/* This many visits take about a millisecond. */
	WIDGET_VISITS_PER_TURN = 32768,
};

struct queued_line {
	STAILQ_ENTRY(queued_line) link;
	char text[];
};

struct batch {
	STAILQ_HEAD(, queued_line) lines;
	size_t count, bytes, applied_count;
	bool incomplete; /* A line could not be queued, so none may be applied. */
	bool unfinished; /* The client is in the scene's list of unfinished commits. */
	char screen[];	 /* the NAME of begin NAME; empty for a plain batch */
};

enum outcome cmd_begin(struct call *call)
{
	struct batch *batch = ACCOUNT_NEW_NAMED(&call->session->batch_account, struct batch, screen,
						call->count ? call->args[0] : "");

	if (!batch)
		return reply_refusal(call->session, REFUSED_MEMORY);
	STAILQ_INIT(&batch->lines);
	call->session->batch = batch;
	return SUCCEEDED;
}

enum outcome cmd_commit(struct call *call)
{
	return reply_error(call->session, "Nothing to commit: send begin first");
}

static void drop_first_line(struct batch *batch)
{
	struct queued_line *line = STAILQ_FIRST(&batch->lines);

	STAILQ_REMOVE_HEAD(&batch->lines, link);
	account_free(line);
}

void batch_discard(struct session *session)
{
	struct batch *batch = session->batch;

	while (batch && !STAILQ_EMPTY(&batch->lines))
		drop_first_line(batch);
	if (batch && batch->unfinished)
		LIST_REMOVE(session->client, commit_link);
	account_free(batch);
	session->batch = NULL;
}

static enum outcome apply_lines(struct session *session, uint64_t visits_allowed)
{
	struct batch *batch = session->batch;
	const uint64_t visits_before = session->scene->widget_visits;
	char error[ERROR_SIZE];

	for (; !STAILQ_EMPTY(&batch->lines); drop_first_line(batch)) {
		if (session->scene->widget_visits - visits_before > visits_allowed)
			return UNFINISHED;
		batch->applied_count++;
		if (!dispatch_muted(session, STAILQ_FIRST(&batch->lines)->text, error))
			return reply_error(session, "Command %zu: %s", batch->applied_count, error);
	}
	return SUCCEEDED;
}

static enum outcome apply_for_one_turn(struct session *session)
{
	struct scene *scene = session->scene;

	scene->committer = session->client;

	const enum outcome outcome = apply_lines(session, WIDGET_VISITS_PER_TURN);

	scene->committer = NULL;
	if (outcome == UNFINISHED && !session->batch->unfinished) {
		session->batch->unfinished = true;
		LIST_INSERT_HEAD(&scene->unfinished_commits, session->client, commit_link);
	}
	return outcome;
}

/*
 * Only the memory in use at the end counts, so that a full scene can still have widgets replaced.
 */
static enum outcome apply_to_draft(struct session *session)
{
	struct account *account = &session->scene->kept.account;
	const size_t used_bytes = account->used_bytes;
	const size_t spare_bytes = MAX(account->limit_bytes, used_bytes) - used_bytes;
	const struct history_writer writer = session->region_writer;
	struct screen_draft draft;

	account->limit_bytes = SIZE_MAX;

	const bool is_open = screen_draft_open(&draft, session->scene, session->batch->screen);
	const size_t allowed_bytes = account->used_bytes + spare_bytes;

	session->only_screen = session->batch->screen;

	enum outcome outcome =
		is_open ? apply_lines(session, UINT64_MAX) : reply_refusal(session, REFUSED_MEMORY);

	session->only_screen = NULL;
	if (outcome == SUCCEEDED && account->used_bytes > allowed_bytes)
		outcome = reply_refusal(session, REFUSED_MEMORY);
	if (outcome == SUCCEEDED) {
		screen_draft_accept(&draft);
		kept_make_room(session->scene);
	} else {
		screen_draft_discard(&draft);
		session->region_writer = writer;
	}
	for (; session->deferred_presses; session->deferred_presses--)
		key_route_press(session->scene, session->batch->screen);
	return outcome;
}

static enum outcome apply(struct session *session)
{
	if (session->batch->incomplete)
		return reply_error(session,
				   "Nothing was applied, because a command could not be queued");
	return *session->batch->screen ? apply_to_draft(session) : apply_for_one_turn(session);
}

static enum outcome queue_line(struct session *session, const char *text)
{
	struct batch *batch = session->batch;
	const size_t size = strlen(text) + 1;
	const size_t commands_max = *batch->screen ? SCREEN_BATCH_COMMANDS_MAX : BATCH_COMMANDS_MAX;

	if (batch->count == commands_max || batch->bytes + size > BATCH_BYTES_MAX) {
		batch->incomplete = true;
		return reply_error(
			session,
			"Too much between begin and commit: the limit is %zu commands and %d bytes",
			commands_max, BATCH_BYTES_MAX);
	}

	struct queued_line *line =
		ACCOUNT_NEW_NAMED(&session->batch_account, struct queued_line, text, text);

	if (!line) {
		batch->incomplete = true;
		return reply_refusal(session, REFUSED_MEMORY);
	}
	STAILQ_INSERT_TAIL(&batch->lines, line, link);
	batch->count++;
	batch->bytes += size;
	return reply_line(session, "queued");
}

static bool is_commit(const char *line)
{
	char copy[LINE_SIZE];
	struct words words;

	snprintf(copy, sizeof(copy), "%s", line);
	return words_split(copy, &words) && words.count == 1 &&
	       strcmp(words.word[0], "commit") == 0;
}

enum outcome batch_take(struct session *session, char *line)
{
	if (!is_commit(line))
		return queue_line(session, line);
	if (!session->batch->unfinished)
		session_log_command(session, &(struct words){ .word = { line }, .count = 1 });

	const enum outcome outcome = apply(session);

	if (outcome != UNFINISHED)
		batch_discard(session);
	return outcome;
}

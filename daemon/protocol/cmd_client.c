/* Commands about the connection itself. */
#include "common/message.h"
#include "common/values.h"
#include "protocol/handlers.h"
#include "scene/scene.h"

#include <string.h>

enum { SLEEP_MAX_S = 60 };

enum outcome cmd_hello(struct call *call)
{
	struct session *session = call->session;

	if (!session->client)
		session->client =
			client_create(call->scene, (struct notifier){ session_on_event, session });
	if (!session->client)
		return reply_refusal(session, REFUSED_MEMORY);
	if (session->access == ACCESS_GUEST && !session->client->is_guest)
		client_set_guest(session->client, true);
	if (call->count)
		reply_error(session, "extra parameters ignored");
	/* Clients match this line whole, and choose what they send by the versions in it. */
	return reply_line(
		session,
		"connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid %d cellhgt %d",
		call->scene->cols, call->scene->rows, CELL_WIDTH, CELL_HEIGHT);
}

enum outcome cmd_bye(struct call *call)
{
	(void)call;
	return CLOSES;
}

enum outcome cmd_noop(struct call *call)
{
	return reply_line(call->session, "noop complete");
}

/* The reply is empty, as with LCDd's hd44780 driver, because some clients act on names in it. */
enum outcome cmd_info(struct call *call)
{
	if (call->count)
		reply_error(call->session, "Extra arguments ignored...");
	return reply_line(call->session, "%s", "");
}

enum outcome cmd_test_func(struct call *call)
{
	reply_line(call->session, "test_func_func:  0 -> test_func");
	for (size_t i = 0; i < call->count; i++)
		reply_line(call->session, "test_func_func:  %zu -> %s", i + 1, call->args[i]);
	return ANSWERED;
}

static enum outcome parse_number(struct call *call)
{
	const enum number_fault fault = value_whole(call->args[0], 0, &call->number);

	if (fault == NUMBER_OUT_OF_RANGE)
		return reply_error(call->session, "number argument: Numerical result out of range");
	return fault ? reply_error(call->session, "invalid parameter...") : SUCCEEDED;
}

enum outcome cmd_sleep(struct call *call)
{
	if (parse_number(call) != SUCCEEDED)
		return ANSWERED;
	reply_line(call->session, "sleeping %d seconds", (int)CLAMP(call->number, 1, SLEEP_MAX_S));
	return reply_error(call->session, "ignored (not fully implemented)");
}

/*
 * No supported module has output pins, so the value is only checked, as in LCDd without OutputPort.
 */
enum outcome cmd_output(struct call *call)
{
	if (strcmp(call->args[0], "on") == 0 || strcmp(call->args[0], "off") == 0)
		return SUCCEEDED;
	return parse_number(call);
}

enum outcome cmd_client_set(struct call *call)
{
	struct client *client = call->client;

	if (strcmp(value_undashed(call->args[0]), "name") != 0) {
		reply_error(call->session, "invalid parameter (%.40s)",
			    value_undashed(call->args[0]));
		return reply_error(call->session, "invalid parameter (%.40s)",
				   value_undashed(call->args[1]));
	}
	if (!string_replace(&client->name, &client->account, call->args[1],
			    call->session->encoding))
		return reply_refusal(call->session, REFUSED_MEMORY);
	return SUCCEEDED;
}

enum outcome cmd_backlight(struct call *call)
{
	call->scene->changed |= backlight_request_set(&call->client->backlight, call->args[0]);
	return SUCCEEDED;
}

enum outcome cmd_capabilities(struct call *call)
{
	const enum access access = call->session->access;
	const struct pixel_grid *grid = &call->scene->display.grid;
	const struct message pixels =
		message_format(" pixels pixelwid %d pixelhgt %d rowhgt %d colwid %d", grid->width,
			       grid->height, grid->cell_height, grid->cell_width);

	return reply_line(call->session,
			  "capabilities glyphd %s batch%s encoding glyphs kept layout regions "
			  "status%s%s%s rollback scripts place wake large%s",
			  GLYPHD_VERSION, access >= ACCESS_REMOTE ? " display" : "",
			  access >= ACCESS_TRUSTED ? " keys" : "",
			  access >= ACCESS_LOCAL ? " snapshot watch" : "",
			  call->scene->display.graphic ? " graphic" : "",
			  grid->height ? pixels.text : "");
}

enum outcome cmd_encoding(struct call *call)
{
	call->session->encoding = (enum encoding)call->choice;
	return SUCCEEDED;
}

/* Who has asked for which key, and where a press goes. */
#pragma once

#include "scene/screen.h"

/* For a client. An exclusive claim conflicts with every other, even the client's own. */
enum refusal keys_reserve(struct client *client, const char *name, bool exclusive);

/* For a screen: while it shows, it gets the key before anyone else. */
enum refusal keys_request(struct screen *screen, const char *name);

/* From a client's or a screen's keys. False if it did not hold this one. */
bool keys_release(struct index *keys, const char *name);
void keys_release_all(struct index *keys);

/* Send the client the next press of one of these keys, or with no names of any key. */
enum refusal keys_wait(struct client *client, char *const *names, size_t count);
void keys_stop_waiting(struct client *client);

void keys_press(struct scene *scene, const char *name);

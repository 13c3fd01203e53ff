/*
 * Who has asked for which key. Guests' reservations are held apart from the others, so that they
 * never stand in the way of a client that is no guest.
 */
#pragma once

#include "scene/types.h"

/* For a client. An exclusive claim conflicts with every other, even the client's own. */
enum refusal key_claims_reserve(struct client *client, const char *name, bool exclusive);

/* Call when the client has become a guest, or has stopped being one. */
void key_claims_reserve_again(struct client *client);

/* For a screen: while it shows, it gets the key before anyone else. */
enum refusal key_claims_request(struct screen *screen, const char *name);

/* From a client's or a screen's keys. False if it did not hold this one. */
bool key_claims_release(struct index *keys, const char *name);
void key_claims_release_all(struct index *keys);

/* Send the client the next press of one of these keys, or with no names of any key. */
enum refusal key_claims_wait(struct client *client, char *const *names, size_t count);
void key_claims_stop_waiting(struct client *client);

bool key_claims_has(const struct index *keys, const char *name);
/* The guest, or other client, whose reservation counts while this screen shows; or NULL. */
struct client *key_claims_holder(const struct screen *screen, const char *name, bool among_guests);
/* The first role in this range that the configuration gives the key, or KEY_ROLE_COUNT. */
enum key_role key_claims_role(const struct scene *scene, const char *name, enum key_role first,
			      enum key_role last);

/* Whether the client is told of every press, whoever takes it. */
void key_claims_watch(struct client *client, bool on);

/*
 * Records who has asked for which key. Guests' reservations are held apart from the others, so that
 * they never stand in the way of a client that is not a guest.
 */
#pragma once

#include "scene/types.h"

/* Reserves a key. An exclusive reservation conflicts with every other, even the client's own. */
enum refusal key_claims_reserve(struct client *client, const char *name, bool exclusive);

/* Call this when the client has become a guest, or has stopped being a guest. */
void key_claims_reserve_again(struct client *client);

/* While the screen is in view, its owner gets this key ahead of any reservation. */
enum refusal key_claims_request(struct screen *screen, const char *name);

/* Removes a key from a client's or a screen's keys. Returns false if it was not among them. */
bool key_claims_release(struct index *keys, const char *name);
void key_claims_release_all(struct index *keys);

/* The client will be sent the next press of one of these keys, or of any key if count is 0. */
enum refusal key_claims_wait(struct client *client, char *const *names, size_t count);
void key_claims_stop_waiting(struct client *client);

bool key_claims_has(const struct index *keys, const char *name);
/*
 * Returns the client whose reservation of the key applies while this screen is in view, or NULL. It
 * looks either among guests or among the other clients.
 */
struct client *key_claims_holder(const struct screen *screen, const char *name, bool among_guests);
/* Returns the first role from first to last that the key is configured for, or KEY_ROLE_COUNT. */
enum key_role key_claims_role(const struct scene *scene, const char *name, enum key_role first,
			      enum key_role last);

/* Sets whether the client is told of every key press, whoever takes the key. */
void key_claims_watch(struct client *client, bool on);

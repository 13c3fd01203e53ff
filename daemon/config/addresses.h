/* Reads and prints the addresses to listen on, and lists of networks. */
#pragma once

#include "common/limits.h"
#include "config/values.h"

/* The fields of these types are a struct listen_settings and a struct network_list. */
extern const struct value_type endpoints_type, networks_type;

/*
 * Listens on this host alone, or on both loopback addresses if host is NULL. Returns false if host
 * is neither a name nor an address.
 */
bool endpoints_set(struct listen_settings *listen, const char *host, uint16_t port);

/* Keeps the hosts, and changes their port. */
void endpoints_set_port(struct listen_settings *listen, uint16_t port);

/* Returns the first endpoint that other machines may reach, or NULL. */
const struct endpoint *endpoints_find_public(const struct listen_settings *listen);

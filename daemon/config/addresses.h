/* Where to listen, and lists of networks. */
#pragma once

#include "common/limits.h"
#include "config/values.h"

/* Their fields are a struct listen_settings and a struct network_list. */
extern const struct value_type endpoints_type, networks_type;

/* Listen on this host alone, or with NULL on both loopback addresses. False if it is no host. */
bool endpoints_set(struct listen_settings *listen, const char *host, uint16_t port);

/* Keep the hosts, and change their port. */
void endpoints_set_port(struct listen_settings *listen, uint16_t port);

/* The first endpoint that other machines may reach, or NULL. */
const struct endpoint *endpoints_find_public(const struct listen_settings *listen);

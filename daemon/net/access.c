#include "net/access.h"

#include <arpa/inet.h>
#include <string.h>

/* The loopback networks are ::1 and 127.0.0.0/8, which is mapped into IPv6. */
static const struct network_list loopback = {
	.networks = { { .address = { [15] = 1 }, .prefix_bits = 128 },
		      { .address = { [10] = 0xff, 0xff, 127 }, .prefix_bits = 104 } },
	.count = 2,
};

static struct in6_addr as_ipv6(const struct sockaddr_storage *peer)
{
	struct in6_addr mapped = { .s6_addr = { [10] = 0xff, 0xff } };

	if (peer->ss_family == AF_INET6)
		return ((const struct sockaddr_in6 *)peer)->sin6_addr;
	memcpy(&mapped.s6_addr[12], &((const struct sockaddr_in *)peer)->sin_addr,
	       sizeof(struct in_addr));
	return mapped;
}

static bool contains(const struct network *network, const struct in6_addr *address)
{
	for (unsigned bit = 0; bit < network->prefix_bits; bit++)
		if ((network->address[bit / 8] ^ address->s6_addr[bit / 8]) & 0x80 >> bit % 8)
			return false;
	return true;
}

static bool is_listed(const struct network_list *list, const struct in6_addr *address)
{
	for (size_t i = 0; i < list->count; i++)
		if (contains(&list->networks[i], address))
			return true;
	return false;
}

bool access_is_local(const struct sockaddr_storage *address)
{
	const struct in6_addr ipv6 = as_ipv6(address);

	return address->ss_family == AF_UNIX || is_listed(&loopback, &ipv6);
}

enum access access_of(const struct listen_settings *settings, const struct sockaddr_storage *peer)
{
	const struct in6_addr address = as_ipv6(peer);

	if (peer->ss_family == AF_UNIX || is_listed(&settings->trust, &address))
		return ACCESS_TRUSTED;
	if (is_listed(&loopback, &address))
		return settings->strict ? ACCESS_LOCAL : ACCESS_TRUSTED;
	if (!settings->allow.count || is_listed(&settings->allow, &address))
		return settings->strict ? ACCESS_GUEST : ACCESS_REMOTE;
	return ACCESS_DENIED;
}

const char *access_describe(const struct sockaddr_storage *peer, char text[INET6_ADDRSTRLEN])
{
	if (peer->ss_family == AF_UNIX)
		return "the Unix socket";

	const struct in6_addr address = as_ipv6(peer);

	if (IN6_IS_ADDR_V4MAPPED(&address))
		return inet_ntop(AF_INET, &address.s6_addr[12], text, INET6_ADDRSTRLEN);
	return inet_ntop(AF_INET6, &address, text, INET6_ADDRSTRLEN);
}

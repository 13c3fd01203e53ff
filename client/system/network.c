/* Finds the interface and the address by which a person would reach this machine. */
#include "client/system/sources.h"
#include "common/clock.h"
#include "common/file.h"

#include <arpa/inet.h>
#include <dirent.h>
#include <ifaddrs.h>
#include <limits.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ROUTES_SIZE_MAX = 1 << 20 };

/* Returns the interface of the IPv4 default route with the lowest metric, or "". */
static struct message routed_interface(void)
{
	enum { NAME, DESTINATION, METRIC = 6, MASK, COLUMN_COUNT };
	size_t size;
	char *text = file_read("/proc/net/route", ROUTES_SIZE_MAX, &size), *rest = text;
	struct message best = { "" };
	unsigned long best_metric = ULONG_MAX;

	for (char *line, *column[COLUMN_COUNT]; (line = strsep(&rest, "\n"));) {
		for (size_t i = 0; i < COLUMN_COUNT; i++)
			column[i] = strsep(&line, "\t");
		if (column[MASK] && strcmp(column[MASK], "00000000") == 0 &&
		    strtoul(column[METRIC], NULL, 10) < best_metric) {
			best_metric = strtoul(column[METRIC], NULL, 10);
			best = message_format("%s", column[NAME]);
		}
	}
	free(text);
	return best;
}

/* Containers, virtual machines and VPNs make such interfaces, which stay up without a cable. */
static bool has_virtual_name(const char *name)
{
	static const char *const prefixes[] = {
		"docker", "br-",   "veth",   "virbr", "vnet",	 "vboxnet",  "vmnet",
		"lxcbr",  "lxdbr", "podman", "cni",   "flannel", "cali",     "hassio",
		"dummy",  "tun",   "tap",    "wg",    "zt",	 "tailscale"
	};

	for (size_t i = 0; i < COUNT_OF(prefixes); i++)
		if (strncmp(name, prefixes[i], strlen(prefixes[i])) == 0)
			return true;
	return false;
}

/* A bridge counts as real if one of its ports does, whatever the bridge is called. */
static bool is_real(const struct ifaddrs *entry)
{
	struct dirent **ports = NULL;
	const int count = scandir(message_format("/sys/class/net/%s/brif", entry->ifa_name).text,
				  &ports, NULL, NULL);
	bool has_real_port = false;

	if (count < 0)
		return !has_virtual_name(entry->ifa_name);
	for (int i = 0; i < count; i++) {
		has_real_port |= *ports[i]->d_name != '.' && !has_virtual_name(ports[i]->d_name);
		free(ports[i]);
	}
	free((void *)ports);
	return has_real_port;
}

static bool is_candidate(const struct ifaddrs *entry, const char *wanted, const char *routed)
{
	if (*wanted)
		return strcmp(entry->ifa_name, wanted) == 0;
	if (entry->ifa_flags & IFF_LOOPBACK)
		return false;
	return strcmp(entry->ifa_name, routed) == 0 || is_real(entry);
}

/* Returns the struct in_addr or struct in6_addr of an IPv4 or IPv6 entry. */
static const void *address_of(const struct ifaddrs *entry)
{
	const void *socket = entry->ifa_addr;

	if (entry->ifa_addr->sa_family == AF_INET)
		return &((const struct sockaddr_in *)socket)->sin_addr;
	return &((const struct sockaddr_in6 *)socket)->sin6_addr;
}

/* Ranks an address by how likely it is to reach the machine. An address of rank 0 is useless. */
static int rank_of(const struct ifaddrs *entry, const char *routed)
{
	const int family = entry->ifa_addr ? entry->ifa_addr->sa_family : AF_UNSPEC;

	if (!(entry->ifa_flags & IFF_RUNNING) || (family != AF_INET && family != AF_INET6))
		return 0;
	if (family == AF_INET6)
		return IN6_IS_ADDR_LINKLOCAL((const struct in6_addr *)address_of(entry)) ? 0 : 2;
	/* A machine gives itself an address in 169.254 when no DHCP server answers. */
	if (memcmp(address_of(entry), (const uint8_t[]){ 169, 254 }, 2) == 0)
		return 1;
	return strcmp(entry->ifa_name, routed) == 0 ? 4 : 3;
}

/* Finds the best address and the name of its interface. Returns false if there is none. */
static bool find_best(const char *wanted, struct message *name, struct message *address)
{
	const struct message routed = routed_interface();
	const struct ifaddrs *best = NULL;
	struct ifaddrs *all;

	if (getifaddrs(&all))
		return false;
	for (const struct ifaddrs *entry = all; entry; entry = entry->ifa_next)
		if (rank_of(entry, routed.text) > (best ? rank_of(best, routed.text) : 0) &&
		    is_candidate(entry, wanted, routed.text))
			best = entry;
	if (best) {
		*name = message_format("%.*s", (int)strcspn(best->ifa_name, ":"), best->ifa_name);
		inet_ntop(best->ifa_addr->sa_family, address_of(best), address->text,
			  sizeof(address->text));
	}
	freeifaddrs(all);
	return best;
}

struct message network_default_interface(void)
{
	struct message name = routed_interface(), address;

	if (!*name.text)
		find_best("", &name, &address);
	return name;
}

bool network_address(const char *interface, struct message *address)
{
	struct message name;

	return find_best(interface, &name, address);
}

bool network_has_interface(const char *interface)
{
	struct ifaddrs *all;
	bool is_found = false;

	if (getifaddrs(&all))
		return false;
	for (const struct ifaddrs *entry = all; entry; entry = entry->ifa_next)
		is_found |= strcmp(entry->ifa_name, interface) == 0;
	freeifaddrs(all);
	return is_found;
}

/* Returns a socket that becomes readable when a link, an address or a route changes, or -1. */
static int open_notifications(void)
{
	const struct sockaddr_nl groups = { .nl_family = AF_NETLINK,
					    .nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR |
							 RTMGRP_IPV6_IFADDR | RTMGRP_IPV4_ROUTE };
	const int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);

	if (fd < 0 || bind(fd, (const struct sockaddr *)&groups, sizeof(groups)) == 0)
		return fd;
	close(fd);
	return -1;
}

int64_t network_settles_us(void)
{
	static struct pollfd notifications = { .fd = -1, .events = POLLIN };
	static int64_t settles_us;

	if (notifications.fd >= 0 && poll(&notifications, 1, 0) == 0)
		return settles_us;
	/* Only the fact of a change matters, and closing the socket discards all its messages. */
	if (notifications.fd >= 0)
		close(notifications.fd);
	notifications.fd = open_notifications();
	/* The routes of a link go shortly after it is reported down, and that is not reported. */
	settles_us = clock_now_us() + US_PER_S;
	return settles_us;
}

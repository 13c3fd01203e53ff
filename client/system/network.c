#include "client/system/network.h"

#include "common/file.h"

#include <arpa/inet.h>
#include <dirent.h>
#include <ifaddrs.h>
#include <limits.h>
#include <net/if.h>
#include <stdlib.h>
#include <string.h>

enum { ROUTES_SIZE_MAX = 1 << 20 };

/* The interface of the IPv4 default route with the lowest metric; or empty. */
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

/* Containers, virtual machines and VPNs make these, and they stay up with no cable in. */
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

/* A bridge is as real as its ports are, whatever it is called. */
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

/* Higher is better, and 0 is of no use. */
static int rank_of(const struct ifaddrs *entry, const char *routed)
{
	const int family = entry->ifa_addr ? entry->ifa_addr->sa_family : AF_UNSPEC;

	if (!(entry->ifa_flags & IFF_RUNNING) || (family != AF_INET && family != AF_INET6))
		return 0;
	if (family == AF_INET6)
		return IN6_IS_ADDR_LINKLOCAL(
			       &((const struct sockaddr_in6 *)(const void *)entry->ifa_addr)
					->sin6_addr)
			       ? 0
			       : 2;
	/* 169.254 is what a machine gives itself when no server answers. */
	if (ntohl(((const struct sockaddr_in *)(const void *)entry->ifa_addr)->sin_addr.s_addr) >>
		    16 ==
	    0xa9fe)
		return 1;
	return strcmp(entry->ifa_name, routed) == 0 ? 4 : 3;
}

/* Fills in the name and the address of the best entry. */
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
		const void *socket = best->ifa_addr;
		const bool is_ipv4 = best->ifa_addr->sa_family == AF_INET;

		*name = message_format("%.*s", (int)strcspn(best->ifa_name, ":"), best->ifa_name);
		inet_ntop(best->ifa_addr->sa_family,
			  is_ipv4 ? (const void *)&((const struct sockaddr_in *)socket)->sin_addr
				  : &((const struct sockaddr_in6 *)socket)->sin6_addr,
			  address->text, sizeof(address->text));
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

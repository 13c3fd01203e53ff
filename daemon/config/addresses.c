#include "config/addresses.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <string.h>

enum { ITEM_SIZE = PATH_SIZE + 8, IPV6_BITS = 128, IPV4_OFFSET = 12, IPV4_PREFIX_BITS = 96 };

static const char separators[] = ", \t";
static const uint8_t ipv4_prefix[IPV4_OFFSET] = { [10] = 0xff, [11] = 0xff };

/* Calls add with each item of a list. Returns false as soon as an item fails. */
static bool for_each_item(const char *text, bool (*add)(void *list, char *item), void *list)
{
	while (*(text += strspn(text, separators))) {
		const size_t length = strcspn(text, separators);
		char item[ITEM_SIZE] = { 0 };

		if (length >= sizeof(item) || !add(list, memcpy(item, text, length)))
			return false;
		text += length;
	}
	return true;
}

static bool read_address(const char *text, uint8_t address[16])
{
	memcpy(address, ipv4_prefix, IPV4_OFFSET);
	return inet_pton(AF_INET, text, address + IPV4_OFFSET) == 1 ||
	       inet_pton(AF_INET6, text, address) == 1;
}

static bool is_ipv4(const uint8_t address[16])
{
	return memcmp(address, ipv4_prefix, IPV4_OFFSET) == 0;
}

static bool is_name(const char *text)
{
	const char *at = text;

	while (isalnum((unsigned char)*at) || (*at && strchr("-._", *at)))
		at++;
	return !*at && text[strspn(text, ".0123456789")];
}

/* A host is a name, an address, or an IPv6 address with %interface. */
static bool is_host(const char *text)
{
	const char *zone = strchrnul(text, '%');
	char bare[INET6_ADDRSTRLEN] = { 0 };
	uint8_t address[16];

	if (is_name(text))
		return true;
	if ((size_t)(zone - text) >= sizeof(bare))
		return false;
	memcpy(bare, text, (size_t)(zone - text));
	return read_address(bare, address) && (!*zone || is_name(zone + 1));
}

static bool add_endpoint(struct listen_settings *listen, const char *host, uint16_t port)
{
	for (size_t i = 0; i < listen->tcp_count; i++)
		if (listen->tcp[i].port == port && strcmp(listen->tcp[i].host, host) == 0)
			return true;
	if (listen->tcp_count == ENDPOINTS_MAX || !is_host(host) ||
	    !field_set_text(FIELD(listen->tcp[listen->tcp_count].host), host))
		return false;
	listen->tcp[listen->tcp_count++].port = port;

	/* Many machines have no IPv6, so ::1 is optional if there is another address. */
	for (size_t i = 0; i < listen->tcp_count; i++)
		listen->tcp[i].optional =
			strcmp(listen->tcp[i].host, "::1") == 0 && listen->tcp_count > 1;
	return true;
}

static bool add_loopback(struct listen_settings *listen, uint16_t port)
{
	return add_endpoint(listen, "127.0.0.1", port) && add_endpoint(listen, "::1", port);
}

/* An item is HOST:PORT, [IPV6]:PORT, or a host or a port alone. */
static bool add_endpoint_item(void *listen, char *item)
{
	char *colon = strrchr(item, ':'), *bracket = strchr(item, ']');
	unsigned port = DEFAULT_PORT;

	if (value_read_unsigned(item, UINT16_MAX, &port))
		return port && add_loopback(listen, (uint16_t)port);
	if (colon && (bracket ? colon == bracket + 1 : colon == strchr(item, ':'))) {
		*colon = '\0';
		if (!value_read_unsigned(colon + 1, UINT16_MAX, &port) || !port)
			return false;
	}
	if (*item == '[' && bracket && !bracket[1]) {
		*bracket = '\0';
		item++;
	}
	return add_endpoint(listen, item, (uint16_t)port);
}

static void clear_endpoints(struct listen_settings *listen)
{
	memset(listen->tcp, 0, sizeof(listen->tcp));
	listen->tcp_count = 0;
}

bool endpoints_set(struct listen_settings *listen, const char *host, uint16_t port)
{
	clear_endpoints(listen);
	return host ? add_endpoint(listen, host, port) : add_loopback(listen, port);
}

void endpoints_set_port(struct listen_settings *listen, uint16_t port)
{
	const struct listen_settings before = *listen;

	clear_endpoints(listen);
	for (size_t i = 0; i < before.tcp_count; i++)
		add_endpoint(listen, before.tcp[i].host, port);
}

const struct endpoint *endpoints_find_public(const struct listen_settings *listen)
{
	for (size_t i = 0; i < listen->tcp_count; i++) {
		const char *host = listen->tcp[i].host;
		uint8_t address[16];
		bool local = strcasecmp(host, "localhost") == 0;

		if (read_address(host, address))
			local = is_ipv4(address) ? address[IPV4_OFFSET] == IN_LOOPBACKNET
						 : memcmp(address, &in6addr_loopback, 16) == 0;
		if (!local)
			return &listen->tcp[i];
	}
	return NULL;
}

static bool parse_endpoints(struct value *value)
{
	return value_is_off(value->word.text) ||
	       for_each_item(value->word.text, add_endpoint_item, value->field.at);
}

static void print_endpoints(const struct value *value, FILE *out)
{
	const struct listen_settings *listen = value->field.at;
	if (!listen->tcp_count)
		fputs("off", out);
	for (size_t i = 0; i < listen->tcp_count; i++)
		fprintf(out, strchr(listen->tcp[i].host, ':') ? "%s[%s]:%u" : "%s%s:%u",
			i ? ", " : "", listen->tcp[i].host, listen->tcp[i].port);
}

const struct value_type endpoints_type = {
	.parse = parse_endpoints,
	.print = print_endpoints,
	.adds_up = true,
	.expected = "off, or up to 8 addresses such as 127.0.0.1:13666 or [::1]:13666, with ports "
		    "from 1 to 65535",
};

static bool add_network_item(void *networks, char *item)
{
	struct network_list *list = networks;
	struct network network = { .prefix_bits = IPV6_BITS };
	const unsigned implied_bits = strchr(item, ':') ? 0 : IPV4_PREFIX_BITS;
	char *slash = strchr(item, '/');

	if (slash) {
		*slash = '\0';
		if (!value_read_unsigned(slash + 1, IPV6_BITS - implied_bits, &network.prefix_bits))
			return false;
		network.prefix_bits += implied_bits;
	}
	if (list->count == NETWORKS_MAX || !read_address(item, network.address))
		return false;
	for (unsigned bit = network.prefix_bits; bit < IPV6_BITS; bit++)
		network.address[bit / 8] &= (uint8_t) ~(0x80U >> bit % 8);
	list->networks[list->count++] = network;
	return true;
}

static bool parse_networks(struct value *value)
{
	return for_each_item(value->word.text, add_network_item, value->field.at);
}

static void print_networks(const struct value *value, FILE *out)
{
	const struct network_list *list = value->field.at;
	for (size_t i = 0; i < list->count; i++) {
		const struct network *network = &list->networks[i];
		const unsigned skipped = is_ipv4(network->address) ? IPV4_OFFSET : 0;
		char text[INET6_ADDRSTRLEN];

		inet_ntop(skipped ? AF_INET : AF_INET6, network->address + skipped, text,
			  sizeof(text));
		fprintf(out, "%s%s/%u", i ? ", " : "", text, network->prefix_bits - 8 * skipped);
	}
}

const struct value_type networks_type = {
	.parse = parse_networks,
	.print = print_networks,
	.adds_up = true,
	.expected = "up to 16 networks such as 192.168.1.0/24, fd00::/8 or 192.168.1.7",
};

// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <locale.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "graph/lookup.h"
#include "lab/hosts.h"

#define MAX_HOST	63
#define MAX_STEM	(MAX_HOST - 8)	/* leaves room to tell like names apart */

/* Resolvers ignore case. */
static bool claim(struct lookup *taken, const char *name)
{
	char *key = xstrdup(name);
	bool added;

	for (char *c = key; *c; c++)
		*c = tolower((u8)*c);
	added = lookup_add(taken, key, strlen(key), NULL);
	free(key);
	return added;
}

static void claim_hosts(struct lookup *taken, const struct layout *layout)
{
	claim(taken, "localhost");
	for (u32 node = 0; node < layout->graph.node_count; node++)
		claim(taken, layout->sites[node].host);
}

/* Resolvers read "17" and "0x1.2" as addresses, and never look them up. */
static bool is_number(const char *name)
{
	struct in_addr address;

	return !name[strspn(name, "0123456789.")] || inet_aton(name, &address);
}

static bool is_host_name(const char *name)
{
	for (const char *c = name; *c; c++)
		if (!isalnum((u8)*c) && (c == name || !c[1] || c[1] == '.' || !strchr("-_.", *c)))
			return false;
	return strlen(name) <= MAX_HOST && !is_number(name);
}

/* Drops accents where the C library knows how; other bytes stay as they are. */
static void to_ascii(const char *name, char *ascii, size_t size)
{
	locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL), before = uselocale(utf8);
	iconv_t converter = iconv_open("ASCII//TRANSLIT", "UTF-8");
	size_t in_left = strlen(name), out_left = size - 1;
	char *in = (char *)name, *out = ascii;

	if (converter != (iconv_t)-1) {
		iconv(converter, &in, &in_left, &out, &out_left);
		iconv_close(converter);
	}
	snprintf(out, out_left + 1, "%s", in);
	uselocale(before);
	if (utf8)
		freelocale(utf8);
}

/* The name's letters and digits, with a hyphen for each run of anything else. */
static char *stem_of(const char *name)
{
	char ascii[FTR_MAX_NAME + 1], stem[MAX_STEM + 1];
	size_t len = 0;

	to_ascii(name, ascii, sizeof(ascii));
	for (const char *c = ascii; *c && len < MAX_STEM; c++) {
		if (isalnum((u8)*c))
			stem[len++] = *c;
		else if (len && stem[len - 1] != '-')
			stem[len++] = '-';
	}
	stem[len - (len && stem[len - 1] == '-')] = '\0';
	return xasprintf("%s%s", !len ? "node" : is_number(stem) ? "n" : "", stem);
}

static char *invent(struct lookup *taken, const char *name)
{
	char *stem = stem_of(name), *host = xstrdup(stem);

	for (u32 number = 2; !claim(taken, host); number++) {
		free(host);
		host = xasprintf("%s-%u", stem, number);
	}
	free(stem);
	return host;
}

void hosts_assign(struct layout *layout, const struct layout *old)
{
	struct lookup taken = {};

	claim_hosts(&taken, old);
	for (u32 node = 0; node < layout->graph.node_count; node++) {
		const char *name = layout_name(layout, node);
		u32 before = layout_node_named(old, name);

		if (before != NO_NODE)
			layout->sites[node].host = xstrdup(old->sites[before].host);
		else if (is_host_name(name) && claim(&taken, name))
			layout->sites[node].host = xstrdup(name);
	}
	for (u32 node = 0; node < layout->graph.node_count; node++)
		if (!layout->sites[node].host)
			layout->sites[node].host = invent(&taken, layout_name(layout, node));
	lookup_free(&taken);
}

static void print_hosts(const struct layout *layout, FILE *file)
{
	struct lookup taken = {};

	claim_hosts(&taken, layout);
	fputs("127.0.0.1 localhost\n::1 localhost ip6-localhost ip6-loopback\n", file);
	for (u32 i = 0; i < layout->graph.node_count; i++) {
		const struct node *node = &layout->graph.nodes[i];
		/* The file's syntax can carry accents, quotes and slashes. */
		bool also = !strpbrk(node->name, " #") && !is_number(node->name) &&
			    claim(&taken, node->name);
		char address[2][INET6_ADDRSTRLEN];

		inet_ntop(AF_INET6, &node->address6, address[0], sizeof(*address));
		inet_ntop(AF_INET, &node->address4, address[1], sizeof(*address));
		for (unsigned int family = 0; family < 2; family++)
			fprintf(file, "%s %s%s%s\n", address[family], layout->sites[i].host,
				also ? " " : "", also ? node->name : "");
	}
	lookup_free(&taken);
}

int hosts_write(const struct layout *layout, const char *path)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644), status = 0;
	size_t len = 0;
	char *text = NULL;
	FILE *file = open_memstream(&text, &len);

	if (file) {
		print_hosts(layout, file);
		fclose(file);
	}
	if (!file || fd < 0 || fchmod(fd, 0644) || write(fd, text, len) != (ssize_t)len ||
	    ftruncate(fd, len))
		status = fail(STATUS_SYSTEM, "cannot write %s: %s", path,
			      strerror(errno ?: ENOSPC));
	if (fd >= 0)
		close(fd);
	free(text);
	return status;
}

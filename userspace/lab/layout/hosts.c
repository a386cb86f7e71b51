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
#include "lab/layout/hosts.h"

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

static char *make_host(struct lookup *taken, const char *name)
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
			layout->sites[node].host = make_host(&taken, layout_name(layout, node));
	lookup_free(&taken);
}

static void print_hosts(const struct layout *layout, FILE *file)
{
	struct lookup taken = {};

	claim_hosts(&taken, layout);
	fputs("127.0.0.1 localhost\n::1 localhost ip6-localhost ip6-loopback\n", file);
	for (u32 i = 0; i < layout->graph.node_count; i++) {
		const struct node *node = &layout->graph.nodes[i];
		/* The node's own name is an alias, unless a hosts file cannot express it. */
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

/*
 * A node may be called "3", so the host in a command line is found by the
 * program's own syntax: in `ping -c 3 3` only the last word is a node.
 */
struct program {
	const char *names;	/* each between spaces */
	const char *valued;	/* the short options that take a value */
	char host_option;	/* 0 if the host is an operand */
	unsigned int operand;	/* which, from 0 */
};

static const struct program programs[] = {
	{ " ping ping4 ping6 ", "ceFiIlmMNpQsStTwW", 0, 0 },
	{ " traceroute traceroute6 ", "fgilmMNOpPqstwz", 0, 0 },
	{ " tracepath ", "lmp", 0, 0 },
	{ " mtr ", "aBcEfFGiILmMoPQsUyZ", 0, 0 },
	{ " nc ", "ceGgIiMmOoPpqsTVWwXx", 0, 0 },
	{ " ssh ", "BbcDEeFIiJLlmOoPpQRSWw", 0, 0 },
	{ " getent ", "s", 0, 1 },
	{ " iperf iperf3 ", "", 'c', 0 },
};

static const struct program *find_program(const char *path)
{
	const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
	size_t len = strlen(name);

	for (const struct program *p = programs; len && p < programs + ARRAY_SIZE(programs); p++)
		for (const char *at = p->names; (at = strstr(at + 1, name));)
			if (at[-1] == ' ' && at[len] == ' ')
				return p;
	return NULL;
}

/* Returns NULL if there is no host, or if a long option makes its position uncertain. */
static char **find_host(const struct program *program, char **argv)
{
	unsigned int operands = 0;

	for (; *argv; argv++) {
		const char *word = *argv, *valued;

		if (program->host_option) {
			if (word[0] == '-' && word[1] == program->host_option && !word[2])
				return argv + 1;
		} else if (word[0] != '-') {
			if (operands++ == program->operand)
				return argv;
		} else if (word[1] == '-') {
			if (!word[2] && operands == program->operand)
				return argv + 1;
			if (!strchr(word, '='))
				return NULL;
		} else {
			valued = strpbrk(word, program->valued);
			argv += valued && !valued[1] && argv[1];
		}
	}
	return NULL;
}

void hosts_translate(const struct layout *layout, char **argv)
{
	const struct program *program = find_program(argv[0]);
	char **host = program ? find_host(program, argv + 1) : NULL;
	u32 node = host && *host ? layout_node_named(layout, *host) : NO_NODE;

	if (node != NO_NODE)
		*host = layout->sites[node].host;
}

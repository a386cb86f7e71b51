// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the host in a command line. A node may be called "3", so the word is
 * found by the program's own syntax: in `ping -c 3 3` only the last is a node.
 */
#include "lab/hosts.h"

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

/* NULL where there is none, or where a long option leaves it in doubt. */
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

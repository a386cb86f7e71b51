// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "base/memory.h"
#include "compile/protect.h"
#include "graph/name.h"

#define CLASSES 64

static bool is_digit_in(char digit, char least, char most)
{
	return digit >= least && digit <= most;
}

/* Returns CLASSES or more if @word is neither a number nor a name from RFC 2474, 2597 or 3246. */
static unsigned long dscp_of(const char *word)
{
	unsigned long number;
	char *end;

	if (!strcasecmp(word, "ef"))
		return 46;
	if (!strncasecmp(word, "cs", 2) && is_digit_in(word[2], '0', '7') && !word[3])
		return 8UL * (word[2] - '0');
	if (!strncasecmp(word, "af", 2) && is_digit_in(word[2], '1', '4') &&
	    is_digit_in(word[3], '1', '3') && !word[4])
		return 8UL * (word[2] - '0') + 2UL * (word[3] - '0');
	number = strtoul(word, &end, strncasecmp(word, "0x", 2) ? 10 : 16);
	return isdigit((unsigned char)*word) && !*end ? number : CLASSES;
}

static int take_classes(const char *list, u64 *classes)
{
	char *copy = xstrdup(list), *rest = copy, *word;
	int status = 0;

	while (!status && (word = strsep(&rest, ", "))) {
		unsigned long dscp = dscp_of(word);

		if (!strcasecmp(word, "all"))
			*classes = U64_MAX;
		else if (dscp < CLASSES)
			*classes |= 1ULL << dscp;
		else if (*word || (!rest && !*classes))
			status = fail(STATUS_INPUT,
				      "--protect takes 'all' or DSCP values, from 0 to 63 or as ef, af41 or cs6, not '%s'",
				      word);
	}
	free(copy);
	return status;
}

static int choose_node(const struct graph *graph, const char *given, bool *chosen)
{
	char *name = name_normalize(given);
	u32 node = 0;

	while (node < graph->node_count && strcmp(graph->nodes[node].name, name ?: given) != 0)
		node++;
	free(name);
	if (node == graph->node_count)
		return fail(STATUS_INPUT, "--protect-to: the topology has no node '%s'", given);
	chosen[node] = true;
	return 0;
}

static int take_nodes(const struct args *args, const struct graph *graph,
		      struct protection *protection)
{
	bool *chosen = xcalloc(graph->node_count, sizeof(bool));
	bool all = !args_has(args, "--protect-to");
	const struct given_flag *flag = NULL;
	int status = 0;

	while (!status && (flag = args_next(args, "--protect-to", flag)))
		status = choose_node(graph, flag->values[0], chosen);
	for (u32 node = 0; node < graph->node_count && !status; node++) {
		if (!all && !chosen[node])
			continue;
		if (protection->count < MAX_PROTECTED)
			protection->nodes[protection->count++] = node;
		else
			status = fail(STATUS_INPUT,
				      "at most %u nodes can receive twins; name them with --protect-to NODE",
				      MAX_PROTECTED);
	}
	free(chosen);
	return status;
}

int protection_take(const struct args *args, const struct graph *graph,
		    struct protection *protection)
{
	const char *classes = args_text(args, "--protect");

	if (classes)
		return take_classes(classes, &protection->classes) ?:
		       graph ? take_nodes(args, graph, protection) : 0;
	if (args_has(args, "--protect-to"))
		return fail(STATUS_INPUT, "--protect-to needs --protect, to say which traffic");
	return 0;
}

char *protected_classes_text(u64 classes)
{
	char list[3 * CLASSES + 1];
	int len = 0;

	if (!classes || classes == U64_MAX)
		return xstrdup(classes ? "all" : "none");
	for (; classes; classes &= classes - 1)
		len += snprintf(list + len, sizeof(list) - len, ",%d", __builtin_ctzll(classes));
	return xstrdup(list + 1);
}

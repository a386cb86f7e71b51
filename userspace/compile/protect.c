// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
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
		if (!strcasecmp(word, "all"))
			*classes = U64_MAX;
		else if (dscp_of(word) < CLASSES)
			*classes |= 1ULL << dscp_of(word);
		else if (*word || (!rest && !*classes))
			status = fail(STATUS_INPUT,
				      "--protect takes 'all' or DSCP values, from 0 to 63 or as ef, af41 or cs6, not '%s'",
				      word);
	}
	free(copy);
	return status;
}

static int add_node(struct protection *protection, const struct graph *graph, const char *given)
{
	char *name = name_normalize(given);
	u32 node = 0;

	while (node < graph->node_count && strcmp(graph->nodes[node].name, name ?: given) != 0)
		node++;
	free(name);
	if (node == graph->node_count)
		return fail(STATUS_INPUT, "--protect-to: the topology has no node '%s'", given);
	for (u32 i = 0; i < protection->count; i++)
		if (protection->nodes[i] == node)
			return 0;
	if (protection->count == MAX_PROTECTED)
		return fail(STATUS_INPUT, "--protect-to takes at most %u nodes", MAX_PROTECTED);
	protection->nodes[protection->count++] = node;
	return 0;
}

void protect_every_node(struct protection *protection, const struct graph *graph)
{
	for (protection->count = 0; protection->count < graph->node_count; protection->count++)
		protection->nodes[protection->count] = protection->count;
}

int protection_take(const struct args *args, const struct graph *graph,
		    struct protection *protection)
{
	const char *classes = args_text(args, "--protect");
	const struct given_flag *flag = NULL;
	int status;

	if (!classes)
		return args_has(args, "--protect-to") ?
		       fail(STATUS_INPUT, "--protect-to needs --protect, to say which traffic") : 0;
	status = take_classes(classes, &protection->classes);
	while (!status && graph && (flag = args_next(args, "--protect-to", flag)))
		status = add_node(protection, graph, flag->values[0]);
	if (status || !graph || protection->count)
		return status;
	if (graph->node_count > MAX_PROTECTED)
		return fail(STATUS_INPUT,
			    "twins to all %u nodes would make the tables too large; name up to %u destinations with --protect-to NODE",
			    graph->node_count, MAX_PROTECTED);
	protect_every_node(protection, graph);
	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/memory.h"
#include "graph/addresses.h"
#include "graph/build.h"
#include "graph/shares.h"

/* The most digits that survive conversion from text to a double and back. */
#define DIGITS 15

struct decimal {
	u64 digits;
	int exponent;
};

u32 graph_add_node(struct graph *graph, const char *name)
{
	char *own = name ? xstrdup(name) : xasprintf("%u", graph->node_count);

	array_push(graph->nodes, graph->node_count)->name = own;
	return graph->node_count - 1;
}

u32 graph_add_link(struct graph *graph, u32 u, u32 v, u64 weight)
{
	*array_push(graph->links, graph->link_count) =
		(struct link){ .end = { u, v }, .weight = weight };
	return graph->link_count - 1;
}

/* The decimal that was written for @length, with no zeroes at the end of its fraction. */
static struct decimal decimal_of(double length)
{
	struct decimal decimal;
	char text[32], *end;

	if (length <= FTR_MAX_WEIGHT && length == (double)(u64)length)
		return (struct decimal){ .digits = (u64)length };
	snprintf(text, sizeof(text), "%.*e", DIGITS - 1, length);
	text[1] = text[0];	/* overwrites the decimal point */
	decimal.digits = strtoull(text + 1, &end, 10);
	decimal.exponent = (int)strtol(end + 1, NULL, 10) - (DIGITS - 1);
	for (; decimal.digits % 10 == 0; decimal.exponent++)
		decimal.digits /= 10;
	return decimal;
}

/* In units of 10^@exponent, rounded up; any value over FTR_MAX_WEIGHT means too many. */
static u64 in_units(struct decimal decimal, int exponent)
{
	for (; decimal.exponent > exponent && decimal.digits <= FTR_MAX_WEIGHT; decimal.exponent--)
		decimal.digits *= 10;
	for (; decimal.exponent < exponent && decimal.digits > 1; decimal.exponent++)
		decimal.digits = DIV_ROUND_UP(decimal.digits, 10);
	return decimal.digits;
}

void graph_set_lengths(struct graph *graph, const double *lengths)
{
	struct decimal *decimals = xcalloc(graph->link_count, sizeof(*decimals));
	u32 longest = 0;

	graph->exponent = 0;
	for (u32 link = 0; link < graph->link_count; link++) {
		decimals[link] = decimal_of(lengths[link]);
		graph->exponent = min_t(int, graph->exponent, decimals[link].exponent);
		if (lengths[link] > lengths[longest])
			longest = link;
	}
	while (in_units(decimals[longest], graph->exponent) > FTR_MAX_WEIGHT)
		graph->exponent++;
	for (u32 link = 0; link < graph->link_count; link++)
		graph->links[link].weight = in_units(decimals[link], graph->exponent);
	free(decimals);
}

int graph_finish(struct graph *graph, const struct graph *previous)
{
	return graph_index(graph) ?: graph_number_shares(graph) ?:
	       graph_assign_addresses(graph, previous);
}

// SPDX-License-Identifier: GPL-2.0-only
#include "base/error.h"
#include "base/memory.h"
#include "graph/lookup.h"
#include "graph/prefix.h"
#include "graph/shares.h"

/* What is known of one prefix while the graph's prefixes are numbered. */
struct census {
	u32 owners;
	u32 number;	/* plus 1, once it has one */
};

static int by_number(const void *left, const void *right)
{
	const struct share *a = left, *b = right;

	return (a->number > b->number) - (a->number < b->number);
}

static void keep_alone(struct node *node, const struct share *share)
{
	char text[PREFIX_TEXT_BYTES];

	if (share->preference != DEFAULT_PREFERENCE || share->interface[0])
		warning("only '%s' has %s, so its preference and dev have no effect", node->name,
			prefix_print(&share->prefix, text));
	*array_push(node->prefixes, node->prefix_count) = share->prefix;
}

/* Until now, a share's number is its prefix's place in @census. */
static int number_node(struct graph *graph, struct node *node, struct census *census)
{
	char text[PREFIX_TEXT_BYTES];
	u32 kept = 0;

	for (u32 i = 0; i < node->share_count; i++) {
		struct share share = node->shares[i];
		struct census *entry = &census[share.number];

		if (entry->owners == 1) {
			keep_alone(node, &share);
			continue;
		}
		if (entry->owners > FTR_MAX_OWNERS)
			return fail(STATUS_INPUT, "%s has %u owners, and the limit is %u",
				    prefix_print(&share.prefix, text), entry->owners,
				    FTR_MAX_OWNERS);
		entry->number = entry->number ?: ++graph->shared_count;
		share.number = entry->number - 1;
		node->shares[kept++] = share;
	}
	node->share_count = kept;
	if (kept)
		qsort(node->shares, kept, sizeof(*node->shares), by_number);
	return 0;
}

int graph_number_shares(struct graph *graph)
{
	struct node *node, *end = graph->nodes + graph->node_count;
	struct lookup prefixes = {};
	struct census *census;
	size_t count = 0;
	int status = 0;

	for (node = graph->nodes; node < end; node++)
		count += node->share_count;
	census = xcalloc(count, sizeof(*census));
	for (node = graph->nodes; node < end; node++) {
		for (u32 i = 0; i < node->share_count; i++) {
			struct share *share = &node->shares[i];

			lookup_add(&prefixes, &share->prefix, sizeof(share->prefix),
				   &share->number);
			census[share->number].owners++;
		}
	}
	for (node = graph->nodes; !status && node < end; node++)
		status = number_node(graph, node, census);
	lookup_free(&prefixes);
	free(census);
	if (!status && graph->shared_count > FTR_MAX_SHARED)
		return fail(STATUS_INPUT, "%u prefixes have several owners, and the limit is %u",
			    graph->shared_count, FTR_MAX_SHARED);
	return status;
}

static int by_prefix_and_rank(const void *left, const void *right)
{
	const struct owner *a = left, *b = right;

	return by_number(a->share, b->share) ?: b->share->preference - a->share->preference ?:
	       (a->node > b->node) - (a->node < b->node);
}

struct owner *graph_owners(const struct graph *graph, u32 *count)
{
	struct owner *owners = NULL;

	*count = 0;
	for (u32 node = 0; node < graph->node_count; node++)
		for (u32 i = 0; i < graph->nodes[node].share_count; i++)
			*array_push(owners, *count) =
				(struct owner){ node, &graph->nodes[node].shares[i] };
	if (owners)
		qsort(owners, *count, sizeof(*owners), by_prefix_and_rank);
	return owners;
}

void graph_print_shares(const struct graph *graph, const char *lead, FILE *out)
{
	char text[PREFIX_TEXT_BYTES];
	u32 count;
	struct owner *owners = graph_owners(graph, &count);

	for (u32 i = 0; i < count; i++) {
		const struct share *share = owners[i].share;
		const struct share *before = i ? owners[i - 1].share : NULL;

		if (!before || before->number != share->number)
			fprintf(out, "%s%s is shared by ", lead, prefix_print(&share->prefix, text));
		else
			fputs(before->preference == share->preference ? ", " : "; then ", out);
		fputs(graph->nodes[owners[i].node].name, out);
		if (share->interface[0])
			fprintf(out, " (dev %s)", share->interface);
		if (i + 1 == count || owners[i + 1].share->number != share->number)
			fputc('\n', out);
	}
	free(owners);
}

const struct share *node_share(const struct node *node, u32 number)
{
	const struct share key = { .number = number };

	if (!node->share_count)
		return NULL;
	return bsearch(&key, node->shares, node->share_count, sizeof(key), by_number);
}

struct match {
	const struct prefix *address;
	int len;
	u32 node;
	u32 number;
};

static void try_prefix(struct match *match, const struct prefix *prefix, u32 node, u32 number)
{
	if (prefix->len > match->len && prefix_contains(prefix, match->address))
		*match = (struct match){ match->address, prefix->len, node, number };
}

u32 graph_match(const struct graph *graph, const struct prefix *address, u32 *number)
{
	struct match match = { address, -1, NO_NODE, FTR_NOT_SHARED };
	struct prefix own;

	for (u32 v = 0; v < graph->node_count; v++) {
		const struct node *node = &graph->nodes[v];

		if (node_address(node, address->family, &own))
			try_prefix(&match, &own, v, FTR_NOT_SHARED);
		for (u32 i = 0; i < node->prefix_count; i++)
			try_prefix(&match, &node->prefixes[i], v, FTR_NOT_SHARED);
		for (u32 i = 0; i < node->share_count; i++)
			try_prefix(&match, &node->shares[i].prefix, v, node->shares[i].number);
	}
	*number = match.number;
	return match.node;
}

// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/plural.h"
#include "base/suggest.h"
#include "graph/build.h"
#include "graph/name.h"
#include "topology/draft.h"
#include "topology/given.h"
#include "topology/underlay.h"

/* Rounding that lengthens a link by more than this is worth a warning. */
#define NOTICEABLE 1.001

static const char *const interface_keys[] = {
	"source_interface source_port sourceport",
	"target_interface target_port targetport",
};

int check_nesting(unsigned int depth)
{
	if (depth > READ_MAX_NESTING)
		return fail(STATUS_INPUT, "this is nested deeper than the limit of %u levels",
			    READ_MAX_NESTING);
	return 0;
}

static int set_label(struct draft_node *node, const char *text, bool is_label)
{
	char *name;

	if (node->labelled)
		return 0;
	if (name_clean(text, &name))
		return STATUS_INPUT;
	if (name) {
		free(node->node.name);
		node->node.name = name;
		node->labelled = is_label;
	}
	return 0;
}

int draft_node_attribute(struct draft *draft, const char *key, const char *value)
{
	if (is_among(key, "label name"))
		return set_label(&draft->node, value, !strcasecmp(key, "label"));
	if (is_among(key, "address6 address4 prefixes"))
		return give_attribute(&draft->given, &draft->node.node, key, value);
	draft_node_coordinate(draft, key, value);
	return give_underlay_attribute(&draft->node.node, key, value);
}

int draft_link_interface(struct draft *draft, int side, const char *name)
{
	free(draft->link.link.interface[side]);
	return name_clean(name, &draft->link.link.interface[side]);
}

void draft_link_weight(struct draft *draft, const char *value)
{
	if (!*skip_blanks(value) || (draft->weight && !strcmp(draft->weight, "none")))
		return;
	free(draft->weight_text);
	draft->weight_text = xstrdup(value);
	draft->weight_line = draft->place.line;
}

int draft_link_attribute(struct draft *draft, const char *key, const char *value)
{
	unsigned int rank = draft_weight_rank(draft, key);

	if (!*skip_blanks(value))
		return 0;
	if (draft->weight && draft->attributes.count < READ_MAX_COLUMNS)
		lookup_add(&draft->attributes, key, strlen(key), NULL);
	if (rank && rank == draft->weight_rank && draft->weight_text &&
	    strcmp(value, draft->weight_text) != 0)
		return fail(STATUS_INPUT, "this link has two values of '%.80s'", key);
	if (rank > draft->weight_rank) {
		draft->weight_rank = rank;
		lookup_add(&draft->weight_keys, key, strlen(key), NULL);
		draft_link_weight(draft, value);
	}
	for (int side = 0; side < 2; side++)
		if (is_among(key, interface_keys[side]))
			return draft_link_interface(draft, side, value);
	return draft_link_quantities(draft, key, value);
}

static int find_node(struct draft *draft, const char *id, u32 *node)
{
	char *normal = NULL;
	bool added;

	if (!name_is_plain(id)) {
		normal = name_normalize(id);
		if (!normal)
			return fail(STATUS_INPUT, CONTROL_IN_NAME);
		id = normal;
	}
	added = lookup_add(&draft->ids, id, strlen(id), node);
	free(normal);
	if (!added)
		return 0;
	array_push(draft->nodes, draft->node_count)->line = draft->place.line;
	if (draft->node_count > FTR_MAX_NODES)
		return fail(STATUS_INPUT, "there are more nodes than the limit of %u",
			    FTR_MAX_NODES);
	return 0;
}

int draft_mention_node(struct draft *draft, const char *id)
{
	u32 node;

	return find_node(draft, id, &node);
}

int draft_mention_segment(struct draft *draft, const char *id)
{
	u32 node;

	if (find_node(draft, id, &node))
		return STATUS_INPUT;
	draft->nodes[node].segment = true;
	return 0;
}

int draft_add_node(struct draft *draft, const char *id)
{
	u32 node;

	if (find_node(draft, id, &node))
		return STATUS_INPUT;
	if (draft->nodes[node].declared)
		return fail(STATUS_INPUT, "node '%.255s' is declared twice, first on line %u", id,
			    draft->nodes[node].line);
	draft->node.declared = true;
	draft->node.line = draft->place.line;
	draft->nodes[node] = draft->node;
	draft->node = (struct draft_node){};
	return 0;
}

void draft_drop_link(struct draft *draft)
{
	link_free(&draft->link.link);
	free(draft->weight_text);
	draft->link = (struct draft_link){};
	draft->weight_text = NULL;
	draft->weight_rank = 0;
}

static int keep_link(struct draft *draft)
{
	if (draft->link_count == READ_MAX_ARCS)
		return fail(STATUS_INPUT, "there are more links than the limit of %u",
			    FTR_MAX_LINKS);
	if (draft->weight_text && draft_parse_weight(draft))
		return STATUS_INPUT;
	*array_push(draft->links, draft->link_count) = draft->link;
	draft->link = (struct draft_link){};
	return 0;
}

int draft_add_link(struct draft *draft, const char *from, const char *to)
{
	struct draft_link *link = &draft->link;

	link->line = draft->place.line;
	if (find_node(draft, from, &link->link.end[0]) || find_node(draft, to, &link->link.end[1]))
		return STATUS_INPUT;
	if (link->link.end[0] == link->link.end[1])
		tally_add(&draft->loops, link->line);
	else if (keep_link(draft))
		return STATUS_INPUT;
	draft_drop_link(draft);
	return 0;
}

static int check_declared(struct draft *draft)
{
	for (u32 node = 0; draft->declares_nodes && node < draft->node_count; node++) {
		struct suggestion near = { .word = lookup_key(&draft->ids, node) };

		if (draft->nodes[node].declared)
			continue;
		for (u32 other = 0; other < draft->node_count; other++)
			if (draft->nodes[other].declared)
				suggest(&near, lookup_key(&draft->ids, other));
		draft->place.line = draft->nodes[node].line;
		return fail(STATUS_INPUT, "this link ends at '%.255s', which is not a node%s",
			    near.word, near.hint);
	}
	return 0;
}

static void move_nodes(struct draft *draft, struct graph *graph)
{
	for (u32 node = 0; node < draft->node_count; node++)
		*array_push(graph->nodes, graph->node_count) = draft->nodes[node].node;
	draft->node_count = 0;
}

static void move_links(struct draft *draft, struct graph *graph)
{
	double *lengths = xcalloc(draft->link_count, sizeof(*lengths));
	struct tally rounded = {};
	u32 link = 0;

	for (u32 i = 0; i < draft->link_count; i++) {
		struct draft_link *from = &draft->links[i];

		if (from->paired) {
			link_free(&from->link);
			continue;
		}
		link = graph->link_count;
		*array_push(graph->links, graph->link_count) = from->link;
		lengths[link] = from->length;
		draft->links[link].line = from->line;
	}
	draft->link_count = 0;
	graph_set_lengths(graph, lengths);
	for (link = 0; link < graph->link_count; link++)
		if (graph_length(graph->exponent, graph->links[link].weight) >
		    NOTICEABLE * lengths[link])
			tally_add(&rounded, draft->links[link].line);
	if (rounded.count)
		place_warn(&draft->place, rounded.line,
			   "the weights span too wide a range; rounded %u up to a multiple of %g",
			   rounded.count, graph_length(graph->exponent, 1));
	free(lengths);
}

int draft_finish(struct draft *draft, struct graph *graph)
{
	draft->place.line = 0;
	if (!draft->node_count)
		return fail(STATUS_INPUT, NO_NODES);
	if (check_declared(draft) || draft_name_nodes(draft) || draft_expand_segments(draft))
		return STATUS_INPUT;
	graph->geographic = draft_place_nodes(draft);
	if (draft_weigh_links(draft, graph->geographic) ||
	    draft_check_quantities(draft, graph->geographic))
		return STATUS_INPUT;
	if (draft->loops.count)
		place_warn(&draft->place, draft->loops.line, "skipped %u self loop%s",
			   draft->loops.count, plural(draft->loops.count));
	draft_pair_arcs(draft);
	move_nodes(draft, graph);
	move_links(draft, graph);
	if (graph->link_count > FTR_MAX_LINKS)
		return fail(STATUS_INPUT, "there are %u links; the limit is %u", graph->link_count,
			    FTR_MAX_LINKS);
	return 0;
}

void draft_free(struct draft *draft)
{
	for (u32 node = 0; node < draft->node_count; node++)
		node_free(&draft->nodes[node].node);
	for (u32 link = 0; link < draft->link_count; link++)
		link_free(&draft->links[link].link);
	node_free(&draft->node.node);
	link_free(&draft->link.link);
	for (enum quantity quantity = 0; quantity < QUANTITIES; quantity++) {
		free(draft->quantities[quantity].key);
		free(draft->quantities[quantity].complaint);
	}
	free(draft->nodes);
	free(draft->links);
	free(draft->weight_text);
	for (size_t i = 0; i < ARRAY_SIZE(draft->columns); i++)
		free(draft->columns[i]);
	buffer_free(&draft->notes);
	lookup_free(&draft->weight_keys);
	lookup_free(&draft->ids);
	lookup_free(&draft->attributes);
	lookup_free(&draft->given);
}

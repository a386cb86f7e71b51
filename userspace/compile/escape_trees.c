// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "compile/escape_trees.h"
#include "core/decode/escape.h"
#include "tree/cut_labels.h"
#include "tree/escapes.h"

/*
 * A hub is a node with more links than a threshold, which is the least power of two at which a
 * label names few hubs: on average one, or one for every few of its trees, so that the directory
 * does not double. The source learns the links of any other node one by one.
 */
#define LEAST_THRESHOLD		2
#define MOST_THRESHOLD		64
#define TREES_PER_HUB		3

/* Past these limits, the promise for dead nodes is given up. */
#define MOST_HUBS_IN_LABEL	64
#define MOST_TREES		16

struct maker {
	struct plan *plan;
	const struct graph *graph;
	struct search search;
	struct tree tree;
	struct escapes escapes;
	bool *is_hub;		/* by node: the current tree is to serve it */
	bool *is_left;		/* by node: it has not, so the next one is to */
	bool complete;
	/* By member: the bytes and the hubs in its list of chains. */
	u32 *entries_len;
	u8 *hubs_above;
};

static void choose_hubs(struct maker *maker)
{
	const struct tree *tree = &maker->tree;
	u32 threshold = LEAST_THRESHOLD;
	u64 trees = 0;

	for (u32 dfs = 0; dfs < tree->count; dfs++)
		trees += maker->plan->homes[tree->members[dfs].node].count;
	for (; threshold < MOST_THRESHOLD; threshold *= 2) {
		u64 entries = 0;

		for (u32 dfs = 0; dfs < tree->count; dfs++)
			if (graph_degree(maker->graph, tree->members[dfs].node) > threshold)
				entries += tree->members[dfs].size - 1;
		if (entries <= tree->count || entries * TREES_PER_HUB <= trees)
			break;
	}
	for (u32 dfs = 0; dfs < tree->count; dfs++) {
		u32 node = tree->members[dfs].node;

		maker->is_hub[node] = graph_degree(maker->graph, node) > threshold;
	}
}

/* A hub that the tree has reached, and the next arc that it may be continued by. */
struct waiting_hub {
	u32 visit;
	u32 arc;
};

/* Adds the node at the end of @arc as a child of the visit @parent, unless it is in the tree. */
static void attach(struct search *search, u32 parent, u32 arc)
{
	const struct graph *graph = search->graph;

	if (search_has(search, graph->arcs[arc].to))
		return;
	search->index_of[graph->arcs[arc].to] = search->count;
	search->visits[search->count++] = (struct visit){
		.distance = search->visits[parent].distance +
			    graph->links[graph->arcs[arc].link].weight,
		.node = graph->arcs[arc].to,
		.parent = parent,
		.arc = arc,
	};
}

/* The arc to the neighbour of highest degree, which is a good centre for a tree without @node. */
static u32 arc_to_busiest(const struct maker *maker, u32 node)
{
	const struct graph *graph = maker->graph;
	u32 best = graph->first[node];

	for (u32 arc = best; arc < graph->first[node + 1]; arc++)
		if (graph_degree(graph, graph->arcs[arc].to) >
		    graph_degree(graph, graph->arcs[best].to))
			best = arc;
	return best;
}

/*
 * Grows a spanning tree from the hub @root that passes through a hub only when nothing else is
 * left, and through @root last of all. So the root's subtrees are the components that are left
 * without it. It needs no chains, and every such tree therefore serves at least one more hub.
 */
static void grow_round_hubs(struct maker *maker, u32 root)
{
	const struct graph *graph = maker->graph;
	struct search *search = &maker->search;
	struct waiting_hub *hubs = xcalloc(component_of(&maker->plan->components, root)->nodes,
					   sizeof(*hubs));
	u32 waiting = 0, at = 0;

	search->count = 1;
	search->visits[0] = (struct visit){ .node = root };
	search->index_of[root] = 0;
	attach(search, 0, arc_to_busiest(maker, root));
	for (;;) {
		struct waiting_hub *hub;

		for (; at < search->count; at++) {
			u32 node = search->visits[at].node, arc = graph->first[node];

			if (maker->is_hub[node]) {
				hubs[waiting++] = (struct waiting_hub){ at, arc };
				continue;
			}
			for (; arc < graph->first[node + 1]; arc++)
				attach(search, at, arc);
		}
		if (!waiting)
			break;
		hub = &hubs[waiting - 1];
		attach(search, hub->visit, hub->arc);
		if (++hub->arc == graph->first[search->visits[hub->visit].node + 1])
			waiting--;
	}
	free(hubs);
}

static void put_chain(struct buffer *out, struct maker *maker, u32 dfs)
{
	const struct node_escape *chain = &maker->escapes.round_node[dfs];
	const struct tree *tree = &maker->tree;
	u32 hub = tree->members[tree->members[dfs].parent].node;
	const struct graph *graph = maker->graph;
	/* All chains round the root lead through one small piece, so a large root gets a tree. */
	bool later = chain->crossings > FTR_ESCAPE_CROSSINGS ||
		     (chain->first && !tree->members[dfs].parent &&
		      graph_degree(graph, hub) > MOST_THRESHOLD);

	put_varint(out, hub);
	put_varint(out, chain->main_piece);
	put_varint(out, later ? FTR_ESCAPE_LATER : chain->crossings);
	if (later) {
		maker->is_left[hub] = true;
		return;
	}
	for (; chain->first; chain = &maker->escapes.round_node[chain->sibling]) {
		const u32 ends[2] = { chain->first->from, chain->first->to };
		struct ftr_crossing crossing = { .link = graph->arcs[chain->first->arc].link };

		crossing.weight = graph->links[crossing.link].weight;
		for (int side = 0; side < 2; side++) {
			crossing.port[side] = graph_port(graph, crossing.link,
							 tree->members[ends[side]].node);
			crossing.end[side] = tree_place(tree, ends[side]);
		}
		put_crossing(out, &crossing);
	}
}

/* A member's chains are its parent's and at most one more, so one buffer serves in DFS order. */
static void write_labels(struct maker *maker, u32 id)
{
	const struct tree *tree = &maker->tree;
	struct buffer entries = {};

	for (u32 dfs = 0; dfs < tree->count; dfs++) {
		const struct node_escape *chain = &maker->escapes.round_node[dfs];
		const struct member *member = &tree->members[dfs];
		struct buffer *label = &maker->plan->escape_labels[member->node];
		struct ftr_place place = tree_place(tree, dfs);
		u8 hubs = dfs ? maker->hubs_above[member->parent] : 0;

		entries.len = dfs ? maker->entries_len[member->parent] : 0;
		if (maker->is_hub[tree->members[member->parent].node] &&
		    (chain->first || chain->main_piece)) {
			if (hubs < MOST_HUBS_IN_LABEL) {
				put_chain(&entries, maker, dfs);
				hubs++;
			} else {
				maker->complete = false;
			}
		}
		maker->entries_len[dfs] = entries.len;
		maker->hubs_above[dfs] = hubs;
		put_varint(label, id);
		put_place(label, &place);
		put_blob(label, entries.data, entries.len);
	}
	buffer_free(&entries);
}

/* Makes tree @number of each component that needs it. Returns false if none does. */
static bool make_trees(struct maker *maker, u32 number, escape_tree_fn *take, void *context)
{
	const struct components *components = &maker->plan->components;
	u32 nodes = maker->graph->node_count, id = nodes + maker->plan->tree_count + number;
	bool *done = xcalloc(components->count, sizeof(bool)), any = false;

	memcpy(maker->is_hub, maker->is_left, nodes * sizeof(bool));
	memset(maker->is_left, 0, nodes * sizeof(bool));
	for (u32 i = 0; i < nodes; i++) {
		u32 root = components->by_degree[i];
		const struct component *component = component_of(components, root);

		/* Where there is no cycle, the first dead link shows that there is no way round. */
		if (done[components->of[root]] || component->links < component->nodes ||
		    (number ? !maker->is_hub[root] :
			      graph_degree(maker->graph, root) <= LEAST_THRESHOLD))
			continue;
		done[components->of[root]] = true;
		any = true;
		if (number)
			grow_round_hubs(maker, root);
		else
			search_run(&maker->search, &root, 1, NO_LIMITS);
		tree_build(&maker->tree, &maker->search, maker->plan->options->f ?: 1, 0);
		if (!number)
			choose_hubs(maker);
		escapes_find(&maker->escapes, &maker->tree, true);
		write_labels(maker, id);
		take(context, &maker->tree, id);
	}
	free(done);
	return any;
}

void escape_trees_make(struct plan *plan, struct net_summary *summary, escape_tree_fn *take,
		       void *context)
{
	u32 nodes = plan->graph->node_count;
	struct maker maker = {
		.plan = plan,
		.graph = plan->graph,
		.is_hub = xcalloc(nodes, sizeof(bool)),
		.is_left = xcalloc(nodes, sizeof(bool)),
		.complete = true,
		.entries_len = xcalloc(nodes, sizeof(u32)),
		.hubs_above = xcalloc(nodes, sizeof(u8)),
	};

	search_init(&maker.search, plan->graph);
	tree_init(&maker.tree, plan->graph);
	escapes_init(&maker.escapes, plan->graph);
	while (summary->escape_trees < MOST_TREES &&
	       make_trees(&maker, summary->escape_trees, take, context))
		summary->escape_trees++;
	summary->survives_node = maker.complete && !memchr(maker.is_left, true, nodes);
	escapes_free(&maker.escapes);
	tree_free(&maker.tree);
	search_free(&maker.search);
	free(maker.is_hub);
	free(maker.is_left);
	free(maker.entries_len);
	free(maker.hubs_above);
}

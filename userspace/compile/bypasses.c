// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each link belongs to its end of higher degree. One search from that node finds the bypasses of
 * all its links: every node reached is marked with the port by which the search left, and a link
 * between two differently marked nodes closes a cycle through both ports.
 */
#include "base/memory.h"
#include "base/parallel.h"
#include "compile/bypasses.h"
#include "compile/path.h"
#include "core/heap.h"
#include "graph/cuts.h"

/* A search may scan this many arcs, so that the work is linear in the size of the network. */
#define ARCS_PER_SEARCH	4096
#define ARCS_PER_PORT	64

struct reached {
	u64 distance;
	u32 search;		/* the start node + 1; the rest is stale unless that is current */
	u32 link;		/* towards the start */
	u16 port;		/* of the start */
	bool scanned;
};

/* From the start by @port to @near, over @link, then over @far_link and back to the start. */
struct cycle {
	u64 length;		/* 0 if none has been found */
	u32 near;
	u32 near_link;
	u32 link;
	u32 far_link;
	bool wanted;
};

struct worker {
	struct reached *reached;	/* by node */
	struct cycle *cycles;		/* by port */
	struct ftr_heap heap;
	u32 start;
	u32 missing;			/* wanted cycles that have not been found */
	u64 longest;			/* no wanted cycle that has been found is longer */
	u32 most_ports;
} __aligned(64);

struct job {
	const struct graph *graph;
	const struct components *components;
	struct bypasses *bypasses;
	bool *is_bridge;
	u32 *rank;			/* by node: its place in the order of rising degree */
	struct worker workers[MAX_THREADS];
};

static void offer_cycle(struct worker *worker, u16 port, struct cycle offer)
{
	struct cycle *cycle = &worker->cycles[port];

	if (!cycle->wanted || (cycle->length && cycle->length <= offer.length))
		return;
	worker->missing -= !cycle->length;
	worker->longest = max_t(u64, worker->longest, offer.length);
	*cycle = offer;
}

static void scan(const struct job *job, struct worker *worker, u32 node)
{
	const struct reached *here = &worker->reached[node];
	const struct graph *graph = job->graph;

	for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
		u32 link = graph->arcs[arc].link, to = graph->arcs[arc].to;
		u64 distance = here->distance + graph->links[link].weight;
		struct reached *there = &worker->reached[to];
		bool seen = there->search == worker->start + 1;
		u16 port = node == worker->start ? arc - graph->first[node] : here->port;
		u16 other = to == worker->start ? graph_port(graph, link, to) : there->port;

		if (link == here->link || job->is_bridge[link])
			continue;
		if (seen && other != port && node != worker->start) {
			u64 length = distance + there->distance;

			offer_cycle(worker, port, (struct cycle){
				length, node, here->link, link, there->link, true });
			offer_cycle(worker, other, (struct cycle){
				length, to, there->link, link, here->link, true });
		}
		if (seen && there->distance <= distance)
			continue;
		*there = (struct reached){ distance, worker->start + 1, link, port, false };
		/* Among equally near nodes, hubs come last: they may not have to be scanned. */
		ftr_heap_push(&worker->heap, distance, job->rank[to]);
	}
}

/* Returns the distance up to which all nodes have been scanned. */
static u64 search(const struct job *job, struct worker *worker)
{
	const struct components *components = job->components;
	const struct graph *graph = job->graph;
	long arcs = ARCS_PER_SEARCH + (long)ARCS_PER_PORT * graph_degree(graph, worker->start);

	worker->reached[worker->start] = (struct reached){
		.search = worker->start + 1, .link = NO_LINK,
	};
	worker->heap.count = 0;
	scan(job, worker, worker->start);
	while (worker->heap.count) {
		struct ftr_heap_entry next = ftr_heap_pop(&worker->heap);
		u32 node = components->by_degree[graph->node_count - 1 - next.item];

		if (worker->reached[node].scanned)
			continue;
		/* No cycle that is still to be found can be shorter than twice this distance. */
		if (arcs <= 0 ||
		    (!worker->missing && worker->longest <= 2 * (next.key + components->lightest)))
			return next.key;
		worker->reached[node].scanned = true;
		arcs -= graph_degree(graph, node);
		scan(job, worker, node);
	}
	return U64_MAX;
}

/* Appends the links from @node to the start, beginning with @link. False if they do not fit. */
static bool add_links(const struct job *job, const struct worker *worker, u32 node, u32 link,
		      u32 *links, u32 *count)
{
	for (; node != worker->start; link = worker->reached[node].link) {
		if (*count > FTR_MAX_PATH_HOPS)
			return false;
		links[(*count)++] = link;
		node = other_end(job->graph, link, node);
	}
	return true;
}

/* Lists the links of @cycle in order, beginning at its own port. Returns 0 if they are too many. */
static u32 list_cycle(const struct job *job, const struct worker *worker, const struct cycle *cycle,
		      u32 links[FTR_MAX_PATH_HOPS + 2])
{
	u32 count = 0;

	if (!add_links(job, worker, cycle->near, cycle->near_link, links, &count))
		return 0;
	for (u32 i = 0; i < count / 2; i++) {
		u32 link = links[i];

		links[i] = links[count - 1 - i];
		links[count - 1 - i] = link;
	}
	links[count++] = cycle->link;
	return add_links(job, worker, other_end(job->graph, cycle->link, cycle->near),
			 cycle->far_link, links, &count) ? count : 0;
}

/* Appends the path from @node over links[first], links[first + step] and so on, as a blob. */
static void put_bypass(const struct job *job, struct worker *worker, u32 node, const u32 *first,
		       long step, u32 hops)
{
	struct buffer bytes = {};
	struct path path = {};
	bool fits = hops;

	for (u32 i = 0; fits && i < hops; i++) {
		u32 link = first[i * step];

		fits = path_add(&path, job->graph, node, graph_port(job->graph, link, node));
		node = other_end(job->graph, link, node);
	}
	if (fits) {
		put_path(&bytes, &path);
		worker->most_ports = max_t(u32, worker->most_ports, path.count);
	}
	put_blob(&job->bypasses->stores[worker->start], bytes.data, bytes.len);
	buffer_free(&bytes);
}

static void store(const struct job *job, struct worker *worker, u64 radius)
{
	const struct graph *graph = job->graph;
	u32 start = worker->start, first = graph->first[start], degree = graph_degree(graph, start);
	const struct buffer *bytes = &job->bypasses->stores[start];
	u32 links[FTR_MAX_PATH_HOPS + 2];
	struct ftr_reader reader;

	for (u32 port = 0; port < degree; port++) {
		const struct cycle *cycle = &worker->cycles[port];
		u32 hops = 0;

		if (!cycle->wanted)
			continue;
		/* A search that was cut short vouches only for cycles of up to twice the least. */
		if (cycle->length && cycle->length / 4 <= radius)
			hops = max_t(u32, list_cycle(job, worker, cycle, links), 1) - 1;
		put_bypass(job, worker, start, links + hops, -1, hops);
		put_bypass(job, worker, graph->arcs[first + port].to, links + 1, 1, hops);
	}
	reader = ftr_reader((struct ftr_bytes){ bytes->data, bytes->len });
	for (u32 port = 0; port < degree; port++) {
		const struct arc *arc = &graph->arcs[first + port];

		if (!worker->cycles[port].wanted)
			continue;
		job->bypasses->of[first + port] = ftr_read_blob(&reader, bytes->len);
		job->bypasses->of[graph->first[arc->to] + graph_port(graph, arc->link, arc->to)] =
			ftr_read_blob(&reader, bytes->len);
	}
}

static void find_at_node(void *context, unsigned int thread, size_t start)
{
	struct job *job = context;
	struct worker *worker = &job->workers[thread];
	const struct graph *graph = job->graph;

	worker->start = start;
	worker->missing = 0;
	worker->longest = 0;
	for (u32 port = 0; port < graph_degree(graph, start); port++) {
		const struct arc *arc = &graph->arcs[graph->first[start] + port];
		bool wanted = !job->is_bridge[arc->link] && job->rank[arc->to] < job->rank[start];

		worker->cycles[port] = (struct cycle){ .wanted = wanted };
		worker->missing += wanted;
	}
	if (worker->missing)
		store(job, worker, search(job, worker));
}

void bypasses_find(struct bypasses *bypasses, const struct graph *graph,
		   const struct components *components, u32 threads)
{
	u32 nodes = graph->node_count;
	struct job job = {
		.graph = graph,
		.components = components,
		.bypasses = bypasses,
		.is_bridge = xcalloc(graph->link_count, sizeof(bool)),
		.rank = xcalloc(nodes, sizeof(u32)),
	};
	struct worker *worker, *end = job.workers + threads;

	*bypasses = (struct bypasses){
		.of = xcalloc(2 * (size_t)graph->link_count, sizeof(struct ftr_bytes)),
		.nodes = nodes,
		.stores = xcalloc(nodes, sizeof(struct buffer)),
	};
	graph_bridges(graph, job.is_bridge);
	for (u32 i = 0; i < nodes; i++)
		job.rank[components->by_degree[i]] = nodes - 1 - i;
	for (worker = job.workers; worker < end; worker++) {
		worker->reached = xcalloc(nodes, sizeof(struct reached));
		worker->cycles = xcalloc(graph_degree(graph, components->by_degree[0]),
					 sizeof(struct cycle));
		worker->heap.entries = xcalloc(graph->link_count, sizeof(struct ftr_heap_entry));
	}
	parallel_run("bypasses", threads, nodes, find_at_node, &job);
	for (worker = job.workers; worker < end; worker++) {
		bypasses->most_ports = max_t(u32, bypasses->most_ports, worker->most_ports);
		free(worker->reached);
		free(worker->cycles);
		free(worker->heap.entries);
	}
	free(job.is_bridge);
	free(job.rank);
}

void bypasses_free(struct bypasses *bypasses)
{
	for (u32 node = 0; node < bypasses->nodes; node++)
		buffer_free(&bypasses->stores[node]);
	free(bypasses->stores);
	free(bypasses->of);
}

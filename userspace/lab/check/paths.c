// SPDX-License-Identifier: GPL-2.0-only
/* The lengths of the paths that live packets take. */
#include "base/clock.h"
#include "lab/check/check.h"
#include "node/traceroute.h"

#define HEALING_PAUSE (250 * MILLISECOND)

/* A trace names nodes, so of parallel links the lightest usable one counts. */
static u64 step_length(const struct graph *graph, const struct link_set *unusable, u32 u, u32 v)
{
	u64 least = UNBOUNDED;

	for (u32 i = 0; u < graph->node_count && i < graph_degree(graph, u); i++) {
		const struct arc *arc = &graph->arcs[graph->first[u] + i];

		if (arc->to == v && !link_set_has(unusable, arc->link))
			least = min_t(u64, least, graph->links[arc->link].weight);
	}
	return least;
}

/* UNBOUNDED if the packet does not arrive, or uses a link that it should not. */
static int trace(const struct check *check, u32 from, u32 to, u64 *length)
{
	const struct layout *layout = check->layout;
	struct live_path path = {};
	struct kernel *kernel;
	int status = site_kernel(&layout->sites[from], &kernel) ?:
		     kernel_traceroute(kernel, layout_name(layout, to), 0, &path);

	*length = path.delivered ? 0 : UNBOUNDED;
	for (u32 i = 1; *length != UNBOUNDED && i < path.hop_count; i++) {
		u64 step = step_length(&layout->graph, &check->unusable[from],
				       path.hops[i - 1].node, path.hops[i].node);

		*length = step == UNBOUNDED ? step : *length + step;
	}
	live_path_free(&path);
	return status;
}

/* A path that is too long may still improve, so its stretch counts only in the @last round. */
static int trace_from(struct check *check, const struct search *search, u32 from, bool last,
		      u64 *longer)
{
	for (u32 i = 1; i < search->count; i++) {
		const struct visit *visit = &search->visits[i];
		struct pair *pair = check_pair(check, from, visit->node);
		double stretch;
		u64 length;
		int status;

		if (!pair->longer)
			continue;
		status = trace(check, from, visit->node, &length);
		if (status)
			return status;
		pair->longer = length != visit->distance;
		*longer += pair->longer;
		if (length == UNBOUNDED || (pair->longer && !last))
			continue;
		stretch = (double)length / (double)visit->distance;
		check->traced++;
		check->stretch_sum += stretch;
		check->stretch_max = max_t(double, check->stretch_max, stretch);
	}
	return 0;
}

int check_paths(struct check *check)
{
	size_t nodes = check->layout->graph.node_count;
	u64 fewest = U64_MAX, deadline = U64_MAX;
	struct search search;
	int status = 0;

	for (struct pair *pair = check->pairs; pair < check->pairs + nodes * nodes; pair++)
		pair->longer = pair->connected && pair->arrived[IPV6];
	search_init(&search, &check->layout->graph);
	for (bool last = false; !status && !last; clock_sleep(HEALING_PAUSE)) {
		u64 longer = 0;

		last = clock_now() >= deadline;
		for (u32 from = 0; !status && from < nodes; from++) {
			check_search(check, &search, from);
			status = trace_from(check, &search, from, last, &longer);
		}
		if (!longer)
			break;
		if (longer < fewest) {
			fewest = longer;
			deadline = clock_now() + check->timeout;
		}
	}
	search_free(&search);
	return status;
}

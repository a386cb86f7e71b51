// SPDX-License-Identifier: GPL-2.0-only
/* Works out which pairs should reach each other. */
#include "base/clock.h"
#include "base/memory.h"
#include "lab/check/check.h"

#define POLL_INTERVAL (50 * MILLISECOND)

static void note_unusable(struct check *check, u32 node, const struct generation_state *generation)
{
	struct link_set *unusable = &check->unusable[node];

	for (u32 i = 0; i < check->survey.dead.count; i++)
		link_set_add(unusable, check->survey.dead.links[i]);
	for (u32 i = 0; generation && i < generation->fault_count; i++)
		if (generation->faults[i].avoided)
			link_set_add(unusable, generation->faults[i].link);
}

/* Lists the node's mismatches, and returns whether waiting could resolve any of them. */
static bool note_mismatches(struct check *check, u32 node, const struct node_state *state,
			  u64 *deadline)
{
	const struct graph *graph = &check->layout->graph;
	bool may_change = false;

	for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
		u32 link = graph->arcs[arc].link;
		const struct port_state *port = survey_port(check->layout, state, node, link);

		if ((port && port->up) != link_set_has(&check->survey.dead, link))
			continue;
		*array_push(check->mismatches, check->mismatch_count) =
			(struct mismatch){ node, link, port };
		may_change |= !!port;
		/* A hold-down is sure to end, however long it is. */
		if (port && port->state == FTROUTE_STATE_HELD_DOWN)
			*deadline = clock_now() + check->timeout;
	}
	return may_change;
}

static int settle_node(struct check *check, u32 node, u64 *deadline)
{
	u32 before = check->mismatch_count;

	for (;;) {
		struct node_state state;
		int status = survey_node(check->layout, node, &state);
		bool wait = note_mismatches(check, node, &state, deadline) && !status &&
			    clock_now() < *deadline;

		if (!wait)
			note_unusable(check, node, survey_generation(check->layout, &state));
		node_state_free(&state);
		if (!wait)
			return status;
		check->mismatch_count = before;
		clock_sleep(POLL_INTERVAL);
	}
}

void check_search(const struct check *check, struct search *search, u32 from)
{
	search_without(search, from, &check->unusable[from]);
}

static void expect(struct check *check)
{
	struct search search;

	search_init(&search, &check->layout->graph);
	for (u32 from = 0; from < check->layout->graph.node_count; from++) {
		check_search(check, &search, from);
		for (u32 i = 1; i < search.count; i++)
			check_pair(check, from, search.visits[i].node)->connected = true;
		check->connected += search.count - 1;
	}
	search_free(&search);
}

int check_begin(struct check *check, const struct layout *layout, u64 timeout)
{
	u32 nodes = layout->graph.node_count;
	u64 deadline;
	int status;

	*check = (struct check){
		.layout = layout,
		.timeout = timeout,
		.unusable = xcalloc(nodes, sizeof(*check->unusable)),
		.pairs = xcalloc((size_t)nodes * nodes, sizeof(*check->pairs)),
	};
	status = survey_take(&check->survey, layout);
	deadline = clock_now() + timeout;
	for (u32 node = 0; !status && node < nodes; node++) {
		if (layout->router == ROUTER_FTROUTE)
			status = settle_node(check, node, &deadline);
		else
			note_unusable(check, node, NULL);
	}
	if (!status)
		expect(check);
	return status;
}

void check_free(struct check *check)
{
	for (u32 node = 0; node < check->layout->graph.node_count; node++)
		free(check->unusable[node].links);
	free(check->unusable);
	free(check->mismatches);
	free(check->pairs);
	survey_free(&check->survey);
}

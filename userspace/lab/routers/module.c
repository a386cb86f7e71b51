// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "base/memory.h"
#include "graph/search.h"
#include "lab/links/fabric.h"
#include "lab/links/survey.h"
#include "lab/routers/module.h"
#include "lab/system/netns.h"
#include "node/avoid.h"
#include "node/load.h"

#define PORT_TIMEOUT	(60 * SECOND)
#define POLL_INTERVAL	(20 * MILLISECOND)

/* The old generation's packets get this long, beyond the links' delays, to arrive. */
#define DRAIN_TIME	(100 * MILLISECOND)

static int load_node(const struct layout *layout, u32 node, const struct node_state *state)
{
	const struct generation_state *loaded = survey_generation(layout, state);
	const struct arc *arcs = &layout->graph.arcs[layout->graph.first[node]];
	u32 degree = graph_degree(&layout->graph, node);
	struct attachment *attachments = xcalloc(degree, sizeof(*attachments));
	struct load load = {
		.net = layout->net,
		.node = node,
		.attachments = attachments,
		.attachment_count = degree,
		.hello_ms = layout->hello_ms,
		.hello_multiplier = layout->hello_multiplier,
		.allow_missing = true,
		.stage = state->generation_count && (!loaded || loaded->role != GENERATION_ACTIVE),
	};
	int status;

	for (u32 port = 0; port < degree; port++) {
		attachments[port].interface = layout_interface(layout, arcs[port].link, node);
		attachments[port].port = port;
	}
	status = kernel_load(layout->sites[node].kernel, &load);
	free(attachments);
	return status;
}

static int activate_node(const struct layout *layout, u32 node, const struct node_state *state)
{
	const struct generation_state *loaded = survey_generation(layout, state);

	if (loaded && loaded->role == GENERATION_ACTIVE)
		return 0;
	return kernel_activate(layout->sites[node].kernel);
}

static int unload_node(const struct layout *layout, u32 node, const struct node_state *state)
{
	return kernel_unload(layout->sites[node].kernel);
}

/* @step runs in the node's namespace, where it finds the node's own settings. */
struct job {
	const struct layout *layout;
	u32 node;
	int (*step)(const struct layout *layout, u32 node, const struct node_state *state);
};

static int run_job(void *context)
{
	struct job *job = context;
	struct node_state state;
	int status = survey_node(job->layout, job->node, &state) ?:
		     job->step(job->layout, job->node, &state);

	node_state_free(&state);
	return status;
}

static int at_node(struct job job)
{
	int status = netns_visit(job.layout->sites[job.node].netns, run_job, &job);

	if (status)
		error_prefix("%s", layout_name(job.layout, job.node));
	return status;
}

static int at_every_node(struct job job)
{
	int status = 0;

	for (; !status && job.node < job.layout->graph.node_count; job.node++)
		status = at_node(job);
	return status;
}

/* A reload does not wait for a port that was down before it, for example in a hold-down. */
static bool was_down(const struct layout *target, u32 node, u32 link, const struct layout *other,
		     const struct node_state *state)
{
	u32 same = fabric_same_link(target, link, other);
	const struct port_state *port;

	if (same == NO_LINK)
		return false;
	port = survey_port(other, state, layout_node_named(other, layout_name(target, node)), same);
	return port && !port->up;
}

/* Finds a live link whose port at @node is not up yet, or gives NO_LINK. */
static int find_unready_link(const struct survey *survey, u32 node, const struct layout *other,
			u32 *unready)
{
	const struct layout *target = survey->layout;
	const struct graph *graph = &target->graph;
	struct node_state state;
	int status = survey_node(target, node, &state);

	*unready = NO_LINK;
	for (u32 arc = graph->first[node]; !status && arc < graph->first[node + 1]; arc++) {
		u32 link = graph->arcs[arc].link;
		const struct port_state *port = survey_port(target, &state, node, link);

		if (!(port && port->up) && !link_set_has(&survey->dead, link) &&
		    !was_down(target, node, link, other, &state))
			*unready = link;
	}
	node_state_free(&state);
	return status;
}

static int await_ports(const struct layout *target, const struct layout *other)
{
	u64 deadline = clock_now() + PORT_TIMEOUT + 4 * target->hello_ms * MILLISECOND;
	struct survey survey;
	int status = survey_take(&survey, target);

	for (u32 node = 0, link; !status && node < target->graph.node_count;) {
		status = find_unready_link(&survey, node, other, &link);
		if (link == NO_LINK)
			node++;
		else if (clock_now() < deadline)
			clock_sleep(POLL_INTERVAL);
		else
			status = fail(STATUS_SYSTEM, "%s does not hear its neighbour on %s",
				      layout_name(target, node),
				      layout_interface(target, link, node));
	}
	survey_free(&survey);
	return status;
}

/* The greatest sum of delays along any shortest path. */
static u64 longest_delay(const struct layout *layout)
{
	const struct graph *graph = &layout->graph;
	u64 *delays = xcalloc(graph->node_count, sizeof(*delays)), longest = 0;
	struct search search;

	search_init(&search, graph);
	for (u32 from = 0; from < graph->node_count; from++) {
		search_run(&search, &from, 1, NO_LIMITS);
		for (u32 i = 1; i < search.count; i++) {
			const struct visit *visit = &search.visits[i];
			const struct cable *cable = &layout->cables[graph->arcs[visit->arc].link];

			delays[i] = delays[visit->parent] + cable->shape.of[QUANTITY_DELAY];
			longest = max_t(u64, longest, delays[i]);
		}
	}
	search_free(&search);
	free(delays);
	return longest;
}

int module_start(const struct layout *target, const struct layout *other)
{
	int status = at_every_node((struct job){ target, 0, load_node }) ?:
		     await_ports(target, other);

	if (status || !other->net)
		return status;
	status = at_every_node((struct job){ target, 0, activate_node });
	clock_sleep(DRAIN_TIME + 2 * longest_delay(other));
	return status;
}

int module_restart(const struct layout *layout, u32 node)
{
	return at_node((struct job){ layout, node, unload_node }) ?:
	       at_node((struct job){ layout, node, load_node });
}

int module_avoid(const struct layout *layout, const struct named_links *links, bool clear)
{
	struct link_set set = {};
	int status = 0;

	for (u32 i = 0; i < links->count; i++)
		link_set_add(&set, links->links[i].link);
	for (u32 node = 0; !status && node < layout->graph.node_count; node++) {
		struct kernel *kernel;

		status = site_kernel(&layout->sites[node], &kernel) ?:
			 kernel_avoid(kernel, layout->net, &set, clear);
		if (status)
			error_prefix("%s", layout_name(layout, node));
	}
	free(set.links);
	return status;
}

// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "base/memory.h"
#include "lab/control/converge.h"
#include "lab/links/fabric.h"
#include "lab/links/survey.h"
#include "lab/system/netns.h"
#include "node/load.h"

#define PORT_TIMEOUT	(60 * SECOND)
#define POLL_INTERVAL	(20 * MILLISECOND)

/* The old generation's packets get this long to arrive before their links are removed. */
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

static int at_every_node(struct job job)
{
	for (; job.node < job.layout->graph.node_count; job.node++) {
		int status = netns_visit(job.layout->sites[job.node].netns, run_job,
					 &job);

		if (status) {
			error_prefix("%s", layout_name(job.layout, job.node));
			return status;
		}
	}
	return 0;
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
	struct survey survey = { .layout = target };
	int status = other->net ? survey_take(&survey, target) : 0;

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

int converge(const struct layout *target, const struct layout *other)
{
	int status = fabric_build(target, other) ?:
		     at_every_node((struct job){ target, 0, load_node }) ?:
		     await_ports(target, other);

	if (status || !other->net)
		return status;
	status = at_every_node((struct job){ target, 0, activate_node });
	clock_sleep(DRAIN_TIME);
	return status ?: fabric_retire(target, other);
}

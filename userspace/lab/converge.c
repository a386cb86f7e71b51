// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "base/memory.h"
#include "lab/converge.h"
#include "lab/fabric.h"
#include "lab/netns.h"
#include "lab/survey.h"
#include "node/load.h"

#define PORT_PATIENCE	(60 * SECOND)
#define POLL_INTERVAL	(20 * MILLISECOND)

/* For the old generation's packets to arrive, before their links go. */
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
struct errand {
	const struct layout *layout;
	u32 node;
	int (*step)(const struct layout *layout, u32 node, const struct node_state *state);
};

static int run_errand(void *context)
{
	struct errand *errand = context;
	struct node_state state;
	int status = survey_node(errand->layout, errand->node, &state) ?:
		     errand->step(errand->layout, errand->node, &state);

	node_state_free(&state);
	return status;
}

static int at_every_node(struct errand errand)
{
	for (; errand.node < errand.layout->graph.node_count; errand.node++) {
		int status = netns_visit(errand.layout->sites[errand.node].netns, run_errand,
					 &errand);

		if (status) {
			error_prefix("%s", layout_name(errand.layout, errand.node));
			return status;
		}
	}
	return 0;
}

/* A port that was down before, held down perhaps, is not worth waiting for. */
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

/* Gives the first link that @node has yet to use, or NO_LINK. */
static int find_laggard(const struct survey *survey, u32 node, const struct layout *other,
			u32 *laggard)
{
	const struct layout *target = survey->layout;
	const struct graph *graph = &target->graph;
	struct node_state state;
	int status = survey_node(target, node, &state);

	*laggard = NO_LINK;
	for (u32 arc = graph->first[node]; !status && arc < graph->first[node + 1]; arc++) {
		u32 link = graph->arcs[arc].link;
		const struct port_state *port = survey_port(target, &state, node, link);

		if (!(port && port->up) && !link_set_has(&survey->dead, link) &&
		    !was_down(target, node, link, other, &state))
			*laggard = link;
	}
	node_state_free(&state);
	return status;
}

static int await_ports(const struct layout *target, const struct layout *other)
{
	u64 deadline = clock_now() + PORT_PATIENCE + 4 * target->hello_ms * MILLISECOND;
	struct survey survey = { .layout = target };
	int status = other->net ? survey_take(&survey, target) : 0;

	for (u32 node = 0, link; !status && node < target->graph.node_count;) {
		status = find_laggard(&survey, node, other, &link);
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
		     at_every_node((struct errand){ target, 0, load_node }) ?:
		     await_ports(target, other);

	if (status || !other->net)
		return status;
	status = at_every_node((struct errand){ target, 0, activate_node });
	clock_sleep(DRAIN_TIME);
	return status ?: fabric_retire(target, other);
}

// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "lab/links/filter.h"
#include "lab/links/survey.h"

static bool sends(const struct link_end *end)
{
	return end->netdev.carrier && !end->muted && end->shape.of[QUANTITY_LOSS] < NETEM_ALL_LOST;
}

static int read_link(struct survey *survey, u32 link)
{
	struct link_end *ends = survey->ends[link];
	int status = 0;

	for (unsigned int end = 0; !status && end < 2; end++) {
		struct site *site = layout_site(survey->layout, link, end);
		const char *interface = layout_end(survey->layout, link, end);
		struct netdev *netdev = &ends[end].netdev;

		status = netdev_read(site, interface, netdev);
		if (!status && netdev->present)
			status = netem_read(site, interface, netdev, &ends[end].shape) ?:
				 filter_mutes(site, interface, netdev->index, &ends[!end].muted);
	}
	if (!sends(&ends[0]) || !sends(&ends[1]))
		link_set_add(&survey->dead, link);
	return status;
}

int survey_take(struct survey *survey, const struct layout *layout)
{
	const struct graph *graph = &layout->graph;
	int status = 0;

	*survey = (struct survey){
		.layout = layout,
		.ends = xcalloc(graph->link_count, sizeof(*survey->ends)),
		.node_states = xcalloc(graph->node_count, sizeof(*survey->node_states)),
	};
	for (u32 node = 0; !status && node < graph->node_count; node++) {
		struct netdev lo;

		status = netdev_read(&layout->sites[node], "lo", &lo);
		survey->node_states[node] = lo.parked ? "down" : lo.node_muted ? "muted" : "up";
	}
	for (u32 link = 0; !status && link < graph->link_count; link++)
		status = read_link(survey, link);
	return status;
}

void survey_free(struct survey *survey)
{
	free(survey->ends);
	free(survey->node_states);
	free(survey->dead.links);
}

const char *survey_state(const struct survey *survey, u32 link, unsigned int end)
{
	const struct link_end *at = &survey->ends[link][end];

	if (!at->netdev.present)
		return "missing";
	return sends(at) ? "up" : at->netdev.carrier ? "muted" : "down";
}

int survey_node(const struct layout *layout, u32 node, struct node_state *state)
{
	struct kernel *kernel;

	*state = (struct node_state){};
	return site_kernel(&layout->sites[node], &kernel) ?: kernel_state(kernel, state);
}

const struct generation_state *survey_generation(const struct layout *layout,
						 const struct node_state *state)
{
	return state_generation(state, net_summary(layout->net)->params.fingerprint);
}

const struct port_state *survey_port(const struct layout *layout, const struct node_state *state,
				     u32 node, u32 link)
{
	const struct generation_state *generation = survey_generation(layout, state);
	u16 port = graph_port(&layout->graph, link, node);

	for (u32 i = 0; generation && i < generation->port_count; i++)
		if (generation->ports[i].number == port)
			return &generation->ports[i];
	return NULL;
}

// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "lab/links/survey.h"

static bool sends(const struct netdev *netdev)
{
	return netdev->carrier && !netdev->muted;
}

int survey_take(struct survey *survey, const struct layout *layout)
{
	const struct graph *graph = &layout->graph;
	int status = 0;

	*survey = (struct survey){
		.layout = layout,
		.netdevs = xcalloc(graph->link_count, sizeof(*survey->netdevs)),
		.node_down = xcalloc(graph->node_count, sizeof(bool)),
	};
	for (u32 node = 0; !status && node < graph->node_count; node++) {
		struct netdev lo;

		status = netdev_read(&layout->sites[node], "lo", &lo);
		survey->node_down[node] = lo.parked;
	}
	for (u32 link = 0; !status && link < graph->link_count; link++) {
		struct netdev *netdevs = survey->netdevs[link];

		for (unsigned int end = 0; !status && end < 2; end++)
			status = netdev_read(layout_site(layout, link, end),
					   layout->cables[link].interface[end], &netdevs[end]);
		if (!sends(&netdevs[0]) || !sends(&netdevs[1]))
			link_set_add(&survey->dead, link);
	}
	return status;
}

void survey_free(struct survey *survey)
{
	free(survey->netdevs);
	free(survey->node_down);
	free(survey->dead.links);
}

const char *survey_state(const struct survey *survey, u32 link, unsigned int end)
{
	const struct netdev *netdev = &survey->netdevs[link][end];

	if (!netdev->present)
		return "missing";
	return sends(netdev) ? "up" : netdev->carrier ? "muted" : "down";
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

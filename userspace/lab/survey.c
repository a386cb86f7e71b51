// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "lab/survey.h"

static bool sends(const struct wire *wire)
{
	return wire->carrier && !wire->muted;
}

int survey_take(struct survey *survey, const struct layout *layout)
{
	const struct graph *graph = &layout->graph;
	int status = 0;

	*survey = (struct survey){
		.layout = layout,
		.wires = xcalloc(graph->link_count, sizeof(*survey->wires)),
		.node_down = xcalloc(graph->node_count, sizeof(bool)),
	};
	for (u32 node = 0; !status && node < graph->node_count; node++) {
		struct wire lo;

		status = wire_read(&layout->sites[node], "lo", &lo);
		survey->node_down[node] = lo.parked;
	}
	for (u32 link = 0; !status && link < graph->link_count; link++) {
		struct wire *wires = survey->wires[link];

		for (unsigned int end = 0; !status && end < 2; end++)
			status = wire_read(layout_site(layout, link, end),
					   layout->cables[link].interface[end], &wires[end]);
		if (!sends(&wires[0]) || !sends(&wires[1]))
			link_set_add(&survey->dead, link);
	}
	return status;
}

void survey_free(struct survey *survey)
{
	free(survey->wires);
	free(survey->node_down);
	free(survey->dead.links);
}

const char *survey_state(const struct survey *survey, u32 link, unsigned int end)
{
	const struct wire *wire = &survey->wires[link][end];

	if (!wire->present)
		return "missing";
	return sends(wire) ? "up" : wire->carrier ? "muted" : "down";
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

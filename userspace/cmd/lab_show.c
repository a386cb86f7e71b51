// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <stdio.h>

#include "lab/layout/lab.h"
#include "lab/links/survey.h"
#include "lab/results/fields.h"

static json_t *describe_ports(const struct survey *survey, u32 node)
{
	const struct layout *layout = survey->layout;
	const struct graph *graph = &layout->graph;
	json_t *ports = json_array();

	for (u32 i = graph->first[node]; i < graph->first[node + 1]; i++) {
		const struct arc *arc = &graph->arcs[i];

		json_array_append_new(ports, json_pack("{ss,ss,ss,ss}",
			"interface", layout_interface(layout, arc->link, node),
			"neighbor", layout_name(layout, arc->to),
			"neighbor_interface", layout_interface(layout, arc->link, arc->to),
			"state", survey_state(survey, arc->link,
					      graph->links[arc->link].end[1] == node)));
	}
	return ports;
}

static json_t *describe_node(const struct survey *survey, u32 node)
{
	const struct node *about = &survey->layout->graph.nodes[node];
	const struct site *site = &survey->layout->sites[node];
	char address6[INET6_ADDRSTRLEN], address4[INET_ADDRSTRLEN];

	inet_ntop(AF_INET6, &about->address6, address6, sizeof(address6));
	inet_ntop(AF_INET, &about->address4, address4, sizeof(address4));
	return json_pack("{ss,ss,ss,ss,ss,so}", "netns", site->netns, "host", site->host,
			 "address6", address6, "address4", address4,
			 "state", survey->node_down[node] ? "down" : "up",
			 "ports", describe_ports(survey, node));
}

static void print_node(const char *name, json_t *node)
{
	const char *state = json_text(node, "state"), *host = json_text(node, "host");
	json_t *port;
	size_t i;

	printf("\n%s", name);
	if (strcmp(host, name))
		printf(" (host %s)", host);
	printf("%s\n  %s  %s  netns %s\n", strcmp(state, "up") ? "  DOWN" : "",
	       json_text(node, "address6"), json_text(node, "address4"), json_text(node, "netns"));
	json_array_foreach(json_object_get(node, "ports"), i, port)
		printf("  %-15s %-7s to %s (%s)\n", json_text(port, "interface"),
		       json_text(port, "state"), json_text(port, "neighbor"),
		       json_text(port, "neighbor_interface"));
}

static int show(struct lab *lab, const struct args *args)
{
	const struct layout *layout = &lab->layout;
	json_t *nodes = json_object(), *node;
	struct survey survey;
	const char *name;
	int status = survey_take(&survey, layout);

	for (u32 i = 0; !status && i < layout->graph.node_count; i++)
		json_object_set_new(nodes, layout_name(layout, i), describe_node(&survey, i));
	/* A pager may keep us waiting. */
	lab_unlock(lab);
	if (!status && args_has(args, "--json")) {
		json_print_line(json_pack("{ss,ss,sO}", "lab", lab->name, "net", layout->net_path,
					  "nodes", nodes));
	} else if (!status) {
		printf("Lab '%s': %u nodes and %u links, %u of them dead.\nIts NET file is %s.\n",
		       lab->name, layout->graph.node_count, layout->graph.link_count,
		       survey.dead.count, layout->net_path);
		json_object_foreach(nodes, name, node)
			print_node(name, node);
	}
	json_decref(nodes);
	survey_free(&survey);
	return status;
}

static int run(const struct args *args)
{
	return lab_command(args, LAB_USE, show);
}

static const struct command command = {
	.name = "lab show",
	.group = GROUP_LAB,
	.summary = "List the nodes, their addresses and the state of their links",
	.example = "ftroute lab show --json",
	.flags = { json_flags, lab_flags },
	.run = run,
};
REGISTER_COMMAND(command);

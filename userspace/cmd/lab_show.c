// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>

#include "lab/layout/lab.h"
#include "lab/links/survey.h"
#include "lab/results/fields.h"
#include "lab/routers/rival.h"

static const char *const shape_keys[QUANTITIES] = { "delay_us", "rate_bps", "loss_ppm" };

static json_t *describe_ports(const struct survey *survey, u32 node)
{
	const struct layout *layout = survey->layout;
	const struct graph *graph = &layout->graph;
	json_t *ports = json_array();

	for (u32 i = graph->first[node]; i < graph->first[node + 1]; i++) {
		const struct arc *arc = &graph->arcs[i];
		unsigned int end = graph->links[arc->link].end[1] == node;
		const struct shape *shape = &survey->ends[arc->link][end].shape;
		json_t *port = json_pack("{ss,ss,ss,ss}",
			"interface", layout_interface(layout, arc->link, node),
			"neighbor", layout_name(layout, arc->to),
			"neighbor_interface", layout_interface(layout, arc->link, arc->to),
			"state", survey_state(survey, arc->link, end));

		for (unsigned int j = 0; j < QUANTITIES; j++)
			json_object_set_new(port, shape_keys[j], json_integer(shape->of[j]));
		json_array_append_new(ports, port);
	}
	return ports;
}

static json_t *describe_node(const struct survey *survey, u32 node)
{
	const struct node *about = &survey->layout->graph.nodes[node];
	const struct site *site = &survey->layout->sites[node];
	char address6[INET6_ADDRSTRLEN], address4[INET_ADDRSTRLEN];
	char *directory = rival_directory(survey->layout, node);
	json_t *json;

	inet_ntop(AF_INET6, &about->address6, address6, sizeof(address6));
	inet_ntop(AF_INET, &about->address4, address4, sizeof(address4));
	json = json_pack("{ss,ss,ss,ss,ss,so}", "netns", site->netns, "host", site->host,
			 "address6", address6, "address4", address4,
			 "state", survey->node_states[node], "ports", describe_ports(survey, node));
	if (survey->layout->router != ROUTER_FTROUTE)
		json_object_set_new(json, "router_directory", json_string(directory));
	free(directory);
	return json;
}

static void print_port(json_t *port)
{
	printf("  %-15s %-7s to %s (%s)", json_text(port, "interface"), json_text(port, "state"),
	       json_text(port, "neighbor"), json_text(port, "neighbor_interface"));
	for (unsigned int i = 0; i < QUANTITIES; i++)
		if (json_count(port, shape_keys[i]))
			printf(", %s %s", quantity_names[i],
			       quantity_format(i, json_count(port, shape_keys[i])).text);
	putchar('\n');
}

static void print_node(const char *name, json_t *node)
{
	const char *state = json_text(node, "state"), *host = json_text(node, "host");
	json_t *port;
	size_t i;

	printf("\n%s", name);
	if (strcmp(host, name))
		printf(" (host %s)", host);
	if (strcmp(state, "up"))
		fputs(strcmp(state, "down") ? "  MUTED" : "  DOWN", stdout);
	printf("\n  %s  %s  netns %s\n",
	       json_text(node, "address6"), json_text(node, "address4"), json_text(node, "netns"));
	json_array_foreach(json_object_get(node, "ports"), i, port)
		print_port(port);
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
	/* A pager may block the output for a long time. */
	lab_unlock(lab);
	if (!status && args_has(args, "--json")) {
		json_print_line(json_pack("{ss,ss,ss,sO}", "lab", lab->name,
					  "router", router_names[layout->router],
					  "net", layout->net_path, "nodes", nodes));
	} else if (!status) {
		printf("Lab '%s': %u nodes and %u links, %u of them dead.\nIts NET file is %s.\n",
		       lab->name, layout->graph.node_count, layout->graph.link_count,
		       survey.dead.count, layout->net_path);
		if (layout->router != ROUTER_FTROUTE)
			printf("It is routed by %s.\n", router_names[layout->router]);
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

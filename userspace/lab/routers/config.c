// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <math.h>

#include "base/memory.h"
#include "lab/routers/config.h"
#include "node/load.h"

#define OSPF_MAX_COST		65534	/* of one link; 65535 marks a stub router's */
#define BABEL_MAX_METRIC	60000	/* of a whole path; 65535 means unreachable */
#define BABEL_WIRED_COST	96	/* babeld's default, which the lightest link gets */

u32 *config_costs(const struct layout *layout)
{
	const struct graph *graph = &layout->graph;
	u32 *costs = xcalloc(graph->link_count, sizeof(*costs));
	double least = INFINITY, most = 0, sum = 0, scale;

	for (u32 i = 0; i < graph->link_count; i++) {
		double weight = (double)graph->links[i].weight;

		least = fmin(least, weight);
		most = fmax(most, weight);
		sum += weight;
	}
	if (layout->router == ROUTER_BABEL)
		scale = fmin(BABEL_WIRED_COST / least, BABEL_MAX_METRIC / sum);
	else
		scale = fmin(1, OSPF_MAX_COST / most);
	for (u32 i = 0; i < graph->link_count; i++)
		costs[i] = (u32)fmax(1, round((double)graph->links[i].weight * scale));
	return costs;
}

static u32 hello_ms(const struct rival_node *config)
{
	return config->layout->hello_ms ?: DEFAULT_HELLO_MS;
}

static void configure_zebra(const struct rival_node *config, FILE *file)
{
	fputs("ip forwarding\nipv6 forwarding\n", file);
}

static void configure_bfd(const struct rival_node *config, FILE *file)
{
	fprintf(file, "bfd\n profile lab\n  transmit-interval %u\n  receive-interval %u\n",
		hello_ms(config), hello_ms(config));
	fprintf(file, "  detect-multiplier %u\n",
		config->layout->hello_multiplier ?: DEFAULT_MULTIPLIER);
}

/* OSPFv2 and OSPFv3 have the same commands, which begin with @ip and @ospf. */
static void configure_ospf(const struct rival_node *config, FILE *file, const char *ip,
			   const char *ospf)
{
	static const char *const tuning[] = {
		"hello-interval 1", "dead-interval 3", "retransmit-interval 1",
		"bfd", "bfd profile lab",
	};
	const struct layout *layout = config->layout;
	struct named_links links = layout_node_links(layout, config->node);
	bool tuned = layout->router == ROUTER_OSPF_BFD;
	char id[INET_ADDRSTRLEN];

	fprintf(file, "interface lo\n %s %s area 0\n %s %s passive\n", ip, ospf, ip, ospf);
	for (u32 i = 0; i < links.count; i++) {
		u32 link = links.links[i].link;

		fprintf(file, "interface %s\n", layout_interface(layout, link, config->node));
		fprintf(file, " %s %s network point-to-point\n", ip, ospf);
		fprintf(file, " %s %s cost %u\n", ip, ospf, config->costs[link]);
		for (size_t j = 0; tuned && j < ARRAY_SIZE(tuning); j++)
			fprintf(file, " %s %s %s\n", ip, ospf, tuning[j]);
		fprintf(file, " %s %s area 0\n", ip, ospf);
	}
	inet_ntop(AF_INET, &layout->graph.nodes[config->node].address4, id, sizeof(id));
	fprintf(file, "router %s\n %s router-id %s\n", ospf, ospf, id);
	if (tuned)
		fputs(" timers throttle spf 0 1 50\n timers lsa min-arrival 0\n", file);
	free(links.links);
}

static void configure_ospf4(const struct rival_node *config, FILE *file)
{
	configure_ospf(config, file, "ip", "ospf");
	if (config->layout->router == ROUTER_OSPF_BFD)
		fputs(" timers throttle lsa all 0\n", file);
}

static void configure_ospf6(const struct rival_node *config, FILE *file)
{
	configure_ospf(config, file, "ipv6", "ospf6");
}

static void configure_babel(const struct rival_node *config, FILE *file)
{
	struct named_links links = layout_node_links(config->layout, config->node);

	fputs("link-detect true\nsmoothing-half-life 0\n", file);
	for (u32 i = 0; i < links.count; i++) {
		u32 link = links.links[i].link;

		fputs("interface \"", file);
		for (const char *c = layout_interface(config->layout, link, config->node); *c; c++)
			fprintf(file, "%s%c", strchr("\"\\", *c) ? "\\" : "", *c);
		fprintf(file, "\" type wired hello-interval %u.%03u rxcost %u\n",
			hello_ms(config) / 1000, hello_ms(config) % 1000, config->costs[link]);
	}
	free(links.links);
}

#define BFD	(1 << ROUTER_OSPF_BFD)
#define OSPF	(1 << ROUTER_OSPF | BFD)
#define FRR_ARGV(name) ((const char *const[]){ name, "--config_file", ("/run/" name ".conf"),	\
			 "--vty_port", "0", "--log", "stdout", "--log-level", "warnings", NULL })
#define BABEL_ARGV ((const char *const[]){ "babeld", "-c", "babeld.conf", "-I", "",	\
					   "-S", "babeld.state", "-r", NULL })

const struct rival_program rival_programs[] = {
	{ "zebra", "frr", OSPF, FRR_ARGV("zebra"), "frr/zserv.api", configure_zebra },
	{ "bfdd", "frr", BFD, FRR_ARGV("bfdd"), NULL, configure_bfd },
	{ "ospfd", "frr", OSPF, FRR_ARGV("ospfd"), NULL, configure_ospf4 },
	{ "ospf6d", "frr", OSPF, FRR_ARGV("ospf6d"), NULL, configure_ospf6 },
	{ "babeld", "babeld", 1 << ROUTER_BABEL, BABEL_ARGV, NULL, configure_babel },
	{}
};

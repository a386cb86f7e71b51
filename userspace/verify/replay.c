// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "graph/prefix.h"
#include "verify/replay.h"

#define PLAIN "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-.,:/+@"

static bool names_a_node(const struct graph *graph, const char *name)
{
	for (u32 node = 0; node < graph->node_count; node++)
		if (!strcmp(graph->nodes[node].name, name))
			return true;
	return false;
}

void name_link(const struct graph *graph, u32 link, char *names[2])
{
	const u32 *end = graph->links[link].end;
	u32 parallel = 0, ordinal = 0;

	for (u32 arc = graph->first[end[0]]; arc < graph->first[end[0] + 1]; arc++) {
		parallel += graph->arcs[arc].to == end[1];
		if (graph->arcs[arc].link == link)
			ordinal = parallel;
	}
	for (int side = 1; side >= 0; side--) {
		const char *name = graph->nodes[end[side]].name;

		names[side] = xasprintf("%s#%u", name, ordinal);
		if (parallel > 1 && !names_a_node(graph, names[side]))
			parallel = 1;
		else
			names[side][strlen(name)] = '\0';
	}
}

static void put_word(struct buffer *out, const char *word)
{
	bool plain = !word[strspn(word, PLAIN)];

	put_bytes(out, " '", plain ? 1 : 2);
	for (; *word; word++)
		put_bytes(out, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
	if (!plain)
		put_u8(out, '\'');
}

static void put_faults(struct buffer *out, const struct graph *graph,
		       const struct scenario *scenario)
{
	if (scenario->dead_node != NO_NODE) {
		put_word(out, "--fail-node");
		put_word(out, graph->nodes[scenario->dead_node].name);
		return;
	}
	for (u32 i = 0; i < scenario->dead.count; i++) {
		char *names[2];

		name_link(graph, scenario->dead.links[i], names);
		put_word(out, "--fail");
		for (int side = 0; side < 2; side++) {
			put_word(out, names[side]);
			free(names[side]);
		}
	}
}

char *replay_command(const struct judge *judge, const char *net_path,
		     const struct scenario *scenario)
{
	const struct node *nodes = judge->graph->nodes;
	const struct owner_set *owners = &scenario->owners;
	char prefix[PREFIX_TEXT_BYTES];
	const char *from = nodes[scenario->from].name;
	const char *to = owners->count ? prefix_print(&owners->prefix, prefix) :
					 nodes[scenario->to].name;
	struct buffer out = {};

	put_bytes(&out, "ftroute trace", strlen("ftroute trace"));
	if (judge->known)
		put_word(&out, "--known");
	if (scenario->flow) {
		char *flag = xasprintf(" --flow %u", scenario->flow);

		put_bytes(&out, flag, strlen(flag));
		free(flag);
	}
	for (u32 i = 0; i < owners->count; i++) {
		if (owners->owners[i].withdrawn) {
			put_word(&out, "--withdrawn");
			put_word(&out, nodes[owners->owners[i].node].name);
		}
	}
	put_faults(&out, judge->graph, scenario);
	if (*net_path == '-' || *from == '-' || *to == '-')
		put_word(&out, "--");
	put_word(&out, net_path);
	put_word(&out, from);
	put_word(&out, to);
	put_u8(&out, '\0');
	return (char *)out.data;
}

// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>

#include "base/memory.h"
#include "compile/options.h"
#include "core/hash.h"
#include "diff/facts.h"
#include "graph/cuts.h"
#include "graph/shares.h"
#include "graph/underlay.h"

static void add_text(struct facts *facts, enum fact_kind kind, const char *first,
		     const char *second, const char *value)
{
	*array_push(facts->list, facts->count) = (struct fact){
		.kind = kind,
		.subject = { xstrdup(first), xstrdup(second) },
		.value = xstrdup(value),
	};
}

/* Fifteen digits hold any weight, and hide the rounding that differs between two exponents. */
static void add_number(struct facts *facts, enum fact_kind kind, const char *first,
		       const char *second, double value)
{
	*array_push(facts->list, facts->count) = (struct fact){
		.kind = kind,
		.subject = { xstrdup(first), xstrdup(second) },
		.value = xasprintf("%.15g", value),
		.numeric = true,
	};
}

static void add_share(struct facts *facts, const struct node *node, const struct share *share)
{
	char *owner = xasprintf("%s (preference %u%s%s)", node->name, share->preference,
				share->interface[0] ? ", dev " : "", share->interface);
	char text[PREFIX_TEXT_BYTES];
	bool plain = share->preference == DEFAULT_PREFERENCE && !share->interface[0];

	add_text(facts, FACT_PREFIX, prefix_print(&share->prefix, text), "",
		 plain ? node->name : owner);
	free(owner);
}

/* No key is printed, since a private one that was given by mistake looks like any other. */
static void add_underlay(struct facts *facts, const char *name, const struct underlay *underlay)
{
	char text[PREFIX_TEXT_BYTES];

	add_text(facts, FACT_UNDERLAY, name, "", address_print(&underlay->address, text));
	snprintf(text, sizeof(text), "%08x", (u32)ftr_hash_bytes(0, underlay->key, KEY_BYTES));
	if (underlay->has_key)
		add_text(facts, FACT_PUBLIC_KEY, name, "", text);
}

static void add_node(struct facts *facts, const struct node *node, bool is_cut)
{
	char text[PREFIX_TEXT_BYTES];

	add_text(facts, FACT_NODE, node->name, "", "");
	add_text(facts, FACT_ADDRESS6, node->name, "",
		 inet_ntop(AF_INET6, &node->address6, text, sizeof(text)));
	add_text(facts, FACT_ADDRESS4, node->name, "",
		 inet_ntop(AF_INET, &node->address4, text, sizeof(text)));
	for (u32 i = 0; i < node->prefix_count; i++)
		add_text(facts, FACT_PREFIX, prefix_print(&node->prefixes[i], text), "", node->name);
	for (u32 i = 0; i < node->share_count; i++)
		add_share(facts, node, &node->shares[i]);
	if (node->underlay)
		add_underlay(facts, node->name, node->underlay);
	if (is_cut)
		add_text(facts, FACT_CUT_NODE, node->name, "", "");
}

static void add_link(struct facts *facts, const struct graph *graph, const struct link *link,
		     bool is_bridge)
{
	const char *ends[2] = { graph->nodes[link->end[0]].name, graph->nodes[link->end[1]].name };
	bool first = strcmp(ends[0], ends[1]) > 0;

	add_number(facts, FACT_LINK, ends[first], ends[!first],
		   graph_length(graph->exponent, link->weight));
	for (int i = 0; i < 2; i++)
		if (link->interface[i])
			add_text(facts, FACT_INTERFACE, ends[i], ends[!i], link->interface[i]);
	if (link->tunnel.kind) {
		char *text = xasprintf("%s on UDP port %u", tunnel_kind_name(link->tunnel.kind),
				       link->tunnel.port);

		add_text(facts, FACT_TUNNEL, ends[first], ends[!first], text);
		free(text);
	}
	if (is_bridge)
		add_text(facts, FACT_BRIDGE, ends[first], ends[!first], "");
}

/* The names are those of `info --json`. */
static void add_settings(struct facts *facts, const struct net_summary *summary)
{
	const struct ftr_params *params = &summary->params;
	char *classes = protected_classes_text(params->protected_classes);

	add_number(facts, FACT_SETTING, "components", "", summary->components);
	add_number(facts, FACT_SETTING, "version", "", params->version);
	add_number(facts, FACT_SETTING, "k", "", summary->k);
	add_number(facts, FACT_SETTING, "f", "", summary->f);
	add_number(facts, FACT_SETTING, "mtu", "", params->mtu);
	add_number(facts, FACT_SETTING, "usable_mtu", "", ftr_inner_mtu(params));
	add_text(facts, FACT_SETTING, "direct", "", direct_names[summary->direct]);
	add_text(facts, FACT_SETTING, "repair", "", params->repairs ? "local" : "none");
	add_text(facts, FACT_SETTING, "multipath", "", multipath_names[summary->multipath]);
	add_text(facts, FACT_SETTING, "protect", "", classes);
	free(classes);
}

int fact_compare_subjects(const struct fact *a, const struct fact *b)
{
	return (int)a->kind - (int)b->kind ?: strcmp(a->subject[0], b->subject[0]) ?:
	       strcmp(a->subject[1], b->subject[1]);
}

static int compare_facts(const void *left, const void *right)
{
	const struct fact *a = left, *b = right;

	return fact_compare_subjects(a, b) ?: strcmp(a->value, b->value);
}

int facts_gather(struct net *net, struct facts *facts)
{
	bool *is_bridge, *is_cut;
	struct graph graph;
	int status = net_graph(net, &graph);

	*facts = (struct facts){};
	if (status)
		return status;
	is_bridge = xcalloc(graph.link_count, sizeof(bool));
	is_cut = xcalloc(graph.node_count, sizeof(bool));
	graph_bridges(&graph, is_bridge);
	graph_cut_nodes(&graph, is_cut);
	add_settings(facts, net_summary(net));
	for (u32 node = 0; node < graph.node_count; node++)
		add_node(facts, &graph.nodes[node], is_cut[node]);
	for (u32 link = 0; link < graph.link_count; link++)
		add_link(facts, &graph, &graph.links[link], is_bridge[link]);
	qsort(facts->list, facts->count, sizeof(*facts->list), compare_facts);
	free(is_bridge);
	free(is_cut);
	graph_free(&graph);
	return 0;
}

void facts_free(struct facts *facts)
{
	for (size_t i = 0; i < facts->count; i++) {
		free(facts->list[i].subject[0]);
		free(facts->list[i].subject[1]);
		free(facts->list[i].value);
	}
	free(facts->list);
	*facts = (struct facts){};
}

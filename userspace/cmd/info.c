// SPDX-License-Identifier: GPL-2.0-only
#include "base/json.h"
#include "base/memory.h"
#include "base/plural.h"
#include "compile/compile.h"
#include "graph/cuts.h"
#include "graph/prefix.h"
#include "graph/shares.h"

#define BRIDGES_NAMED 20

static json_t *tally_json(const struct tally *tally)
{
	return json_pack("{sfsI}", "mean", tally_mean(tally), "max", (json_int_t)tally->max);
}

static json_t *classes_json(u64 classes)
{
	json_t *list = json_array();

	for (; classes; classes &= classes - 1)
		json_array_append_new(list, json_integer(__builtin_ctzll(classes)));
	return list;
}

static json_t *owners_json(const struct graph *graph)
{
	char text[PREFIX_TEXT_BYTES];
	json_t *list = json_array();
	u32 count;
	struct owner *owners = graph_owners(graph, &count);

	for (u32 i = 0; i < count; i++) {
		const struct share *share = owners[i].share;

		json_array_append_new(list, json_pack("{ss ss si ss?}",
				      "prefix", prefix_print(&share->prefix, text),
				      "node", graph->nodes[owners[i].node].name,
				      "preference", share->preference,
				      "interface", share->interface[0] ? share->interface : NULL));
	}
	free(owners);
	return list;
}

static void print_json(const struct net_summary *summary, const struct graph *graph,
		       const bool *is_bridge)
{
	const struct {
		const char *key;
		u64 value;
	} numbers[] = {
		{ "nodes", summary->params.nodes },
		{ "links", summary->links },
		{ "components", summary->components },
		{ "bridges", summary->bridges },
		{ "k", summary->k },
		{ "f", summary->f },
		{ "scales", summary->scales },
		{ "cover_trees", summary->cover_trees },
		{ "spares", summary->spares },
		{ "escape_trees", summary->escape_trees },
		{ "version", summary->params.version },
		{ "sketches", summary->sketches },
		{ "directory_bytes", summary->directory_bytes },
		{ "header_bytes", summary->params.header_bytes },
		{ "header_faults", summary->header_faults },
		{ "mtu", summary->params.mtu },
		{ "usable_mtu", ftr_inner_mtu(&summary->params) },
	};
	json_t *info = json_object(), *names = json_array(), *bridges = json_array();

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		json_object_set_new(info, numbers[i].key,
				    json_integer((json_int_t)numbers[i].value));
	json_object_set_new(info, "generation",
			    json_sprintf("%016llx", summary->params.fingerprint));
	json_object_set_new(info, "direct", json_string(direct_names[summary->direct]));
	json_object_set_new(info, "repair", json_string(summary->params.repairs ? "local" : "none"));
	json_object_set_new(info, "multipath", json_string(multipath_names[summary->multipath]));
	json_object_set_new(info, "survives_dead_node", json_boolean(summary->survives_node));
	json_object_set_new(info, "protected_dscp", classes_json(summary->params.protected_classes));
	json_object_set_new(info, "table_bytes", tally_json(&summary->table_bytes));
	json_object_set_new(info, "table_bytes_less_ports", tally_json(&summary->treeside_bytes));
	json_object_set_new(info, "node_label_bytes", tally_json(&summary->node_label_bytes));
	json_object_set_new(info, "link_label_bytes", tally_json(&summary->link_label_bytes));
	for (u32 node = 0; node < graph->node_count; node++)
		json_array_append_new(names, json_string(graph->nodes[node].name));
	for (u32 link = 0; link < graph->link_count; link++)
		if (is_bridge[link])
			json_array_append_new(bridges, json_pack("[OO]",
					      json_array_get(names, graph->links[link].end[0]),
					      json_array_get(names, graph->links[link].end[1])));
	json_object_set_new(info, "names", names);
	json_object_set_new(info, "bridge_links", bridges);
	json_object_set_new(info, "owners", owners_json(graph));
	json_print_line(info);
}

static void print_tally(const char *title, const struct tally *tally)
{
	printf("  %-24s %10.0f %10llu\n", title, tally_mean(tally), tally->max);
}

static void print_bridges(const struct graph *graph, const bool *is_bridge, u32 count)
{
	u32 named = 0;

	if (!count) {
		puts("No bridges: no one link's loss splits the network.");
		return;
	}
	printf("%u bridge%s, whose loss nothing can route round:\n", count, plural(count));
	for (u32 link = 0; link < graph->link_count && named < BRIDGES_NAMED; link++) {
		if (!is_bridge[link])
			continue;
		printf("  %s -- %s\n", graph->nodes[graph->links[link].end[0]].name,
		       graph->nodes[graph->links[link].end[1]].name);
		named++;
	}
	if (named < count)
		printf("  and %u more, which --json lists\n", count - named);
}

static void print_text(const struct net_summary *summary, const struct graph *graph,
		       const bool *is_bridge)
{
	const struct ftr_params *params = &summary->params;

	printf("Generation   %016llx, format version %u\n", params->fingerprint, params->version);
	printf("Topology     %u nodes, %u links, %u component%s\n", params->nodes, summary->links,
	       summary->components, plural(summary->components));
	printf("Scheme       k = %u, f = %u, seed %llu\n", summary->k, summary->f, params->seed);
	printf("Trees        direct: %s; cover: %u over %u scales; spare: %u; escape: %u\n",
	       direct_names[summary->direct], summary->cover_trees, summary->scales,
	       summary->spares, summary->escape_trees);
	printf("Multipath    %s\n", !summary->multipath ? "none" : summary->direct == DIRECT_EXACT ?
	       "over all shortest paths" : "only to landmarks and near nodes; see --direct exact");
	printf("Repair       %s; a dead node is %ssure to be survived\n",
	       params->repairs ? "at the fault" : "none", summary->survives_node ? "" : "not ");
	if (params->protected_classes) {
		char *classes = protected_classes_text(params->protected_classes);

		printf("Twins        DSCP: %s\n", classes);
		free(classes);
	}
	printf("Header       up to %u bytes, for a route round %u faults\n", params->header_bytes,
	       summary->header_faults);
	printf("Usable MTU   %u on links of %u", ftr_inner_mtu(params), params->mtu);
	if (ftr_inner_mtu(params) + params->header_bytes > params->mtu)
		printf("; the longest detours need links of %u",
		       ftr_inner_mtu(params) + params->header_bytes);
	printf("\n\n%-26s %10s %10s\n", "Bytes", "mean", "largest");
	print_tally("table", &summary->table_bytes);
	print_tally("table, less its ports", &summary->treeside_bytes);
	print_tally("node label", &summary->node_label_bytes);
	print_tally("link label in one tree", &summary->link_label_bytes);
	printf("  %-24s %21llu\n\n", "directory of all nodes", summary->directory_bytes);
	graph_print_shares(graph, "", stdout);
	print_bridges(graph, is_bridge, summary->bridges);
}

static int run(const struct args *args)
{
	struct graph graph = {};
	struct net *net;
	int status = net_open(args->words[0], &net) ?: net_graph(net, &graph);

	if (!status) {
		bool *is_bridge = xcalloc(graph.link_count, sizeof(bool));

		graph_bridges(&graph, is_bridge);
		(args_has(args, "--json") ? print_json : print_text)(net_summary(net), &graph,
								     is_bridge);
		free(is_bridge);
	}
	graph_free(&graph);
	net_close(net);
	return status;
}

static const struct command command = {
	.name = "info",
	.group = GROUP_OFFLINE,
	.operands = "NET",
	.summary = "Describe a compiled network: sizes, bridges and usable MTU",
	.example = "ftroute info backbone.net",
	.min_words = 1,
	.max_words = 1,
	.flags = { json_flags },
	.run = run,
};
REGISTER_COMMAND(command);

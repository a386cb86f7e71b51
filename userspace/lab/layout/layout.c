// SPDX-License-Identifier: GPL-2.0-only
/* Storing a layout, and finding its nodes and links by the names that users write. */
#include <errno.h>
#include <ftw.h>
#include <jansson.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/output.h"
#include "lab/layout/layout.h"

#define LAYOUT_VERSION	1
#define LAYOUT_FILE	"%s/layout.json"
#define NET_FILE	"%s/net"

const char *const router_names[ROUTERS + 1] = { "ftroute", "ospf", "ospf-bfd", "babel" };

int layout_need_module(const struct layout *layout, const char *what)
{
	if (layout->router == ROUTER_FTROUTE)
		return 0;
	return fail(STATUS_INPUT, "%s works only with ftroute, and this lab runs %s", what,
		    router_names[layout->router]);
}

int layout_check_size(const struct graph *graph)
{
	if (graph->node_count > LAB_MAX_NODES || graph->link_count > LAB_MAX_LINKS)
		return fail(STATUS_INPUT, "a lab holds %u nodes and %u links, not %u and %u",
			    LAB_MAX_NODES, LAB_MAX_LINKS, graph->node_count, graph->link_count);
	return 0;
}

int layout_begin(struct layout *layout, const char *directory)
{
	*layout = (struct layout){ .directory = xstrdup(directory),
				   .net_path = xasprintf(NET_FILE, directory) };
	return net_open(layout->net_path, &layout->net) ?:
	       net_graph(layout->net, &layout->graph) ?: layout_check_size(&layout->graph);
}

void layout_allocate(struct layout *layout)
{
	layout->sites = xcalloc(layout->graph.node_count, sizeof(*layout->sites));
	layout->cables = xcalloc(layout->graph.link_count, sizeof(*layout->cables));
}

static json_t *shape_to_json(const struct shape *shape)
{
	json_t *list = json_array();

	for (unsigned int i = 0; i < QUANTITIES; i++)
		json_array_append_new(list, json_integer(shape->of[i]));
	return list;
}

/* A lab that the released tool has built has no shapes, which reads as all zeroes. */
static void shape_from_json(const json_t *list, struct shape *shape)
{
	for (unsigned int i = 0; i < QUANTITIES; i++)
		shape->of[i] = json_integer_value(json_array_get(list, i));
}

static json_t *to_json(const struct layout *layout)
{
	json_t *sites = json_array(), *cables = json_array();

	for (u32 i = 0; i < layout->graph.node_count; i++)
		json_array_append_new(sites, json_pack("[ss]", layout->sites[i].host,
						       layout->sites[i].netns));
	for (u32 i = 0; i < layout->graph.link_count; i++) {
		const struct cable *cable = &layout->cables[i];

		json_array_append_new(cables, json_pack("[isso]", cable->serial,
							cable->interface[0], cable->interface[1],
							shape_to_json(&cable->shape)));
	}
	return json_pack("{si,si,si,si,si,so,so,so}", "version", LAYOUT_VERSION,
			 "serials", layout->serials, "hello_ms", layout->hello_ms,
			 "hello_multiplier", layout->hello_multiplier, "router", layout->router,
			 "uniform", shape_to_json(&layout->uniform),
			 "sites", sites, "cables", cables);
}

int layout_save(const struct layout *layout, const char *directory)
{
	char *path = xasprintf(LAYOUT_FILE, directory);
	json_t *json = to_json(layout);
	struct output output;
	int status = output_open(&output, path);

	if (!status) {
		json_dumpf(json, output.file, JSON_COMPACT);
		status = output_commit(&output);
	}
	json_decref(json);
	free(path);
	return status;
}

bool layout_saved(const char *directory)
{
	char *path = xasprintf(LAYOUT_FILE, directory);
	bool saved = !access(path, F_OK);

	free(path);
	return saved;
}

static bool from_json(struct layout *layout, json_t *json)
{
	json_t *sites, *cables;
	const char *a, *b;
	int version, router = 0;

	if (json_unpack(json, "{si,si,si,si,s?i,so,so}", "version", &version,
			"serials", &layout->serials, "hello_ms", &layout->hello_ms,
			"hello_multiplier", &layout->hello_multiplier, "router", &router,
			"sites", &sites, "cables", &cables) ||
	    version != LAYOUT_VERSION || router < 0 || router >= ROUTERS)
		return false;
	layout->router = router;
	shape_from_json(json_object_get(json, "uniform"), &layout->uniform);
	layout_allocate(layout);
	for (u32 i = 0; i < layout->graph.node_count; i++) {
		if (json_unpack(json_array_get(sites, i), "[ss]", &a, &b))
			return false;
		layout->sites[i] = (struct site){ .host = xstrdup(a), .netns = xstrdup(b) };
	}
	for (u32 i = 0; i < layout->graph.link_count; i++) {
		struct cable *cable = &layout->cables[i];

		if (json_unpack(json_array_get(cables, i), "[iss]", &cable->serial, &a, &b))
			return false;
		cable->interface[0] = xstrdup(a);
		cable->interface[1] = xstrdup(b);
		shape_from_json(json_array_get(json_array_get(cables, i), 3), &cable->shape);
	}
	return true;
}

int layout_load(struct layout *layout, const char *directory)
{
	char *path = xasprintf(LAYOUT_FILE, directory);
	json_t *json = json_load_file(path, 0, NULL);
	int status = layout_begin(layout, directory);

	if (!status && !from_json(layout, json))
		status = fail(STATUS_INPUT,
			      "%s is damaged, or a later ftroute's; 'lab down' removes it",
			      path);
	json_decref(json);
	free(path);
	return status;
}

void layout_free(struct layout *layout)
{
	for (u32 i = 0; layout->sites && i < layout->graph.node_count; i++)
		site_free(&layout->sites[i]);
	for (u32 i = 0; layout->cables && i < layout->graph.link_count; i++) {
		free(layout->cables[i].interface[0]);
		free(layout->cables[i].interface[1]);
	}
	free(layout->sites);
	free(layout->cables);
	graph_free(&layout->graph);
	net_close(layout->net);
	free(layout->net_path);
	free(layout->directory);
	*layout = (struct layout){};
}

static int remove_entry(const char *path, const struct stat *about, int type, struct FTW *walk)
{
	return remove(path);
}

/* The layout file is removed first, so that a partly removed directory never looks valid. */
int layout_remove(const char *directory)
{
	char *path = xasprintf(LAYOUT_FILE, directory);

	unlink(path);
	free(path);
	if (nftw(directory, remove_entry, 4, FTW_DEPTH | FTW_PHYS | FTW_MOUNT) && errno != ENOENT)
		return fail(STATUS_SYSTEM, "cannot remove %s: %s", directory, strerror(errno));
	return 0;
}

struct named_links layout_node_links(const struct layout *layout, u32 node)
{
	const struct graph *graph = &layout->graph;
	struct named_links found = {};

	for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
		u32 link = graph->arcs[arc].link;

		*array_push(found.links, found.count) =
			(struct named_link){ link, graph->links[link].end[1] == node };
	}
	return found;
}

u32 layout_node_named(const struct layout *layout, const char *name)
{
	for (u32 node = 0; node < layout->graph.node_count; node++)
		if (!strcmp(layout_name(layout, node), name))
			return node;
	return NO_NODE;
}

static u32 node_called(const struct layout *layout, const char *word)
{
	u32 named = layout_node_named(layout, word);

	for (u32 node = 0; named == NO_NODE && node < layout->graph.node_count; node++)
		if (!strcmp(layout->sites[node].host, word))
			return node;
	return named;
}

int layout_find_node(const struct layout *layout, const char *name, u32 *node)
{
	*node = node_called(layout, name);
	return *node == NO_NODE ? net_find_node(layout->net, name, node) : 0;
}

/* What follows the name of the node at @end in @word, or NULL. */
static const char *after_name(const struct layout *layout, u32 link, unsigned int end,
			      const char *word)
{
	const char *name = layout_name(layout, layout->graph.links[link].end[end]);

	return strncmp(word, name, strlen(name)) ? NULL : word + strlen(name);
}

/* Whether @word names this end. @node is the node that @word names, or NO_NODE. */
static bool means_end(const struct layout *layout, u32 link, unsigned int end, const char *word,
		      u32 node)
{
	const char *rest = after_name(layout, link, end, word);

	if (node != NO_NODE)
		return layout->graph.links[link].end[end] == node;
	return rest && *rest == ':' && !strcmp(rest + 1, layout->cables[link].interface[end]);
}

int layout_find_links(const struct layout *layout, const char *u, const char *v,
		      struct named_links *found)
{
	u32 near = node_called(layout, u), far = node_called(layout, v);
	struct link_set set = {};
	int status;

	*found = (struct named_links){};
	for (u32 link = 0; link < layout->graph.link_count; link++)
		for (unsigned int end = 0; end < 2; end++)
			if (means_end(layout, link, end, u, near) &&
			    means_end(layout, link, !end, v, far))
				*array_push(found->links, found->count) =
					(struct named_link){ link, end };
	if (found->count)
		return 0;
	status = net_find_links(layout->net, near == NO_NODE ? u : layout_name(layout, near),
				far == NO_NODE ? v : layout_name(layout, far), &set);
	for (u32 i = 0; !status && i < set.count; i++) {
		u32 link = set.links[i];
		const char *first = after_name(layout, link, 0, u);
		const char *second = after_name(layout, link, 1, u);
		bool end = near != NO_NODE ? layout->graph.links[link].end[1] == near :
			   second && (!first || second > first);

		*array_push(found->links, found->count) = (struct named_link){ link, end };
	}
	free(set.links);
	return status;
}

// SPDX-License-Identifier: GPL-2.0-only
/* Storing a layout. */
#include <errno.h>
#include <ftw.h>
#include <jansson.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/output.h"
#include "lab/layout.h"

#define LAYOUT_VERSION	1
#define LAYOUT_FILE	"%s/layout.json"
#define NET_FILE	"%s/net"

int layout_check_size(const struct graph *graph)
{
	if (graph->node_count > LAB_MAX_NODES || graph->link_count > LAB_MAX_LINKS)
		return fail(STATUS_INPUT, "a lab holds %u nodes and %u links, not %u and %u",
			    LAB_MAX_NODES, LAB_MAX_LINKS, graph->node_count, graph->link_count);
	return 0;
}

int layout_begin(struct layout *layout, const char *directory)
{
	*layout = (struct layout){ .net_path = xasprintf(NET_FILE, directory) };
	return net_open(layout->net_path, &layout->net) ?:
	       net_graph(layout->net, &layout->graph) ?: layout_check_size(&layout->graph);
}

void layout_allocate(struct layout *layout)
{
	layout->sites = xcalloc(layout->graph.node_count, sizeof(*layout->sites));
	layout->cables = xcalloc(layout->graph.link_count, sizeof(*layout->cables));
}

static json_t *to_json(const struct layout *layout)
{
	json_t *sites = json_array(), *cables = json_array();

	for (u32 i = 0; i < layout->graph.node_count; i++)
		json_array_append_new(sites, json_pack("[ss]", layout->sites[i].host,
						       layout->sites[i].netns));
	for (u32 i = 0; i < layout->graph.link_count; i++) {
		const struct cable *cable = &layout->cables[i];

		json_array_append_new(cables, json_pack("[iss]", cable->serial,
							cable->interface[0], cable->interface[1]));
	}
	return json_pack("{si,si,si,si,so,so}", "version", LAYOUT_VERSION,
			 "serials", layout->serials, "hello_ms", layout->hello_ms,
			 "hello_multiplier", layout->hello_multiplier,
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
	int version;

	if (json_unpack(json, "{si,si,si,si,so,so}", "version", &version,
			"serials", &layout->serials, "hello_ms", &layout->hello_ms,
			"hello_multiplier", &layout->hello_multiplier,
			"sites", &sites, "cables", &cables) || version != LAYOUT_VERSION)
		return false;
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
	*layout = (struct layout){};
}

static int remove_entry(const char *path, const struct stat *about, int type, struct FTW *walk)
{
	return remove(path);
}

/* The layout file goes first, as the rest means nothing without it. */
int layout_remove(const char *directory)
{
	char *path = xasprintf(LAYOUT_FILE, directory);

	unlink(path);
	free(path);
	if (nftw(directory, remove_entry, 4, FTW_DEPTH | FTW_PHYS | FTW_MOUNT) && errno != ENOENT)
		return fail(STATUS_SYSTEM, "cannot remove %s: %s", directory, strerror(errno));
	return 0;
}

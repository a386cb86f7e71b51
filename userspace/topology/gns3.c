// SPDX-License-Identifier: GPL-2.0-only
/* A project of GNS3 2.0 or later. Its built-in switches and hubs are shared segments. */
#include "base/memory.h"
#include "base/plural.h"
#include "topology/formats.h"
#include "topology/json_stream.h"

#define SEGMENTS "ethernet_switch ethernet_hub"
#define OUTSIDE "cloud nat"

struct project {
	struct draft *draft;
	json_t *nodes;		/* by node_id */
	u32 outside;		/* links that leave the project */
	u32 suspended;
};

static int add_node(struct project *project, json_t *node)
{
	const char *id = json_text_at(node, "node_id"), *type = json_text_at(node, "node_type");
	struct draft *draft = project->draft;

	if (!*id)
		return fail(STATUS_INPUT,
			    "a node has no node_id; save the project with GNS3 2.0 or later");
	json_object_set(project->nodes, id, node);
	if (is_among(type, SEGMENTS " " OUTSIDE))
		return 0;
	if (is_among(type, "atm_switch frame_relay_switch"))
		place_warn(&draft->place, 0, "the %s '%.80s' becomes a router", type,
			   json_text_at(node, "name"));
	return json_give(draft, draft_node_attribute, "name", json_object_get(node, "name")) ?:
	       json_give(draft, draft_node_attribute, "x", json_object_get(node, "x")) ?:
	       json_give(draft, draft_node_attribute, "y", json_object_get(node, "y")) ?:
	       draft_add_node(draft, id);
}

/* A switch with only access ports is one segment for each VLAN. Any other is one in all. */
static json_int_t vlan_of(json_t *node, json_t *end)
{
	json_t *ports = json_object_get(json_object_get(node, "properties"), "ports_mapping");
	json_t *number = json_object_get(end, "port_number"), *port;
	json_int_t vlan = 0;
	size_t i;

	json_array_foreach(ports, i, port) {
		if (strcmp(json_text_at(port, "type"), "access") != 0)
			return 0;
		if (json_equal(json_object_get(port, "port_number"), number))
			vlan = json_integer_value(json_object_get(port, "vlan"));
	}
	return vlan;
}

/* *@id stays NULL for an end outside the project. */
static int read_end(struct project *project, json_t *end, int side, char **id)
{
	const char *key = json_text_at(end, "node_id");
	json_t *node = json_object_get(project->nodes, key);
	const char *type = json_text_at(node, "node_type");

	if (!node)
		return fail(STATUS_INPUT, "a link ends at '%.80s', which is not a node", key);
	if (is_among(type, OUTSIDE))
		return 0;
	if (is_among(type, SEGMENTS)) {
		*id = xasprintf("%s VLAN %" JSON_INTEGER_FORMAT, key, vlan_of(node, end));
		return draft_mention_segment(project->draft, *id);
	}
	*id = xstrdup(key);
	return draft_link_interface(project->draft, side,
				    json_text_at(json_object_get(end, "label"), "text"));
}

static int add_link(struct project *project, json_t *link)
{
	json_t *ends = json_object_get(link, "nodes"), *filters = json_object_get(link, "filters");
	struct draft *draft = project->draft;
	char *id[2] = {};
	int status;

	if (json_array_size(ends) != 2)
		return fail(STATUS_INPUT, "the link '%.80s' does not have two ends",
			    json_text_at(link, "link_id"));
	project->suspended += json_is_true(json_object_get(link, "suspend"));
	status = read_end(project, json_array_get(ends, 0), 0, &id[0]) ?:
		 read_end(project, json_array_get(ends, 1), 1, &id[1]) ?:
		 json_give(draft, draft_link_attribute, "delay",
			   json_array_get(json_object_get(filters, "delay"), 0)) ?:
		 json_give(draft, draft_link_attribute, "loss",
			   json_array_get(json_object_get(filters, "packet_loss"), 0));
	if (!status && id[0] && id[1])
		status = draft_add_link(draft, id[0], id[1]);
	project->outside += !id[0] || !id[1];
	draft_drop_link(draft);
	free(id[0]);
	free(id[1]);
	return status;
}

static int read_gns3(struct draft *draft, const char *text)
{
	struct project project = { .draft = draft, .nodes = xcheck(json_object()) };
	json_t *root, *topology, *item;
	int status = json_load_whole(text, &root, &draft->place);
	size_t i;

	draft->y_down = true;
	draft->quantities[QUANTITY_DELAY].unit = "ms";
	draft->quantities[QUANTITY_LOSS].unit = "%";
	topology = json_object_get(root, "topology");
	json_array_foreach(json_object_get(topology, "nodes"), i, item)
		status = status ?: add_node(&project, item);
	json_array_foreach(json_object_get(topology, "links"), i, item)
		status = status ?: add_link(&project, item);
	if (!status && project.outside)
		place_warn(&draft->place, 0, "skipped %u link%s to a cloud or to NAT",
			   project.outside, plural(project.outside));
	if (!status && project.suspended)
		place_warn(&draft->place, 0, "kept %u link%s that GNS3 has suspended",
			   project.suspended, plural(project.suspended));
	json_decref(project.nodes);
	json_decref(root);
	return status;
}

static bool is_gns3(const char *text)
{
	json_t *root;
	bool found;

	if (*skip_comments(text) != '{' || !strstr(text, "\"topology\""))
		return false;
	root = json_loads(text, 0, NULL);
	if (!root)	/* the reader then says what is malformed */
		return strstr(text, "\"node_id\"") && !strstr(text, "\"target\"");
	found = json_is_array(json_object_get(json_object_get(root, "topology"), "nodes")) &&
		!json_object_get(root, "links") && !json_object_get(root, "edges");
	json_decref(root);
	return found;
}

const struct format gns3_format = { "gns3", "gns3", is_gns3, read_gns3 };

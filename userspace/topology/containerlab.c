// SPDX-License-Identifier: GPL-2.0-only
/* A containerlab topology file: topology.nodes and topology.links. */
#include "base/memory.h"
#include "base/plural.h"
#include "topology/formats.h"
#include "topology/yaml_tree.h"

#define OUTSIDE "host mgmt-net macvlan dummy"

struct lab {
	struct draft *draft;
	struct yaml_tree tree;
	struct tally outside;	/* links that leave the lab */
	struct tally mtus;
	yaml_node_t *topology;

	/* These belong to the link that is being read. */
	yaml_node_t *endpoints;
	yaml_node_t *endpoint;
	char *end[2];
	unsigned int ends;
};

static int node_value(void *context, const char *key, yaml_node_t *value)
{
	struct lab *lab = context;

	/* A node's name is its key, as in containerlab, so no label replaces it. */
	if (yaml_is_null(value) || !yaml_text(value) || is_among(key, "label name position"))
		return 0;
	return draft_node_attribute(lab->draft, key, yaml_text(value));
}

static int node_label(void *context, const char *key, yaml_node_t *value)
{
	struct lab *lab = context;

	if (value->type == YAML_SEQUENCE_NODE && is_among(key, "prefixes"))
		return yaml_each_item(&lab->tree, key, value, node_value, lab);
	return node_value(lab, key, value);
}

static int node_setting(void *context, const char *key, yaml_node_t *value)
{
	struct lab *lab = context;

	if (is_among(key, "labels vars"))
		return yaml_each_pair(&lab->tree, value, node_label, lab);
	return node_label(lab, key, value);
}

/* A node's kind is its own, or its group's, or the default. */
static int find_kind(struct lab *lab, yaml_node_t *settings, yaml_node_t **kind)
{
	struct yaml_tree *tree = &lab->tree;
	yaml_node_t *name, *outer;

	if (yaml_member(tree, settings, "kind", kind) ||
	    yaml_member(tree, settings, "group", &name))
		return STATUS_INPUT;
	if (!*kind && yaml_text(name) &&
	    (yaml_member(tree, lab->topology, "groups", &outer) ||
	     yaml_member(tree, outer, yaml_text(name), &outer) ||
	     yaml_member(tree, outer, "kind", kind)))
		return STATUS_INPUT;
	return *kind ? 0 : yaml_member(tree, lab->topology, "defaults", &outer) ?:
			   yaml_member(tree, outer, "kind", kind);
}

static int read_node(void *context, const char *name, yaml_node_t *settings)
{
	struct lab *lab = context;
	u32 line = lab->draft->place.line;
	yaml_node_t *kind;

	if (yaml_each_pair(&lab->tree, settings, node_setting, lab) ||
	    find_kind(lab, settings, &kind))
		return STATUS_INPUT;
	lab->draft->node.segment = is_among(yaml_text(kind) ?: "", "bridge ovs-bridge");
	if (lab->draft->node.segment)
		place_warn(&lab->draft->place, line,
			   "the bridge '%.255s' is not a router; each pair of nodes on it gets a link",
			   name);
	lab->draft->place.line = line;
	return draft_add_node(lab->draft, name);
}

static int link_value(void *context, const char *key, yaml_node_t *value)
{
	struct lab *lab = context;

	if (yaml_is_null(value))
		return 0;
	return draft_link_attribute(lab->draft, key, yaml_text(value) ?: "[...]");
}

static int link_setting(void *context, const char *key, yaml_node_t *value)
{
	struct lab *lab = context;

	if (!strcmp(key, "endpoints"))
		lab->endpoints = value;
	else if (!strcmp(key, "endpoint"))
		lab->endpoint = value;
	else if (!strcmp(key, "mtu"))
		tally_add(&lab->mtus, lab->draft->place.line);
	else if (is_among(key, "labels vars"))
		return yaml_each_pair(&lab->tree, value, link_value, lab);
	else
		return link_value(lab, key, value);
	return 0;
}

/* "node:interface", or a mapping with those two keys. */
static int read_end(void *context, const char *key, yaml_node_t *end)
{
	const char *text = yaml_text(end), *interface;
	yaml_node_t *node, *port;
	struct lab *lab = context;
	int side = lab->ends++;

	if (side > 1)
		return fail(STATUS_INPUT, "a link has two endpoints, and this is a third");
	if (text) {
		interface = strchrnul(text, ':');
		lab->end[side] = xstrndup(text, interface - text);
		interface += !!*interface;
	} else {
		if (yaml_member(&lab->tree, end, "node", &node) ||
		    yaml_member(&lab->tree, end, "interface", &port))
			return STATUS_INPUT;
		lab->end[side] = xstrdup(yaml_text(node) ?: "");
		interface = yaml_text(port) ?: "";
	}
	lab->draft->place.line = end->start_mark.line + 1;
	if (!*lab->end[side])
		return fail(STATUS_INPUT, "this endpoint names no node");
	if (is_among(lab->end[side], OUTSIDE) &&
	    lookup_find(&lab->draft->ids, lab->end[side], strlen(lab->end[side])) == NOT_FOUND) {
		free(lab->end[side]);
		lab->end[side] = NULL;
		return 0;
	}
	return draft_mention_node(lab->draft, lab->end[side]) ?:
	       draft_link_interface(lab->draft, side, interface);
}

static int add_link(struct lab *lab, yaml_node_t *link)
{
	bool single;

	if (yaml_each_pair(&lab->tree, link, link_setting, lab) ||
	    yaml_each_item(&lab->tree, "endpoints", lab->endpoints, read_end, lab))
		return STATUS_INPUT;
	single = !lab->ends && lab->endpoint;
	if (single && read_end(lab, NULL, lab->endpoint))
		return STATUS_INPUT;
	lab->draft->place.line = link->start_mark.line + 1;
	if (!single && lab->ends != 2)
		return fail(STATUS_INPUT, "a link needs two endpoints");
	if (lab->end[0] && lab->end[1])
		return draft_add_link(lab->draft, lab->end[0], lab->end[1]);
	tally_add(&lab->outside, lab->draft->place.line);
	draft_drop_link(lab->draft);
	return 0;
}

static int read_link(void *context, const char *key, yaml_node_t *link)
{
	struct lab *lab = context;
	int status = add_link(lab, link);

	for (int side = 0; side < 2; side++) {
		free(lab->end[side]);
		lab->end[side] = NULL;
	}
	lab->endpoints = NULL;
	lab->endpoint = NULL;
	lab->ends = 0;
	return status;
}

static int read_lab(struct lab *lab)
{
	yaml_node_t *root = yaml_document_get_root_node(&lab->tree.document);
	yaml_node_t *topology, *nodes, *links, *stray;
	struct yaml_tree *tree = &lab->tree;

	if (yaml_member(tree, root, "topology", &topology) ||
	    yaml_member(tree, topology, "nodes", &nodes) ||
	    yaml_member(tree, topology, "links", &links))
		return STATUS_INPUT;
	lab->draft->place.line = 0;
	if (!nodes)
		return fail(STATUS_INPUT,
			    "this is not a containerlab file: it has no topology.nodes");
	if (yaml_member(tree, root, "links", &stray))
		return STATUS_INPUT;
	if (stray) {
		lab->draft->place.line = stray->start_mark.line + 1;
		return fail(STATUS_INPUT, "these links are outside 'topology'; indent them");
	}
	lab->topology = topology;
	return yaml_each_pair(tree, nodes, read_node, lab) ?:
	       yaml_each_item(tree, "links", links, read_link, lab);
}

static int read_containerlab(struct draft *draft, const char *text)
{
	struct lab lab = { .draft = draft };
	int status = yaml_tree_load(&lab.tree, text, &draft->place);

	if (status)
		return status;
	draft->declares_nodes = true;
	draft->y_down = true;
	status = read_lab(&lab);
	yaml_tree_free(&lab.tree);
	if (!status && lab.outside.count)
		place_warn(&draft->place, lab.outside.line, "skipped %u link%s to outside the lab",
			   lab.outside.count, plural(lab.outside.count));
	if (!status && lab.mtus.count)
		place_warn(&draft->place, lab.mtus.line,
			   "ignored the mtu of %u link%s; --mtu sets one for all links",
			   lab.mtus.count, plural(lab.mtus.count));
	return status;
}

static bool is_containerlab(const char *text)
{
	return yaml_has_key(text, "topology");
}

const struct format containerlab_format = {
	"containerlab", "yml yaml clab", is_containerlab, read_containerlab
};

// SPDX-License-Identifier: GPL-2.0-only
/* A netlab topology.yml, with its nodes and links in any of the forms that netlab allows. */
#include "base/memory.h"
#include "topology/formats.h"
#include "topology/yaml_tree.h"

/* A link's other keys name its nodes, so one that is misspelt must not pass for an attribute. */
#define LINK_MAPPINGS "prefix ospf isis bgp bfd eigrp ripv2 mpls sr srv6 vlan vxlan evpn tc lag " \
	"gateway dhcp stp ra clab libvirt routing tunnel graph d2"
#define LINK_VALUES "bandwidth mtu name type role pool bridge group"

/* What a link or one of its interfaces may set, and the attribute that it becomes. */
static const char *const settings[][2] = {
	{ "ospf.cost", "cost" }, { "isis.metric", "metric" }, { "isis.cost", "metric" },
	{ "tc.delay", "delay" }, { "tc.rate", "rate" }, { "tc.loss", "loss" },
	{ "bandwidth", "bandwidth" },
};

struct end {
	char *node;
	yaml_node_t *settings;	/* of its interface, or NULL */
};

struct lab {
	struct draft *draft;
	struct yaml_tree tree;
	struct end *ends;	/* of the link that is being read */
	u32 end_count;
	yaml_node_t *group;	/* the link whose members are being read, or NULL */
	unsigned int depth;
};

/* netlab takes "ospf.cost: 1" for "ospf: {cost: 1}". *@value is NULL if there is neither. */
static int setting(struct lab *lab, yaml_node_t *mapping, const char *path, yaml_node_t **value)
{
	const char *dot = strchr(path, '.');
	yaml_node_t *outer;
	char *key;
	int status;

	*value = NULL;
	if (!yaml_is_mapping(mapping))
		return 0;
	status = yaml_member(&lab->tree, mapping, path, value);
	if (status || *value || !dot)
		return status;
	key = xstrndup(path, dot - path);
	status = yaml_member(&lab->tree, mapping, key, &outer) ?:
		 setting(lab, outer, dot + 1, value);
	free(key);
	return status;
}

static int read_node(void *context, const char *key, yaml_node_t *value)
{
	struct lab *lab = context;
	char *name = xstrndup(key, strcspn(key, "."));
	yaml_node_t *role, *clone;
	int status = setting(lab, value, "role", &role) ?:
		     setting(lab, value, "clone.count", &clone);

	if (!status && clone)
		status = fail(STATUS_INPUT, "netlab's cloned nodes are not read; list each node");
	else if (!status && is_among(yaml_text(role) ?: "", "bridge"))
		status = draft_mention_segment(lab->draft, name);
	else if (!status)
		status = draft_mention_node(lab->draft, name);
	free(name);
	return status;
}

static int read_listed_node(void *context, const char *key, yaml_node_t *node)
{
	yaml_node_t *name = node;

	if (yaml_is_mapping(node) && setting(context, node, "name", &name))
		return STATUS_INPUT;
	return yaml_text(name) ? read_node(context, yaml_text(name), node) :
				 fail(STATUS_INPUT, "this node has no name");
}

static bool is_node(const struct lab *lab, const char *name, size_t len)
{
	return lookup_find(&lab->draft->ids, name, len) != NOT_FOUND;
}

static int add_end(struct lab *lab, const char *name, size_t len, yaml_node_t *interface)
{
	if (!is_node(lab, name, len))
		return fail(STATUS_INPUT, "this link ends at '%.*s', which is not a node",
			    (int)min_t(size_t, len, FTR_MAX_NAME), name);
	if (lab->end_count == READ_MAX_COLUMNS)
		return fail(STATUS_INPUT, "this link has more nodes than the limit of %u",
			    READ_MAX_COLUMNS);
	*array_push(lab->ends, lab->end_count) = (struct end){ xstrndup(name, len), interface };
	return 0;
}

/* In "r1-r2" a name may hold hyphens too, so the longest one that is a node is taken. */
static int split_ends(struct lab *lab, const char *text)
{
	for (const char *end; *(text = skip_blanks(text)); text = end + !!*end) {
		end = strchrnul(text, '-');
		for (const char *at = end; *at && at - text < FTR_MAX_NAME;) {
			at = strchrnul(at + 1, '-');
			if (is_node(lab, text, trim_blanks(text, at) - text))
				end = at;
		}
		if (add_end(lab, text, trim_blanks(text, end) - text, NULL))
			return STATUS_INPUT;
	}
	return 0;
}

static int read_interface(void *context, const char *key, yaml_node_t *interface)
{
	yaml_node_t *node = interface;

	if (yaml_is_mapping(interface) && setting(context, interface, "node", &node))
		return STATUS_INPUT;
	return add_end(context, yaml_text(node) ?: "", strlen(yaml_text(node) ?: ""), interface);
}

static int read_link_key(void *context, const char *key, yaml_node_t *value)
{
	struct lab *lab = context;
	size_t len = strcspn(key, ".");

	if (!strcmp(key, "interfaces"))
		return yaml_each_item(&lab->tree, key, value, read_interface, lab);
	for (u32 i = 0; i < lab->end_count; i++)
		if (strlen(lab->ends[i].node) == len && !memcmp(lab->ends[i].node, key, len))
			return 0;
	if (is_node(lab, key, len) ||
	    (!key[len] && yaml_is_null(value) &&
	     !is_among(key, LINK_MAPPINGS " " LINK_VALUES)))
		return add_end(lab, key, len, key[len] ? NULL : value);
	if (!key[len] && yaml_is_mapping(value) && !is_among(key, LINK_MAPPINGS))
		place_warn(&lab->draft->place, lab->draft->place.line,
			   "'%.80s' is not a node, so it is taken as an attribute", key);
	return 0;
}

static int give_attribute(void *context, const char *key, yaml_node_t *value)
{
	struct draft *draft = ((struct lab *)context)->draft;

	/* give_settings() has dealt with the bandwidth. */
	if (!yaml_text(value) || yaml_is_null(value) || !strcmp(key, "bandwidth"))
		return 0;
	return draft_link_attribute(draft, key, yaml_text(value));
}

/* An interface's setting beats its link's, which beats its group's. Of two, the worse wins. */
static int give_settings(struct lab *lab, yaml_node_t *link, const struct end *ends[2])
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		yaml_node_t *levels[] = { ends[0]->settings, ends[1]->settings, link, lab->group };
		const char *key = settings[i][1], *text[ARRAY_SIZE(levels)], *best;

		for (size_t level = 0; level < ARRAY_SIZE(levels); level++) {
			if (setting(lab, levels[level], settings[i][0], &levels[level]))
				return STATUS_INPUT;
			text[level] = yaml_text(levels[level]);
		}
		best = text[0] ?: text[1] ?: text[2] ?: text[3];
		if (text[0] && text[1] && (strtod(text[1], NULL) > strtod(text[0], NULL)) !=
					  is_among(key, "rate bandwidth"))
			best = text[1];
		if (best && draft_link_attribute(lab->draft, key, best))
			return STATUS_INPUT;
	}
	return yaml_is_mapping(link) ? yaml_each_pair(&lab->tree, link, give_attribute, lab) : 0;
}

static int add_pair(struct lab *lab, yaml_node_t *link, const struct end *a, const struct end *b)
{
	const struct end *ends[] = { a, b };
	yaml_node_t *name;

	for (int side = 0; side < 2; side++)
		if (setting(lab, ends[side]->settings, "ifname", &name) ||
		    draft_link_interface(lab->draft, side, yaml_text(name) ?: ""))
			return STATUS_INPUT;
	if (give_settings(lab, link, ends) || yaml_visit(&lab->tree, link))
		return STATUS_INPUT;
	return draft_add_link(lab->draft, ends[0]->node, ends[1]->node);
}

static int read_links(void *context, const char *key, yaml_node_t *links);

static int read_link(void *context, const char *key, yaml_node_t *link)
{
	struct lab *lab = context;
	yaml_node_t *members, *disable, *outer = lab->group;
	int status = setting(lab, link, "disable", &disable) ?:
		     setting(lab, link, "members", &members);

	if (!status && !members)
		status = setting(lab, link, "lag.members", &members);
	if (status || is_among(yaml_text(disable) ?: "", "true yes on"))
		return status;
	if (members) {
		lab->group = link;
		status = read_links(lab, "members", members);
		lab->group = outer;
		return status;
	}
	if (yaml_text(link))
		status = split_ends(lab, yaml_text(link));
	else if (yaml_is_mapping(link))
		status = yaml_each_pair(&lab->tree, link, read_link_key, lab);
	else
		status = yaml_each_item(&lab->tree, key, link, read_interface, lab);
	if (!status && !lab->end_count && !yaml_is_null(link))
		status = yaml_visit(&lab->tree, link) ?:
			 fail(STATUS_INPUT, "this link names no node; is this a netlab file?");
	for (u32 a = 0; a < lab->end_count; a++)
		for (u32 b = a + 1; !status && b < lab->end_count; b++)
			status = add_pair(lab, link, &lab->ends[a], &lab->ends[b]);
	while (lab->end_count)
		free(lab->ends[--lab->end_count].node);
	free(lab->ends);
	lab->ends = NULL;
	return status;
}

/* A list of links, or a mapping that gives names to such lists. */
static int read_links(void *context, const char *key, yaml_node_t *links)
{
	struct lab *lab = context;
	int status = check_nesting(++lab->depth);

	if (!status && yaml_is_mapping(links))
		status = yaml_each_pair(&lab->tree, links, read_links, lab);
	else if (!status && yaml_text(links) && !yaml_is_null(links))
		status = read_link(lab, key, links);
	else if (!status)
		status = yaml_each_item(&lab->tree, key, links, read_link, lab);
	lab->depth--;
	return status;
}

/* A VLAN or a VRF may list links of its own. */
static int read_owned_links(void *context, const char *key, yaml_node_t *owner)
{
	yaml_node_t *links = owner;
	const char *dot = strchr(key, '.');

	if (dot && strcmp(dot, ".links") != 0)
		return 0;
	return (dot ? 0 : setting(context, owner, "links", &links)) ?:
	       read_links(context, "links", links);
}

struct groups {
	struct lab *lab;
	yaml_node_t *all;
	bool create;
};

static int read_member(void *context, const char *key, yaml_node_t *member)
{
	struct groups *groups = context;
	yaml_node_t *group;

	if (setting(groups->lab, groups->all, yaml_text(member) ?: "", &group))
		return STATUS_INPUT;
	return group ? 0 : read_listed_node(groups->lab, key, member);
}

/* With _auto_create, on one group or on all, a group's members are nodes. */
static int read_group(void *context, const char *key, yaml_node_t *group)
{
	struct groups *groups = context;
	yaml_node_t *create, *members;

	if (strchr(key, '.') && strcmp(strchr(key, '.'), ".members") != 0)
		return 0;
	if (setting(groups->lab, group, "_auto_create", &create) ||
	    setting(groups->lab, group, "members", &members))
		return STATUS_INPUT;
	if (create ? !is_among(yaml_text(create) ?: "", "true yes on") : !groups->create)
		return 0;
	if (group->type == YAML_SEQUENCE_NODE)
		members = group;
	return yaml_each_item(&groups->lab->tree, "members", members, read_member, groups);
}

static int read_nodes(struct lab *lab, yaml_node_t *root)
{
	struct groups groups = { .lab = lab };
	yaml_node_t *nodes, *create;

	if (yaml_member(&lab->tree, root, "nodes", &nodes) ||
	    setting(lab, root, "groups", &groups.all) ||
	    setting(lab, root, "groups._auto_create", &create))
		return STATUS_INPUT;
	groups.create = is_among(yaml_text(create) ?: "", "true yes on");
	return (yaml_is_mapping(nodes) ? yaml_each_pair(&lab->tree, nodes, read_node, lab) :
		yaml_each_item(&lab->tree, "nodes", nodes, read_listed_node, lab)) ?:
	       yaml_each_pair(&lab->tree, groups.all, read_group, &groups);
}

static int read_section(void *context, const char *key, yaml_node_t *value)
{
	struct lab *lab = context;

	if (is_among(key, "components fabric _include") || starts_with(key, "fabric."))
		return fail(STATUS_INPUT, "netlab's '%.80s' is not read; list the nodes and links",
			    key);
	if (is_among(key, "edges lab"))
		return fail(STATUS_INPUT, "this is not a netlab file: it has '%s'; %s", key,
			    *key == 'l' ? "Cisco Modeling Labs is not read" : "give it as JSON");
	if (is_among(key, "vlans vrfs"))
		return yaml_each_pair(&lab->tree, value, read_owned_links, lab);
	if (starts_with(key, "vlans.") || starts_with(key, "vrfs."))
		return read_owned_links(lab, strchr(key, '.') + 1, value);
	if (!strcmp(key, "links") || starts_with(key, "links."))
		return read_links(lab, key, value);
	return 0;
}

static int read_netlab(struct draft *draft, const char *text)
{
	struct lab lab = { .draft = draft };
	int status = yaml_tree_load(&lab.tree, text, &draft->place);
	yaml_node_t *root;

	if (status)
		return status;
	draft->quantities[QUANTITY_DELAY].unit = "ms";
	draft->quantities[QUANTITY_RATE].unit = "kbit";
	draft->quantities[QUANTITY_LOSS].unit = "%";
	root = yaml_document_get_root_node(&lab.tree.document);
	status = read_nodes(&lab, root) ?: yaml_each_pair(&lab.tree, root, read_section, &lab);
	yaml_tree_free(&lab.tree);
	return status;
}

static bool is_netlab(const char *text)
{
	return yaml_has_key(text, "nodes") || yaml_has_key(text, "links");
}

const struct format netlab_format = { "netlab", "", is_netlab, read_netlab };

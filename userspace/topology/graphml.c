// SPDX-License-Identifier: GPL-2.0-only
/* GraphML, with yEd's labels and positions. */
#include "base/memory.h"
#include "topology/formats.h"
#include "topology/xml.h"

enum element { OTHER, ROOT, KEY, DEFAULT, GRAPH, NODE, EDGE, DATA, SHAPE, LABEL };

struct key {
	char *name;
	char *fallback;		/* its <default>, or NULL */
	enum element domain;	/* NODE, EDGE, ROOT for both, or OTHER */
};

/* An open element. */
struct frame {
	enum element kind;
	enum element owner;	/* NODE or EDGE, for all that is inside one */
	u32 line;
	u32 key;
	u8 given[READ_MAX_COLUMNS / 8];	/* a bit for each key that a node or edge has */
	bool directed;
	char *id[2];		/* a node's, or an edge's ends */
	struct draft_node group;	/* the node that a nested graph interrupts */
};

struct graphml {
	struct draft *draft;
	bool seen_graph;
	bool keys_only;		/* in a first pass, for keys that are declared late */
	struct lookup key_ids;
	struct key keys[READ_MAX_COLUMNS];
	struct buffer text;
	unsigned int depth;
	struct frame open[READ_MAX_NESTING + 1];
};

static int give(struct graphml *xml, enum element owner, const char *key, const char *value)
{
	if (owner == NODE)
		return draft_node_attribute(xml->draft, key, value);
	return owner == EDGE ? draft_link_attribute(xml->draft, key, value) : 0;
}

static int give_all(struct graphml *xml, enum element owner, const char **attributes)
{
	for (; *attributes; attributes += 2)
		if (give(xml, owner, attributes[0], attributes[1]))
			return STATUS_INPUT;
	return 0;
}

/* Cytoscape uses one id for a key of nodes and a key of edges, so the domain is part of the id. */
static int find_key(struct graphml *xml, const char *id, enum element domain, bool add, u32 *key)
{
	char *full = xasprintf("%u %s", domain, id);
	bool is_full = xml->key_ids.count == READ_MAX_COLUMNS;

	*key = lookup_find(&xml->key_ids, full, strlen(full));
	add &= *key == NOT_FOUND;
	if (add && !is_full) {
		lookup_add(&xml->key_ids, full, strlen(full), key);
		xml->keys[*key].domain = domain;
	}
	free(full);
	if (add && is_full)
		return fail(STATUS_INPUT, "there are more keys than the limit of %u",
			    READ_MAX_COLUMNS);
	return 0;
}

static int open_key(struct graphml *xml, struct frame *frame, const char **attributes)
{
	const char *id = xml_attribute(attributes, "id");
	const char *name = xml_attribute(attributes, "attr.name");
	const char *domain = xml_attribute(attributes, "for") ?: "all";
	struct key *key;

	if (!id)
		return fail(STATUS_INPUT, "this key has no id");
	if (find_key(xml, id, !strcmp(domain, "node") ? NODE : !strcmp(domain, "edge") ? EDGE :
			      !strcmp(domain, "all") ? ROOT : OTHER, true, &frame->key))
		return STATUS_INPUT;
	key = &xml->keys[frame->key];
	key->name = key->name ?: xstrdup(name ?: id);
	if (key->domain != OTHER && strcmp(key->name, name ?: id) != 0)
		return fail(STATUS_INPUT, "key '%.80s' is declared twice, with two names", id);
	return 0;
}

/* The key may be declared for the wrong domain. If it is not declared, its id is its name. */
static int open_data(struct graphml *xml, struct frame *frame, const char *id)
{
	const enum element domains[] = { frame->owner, ROOT, NODE, EDGE, OTHER };

	if (!id)
		return fail(STATUS_INPUT, "this element does not say which key it is for");
	for (size_t i = 0; i < ARRAY_SIZE(domains); i++) {
		if (find_key(xml, id, domains[i], domains[i] == OTHER, &frame->key))
			return STATUS_INPUT;
		if (frame->key != NOT_FOUND)
			break;
	}
	xml->keys[frame->key].name = xml->keys[frame->key].name ?: xstrdup(id);
	return 0;
}

/* yEd calls every graph directed, but a line with no arrow, or with two, has no direction. */
static int open_shape(struct graphml *xml, enum element owner, const char *name,
		      const char **attributes)
{
	const char *source = xml_attribute(attributes, "source") ?: "none";
	const char *target = xml_attribute(attributes, "target") ?: "none";

	if (!strcmp(name, "Arrows") && !strcmp(source, "none") == !strcmp(target, "none"))
		xml->draft->link.arc = false;
	if (strcmp(name, "Geometry") != 0)
		return 0;
	xml->draft->y_down = true;
	return give_all(xml, owner, attributes);
}

static int open_graph(struct graphml *xml, struct frame *frame, const char **attributes)
{
	if (frame[-1].kind == ROOT && xml->seen_graph)
		return fail(STATUS_INPUT, SECOND_GRAPH);
	xml->seen_graph = true;
	frame->owner = OTHER;
	frame->directed = !strcmp(xml_attribute(attributes, "edgedefault") ?: "", "directed");
	frame->group = xml->draft->node;
	xml->draft->node = (struct draft_node){};
	return 0;
}

static int open_item(struct graphml *xml, struct frame *frame, const char **attributes)
{
	static const char *const needs[2][2] = { { "id" }, { "source", "target" } };
	const char *directed = xml_attribute(attributes, "directed");
	bool edge = frame->kind == EDGE;

	for (int i = 0; i <= edge; i++) {
		if (!xml_attribute(attributes, needs[edge][i]))
			return fail(STATUS_INPUT, "this %s has no %s", edge ? "edge" : "node",
				    needs[edge][i]);
		frame->id[i] = xstrdup(xml_attribute(attributes, needs[edge][i]));
	}
	frame->owner = frame->kind;
	xml->draft->link.arc = edge && (directed ? is_among(directed, "true 1") : frame->directed);
	return give_all(xml, frame->kind, attributes);
}

static enum element kind_of(const char *name, enum element outer)
{
	static const struct {
		const char *name;
		enum element outer, kind;
	} grammar[] = {
		{ "key", ROOT, KEY }, { "default", KEY, DEFAULT }, { "graph", ROOT, GRAPH },
		{ "node", GRAPH, NODE }, { "edge", GRAPH, EDGE }, { "graph", NODE, GRAPH },
		{ "data", NODE, DATA }, { "data", EDGE, DATA },
	};

	for (size_t i = 0; i < ARRAY_SIZE(grammar); i++)
		if (grammar[i].outer == outer && !strcmp(grammar[i].name, name))
			return grammar[i].kind;
	if (outer == DATA || outer == SHAPE)
		return is_among(name, "NodeLabel EdgeLabel") ? LABEL : SHAPE;
	return OTHER;
}

static int refuse_root(const char *name)
{
	static const char *const known[][2] = {
		{ "gexf", "GEXF" }, { "mxfile", "draw.io" }, { "lab", "EVE-NG" },
		{ "graph", "XGMML" },
		{ "scenario", "CORE" }, { "lldp", "lldpctl's XML" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		if (!strcmp(name, known[i][0]))
			return fail(STATUS_INPUT, "this is %s, not GraphML, and is not read",
				    known[i][1]);
	return fail(STATUS_INPUT, "this XML is <%.40s>, not GraphML", name);
}

static int on_open(void *context, const char *name, const char **attributes)
{
	struct graphml *xml = context;
	struct frame *outer = &xml->open[xml->depth], *frame = outer + 1;

	if (check_nesting(xml->depth + 1))
		return STATUS_INPUT;
	*frame = (struct frame){
		.kind = xml->depth++ ? kind_of(name, outer->kind) : ROOT,
		.line = xml->draft->place.line, .owner = outer->owner,
		.key = outer->key, .directed = outer->directed,
	};
	if (xml->keys_only && frame->kind != ROOT && frame->kind != DEFAULT)
		frame->kind = strcmp(name, "key") ? OTHER : KEY;
	if (outer->kind != LABEL && outer->kind != OTHER)
		xml->text.len = 0;
	switch (frame->kind) {
	case ROOT:
		return strcmp(name, "graphml") ? refuse_root(name) : 0;
	case KEY:
		return open_key(xml, frame, attributes);
	case GRAPH:
		return open_graph(xml, frame, attributes);
	case NODE:
	case EDGE:
		return open_item(xml, frame, attributes);
	case DATA:
		return open_data(xml, frame, xml_attribute(attributes, "key"));
	case SHAPE:
		return open_shape(xml, frame->owner, name, attributes);
	default:
		if (!xml->keys_only && outer->kind != OTHER &&
		    is_among(name, "hyperedge locator graph node edge"))
			return fail(STATUS_INPUT, "a <%s> cannot be read here", name);
		return 0;
	}
}

static int close_item(struct graphml *xml, const struct frame *frame)
{
	for (u32 i = 0; i < xml->key_ids.count; i++) {
		const struct key *key = &xml->keys[i];

		if (key->fallback && !(frame->given[i / 8] & 1 << i % 8) &&
		    (key->domain == frame->kind || key->domain == ROOT) &&
		    give(xml, frame->kind, key->name, key->fallback))
			return STATUS_INPUT;
	}
	if (frame->kind == NODE)
		return draft_add_node(xml->draft, frame->id[0]);
	return draft_add_link(xml->draft, frame->id[0], frame->id[1]);
}

static int close_element(struct graphml *xml, struct frame *frame)
{
	struct key *key = &xml->keys[frame->key];
	const char *text = xml_trimmed(&xml->text);

	xml->draft->place.line = frame->line;
	switch (frame->kind) {
	case DEFAULT:
		free(key->fallback);
		key->fallback = xstrdup(text);
		return 0;
	case GRAPH:
		xml->draft->node = frame->group;
		frame->group = (struct draft_node){};
		return 0;
	case NODE:
	case EDGE:
		return close_item(xml, frame);
	case DATA:
	case LABEL:
		if (frame->kind == DATA)
			frame[-1].given[frame->key / 8] |= 1 << frame->key % 8;
		xml->text.len = 0;
		return give(xml, frame->owner, frame->kind == DATA ? key->name : "label", text);
	default:
		return 0;
	}
}

static void pop(struct graphml *xml)
{
	struct frame *frame = &xml->open[xml->depth--];

	free(frame->id[0]);
	free(frame->id[1]);
	node_free(&frame->group.node);
}

static int on_close(void *context)
{
	struct graphml *xml = context;
	int status = close_element(xml, &xml->open[xml->depth]);

	pop(xml);
	return status;
}

static void on_text(void *context, const char *text, size_t len)
{
	struct graphml *xml = context;
	enum element kind = xml->open[xml->depth].kind;

	if (kind == DATA || kind == DEFAULT || kind == LABEL)
		put_bytes(&xml->text, text, len);
}

static int read_graphml(struct draft *draft, const char *text)
{
	struct graphml *xml = xcalloc(1, sizeof(*xml));
	const struct xml_handlers handlers = { xml, on_open, on_close, on_text };
	int status;

	draft->declares_nodes = true;
	xml->draft = draft;
	xml->keys_only = strstr(strstr(text, "<node") ?: "", "<key");
	status = xml->keys_only ? xml_parse(text, &handlers, &draft->place) : 0;
	xml->keys_only = false;
	status = status ?: xml_parse(text, &handlers, &draft->place);
	while (xml->depth)
		pop(xml);
	for (u32 key = 0; key < xml->key_ids.count; key++) {
		free(xml->keys[key].name);
		free(xml->keys[key].fallback);
	}
	lookup_free(&xml->key_ids);
	buffer_free(&xml->text);
	free(xml);
	return status;
}

const struct format graphml_format = { "graphml", "graphml xml", is_xml, read_graphml };

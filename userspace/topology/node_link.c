// SPDX-License-Identifier: GPL-2.0-only
/* Node-link JSON, as NetworkX and D3 write it: "nodes", and "links" or "edges". */
#include "base/memory.h"
#include "topology/formats.h"
#include "topology/json_stream.h"

struct node_link {
	struct draft *draft;
	struct json_stream stream;
	struct json_stream postponed;	/* links that came before the nodes */
	bool seen_links;
	bool has_lldp;
	bool has_switches;	/* as the topologies of P4 and MiniEdit do */
	bool numbered;		/* some id is a number, so a number in a link is an id too */
};

static json_t *member(json_t *object, const char *keys)
{
	const char *key;
	json_t *value;

	json_object_foreach(object, key, value)
		if (is_among(key, keys) && !json_is_null(value))
			return value;
	return NULL;
}

static int give_members(struct draft *draft, give_fn *give, json_t *object)
{
	const char *key;
	json_t *value;
	int status = 0;

	json_object_foreach(object, key, value) {
		bool list = json_is_array(value) && is_among(key, "prefixes pos position");

		if (json_is_object(value) &&
		    is_among(key, "data attributes properties metadata pos position location"))
			status = give_members(draft, give, value);
		else if (!list)
			status = json_give(draft, give, key, value);
		for (size_t i = 0; list && !status && i < json_array_size(value); i++)
			status = json_give(draft, give, key, json_array_get(value, i));
		if (status)
			break;
	}
	return status;
}

static int add_node(struct node_link *reader, json_t *node)
{
	struct draft *draft = reader->draft;
	json_t *named = member(node, "id") ?: member(node, "key name label");
	json_t *id = json_is_object(node) ? named : node;
	char *text = id ? json_as_text(id) : xasprintf("%u", draft->node_count);
	int status;

	reader->numbered |= is_digits(text) && (!json_is_object(node) || member(node, "id key"));
	status = give_members(draft, draft_node_attribute, node) ?: draft_add_node(draft, text);
	free(text);
	return status;
}

/* D3 and early NetworkX give an end by its position among the nodes. */
static char *end_text(const struct node_link *reader, json_t *end)
{
	json_int_t position = json_integer_value(end);

	if (json_is_integer(end) && !reader->numbered && reader->draft->declares_nodes &&
	    position >= 0 && position < reader->draft->node_count)
		return xstrdup(lookup_key(&reader->draft->ids, position));
	return json_as_text(member(end, "id") ?: end);
}

/* P4's tutorials write port 2 of the switch s1 as "s1-p2". */
static bool is_p4_port(json_t *end)
{
	const char *dash = strrchr(json_string_value(end) ?: "", '-');

	return dash && dash[1] == 'p' && is_digits(dash + 2);
}

static int add_link(struct node_link *reader, json_t *link)
{
	json_t *from = member(link, "source") ?: member(link, "from src");
	json_t *to = member(link, "target") ?: member(link, "to dst");
	json_t *third = json_array_get(link, 2);
	struct draft *draft = reader->draft;
	char *end[2];
	int status;

	from = from ?: json_array_get(link, 0);
	to = to ?: json_array_get(link, 1);
	if (reader->has_switches && (!from || !to || is_p4_port(from) || is_p4_port(to)))
		return fail(STATUS_INPUT, "this is a P4 or Mininet topology, which is not read");
	if (!from || !to)
		return fail(STATUS_INPUT, "this link has no %s", from ? "target" : "source");
	if (json_array_size(link) > 3)
		return fail(STATUS_INPUT, "expected two nodes and perhaps a weight");
	if (third && !json_is_object(third))
		status = json_give(draft, draft_link_attribute, "weight", third);
	else
		status = give_members(draft, draft_link_attribute, third ?: link);
	end[0] = end_text(reader, from);
	end[1] = end_text(reader, to);
	if (!status)
		status = draft_add_link(draft, end[0], end[1]);
	free(end[0]);
	free(end[1]);
	return status;
}

static int read_item(struct node_link *reader, int (*add)(struct node_link *reader, json_t *item))
{
	json_t *item;
	int status = json_stream_value(&reader->stream, &item);

	if (!status && add)
		status = add(reader, item);
	json_decref(item);
	return status;
}

static int read_node(void *reader)
{
	return read_item(reader, add_node);
}

static int read_link(void *reader)
{
	return read_item(reader, add_link);
}

static int pass_item(void *reader)
{
	return read_item(reader, NULL);
}

static int set_directed(struct node_link *reader, json_t *value)
{
	char *text = json_as_text(value);

	reader->draft->directed = is_among(text, "true 1");
	free(text);
	return 0;
}

static int read_value_of(struct node_link *reader, const char *key)
{
	bool nodes = is_among(key, "nodes"), links = is_among(key, "links edges");

	if (is_among(key, "directed"))
		return read_item(reader, set_directed);
	reader->has_lldp |= !strcmp(key, "lldp");
	reader->has_switches |= !strcmp(key, "switches");
	if (!nodes && !links)
		return pass_item(reader);
	if (nodes ? reader->draft->declares_nodes : reader->seen_links)
		return fail(STATUS_INPUT, "this is a second list of %s", nodes ? "nodes" : "links");
	if (*reader->stream.at && *reader->stream.at != '[')
		return fail(STATUS_INPUT, "\"%s\" must be a list", key);
	reader->draft->declares_nodes |= nodes;
	reader->seen_links |= links;
	if (reader->draft->declares_nodes)
		return json_stream_items(&reader->stream, "[]", nodes ? read_node : read_link,
					 reader);
	reader->postponed = reader->stream;
	return json_stream_items(&reader->stream, "[]", pass_item, reader);
}

static int read_member(void *context)
{
	struct node_link *reader = context;
	json_t *key;
	int status = json_stream_value(&reader->stream, &key);

	if (!status && !json_is_string(key))
		status = fail(STATUS_INPUT, "malformed JSON: a key must be a string");
	if (!status)
		status = json_stream_expect(&reader->stream, ':') ?:
			 read_value_of(reader, json_string_value(key));
	json_decref(key);
	return status;
}

static int read_document(struct node_link *reader)
{
	bool bare = *reader->stream.at == '[';	/* nothing but a list of links */

	if (json_stream_items(&reader->stream, bare ? "[]" : "{}", bare ? read_link : read_member,
			      reader))
		return STATUS_INPUT;
	reader->draft->place.line = *reader->stream.at ? reader->stream.line : 0;
	if (*reader->stream.at)
		return fail(STATUS_INPUT, "more follows the end of the graph; a file holds one");
	if (!reader->seen_links && reader->has_lldp)
		return fail(STATUS_INPUT,
			    "this is lldpctl's output for one machine; give the folder that holds NAME.json for each");
	if (!bare && !reader->seen_links)
		return fail(STATUS_INPUT,
			    "this is not node-link JSON: it has no \"links\" or \"edges\"");
	reader->stream = reader->postponed;
	return reader->stream.at ? json_stream_items(&reader->stream, "[]", read_link, reader) : 0;
}

static int read_node_link(struct draft *draft, const char *text)
{
	struct node_link reader = { .draft = draft };
	struct buffer strict = {};
	int status;

	status = json_stream_open(&reader.stream, text, &strict, &draft->place) ?:
		 read_document(&reader);
	buffer_free(&strict);
	return status;
}

static bool is_json(const char *text)
{
	const char *first = skip_comments(text);

	return (*first == '{' && strchr("\"}", *skip_comments(first + 1))) ||
	       (*first == '[' && strchr("{[]", *skip_comments(first + 1)));
}

const struct format json_format = { "json", "json node-link", is_json, read_node_link };

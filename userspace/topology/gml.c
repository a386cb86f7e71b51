// SPDX-License-Identifier: GPL-2.0-only
/* GML: lists of keys and values, in which a value is a word, a string or another list. */
#include <ctype.h>

#include "base/memory.h"
#include "topology/entities.h"
#include "topology/formats.h"

#define HEAD_PAIRS 16	/* Creator, Version and the like may precede the graph */

enum list { LIST_FILE, LIST_GRAPH, LIST_NODE, LIST_EDGE, LIST_LINE, LIST_IGNORED };

struct gml {
	struct draft *draft;
	const char *at;
	struct buffer key;
	struct buffer value;
	bool seen_graph;
	bool yed;		/* yEd calls every graph directed; an arc has one arrow */
	unsigned int depth;
	struct {
		enum list kind;
		u32 line;
	} open[READ_MAX_NESTING + 1];
	char *id;	/* of the open node */
	char *end[2];	/* of the open edge */
};

/* The end of the word, string or bracket at @at; NULL for a string that is not closed. */
static const char *token_end(const char *at)
{
	if (*at == '"') {
		at = strchr(at + 1, '"');
		return at ? at + 1 : NULL;
	}
	if (*at == '[' || *at == ']')
		return at + 1;
	while (*at && !strchr("\n[]\"", *at) && skip_blanks(at) == at)
		at++;
	return at;
}

static void move_to(struct gml *gml, const char *to)
{
	gml->draft->place.line += count_newlines(gml->at, to);
	gml->at = to;
}

static int take_token(struct gml *gml, struct buffer *token)
{
	const char *end = token_end(gml->at);
	bool quoted = *gml->at == '"';

	if (!end)
		return fail(STATUS_INPUT, "this string is not closed");
	token->len = 0;
	put_unescaped(token, gml->at + quoted, end - quoted);
	put_u8(token, 0);
	move_to(gml, end);
	return 0;
}

static int set_once(char **slot, const char *key, const char *value)
{
	if (*slot)
		return fail(STATUS_INPUT, "'%s' is given twice; is a ] missing?", key);
	/* Ids are numbers, so 07 and +7 are 7. */
	value += *value == '+' && is_digits(value + 1);
	while (*value == '0' && is_digits(value + 1))
		value++;
	*slot = xstrdup(value);
	return 0;
}

static int take_pair(struct gml *gml, const char *key, const char *value)
{
	/* Whether the pair belongs to the node itself, and not to its graphics. */
	bool direct = gml->depth <= 2;

	/* NetworkX marks a list of one item by putting this before it. */
	if (!strcmp(value, "_networkx_list_start"))
		return 0;
	switch (gml->open[gml->depth].kind) {
	case LIST_FILE:
		gml->yed |= !strcasecmp(key, "Creator") && !strcmp(value, "yFiles");
		return 0;
	case LIST_GRAPH:
		if (!strcasecmp(key, "directed"))
			gml->draft->directed = is_among(value, "1 true") && !gml->yed;
		return 0;
	case LIST_LINE:
		gml->draft->link.arc ^= is_among(key, "sourceArrow targetArrow arrow") &&
					!is_among(value, "none both");
		return 0;
	case LIST_NODE:
		if (direct && !strcasecmp(key, "id"))
			return set_once(&gml->id, key, value);
		if (!direct && !is_among(key, "x y"))
			return 0;
		gml->draft->y_down |= !direct;
		return draft_node_attribute(gml->draft, key, value);
	case LIST_EDGE:
		if (is_among(key, "source target"))
			return set_once(&gml->end[!strcasecmp(key, "target")], key, value);
		return draft_link_attribute(gml->draft, key, value);
	default:
		return 0;
	}
}

static int open_list(struct gml *gml, const char *key)
{
	enum list outer = gml->open[gml->depth].kind, kind = LIST_IGNORED;

	if (check_nesting(gml->depth + 1))
		return STATUS_INPUT;
	if (is_among(key, "node edge") && outer != LIST_IGNORED) {
		if (outer != LIST_GRAPH)
			return fail(STATUS_INPUT,
				    "this %s is not directly in the graph; check the ]s", key);
		kind = strcasecmp(key, "node") ? LIST_EDGE : LIST_NODE;
	} else if (!strcasecmp(key, "graph") && outer != LIST_IGNORED) {
		if (gml->seen_graph)
			return fail(STATUS_INPUT, SECOND_GRAPH);
		gml->seen_graph = true;
		kind = LIST_GRAPH;
	} else if (outer == LIST_NODE && is_among(key, "graphics center")) {
		kind = LIST_NODE;
	} else if (outer == LIST_EDGE && gml->yed && is_among(key, "graphics")) {
		kind = LIST_LINE;
	} else if (outer == LIST_EDGE && draft_weight_rank(gml->draft, key)) {
		draft_link_weight(gml->draft, "[...]");
	}
	gml->depth++;
	gml->open[gml->depth].kind = kind;
	gml->open[gml->depth].line = gml->draft->place.line;
	gml->at++;
	return 0;
}

static void forget_item(struct gml *gml)
{
	free(gml->id);
	free(gml->end[0]);
	free(gml->end[1]);
	gml->id = NULL;
	gml->end[0] = NULL;
	gml->end[1] = NULL;
}

static int add_item(struct gml *gml, enum list kind)
{
	const char *id = gml->id ?: gml->draft->node.node.name;

	if (kind == LIST_NODE)
		return id ? draft_add_node(gml->draft, id) :
			    fail(STATUS_INPUT, "this node has no id");
	if (!gml->end[0] || !gml->end[1])
		return fail(STATUS_INPUT, "this edge has no %s", gml->end[0] ? "target" : "source");
	return draft_add_link(gml->draft, gml->end[0], gml->end[1]);
}

static int close_list(struct gml *gml)
{
	enum list kind = gml->open[gml->depth].kind;
	u32 line = gml->draft->place.line;

	if (!gml->depth)
		return fail(STATUS_INPUT, "this ] closes nothing");
	if (gml->depth == 2 && kind != LIST_IGNORED) {
		gml->draft->place.line = gml->open[gml->depth].line;
		if (add_item(gml, kind))
			return STATUS_INPUT;
		gml->draft->place.line = line;
		forget_item(gml);
	}
	gml->depth--;
	gml->at++;
	return 0;
}

static int step(struct gml *gml)
{
	const char *key;

	if (*gml->at == ']')
		return close_list(gml);
	if (!isalpha((u8)*gml->at) && *gml->at != '_')
		return fail(STATUS_INPUT, "expected a key, not '%.*s'",
			    (int)min_t(size_t, strcspn(gml->at, "\n"), 40), gml->at);
	if (take_token(gml, &gml->key))
		return STATUS_INPUT;
	key = (char *)gml->key.data;
	move_to(gml, skip_preamble(gml->at));
	if (*gml->at == '[')
		return open_list(gml, key);
	if (!*gml->at || *gml->at == ']' || is_among(key, "node edge"))
		return fail(STATUS_INPUT, "'%.80s' has no value", key);
	return take_token(gml, &gml->value) ?: take_pair(gml, key, (char *)gml->value.data);
}

static int read_gml(struct draft *draft, const char *text)
{
	struct gml gml = { .draft = draft, .at = text };
	int status = 0;

	draft->declares_nodes = true;
	draft->place.line = 1;
	while (!status) {
		move_to(&gml, skip_preamble(gml.at));
		if (!*gml.at)
			break;
		status = step(&gml);
	}
	if (!status && gml.depth) {
		draft->place.line = gml.open[gml.depth].line;
		status = fail(STATUS_INPUT, "this [ is not closed; is the file cut short?");
	}
	forget_item(&gml);
	buffer_free(&gml.key);
	buffer_free(&gml.value);
	return status;
}

static bool is_gml(const char *text)
{
	for (int pair = 0; text && pair < HEAD_PAIRS; pair++) {
		const char *key = skip_preamble(text), *end = token_end(key);

		if (!isalpha((u8)*key))
			return false;
		text = skip_preamble(end);
		if (*text == '[')
			return end - key == 5 && !strncasecmp(key, "graph", 5);
		text = token_end(text);
	}
	return false;
}

const struct format gml_format = { "gml", "gml", is_gml, read_gml };

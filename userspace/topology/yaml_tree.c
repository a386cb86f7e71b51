// SPDX-License-Identifier: GPL-2.0-only
#include "topology/draft.h"
#include "topology/yaml_tree.h"

#define TEMPLATE "a template is not read, so render it first"

/* A walk over a mapping and all that is merged into it. */
struct walk {
	struct yaml_tree *tree;
	yaml_visit_fn *visit;
	void *context;
	struct lookup seen;
	unsigned int depth;
};

struct search {
	const char *key;
	yaml_node_t **value;
};

static int refuse(const yaml_parser_t *parser, struct place *place)
{
	place->line = parser->problem_mark.line + 1;
	return fail(STATUS_INPUT, "malformed YAML: %s%s", parser->problem ?: "out of memory",
		    parser->buffer.pointer && *parser->buffer.pointer == '\t' ?
		    "; indent with spaces, not tabs" : "");
}

static bool has_anchor(const yaml_event_t *event)
{
	return (event->type == YAML_SCALAR_EVENT && event->data.scalar.anchor) ||
	       (event->type == YAML_SEQUENCE_START_EVENT && event->data.sequence_start.anchor) ||
	       (event->type == YAML_MAPPING_START_EVENT && event->data.mapping_start.anchor);
}

/* libyaml's loader has no limits and stops after one document, so the events are checked first. */
static int check_events(yaml_parser_t *parser, struct place *place)
{
	unsigned int depth = 0, anchors = 0, documents = 0;
	yaml_event_type_t type;
	yaml_event_t event;
	bool zero;

	do {
		if (!yaml_parser_parse(parser, &event))
			return refuse(parser, place);
		type = event.type;
		place->line = event.start_mark.line + 1;
		anchors += has_anchor(&event);
		zero = type == YAML_SCALAR_EVENT &&
		       memchr(event.data.scalar.value, 0, event.data.scalar.length);
		yaml_event_delete(&event);
		if (type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT)
			documents += !depth++;
		depth -= type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT;
		if (zero)
			return fail(STATUS_INPUT, "this text holds a zero byte");
		if (documents > 1)
			return fail(STATUS_INPUT,
				    "a second document begins here; a file holds one");
		if (anchors > READ_MAX_ANCHORS)
			return fail(STATUS_INPUT, "there are more anchors than the limit of %u",
				    READ_MAX_ANCHORS);
	} while (type != YAML_STREAM_END_EVENT && !check_nesting(depth));
	return check_nesting(depth);
}

static int parse(const char *text, yaml_document_t *document, struct place *place)
{
	yaml_parser_t parser;
	int status;

	if (!yaml_parser_initialize(&parser))
		return fail(STATUS_SYSTEM, "out of memory");
	yaml_parser_set_input_string(&parser, (const u8 *)text, strlen(text));
	if (document)
		status = yaml_parser_load(&parser, document) ? 0 : refuse(&parser, place);
	else
		status = check_events(&parser, place);
	yaml_parser_delete(&parser);
	return status;
}

int yaml_tree_load(struct yaml_tree *tree, const char *text, struct place *place)
{
	/* Each part is visited a few times even without aliases. */
	*tree = (struct yaml_tree){ .place = place,
				    .budget = READ_MAX_EXPANSION + 4 * strlen(text) };
	if (!parse(text, NULL, place))
		return parse(text, &tree->document, place);
	if (strstr(text, "{{") || strstr(text, "{%"))
		error_set("%s; " TEMPLATE, error_message());
	return STATUS_INPUT;
}

void yaml_tree_free(struct yaml_tree *tree)
{
	yaml_document_delete(&tree->document);
}

const char *yaml_text(const yaml_node_t *node)
{
	return node && node->type == YAML_SCALAR_NODE ? (char *)node->data.scalar.value : NULL;
}

bool yaml_is_null(const yaml_node_t *node)
{
	const char *text = yaml_text(node);

	return !node || (text && node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
			 (!*text || is_among(text, "~ null")));
}

bool yaml_has_key(const char *text, const char *key)
{
	for (const char *at = text; (at = strstr(at, key)); at++) {
		const char *start = at - (at > text && strchr("\"'", at[-1]));
		const char *colon = at + strlen(key);

		colon = skip_blanks(colon + (start != at && *colon));
		start = trim_blanks(text, start);
		if ((start == text || start[-1] == '\n') && *colon == ':' &&
		    strchr("\n#{[&", *skip_blanks(colon + 1)))
			return true;
	}
	return false;
}

int yaml_visit(struct yaml_tree *tree, const yaml_node_t *node)
{
	size_t cost = 1 + (node->type == YAML_SCALAR_NODE ? node->data.scalar.length / 16 : 0);

	tree->place->line = node->start_mark.line + 1;
	if (tree->budget < cost)
		return fail(STATUS_INPUT, "aliases expand this file past the limit of %u items",
			    READ_MAX_EXPANSION);
	tree->budget -= cost;
	return 0;
}

static int reach(struct yaml_tree *tree, int index, yaml_node_t **node)
{
	*node = yaml_document_get_node(&tree->document, index);
	return yaml_visit(tree, *node);
}

int yaml_each_item(struct yaml_tree *tree, const char *key, yaml_node_t *sequence,
		   yaml_visit_fn *visit, void *context)
{
	yaml_node_t *value;

	if (yaml_is_null(sequence))
		return 0;
	if (sequence->type != YAML_SEQUENCE_NODE)
		return fail(STATUS_INPUT, "'%s' must be a list", key);
	for (yaml_node_item_t *item = sequence->data.sequence.items.start;
	     item < sequence->data.sequence.items.top; item++)
		if (reach(tree, *item, &value) || visit(context, key, value))
			return STATUS_INPUT;
	return 0;
}

static int merge(void *context, const char *key, yaml_node_t *value);

/* A mapping's own pairs take precedence, so they are visited before those that << merges in. */
static int walk_pairs(struct walk *walk, yaml_node_t *mapping, bool merges)
{
	for (yaml_node_pair_t *pair = mapping->data.mapping.pairs.start;
	     pair < mapping->data.mapping.pairs.top; pair++) {
		yaml_node_t *key, *value;
		const char *text;
		int status = 0;

		if (reach(walk->tree, pair->value, &value) || reach(walk->tree, pair->key, &key))
			return STATUS_INPUT;
		text = yaml_text(key);
		if (!text || strstr(text, "{{"))
			return fail(STATUS_INPUT, "this key is not plain text; " TEMPLATE);
		if (!strcmp(text, "<<") != merges)
			continue;
		if (merges)
			status = merge(walk, text, value);
		else if (lookup_add(&walk->seen, text, strlen(text), NULL))
			status = walk->visit(walk->context, text, value);
		else if (walk->depth == 1)
			status = fail(STATUS_INPUT, "'%.255s' is given twice", text);
		if (status)
			return status;
	}
	return 0;
}

static int merge(void *context, const char *key, yaml_node_t *value)
{
	struct walk *walk = context;
	int status = check_nesting(++walk->depth);

	if (!status && value->type == YAML_MAPPING_NODE)
		status = walk_pairs(walk, value, false) ?: walk_pairs(walk, value, true);
	else if (!status)
		status = yaml_each_item(walk->tree, key, value, merge, walk);
	walk->depth--;
	return status;
}

int yaml_each_pair(struct yaml_tree *tree, yaml_node_t *mapping, yaml_visit_fn *visit,
		   void *context)
{
	struct walk walk = { .tree = tree, .visit = visit, .context = context };
	int status;

	if (yaml_is_null(mapping))
		return 0;
	if (mapping->type != YAML_MAPPING_NODE) {
		tree->place->line = mapping->start_mark.line + 1;
		return fail(STATUS_INPUT, "expected keys with values here");
	}
	status = merge(&walk, NULL, mapping);
	lookup_free(&walk.seen);
	return status;
}

static int match(void *context, const char *key, yaml_node_t *value)
{
	struct search *search = context;

	if (!strcmp(key, search->key))
		*search->value = value;
	return 0;
}

int yaml_member(struct yaml_tree *tree, yaml_node_t *mapping, const char *key, yaml_node_t **value)
{
	struct search search = { key, value };

	*value = NULL;
	return yaml_each_pair(tree, mapping, match, &search);
}

// SPDX-License-Identifier: GPL-2.0-only
#include "base/error.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "graph/name.h"
#include "graph/prefix.h"
#include "topology/bounds.h"
#include "topology/given.h"
#include "topology/row.h"

#define LIST_SEPARATORS " \t\n,;"

enum role {
	AS_WRITTEN,	/* a prefix if it has a length */
	AS_ADDRESS6,
	AS_ADDRESS4,
	AS_PREFIX,
};

static int give_address(struct node *node, const struct prefix *address, const char *word)
{
	struct prefix old;

	if (address->len != family_bits(address->family))
		return fail(STATUS_INPUT, "%s is a prefix, where a node's address belongs", word);
	if (node_address(node, address->family, &old))
		return fail(STATUS_INPUT,
			    "%s is this node's second IPv%c address; a prefix has a /", word,
			    address->family == AF_INET ? '4' : '6');
	node_set_address(node, address);
	return 0;
}

static int give(struct lookup *given, struct node *node, const char *word, enum role role)
{
	struct prefix prefix;

	if (prefix_parse(word, &prefix) || prefix_check_routable(&prefix))
		return STATUS_INPUT;
	if (role == (prefix.family == AF_INET ? AS_ADDRESS6 : AS_ADDRESS4))
		return fail(STATUS_INPUT, "%s is not an IPv%c address", word,
			    role == AS_ADDRESS4 ? '4' : '6');
	if (!lookup_add(given, &prefix, sizeof(prefix), NULL))
		return fail(STATUS_INPUT, "%s is given twice", word);
	if (role == AS_WRITTEN ? !strchr(word, '/') : role != AS_PREFIX)
		return give_address(node, &prefix, word);
	if (node->prefix_count == READ_MAX_PREFIXES)
		return fail(STATUS_INPUT, "this node has more prefixes than the limit of %u",
			    READ_MAX_PREFIXES);
	*array_push(node->prefixes, node->prefix_count) = prefix;
	return 0;
}

static int give_list(struct lookup *given, struct node *node, const char *list, enum role role)
{
	char *copy = xstrdup(list), *rest = copy, *word;
	int status = 0;

	while (!status && (word = strsep(&rest, LIST_SEPARATORS)))
		if (*word)
			status = give(given, node, word, role);
	free(copy);
	return status;
}

int give_attribute(struct lookup *given, struct node *node, const char *key, const char *value)
{
	if (!strcasecmp(key, "prefixes"))
		return give_list(given, node, value, AS_PREFIX);
	return give_list(given, node, value,
			 strcasecmp(key, "address4") ? AS_ADDRESS6 : AS_ADDRESS4);
}

static u32 find_node(const struct lookup *names, const char *text)
{
	char *name = name_normalize(text);
	u32 node = name ? lookup_find(names, name, strlen(name)) : NOT_FOUND;

	free(name);
	return node;
}

/* The column of names, if @row is a header. Otherwise NOT_FOUND. */
static u32 name_column(const struct row *row)
{
	u32 found = NOT_FOUND;

	for (u32 i = row->count; row->count > 1 && i--;) {
		if (strpbrk(row_field(row, i), ".:,;"))
			return NOT_FOUND;
		if (is_among(row_field(row, i), "name node host hostname router device"))
			found = i;
	}
	return found;
}

/* Under a header there may be other columns, whose text is nothing like an address. */
static int give_row(struct lookup *given, struct graph *graph, const struct lookup *names,
		    const struct row *row, u32 header)
{
	u32 column = header == NOT_FOUND ? 0 : header, count = 0;
	struct suggestion near = { .word = row_field(row, column) };
	u32 node = find_node(names, near.word);

	if (node == NOT_FOUND) {
		for (u32 i = 0; i < graph->node_count; i++)
			suggest(&near, graph->nodes[i].name);
		return fail(STATUS_INPUT, "the topology has no node '%.255s'%s", near.word,
			    near.hint[0] ? near.hint : "; a name with spaces needs quotes");
	}
	for (u32 i = 0; i < row->count; i++) {
		if (i == column || (header != NOT_FOUND && !strpbrk(row_field(row, i), ".:")))
			continue;
		if (give_list(given, &graph->nodes[node], row_field(row, i), AS_WRITTEN))
			return STATUS_INPUT;
		count++;
	}
	return count ? 0 : fail(STATUS_INPUT, "no address or prefix follows '%s'", near.word);
}

/* The separator at which the first row is a header, or begins with a node's name. */
static char separator_of(const char *text, const struct lookup *names)
{
	for (const char *mark = ",;\t"; *mark; mark++) {
		struct rows rows = { .at = text, .separator = *mark };
		struct row row = {};
		bool fits = row_next(&rows, &row) && row.count > 1 &&
			    (name_column(&row) != NOT_FOUND ||
			     find_node(names, row_field(&row, 0)) != NOT_FOUND);

		/* A list may mix tabs and spaces, and is then split at both. */
		while (fits && *mark == '\t' && row_next(&rows, &row))
			fits = row.count > 1 && *row_field(&row, 0) &&
			       (!strchr(row_field(&row, 0), ' ') ||
				find_node(names, row_field(&row, 0)) != NOT_FOUND);
		row_free(&row);
		if (fits)
			return *mark;
	}
	return ' ';
}

int give_from_text(struct lookup *given, struct graph *graph, const char *text,
		   struct place *place)
{
	struct rows rows = { .at = text, .line = 1 };
	u32 header = NOT_FOUND, before = given->count;
	struct lookup names = {};
	struct row row = {};
	int status = 0;

	for (u32 i = 0; i < graph->node_count; i++)
		lookup_add(&names, graph->nodes[i].name, strlen(graph->nodes[i].name), NULL);
	rows.separator = separator_of(text, &names);
	for (bool top = true; !status && row_next(&rows, &row); top = false) {
		place->line = row.line;
		header = top ? name_column(&row) : header;
		if (!top || header == NOT_FOUND)
			status = row_check(&row) ?: give_row(given, graph, &names, &row, header);
	}
	if (!status && given->count == before)
		place_warn(place, 0, "the file gives no address");
	row_free(&row);
	lookup_free(&names);
	return status;
}

// SPDX-License-Identifier: GPL-2.0-only
#include "base/command.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "graph/name.h"
#include "graph/prefix.h"
#include "graph/shares.h"
#include "graph/underlay.h"
#include "topology/bounds.h"
#include "topology/given.h"
#include "topology/row.h"
#include "topology/underlay.h"

#define LIST_SEPARATORS " \t\n,;"
#define STRAY_KEY "a key needs 'public-key=' before it, or a column of that name"

enum role {
	AS_WRITTEN,	/* a prefix if it has a length */
	AS_ADDRESS6,
	AS_ADDRESS4,
	AS_PREFIX,
};

static_assert(READ_MAX_PREFIXES <= FTR_MAX_SHARES, "each of a node's prefixes may be shared");

/* One line of an addresses file, or one attribute. Its terms apply to all its prefixes. */
struct giving {
	struct lookup *given;
	struct node *node;
	u32 first_share;
	const char *awaited;	/* the term whose value is the next word, or NULL */
	bool has_preference;
	u64 preference;
	char interface[FTR_MAX_IFNAME + 1];
};

static struct giving giving_to(struct lookup *given, struct node *node)
{
	return (struct giving){ .given = given, .node = node, .first_share = node->share_count };
}

/* The term that @word is, perhaps with "=" and a value. Otherwise NULL. */
static const char *term_of(const char *word)
{
	static const char *const terms[] = { "preference", "dev" };
	size_t len = strcspn(word, "=");

	for (size_t i = 0; i < ARRAY_SIZE(terms); i++)
		if (len == strlen(terms[i]) && !strncasecmp(word, terms[i], len))
			return terms[i];
	return underlay_term(word, len);
}

static int give_term(struct giving *giving, const char *term, const char *value)
{
	bool dev = !strcmp(term, "dev");

	value += *value == '=';
	giving->awaited = *value ? NULL : term;
	if (!*value)
		return 0;
	if (underlay_term(term, strlen(term)))
		return give_underlay(giving->node, term, value);
	if (dev ? giving->interface[0] : giving->has_preference)
		return fail(STATUS_INPUT,
			    "'%s' applies to the whole line, and is given twice; use a line for each prefix",
			    term);
	giving->has_preference |= !dev;
	if (!dev)
		return parse_number("a preference", value, 0, U16_MAX, &giving->preference);
	if (strlen(value) > FTR_MAX_IFNAME || strpbrk(value, "/: ") || !name_is_plain(value))
		return fail(STATUS_INPUT, "'%.80s' cannot be the name of an interface", value);
	snprintf(giving->interface, sizeof(giving->interface), "%s", value);
	return 0;
}

static int apply_terms(const struct giving *giving)
{
	struct node *node = giving->node;

	if (giving->awaited)
		return fail(STATUS_INPUT, "no value follows '%s'", giving->awaited);
	if (giving->first_share == node->share_count &&
	    (giving->has_preference || giving->interface[0]))
		return fail(STATUS_INPUT,
			    "a preference or dev needs a prefix beside it; a prefix has a /");
	for (u32 i = giving->first_share; i < node->share_count; i++) {
		if (giving->has_preference)
			node->shares[i].preference = giving->preference;
		memcpy(node->shares[i].interface, giving->interface, sizeof(giving->interface));
	}
	return 0;
}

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

/* Several nodes may have one prefix, but an address is one node's alone. */
static int check_repeat(struct giving *giving, const struct prefix *prefix, bool is_address,
			const char *word)
{
	const struct {
		struct prefix prefix;
		bool is_address;
	} address = { *prefix, true };
	bool repeated = !lookup_add(giving->given, prefix, sizeof(*prefix), NULL);

	if (is_address)
		lookup_add(giving->given, &address, sizeof(address), NULL);
	if (!repeated)
		return 0;
	if (lookup_find(giving->given, &address, sizeof(address)) != NOT_FOUND)
		return fail(STATUS_INPUT,
			    "%s is given twice, and a node's own address must be unique; to share it, write /%u each time",
			    word, prefix->len);
	for (u32 i = 0; i < giving->node->share_count; i++)
		if (!memcmp(&giving->node->shares[i].prefix, prefix, sizeof(*prefix)))
			return fail(STATUS_INPUT, "%s is given twice to this node", word);
	return 0;
}

static int give(struct giving *giving, const char *word, enum role role)
{
	bool is_address = role == AS_WRITTEN ? !strchr(word, '/') : role != AS_PREFIX;
	struct node *node = giving->node;
	struct prefix prefix;

	if (giving->awaited)
		return give_term(giving, giving->awaited, word);
	if (term_of(word))
		return give_term(giving, term_of(word), strchrnul(word, '='));
	if (may_hold_key(word))
		return fail(STATUS_INPUT, STRAY_KEY);
	if (prefix_parse(word, &prefix) || prefix_check_routable(&prefix))
		return STATUS_INPUT;
	if (role == (prefix.family == AF_INET ? AS_ADDRESS6 : AS_ADDRESS4))
		return fail(STATUS_INPUT, "%s is not an IPv%c address", word,
			    role == AS_ADDRESS4 ? '4' : '6');
	if (check_repeat(giving, &prefix, is_address, word))
		return STATUS_INPUT;
	if (is_address)
		return give_address(node, &prefix, word);
	if (node->share_count == READ_MAX_PREFIXES)
		return fail(STATUS_INPUT, "this node has more prefixes than the limit of %u",
			    READ_MAX_PREFIXES);
	*array_push(node->shares, node->share_count) =
		(struct share){ .prefix = prefix, .preference = DEFAULT_PREFERENCE };
	return 0;
}

static int give_list(struct giving *giving, const char *list, enum role role)
{
	char *copy = xstrdup(list), *rest = copy, *word;
	int status = 0;

	while (!status && (word = strsep(&rest, LIST_SEPARATORS)))
		if (*word)
			status = give(giving, word, role);
	free(copy);
	return status;
}

int give_attribute(struct lookup *given, struct node *node, const char *key, const char *value)
{
	enum role role = strcasecmp(key, "address4") ? AS_ADDRESS6 : AS_ADDRESS4;
	struct giving giving = giving_to(given, node);

	return give_list(&giving, value, strcasecmp(key, "prefixes") ? role : AS_PREFIX) ?:
	       apply_terms(&giving);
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
		if (strpbrk(row_field(row, i), ".:,;="))
			return NOT_FOUND;
		if (is_among(row_field(row, i), "name node host hostname router device"))
			found = i;
	}
	return found;
}

static bool has_underlay_column(const struct row *header)
{
	for (u32 i = 0; i < header->count; i++)
		if (underlay_term(row_field(header, i), strlen(row_field(header, i))))
			return true;
	return false;
}

/* Under a header there may be other columns, whose text is nothing like an address. */
static int give_row(struct lookup *given, struct graph *graph, const struct lookup *names,
		    const struct row *row, const struct row *header)
{
	u32 column = header->count ? name_column(header) : 0, count = 0;
	struct suggestion near = { .word = row_field(row, column) };
	u32 node = find_node(names, near.word);
	struct giving giving;

	if (node == NOT_FOUND && may_hold_key(near.word))
		return fail(STATUS_INPUT, STRAY_KEY);
	if (node == NOT_FOUND) {
		for (u32 i = 0; i < graph->node_count; i++)
			suggest(&near, graph->nodes[i].name);
		return fail(STATUS_INPUT, "the topology has no node '%.255s'%s", near.word,
			    near.hint[0] ? near.hint : "; a name with spaces needs quotes");
	}
	giving = giving_to(given, &graph->nodes[node]);
	for (u32 i = 0; i < row->count; i++) {
		const char *field = row_field(row, i), *term = term_of(row_field(header, i));
		int status = 0;

		if (i == column || !*field)
			continue;
		if (term) {
			status = give_term(&giving, term, field);
			count += !!giving.node->underlay;
		} else if (i >= header->count || strpbrk(field, ".:") ||
			   (may_hold_key(field) && has_underlay_column(header))) {
			status = give_list(&giving, field, AS_WRITTEN);
			count++;
		}
		if (status)
			return status;
	}
	if (!count)
		return fail(STATUS_INPUT, "no address or prefix follows '%s'", near.word);
	return apply_terms(&giving);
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
	struct row header = {}, row = {};
	struct lookup names = {};
	bool empty = true;
	int status = 0;

	for (u32 i = 0; i < graph->node_count; i++)
		lookup_add(&names, graph->nodes[i].name, strlen(graph->nodes[i].name), NULL);
	rows.separator = separator_of(text, &names);
	for (bool top = true; !status && row_next(&rows, &row); top = false) {
		place->line = row.line;
		if (top && name_column(&row) != NOT_FOUND) {
			header = row;
			row = (struct row){};
			continue;
		}
		status = row_check(&row) ?: give_row(given, graph, &names, &row, &header);
		empty = false;
	}
	if (empty)
		place_warn(place, 0, "the file gives no address");
	row_free(&header);
	row_free(&row);
	lookup_free(&names);
	return status;
}

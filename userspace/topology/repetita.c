// SPDX-License-Identifier: GPL-2.0-only
/*
 * REPETITA and DEFO: "NODES n" and rows of "label x y", then "EDGES m" and rows of
 * "label src dest weight bw delay", one for each direction of a link.
 */
#include "base/command.h"
#include "topology/formats.h"
#include "topology/row.h"

struct section {
	const char *keyword;
	const char *heading;
	u32 width;
	const char *keys[6];	/* the attribute in each column, or NULL */
	give_fn *give;
	int (*add)(struct draft *draft, const struct row *row);
};

static int add_node(struct draft *draft, const struct row *row)
{
	return draft_add_node(draft, id_of(draft->node_count).text);
}

static int add_arc(struct draft *draft, const struct row *row)
{
	u64 end[2];

	if (!draft->node_count)
		return fail(STATUS_INPUT, "there are edges but no nodes");
	for (int side = 0; side < 2; side++)
		if (parse_number("a node", row_field(row, 1 + side), 0, draft->node_count - 1,
				 &end[side]))
			return STATUS_INPUT;
	return draft_add_link(draft, id_of(end[0]).text, id_of(end[1]).text);
}

static const struct section sections[] = {
	{ "NODES", "label x y", 3, { "label", "x", "y" }, draft_node_attribute, add_node },
	{ "EDGES", "label src dest weight bw delay", 6, { [3] = "weight", "bw", "delay" },
	  draft_link_attribute, add_arc },
};

/* @row is the section's first line, and is left at the first line of the next one. */
static int read_section(struct draft *draft, const struct section *section, struct rows *rows,
			struct row *row)
{
	u64 promised = U64_MAX, count = 0;
	u32 line = row->line;

	draft->place.line = line;
	if (!is_among(row_field(row, 0), section->keyword))
		return fail(STATUS_INPUT, "expected %s%s", section->keyword,
			    line ? "" : "; is the file cut short?");
	if (row->count > 1 && parse_number("the count", row_field(row, 1), 0, U32_MAX, &promised))
		return STATUS_INPUT;
	for (bool top = true; row_next(rows, row); top = false) {
		draft->place.line = row->line;
		if (row->count <= 2 && is_among(row_field(row, 0), "EDGES DEMANDS"))
			break;
		if (top && is_among(row_field(row, 1), "x src"))
			continue;
		if (row->fault || row->count != section->width)
			return fail(STATUS_INPUT, "expected '%s'", section->heading);
		for (u32 c = 0; c < row->count; c++)
			if (section->keys[c] &&
			    section->give(draft, section->keys[c], row->fields[c]))
				return STATUS_INPUT;
		if (section->add(draft, row))
			return STATUS_INPUT;
		count++;
	}
	draft->place.line = line;
	if (promised != U64_MAX && count != promised)
		return fail(STATUS_INPUT, "this line promises %llu rows, but %llu follow%s",
			    promised, count, count < promised ? "; is the file cut short?" : "");
	return 0;
}

static int read_repetita(struct draft *draft, const char *text)
{
	struct rows rows = { .at = text, .line = 1, .separator = ' ' };
	struct row row = {};
	int status = 0;

	draft->directed = true;
	draft->quantities[QUANTITY_DELAY].unit = "us";
	draft->quantities[QUANTITY_RATE].unit = "kbit";
	row_next(&rows, &row);
	for (size_t i = 0; !status && i < ARRAY_SIZE(sections); i++)
		status = read_section(draft, &sections[i], &rows, &row);
	draft->place.line = status ? draft->place.line : row.line;
	if (!status && row.count && !is_among(row_field(&row, 0), "DEMANDS"))
		status = fail(STATUS_INPUT, SECOND_GRAPH);
	row_free(&row);
	return status;
}

static bool is_repetita(const char *text)
{
	return !strncasecmp(skip_preamble(text), "NODES", 5) &&
	       text_matches(text, "^[ \t]*label[ \t]+(x[ \t]+y|src[ \t]+dest)");
}

const struct format repetita_format = { "repetita", "", is_repetita, read_repetita };

// SPDX-License-Identifier: GPL-2.0-only
/* DIMACS: "p sp NODES ARCS", then "a FROM TO LENGTH" or "e FROM TO" for each arc. */
#include "base/command.h"
#include "topology/formats.h"
#include "topology/row.h"

struct dimacs {
	struct draft *draft;
	struct row row;
	u32 problem_line;
	u64 nodes;
	u64 arcs;	/* as promised */
	u64 arcs_read;
};

static bool is_comment(const struct row *row)
{
	return *row_field(row, 0) == 'c';
}

static int read_problem(struct dimacs *dimacs)
{
	const struct row *row = &dimacs->row;

	if (dimacs->problem_line)
		return fail(STATUS_INPUT, SECOND_GRAPH);
	if (row->count != 4)
		return fail(STATUS_INPUT, "expected 'p sp NODES ARCS'");
	if (parse_number("the count of nodes", row_field(row, 2), 1, FTR_MAX_NODES,
			 &dimacs->nodes) ||
	    parse_number("the count of arcs", row_field(row, 3), 0, READ_MAX_ARCS, &dimacs->arcs))
		return STATUS_INPUT;
	dimacs->problem_line = row->line;
	for (u64 node = 1; node <= dimacs->nodes; node++)
		if (draft_add_node(dimacs->draft, id_of(node).text))
			return STATUS_INPUT;
	return 0;
}

static int read_arc(struct dimacs *dimacs)
{
	const struct row *row = &dimacs->row;
	u64 end[2];

	if (!dimacs->problem_line)
		return fail(STATUS_INPUT, "an arc comes before the line 'p sp NODES ARCS'");
	if (row->count != 4 && (row->count != 3 || *row_field(row, 0) != 'e'))
		return fail(STATUS_INPUT, "expected 'a FROM TO LENGTH' or 'e FROM TO'");
	for (int side = 0; side < 2; side++)
		if (parse_number("a node", row_field(row, 1 + side), 1, dimacs->nodes, &end[side]))
			return STATUS_INPUT;
	dimacs->arcs_read++;
	return draft_link_attribute(dimacs->draft, "weight", row_field(row, 3)) ?:
	       draft_add_link(dimacs->draft, id_of(end[0]).text, id_of(end[1]).text);
}

static int read_line(struct dimacs *dimacs)
{
	const char *kind = row_field(&dimacs->row, 0);

	dimacs->draft->place.line = dimacs->row.line;
	/* An n line marks a source or a sink, or weighs a node. */
	if (is_comment(&dimacs->row) || !strcmp(kind, "n"))
		return 0;
	if (row_check(&dimacs->row))
		return STATUS_INPUT;
	if (!strcmp(kind, "p"))
		return read_problem(dimacs);
	if (!strcmp(kind, "a") || !strcmp(kind, "e"))
		return read_arc(dimacs);
	return fail(STATUS_INPUT, "a DIMACS line begins with c, p, a or e, not '%.40s'", kind);
}

static int read_dimacs(struct draft *draft, const char *text)
{
	struct dimacs dimacs = { .draft = draft };
	struct rows rows = { .at = text, .line = 1, .separator = ' ' };
	int status = 0;

	draft->directed = true;
	while (!status && row_next(&rows, &dimacs.row))
		status = read_line(&dimacs);
	row_free(&dimacs.row);
	if (status || dimacs.arcs_read == dimacs.arcs)
		return status;
	draft->place.line = dimacs.problem_line;
	return fail(STATUS_INPUT, "this line promises %llu arcs, but the file has %llu%s",
		    dimacs.arcs, dimacs.arcs_read,
		    dimacs.arcs_read < dimacs.arcs ? "; is it cut short?" : "");
}

static bool is_dimacs(const char *text)
{
	struct rows rows = { .at = text, .line = 1, .separator = ' ' };
	struct row row = {};
	bool found;

	while (row_next(&rows, &row) && is_comment(&row))
		continue;
	found = row.count == 4 && !strcmp(row_field(&row, 0), "p") &&
		is_among(row_field(&row, 1), "sp edge edges col max min");
	row_free(&row);
	return found;
}

const struct format dimacs_format = { "dimacs", "gr col dimacs", is_dimacs, read_dimacs };

// SPDX-License-Identifier: GPL-2.0-only
/* Lists of arcs, one a row. */
#include "read/formats.h"
#include "read/row.h"

static int read_edges(struct draft *draft, const char *text)
{
	struct row row;
	int status = 0;

	draft->directed = true;
	row_start(&row, text, 1, ' ');
	while (!status && row_next(&row)) {
		draft->place.line = row.line;
		status = row_check(&row);
		if (!status && (row.count < 2 || row.count > 3))
			status = fail(STATUS_INPUT, "expected two nodes and perhaps a weight");
		draft_link_weight(draft, row_field(&row, 2));
		if (!status)
			status = draft_add_link(draft, row_field(&row, 0), row_field(&row, 1));
	}
	row_free(&row);
	return status;
}

const struct format edges_format = { "edges", "txt edgelist", NULL, read_edges };

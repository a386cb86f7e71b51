// SPDX-License-Identifier: GPL-2.0-only
/* Finds the column that holds a table's weights. */
#include <stdlib.h>

#include "topology/column_names.h"
#include "topology/shape.h"

/* "Cost" names "Cost (ms)" too, if less well. */
static unsigned int weight_rank(const struct draft *draft, const char *heading)
{
	size_t len = trim_blanks(heading, heading + strcspn(heading, "([")) - heading;

	if (draft_weight_rank(draft, heading))
		return 1 + draft_weight_rank(draft, heading);
	if (draft->weight)
		return strlen(draft->weight) == len && !strncasecmp(heading, draft->weight, len);
	return heading_of(heading).kind == HEADING_WEIGHT;
}

static int find_named_weight(struct draft *draft, const struct row *header, struct shape *shape)
{
	unsigned int best = 0, equals = 0;

	for (u32 c = shape_spare_column(shape, 0); c < header->count;
	     c = shape_spare_column(shape, c + 1)) {
		const char *heading = row_field(header, c);
		unsigned int rank = weight_rank(draft, heading);

		if (*heading)
			lookup_add(&draft->attributes, heading, strlen(heading), NULL);
		equals = rank > best ? 1 : equals + (rank == best);
		if (rank > best) {
			best = rank;
			shape->weight = c;
		}
	}
	draft->place.line = header->line;
	if (best && equals > 1)
		return fail(STATUS_INPUT,
			    "%u columns may hold the weight; give one's name or number with --weight",
			    equals);
	return 0;
}

/* Without a better name to go by, the third column is the weight, if it holds numbers. */
static void guess_weight(struct draft *draft, const struct row *header, const struct row *first,
			 struct shape *shape)
{
	u32 column = shape_spare_column(shape, 0);

	while (column < header->count &&
	       heading_of(row_field(header, column)).kind == HEADING_SERIAL)
		column = shape_spare_column(shape, column + 1);
	if (column >= header->count)
		return;
	if (!is_number(row_field(first, column)) &&
	    heading_of(row_field(header, column)).kind != HEADING_MEASURE)
		return;
	shape->weight = column;
	place_warn(&draft->place, header->line,
		   "took the column '%.80s' as the weight; --weight names another, or none",
		   row_field(header, column));
}

/* SNAP names its columns in a comment, which --weight may then use. */
static int find_commented_weight(const struct table *table, const struct row *first,
				 struct shape *shape)
{
	const char *at = table->text, *comment = NULL;
	struct row header;
	int status = 0;

	for (u32 line = table->line; line < first->line; line++, at = strchr(at, '\n') + 1)
		if (*at == '#')
			comment = at + 1;
	if (!comment)
		return 0;
	row_start(&header, comment, first->line - 1, shape->separator);
	if (row_next(&header) && header.count == first->count)
		status = find_named_weight(table->draft, &header, shape);
	row_free(&header);
	return status;
}

int shape_find_weight(const struct table *table, const struct row *header, const struct row *first,
		      struct shape *shape)
{
	struct draft *draft = table->draft;

	if (draft->weight && !strcmp(draft->weight, "none"))
		return 0;
	if (shape->header_line && find_named_weight(draft, header, shape))
		return STATUS_INPUT;
	if (shape->weight != NO_COLUMN)
		return 0;
	if (draft->weight && is_digits(draft->weight))
		shape->weight = strtoul(draft->weight, NULL, 10) - 1;
	else if (!shape->header_line && draft->weight && strcasecmp(draft->weight, "weight") != 0)
		return find_commented_weight(table, first, shape);
	else if (!shape->header_line)
		shape->weight = shape_spare_column(shape, 0);
	else if (!draft->weight)
		guess_weight(draft, header, first, shape);
	return 0;
}

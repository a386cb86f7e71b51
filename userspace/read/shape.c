// SPDX-License-Identifier: GPL-2.0-only
/* Finds a table's separator, by how well its rows then read as links, and its weights. */
#include <stdlib.h>

#include "read/heading.h"
#include "read/shape.h"

enum fit {
	FIT_NONE,
	FIT_BAD_WEIGHT,
	FIT_DOUBTFUL,	/* "Site 1,Site 2" split at its spaces */
	FIT_BARE,
	FIT_WEIGHTED,
};

u32 shape_spare_column(const struct shape *shape, u32 column)
{
	while (column == shape->end[0] || column == shape->end[1] ||
	       column == shape->interface[0] || column == shape->interface[1])
		column++;
	return column;
}

/* Rocketfuel's "Paris,+France" and NetworkX's "(0, 1)" are names. */
static bool holds_separator(const char *name)
{
	const char *mark = strpbrk(name, ",;|");

	return mark && mark[1] != '+' && *name != '(';
}

static enum fit fit_of(const struct shape *shape, const struct row *row, bool shun_spaces)
{
	const char *from = row_field(row, shape->end[0]), *to = row_field(row, shape->end[1]);
	const char *third = row_field(row, shape_spare_column(shape, 0));

	if (row->fault || !*from || !*to)
		return FIT_NONE;
	if (shape->header_line)
		return row->count <= shape->width ? FIT_WEIGHTED : FIT_NONE;
	if (*third && *third != '{' && !is_number(third))
		return FIT_BAD_WEIGHT;
	if (shape->separator == ' ' && shun_spaces)
		return *third || (is_digits(from) && is_digits(to)) ? FIT_DOUBTFUL : FIT_NONE;
	if (shape->separator == ' ' && (holds_separator(from) || holds_separator(to)))
		return FIT_DOUBTFUL;
	return *third ? FIT_WEIGHTED : FIT_BARE;
}

static u32 score_of(const struct table *table, const struct shape *shape, bool shun_spaces)
{
	u32 score = shape->header_line ? FIT_WEIGHTED * SAMPLE_ROWS : 0;
	struct row row;

	table_rows(table, shape, &row);
	for (u32 i = 0; i < SAMPLE_ROWS && row_next(&row); i++)
		if (row.line > shape->header_line)
			score += fit_of(shape, &row, shun_spaces);
	row_free(&row);
	return score;
}

void shape_find(const struct table *table, const char *separators, bool shun_spaces,
		struct shape *shape)
{
	u32 best = 0;

	for (const char *separator = separators; *separator; separator++) {
		struct shape trial = { .separator = *separator };
		u32 score;

		shape_find_header(table, &trial);
		score = score_of(table, &trial, shun_spaces);
		/* Where nothing fits, the messages speak of the format's usual separator. */
		if (score > best || separator == separators ||
		    (!best && *separator == (shun_spaces ? ',' : ' '))) {
			best = score;
			*shape = trial;
		}
	}
}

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

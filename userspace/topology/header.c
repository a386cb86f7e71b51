// SPDX-License-Identifier: GPL-2.0-only
/* Tells a table's header from its title and from its links. */
#include <ctype.h>
#include <stdlib.h>

#include "topology/column_names.h"
#include "topology/shape.h"

#define TITLE_ROWS 50

/* The name less the number or single letter at its end. */
static size_t stem_len(const char *name)
{
	size_t len = strlen(name);

	if (len && isalpha((u8)name[len - 1]))
		return len - 1;
	while (len && isdigit((u8)name[len - 1]))
		len--;
	return len;
}

static bool alike(const char *name, const char *other, bool loosely)
{
	if (!loosely)
		return !strcmp(name, other);
	return *other && !is_digits(other) && stem_len(name) == stem_len(other) &&
	       !memcmp(name, other, stem_len(name));
}

bool shape_names_recur(const struct table *table, const struct shape *shape, const struct row *row,
		       bool loosely)
{
	const char *name[2] = { row_field(row, shape->end[0]), row_field(row, shape->end[1]) };
	bool recur = false;
	struct row other;

	table_rows(table, shape, &other);
	for (u32 i = 0; !recur && i < SAMPLE_ROWS && row_next(&other); i++) {
		const char *from = row_field(&other, shape->end[0]);
		const char *to = row_field(&other, shape->end[1]);

		/* A header may come again, where files were joined. */
		if (loosely ? other.line == row->line :
			      !strcmp(from, name[0]) && !strcmp(to, name[1]))
			continue;
		for (int side = 0; side < 2; side++)
			recur |= alike(name[side], from, loosely) || alike(name[side], to, loosely);
	}
	row_free(&other);
	return recur;
}

static void clear_columns(struct shape *shape)
{
	*shape = (struct shape){
		.separator = shape->separator,
		.end = { NO_COLUMN, NO_COLUMN },
		.interface = { NO_COLUMN, NO_COLUMN },
		.weight = NO_COLUMN,
	};
}

/* What a row would say if it were the header. */
struct claim {
	bool numbers;		/* which few headers hold */
	bool dict;		/* NetworkX's, which no header holds */
	bool digit_first;	/* as in a weight with a unit */
	bool weak;
	u32 weight;		/* a column with a weight's name */
};

static void take_headings(const struct table *table, const struct row *row, struct shape *shape,
			  struct claim *claim)
{
	bool weak[2] = {};

	for (u32 column = 0; column < row->count; column++) {
		const char *text = row_field(row, column);
		struct heading heading = heading_of(text);

		claim->dict |= *text == '{';
		claim->numbers |= is_number(text);
		claim->digit_first |= isdigit((u8)*text);
		if (heading.kind == HEADING_WEIGHT || heading.kind == HEADING_MEASURE ||
		    (table->draft->weight && !strcasecmp(text, table->draft->weight))) {
			claim->weight = column;
		} else if (heading.kind == HEADING_INTERFACE) {
			shape->interface[heading.side] = column;
		} else if (heading.kind == HEADING_END &&
			   (shape->end[heading.side] == NO_COLUMN ||
			    weak[heading.side] > heading.weak)) {
			shape->end[heading.side] = column;
			weak[heading.side] = heading.weak;
		}
	}
	claim->weak = (weak[0] || weak[1]) &&
		      (shape->interface[0] == NO_COLUMN || shape->interface[1] == NO_COLUMN);
}

static u32 named_column(const struct row *row, const char *name)
{
	if (is_digits(name))
		return strtoul(name, NULL, 10) - 1;
	for (u32 column = 0; column < row->count; column++)
		if (!strcasecmp(row_field(row, column), name))
			return column;
	return NO_COLUMN;
}

static bool has_ends(const struct shape *shape)
{
	return shape->end[0] != NO_COLUMN && shape->end[1] != NO_COLUMN;
}

static bool take_named_ends(const struct table *table, const struct row *row, struct shape *shape)
{
	for (int side = 0; side < 2; side++)
		shape->end[side] = named_column(row, table->named_end[side]);
	return has_ends(shape);
}

/* What the row after @row shows. */
struct sequel {
	bool differs;
	bool numbered;		/* its ends are numbers */
	bool weighted;
};

static struct sequel sequel_of(const struct row *row, const struct shape *shape, u32 weight)
{
	struct sequel sequel = {};
	struct row next;

	row_start(&next, row->next, row->next_line, row->separator);
	if (row_next(&next)) {
		sequel.differs = strcmp(row_field(&next, 0), row_field(row, 0)) != 0;
		sequel.numbered = is_digits(row_field(&next, shape->end[0])) &&
				  is_digits(row_field(&next, shape->end[1]));
		sequel.weighted = is_number(row_field(&next, weight));
	}
	row_free(&next);
	return sequel;
}

/* With no weight's name beside them, "left right" or "node1 node2" may be a link. */
static bool is_bare_header(const struct table *table, const struct row *row, bool first,
			   const struct claim *claim, struct shape *shape)
{
	struct sequel sequel;

	if (!has_ends(shape))
		return false;
	sequel = sequel_of(row, shape, NO_COLUMN);
	if (claim->weak && (!first || table->draft->skip_lines_given ||
			    (shape->separator == ' ' && !sequel.numbered)))
		return false;
	shape->guessed = claim->weak && !sequel.numbered;
	return sequel.differs && !shape_names_recur(table, shape, row, claim->weak);
}

static bool is_header(const struct table *table, const struct row *row, bool first,
		      struct shape *shape)
{
	struct claim claim = { .weight = NO_COLUMN };
	bool plain;

	clear_columns(shape);
	take_headings(table, row, shape, &claim);
	if (table->named_end[0] &&
	    (!is_digits(table->named_end[0]) || !is_digits(table->named_end[1])))
		return take_named_ends(table, row, shape);
	if (claim.dict)
		return false;
	plain = has_ends(shape) && !claim.weak;
	if (plain && claim.weight != NO_COLUMN)
		return true;
	if (row->fault || claim.numbers || (claim.digit_first && !plain))
		return false;
	if (row->count < 3 || claim.weight == NO_COLUMN)
		return is_bare_header(table, row, first, &claim, shape);
	if (has_ends(shape) && (first || !shape_names_recur(table, shape, row, false)))
		return true;
	/* Beside a weight, two other columns can only be the ends. */
	if (row->count == 3) {
		shape->end[0] = claim.weight == 0;
		shape->end[1] = claim.weight == 2 ? 1 : 2;
	}
	/* Further down, "c d cost" is a link with a bad weight. */
	return first && sequel_of(row, shape, claim.weight).weighted;
}

void shape_find_header(const struct table *table, struct shape *shape)
{
	bool found = false, first = true;
	struct row row;

	table_rows(table, shape, &row);
	for (u32 i = 0; !found && i < TITLE_ROWS && row_next(&row); i++) {
		found = is_header(table, &row, first, shape);
		first &= row.count < 2;
	}
	if (found) {
		shape->header_line = row.line;
		shape->width = row.count;
	} else {
		clear_columns(shape);
		shape->end[0] = 0;
		shape->end[1] = 1;
		row.count = 0;
	}
	if (table->named_end[0])
		take_named_ends(table, &row, shape);
	row_free(&row);
}

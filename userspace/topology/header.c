// SPDX-License-Identifier: GPL-2.0-only
/* Tells a table's header from its title and its links, and finds the column of weights. */
#include <ctype.h>
#include <stdlib.h>

#include "topology/shape.h"

#define TITLE_ROWS 50

/* The length of a name without the number or single letter at its end. */
static size_t stem_len(const char *name)
{
	size_t len = strlen(name);

	if (len && isalpha((u8)name[len - 1]))
		return len - 1;
	while (len && isdigit((u8)name[len - 1]))
		len--;
	return len;
}

/* "node7" is in the series of "node1", and "c" in that of "a". */
static bool alike(const char *name, const char *other, bool series)
{
	if (!series || !*other)
		return *other && !strcmp(name, other);
	return !is_digits(other) && stem_len(name) == stem_len(other) &&
	       !memcmp(name, other, stem_len(name));
}

bool name_recurs(const struct shape *shape, const struct row *row, int side, bool series)
{
	const char *name = end_of(shape, row, side);

	for (const struct row *other = shape->sample; other < shape->sample + shape->count;
	     other++) {
		const char *from = end_of(shape, other, 0), *to = end_of(shape, other, 1);

		/* A header comes again where files were joined. */
		if (series ? other == row : !strcmp(from, end_of(shape, row, 0)) &&
					    !strcmp(to, end_of(shape, row, 1)))
			continue;
		if (alike(name, from, series) || alike(name, to, series))
			return true;
	}
	return false;
}

static bool either_recurs(const struct shape *shape, const struct row *row, bool series)
{
	return name_recurs(shape, row, 0, series) || name_recurs(shape, row, 1, series);
}

static bool has_ends(const struct columns *columns)
{
	return columns->end[0] != NO_COLUMN && columns->end[1] != NO_COLUMN;
}

/* Applies --columns. Returns whether @header has every column that it names. */
static bool take_named_columns(struct shape *shape, const struct row *header)
{
	char *const *names = shape->draft->columns;
	struct columns *columns = &shape->columns;

	for (int i = 0; i < 4 && names[i]; i++) {
		u32 *column = i < 2 ? &columns->end[i] : &columns->interface[i - 2];

		*column = is_digits(names[i]) ? strtoul(names[i], NULL, 10) - 1 : NO_COLUMN;
		for (u32 c = 0; header && *column == NO_COLUMN && c < header->count; c++)
			if (!strcasecmp(row_field(header, c), names[i]))
				*column = c;
		if (*column == NO_COLUMN) {
			columns->end[0] = NO_COLUMN;
			return false;
		}
	}
	return true;
}

/* With nothing but two ends, "left right" or "node1 node2" may be a link. */
static bool is_bare_header(const struct shape *shape, const struct row *row, bool top)
{
	bool last = row + 1 == shape->sample + shape->count, spaced = shape->separator == ' ';

	if (last)
		return !shape->columns.weak && !either_recurs(shape, row, false) &&
		       (!spaced || is_among(row_field(row, 0), "from source src"));
	if (shape->columns.weak &&
	    (!top || shape->draft->skip_lines_given ||
	     (spaced && !(is_digits(end_of(shape, row + 1, 0)) &&
			  is_digits(end_of(shape, row + 1, 1))))))
		return false;
	return !either_recurs(shape, row, shape->columns.weak);
}

/* @top says that no row above has more than one field. */
static bool is_header(struct shape *shape, const struct row *row, bool top)
{
	const struct row *next = row + 1 < shape->sample + shape->count ? row + 1 : NULL;
	const struct draft *draft = shape->draft;
	struct columns *columns = &shape->columns;
	bool numbers = false, digit_first = false, sure;
	u32 measure = NO_COLUMN, known = 0, others = 0;

	*columns = columns_of(row);
	if (draft->columns[0] && !(is_digits(draft->columns[0]) && is_digits(draft->columns[1])))
		return take_named_columns(shape, row);
	for (u32 c = 0; c < row->count; c++) {
		const char *text = row_field(row, c);
		enum heading_kind kind = heading_kind(text);

		if (*text == '{')
			return false;
		numbers |= is_number(text);
		digit_first |= isdigit((u8)*text);
		known += kind >= HEADING_END && kind != HEADING_DETAIL && strlen(text) > 1 &&
			 !strpbrk(text, "0123456789");
		others += kind == HEADING_INTERFACE || kind >= HEADING_NOT_COST;
		if (kind >= HEADING_NOT_COST || (draft->weight && !strcasecmp(text, draft->weight)))
			measure = c;
	}
	sure = has_ends(columns) && !columns->weak;
	if (sure && measure != NO_COLUMN)
		return true;
	if (row->fault || numbers || (digit_first && !sure))
		return false;
	if (top && next && next->below_rule && row->count > 1)
		return true;
	if (has_ends(columns) && (row->count < 3 || measure == NO_COLUMN))
		return is_bare_header(shape, row, top) ||
		       (top && row->count > 2 && known > 1 && !either_recurs(shape, row, false));
	if (has_ends(columns))
		return top || !either_recurs(shape, row, false);
	/* Beside a weight, two other columns can only be the ends. */
	if (row->count == 3 && measure != NO_COLUMN && others <= 1) {
		columns->end[0] = measure == 0;
		columns->end[1] = measure == 2 ? 1 : 2;
	}
	/* Further down, "c d cost" is a link with a bad weight. */
	return top && next && row->count > 2 &&
	       (is_number(row_field(next, measure)) || (known > 1 && shape->separator != ' '));
}

/* The first row above the header that is a link like those below it, or NULL. */
static const struct row *link_above(const struct shape *shape, const struct row *header)
{
	for (const struct row *row = shape->sample; row < header; row++)
		if (row->count == header->count &&
		    (either_recurs(shape, row, false) ||
		     (name_recurs(shape, row, 0, true) && name_recurs(shape, row, 1, true))))
			return row;
	return NULL;
}

void header_find(struct shape *shape)
{
	bool top = true;

	for (u32 i = 0; !shape->header && i < shape->count && i < TITLE_ROWS; i++) {
		const struct row *row = &shape->sample[i];

		if (is_header(shape, row, top) &&
		    !(shape->draft->skip_lines_given && row->count == 2 &&
		      link_above(shape, row))) {
			shape->header = row;
			shape->first = i + 1;
		}
		top &= row->count < 2;
	}
	if (!shape->header) {
		shape->columns = no_columns;
		shape->columns.end[0] = 0;
		shape->columns.end[1] = 1;
	}
	take_named_columns(shape, shape->header);
}

/* "Cost" also names the column "Cost (ms)", but less well than a column "Cost". */
static unsigned int weight_rank(const struct draft *draft, const char *heading)
{
	size_t len = trim_blanks(heading, heading + strcspn(heading, "([")) - heading;

	if (draft_weight_rank(draft, heading))
		return 1 + draft_weight_rank(draft, heading);
	if (draft->weight)
		return strlen(draft->weight) == len && !strncasecmp(heading, draft->weight, len);
	return heading_kind(heading) == HEADING_WEIGHT;
}

int header_find_weight(struct shape *shape, const struct row *header)
{
	struct columns *columns = &shape->columns;
	unsigned int best = 0, equals = 0;

	for (u32 c = spare_column(columns, 0); c < header->count;
	     c = spare_column(columns, c + 1)) {
		const char *heading = row_field(header, c);
		unsigned int rank = weight_rank(shape->draft, heading);

		if (*heading)
			lookup_add(&shape->draft->attributes, heading, strlen(heading), NULL);
		equals = rank > best ? 1 : equals + (rank == best);
		if (rank > best) {
			best = rank;
			columns->weight = c;
		}
	}
	if (best && equals > 1)
		return fail(STATUS_INPUT,
			    "%u columns may hold the weight; give one's name or number with --weight",
			    equals);
	return 0;
}

/* With no column named as a weight, the first other one is used if it can be a cost. */
static void take_third_column(struct shape *shape)
{
	const struct row *header = shape->header;
	struct columns *columns = &shape->columns;

	for (u32 c = spare_column(columns, 0); c < header->count;
	     c = spare_column(columns, c + 1)) {
		const char *heading = row_field(header, c), *value = row_field(header + 1, c);
		enum heading_kind kind = heading_kind(heading);

		if (kind != HEADING_UNKNOWN && kind < HEADING_NOT_COST)
			continue;
		if (kind == HEADING_RATE)
			place_warn(&shape->draft->place, header->line,
				   "'%.80s' is not a cost, so every link counts as 1; --reference-bandwidth 100gbit gives costs as in OSPF",
				   heading);
		if (kind == HEADING_UNKNOWN ? is_number(value) :
		    kind == HEADING_MEASURE && (is_number(value) || !*value)) {
			columns->weight = c;
			place_warn(&shape->draft->place, header->line,
				   "took the column '%.80s' as the weight; --weight names another, or none",
				   heading);
		}
		return;
	}
}

int header_check(struct shape *shape)
{
	const struct row *header = shape->header, *above;
	struct draft *draft = shape->draft;

	draft->place.line = header ? header->line : 0;
	if (!has_ends(&shape->columns))
		return fail(STATUS_INPUT, "%s; name them with --columns FROM,TO",
			    draft->columns[0] ? "no header has those columns" :
						"cannot tell which columns hold the nodes");
	if (!header)
		return 0;
	above = link_above(shape, header);
	if (above)
		return fail(STATUS_INPUT,
			    "this looks like a header, but line %u looks like a link; move the header to the top%s",
			    above->line,
			    header->count == 2 ?
			    ", or say --skip-lines 0 if it is a link too" : "");
	for (above = shape->sample; above < header && above->count < 2;)
		above++;
	if (above < header)
		place_warn(&draft->place, above->line,
			   "skipped what stands above the header on line %u", header->line);
	if (shape->columns.weak && header->count == 2 && !draft->columns[0] &&
	    shape->first < shape->count && !is_digits(end_of(shape, header + 1, 0)))
		place_warn(&draft->place, header->line,
			   "read this as a header; if it is a link, say --skip-lines %u",
			   header->line - 1);
	if (draft->weight && !strcmp(draft->weight, "none"))
		return 0;
	if (header_find_weight(shape, header))
		return STATUS_INPUT;
	if (shape->columns.weight == NO_COLUMN && !draft->weight && shape->first < shape->count)
		take_third_column(shape);
	return 0;
}

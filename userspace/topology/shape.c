// SPDX-License-Identifier: GPL-2.0-only
/* Finds a table's separator, by how well its rows then read as links. */
#include "topology/shape.h"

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

/* Whether each of the first rows is also a sound link when it is split at its spaces. */
static bool fits_spaces(const struct table *table)
{
	struct shape spaced = { .separator = ' ' };
	bool fits = true;
	struct row row;

	shape_find_header(table, &spaced);
	table_rows(table, &spaced, &row);
	for (u32 i = 0; fits && i < SAMPLE_ROWS && row_next(&row); i++)
		fits = fit_of(&spaced, &row, false) >= FIT_DOUBTFUL &&
		       !strchr(row_field(&row, spaced.end[0]), '"') &&
		       !strchr(row_field(&row, spaced.end[1]), '"');
	row_free(&row);
	return fits;
}

static bool holds_blank(const char *name)
{
	return strpbrk(name, " \t");
}

/*
 * Whether a name comes up at both ends, as in "Site 1,Site 2" and "Site 2,Site 3": that shows
 * it to be one. Only names that hold a blank can show this of a mark.
 */
static bool names_chain(const struct table *table, const struct shape *shape)
{
	struct lookup names[2] = {};
	bool shown = false;
	struct row row;

	table_rows(table, shape, &row);
	for (u32 i = 0; !shown && i < SAMPLE_ROWS && row_next(&row); i++) {
		for (int side = 0; side < 2; side++) {
			const char *name = row_field(&row, shape->end[side]);

			if (shape->separator != ' ' && !holds_blank(name))
				continue;
			lookup_add(&names[side], name, strlen(name), NULL);
			shown |= lookup_find(&names[!side], name, strlen(name)) != NOT_FOUND;
		}
	}
	row_free(&row);
	lookup_free(&names[0]);
	lookup_free(&names[1]);
	return shown;
}

/* The first line with a blank in a name, or 0. */
static u32 line_with_blank(const struct table *table, const struct shape *shape)
{
	struct row row;
	u32 line = 0;

	table_rows(table, shape, &row);
	for (u32 i = 0; !line && i < SAMPLE_ROWS && row_next(&row); i++)
		if (holds_blank(row_field(&row, shape->end[0])) ||
		    holds_blank(row_field(&row, shape->end[1])))
			line = row.line;
	row_free(&row);
	return line;
}

/*
 * The first line that joins other nodes when it is split at @mark than at its spaces. It is 0 if
 * there is none, or if one of the first rows is no link at @mark.
 */
static u32 line_read_otherwise(const struct table *table, const struct shape *spaced, char mark)
{
	struct row words, row;
	bool fits = true;
	u32 line = 0;

	table_rows(table, spaced, &words);
	row_start(&row, table->text, table->line, mark);
	for (u32 i = 0; fits && i < SAMPLE_ROWS && row_next(&row) && row_next(&words); i++) {
		u32 first = 0;
		const char *to;

		while (first < row.count && !*row_field(&row, first))
			first++;
		to = row_field(&row, first + 1);
		/* "a b<tab>2" has a weight, and a comma that holds_separator() passes is a name's. */
		fits = !row.fault && *to &&
		       (mark == '\t' ? !is_number(to) : fit_of(spaced, &words, false) == FIT_DOUBTFUL);
		if (strcmp(to, row_field(&words, 1)) != 0)
			line = line ?: row.line;
	}
	row_free(&words);
	row_free(&row);
	return fits ? line : 0;
}

static int refuse_doubt(const struct table *table, char mark, u32 line)
{
	const char quoted[] = { '\'', mark, '\'', '\0' };
	const char *word = mark == '\t' ? "tab" : quoted;

	table->draft->place.line = line;
	return fail(STATUS_INPUT,
		    "the rows are links whether split at %s or at spaces; say --separator %s or --separator space",
		    word, word);
}

/* "a;x b" may join "a" and "x b", or "a;x" and "b". */
static int check_mark(const struct table *table, const struct shape *shape)
{
	u32 line = line_with_blank(table, shape);

	if (!line || names_chain(table, shape) || !fits_spaces(table))
		return 0;
	return refuse_doubt(table, shape->separator, line);
}

/* Spaces win "hub<tab>Rack 1" only by finding a weight in it. */
static int check_spaces(const struct table *table, const struct shape *shape, const char *marks)
{
	if (table->named_end[0] || names_chain(table, shape))
		return 0;
	for (; *marks; marks++) {
		u32 line = *marks == ' ' ? 0 : line_read_otherwise(table, shape, *marks);

		if (line)
			return refuse_doubt(table, *marks, line);
	}
	return 0;
}

int shape_find(const struct table *table, const char *separators, bool shun_spaces,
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
	if (shape->header_line)
		return 0;
	if (shape->separator == ' ')
		return check_spaces(table, shape, separators);
	return !shun_spaces && strchr(separators, ' ') ? check_mark(table, shape) : 0;
}

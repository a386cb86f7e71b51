// SPDX-License-Identifier: GPL-2.0-only
/* Lists of arcs, one a row: edge lists, CSV, Rocketfuel's weights and CAIDA's relationships. */
#include "base/memory.h"
#include "topology/column_names.h"
#include "topology/formats.h"
#include "topology/pydict.h"
#include "topology/shape.h"

#define ANY_SEPARATOR "\t;|, "
#define MAX_DECIMALS 3

struct reader {
	struct table table;
	struct shape shape;
	bool relationships;	/* the third column is no weight */
	struct row header;
	struct row row;
	u32 width;		/* of the first row of data */
	bool wide;		/* has told of columns that it ignores */
};

/* Whether every row of the sample, from the one after @row on, passes @test. */
static bool rest_pass(const struct row *row, bool (*test)(const struct row *row))
{
	struct row next;
	bool pass = true;

	row_start(&next, row->next, row->next_line, row->separator);
	for (u32 i = 0; pass && i < SAMPLE_ROWS && row_next(&next); i++)
		pass = test(&next);
	row_free(&next);
	return pass;
}

static bool is_relationship(const struct row *row)
{
	return is_among(row_field(row, 2), "-1 0 1 2");
}

static bool is_numbered(const struct row *row)
{
	return is_digits(row_field(row, 0)) && is_digits(row_field(row, 1));
}

static bool is_weighted(const struct row *row)
{
	return row->count > 2;
}

/* A title of two words, or a header in unknown ones, must not become a link. */
static int check_first_row(struct reader *reader)
{
	const struct row *row = &reader->row;
	struct draft *draft = reader->table.draft;

	if (draft->skip_lines_given || row->count != 2 || is_numbered(row) ||
	    !*skip_preamble(row->next) ||
	    shape_names_recur(&reader->table, &reader->shape, row, false) ||
	    shape_names_recur(&reader->table, &reader->shape, row, true))
		return 0;
	if (rest_pass(row, is_weighted) || rest_pass(row, is_numbered) ||
	    heading_of(row_field(row, 0)).kind == HEADING_WEIGHT ||
	    heading_of(row_field(row, 1)).kind == HEADING_WEIGHT)
		return fail(STATUS_INPUT,
			    "this may be a heading or a link; say --skip-lines %u to skip it, or --skip-lines %u to read it",
			    row->line, row->line - 1);
	place_warn(&draft->place, row->line,
		   "read this as a link; if it is a heading, say --skip-lines %u", row->line);
	return 0;
}

/* Without a header, a fourth column may come of a space in a name or a comma in a number. */
static int check_extra_columns(struct reader *reader)
{
	const struct row *row = &reader->row;
	struct draft *draft = reader->table.draft;
	const char *third = row_field(row, 2), *fourth = row_field(row, 3);
	bool words = *third && *third != '{' && !is_number(third);
	bool told = draft->weight && (reader->shape.weight != 2 || is_digits(draft->weight));

	if (draft->columns || reader->relationships || (row->count <= 3 && !(words && told)))
		return 0;
	if (row->separator == ' ' && words && (!told || row->count != reader->width))
		return fail(STATUS_INPUT,
			    "expected two nodes and a weight, not %u words; put names with spaces in quotes, or say --columns 1,2",
			    row->count);
	if (!told && row->separator == ',' && row->count == 4 && is_digits(third) &&
	    is_digits(fourth) && strlen(fourth) <= MAX_DECIMALS)
		return fail(STATUS_INPUT,
			    "%.40s,%s may be one number or two; put it in quotes, or say --weight 3",
			    third, fourth);
	if (!told && row->count != reader->width)
		return fail(STATUS_INPUT,
			    "this row has %u fields and the first has %u; --weight 3 ignores those after the third",
			    row->count, reader->width);
	if (!reader->wide && (!told || (words && row->separator == ' ')))
		place_warn(&draft->place, row->line, "ignored the fields after the %s",
			   told ? "second" : "third");
	reader->wide = true;
	return 0;
}

static int check_row(struct reader *reader)
{
	const struct shape *shape = &reader->shape;
	const struct row *row = &reader->row;

	if (row_check(row))
		return STATUS_INPUT;
	if (row->count < 2)
		return fail(STATUS_INPUT,
			    "expected two nodes, not just '%.80s'; see --separator and --format",
			    row_field(row, 0));
	for (int side = 0; side < 2; side++)
		if (!*row_field(row, shape->end[side]) ||
		    is_sheet_error(row_field(row, shape->end[side])))
			return fail(STATUS_INPUT, "this row has no node in column %u",
				    shape->end[side] + 1);
	if (!shape->header_line)
		return check_extra_columns(reader);
	if (row->count > shape->width)
		return fail(STATUS_INPUT,
			    "this row has %u fields and the header %u; put a field that holds '%c' in quotes",
			    row->count, shape->width, shape->separator);
	return 0;
}

/* As where two files were joined. */
static bool repeats_header(const struct reader *reader)
{
	for (u32 column = 0; column < reader->header.count; column++)
		if (strcmp(row_field(&reader->header, column), row_field(&reader->row, column)))
			return false;
	return reader->shape.header_line && !reader->row.fault;
}

static int read_row(struct reader *reader)
{
	const struct shape *shape = &reader->shape;
	struct draft *draft = reader->table.draft;
	const struct row *row = &reader->row;

	draft->place.line = row->line;
	if (repeats_header(reader))
		return 0;
	if (check_row(reader))
		return STATUS_INPUT;
	for (int side = 0; side < 2; side++)
		if (shape->interface[side] != NO_COLUMN &&
		    draft_link_interface(draft, side, row_field(row, shape->interface[side])))
			return STATUS_INPUT;
	for (u32 column = 0; shape->header_line && column < row->count; column++)
		if (draft_link_quantities(draft, row_field(&reader->header, column),
					  row_field(row, column)))
			return STATUS_INPUT;
	if (shape->header_line || *row_field(row, 2) != '{')
		draft_link_weight(draft, row_field(row, shape->weight));
	else if (pydict_read(draft, row_field(row, 2)))
		return STATUS_INPUT;
	return draft_add_link(draft, row_field(row, shape->end[0]), row_field(row, shape->end[1]));
}

/* Reads up to the header, and has the rows go on from there. */
static void pass_title(struct reader *reader)
{
	struct row *header = &reader->header;
	struct tally fields = {};

	while (row_next(header) && header->line < reader->shape.header_line)
		if (header->count > 1)
			tally_add(&fields, header->line);
	if (fields.count)
		place_warn(&reader->table.draft->place, fields.line,
			   "skipped what stands above the header on line %u", header->line);
	if (reader->shape.guessed)
		place_warn(&reader->table.draft->place, header->line,
			   "read this as a header; if it is a link, say --skip-lines %u",
			   header->line - 1);
	row_start(&reader->row, header->next, header->next_line, header->separator);
}

/* Leaves the first row of data in @reader, if there is one, and settles the columns. */
static int read_head(struct reader *reader)
{
	struct draft *draft = reader->table.draft;
	struct shape *shape = &reader->shape;
	struct row *row = &reader->row;

	if (shape->header_line)
		pass_title(reader);
	draft->place.line = shape->header_line;
	if (shape->end[0] == NO_COLUMN || shape->end[1] == NO_COLUMN)
		return fail(STATUS_INPUT, "%s; name them with --columns FROM,TO", draft->columns ?
			    "no header has those columns" : "cannot tell which columns hold the ends");
	if (!row_next(row))
		return 0;
	draft->place.line = row->line;
	reader->width = row->count;
	if (!shape->header_line && row->count == 1 && !row->fault && *skip_preamble(row->next))
		return fail(STATUS_INPUT,
			    "expected two nodes, not just '%.80s'; if this is a title, say --skip-lines %u",
			    row_field(row, 0), row->line);
	if (!shape->header_line && check_first_row(reader))
		return STATUS_INPUT;
	if (!shape->header_line && shape->separator == '|' && is_relationship(row))
		reader->relationships |= rest_pass(row, is_relationship);
	if (reader->relationships && !draft->weight)
		return 0;
	return shape_find_weight(&reader->table, &reader->header, row, shape);
}

static int take_options(struct table *table)
{
	struct draft *draft = table->draft;
	const char *columns = draft->columns, *comma = columns ? strchr(columns, ',') : NULL;

	/* Excel is told the separator by a first line such as "sep=;". */
	if (!strncmp(table->text, "sep=", 4) && strcspn(table->text, "\n") == 5 &&
	    strchr(ANY_SEPARATOR, table->text[4])) {
		draft->separator = draft->separator ?: table->text[4];
		draft->skip_lines = draft->skip_lines ?: 1;
	}
	for (; table->line <= draft->skip_lines && *table->text; table->line++) {
		table->text = strchrnul(table->text, '\n');
		table->text += !!*table->text;
	}
	if (!columns)
		return 0;
	if (!comma || comma == columns || !comma[1])
		return fail(STATUS_INPUT, "--columns takes two names or numbers, as in 1,2");
	table->named_end[0] = xstrndup(columns, comma - columns);
	table->named_end[1] = xstrdup(skip_blanks(comma + 1));
	return 0;
}

static int read_table(struct draft *draft, const char *text, const struct format *format,
		      const char *separators)
{
	struct reader reader = {
		.table = { .draft = draft, .text = text, .line = 1 },
		.relationships = format == &caida_format,
	};
	int status = take_options(&reader.table);
	const char given[] = { draft->separator, '\0' };

	if (status)
		return status;
	draft->directed = true;
	status = shape_find(&reader.table, *given ? given : separators, format == &csv_format,
			    &reader.shape);
	table_rows(&reader.table, &reader.shape, &reader.header);
	table_rows(&reader.table, &reader.shape, &reader.row);
	status = status ?: read_head(&reader);
	if (!reader.shape.header_line)	/* then it is likely the header */
		reader.row.hushed_line = 0;
	for (; !status && (reader.row.count || reader.row.fault); row_next(&reader.row))
		status = read_row(&reader);
	if (!status && reader.row.hushed_line)
		place_warn(&draft->place, reader.row.hushed_line,
			   "skipped this row as a comment; a name that begins with # needs quotes");
	row_free(&reader.header);
	row_free(&reader.row);
	free(reader.table.named_end[0]);
	free(reader.table.named_end[1]);
	return status;
}

static int read_edges(struct draft *draft, const char *text)
{
	return read_table(draft, text, &edges_format, ANY_SEPARATOR);
}

static int read_csv(struct draft *draft, const char *text)
{
	return read_table(draft, text, &csv_format, ANY_SEPARATOR);
}

static int read_rocketfuel(struct draft *draft, const char *text)
{
	return read_table(draft, text, &rocketfuel_format, " ");
}

static int read_caida(struct draft *draft, const char *text)
{
	return read_table(draft, text, &caida_format, "| ");
}

const struct format edges_format = { "edges", "txt edgelist snap", NULL, read_edges };
const struct format csv_format = { "csv", "csv tsv", NULL, read_csv };
const struct format rocketfuel_format = { "rocketfuel", "intra", NULL, read_rocketfuel };
const struct format caida_format = { "caida", "as-rel as-rel2", NULL, read_caida };

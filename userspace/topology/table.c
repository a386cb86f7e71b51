// SPDX-License-Identifier: GPL-2.0-only
/* Lists of arcs, one a row: edge lists, CSV, Rocketfuel's weights and CAIDA's relationships. */
#include "base/memory.h"
#include "topology/formats.h"
#include "topology/shape.h"
#include "topology/pydict.h"

#define ANY_SEPARATOR "\t;|, "

struct table {
	struct shape shape;
	struct rows text;		/* after the lines that are skipped */
	bool relationships;		/* the third column is CAIDA's, and not a weight */
	struct row comment;		/* the names of the columns, as SNAP gives them */
	const struct row *names;	/* the header, @comment or NULL */
};

static int check_row(const struct table *table, const struct row *row)
{
	const struct shape *shape = &table->shape;

	if (row_check(row))
		return STATUS_INPUT;
	if (row->count < 2)
		return fail(STATUS_INPUT,
			    "expected two nodes, not just '%.80s'; see --separator and --format",
			    row_field(row, 0));
	for (int side = 0; side < 2; side++)
		if (!*end_of(shape, row, side) || is_sheet_error(end_of(shape, row, side)))
			return fail(STATUS_INPUT, "this row has no node in column %u",
				    shape->columns.end[side] + 1);
	/* A run of tabs may align the columns, but an empty cell must not shift them. */
	if (shape->separator == ' ' && row->empty_cell && !shape->draft->separator)
		for (u32 i = shape->first - !!shape->header; i < shape->count; i++)
			if (shape->sample[i].count > row->count && (shape->header ||
			    is_number(row_field(row, 1))))
				return fail(STATUS_INPUT,
					    "this row has an empty cell; fill it in, or say --separator space if tabs only align the columns");
	if (shape->header && row->count > shape->header->count)
		return fail(STATUS_INPUT,
			    "this row has %u fields and the header %u; put a field that holds '%c' in quotes",
			    row->count, shape->header->count, shape->separator);
	if (shape->header || shape->draft->columns[0] || table->relationships)
		return 0;
	return check_plain_row(shape, row);
}

/* A header comes again where two files were joined. */
static bool repeats_header(const struct row *header, const struct row *row)
{
	for (u32 column = 0; header && column < header->count; column++)
		if (strcmp(row_field(header, column), row_field(row, column)))
			return false;
	return header && !row->fault;
}

static int read_row(const struct table *table, struct row *row)
{
	const struct shape *shape = &table->shape;
	const struct columns *columns = &shape->columns;
	struct draft *draft = shape->draft;

	if (check_row(table, row))
		return STATUS_INPUT;
	for (int side = 0; side < 2; side++) {
		const char *port = row_field(row, columns->interface[side]);
		char *mark = shape->joined_ports ? (char *)joined_port(end_of(shape, row, side)) :
						    NULL;

		if (mark) {
			*mark = '\0';
			port = mark + 1;
		}
		if (*port && draft_link_interface(draft, side, port))
			return STATUS_INPUT;
	}
	for (u32 c = spare_column(columns, 0); table->names && c < row->count;
	     c = spare_column(columns, c + 1))
		if (draft_link_quantities(draft, row_field(table->names, c), row_field(row, c)))
			return STATUS_INPUT;
	if (shape->header || *row_field(row, 2) != '{')
		draft_link_weight(draft, row_field(row, columns->weight));
	else if (pydict_read(draft, row_field(row, 2)))
		return STATUS_INPUT;
	return draft_add_link(draft, end_of(shape, row, 0), end_of(shape, row, 1));
}

static int read_rows(struct table *table)
{
	const struct shape *shape = &table->shape;
	struct rows rows = table->text;
	struct row row = {};
	u32 count = 0;
	int status = 0;

	rows.separator = shape->separator;
	/* A comment above the first row is likely to be a header, so it needs no warning. */
	for (u32 i = 0; !status && row_next(&rows, &row); i++) {
		if (!i || i < shape->first)
			rows.comment_line = 0;
		if (i < shape->first || repeats_header(shape->header, &row))
			continue;
		shape->draft->place.line = row.line;
		status = read_row(table, &row);
		count++;
	}
	row_free(&row);
	if (!status && rows.comment_line)
		place_warn(&shape->draft->place, rows.comment_line,
			   "skipped this row as a comment; a name that begins with # needs quotes");
	if (status || shape->header || table->relationships)
		return status;
	return check_not_counts(shape, count - 1);
}

/* SNAP names the columns in the last comment above the links. */
static void find_commented_names(struct table *table)
{
	const struct row *first = table->shape.sample;
	struct rows comment = { .at = "", .separator = table->shape.separator };
	const char *at = table->text.at;

	for (u32 line = table->text.line; line < first->line; line++, at = strchr(at, '\n') + 1)
		if (*at == '#')
			comment.at = at + 1;
	if (row_next(&comment, &table->comment) && table->comment.count == first->count)
		table->names = &table->comment;
}

static bool has_relationships(const struct shape *shape)
{
	for_each_link(row, shape)
		if (!is_among(row_field(row, 2), "-1 0 1 2"))
			return false;
	return shape->separator == '|';
}

static int find_plain_weight(struct table *table)
{
	struct shape *shape = &table->shape;
	const char *asked = shape->draft->weight;
	u32 column = spare_column(&shape->columns, 0);

	if (asked && strcasecmp(asked, "weight") != 0)
		return table->names && strcmp(asked, "none") ?
		       header_find_weight(shape, table->names) : 0;
	if (!asked && (table->relationships ||
		       (table->names && columns_of(table->names).end[1] != NO_COLUMN &&
			heading_kind(row_field(table->names, column)) == HEADING_RATE)))
		return 0;
	/* Between the columns that --columns names there may be an arrow or a word. */
	while (shape->draft->columns[0] && !is_weight_field(row_field(shape->sample, column)))
		column = spare_column(&shape->columns, column + 1);
	shape->columns.weight = column;
	return 0;
}

static void note_column(const struct table *table, const char *lead, u32 column)
{
	const struct row *header = table->shape.header;

	if (header && *row_field(header, column))
		draft_note(table->shape.draft, "%s'%.80s'", lead, row_field(header, column));
	else if (column != NO_COLUMN)
		draft_note(table->shape.draft, "%scolumn %u", lead, column + 1);
}

static void note_columns(const struct table *table)
{
	const struct shape *shape = &table->shape;
	const struct columns *columns = &shape->columns;
	bool weighted = shape->header;

	note_column(table, "; nodes from ", columns->end[0]);
	note_column(table, " and ", columns->end[1]);
	if (shape->joined_ports)
		draft_note(shape->draft, ", as node:interface");
	note_column(table, "; interfaces from ", columns->interface[0]);
	note_column(table, columns->interface[0] == NO_COLUMN ? "; interfaces from " : " and ",
		    columns->interface[1]);
	for_each_link(row, shape)
		weighted |= is_number(row_field(row, columns->weight));
	if (weighted)
		note_column(table, "; weights from ", columns->weight);
	if (table->relationships)
		draft_note(shape->draft, "; column 3 is CAIDA's relationship");
}

static int settle_columns(struct table *table)
{
	struct shape *shape = &table->shape;
	struct draft *draft = shape->draft;

	if (check_not_matrix(shape) || header_check(shape))
		return STATUS_INPUT;
	table->names = shape->header;
	if (!shape->header) {
		table->relationships |= has_relationships(shape);
		find_commented_names(table);
		if (check_plain_table(shape) || find_plain_weight(table))
			return STATUS_INPUT;
	}
	if (shape->columns.weight == NO_COLUMN && draft->weight && is_digits(draft->weight))
		shape->columns.weight = strtoul(draft->weight, NULL, 10) - 1;
	return find_joined_ports(shape);
}

static int read_table(struct draft *draft, const char *text, const struct format *format,
		      const char *separators)
{
	struct table table = {
		.shape.draft = draft,
		.text = { .at = text, .line = 1 },
		.relationships = format == &caida_format,
	};
	char given[] = { draft->separator, '\0' };
	int status;

	/* Excel is told the separator by a first line such as "sep=;". */
	if (starts_with(text, "sep=") && strcspn(text, "\n") == 5 &&
	    strchr(ANY_SEPARATOR, text[4])) {
		given[0] = given[0] ?: text[4];
		draft->skip_lines = draft->skip_lines ?: 1;
	}
	for (; table.text.line <= draft->skip_lines && *table.text.at; table.text.line++) {
		table.text.at = strchrnul(table.text.at, '\n');
		table.text.at += !!*table.text.at;
	}
	draft->directed = true;
	status = shape_find(&table.shape, table.text, *given ? given : separators,
			     format == &csv_format);
	if (!status && table.shape.count) {
		status = settle_columns(&table) ?: read_rows(&table);
		note_columns(&table);
	}
	shape_free(&table.shape);
	row_free(&table.comment);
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

// SPDX-License-Identifier: GPL-2.0-only
/* Refuses the tables that only look like plain lists of links. */
#include <ctype.h>
#include <stdlib.h>

#include "base/memory.h"
#include "topology/shape.h"

#define MAX_DECIMALS 3
#define PORT_NAMES "eth e et ens enp eno ge xe gi te fa swp ethernet gigabitethernet port p"

static bool is_zero(const char *text)
{
	struct number number;

	return !*text || is_among(text, "- inf") ||
	       (number_parse(text, 0, &number) && number.value == 0);
}

/*
 * Whether @rows begin a square matrix of @size. Each row has @labels fields before
 * its numbers. The columns' @names, or else a diagonal of zeroes, give it away.
 */
static bool is_matrix(const struct shape *shape, const struct row *rows, u32 size, u32 labels,
		      char *const *names)
{
	u32 count = shape->sample + shape->count - rows;

	if (size < 3 || (shape->count < SAMPLE_ROWS ? count != size : count > size))
		return false;
	for (u32 i = 0; i < count; i++) {
		if (names ? strcmp(names[i], row_field(&rows[i], 0)) != 0 :
			    !is_zero(row_field(&rows[i], labels + i)))
			return false;
		if (rows[i].count != labels + size && !(names && !*row_field(rows - 1, 0)))
			return false;
	}
	return true;
}

int check_not_matrix(const struct shape *shape)
{
	/* The matrix may stand below a title or a line with its size. */
	for (u32 i = 0; i < 2 && i < shape->count && !shape->draft->columns[0]; i++) {
		const struct row *top = &shape->sample[i];

		for (u32 labels = 0; labels < 2 && labels < top->count; labels++) {
			u32 size = top->count - labels;

			if (!is_matrix(shape, top + 1, size, 1, top->fields + labels) &&
			    ((i && top[-1].count > 1) ||
			     !is_matrix(shape, top, size, labels, NULL)))
				continue;
			shape->draft->place.line = top->line;
			return fail(STATUS_INPUT,
				    "this is an adjacency matrix, which is not read; write one link a line");
		}
	}
	return 0;
}

static bool all_rows(const struct shape *shape, u32 from, bool (*test)(const struct row *row))
{
	for (u32 i = from; i < shape->count; i++)
		if (!test(&shape->sample[i]))
			return false;
	return true;
}

static bool is_numbered(const struct row *row)
{
	return is_digits(row_field(row, 0)) && is_digits(row_field(row, 1));
}

static bool is_weighted(const struct row *row)
{
	return row->count > 2;
}

static bool is_arrow(const char *text)
{
	return is_among(text,
			"- -- --- -> --> <-> <--> <- <=> => = == \u2192 \u2194 \u2013 \u2014");
}

static bool has_plain_arrow(const struct row *row)
{
	return is_arrow(row_field(row, 1)) && !strpbrk(row_field(row, 2), ";[,") &&
	       row->count <= 4 && is_weight_field(row_field(row, 3));
}

static bool has_arrow(const struct row *row)
{
	const char *first = row_field(row, 0);

	return (row->count > 2 && is_arrow(row_field(row, 1))) || strstr(first, "->") ||
	       strstr(first, " -- ") || (strstr(first, "--") && is_weight_field(row_field(row, 1)));
}

static bool has_key(const struct row *row)
{
	const char *first = row_field(row, 0), *colon = strchr(first, ':');

	return colon && (!colon[1] || colon[1] == ' ');
}

static bool has_digits(const struct row *row)
{
	return strpbrk(row_field(row, 0), "0123456789") && strpbrk(row_field(row, 1), "0123456789");
}

/* Whether @row is a link of two nodes that are like no others. */
static bool stands_apart(const struct shape *shape, const struct row *row)
{
	for (int side = 0; side < 2; side++)
		if (name_recurs(shape, row, side, false) || name_recurs(shape, row, side, true))
			return false;
	return row->count == 2 && !is_numbered(row);
}

static bool has_heading_words(const struct row *row)
{
	struct columns columns = columns_of(row);

	return heading_kind(row_field(row, 0)) == HEADING_WEIGHT ||
	       heading_kind(row_field(row, 1)) == HEADING_WEIGHT ||
	       (columns.end[0] != NO_COLUMN && columns.end[1] != NO_COLUMN &&
		!is_among(row_field(row, 0), "a x"));
}

/* A title of two words, or a header in unknown words, must not become a link. */
static int check_first_row(const struct shape *shape)
{
	const struct row *row = shape->sample;
	u32 next = 1;

	if (shape->draft->skip_lines_given || shape->count == 1)
		return 0;
	if (shape->count > 2 && has_heading_words(row + 1) && stands_apart(shape, row + 1) &&
	    !name_recurs(shape, row, 0, false) && !name_recurs(shape, row, 1, false))
		row += next++;
	if (!stands_apart(shape, row))
		return 0;
	shape->draft->place.line = row->line;
	if (has_heading_words(row) || all_rows(shape, next, is_weighted) ||
	    all_rows(shape, next, is_numbered) ||
	    (shape->count > 2 && !has_digits(row) && all_rows(shape, next, has_digits)))
		return fail(STATUS_INPUT,
			    "this may be a heading or a link; say --skip-lines %u to skip it, or --skip-lines %u to read it",
			    row->line, shape->sample->line - 1);
	place_warn(&shape->draft->place, row->line,
		   "read this as a link; if it is a heading, say --skip-lines %u", row->line);
	return 0;
}

/* Whether columns @a and @b share a name, as the ends of links do, though not within a row. */
static bool columns_meet(const struct shape *shape, u32 a, u32 b)
{
	bool meet = false;

	for_each_link(row, shape) {
		if (!strcmp(row_field(row, a), row_field(row, b)))
			return false;
		for_each_link(other, shape)
			meet |= !strcmp(row_field(row, a), row_field(other, b));
	}
	return meet;
}

static bool is_port_name(const char *name)
{
	size_t len = strcspn(name, "-0123456789");
	char stem[16] = "";

	memcpy(stem, name, len < sizeof(stem) ? len : 0);
	return name[len] && is_among(stem, PORT_NAMES);
}

static bool has_ports_between(const struct row *row)
{
	return row->count > 3 && is_port_name(row_field(row, 1)) && is_port_name(row_field(row, 3));
}

static bool has_ports_after(const struct row *row)
{
	return is_port_name(row_field(row, 2)) && is_port_name(row_field(row, 3));
}

/* The third column holds words. Advice is given only if the names show where the nodes are. */
static int check_words(const struct shape *shape)
{
	const struct row *first = shape->sample;
	const char *word = row_field(first, 2), *advice = NULL;
	bool second = columns_meet(shape, 0, 1), third = columns_meet(shape, 0, 2), even = true;
	bool constant = shape->count > 1, nodes_after = third || columns_meet(shape, 1, 2);
	char *unit;

	for_each_link(row, shape) {
		even &= row->count == first->count;
		constant &= !strcmp(row_field(row, 1), row_field(first, 1));
	}
	(void)!strtod(word, &unit);
	if (even && !second && (all_rows(shape, 0, has_ports_between) ||
				(third && first->count > 3 &&
				 (shape->separator != ' ' || is_digits(row_field(first, 1))))))
		advice = "1,3,2,4 if they are node, interface, node, interface";
	else if (even && third && !second && constant)
		advice = "1,3 if those hold the nodes";
	else if (!nodes_after && (unit != word || shape->draft->weight))
		return 0;	/* a bad weight, or a column that --weight has dealt with */
	else if (even && !nodes_after && all_rows(shape, 0, has_ports_after))
		advice = "1,2,3,4 if they are node, node, interface, interface";
	else if (even && !nodes_after && second)
		advice = "1,2 if those hold the nodes";
	if (advice)
		return fail(STATUS_INPUT, "the columns have no header; say --columns %s", advice);
	return fail(STATUS_INPUT,
		    "expected two nodes and a weight, not '%.80s'; put names with spaces in quotes, or add a header such as 'from to'%s",
		    word, nodes_after ? "; an adjacency list is not read" : "");
}

int check_plain_table(const struct shape *shape)
{
	const struct row *first = shape->sample, *row = first;

	shape->draft->place.line = first->line;
	if (first->fault)
		return row_check(first);
	while (row->count == 1 && row + 1 < shape->sample + shape->count)
		row++;
	if (row > first && row->count > 1)
		return fail(STATUS_INPUT,
			    "expected two nodes, not just '%.80s'; if this is a title, say --skip-lines %u",
			    row_field(first, 0), row[-1].line);
	if (shape->draft->columns[0])
		return check_first_row(shape);
	if (all_rows(shape, 0, has_plain_arrow))
		return fail(STATUS_INPUT, "'%s' is not a node; say --columns 1,3",
			    row_field(first, 1));
	if (all_rows(shape, 0, has_arrow))
		return fail(STATUS_INPUT,
			    "these links are written with arrows; put DOT inside graph { }, or write each link as 'a b'");
	if (all_rows(shape, 0, has_key))
		return fail(STATUS_INPUT,
			    "this is an adjacency list or YAML, which is not read; write one link a line");
	return is_weight_field(row_field(first, 2)) ? check_first_row(shape) : check_words(shape);
}

/* A fourth field may come from a space in a name or from a comma in a number. */
int check_plain_row(const struct shape *shape, const struct row *row)
{
	const char *third = row_field(row, 2), *fourth = row_field(row, 3);
	const char *weight = shape->draft->weight;
	bool told = weight && (shape->columns.weight != 2 || is_digits(weight));
	u32 width = shape->sample->count;

	if (shape->separator == ' ' && !is_weight_field(third) &&
	    (row->count != width || (!told && row->count > 3)))
		return fail(STATUS_INPUT,
			    "expected two nodes and a weight, not %u words; put names with spaces in quotes",
			    row->count);
	if (told || row->count <= 3)
		return 0;
	if (shape->separator == ',' && row->count == 4 && is_digits(third) && is_digits(fourth) &&
	    strlen(fourth) <= MAX_DECIMALS)
		return fail(STATUS_INPUT,
			    "%.40s,%s may be one number or two; put it in quotes if it is one, or say --weight 3",
			    third, fourth);
	if (row->count != width)
		return fail(STATUS_INPUT,
			    "this row has %u fields and the first has %u; an adjacency list is not read; if each row is one link, say --weight 3",
			    row->count, width);
	if (row->line == shape->sample->line)
		place_warn(&shape->draft->place, row->line, "ignored the fields after the third");
	return 0;
}

/* The number of nodes in the rows after the first, and the highest of them. */
static u64 count_nodes(const struct shape *shape, u64 *highest)
{
	const struct draft *draft = shape->draft;
	bool *seen = xcalloc(draft->node_count, sizeof(*seen));
	u64 count = 0;

	for (u32 i = 0; i < 2 * draft->link_count; i++) {
		u32 node = draft->links[i / 2].link.end[i % 2];

		if (draft->links[i / 2].line == shape->sample->line || seen[node])
			continue;
		seen[node] = true;
		count++;
		*highest = max_t(u64, *highest, strtoull(lookup_key(&draft->ids, node), NULL, 10));
	}
	free(seen);
	return count;
}

/* Many programs begin a list with the numbers of nodes and links. @rows follow that line. */
int check_not_counts(const struct shape *shape, u32 rows)
{
	const struct row *first = shape->sample;
	struct draft *draft = shape->draft;
	u64 nodes = strtoull(row_field(first, 0), NULL, 10), highest = 0, found;
	u64 links = strtoull(row_field(first, 1), NULL, 10);
	bool apart, counts;

	if (draft->skip_lines_given || !rows || !is_numbered(first) ||
	    !is_digits(row_field(first, first->count - 1)))
		return 0;
	if (nodes == links && first->count == 3)	/* the rows and columns of a matrix */
		links = strtoull(row_field(first, 2), NULL, 10);
	found = count_nodes(shape, &highest);
	apart = first->count != first[1].count ||
		(!name_recurs(shape, first, 0, false) && !name_recurs(shape, first, 1, false));
	/* Nodes are numbered from 0 or 1, and some may have no link. */
	counts = links == rows && nodes >= found && nodes >= highest &&
		 (nodes <= highest + 1 || (first->count == 2 && rows > 1));
	/* A line that is unlike the others may also count both directions, or links first. */
	counts |= (apart || max_t(u64, nodes, links) > highest + 1) &&
		  ((nodes == found && (links == rows || 2 * links == rows)) ||
		   (links == found && nodes == rows));
	if (!counts)
		return 0;
	draft->place.line = first->line;
	return fail(STATUS_INPUT,
		    "this may be the counts of nodes and links; say --skip-lines %u to skip it, or --skip-lines %u if it is a link",
		    first->line, first->line - 1);
}

const char *joined_port(const char *name)
{
	const char *mark = strchr(name, ':'), *mininet = strstr(name, "-eth");

	if (!mark && mininet && isdigit((u8)mininet[4]))
		mark = mininet;
	if (!mark || mark == name || !mark[1])
		return NULL;
	return is_port_name(mark + 1) || !strchr(mark + 1, ':') ? mark : NULL;
}

/*
 * In "r1:eth1 r2:eth1" the nodes are r1 and r2. That is certain if every end is
 * written so and no such name has two neighbours, as a node's name soon would.
 */
int find_joined_ports(struct shape *shape)
{
	bool all = true, reused = false, shared = false, known = false;
	u32 ends = 2 * (shape->count - shape->first);
	const struct row *rows = shape->sample + shape->first;

	shape->joined_ports = shape->draft->ends && !strcmp(shape->draft->ends, "interfaces");
	if (shape->draft->ends || shape->columns.interface[0] != NO_COLUMN)
		return 0;
	for (u32 i = 0; i < ends; i++) {
		const char *name = end_of(shape, &rows[i / 2], i % 2), *mark = joined_port(name);
		const char *neighbour = end_of(shape, &rows[i / 2], !(i % 2));

		all &= mark &&
		       (is_port_name(mark + 1) || strncmp(name, neighbour, mark + 1 - name));
		known |= mark && is_port_name(mark + 1);
		for (u32 j = 0; mark && j < ends; j++) {
			const char *other = end_of(shape, &rows[j / 2], j % 2);
			const char *opposite = end_of(shape, &rows[j / 2], !(j % 2));

			if (!strcmp(name, other))
				reused |= strcmp(neighbour, opposite) != 0;
			else if (!strncmp(name, other, mark - name))
				shared |= !other[mark - name] || other[mark - name] == *mark;
		}
	}
	shape->joined_ports = all && !reused && (shared || known);
	if (shape->joined_ports || !known || !shared || (reused && !all))
		return 0;
	shape->draft->place.line = rows->line;
	return fail(STATUS_INPUT,
		    "the ends may be node:interface; say --ends interfaces if so, or --ends names");
}

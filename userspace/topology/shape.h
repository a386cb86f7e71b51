/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The separator, header and columns of a table, as its first rows show them. A
 * table is read only if its columns are certain: it has a known header below at
 * most a title (header.c), or every row is two nodes and perhaps a weight (plain.c).
 */
#ifndef TOPOLOGY_SHAPE_H
#define TOPOLOGY_SHAPE_H

#include "topology/draft.h"
#include "topology/headings.h"

#define SAMPLE_ROWS 500

struct shape {
	struct draft *draft;
	char separator;
	struct row *sample;		/* the first rows */
	u32 count;
	const struct row *header;	/* in @sample, or NULL */
	u32 first;			/* the first row of @sample that is a link */
	struct columns columns;
	bool joined_ports;		/* the ends are written as node:interface */
};

#define for_each_link(link, shape)						\
	for (const struct row *(link) = (shape)->sample + (shape)->first;	\
	     (link) < (shape)->sample + (shape)->count; (link)++)

/*
 * Chooses among @separators, of which the earlier wins a tie, and finds the
 * header. With @csv, spaces separate only if nothing else does. The caller
 * frees @shape even if this fails.
 */
int shape_find(struct shape *shape, struct rows text, const char *separators, bool csv);
void shape_free(struct shape *shape);

/* Sets @header, @first and @columns for the rows in @sample. */
void header_find(struct shape *shape);

/* Refuses a header that does not settle the columns, and finds the column of weights. */
int header_check(struct shape *shape);

/* Sets the column of weights if @header has one that is named as such, or by --weight. */
int header_find_weight(struct shape *shape, const struct row *header);

/* Whether the name at one end of @row, or with @series one like it, is in another row. */
bool name_recurs(const struct shape *shape, const struct row *row, int side, bool series);

/* These refuse tables that would be misread. plain.c describes each. */
int check_not_matrix(const struct shape *shape);
int check_plain_table(const struct shape *shape);
int check_plain_row(const struct shape *shape, const struct row *row);
int check_not_counts(const struct shape *shape, u32 rows);

/* Sets @joined_ports, or fails if the names leave it in doubt. */
int find_joined_ports(struct shape *shape);

/* Where the node's name ends in "r1:eth0" or "s1-eth0", or NULL. */
const char *joined_port(const char *name);

static inline const char *end_of(const struct shape *shape, const struct row *row, int side)
{
	return row_field(row, shape->columns.end[side]);
}

/* Whether @text may follow the two ends in a table with no header. */
static inline bool is_weight_field(const char *text)
{
	return !*text || *text == '{' || is_number(text);
}

#endif

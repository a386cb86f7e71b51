/* SPDX-License-Identifier: GPL-2.0-only */
/* How a table is laid out, as found from its first rows. */
#ifndef TOPOLOGY_SHAPE_H
#define TOPOLOGY_SHAPE_H

#include "topology/draft.h"
#include "topology/row.h"

#define NO_COLUMN U32_MAX
#define SAMPLE_ROWS 500

struct table {
	struct draft *draft;
	const char *text;	/* less what --skip-lines skips */
	u32 line;		/* on which @text begins */
	char *named_end[2];	/* from --columns, or NULL */
};

struct shape {
	char separator;
	u32 header_line;	/* 0 if there is no header */
	bool guessed;		/* the header might be a link */
	u32 width;		/* of the header */
	u32 end[2];		/* NO_COLUMN if the header does not say which they are */
	u32 interface[2];
	u32 weight;
};

/*
 * Picks among @separators, of which the earlier wins a tie, and finds the header
 * and the ends. With @shun_spaces, spaces separate only if nothing else does.
 * It fails if the choice between them and a mark is in doubt; @shape is set all the same.
 */
int shape_find(const struct table *table, const char *separators, bool shun_spaces,
	       struct shape *shape);

/* Sets what shape_find() does, for the separator in @shape. */
void shape_find_header(const struct table *table, struct shape *shape);

/* Sets the weight's column, if the table has one. @first is the first row of data. */
int shape_find_weight(const struct table *table, const struct row *header, const struct row *first,
		      struct shape *shape);

/* The first column that holds neither an end nor an interface, from @column on. */
u32 shape_spare_column(const struct shape *shape, u32 column);

/*
 * Whether a name at the ends of @row comes up in another of the first rows or,
 * with @loosely, one of its series does: "node7" for "node1", "c" for "a".
 */
bool shape_names_recur(const struct table *table, const struct shape *shape, const struct row *row,
		       bool loosely);

static inline void table_rows(const struct table *table, const struct shape *shape, struct row *row)
{
	row_start(row, table->text, table->line, shape->separator);
}

#endif

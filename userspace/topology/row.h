/* SPDX-License-Identifier: GPL-2.0-only */
/* Splits text into rows of fields with libcsv, skipping comments, empty rows and rules. */
#ifndef TOPOLOGY_ROW_H
#define TOPOLOGY_ROW_H

#include "core/env.h"

/* A position in a text. */
struct rows {
	const char *at;
	u32 line;
	char separator;		/* a space stands for any run of blanks */
	u32 comment_line;	/* the first comment that might be a row, such as "#1,#2" */
};

/* All zeroes is an empty row. */
struct row {
	u32 line;		/* on which it begins */
	u32 count;		/* of fields, up to the last that is not empty */
	const char *fault;	/* why it could not be split, or NULL */
	bool below_rule;	/* a line such as "---|---" comes before it */
	bool empty_cell;	/* it would have an empty field if it were split at tabs */
	char **fields;
	u32 stored;		/* of @fields */
};

/* Replaces @row with the next one. At the end of the text, empties @row and returns false. */
bool row_next(struct rows *rows, struct row *row);

/* Fails if the row has a fault. */
int row_check(const struct row *row);

void row_free(struct row *row);

/* Whether @text begins with what a spreadsheet shows for a formula that failed. */
bool is_sheet_error(const char *text);

/* The field without its quotes and padding. Columns past the last are empty. */
static inline const char *row_field(const struct row *row, u32 column)
{
	return column < row->count ? row->fields[column] : "";
}

#endif

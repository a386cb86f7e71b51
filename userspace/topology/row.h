/* SPDX-License-Identifier: GPL-2.0-only */
/* Splits text into rows of fields. Comments and empty rows are passed over. */
#ifndef TOPOLOGY_ROW_H
#define TOPOLOGY_ROW_H

#include "base/buffer.h"
#include "topology/bounds.h"

struct row {
	u32 line;		/* on which it begins */
	u32 count;		/* up to the last field that is not empty */
	const char *fault;	/* why it could not be split, or NULL */
	u32 hushed_line;	/* of the first comment that may be a row, as "#1,#2" may */
	char separator;		/* a space stands for any run of blanks */

	const char *next;
	u32 next_line;
	struct buffer fields;	/* each ends in a zero byte */
	size_t starts[READ_MAX_COLUMNS];
};

/* @line is the number of the first line of @text. */
void row_start(struct row *row, const char *text, u32 line, char separator);

/* False at the end of the text. */
bool row_next(struct row *row);

/* Fails if the row has a fault. */
int row_check(const struct row *row);

void row_free(struct row *row);

/* Whether @text begins with what a spreadsheet shows for a formula that failed. */
bool is_sheet_error(const char *text);

/* Unquoted and trimmed; empty past the last. */
static inline const char *row_field(const struct row *row, u32 column)
{
	return column < row->count ? (const char *)row->fields.data + row->starts[column] : "";
}

#endif

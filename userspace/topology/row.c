// SPDX-License-Identifier: GPL-2.0-only
#include <csv.h>
#include <ctype.h>

#include "base/error.h"
#include "base/memory.h"
#include "topology/bounds.h"
#include "topology/row.h"
#include "topology/text.h"

static_assert(READ_MAX_COLUMNS == 1024, "a message below names the limit");

/* Quotes that CSV does not know. Word processors and phones make the curly ones. */
static const char *const quotes[][2] = {
	{ "'", "'" }, { "\u201c", "\u201d" }, { "\u201e", "\u201c" }, { "\u2018", "\u2019" },
};

/* Where names may hold spaces, as in "Rack #1", a comment needs a blank on both sides. */
static bool ends_row(const struct rows *rows, const char *at)
{
	return !*at || *at == '\n' ||
	       (isblank((u8)*at) && at[1] == '#' && (rows->separator == ' ' || at[2] == ' '));
}

static bool ends_field(const struct rows *rows, const char *at)
{
	for (; !ends_row(rows, at) && *at != rows->separator; at++)
		if (!isblank((u8)*at) || rows->separator == ' ')
			return *at == '\t';
	return true;
}

/* Returns the first @close on this line that ends a field, or NULL. */
static const char *find_close(const struct rows *rows, const char *at, const char *close)
{
	for (u32 i = 0; i <= FTR_MAX_NAME && at[i] && at[i] != '\n'; i++)
		if (starts_with(at + i, close) && ends_field(rows, at + i + strlen(close)))
			return at + i;
	return NULL;
}

static void put_quoted(struct buffer *csv, const char *from, const char *to)
{
	put_u8(csv, '"');
	for (; from < to; from++)
		put_bytes(csv, *from == '"' ? "\"\"" : from, 1 + (*from == '"'));
	put_u8(csv, '"');
}

/*
 * If the field at @at is in other quotes, or is a tuple or a dict as NetworkX
 * writes them, copies it in double quotes and returns its end. Otherwise NULL.
 */
static const char *put_enclosed(const struct rows *rows, const char *at, u32 column,
				struct buffer *csv)
{
	const char *end = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(quotes); i++) {
		if (starts_with(at, quotes[i][0]))
			end = find_close(rows, at + strlen(quotes[i][0]), quotes[i][1]);
		if (end) {
			put_quoted(csv, at + strlen(quotes[i][0]), end);
			return end + strlen(quotes[i][1]);
		}
	}
	if (*at == '(' && rows->separator == ' ')
		end = find_close(rows, at, ")");
	if (*at == '{' && column == 2)
		end = memrchr(at, '}', strcspn(at, "\n")) ?: strchrnul(at, '\n') - 1;
	if (end)
		put_quoted(csv, at, ++end);
	return end;
}

static bool is_escaped_quote(const struct rows *rows, const char *at)
{
	if (starts_with(at, "\\\""))
		return at[2] == '"' ? ends_field(rows, at + 3) : !ends_field(rows, at + 2);
	return starts_with(at, "\"\"");
}

/* Copies the next row as standard CSV. Returns its end, or NULL if a quote is misplaced. */
static const char *put_as_csv(const struct rows *rows, struct buffer *csv)
{
	const bool spaced = rows->separator == ' ';
	bool quoted = false, starting = true;
	const char *at = rows->at, *end;

	for (u32 column = 0; quoted ? *at && !(spaced && *at == '\n') : !ends_row(rows, at);) {
		char c = *at;

		if (spaced && c == '\t')
			c = ' ';
		end = starting ? put_enclosed(rows, at, column, csv) : NULL;
		if (quoted && is_escaped_quote(rows, at)) {
			put_bytes(csv, "\"\"", 2);
			end = at + 2;
		} else if (quoted && c == '"' && !ends_field(rows, at + 1)) {
			return NULL;
		} else if (!end) {
			put_u8(csv, c);
			quoted ^= c == '"' && (starting || quoted);
			column += !quoted && c == rows->separator && !(spaced && starting);
		}
		starting = !end && !quoted &&
			   (c == rows->separator || (starting && isblank((u8)c)));
		at = end ?: at + 1;
	}
	return quoted ? NULL : at;
}

static void add_field(void *data, size_t len, void *context)
{
	const char *text = data ?: "", *end = trim_blanks(text, text + len);
	struct row *row = context;

	while (text < end && isblank((u8)*text))
		text++;
	if (row->stored < READ_MAX_COLUMNS)
		*array_push(row->fields, row->stored) = xstrndup(text, end - text);
	else if (text < end)
		row->fault = "this row has more fields than the limit of 1024";
	if (text < end)
		row->count = row->stored;
}

/* libcsv finds an empty field between two blanks, and gives it as NULL. */
static void add_word(void *data, size_t len, void *row)
{
	if (data)
		add_field(data, len, row);
}

static const char *split(const struct rows *rows, struct row *row)
{
	void (*add)(void *, size_t, void *) = rows->separator == ' ' ? add_word : add_field;
	struct buffer csv = {};
	const char *end = put_as_csv(rows, &csv);
	struct csv_parser parser;

	csv_init(&parser, CSV_EMPTY_IS_NULL);
	csv_set_delim(&parser, rows->separator);
	csv_set_blk_size(&parser, csv.len + 1);
	if (csv.len && csv_parse(&parser, csv.data, csv.len, add, NULL, row) != csv.len)
		row->fault = "out of memory";
	csv_fini(&parser, add, NULL, row);
	csv_free(&parser);
	buffer_free(&csv);
	if (!end)
		row->fault = "a quote is not closed, or text follows the closing quote";
	return end ?: rows->at;
}

bool is_sheet_error(const char *text)
{
	static const char *const errors[] = {
		"#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NULL!", "#NUM!",
	};

	for (size_t i = 0; *text == '#' && i < ARRAY_SIZE(errors); i++)
		if (starts_with(text, errors[i]))
			return true;
	return false;
}

bool row_next(struct rows *rows, struct row *row)
{
	for (bool ruled = false; *rows->at;) {
		const char *first = skip_blanks(rows->at), *end = strchrnul(first, '\n');

		row_free(row);
		row->line = rows->line;
		row->below_rule = ruled;
		row->empty_cell = *rows->at == '\t' || memmem(first, end - first, "\t\t", 2);
		if (*first == '#' && !is_sheet_error(first)) {
			if (isalnum((u8)first[1]) && rows->separator != ' ' &&
			    memchr(first, rows->separator, end - first))
				rows->comment_line = rows->comment_line ?: rows->line;
		} else if (first + strspn(first, "-=+|: \t") == end && strcspn(first, "-=\n") <
			   (size_t)(end - first) && end - first > 2) {
			ruled = true;
		} else if (*first != '%' && !starts_with(first, "//")) {
			end = strchrnul(split(rows, row), '\n');
		}
		rows->line += 1 + count_newlines(rows->at, end);
		rows->at = end + !!*end;
		if (row->count || row->fault)
			return true;
	}
	row_free(row);
	return false;
}

int row_check(const struct row *row)
{
	return row->fault ? fail(STATUS_INPUT, "%s", row->fault) : 0;
}

void row_free(struct row *row)
{
	for (u32 i = 0; i < row->stored; i++)
		free(row->fields[i]);
	free(row->fields);
	memset(row, 0, sizeof(*row));
}

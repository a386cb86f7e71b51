// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>

#include "base/error.h"
#include "topology/row.h"
#include "topology/text.h"

static_assert(READ_MAX_COLUMNS == 1024, "a message below names the limit");

/* Word processors and phones turn straight quotes into the curly ones. */
static const struct quote {
	const char *open;
	const char *close;
} quotes[] = {
	{ "\"", "\"" }, { "'", "'" }, { "\u201c", "\u201d" }, { "\u201e", "\u201c" },
	{ "\u2018", "\u2019" },
};

static bool starts(const char *text, const char *prefix)
{
	return *text == *prefix && !strncmp(text, prefix, strlen(prefix));
}

void row_start(struct row *row, const char *text, u32 line, char separator)
{
	row->next = text;
	row->next_line = line;
	row->separator = separator;
	row->fields = (struct buffer){};
	row->count = 0;
	row->hushed_line = 0;
}

/* Blanks round a field, which a tab is not where it separates. */
static const char *skip_padding(const struct row *row, const char *at)
{
	const char *end = skip_blanks(at);

	return row->separator == '\t' ? memchr(at, '\t', end - at) ?: end : end;
}

/*
 * A # within a word is part of it. Where names may hold spaces, as in "Rack #1",
 * a comment needs a blank on both sides.
 */
static bool ends_row(const struct row *row, const char *at)
{
	const char *word = skip_blanks(at);

	if (*word == '#' && word != at)
		return row->separator == ' ' || word[1] == ' ';
	return !*word || *word == '\n';
}

static bool ends_field(const struct row *row, const char *at)
{
	if (row->separator == ' ')
		return !*at || *at == '\n' || skip_blanks(at) != at;
	if (*at > ' ' && *at <= '~')
		return *at == row->separator;
	return *skip_padding(row, at) == row->separator || ends_row(row, at);
}

/* Returns the end of the field, or NULL if the quote at @at does not enclose one. */
static const char *take_quoted(struct row *row, const char *at, const struct quote *quote)
{
	bool spans_lines = quote == quotes && row->separator != ' ';
	size_t len = strlen(quote->close);

	for (at += strlen(quote->open); *at && (*at != '\n' || spans_lines); at++) {
		if (starts(at, quote->close)) {
			if (ends_field(row, at + len))
				return at + len;
			if (starts(at + len, quote->close))
				at += len;
			else if (quote == quotes)
				return NULL;
		} else if (*at == '\\' && starts(at + 1, quote->close) &&
			   !starts(at + 1 + len, quote->close) && !ends_field(row, at + 1 + len)) {
			at++;
		} else if (starts(at, "\\\"\"") && ends_field(row, at + 3)) {
			at++;
		}
		put_u8(&row->fields, *at);
	}
	return NULL;
}

/* NetworkX writes a link's attributes as one Python dict, spaces and all. */
static const char *take_dict(struct row *row, const char *at)
{
	const char *end = strchrnul(at, '\n'), *brace = memrchr(at, '}', end - at);

	end = brace ? brace + 1 : end;
	put_bytes(&row->fields, at, end - at);
	return end;
}

static const char *take_field(struct row *row, const char *at, u32 column)
{
	size_t start = row->fields.len;
	const char *end;

	if (column == 2 && *at == '{')
		return take_dict(row, at);
	end = *at == '(' && row->separator == ' ' ? strpbrk(at, ")\n") : NULL;
	if (end && *end == ')' && ends_field(row, end + 1)) {	/* NetworkX's (0, 1) */
		put_bytes(&row->fields, at, end + 1 - at);
		return end + 1;
	}
	for (size_t i = 0; i < ARRAY_SIZE(quotes); i++) {
		if (!starts(at, quotes[i].open))
			continue;
		end = take_quoted(row, at, &quotes[i]);
		if (end)
			return end;
		/* Only the plain double quote cannot also begin a name, as in 's-Hertogenbosch. */
		if (!i)
			row->fault = "a quote is not closed, or text follows the closing quote";
		row->fields.len = start;
	}
	for (end = at; !ends_field(row, end);)
		end += max_t(size_t, 1, skip_padding(row, end) - end);
	put_bytes(&row->fields, at, end - at);
	return end;
}

static void trim_field(struct row *row, size_t *start)
{
	const char *fields;

	*buffer_reserve(&row->fields, 1) = 0;
	fields = (char *)row->fields.data;
	*start = skip_blanks(fields + *start) - fields;
	row->fields.len = trim_blanks(fields + *start, fields + row->fields.len) - fields;
	put_u8(&row->fields, 0);
}

/* Returns where the fields end. */
static const char *split(struct row *row, const char *at)
{
	for (u32 column = 0; !ends_row(row, at); column++) {
		size_t start = row->fields.len;

		if (column == READ_MAX_COLUMNS) {
			row->fault = "this row has more fields than the limit of 1024";
			break;
		}
		at = take_field(row, skip_padding(row, at), column);
		trim_field(row, &start);
		row->starts[column] = start;
		if (row->fields.data[start])
			row->count = column + 1;
		if (row->fault)
			break;
		if (*skip_padding(row, at) == row->separator && !ends_row(row, at))
			at = skip_padding(row, at) + 1;
	}
	return at;
}

bool is_sheet_error(const char *text)
{
	static const char *const errors[] = {
		"#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NULL!", "#NUM!",
	};

	for (size_t i = 0; *text == '#' && i < ARRAY_SIZE(errors); i++)
		if (starts(text, errors[i]))
			return true;
	return false;
}

static bool is_comment(const char *line)
{
	return (*line == '#' && !is_sheet_error(line)) || *line == '%' || starts(line, "//");
}

bool row_next(struct row *row)
{
	row->count = 0;
	row->fault = NULL;
	while (*row->next && !row->count && !row->fault) {
		const char *at = row->next, *first = skip_blanks(at);

		row->line = row->next_line;
		row->fields.len = 0;
		if (!is_comment(first))
			at = split(row, at);
		else if (*first == '#' && isalnum((u8)first[1]) && row->separator != ' ' &&
			 memchr(first, row->separator, strcspn(first, "\n")))
			row->hushed_line = row->hushed_line ?: row->line;
		at = strchrnul(at, '\n');
		row->next_line += 1 + count_newlines(row->next, at);
		row->next = at + !!*at;
	}
	return row->count || row->fault;
}

int row_check(const struct row *row)
{
	return row->fault ? fail(STATUS_INPUT, "%s", row->fault) : 0;
}

void row_free(struct row *row)
{
	buffer_free(&row->fields);
}

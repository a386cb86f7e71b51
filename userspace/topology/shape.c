// SPDX-License-Identifier: GPL-2.0-only
/* Finds a table's separator, by how well its rows then read as links. */
#include "base/memory.h"
#include "topology/shape.h"

enum fit {
	FIT_NONE,
	FIT_BAD_WEIGHT,
	FIT_UNLIKELY,	/* such as "Site 1,Site 2" split at its spaces */
	FIT_BARE,
	FIT_WEIGHTED,
};

static struct shape sample_at(struct draft *draft, struct rows text, char separator)
{
	struct shape shape = { .draft = draft, .separator = separator };
	struct row row = {};

	text.separator = separator;
	for (; shape.count < SAMPLE_ROWS && row_next(&text, &row); row = (struct row){})
		*array_push(shape.sample, shape.count) = row;
	if (shape.count)
		header_find(&shape);
	return shape;
}

void shape_free(struct shape *shape)
{
	for (u32 i = 0; i < shape->count; i++)
		row_free(&shape->sample[i]);
	free(shape->sample);
}

/* Rocketfuel's "Paris,+France" and NetworkX's "(0, 1)" are names. */
static bool holds_separator(const char *name)
{
	const char *mark = strpbrk(name, ",;|");

	return mark && mark[1] != '+' && *name != '(';
}

static enum fit fit_of(const struct shape *shape, const struct row *row, bool csv)
{
	const char *from = end_of(shape, row, 0), *to = end_of(shape, row, 1);
	const char *third = row_field(row, spare_column(&shape->columns, 0));

	if (row->fault || !*from || !*to)
		return FIT_NONE;
	if (shape->header)
		return row->count <= shape->header->count ? FIT_WEIGHTED : FIT_NONE;
	if (!is_weight_field(third))
		return FIT_BAD_WEIGHT;
	if (shape->separator == ' ' && csv)
		return *third || (is_digits(from) && is_digits(to)) ? FIT_UNLIKELY : FIT_NONE;
	if (shape->separator == ' ' && (holds_separator(from) || holds_separator(to)))
		return FIT_UNLIKELY;
	return *third ? FIT_WEIGHTED : FIT_BARE;
}

static u32 score_of(const struct shape *shape, bool csv)
{
	u32 score = shape->header ? FIT_WEIGHTED * SAMPLE_ROWS : 0;

	/* "Local Device,Remote Device" also has known words when it is split at its spaces. */
	if (shape->header && shape->separator == ' ')
		for (u32 i = 0; i < shape->header->count; i++)
			if (i < 2 && holds_separator(row_field(shape->header, i)))
				score = 0;
	for (u32 i = shape->first; i < shape->count; i++)
		score += fit_of(shape, &shape->sample[i], csv);
	return score;
}

/*
 * A name that is at both ends, as in "Site 1,Site 2" and "Site 2,Site 3", shows that
 * the split is right. For a mark, only a name that holds a blank shows this.
 */
static bool names_chain(const struct shape *shape)
{
	for_each_link(row, shape) {
		const char *name = end_of(shape, row, 0);

		if (shape->separator != ' ' && !strpbrk(name, " \t"))
			continue;
		for_each_link(other, shape)
			if (!strcmp(name, end_of(shape, other, 1)))
				return true;
	}
	return false;
}

/* The first line that has other ends at the mark, if all rows are links both ways; or 0. */
static u32 line_in_doubt(const struct shape *marked, const struct shape *spaced, bool by_mark)
{
	u32 line = 0;

	for (u32 i = 0; i < marked->count && i < spaced->count; i++) {
		const struct row *row = &marked->sample[i], *words = &spaced->sample[i];
		enum fit fit = fit_of(spaced, words, false);
		u32 first = 0;
		const char *to;

		while (first < row->count && !*row_field(row, first))
			first++;
		to = row_field(row, first + 1);
		if (by_mark) {
			if (fit < FIT_UNLIKELY || strchr(end_of(spaced, words, 0), '"') ||
			    strchr(end_of(spaced, words, 1), '"'))
				return 0;
			if (strpbrk(end_of(marked, row, 0), " \t") ||
			    strpbrk(end_of(marked, row, 1), " \t"))
				line = line ?: row->line;
		} else if (row->fault || !*to ||
			   (marked->separator == '\t' ? is_number(to) : fit != FIT_UNLIKELY)) {
			return 0;
		} else if (strcmp(to, row_field(words, 1)) != 0) {
			line = line ?: row->line;
		}
	}
	return line;
}

/* "a;x b" may join "a" and "x b", or "a;x" and "b". @other is the reading that lost. */
static int check_rival(const struct shape *best, const struct shape *other, bool csv)
{
	bool by_mark = best->separator != ' ';
	const struct shape *marked = by_mark ? best : other;
	const char quoted[] = { '\'', marked->separator, '\'', '\0' };
	const char *word = marked->separator == '\t' ? "tab" : quoted;
	u32 line;

	if (best->header || by_mark != (other->separator == ' ') ||
	    (by_mark ? csv : !!best->draft->columns[0]))
		return 0;
	line = line_in_doubt(marked, by_mark ? other : best, by_mark);
	if (!line || names_chain(best))
		return 0;
	best->draft->place.line = line;
	return fail(STATUS_INPUT,
		    "the rows are links whether split at %s or at spaces; say --separator %s or --separator space",
		    word, word);
}

int shape_find(struct shape *shape, struct rows text, const char *separators, bool csv)
{
	size_t count = strlen(separators), best = 0;
	struct shape *trials = xcalloc(count, sizeof(*trials));
	u32 most = 0;
	int status = 0;

	for (size_t i = 0; i < count; i++) {
		u32 score;

		trials[i] = sample_at(shape->draft, text, separators[i]);
		score = score_of(&trials[i], csv);
		/* If nothing fits, the messages assume the format's usual separator. */
		if (score > most || (!most && separators[i] == (csv ? ',' : ' '))) {
			most = score;
			best = i;
		}
	}
	*shape = trials[best];
	for (size_t i = 0; i < count; i++) {
		if (i == best)
			continue;
		status = status ?: check_rival(shape, &trials[i], csv);
		shape_free(&trials[i]);
	}
	free(trials);
	return status;
}

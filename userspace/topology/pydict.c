// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "topology/pydict.h"

/* The first of @stops outside strings and brackets, or NULL. */
static const char *literal_end(const char *at, const char *stops)
{
	size_t depth = 0;
	char quote = 0;

	for (; *at; at++) {
		if (quote && *at == '\\' && at[1])
			at++;
		else if (quote)
			quote = *at == quote ? 0 : quote;
		else if (!depth && strchr(stops, *at))
			return at;
		else if (*at == '\'' || *at == '"')
			quote = *at;
		else if (strchr("([{", *at))
			depth++;
		else if (strchr(")]}", *at) && !depth--)
			break;
	}
	return NULL;
}

/* Without the quotes of a string, or the np.float64() round a number of NumPy's. */
static char *literal_text(const char *from, const char *to)
{
	const char *bracket;

	from = skip_blanks(from);
	to = trim_blanks(from, to);
	bracket = memchr(from, '(', to - from);
	if (bracket && !strncmp(from, "np.", 3) && to[-1] == ')') {
		from = bracket + 1;
		to--;
	}
	if (to - from >= 2 && strchr("'\"", *from) && to[-1] == *from)
		return xstrndup(from + 1, to - from - 2);
	return xstrndup(from, to - from);
}

int pydict_read(struct draft *draft, const char *text)
{
	const char *at = text;
	int status = 0;

	while (!status && *at != '}' && *skip_blanks(at + 1) != '}') {
		const char *colon = literal_end(at + 1, ":");
		const char *end = colon ? literal_end(colon + 1, ",}") : NULL;
		char *key, *value;

		if (!end)
			return fail(STATUS_INPUT,
				    "the attributes in { } are malformed or cut short");
		key = literal_text(at + 1, colon);
		value = literal_text(colon + 1, end);
		status = draft_link_attribute(draft, key, value);
		free(key);
		free(value);
		at = end;
	}
	if (!status && strchr(at, '}')[1])
		return fail(STATUS_INPUT, "text follows the attributes in { }");
	return status;
}

// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/clock.h"
#include "lab/scenario/words.h"

#define BLANKS " \t\r\n"

/* Unquotes the word at *@line, and leaves that after it. */
static int take_word(char **line)
{
	char *in = *line, *out = in, quote = 0;

	for (; *in && (quote || !strchr(BLANKS, *in)); in++) {
		if (*in == '\\' && quote != '\'' && in[1])
			*out++ = *++in;
		else if (quote ? *in == quote : *in == '"' || *in == '\'')
			quote = quote ? 0 : *in;
		else
			*out++ = *in;
	}
	*line = in + !!*in;
	*out = '\0';
	return quote ? fail(STATUS_INPUT, "a %c is not closed", quote) : 0;
}

int words_split(char *line, char **words, unsigned int *count)
{
	for (*count = 0; line += strspn(line, BLANKS), *line && *line != '#';) {
		if (*count == MAX_WORDS)
			return fail(STATUS_INPUT,
				    "too many words; put a name with spaces in quotes");
		words[(*count)++] = line;
		if (take_word(&line))
			return STATUS_INPUT;
	}
	words[*count] = NULL;
	return 0;
}

char *words_join(char *const *words)
{
	struct buffer line = {};

	for (; *words; words++) {
		bool quoted = **words == '#' || strpbrk(*words, BLANKS "\"'\\");

		put_bytes(&line, "\"", quoted);
		for (const char *c = *words; *c; c++) {
			put_bytes(&line, "\\", *c == '"' || *c == '\\');
			put_u8(&line, *c);
		}
		put_bytes(&line, "\"", quoted);
		put_bytes(&line, " ", !!words[1]);
	}
	put_u8(&line, 0);
	return (char *)line.data;
}

int words_time(const char *word, u64 most_seconds, u64 *time)
{
	const char *unit = word + strspn(word, "0123456789.");
	bool milli = !strcmp(unit, "ms");
	char *end;
	double value = strtod(word, &end) * (double)(milli ? MILLISECOND : SECOND);

	if (unit == word || end != unit || (*unit && !milli && strcmp(unit, "s")) ||
	    value > (double)(most_seconds * SECOND))
		return fail(STATUS_INPUT, "'%s' is not a time such as 1.5s or 200ms, up to %llus",
			    word, most_seconds);
	*time = llround(value);
	return 0;
}

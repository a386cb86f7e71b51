// SPDX-License-Identifier: GPL-2.0-only
#include <regex.h>
#include <stdarg.h>
#include <stdio.h>
#include <utf8proc.h>

#include "base/error.h"
#include "topology/text.h"

#define WARNING_BYTES 1024
#define HEAD_BYTES 8192

int place_blame(const struct place *place, int status)
{
	if (status && place->line)
		error_prefix("%s:%u", place->file, place->line);
	else if (status)
		error_prefix("%s", place->file);
	return status;
}

void place_warn(const struct place *place, u32 line, const char *format, ...)
{
	char text[WARNING_BYTES];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	if (line)
		warning("%s:%u: %s", place->file, line, text);
	else
		warning("%s: %s", place->file, text);
}

size_t utf8_get(const char *text, u32 *code)
{
	return max_t(utf8proc_ssize_t, utf8proc_iterate((const u8 *)text, -1, (int32_t *)code), 0);
}

u32 count_newlines(const char *from, const char *to)
{
	u32 count = 0;

	for (; from < to; from++)
		count += *from == '\n';
	return count;
}

char *trim_blanks(const char *from, const char *to)
{
	while (to > from && (to[-1] == ' ' || to[-1] == '\t'))
		to--;
	return (char *)to;
}

char *skip_preamble(const char *text)
{
	for (;; text++) {
		text = skip_blanks(text);
		if (*text == '#')
			text = strchrnul(text, '\n');
		if (*text != '\n')
			return (char *)text;
	}
}

char *skip_comments(const char *text)
{
	for (;;) {
		text = skip_preamble(text);
		if (!strncmp(text, "//", 2))
			text = strchrnul(text, '\n');
		else if (!strncmp(text, "/*", 2) && strstr(text + 2, "*/"))
			text = strstr(text + 2, "*/") + 2;
		else
			return (char *)text;
	}
}

bool is_among(const char *word, const char *words)
{
	size_t len = strlen(word);

	while (*words) {
		const char *end = strchrnul(words, ' ');

		if ((size_t)(end - words) == len && !strncasecmp(word, words, len))
			return true;
		words = end + !!*end;
	}
	return false;
}

bool text_matches(const char *text, const char *pattern)
{
	char head[HEAD_BYTES];
	regex_t regex;
	bool found;

	snprintf(head, sizeof(head), "%.*s", HEAD_BYTES - 1, text);
	if (regcomp(&regex, pattern, REG_EXTENDED | REG_ICASE | REG_NEWLINE | REG_NOSUB))
		return false;
	found = !regexec(&regex, head, 0, NULL, 0);
	regfree(&regex);
	return found;
}

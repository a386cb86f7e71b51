// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdio.h>
#include <utf8proc.h>

#include "base/error.h"
#include "topology/text.h"

#define WARNING_BYTES 1024

static const char *const blanks[] = { " ", "\t", "\u00a0", "\u202f", "\u3000" };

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
	*code = (u8)*text;
	if (*code < 0x80)
		return 1;
	return max_t(utf8proc_ssize_t, utf8proc_iterate((const u8 *)text, -1, (int32_t *)code), 0);
}

void utf8_put(struct buffer *text, u32 code)
{
	u8 *room = buffer_reserve(text, sizeof(code));

	text->len += utf8proc_encode_char((int32_t)code, room);
}

u32 count_newlines(const char *from, const char *to)
{
	u32 count = 0;

	for (; from < to; from++)
		count += *from == '\n';
	return count;
}

static size_t blank_len(const char *text)
{
	if (*text > ' ' && *text <= '~')
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(blanks); i++)
		if (!strncmp(text, blanks[i], strlen(blanks[i])))
			return strlen(blanks[i]);
	return 0;
}

char *skip_blanks(const char *text)
{
	for (size_t len; (len = blank_len(text));)
		text += len;
	return (char *)text;
}

char *trim_blanks(const char *from, const char *to)
{
	while (to > from) {
		const char *last = to - 1;

		while (last > from && (*last & 0xc0) == 0x80)
			last--;
		if (!blank_len(last))
			break;
		to = last;
	}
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

// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"
#include "read/text.h"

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
	static const u32 least[] = { [2] = 0x80, 0x800, 0x10000 };
	const u8 *bytes = (const u8 *)text;
	size_t len;

	*code = bytes[0];
	if (*code < 0x80)
		return 1;
	if (*code < 0xc0 || *code > 0xf4)
		return 0;
	len = 2 + (*code >= 0xe0) + (*code >= 0xf0);
	*code &= 0x7f >> len;
	for (size_t i = 1; i < len; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3f);
	}
	if (*code < least[len] || *code > 0x10ffff || (*code >= 0xd800 && *code <= 0xdfff))
		return 0;
	return len;
}

void utf8_put(struct buffer *text, u32 code)
{
	static const u8 lead[] = { 0, 0xc0, 0xe0, 0xf0 };
	int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	put_u8(text, lead[more] | code >> 6 * more);
	while (more--)
		put_u8(text, 0x80 | (code >> 6 * more & 0x3f));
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

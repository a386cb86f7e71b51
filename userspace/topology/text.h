/* SPDX-License-Identifier: GPL-2.0-only */
/* The text that the readers see, and the places in it that messages point to. */
#ifndef TOPOLOGY_TEXT_H
#define TOPOLOGY_TEXT_H

#include "base/buffer.h"

struct place {
	const char *file;
	u32 line;	/* from 1; 0 for the file as a whole */
};

/* Puts "file:line: " before the recorded message, if @status is a failure. Returns @status. */
int place_blame(const struct place *place, int status);
__printf(3, 4) void place_warn(const struct place *place, u32 line, const char *format, ...);

/*
 * Turns a file's @bytes into a string of valid UTF-8. Its lines end in \n, its
 * no-break spaces are plain ones, and it has no byte-order mark. @encoding is a
 * name that iconv knows, or NULL for Unicode in any form or else Latin-1.
 */
int text_decode(struct buffer *bytes, const char *encoding, struct place *place);

/* The length of the longest start of @bytes that is UTF-8 and has no zero byte. */
size_t utf8_span(const u8 *bytes, size_t len);

/* The length of the character at @text, which goes to @code; 0 if it is not valid UTF-8. */
size_t utf8_get(const char *text, u32 *code);

u32 count_newlines(const char *from, const char *to);

/* Skips spaces and tabs, but not newlines. */
static inline char *skip_blanks(const char *text)
{
	return (char *)text + strspn(text, " \t");
}

static inline bool starts_with(const char *text, const char *prefix)
{
	return *text == *prefix && !strncmp(text, prefix, strlen(prefix));
}

/* Returns where the blanks at the end of [@from, @to) begin. */
char *trim_blanks(const char *from, const char *to);

/* Skips blanks, newlines and comments that begin with #. */
char *skip_preamble(const char *text);

/* Skips comments in the two styles of C as well. */
char *skip_comments(const char *text);

/* Whether @word is one of @words, which are separated by single spaces. Ignores case. */
bool is_among(const char *word, const char *words);

/* Whether the first 8 kB of @text match an extended regular expression. Ignores case. */
bool text_matches(const char *text, const char *pattern);

#endif

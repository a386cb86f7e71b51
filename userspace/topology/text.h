/* SPDX-License-Identifier: GPL-2.0-only */
/* From bytes in any encoding to the one form of text that the readers see. */
#ifndef TOPOLOGY_TEXT_H
#define TOPOLOGY_TEXT_H

#include "base/buffer.h"

/* Where a message points. */
struct place {
	const char *file;
	u32 line;	/* from 1; 0 for the file as a whole */
};

/* Puts "file:line: " before the recorded message, if @status is a failure. Returns @status. */
int place_blame(const struct place *place, int status);
__printf(3, 4) void place_warn(const struct place *place, u32 line, const char *format, ...);

/*
 * Turns a file's @bytes into a string of valid UTF-8 whose lines end in \n, with
 * no byte-order mark. @encoding is a name that iconv knows, or NULL to find out.
 */
int text_decode(struct buffer *bytes, const char *encoding, struct place *place);

/* The length of the character at @text, which goes to @code; 0 if it is not valid UTF-8. */
size_t utf8_get(const char *text, u32 *code);
void utf8_put(struct buffer *text, u32 code);

u32 count_newlines(const char *from, const char *to);

/* Passes over spaces, tabs and no-break spaces, but not newlines. */
char *skip_blanks(const char *text);

/* Where the blanks at the end of [@from, @to) begin. */
char *trim_blanks(const char *from, const char *to);

/* Passes over blanks, newlines and lines that begin with #. */
char *skip_preamble(const char *text);

/* Passes over comments in the styles of C as well. */
char *skip_comments(const char *text);

/* Whether @word is, in any case, one of @words, which are separated by single spaces. */
bool is_among(const char *word, const char *words);

#endif

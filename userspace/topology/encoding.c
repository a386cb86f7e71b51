// SPDX-License-Identifier: GPL-2.0-only
/* Finds a file's encoding and converts from it. */
#include <errno.h>
#include <iconv.h>
#include <stdio.h>

#include "base/error.h"
#include "topology/text.h"

#define BYTE_ORDER_MARK 0xfeff
#define DOS_END_OF_FILE 0x1a
#define SAMPLE_BYTES 4096
#define ENCODING_BYTES 32

/* A longer mark stands before a shorter one that begins it. */
static const struct {
	const char *encoding;
	size_t len;
	u8 bytes[4];
} marks[] = {
	{ "UTF-32LE", 4, { 0xff, 0xfe, 0, 0 } },
	{ "UTF-32BE", 4, { 0, 0, 0xfe, 0xff } },
	{ "UTF-16LE", 2, { 0xff, 0xfe } },
	{ "UTF-16BE", 2, { 0xfe, 0xff } },
	{ "UTF-8", 3, { 0xef, 0xbb, 0xbf } },
};

static char *terminated(struct buffer *bytes)
{
	*buffer_reserve(bytes, 1) = 0;
	return (char *)bytes->data;
}

/* By its mark; without one, UTF-16 shows by the zeroes in its spaces, digits and newlines. */
static const char *evident_encoding(const struct buffer *bytes)
{
	size_t len = min_t(size_t, bytes->len, SAMPLE_BYTES), zeroes[2] = {};

	for (size_t i = 0; i < ARRAY_SIZE(marks); i++)
		if (len >= marks[i].len && !memcmp(bytes->data, marks[i].bytes, marks[i].len))
			return marks[i].encoding;
	for (size_t i = 0; i < len; i++)
		zeroes[i % 2] += !bytes->data[i];
	if (zeroes[1] > len / 8 + 4 * zeroes[0])
		return "UTF-16LE";
	return zeroes[0] > len / 8 + 4 * zeroes[1] ? "UTF-16BE" : NULL;
}

static int convert(struct buffer *bytes, const char *encoding, struct place *place)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *in = (char *)bytes->data;
	struct buffer text = {};
	size_t left = bytes->len;

	if ((intptr_t)converter == -1)
		return fail(STATUS_INPUT, "unknown encoding '%s'; 'iconv -l' lists them", encoding);
	while (left) {
		size_t room = left + SAMPLE_BYTES;
		char *out = (char *)buffer_reserve(&text, room);
		bool stuck = iconv(converter, &in, &left, &out, &room) == (size_t)-1;

		text.len = (u8 *)out - text.data;
		if (stuck && errno != E2BIG)
			break;
	}
	iconv_close(converter);
	buffer_free(bytes);
	*bytes = text;
	if (!left)
		return 0;
	place->line = 1 + count_newlines((char *)text.data, (char *)text.data + text.len);
	return fail(STATUS_INPUT, "this is not %s text, or is cut short; name its --encoding",
		    encoding);
}

/* Converts what is not UTF-8: as its XML declaration says, else as Windows saves Latin-1. */
static int convert_legacy(struct buffer *bytes, struct place *place)
{
	const char *text = terminated(bytes), *invalid = NULL, *declared;
	char encoding[ENCODING_BYTES];
	bool some_utf8 = false;
	size_t len;
	u32 code;

	for (const char *at = text; *at; at += len ?: 1) {
		len = utf8_get(at, &code);
		some_utf8 |= len > 1;
		if (!len && !invalid)
			invalid = at;
	}
	if (!invalid)
		return 0;
	declared = strncmp(text, "<?xml", 5) ? NULL : strstr(text, "encoding=");
	if (declared && sscanf(declared, "encoding=%*1[\"']%31[-_A-Za-z0-9]", encoding) == 1 &&
	    strncasecmp(encoding, "UTF", 3) != 0)
		return convert(bytes, encoding, place);
	place->line = 1 + count_newlines(text, invalid);
	if (some_utf8)
		return fail(STATUS_INPUT,
			    "this line is not UTF-8, but other text is; mend it, or name the --encoding");
	place_warn(place, place->line, "not UTF-8, so read as Latin-1; --encoding names another");
	return convert(bytes, "WINDOWS-1252", place);
}

static bool is_binary(u32 code)
{
	return code < ' ' && code != '\t' && code != '\n' && code != '\r' && code != '\f';
}

static int refuse_binary(const struct buffer *bytes, struct place *place)
{
	const char *text = (char *)bytes->data;

	for (size_t i = 0; i < bytes->len; i++) {
		if (is_binary(bytes->data[i]) &&
		    (bytes->data[i] != DOS_END_OF_FILE || i + 1 < bytes->len)) {
			place->line = 1 + count_newlines(text, text + i);
			return fail(STATUS_INPUT,
				    "this is not a text file: it holds the byte 0x%02x",
				    bytes->data[i]);
		}
	}
	return 0;
}

/* Marks are dropped everywhere, since files that are joined with cat keep theirs. */
static int normalize(struct buffer *bytes, struct place *place)
{
	char *text = terminated(bytes), *out = text;
	size_t len;
	u32 code;

	for (const char *in = text; *in; in += len) {
		len = utf8_get(in, &code);
		if (!len) {
			place->line = 1 + count_newlines(text, out);
			return fail(STATUS_INPUT, "this is not valid text; name its --encoding");
		}
		if (code == BYTE_ORDER_MARK || code == DOS_END_OF_FILE ||
		    (code == '\r' && in[1] == '\n'))
			continue;
		if (code == '\r' || code == '\f')
			*out++ = code == '\r' ? '\n' : ' ';
		else
			for (size_t i = 0; i < len; i++)
				*out++ = in[i];
	}
	*out = '\0';
	bytes->len = out - text;
	return 0;
}

int text_decode(struct buffer *bytes, const char *encoding, struct place *place)
{
	int status;

	if (!encoding)
		encoding = evident_encoding(bytes);
	if (encoding)
		status = convert(bytes, encoding, place) ?: refuse_binary(bytes, place);
	else
		status = refuse_binary(bytes, place) ?: convert_legacy(bytes, place);
	if (status)
		return status;
	place->line = 0;
	return normalize(bytes, place);
}

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Steps through JSON's outer objects and arrays and has jansson parse each item,
 * so that messages have a line and a large file is never held as one tree.
 */
#ifndef TOPOLOGY_JSON_STREAM_H
#define TOPOLOGY_JSON_STREAM_H

#include <jansson.h>

#include "topology/text.h"

/* A copy of one may be kept, to come back to. */
struct json_stream {
	const char *at;		/* on a token, or at the end */
	const char *end;
	u32 line;
	struct place *place;	/* set to the line of each item, or of the fault */
};

/* Copies @text to @strict, less comments and with Python's NaN and Infinity in quotes. */
int json_stream_open(struct json_stream *stream, const char *text, struct buffer *strict,
		     struct place *place);

/* Parses one value. */
int json_stream_value(struct json_stream *stream, json_t **value);

/* Passes @token, which must come next. */
int json_stream_expect(struct json_stream *stream, char token);

/* Calls @item at each item of the object or array that @brackets, "{}" or "[]", enclose. */
int json_stream_items(struct json_stream *stream, const char *brackets,
		      int (*item)(void *context), void *context);

#endif

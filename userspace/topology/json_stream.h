/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Steps through JSON's outer objects and arrays and has jansson parse each item,
 * so that messages have a line and a large file is never held as one tree.
 */
#ifndef TOPOLOGY_JSON_STREAM_H
#define TOPOLOGY_JSON_STREAM_H

#include <jansson.h>

#include "topology/draft.h"

/* A position in the text. A copy can be kept, to read from there later. */
struct json_stream {
	const char *at;		/* on a token, or at the end */
	const char *end;
	u32 line;
	struct place *place;	/* set to the line of each item, or of the fault */
};

/* Copies @text to @strict, without comments and with Python's NaN and Infinity in quotes. */
int json_stream_open(struct json_stream *stream, const char *text, struct buffer *strict,
		     struct place *place);

/* Parses one value. */
int json_stream_value(struct json_stream *stream, json_t **value);

/* Passes @token, which must come next. */
int json_stream_expect(struct json_stream *stream, char token);

/* Calls @item at each item of the object or array that @brackets, "{}" or "[]", enclose. */
int json_stream_items(struct json_stream *stream, const char *brackets,
		      int (*item)(void *context), void *context);

/* Parses all of @text as one value. The caller drops *@value even if this fails. */
int json_load_whole(const char *text, json_t **value, struct place *place);

/* Any value as a name: 1.0 is the node 1, and a tuple such as [0, 1] is a name too. */
char *json_as_text(json_t *value);

/* Hands @value to @give as text, unless it is missing or null. */
int json_give(struct draft *draft, give_fn *give, const char *key, json_t *value);

/* The string under @key, or an empty one. */
static inline const char *json_text_at(json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key)) ?: "";
}

#endif

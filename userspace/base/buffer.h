/* SPDX-License-Identifier: GPL-2.0-only */
/* A growing run of bytes, and the writing half of core/reader.h. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "core/env.h"

#define VARINT_MAX_BYTES 10

/* All zeroes is an empty buffer. */
struct buffer {
	u8 *data;
	size_t len;
	size_t capacity;
};

void buffer_expand(struct buffer *buffer, size_t more);
void buffer_free(struct buffer *buffer);

/* Returns room for @more bytes at the end, without counting them in. */
static inline u8 *buffer_reserve(struct buffer *buffer, size_t more)
{
	if (!buffer->data || buffer->capacity - buffer->len < more)
		buffer_expand(buffer, more);
	return buffer->data + buffer->len;
}

static inline void put_bytes(struct buffer *buffer, const void *data, size_t len)
{
	if (len)
		memcpy(buffer_reserve(buffer, len), data, len);
	buffer->len += len;
}

static inline void put_u8(struct buffer *buffer, u8 value)
{
	put_bytes(buffer, &value, 1);
}

/* Seven bits a byte, least first; the top bit says that more follow. */
static inline void put_varint(struct buffer *buffer, u64 value)
{
	u8 *at = buffer_reserve(buffer, VARINT_MAX_BYTES);

	for (; value > 0x7f; value >>= 7)
		*at++ = value | 0x80;
	*at++ = value;
	buffer->len = at - buffer->data;
}

/* Eight bytes, least first. */
void put_u64(struct buffer *buffer, u64 value);

/* A varint length, then the bytes. */
void put_blob(struct buffer *buffer, const void *data, size_t len);
void put_text(struct buffer *buffer, const char *text);

#endif

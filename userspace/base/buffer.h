/* SPDX-License-Identifier: GPL-2.0-only */
/* This is a growable byte buffer, with writers for the encodings that core/reader.h reads. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "core/env.h"

#define VARINT_MAX_BYTES 10

/* A zeroed struct is a valid, empty buffer. */
struct buffer {
	u8 *data;
	size_t len;
	size_t capacity;
};

void buffer_expand(struct buffer *buffer, size_t more);
void buffer_free(struct buffer *buffer);

/* Returns space for @more bytes at the end of the buffer. The length does not change. */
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

/* Writes seven bits per byte, lowest first. The top bit is set in all but the last byte. */
static inline void put_varint(struct buffer *buffer, u64 value)
{
	u8 *at = buffer_reserve(buffer, VARINT_MAX_BYTES);

	for (; value > 0x7f; value >>= 7)
		*at++ = value | 0x80;
	*at++ = value;
	buffer->len = at - buffer->data;
}

/* Writes @value as eight little-endian bytes. */
void put_u64(struct buffer *buffer, u64 value);

/* These write the length as a varint, then the bytes. A NULL @text counts as empty. */
void put_blob(struct buffer *buffer, const void *data, size_t len);
void put_text(struct buffer *buffer, const char *text);

#endif

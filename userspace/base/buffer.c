// SPDX-License-Identifier: GPL-2.0-only
#include "base/buffer.h"
#include "base/memory.h"

void buffer_expand(struct buffer *buffer, size_t more)
{
	buffer->capacity = max_t(size_t, buffer->len + more, buffer->capacity / 2 * 3 + 64);
	buffer->data = xrealloc(buffer->data, buffer->capacity, 1);
}

void buffer_free(struct buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct buffer){};
}

void put_u64(struct buffer *buffer, u64 value)
{
	__le64 bytes = __cpu_to_le64(value);

	put_bytes(buffer, &bytes, sizeof(bytes));
}

void put_blob(struct buffer *buffer, const void *data, size_t len)
{
	put_varint(buffer, len);
	put_bytes(buffer, data, len);
}

void put_text(struct buffer *buffer, const char *text)
{
	put_blob(buffer, text, text ? strlen(text) : 0);
}

// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"
#include "base/memory.h"

#define FIRST_CAPACITY 4

void *xcheck(void *memory)
{
	if (!memory) {
		fputs("ftroute: out of memory\n", stderr);
		exit(STATUS_SYSTEM);
	}
	return memory;
}

void *xcalloc(size_t count, size_t size)
{
	return xcheck(calloc(count ?: 1, size ?: 1));
}

void *xrealloc(void *old, size_t count, size_t size)
{
	return xcheck(reallocarray(old, count ?: 1, size ?: 1));
}

void *xmemdup(const void *data, size_t size)
{
	void *copy = xrealloc(NULL, size, 1);

	return size ? memcpy(copy, data, size) : copy;
}

char *xstrdup(const char *text)
{
	return xcheck(strdup(text));
}

char *xstrndup(const char *text, size_t len)
{
	return xcheck(strndup(text, len));
}

char *xasprintf(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	return xcheck(text);
}

void *array_grow(void *array, size_t count, size_t size)
{
	if (!array || (count >= FIRST_CAPACITY && !(count & (count - 1))))
		array = xrealloc(array, max_t(size_t, 2 * count, FIRST_CAPACITY), size);
	memset((char *)array + count * size, 0, size);
	return array;
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* These allocators exit with STATUS_SYSTEM when memory runs out. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdlib.h>

#include "core/env.h"

/* Returns @memory, or exits if it is NULL. Use it on the result of a library's allocator. */
__attribute__((returns_nonnull)) void *xcheck(void *memory);

/* None of these returns NULL, not even for zero bytes. */
__attribute__((returns_nonnull)) void *xcalloc(size_t count, size_t size);
__attribute__((returns_nonnull)) void *xrealloc(void *old, size_t count, size_t size);
__attribute__((returns_nonnull)) void *xmemdup(const void *data, size_t size);
__attribute__((returns_nonnull)) char *xstrdup(const char *text);
__attribute__((returns_nonnull)) char *xstrndup(const char *text, size_t len);
__attribute__((returns_nonnull)) __printf(1, 2) char *xasprintf(const char *format, ...);

/*
 * Makes room for element @count, zeroes it and returns the array, which may have moved. The
 * capacity is derived from @count, so the array must start as NULL and grow only through this
 * function.
 */
__attribute__((returns_nonnull)) void *array_grow(void *array, size_t count, size_t size);

/* Appends a zeroed element and evaluates to its address. */
#define array_push(array, count) ({						\
	typeof(&(array)) array_ = &(array);					\
	size_t count_ = (count)++;						\
										\
	*array_ = array_grow(*array_, count_, sizeof(typeof(**array_)));	\
	&(*array_)[count_];							\
})

#endif

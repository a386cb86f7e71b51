/* SPDX-License-Identifier: GPL-2.0-only */
/* Allocation that ends the program, with STATUS_SYSTEM, when memory runs out. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdlib.h>

#include "core/env.h"

/* For what a library has allocated. */
__attribute__((returns_nonnull)) void *xcheck(void *memory);

/* None of these returns NULL, not even for zero bytes. */
__attribute__((returns_nonnull)) void *xcalloc(size_t count, size_t size);
__attribute__((returns_nonnull)) void *xrealloc(void *old, size_t count, size_t size);
__attribute__((returns_nonnull)) void *xmemdup(const void *data, size_t size);
__attribute__((returns_nonnull)) char *xstrdup(const char *text);
__attribute__((returns_nonnull)) char *xstrndup(const char *text, size_t len);
__attribute__((returns_nonnull)) __printf(1, 2) char *xasprintf(const char *format, ...);

/*
 * Returns @array, moved if need be, with room for element @count, which is
 * zeroed. The array must have grown by this function alone, from NULL: its
 * capacity is implied by @count.
 */
__attribute__((returns_nonnull)) void *array_grow(void *array, size_t count, size_t size);

/* Appends a zeroed element and yields its address. */
#define array_push(array, count) ({						\
	typeof(&(array)) array_ = &(array);					\
	size_t count_ = (count)++;						\
										\
	*array_ = array_grow(*array_, count_, sizeof(typeof(**array_)));	\
	&(*array_)[count_];							\
})

#endif

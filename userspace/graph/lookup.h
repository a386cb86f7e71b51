/* SPDX-License-Identifier: GPL-2.0-only */
/* A set of byte strings, numbered from 0 in the order of their arrival. */
#ifndef GRAPH_LOOKUP_H
#define GRAPH_LOOKUP_H

#include "base/buffer.h"

#define NOT_FOUND U32_MAX

/* All zeroes is an empty set. */
struct lookup {
	u32 count;
	u32 capacity;		/* of @slots: a power of two, at most half full */
	struct lookup_slot *slots;
	size_t *ends;		/* by number: where its key ends in @keys */
	struct buffer keys;	/* each followed by a zero byte */
};

u32 lookup_find(const struct lookup *lookup, const void *key, size_t len);

/* Adds @key unless it is there, says whether it did, and gives its @number, if not NULL. */
bool lookup_add(struct lookup *lookup, const void *key, size_t len, u32 *number);

/* Valid until the next addition. */
const char *lookup_key(const struct lookup *lookup, u32 number);

void lookup_free(struct lookup *lookup);

#endif

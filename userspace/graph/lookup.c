// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "core/hash.h"
#include "graph/lookup.h"

#define FIRST_CAPACITY 16

struct lookup_slot {
	u32 hash;
	u32 entry;	/* the key's number plus one; 0 if the slot is free */
};

static u32 hash_of(const void *key, size_t len)
{
	/* The seed changes from run to run, so that no file can force collisions. */
	return ftr_hash_bytes((uintptr_t)lookup_find, key, len);
}

const char *lookup_key(const struct lookup *lookup, u32 number)
{
	return (const char *)lookup->keys.data + (number ? lookup->ends[number - 1] + 1 : 0);
}

static bool holds(const struct lookup *lookup, u32 number, const void *key, size_t len)
{
	const char *held = lookup_key(lookup, number);

	return (const char *)lookup->keys.data + lookup->ends[number] - held == (ptrdiff_t)len &&
	       !memcmp(held, key, len);
}

/* The slot that holds @key, or the free one where it belongs. */
static struct lookup_slot *probe(const struct lookup *lookup, u32 hash, const void *key, size_t len)
{
	for (u32 at = hash;; at++) {
		struct lookup_slot *slot = &lookup->slots[at & (lookup->capacity - 1)];

		if (!slot->entry ||
		    (slot->hash == hash && holds(lookup, slot->entry - 1, key, len)))
			return slot;
	}
}

static void grow(struct lookup *lookup)
{
	u32 capacity = 2 * lookup->capacity ?: FIRST_CAPACITY;
	struct lookup_slot *slots = xcalloc(capacity, sizeof(*slots));

	for (u32 old = 0; old < lookup->capacity; old++) {
		u32 at = lookup->slots[old].hash;

		if (!lookup->slots[old].entry)
			continue;
		while (slots[at & (capacity - 1)].entry)
			at++;
		slots[at & (capacity - 1)] = lookup->slots[old];
	}
	free(lookup->slots);
	lookup->slots = slots;
	lookup->capacity = capacity;
}

u32 lookup_find(const struct lookup *lookup, const void *key, size_t len)
{
	return lookup->count ? probe(lookup, hash_of(key, len), key, len)->entry - 1 : NOT_FOUND;
}

bool lookup_add(struct lookup *lookup, const void *key, size_t len, u32 *number)
{
	u32 hash = hash_of(key, len);
	struct lookup_slot *slot;
	bool added;

	if (lookup->count >= lookup->capacity / 2)
		grow(lookup);
	slot = probe(lookup, hash, key, len);
	added = !slot->entry;
	if (added) {
		put_bytes(&lookup->keys, key, len);
		*array_push(lookup->ends, lookup->count) = lookup->keys.len;
		put_u8(&lookup->keys, 0);
		*slot = (struct lookup_slot){ .hash = hash, .entry = lookup->count };
	}
	if (number)
		*number = slot->entry - 1;
	return added;
}

void lookup_free(struct lookup *lookup)
{
	free(lookup->slots);
	free(lookup->ends);
	buffer_free(&lookup->keys);
	*lookup = (struct lookup){};
}

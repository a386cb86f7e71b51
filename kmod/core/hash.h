/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The hashes that are part of the formats: every node and every release must
 * compute the same values. They spread well but keep no secrets.
 */
#ifndef FTR_CORE_HASH_H
#define FTR_CORE_HASH_H

#include "core/env.h"

#define FTR_GOLDEN 0x9e3779b97f4a7c15ULL

/* The SplitMix64 finaliser: a bijection in which each bit affects all. */
static inline u64 ftr_mix(u64 x)
{
	x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
	x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
	return x ^ (x >> 31);
}

static inline u64 ftr_hash_word(u64 seed, u64 word)
{
	return ftr_mix(ftr_mix(seed + FTR_GOLDEN) ^ word);
}

/* Takes the bytes eight at a time, least first, the last word padded with zeroes. */
static inline u64 ftr_hash_bytes(u64 seed, const void *data, size_t len)
{
	u64 hash = ftr_hash_word(seed, len);
	const u8 *bytes = data;
	size_t at;

	for (at = 0; at < len; at += 8) {
		__le64 word = 0;

		if (len - at >= 8)
			memcpy(&word, bytes + at, 8);
		else
			memcpy(&word, bytes + at, len - at);
		hash = ftr_mix((hash + FTR_GOLDEN) ^ __le64_to_cpu(word));
	}
	return hash;
}

/* What a node is known by in every generation. */
static inline u64 ftr_name_key(const void *name, size_t len)
{
	return ftr_hash_bytes(0, name, len);
}

#endif

// SPDX-License-Identifier: GPL-2.0-only
#include "core/hash.h"
#include "core/shared.h"

/* Compiled directories stay far below this. Without it, a crafted one could make lookups slow. */
#define MAX_COLLISIONS 256

void ftr_prefix_of(struct ftr_prefix *prefix, const void *address, bool ipv6, unsigned int len)
{
	*prefix = (struct ftr_prefix){ .len = len, .ipv6 = ipv6 };
	memcpy(prefix->address, address, min_t(size_t, len / 8, sizeof(prefix->address)));
	if (len % 8)
		prefix->address[len / 8] = ((const u8 *)address)[len / 8] & (0xff00 >> len % 8);
}

bool ftr_read_share(struct ftr_reader *reader, struct ftr_share *share)
{
	u8 address[16] = {};
	unsigned int len;
	bool ipv6;

	if (!reader->left)
		return false;
	share->number = ftr_read_varint(reader, FTR_MAX_SHARED - 1);
	ipv6 = ftr_read_varint(reader, 1);
	len = ftr_read_varint(reader, ipv6 ? 128 : 32);
	ftr_read_copy(reader, address, ipv6 ? 16 : 4);
	ftr_prefix_of(&share->prefix, address, ipv6, len);
	share->preference = ftr_read_varint(reader, U16_MAX);
	share->interface = ftr_read_blob(reader, FTR_MAX_IFNAME);
	return !reader->bad;
}

const char *ftr_shared_count(struct ftr_shared *shared, struct ftr_bytes shares)
{
	struct ftr_reader reader = ftr_reader(shares);
	struct ftr_share share;
	u32 least = 0, count = 0;

	while (ftr_read_share(&reader, &share)) {
		if (share.number < least || ++count > FTR_MAX_SHARES)
			return "a peer's shared prefixes are out of order, or too many";
		least = share.number + 1;
	}
	shared->count = max_t(u32, shared->count, least);
	shared->owner_count += count;
	return reader.bad ? "a shared prefix is cut short or out of range" : NULL;
}

size_t ftr_shared_size(struct ftr_shared *shared)
{
	for (shared->slot_mask = 1; shared->slot_mask < 4 * shared->count;)
		shared->slot_mask = 2 * shared->slot_mask + 1;
	return shared->owner_count * sizeof(struct ftr_owner) +
	       shared->count * sizeof(struct ftr_shared_prefix) +
	       (shared->slot_mask + 1) * sizeof(u32);
}

void ftr_shared_place(struct ftr_shared *shared, void *memory)
{
	ftr_shared_size(shared);
	shared->owners = memory;
	shared->prefixes = (struct ftr_shared_prefix *)(shared->owners + shared->owner_count);
	shared->slots = (u32 *)(shared->prefixes + shared->count);
}

/* The slot that holds @prefix, or the empty one where it belongs; NULL after too many. */
static u32 *find_slot(const struct ftr_shared *shared, const struct ftr_prefix *prefix)
{
	u32 slot, skipped;
	u64 words[2];

	memcpy(words, prefix->address, sizeof(words));
	slot = ftr_mix(words[0] + (words[1] + prefix->len) * FTR_GOLDEN);
	for (skipped = 0; skipped < MAX_COLLISIONS; skipped++) {
		u32 *entry = &shared->slots[(slot + skipped) & shared->slot_mask];

		if (!*entry ||
		    !memcmp(&shared->prefixes[*entry - 1].prefix, prefix, sizeof(*prefix)))
			return entry;
	}
	return NULL;
}

const char *ftr_shared_enter(struct ftr_shared *shared, struct ftr_bytes shares)
{
	struct ftr_reader reader = ftr_reader(shares);
	struct ftr_share share;

	while (ftr_read_share(&reader, &share)) {
		struct ftr_shared_prefix *entry = &shared->prefixes[share.number];
		u32 *slot = find_slot(shared, &share.prefix);

		if (!slot)
			return "too many of the directory's shared prefixes collide";
		if (*slot != (entry->count ? share.number + 1 : 0))
			return "the directory's peers disagree on the number of a shared prefix";
		if (++entry->count > FTR_MAX_OWNERS)
			return "a prefix has too many owners";
		entry->prefix = share.prefix;
		*slot = share.number + 1;
		shared->lengths[share.prefix.ipv6][128 - share.prefix.len] = true;
	}
	return NULL;
}

/* The lengths are flags until now. The counts are taken again as the owners are linked. */
void ftr_shared_arrange(struct ftr_shared *shared)
{
	u32 first = 0, i, ipv6;

	for (i = 0; i < shared->count; i++) {
		shared->prefixes[i].first = first;
		first += shared->prefixes[i].count;
		shared->prefixes[i].count = 0;
	}
	for (ipv6 = 0; ipv6 < 2; ipv6++)
		for (i = 0; i <= 128; i++)
			if (shared->lengths[ipv6][i])
				shared->lengths[ipv6][shared->length_count[ipv6]++] = 128 - i;
}

u32 ftr_shared_link(struct ftr_shared *shared, struct ftr_bytes shares, u32 peer,
		    struct ftr_bytes name)
{
	struct ftr_reader reader = ftr_reader(shares);
	u32 first = FTR_NO_OWNER, *link = &first;
	struct ftr_share share;

	while (ftr_read_share(&reader, &share)) {
		struct ftr_shared_prefix *entry = &shared->prefixes[share.number];

		*link = entry->first + entry->count++;
		shared->owners[*link] = (struct ftr_owner){
			.key = ftr_name_key(name.data, name.len),
			.peer = peer,
			.number = share.number,
			.next = FTR_NO_OWNER,
			.preference = share.preference,
		};
		link = &shared->owners[*link].next;
	}
	return first;
}

u32 ftr_shared_find(const struct ftr_shared *shared, const struct ftr_prefix *prefix)
{
	const u32 *slot = find_slot(shared, prefix);

	return slot && *slot ? *slot - 1 : FTR_NOT_SHARED;
}

u32 ftr_shared_match(const struct ftr_shared *shared, const void *address, bool ipv6)
{
	u32 number = FTR_NOT_SHARED, i;
	struct ftr_prefix prefix;

	for (i = 0; i < shared->length_count[ipv6] && number == FTR_NOT_SHARED; i++) {
		ftr_prefix_of(&prefix, address, ipv6, shared->lengths[ipv6][i]);
		number = ftr_shared_find(shared, &prefix);
	}
	return number;
}

// SPDX-License-Identifier: GPL-2.0-only
#include "core/directory.h"
#include "core/hash.h"
#include "core/header.h"

/* Compiled directories stay far below this. Without it, a crafted one could make loading slow. */
#define MAX_COLLISIONS 256

/* An unknown extension may be skipped only if its type is even. */
static void read_extensions(struct ftr_reader *reader, struct ftr_peer *peer)
{
	u64 count = ftr_read_varint(reader, reader->left);

	while (count-- && !reader->bad) {
		unsigned int type = ftr_read_varint(reader, U16_MAX);
		struct ftr_bytes bytes = ftr_read_blob(reader, reader->left);

		if (type == FTR_PEER_SHARES)
			peer->shares = bytes;
		else if (type & 1)
			ftr_read_fail(reader);
	}
}

void ftr_read_peer(struct ftr_reader *reader, unsigned int version, struct ftr_peer *peer)
{
	struct ftr_reader homes;
	struct ftr_home home;

	peer->node = ftr_read_varint(reader, FTR_MAX_NODES - 1);
	ftr_read_copy(reader, peer->address6, sizeof(peer->address6));
	ftr_read_copy(reader, peer->address4, sizeof(peer->address4));
	peer->name = ftr_read_name(reader);
	peer->label = ftr_read_blob(reader, FTR_MAX_NODE_LABEL);
	peer->escapes = (struct ftr_bytes){};
	peer->shares = (struct ftr_bytes){};
	peer->first_share = FTR_NO_OWNER;
	if (version > 1) {
		peer->escapes = ftr_read_blob(reader, FTR_MAX_NODE_LABEL);
		read_extensions(reader, peer);
	}
	homes = ftr_reader(peer->label);
	while (ftr_read_home(&homes, &home))
		;
	if (homes.bad)
		ftr_read_fail(reader);
}

/* Fills the directory's peers too, if it has room for them. */
static const char *read_directory(struct ftr_bytes bytes, struct ftr_directory *directory)
{
	struct ftr_reader reader = ftr_reader(bytes);
	unsigned int version = ftr_read_magic(&reader, FTR_DIRECTORY_MAGIC);
	u32 i, least = 0;

	if (!ftr_version_known(version))
		return version ? "the directory's format is newer than this module; upgrade it" :
				 "this is not a directory";
	if (bytes.len > FTR_MAX_DIRECTORY_BYTES)
		return "the directory is too large";
	directory->fingerprint = ftr_read_u64(&reader);
	directory->count = ftr_read_varint(&reader, FTR_MAX_NODES);
	for (i = 0; i < directory->count; i++) {
		struct ftr_peer peer;
		const char *problem;

		ftr_read_peer(&reader, version, &peer);
		if (reader.bad)
			return "a peer in the directory is cut short or out of range";
		if (peer.node < least)
			return "the directory's peers are out of order";
		least = peer.node + 1;
		problem = ftr_shared_count(&directory->shared, peer.shares);
		if (problem)
			return problem;
		if (directory->peers)
			directory->peers[i] = peer;
	}
	for (directory->slot_mask = 0; directory->slot_mask < 4 * directory->count;)
		directory->slot_mask = 2 * directory->slot_mask + 1;
	return ftr_read_done(&reader) ? NULL : "the directory's length is wrong";
}

const char *ftr_directory_measure(struct ftr_bytes bytes, size_t *size)
{
	struct ftr_directory directory = {};
	const char *problem = read_directory(bytes, &directory);

	*size = sizeof(directory) + directory.count * sizeof(struct ftr_peer) +
		2 * sizeof(u32) * (directory.slot_mask + 1) + ftr_shared_size(&directory.shared);
	return problem;
}

/* The slot that holds @address, or the empty one where it belongs; NULL after too many. */
static __always_inline u32 *find_slot(const struct ftr_directory *directory, const void *address,
				      bool ipv6)
{
	u32 *slots = ipv6 ? directory->by_address6 : directory->by_address4;
	size_t len = ipv6 ? 16 : 4;
	u64 words[2] = {};
	u32 slot, skipped;

	memcpy(words, address, len);
	slot = ftr_mix(words[0] + words[1] * FTR_GOLDEN);
	for (skipped = 0; skipped < MAX_COLLISIONS; skipped++) {
		u32 *entry = &slots[(slot + skipped) & directory->slot_mask];
		const struct ftr_peer *peer;
		u64 found[2] = {};

		if (!*entry)
			return entry;
		peer = &directory->peers[*entry - 1];
		memcpy(found, ipv6 ? peer->address6 : peer->address4, len);
		if (found[0] == words[0] && found[1] == words[1])
			return entry;
	}
	return NULL;
}

static const char *index_shared(struct ftr_directory *directory)
{
	struct ftr_shared *shared = &directory->shared;
	struct ftr_peer *peers = directory->peers;
	const char *problem = NULL;
	u32 i;

	ftr_shared_place(shared, directory->by_address4 + directory->slot_mask + 1);
	for (i = 0; i < directory->count && !problem; i++)
		problem = ftr_shared_enter(shared, peers[i].shares);
	if (problem)
		return problem;
	ftr_shared_arrange(shared);
	for (i = 0; i < directory->count; i++)
		peers[i].first_share = ftr_shared_link(shared, peers[i].shares, i, peers[i].name);
	return NULL;
}

const char *ftr_directory_parse(struct ftr_bytes bytes, struct ftr_directory *directory)
{
	const char *problem;
	u32 i;

	directory->peers = (struct ftr_peer *)(directory + 1);
	problem = read_directory(bytes, directory);
	if (problem)
		return problem;
	directory->by_address6 = (u32 *)(directory->peers + directory->count);
	directory->by_address4 = directory->by_address6 + directory->slot_mask + 1;
	for (i = 0; i < directory->count; i++) {
		u32 *slot6 = find_slot(directory, directory->peers[i].address6, true);
		u32 *slot4 = find_slot(directory, directory->peers[i].address4, false);

		if (!slot6 || !slot4)
			return "too many of the directory's addresses collide";
		if (*slot6 || *slot4)
			return "two peers in the directory have the same address";
		*slot6 = i + 1;
		*slot4 = i + 1;
	}
	return index_shared(directory);
}

u32 ftr_peer_by_address6(const struct ftr_directory *directory, const void *address)
{
	const u32 *slot = find_slot(directory, address, true);

	return slot && *slot ? *slot - 1 : FTR_NO_PEER;
}

u32 ftr_peer_by_address4(const struct ftr_directory *directory, const void *address)
{
	const u32 *slot = find_slot(directory, address, false);

	return slot && *slot ? *slot - 1 : FTR_NO_PEER;
}

u32 ftr_peer_by_node(const struct ftr_directory *directory, u32 node)
{
	u32 low = 0, high = directory->count;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (directory->peers[middle].node == node)
			return middle;
		if (directory->peers[middle].node < node)
			low = middle + 1;
		else
			high = middle;
	}
	return FTR_NO_PEER;
}

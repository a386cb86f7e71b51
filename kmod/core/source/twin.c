// SPDX-License-Identifier: GPL-2.0-only
#include "core/source/twin.h"

bool ftr_twin_route(const struct ftr_table *table, const struct ftr_peer *peer, unsigned int copy,
		    union ftr_twin_route *result)
{
	u32 id = ftr_twin_tree(&table->params, peer->node, copy);
	struct ftr_header *header = (struct ftr_header *)result->route.header;
	const struct ftr_tree *tree = ftr_find_tree(table, id);
	/* The destination is the root, whose place is all zeroes. */
	struct ftr_leg leg = { .in_port = FTR_NO_PORT, .out_port = FTR_NO_PORT };
	struct ftr_chain chain = { .legs = &leg, .leg_count = 1 };
	struct ftr_tree_info info;

	if (!tree)
		return false;
	ftr_tree_info(table, tree, &info);
	leg.from = info.place;
	result->route.len = ftr_route_len(&chain, 0, sizeof(*result) - sizeof(result->route));
	if (!result->route.len)
		return false;
	ftr_route_write(header, result->route.len, &chain, 0);
	ftr_route_address(header, table, peer, id);
	/* The source has nothing to learn from a repair, since these trees are fixed. */
	header->flags = FTR_QUIET;
	return true;
}

void ftr_twin_put_id(struct ftr_header *header, struct ftr_twin_id id)
{
	struct ftr_twin *twin = ftr_payload(header);

	*twin = (struct ftr_twin){
		.option_type = FTR_EXTENSION_TYPE,
		.option_len = sizeof(*twin) - 2,
		.type = FTR_EXTENSION_TWIN,
		.id = id,
	};
	header->extent += sizeof(*twin) / 8;
	header->payload_len = cpu_to_be16(be16_to_cpu(header->payload_len) + sizeof(*twin));
	header->attempts |= cpu_to_be16(FTR_TWIN);
}

struct ftr_twin_id ftr_twin_id(const struct ftr_header *header)
{
	unsigned int at = offsetof(struct ftr_header, option_type);

	while (ftr_is_twin(header) && at + sizeof(struct ftr_twin) <= ftr_header_len(header)) {
		const struct ftr_twin *twin = (const void *)((const u8 *)header + at);

		if (twin->option_type == FTR_EXTENSION_TYPE && twin->type == FTR_EXTENSION_TWIN)
			return twin->id;
		at += 2 + twin->option_len;
	}
	return (struct ftr_twin_id){};
}

enum ftr_arrival ftr_window_note(struct ftr_window *window, u32 sequence)
{
	u64 *word = &window->seen[sequence / 64 % FTR_WINDOW_WORDS], bit = 1ULL << sequence % 64;
	u32 ahead = sequence - window->newest, words, i;

	if (ahead <= U32_MAX / 2) {
		words = min_t(u32, (ahead + window->newest % 64) / 64, FTR_WINDOW_WORDS);
		for (i = 1; i <= words; i++)
			window->seen[(window->newest / 64 + i) % FTR_WINDOW_WORDS] = 0;
		window->newest = sequence;
	} else if (-ahead > FTR_WINDOW_PACKETS) {
		return FTR_TOO_LATE;
	}
	if (*word & bit)
		return FTR_LATER_COPY;
	*word |= bit;
	return FTR_FIRST_COPY;
}

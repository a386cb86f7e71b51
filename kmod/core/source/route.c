// SPDX-License-Identifier: GPL-2.0-only
#include "core/source/route.h"

#define HOP_LIMIT 64

struct writer {
	struct ftr_header *header;
	unsigned int next;
};

unsigned int ftr_route_len(const struct ftr_chain *chain, unsigned int siblings,
			   unsigned int limit)
{
	unsigned int words = FTR_FIRST_LEG, i;

	for (i = 0; i < chain->leg_count; i++) {
		int ahead = ftr_count_steps(chain->legs[i].to.steps, siblings);
		int back = ftr_count_steps(chain->legs[i].from.steps, siblings);

		if (ahead < 0 || back < 0)
			return 0;
		words += ftr_leg_words(ahead, back, siblings);
		if (ftr_header_size(words) > limit)
			return 0;
	}
	return ftr_header_size(words);
}

static void put_word(struct writer *writer, u16 value)
{
	__be16 word = cpu_to_be16(value);

	memcpy((u8 *)writer->header + ftr_word_offset(writer->next++), &word, sizeof(word));
}

static void put_dfs(struct writer *writer, u32 dfs)
{
	put_word(writer, dfs >> 16);
	put_word(writer, dfs & 0xffff);
}

/* Each step's own port, and the first @kept of its @siblings. */
static void put_steps(struct writer *writer, struct ftr_bytes steps, unsigned int siblings,
		      unsigned int kept)
{
	struct ftr_reader reader = ftr_reader(steps);
	unsigned int i;

	while (reader.left) {
		u16 port = 0;

		for (i = 0; i <= siblings; i++) {
			port += ftr_read_varint(&reader, U16_MAX);
			if (i <= kept)
				put_word(writer, port);
		}
	}
}

static void frame_options(u8 *bytes, unsigned int len)
{
	unsigned int at;

	for (at = offsetof(struct ftr_header, option_type); at < len; at += 2 + FTR_OPTION_DATA) {
		bytes[at] = FTR_OPTION_TYPE;
		bytes[at + 1] = min_t(unsigned int, FTR_OPTION_DATA, len - at - 2);
	}
}

void ftr_route_write(struct ftr_header *header, unsigned int len, const struct ftr_chain *chain,
		     unsigned int siblings)
{
	struct writer writer = { .header = header, .next = FTR_FIRST_LEG };
	unsigned int previous = 0, i;

	memset((u8 *)header, 0, len);
	header->flow = cpu_to_be32(6U << 28);
	header->hop_limit = HOP_LIMIT;
	header->payload_type = FTR_NO_NEXT_HEADER;
	header->extent = (len - FTR_IPV6_BYTES) / 8 - 1;
	header->siblings = siblings;
	header->target = cpu_to_be32(chain->legs[0].to.span.dfs);
	header->cursor = cpu_to_be16(FTR_FIRST_LEG);
	frame_options((u8 *)header, len);

	for (i = 0; i < chain->leg_count; i++) {
		const struct ftr_leg *leg = &chain->legs[i];
		unsigned int start = writer.next;

		put_word(&writer, previous);
		put_word(&writer, leg->in_port);
		put_word(&writer, leg->out_port);
		put_word(&writer, ftr_count_steps(leg->to.steps, siblings) * 256 +
				  ftr_count_steps(leg->from.steps, siblings));
		put_dfs(&writer, leg->from.span.dfs);
		put_dfs(&writer, leg->to.span.dfs);
		put_steps(&writer, leg->to.steps, siblings, siblings);
		put_steps(&writer, leg->from.steps, siblings, 0);
		previous = writer.next - start;
	}
}

void ftr_route_address(struct ftr_header *header, const struct ftr_table *table,
		       const struct ftr_peer *peer, u32 tree)
{
	memcpy(header->source, table->address6, sizeof(header->source));
	memcpy(header->destination, peer->address6, sizeof(header->destination));
	header->version = table->params.version;
	header->generation = table->generation;
	header->tree = cpu_to_be32(tree);
	header->budget = cpu_to_be16(ftr_hop_budget(&table->params));
	header->attempts = cpu_to_be16(table->params.repairs ? FTR_MAY_REPAIR : 0);
}

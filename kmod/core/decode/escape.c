// SPDX-License-Identifier: GPL-2.0-only
#include "core/decode/escape.h"

/* What one end's label says of one tree and the dead node. */
struct end {
	struct ftr_place place;
	u32 tree;
	u32 main_piece;
	u32 count;		/* crossings, or FTR_ESCAPE_LATER */
	struct ftr_bytes crossings[FTR_ESCAPE_CROSSINGS];
};

/* Reads the next tree of @label. A node that is not below @dead_node is in main piece 0. */
static bool read_end(struct ftr_reader *label, u32 dead_node, struct end *end)
{
	struct ftr_crossing crossing;
	struct ftr_reader entries;
	u32 i;

	end->tree = ftr_read_varint(label, U32_MAX);
	ftr_read_place(label, &end->place);
	entries = ftr_reader(ftr_read_blob(label, FTR_MAX_NODE_LABEL));
	while (entries.left) {
		u32 hub = ftr_read_varint(&entries, FTR_MAX_NODES - 1);

		end->main_piece = ftr_read_varint(&entries, FTR_MAX_NODES - 1);
		end->count = ftr_read_varint(&entries, FTR_ESCAPE_LATER);
		for (i = 0; i < end->count && end->count != FTR_ESCAPE_LATER; i++) {
			ftr_read_crossing(&entries, &crossing);
			end->crossings[i] = crossing.bytes;
		}
		if (hub == dead_node)
			return !entries.bad;
	}
	end->main_piece = 0;
	end->count = 0;
	return !label->bad && !entries.bad;
}

static bool same_last_crossing(const struct end *a, const struct end *b)
{
	const struct ftr_bytes *x, *y;

	if (!a->count || !b->count)
		return false;
	x = &a->crossings[a->count - 1];
	y = &b->crossings[b->count - 1];
	return x->len == y->len && !memcmp(x->data, y->data, x->len);
}

static void end_leg(struct ftr_chain *chain, const struct ftr_place *to, u16 out_port)
{
	struct ftr_leg *leg = &chain->legs[chain->leg_count++];

	leg->to = *to;
	leg->out_port = out_port;
	chain->length += ftr_span_distance(&leg->from.span, &to->span);
}

/* Ends the current leg at end @side of a crossing, and starts the next at its other end. */
static void add_crossing(struct ftr_chain *chain, struct ftr_bytes bytes, int side)
{
	struct ftr_reader reader = ftr_reader(bytes);
	struct ftr_crossing crossing;

	ftr_read_crossing(&reader, &crossing);
	end_leg(chain, &crossing.end[side], crossing.port[side]);
	chain->length += crossing.weight;
	chain->legs[chain->leg_count] = (struct ftr_leg){
		.from = crossing.end[!side],
		.in_port = crossing.port[!side],
	};
}

enum ftr_answer ftr_decode_escape(struct ftr_bytes from, struct ftr_bytes to, u32 dead_node,
				  u32 *tree, struct ftr_chain *chain)
{
	struct ftr_reader labels[2] = { ftr_reader(from), ftr_reader(to) };
	struct end source, destination;
	u32 i;

	do {
		if (!labels[0].left || !labels[1].left)
			return FTR_UNDECIDED;
		if (!read_end(&labels[0], dead_node, &source) ||
		    !read_end(&labels[1], dead_node, &destination) ||
		    source.tree != destination.tree)
			return FTR_DAMAGED;
	} while (source.count == FTR_ESCAPE_LATER || destination.count == FTR_ESCAPE_LATER);
	if (source.main_piece != destination.main_piece)
		return FTR_DISCONNECTED;

	/* The chains form a tree, so two that meet run together from there on. */
	while (same_last_crossing(&source, &destination)) {
		source.count--;
		destination.count--;
	}
	chain->length = 0;
	chain->leg_count = 0;
	chain->legs[0] = (struct ftr_leg){ .from = source.place, .in_port = FTR_NO_PORT };
	for (i = 0; i < source.count; i++)
		add_crossing(chain, source.crossings[i], 0);
	while (destination.count)
		add_crossing(chain, destination.crossings[--destination.count], 1);
	end_leg(chain, &destination.place, FTR_NO_PORT);
	*tree = source.tree;
	return FTR_CONNECTED;
}

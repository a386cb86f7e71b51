// SPDX-License-Identifier: GPL-2.0-only
#include "datapath/encap.h"
#include "datapath/narrow.h"
#include "node/packet.h"

#define STATE_LIFETIME (10 * HZ)

enum narrow_state {
	NARROW_NOT_MET,
	NARROW_AVOIDED,		/* renewed by each probe that meets the port */
	NARROW_ALLOWED,
};

/* A reader without the lock may see one field updated, which marks one packet the old way. */
static enum narrow_state state_of(const struct ftr_generation *gen, u32 peer)
{
	const struct ftr_peer_route *entry = &gen->routes[peer];

	if ((u32)jiffies - READ_ONCE(entry->narrow_since) > STATE_LIFETIME)
		return NARROW_NOT_MET;
	return READ_ONCE(entry->narrow_state);
}

static void set_state(struct ftr_generation *gen, u32 peer, enum narrow_state state)
{
	lockdep_assert_held(&gen->ftr->source_lock);
	WRITE_ONCE(gen->routes[peer].narrow_state, state);
	WRITE_ONCE(gen->routes[peer].narrow_since, jiffies);
}

void ftr_narrow_mark(const struct ftr_generation *gen, u32 peer, struct sk_buff *skb)
{
	struct ftr_header *header = ftr_header_of(skb);
	enum narrow_state state = state_of(gen, peer);

	if (header->kind == FTR_DATA ? skb->len > FTR_MIN_MTU && state != NARROW_ALLOWED :
				       header->kind == FTR_PROBE && state == NARROW_AVOIDED)
		header->flags |= FTR_AVOID_NARROW;
}

bool ftr_narrow_blocks(const struct ftr_generation *gen, const struct ftr_neighbor *neighbor,
		       struct sk_buff *skb)
{
	struct ftr_header *header = ftr_header_of(skb);
	unsigned int mtu = READ_ONCE(neighbor->mtu);

	if ((header->flags & (FTR_AVOID_NARROW | FTR_BACK)) != FTR_AVOID_NARROW ||
	    mtu >= gen->table->params.mtu || (header->kind != FTR_PROBE && ftr_fits(skb, mtu)))
		return false;
	header->flags |= FTR_MET_NARROW;
	return true;
}

bool ftr_narrow_met(struct ftr_generation *gen, u32 peer)
{
	/* The packet was already on its way when the source gave up on avoiding the port. */
	if (state_of(gen, peer) == NARROW_ALLOWED)
		return false;
	set_state(gen, peer, NARROW_AVOIDED);
	return true;
}

bool ftr_narrow_allow(struct ftr_generation *gen, u32 peer)
{
	if (state_of(gen, peer) != NARROW_AVOIDED)
		return false;
	set_state(gen, peer, NARROW_ALLOWED);
	ftr_source_forget(gen->source, peer);
	return true;
}

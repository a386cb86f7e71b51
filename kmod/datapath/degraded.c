// SPDX-License-Identifier: GPL-2.0-only
#include "datapath/degraded.h"
#include "datapath/encap.h"
#include "link/poll.h"

#define STATE_LIFETIME (10 * HZ)

enum degraded_state {
	DEGRADED_NOT_MET,
	DEGRADED_AVOIDED,		/* renewed by each probe that meets the port */
	DEGRADED_ALLOWED,
};

/* A reader without the lock may see one field updated, which marks one packet the old way. */
static enum degraded_state state_of(const struct ftr_generation *gen, u32 peer)
{
	const struct ftr_peer_route *entry = &gen->routes[peer];

	if ((u32)jiffies - READ_ONCE(entry->degraded_since) > STATE_LIFETIME)
		return DEGRADED_NOT_MET;
	return READ_ONCE(entry->degraded_state);
}

static void set_state(struct ftr_generation *gen, u32 peer, enum degraded_state state)
{
	lockdep_assert_held(&gen->ftr->source_lock);
	WRITE_ONCE(gen->routes[peer].degraded_state, state);
	WRITE_ONCE(gen->routes[peer].degraded_since, jiffies);
}

void ftr_degraded_mark(const struct ftr_generation *gen, u32 peer, struct sk_buff *skb)
{
	struct ftr_header *header = ftr_header_of(skb);
	enum degraded_state state = state_of(gen, peer);

	if (header->kind == FTR_PROBE ? state == DEGRADED_AVOIDED : state != DEGRADED_ALLOWED)
		header->flags |= FTR_AVOID_DEGRADED;
}

/* Packets of up to 1,280 bytes are fragmented instead, and a trace is trimmed. */
static bool is_too_narrow(const struct ftr_generation *gen, const struct ftr_neighbor *neighbor,
			  const struct sk_buff *skb)
{
	unsigned int mtu = READ_ONCE(neighbor->mtu);
	u8 kind = ftr_header_of(skb)->kind;

	return mtu < gen->table->params.mtu &&
	       (kind == FTR_PROBE || (kind == FTR_DATA && !ftr_fits(skb, max(mtu, FTR_MIN_MTU))));
}

/* A port without a bypass is a bridge, so looking for another way would only delay the packet. */
static bool is_suspect(const struct ftr_table *table, u16 port, struct ftr_neighbor *neighbor)
{
	if (!READ_ONCE(neighbor->poller.suspicion) ||
	    (table->params.repairs && !table->ports[port].bypass.len))
		return false;
	ftr_poll_note(&neighbor->poller.wanted);
	return true;
}

bool ftr_degraded_blocks(const struct ftr_generation *gen, u16 port, struct ftr_neighbor *neighbor,
			 struct sk_buff *skb)
{
	struct ftr_header *header = ftr_header_of(skb);

	if ((header->flags & (FTR_AVOID_DEGRADED | FTR_BACK)) != FTR_AVOID_DEGRADED ||
	    !(is_suspect(gen->table, port, neighbor) || is_too_narrow(gen, neighbor, skb)))
		return false;
	header->flags |= FTR_MET_DEGRADED;
	return true;
}

bool ftr_degraded_met(struct ftr_generation *gen, u32 peer)
{
	/* The packet was already on its way when the source gave up on avoiding the port. */
	if (state_of(gen, peer) == DEGRADED_ALLOWED)
		return false;
	set_state(gen, peer, DEGRADED_AVOIDED);
	return true;
}

bool ftr_degraded_allow(struct ftr_generation *gen, u32 peer)
{
	if (state_of(gen, peer) != DEGRADED_AVOIDED)
		return false;
	set_state(gen, peer, DEGRADED_ALLOWED);
	ftr_source_forget(gen->source, peer);
	return true;
}

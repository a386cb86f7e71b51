// SPDX-License-Identifier: GPL-2.0-only
#include "core/tag.h"
#include "datapath/degraded.h"
#include "datapath/encap.h"
#include "link/poll.h"

#define AVOIDED_FOR	(10 * HZ)

/*
 * While degraded ports are allowed, only hellos find a new silence on the way. So after a passing
 * cause, such as a paused destination, that ends soon. A lasting cause doubles the time.
 */
#define ALLOWED_FOR	(HZ / 4)
#define MOST_DOUBLINGS	5
#define RELAPSE_WITHIN	(2 * HZ)

enum degraded_state {
	DEGRADED_NOT_MET,
	DEGRADED_AVOIDED,		/* renewed by each probe that meets the port */
	DEGRADED_ALLOWED,
};

static u32 age_of(const struct ftr_peer_route *entry)
{
	return (u32)jiffies - READ_ONCE(entry->degraded_since);
}

static u32 allowance(const struct ftr_peer_route *entry)
{
	return ALLOWED_FOR << READ_ONCE(entry->degraded_doublings);
}

/* A reader without the lock may see one field updated, which marks one packet the old way. */
static enum degraded_state state_of(const struct ftr_generation *gen, u32 peer)
{
	const struct ftr_peer_route *entry = &gen->routes[peer];
	enum degraded_state state = READ_ONCE(entry->degraded_state);

	if (likely(state == DEGRADED_NOT_MET) ||
	    age_of(entry) > (state == DEGRADED_ALLOWED ? allowance(entry) : AVOIDED_FOR))
		return DEGRADED_NOT_MET;
	return state;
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

static bool is_suspect(struct ftr_neighbor *neighbor)
{
	if (!READ_ONCE(neighbor->poller.suspicion))
		return false;
	ftr_poll_note(&neighbor->poller.wanted);
	return true;
}

/* The destination is unknown if the directory leaves it out, and is then taken for another node. */
static bool is_for_neighbor(const struct ftr_generation *gen, u16 port,
			    const struct ftr_header *header)
{
	u32 peer = ftr_peer_by_address6(gen->directory, header->destination);

	return peer != FTR_NO_PEER &&
	       gen->directory->peers[peer].node == gen->table->ports[port].neighbor;
}

/* A drained node sends on what still reaches it, since its neighbours found no other way. */
static bool is_drained(const struct ftr_generation *gen, u16 port,
		       const struct ftr_neighbor *neighbor, const struct ftr_header *header)
{
	switch (READ_ONCE(neighbor->poller.drain)) {
	case FTROUTE_DRAIN_NONE:
	case FTROUTE_DRAIN_NODE:
		return false;
	case FTROUTE_DRAIN_REMOTE_NODE:
		return !is_for_neighbor(gen, port, header);
	default:
		return true;
	}
}

/* Looking for a way round a bridge would only delay the packet, unless another owner will do. */
static bool may_be_avoidable(const struct ftr_generation *gen, u16 port,
			     const struct ftr_header *header)
{
	const struct ftr_tag *tag = ftr_find_tag(header);

	return !ftr_is_bridge(gen->table, port) ||
	       (tag && !(tag->flags & FTR_TAG_LAST) && is_for_neighbor(gen, port, header));
}

enum ftr_cause ftr_degraded_cause(const struct ftr_generation *gen, u16 port,
				  struct ftr_neighbor *neighbor, const struct sk_buff *skb)
{
	if (READ_ONCE(neighbor->poller.degraded) &&
	    may_be_avoidable(gen, port, ftr_header_of(skb))) {
		if (is_suspect(neighbor))
			return FTR_CAUSE_SUSPECT;
		if (is_drained(gen, port, neighbor, ftr_header_of(skb)))
			return FTR_CAUSE_DRAINED;
	}
	return is_too_narrow(gen, neighbor, skb) ? FTR_CAUSE_NARROW : FTR_CAUSE_DEAD;
}

bool ftr_degraded_blocks(const struct ftr_generation *gen, u16 port, struct ftr_neighbor *neighbor,
			 struct sk_buff *skb)
{
	struct ftr_header *header = ftr_header_of(skb);

	if ((header->flags & (FTR_AVOID_DEGRADED | FTR_BACK)) != FTR_AVOID_DEGRADED ||
	    !ftr_degraded_cause(gen, port, neighbor, skb))
		return false;
	header->flags |= FTR_MET_DEGRADED;
	return true;
}

bool ftr_degraded_met(struct ftr_generation *gen, u32 peer)
{
	struct ftr_peer_route *entry = &gen->routes[peer];
	enum degraded_state state = state_of(gen, peer);
	bool relapsed = entry->degraded_state == DEGRADED_ALLOWED &&
			age_of(entry) < allowance(entry) + RELAPSE_WITHIN;

	/* The packet was already on its way when the source gave up on avoiding the port. */
	if (state == DEGRADED_ALLOWED)
		return false;
	if (state == DEGRADED_NOT_MET)
		WRITE_ONCE(entry->degraded_doublings,
			   relapsed ? min(entry->degraded_doublings + 1, MOST_DOUBLINGS) : 0);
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

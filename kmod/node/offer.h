/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether this node takes the packets for a prefix that it shares. control/offers.c decides. */
#ifndef FTR_NODE_OFFER_H
#define FTR_NODE_OFFER_H

#include "node/generation.h"

/* Written under RTNL. The packet paths read @dev and the first three flags with no lock. */
struct ftr_offer {
	struct net_device __rcu *dev;	/* behind which the prefix lies; NULL while none is up */
	struct net_device *found;	/* only while the interfaces are being searched */
	char interface[IFNAMSIZ];	/* its name, or the last that it had */
	bool owned;
	bool withdrawn;			/* by a request */
	bool follows;			/* it is offered only while @dev has a carrier */
	bool named;			/* the directory gives @interface */
};

/* @number may be any. For a holder of RTNL or a packet path. */
static inline enum ftroute_owner_state ftr_offer_state(const struct ftr_generation *gen, u32 number)
{
	const struct ftr_offer *offer;
	const struct net_device *dev;

	if (number >= gen->directory->shared.count || !gen->offers[number].owned)
		return FTROUTE_OWNER_STATE_WITHDRAWN;
	offer = &gen->offers[number];
	if (READ_ONCE(offer->withdrawn))
		return FTROUTE_OWNER_STATE_WITHDRAWN;
	/* The carrier is read here because the event for its loss can be a second late. */
	dev = rcu_dereference_bh_check(offer->dev, lockdep_rtnl_is_held());
	if (!netif_running(gen->ftr->dev) ||
	    (READ_ONCE(offer->follows) && (!dev || !netif_carrier_ok(dev))))
		return FTROUTE_OWNER_STATE_INTERFACE_DOWN;
	return READ_ONCE(gen->ftr->drained) ? FTROUTE_OWNER_STATE_DRAINED :
					      FTROUTE_OWNER_STATE_OFFERED;
}

/* A drained node takes only the packets whose source has no other owner, as @last says. */
static inline bool ftr_offers(const struct ftr_generation *gen, u32 number, bool last)
{
	enum ftroute_owner_state state = ftr_offer_state(gen, number);

	return state == FTROUTE_OWNER_STATE_OFFERED ||
	       (last && state == FTROUTE_OWNER_STATE_DRAINED);
}

#endif

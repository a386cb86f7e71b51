/* SPDX-License-Identifier: GPL-2.0-only */
/* A loaded table, with all that the node keeps for it. */
#ifndef FTR_NODE_GENERATION_H
#define FTR_NODE_GENERATION_H

#include "core/source/source.h"
#include "ftroute.h"
#include "node/instance.h"

struct ftr_binding;
struct ftr_neighbor;
struct ftr_offer;

/* A buffer from userspace. Its owner frees @data with kvfree(). */
struct ftr_blob {
	u8 *data;
	size_t len;
};

static inline struct ftr_bytes ftr_blob_bytes(struct ftr_blob blob)
{
	return (struct ftr_bytes){ .data = blob.data, .len = blob.len };
}

static inline bool ftr_blob_equal(struct ftr_blob a, struct ftr_blob b)
{
	return a.len == b.len && (!a.len || !memcmp(a.data, b.data, a.len));
}

/* An interface on which to look for neighbours, as load names it. */
struct ftr_use {
	char name[IFNAMSIZ];	/* padded with zeroes */
	u16 port;		/* the port that is pinned to it, or FTR_NO_PORT */
};

/* The arguments of a load request. */
struct ftr_parts {
	struct ftr_blob table;
	struct ftr_blob directory;
	struct ftr_blob note;
	struct ftr_use *uses;
	unsigned int use_count;
};

/* Packets that wait at their source for a route; see datapath/hold.h. */
struct ftr_hold {
	struct sk_buff_head queues[64];	/* by peer, each in the order of arrival */
	struct sk_buff_head ready;
};

/* What a packet for one peer needs. The packet paths read it with no lock. */
struct ftr_peer_route {
	struct ftr_route __rcu *route;	/* NULL if the source must be asked */
	u32 degraded_since;		/* jiffies; these three are datapath/degraded.c's */
	u8 degraded_state;
	u8 degraded_doublings;
};

struct ftr_generation {
	/* These do not change once the generation is installed. */
	__be32 id;			/* as packets carry it */
	struct ftr_table *table;
	struct ftr_directory *directory;
	struct ftr_instance *ftr;
	struct ftr_parts parts;		/* with the uses sorted, each once */
	u16 *ports_by_key;		/* by rising key, then ordinal */
	u64 loaded;			/* ftr_now() */

	/* For twins. The array is NULL if the network has none. */
	atomic_t *sequences;		/* by peer: the last number that was sent */
	u32 first_stream;		/* random; that of peer 0 */

	/* Written under port_lock, one for each port. */
	struct ftr_neighbor __rcu **next_hops;	/* NULL unless the port is up */
	struct ftr_binding *bindings;

	/* Written under source_lock. */
	struct ftr_peer_route *routes;		/* one for each peer */
	struct ftr_source *source;
	struct ftr_hold hold;

	/* Under RTNL. */
	struct list_head avoided;
	struct ftr_offer *offers;		/* one for each shared prefix */
	enum ftroute_generation_state state;
};

/* Milliseconds. The clock stands still while the machine is suspended. */
static inline u64 ftr_now(void)
{
	return ktime_to_ms(ktime_get_coarse());
}

static inline u64 ftr_fingerprint(const struct ftr_generation *gen)
{
	return gen->table->params.fingerprint;
}

static __always_inline struct ftr_generation *ftr_generation_by_id(const struct ftr_instance *ftr,
								   __be32 id)
{
	struct ftr_generation *gen = ftr_slot(ftr, 0);

	if (gen && gen->id == id)
		return gen;
	gen = ftr_slot(ftr, 1);
	return gen && gen->id == id ? gen : NULL;
}

/* Empty if the node is neither this one, nor a neighbour, nor in the directory. */
struct ftr_bytes ftr_node_name(const struct ftr_generation *gen, u32 node);

/* These return NULL if there is none. */
struct ftr_generation *ftr_generation_in(const struct ftr_instance *ftr,
					 enum ftroute_generation_state state);
struct ftr_generation *ftr_generation_named(const struct ftr_instance *ftr, u64 fingerprint);

struct ftr_address {
	const void *bytes;
	bool ipv6;
};

/*
 * Finds the peer with @address in the active generation, and then in the other one, since a
 * node that only a staged generation knows must get replies. If it returns false, *@gen and
 * *@peer are unchanged.
 */
bool ftr_find_peer(const struct ftr_instance *ftr, struct ftr_address address,
		   struct ftr_generation **gen, u32 *peer);

/* The same for the longest shared prefix that holds @address. */
bool ftr_find_shared(const struct ftr_instance *ftr, struct ftr_address address,
		     struct ftr_generation **gen, u32 *number);

#endif

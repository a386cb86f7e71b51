// SPDX-License-Identifier: GPL-2.0-only
#include "core/trace.h"
#include "datapath/slowpath.h"
#include "genl/describe.h"
#include "genl/family.h"
#include "genl/traceroute.h"
#include "node/extack.h"
#include "node/offer.h"

/* This many hops fit in a packet of 1,280 bytes that has a short header. */
#define MAX_HOPS 280

#define PEERS_AT_ONCE 4096

static __be32 add_request(struct ftr_traceroutes *traceroutes, const struct genl_info *info)
{
	struct ftr_traceroute request = {
		.cookie = cpu_to_be32(get_random_u32() | 1),
		.portid = info->snd_portid,
		.sequence = info->snd_seq,
		.sent = ktime_get(),
	};

	spin_lock(&traceroutes->lock);
	traceroutes->waiting[traceroutes->next++ % ARRAY_SIZE(traceroutes->waiting)] = request;
	spin_unlock(&traceroutes->lock);
	return request.cookie;
}

/* Removes and returns the request with @cookie. Its cookie is 0 if there is no such request. */
static struct ftr_traceroute take_request(struct ftr_traceroutes *traceroutes, __be32 cookie)
{
	struct ftr_traceroute request = {};
	unsigned int i;

	spin_lock(&traceroutes->lock);
	for (i = 0; !request.cookie && i < ARRAY_SIZE(traceroutes->waiting); i++)
		if (traceroutes->waiting[i].cookie == cookie)
			swap(request, traceroutes->waiting[i]);
	spin_unlock(&traceroutes->lock);
	return request;
}

static int launch(struct ftr_generation *gen, u32 peer, struct ftr_tagging tagging,
		  struct genl_info *info)
{
	struct ftr_instance *ftr = gen->ftr;
	struct ftr_batch batch;
	struct ftr_trace *trace;
	struct sk_buff *skb;

	ftr_batch_init(&batch, ftr);
	skb = ftr_batch_spawn(&batch, gen, struct_size(trace, hops, MAX_HOPS), FTR_JOB_ROUTE);
	if (!skb)
		return ftr_no_memory(info->extack);
	ftr_cb(skb)->peer = peer;
	ftr_cb(skb)->tagging = tagging;
	ftr_cb(skb)->kind = FTR_TRACE;
	if (info->attrs[FTROUTE_A_TRACE_FLOW])
		ftr_cb(skb)->flow = cpu_to_be32(nla_get_u32(info->attrs[FTROUTE_A_TRACE_FLOW]));
	trace = memset(skb->data, 0, skb->len);
	trace->cookie = add_request(&ftr->traceroutes, info);
	if (info->attrs[FTROUTE_A_TRACE_LIMIT])
		trace->limit = nla_get_u32(info->attrs[FTROUTE_A_TRACE_LIMIT]);
	trace->count = cpu_to_be16(1);
	trace->hops[0] = cpu_to_be32(gen->table->node);
	if (tagging.shared ? ftr_offers(gen, tagging.number, true) :
			     gen->directory->peers[peer].node == gen->table->node) {
		ftr_traceroute_finish(gen, trace, skb->len, FTROUTE_OUTCOME_DELIVERED);
		__skb_queue_purge(&batch.queue);
	}
	ftr_slowpath_run(&batch);
	return 0;
}

/* A search of one generation's directory, which has no index of names. */
struct search {
	const char *name;
	size_t len;
	__be32 generation;
	u32 peer;		/* the next to compare */
};

/* Returns -EAGAIN if there is more of the directory to search, and -ENOENT if there is not. */
static int search_and_launch(struct search *search, struct ftr_generation *gen,
			     struct genl_info *info)
{
	u32 end;

	if (!gen)
		return -ENOENT;
	if (gen->id != search->generation)
		search->peer = 0;
	search->generation = gen->id;
	end = min(search->peer + PEERS_AT_ONCE, gen->directory->count);
	for (; search->peer < end; search->peer++) {
		struct ftr_bytes name = gen->directory->peers[search->peer].name;

		if (name.len == search->len && !memcmp(name.data, search->name, name.len))
			return launch(gen, search->peer, (struct ftr_tagging){}, info);
	}
	return end < gen->directory->count ? -EAGAIN : -ENOENT;
}

/* An instance is withdrawn a grace period before it is freed, so this is as on a packet path. */
static struct ftr_instance *instance_of(struct genl_info *info)
{
	/* Pairs with the release that publishes the instance. */
	return smp_load_acquire(&ftr_net(genl_info_net(info))->instance);
}

/* Searches the active generation if @slot is negative. */
static int trace_in(int slot, const char *name, struct genl_info *info)
{
	struct search search = { .name = name, .len = strlen(name) };
	struct ftr_instance *ftr;
	int err;

	do {
		cond_resched();
		rcu_read_lock_bh();
		ftr = instance_of(info);
		if (!ftr)
			err = ftr_nothing_loaded(info->extack);
		else if (slot < 0)
			err = search_and_launch(&search, ftr_active(ftr), info);
		else
			err = search_and_launch(&search, ftr_slot(ftr, slot), info);
		rcu_read_unlock_bh();
	} while (err == -EAGAIN);
	return err;
}

static int trace_by_number(u64 fingerprint, u32 node, struct genl_info *info)
{
	struct ftr_instance *ftr = instance_of(info);
	struct ftr_generation *gen;
	u32 peer;

	if (!ftr)
		return ftr_nothing_loaded(info->extack);
	gen = ftr_generation_named(ftr, fingerprint);
	if (!gen)
		return ftr_refuse(info->extack, -ENOENT, "that generation is not loaded");
	peer = ftr_peer_by_node(gen->directory, node);
	if (peer == FTR_NO_PEER)
		return ftr_refuse(info->extack, -ENOENT, "the directory has no such node");
	return launch(gen, peer, (struct ftr_tagging){}, info);
}

static int trace_by_address(const struct nlattr *attr, struct genl_info *info)
{
	struct ftr_address address = { nla_data(attr), nla_len(attr) == 16 };
	struct ftr_instance *ftr = instance_of(info);
	struct ftr_generation *gen;
	u32 number;

	if (nla_len(attr) != 4 && !address.ipv6)
		return ftr_refuse(info->extack, -EINVAL, "an address needs 4 or 16 bytes");
	if (!ftr)
		return ftr_nothing_loaded(info->extack);
	if (!ftr_find_shared(ftr, address, &gen, &number))
		return ftr_refuse(info->extack, -ENOENT,
				  "no peer has this address or is its gateway, and no shared prefix holds it");
	return launch(gen, FTR_NO_PEER, (struct ftr_tagging){ true, false, number }, info);
}

int ftr_traceroute_doit(struct sk_buff *skb, struct genl_info *info)
{
	const struct nlattr *fingerprint = info->attrs[FTROUTE_A_TRACE_FINGERPRINT];
	const struct nlattr *node = info->attrs[FTROUTE_A_TRACE_NODE];
	int err = -ENOENT, slot;

	if (info->attrs[FTROUTE_A_TRACE_ADDRESS]) {
		rcu_read_lock_bh();
		err = trace_by_address(info->attrs[FTROUTE_A_TRACE_ADDRESS], info);
		rcu_read_unlock_bh();
		return err;
	}
	if (fingerprint || node) {
		if (!fingerprint || !node || info->attrs[FTROUTE_A_TRACE_NAME])
			return ftr_refuse(info->extack, -EINVAL,
					  "a trace needs either a name, or a fingerprint and a number");
		rcu_read_lock_bh();
		err = trace_by_number(nla_get_u64(fingerprint), nla_get_u32(node), info);
		rcu_read_unlock_bh();
		return err;
	}
	if (GENL_REQ_ATTR_CHECK(info, FTROUTE_A_TRACE_NAME))
		return ftr_refuse(info->extack, -EINVAL, "a trace needs the name of a node");
	for (slot = -1; err == -ENOENT && slot < FTR_GENERATIONS; slot++)
		err = trace_in(slot, nla_data(info->attrs[FTROUTE_A_TRACE_NAME]), info);
	if (err == -ENOENT)
		return ftr_refuse(info->extack, err, "the directory has no such node");
	return err;
}

static int put_hop(struct sk_buff *message, const struct ftr_generation *gen, u32 hop)
{
	struct nlattr *nest = nla_nest_start(message, FTROUTE_A_TRACE_HOP);
	u32 node = hop & FTR_TRACE_NODE;

	if (!nest || nla_put_u32(message, FTROUTE_A_HOP_NODE, node) ||
	    ftr_put_name(message, FTROUTE_A_HOP_NAME, ftr_node_name(gen, node)) ||
	    (hop & FTR_TRACE_TURNED && nla_put_flag(message, FTROUTE_A_HOP_TURNED)) ||
	    (hop & FTR_TRACE_REPAIRED && nla_put_flag(message, FTROUTE_A_HOP_REPAIRED)))
		return -EMSGSIZE;
	nla_nest_end(message, nest);
	return 0;
}

static size_t reply_size(const struct ftr_generation *gen, const struct ftr_trace *trace,
			 unsigned int count)
{
	size_t size = 3 * nla_total_size(sizeof(u32)) + nla_total_size(0);
	unsigned int i;

	for (i = 0; i < count; i++) {
		u32 node = be32_to_cpu(trace->hops[i]) & FTR_TRACE_NODE;

		size += 3 * nla_total_size(0) + nla_total_size(sizeof(u32)) +
			nla_total_size(ftr_node_name(gen, node).len + 1);
	}
	return size;
}

void ftr_traceroute_finish(const struct ftr_generation *gen, const void *payload, unsigned int len,
			   enum ftroute_outcome outcome)
{
	unsigned int room = (len - sizeof(struct ftr_trace)) / sizeof(__be32), count, i;
	const struct ftr_trace_answer *answer = ftr_trace_answer_in(payload, len);
	const struct ftr_trace *trace = payload;
	struct ftr_traceroute request;
	struct sk_buff *message;
	bool truncated;
	void *header;
	int err;

	request = take_request(&gen->ftr->traceroutes, trace->cookie);
	if (!request.cookie)
		return;
	count = min_t(unsigned int, be16_to_cpu(trace->count), min_t(unsigned int, room, MAX_HOPS));
	/* A narrow link may have cut off hops that were already recorded. */
	truncated = trace->overflowed || count < be16_to_cpu(trace->count);
	message = genlmsg_new(reply_size(gen, trace, count), GFP_ATOMIC | __GFP_NOWARN);
	if (!message)
		return;
	header = genlmsg_put(message, request.portid, request.sequence, &ftr_family, 0,
			     FTROUTE_CMD_TRACE);
	err = !header || nla_put_u32(message, FTROUTE_A_TRACE_OUTCOME, outcome) ||
	      nla_put_u32(message, FTROUTE_A_TRACE_RTT,
			  ktime_us_delta(ktime_get(), request.sent)) ||
	      (answer && answer->generation == gen->id &&
	       nla_put_u32(message, FTROUTE_A_TRACE_OTHER_GENERATION,
			   be32_to_cpu(answer->other))) ||
	      (truncated && nla_put_flag(message, FTROUTE_A_TRACE_TRUNCATED));
	for (i = 0; !err && i < count; i++)
		err = put_hop(message, gen, be32_to_cpu(trace->hops[i]));
	if (WARN_ON_ONCE(err)) {
		nlmsg_free(message);
		return;
	}
	genlmsg_end(message, header);
	genlmsg_unicast(dev_net(gen->ftr->dev), message, request.portid);
}

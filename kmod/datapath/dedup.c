// SPDX-License-Identifier: GPL-2.0-only
#include <linux/jhash.h>

#include "core/source/twin.h"
#include "datapath/dedup.h"
#include "node/counters.h"
#include "node/packet.h"

#define BUCKETS		256
#define MAX_STREAMS	4096

/* No copy is under way for this long: it is more than a source holds it and reassembly waits. */
#define STREAM_LIFETIME	(10 * HZ)

struct stream {
	struct hlist_node node;
	u8 source[16];
	__be32 id;
	unsigned long expires;
	struct ftr_window *window;	/* apart, so that it fills its allocation */
};

struct bucket {
	spinlock_t lock;		/* guards the list and its streams */
	struct hlist_head streams;
};

/* It belongs to the namespace, so that a node that is loaded again delivers nothing twice. */
struct ftr_streams {
	atomic_t count;
	u32 seed;
	struct bucket buckets[BUCKETS];
};

/* The first twin that arrives makes the table, so that other networks pay nothing for it. */
static struct ftr_streams *streams_of(const struct ftr_instance *ftr)
{
	struct ftr_streams **slot = &ftr_net(dev_net(ftr->dev))->streams;
	struct ftr_streams *streams = READ_ONCE(*slot), *other;
	unsigned int i;

	if (likely(streams))
		return streams;
	streams = kzalloc(sizeof(*streams), GFP_ATOMIC | __GFP_NOWARN);
	if (!streams)
		return NULL;
	streams->seed = get_random_u32();
	for (i = 0; i < BUCKETS; i++)
		spin_lock_init(&streams->buckets[i].lock);
	/* This orders the stores above before the pointer, on which every reader depends. */
	other = cmpxchg(slot, NULL, streams);
	if (other)
		kfree(streams);
	return other ?: streams;
}

static void free_stream(struct ftr_streams *streams, struct stream *stream)
{
	atomic_dec(&streams->count);
	hlist_del(&stream->node);
	kfree(stream->window);
	kfree(stream);
}

/* Finds or adds the stream, and frees the expired ones that it passes. */
static struct stream *get_stream(struct ftr_streams *streams, struct bucket *bucket,
				 const u8 *source, struct ftr_twin_id id)
{
	struct hlist_node *next;
	struct stream *stream;

	lockdep_assert_held(&bucket->lock);
	hlist_for_each_entry_safe(stream, next, &bucket->streams, node) {
		if (time_after(jiffies, stream->expires))
			free_stream(streams, stream);
		else if (stream->id == id.stream && !memcmp(stream->source, source, 16))
			return stream;
	}
	stream = kzalloc(sizeof(*stream), GFP_ATOMIC | __GFP_NOWARN);
	if (!stream)
		return NULL;
	hlist_add_head(&stream->node, &bucket->streams);
	if (atomic_inc_return(&streams->count) <= MAX_STREAMS)
		stream->window = kzalloc(sizeof(*stream->window), GFP_ATOMIC | __GFP_NOWARN);
	if (!stream->window) {
		free_stream(streams, stream);
		return NULL;
	}
	memcpy(stream->source, source, sizeof(stream->source));
	stream->id = id.stream;
	stream->window->newest = be32_to_cpu(id.sequence);
	return stream;
}

bool ftr_dedup_admit(struct ftr_instance *ftr, struct sk_buff *skb)
{
	const struct ftr_header *header = ftr_header_of(skb);
	struct ftr_twin_id id = ftr_twin_id(header);
	struct ftr_streams *streams = streams_of(ftr);
	enum ftr_arrival arrival = FTR_FIRST_COPY;
	struct stream *stream = NULL;
	struct bucket *bucket;

	if (streams && id.stream) {
		bucket = &streams->buckets[jhash(header->source, sizeof(header->source),
						 streams->seed ^ be32_to_cpu(id.stream)) % BUCKETS];
		spin_lock(&bucket->lock);
		stream = get_stream(streams, bucket, header->source, id);
		if (stream)
			arrival = ftr_window_note(stream->window, be32_to_cpu(id.sequence));
		/* Only a delivery renews it, so a damaged number cannot block a stream for good. */
		if (stream && arrival == FTR_FIRST_COPY)
			stream->expires = jiffies + STREAM_LIFETIME;
		spin_unlock(&bucket->lock);
	}
	/* A duplicate does less harm than a loss. */
	if (!stream)
		ftr_count(ftr, FTR_C_TWINS_UNCHECKED);
	if (arrival == FTR_FIRST_COPY)
		return true;
	ftr_count(ftr, arrival == FTR_LATER_COPY ? FTR_C_TWINS_DISCARDED : FTR_C_TWINS_LATE);
	consume_skb(skb);
	return false;
}

void ftr_dedup_free(struct net *net)
{
	struct ftr_streams *streams = ftr_net(net)->streams;
	struct hlist_node *next;
	struct stream *stream;
	unsigned int i;

	for (i = 0; streams && i < BUCKETS; i++)
		hlist_for_each_entry_safe(stream, next, &streams->buckets[i].streams, node)
			free_stream(streams, stream);
	kfree(streams);
}

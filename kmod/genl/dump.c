// SPDX-License-Identifier: GPL-2.0-only
#include <net/sock.h>

#include "genl/describe.h"
#include "genl/family.h"
#include "genl/owners.h"
#include "link/task.h"
#include "node/extack.h"

#define NOTE_PIECE 2048

/* The position of a dump, kept in its netlink_callback between calls. */
struct cursor {
	unsigned int slot;
	unsigned int index;
};

/* One call of a dump. It runs under RTNL. */
struct dump {
	struct sk_buff *message;
	struct netlink_callback *cb;
	struct cursor *at;
	void *header;
};

static bool begin_item(struct dump *dump)
{
	const struct nlmsghdr *request = dump->cb->nlh;
	const struct genlmsghdr *asked = nlmsg_data(request);

	dump->header = genlmsg_put(dump->message, NETLINK_CB(dump->cb->skb).portid,
				   request->nlmsg_seq, &ftr_family, NLM_F_MULTI, asked->cmd);
	return dump->header;
}

static int end_item(struct dump *dump, bool full)
{
	if (full) {
		genlmsg_cancel(dump->message, dump->header);
		return -EMSGSIZE;
	}
	genl_dump_check_consistent(dump->cb, dump->header);
	genlmsg_end(dump->message, dump->header);
	dump->at->index++;
	return 0;
}

/* Adds a message with the attributes of @describe and advances, or returns -EMSGSIZE. */
#define add_item(dump, describe) ({					\
	struct dump *dump_ = (dump);					\
									\
	end_item(dump_, !begin_item(dump_) || (describe));		\
})

int ftr_dump_start(struct netlink_callback *cb)
{
	bool loaded;

	rtnl_lock();
	loaded = ftr_net(sock_net(cb->skb->sk))->instance;
	rtnl_unlock();
	return loaded ? 0 : ftr_nothing_loaded(cb->extack);
}

/* Calls @items for each generation, until the message is full. */
static int run(struct sk_buff *message, struct netlink_callback *cb,
	       int (*items)(struct dump *dump, struct ftr_generation *gen))
{
	struct dump dump = { .message = message, .cb = cb, .at = (struct cursor *)cb->ctx };
	struct ftr_net *fn = ftr_net(sock_net(cb->skb->sk));
	struct ftr_generation *gen;
	int err = 0;

	BUILD_BUG_ON(sizeof(struct cursor) > sizeof(cb->ctx));
	rtnl_lock();
	cb->seq = fn->changes;
	while (!err && fn->instance && (gen = ftr_next_loaded(fn->instance, &dump.at->slot))) {
		err = items(&dump, gen);
		if (!err)
			*dump.at = (struct cursor){ .slot = dump.at->slot + 1 };
	}
	rtnl_unlock();
	return err == -EMSGSIZE && message->len ? message->len : err;
}

static int generation_items(struct dump *dump, struct ftr_generation *gen)
{
	return add_item(dump, ftr_describe_generation(dump->message, gen));
}

int ftr_dump_generations(struct sk_buff *message, struct netlink_callback *cb)
{
	return run(message, cb, generation_items);
}

static int port_items(struct dump *dump, struct ftr_generation *gen)
{
	int err = 0;

	ftr_ports_lock(gen->ftr);
	while (!err && dump->at->index < gen->table->port_count)
		err = add_item(dump, ftr_describe_port(dump->message, gen, dump->at->index) ||
			       ftr_describe_port_counters(dump->message, gen, dump->at->index));
	ftr_ports_unlock(gen->ftr);
	return err;
}

int ftr_dump_ports(struct sk_buff *message, struct netlink_callback *cb)
{
	return run(message, cb, port_items);
}

/* Interfaces belong to the node, so they are dumped only with the first generation. */
static int interface_items(struct dump *dump, struct ftr_generation *gen)
{
	const struct ftr_interface *interface;
	unsigned int index = 0;
	int err = 0;

	ftr_ports_lock(gen->ftr);
	list_for_each_entry(interface, &gen->ftr->interfaces, list)
		if (!err && index++ == dump->at->index)
			err = add_item(dump, ftr_describe_interface(dump->message, interface));
	ftr_ports_unlock(gen->ftr);
	if (!err)
		dump->at->slot = FTR_GENERATIONS;
	return err;
}

int ftr_dump_interfaces(struct sk_buff *message, struct netlink_callback *cb)
{
	return run(message, cb, interface_items);
}

static unsigned int copy_faults(struct ftr_generation *gen, struct ftr_fault_info *faults,
				unsigned int room)
{
	unsigned int count;

	spin_lock_bh(&gen->ftr->source_lock);
	count = ftr_source_faults(gen->source, faults, room);
	spin_unlock_bh(&gen->ftr->source_lock);
	return count;
}

static int fault_items(struct dump *dump, struct ftr_generation *gen)
{
	unsigned int count = copy_faults(gen, NULL, 0), room = count;
	struct ftr_fault_info *faults;
	int err = 0;

	faults = kvmalloc_array(room, sizeof(*faults), GFP_KERNEL | __GFP_NOWARN);
	if (!faults)
		return ftr_no_memory(dump->cb->extack);
	count = copy_faults(gen, faults, room);
	while (!err && dump->at->index < min(count, room)) {
		const struct ftr_fault_info *fault = &faults[dump->at->index];
		enum ftroute_fault_state state = fault->avoided ? FTROUTE_FAULT_STATE_AVOIDED :
								  FTROUTE_FAULT_STATE_LEARNED;

		err = add_item(dump, ftr_describe_fault(dump->message, gen, fault, state));
		/* Naming the link's ends may search all ports. */
		cond_resched();
	}
	kvfree(faults);
	return err;
}

int ftr_dump_faults(struct sk_buff *message, struct netlink_callback *cb)
{
	return run(message, cb, fault_items);
}

static int peer_items(struct dump *dump, struct ftr_generation *gen)
{
	int err = 0;

	while (!err && dump->at->index < gen->directory->count)
		err = add_item(dump, ftr_describe_peer(dump->message, gen, dump->at->index));
	return err;
}

int ftr_dump_peers(struct sk_buff *message, struct netlink_callback *cb)
{
	return run(message, cb, peer_items);
}

static int owner_items(struct dump *dump, struct ftr_generation *gen)
{
	int err = 0;

	while (!err && dump->at->index < gen->directory->shared.owner_count)
		err = add_item(dump, ftr_describe_owner(dump->message, gen, dump->at->index));
	return err;
}

int ftr_dump_owners(struct sk_buff *message, struct netlink_callback *cb)
{
	return run(message, cb, owner_items);
}

static int put_piece(struct sk_buff *message, const struct ftr_generation *gen, size_t offset)
{
	const struct ftr_blob *note = &gen->parts.note;

	return nla_put_u64_64bit(message, FTROUTE_A_NOTE_FINGERPRINT, ftr_fingerprint(gen),
				 FTROUTE_A_NOTE_PAD) ||
	       nla_put(message, FTROUTE_A_NOTE_DATA, min_t(size_t, note->len - offset, NOTE_PIECE),
		       note->data + offset);
}

static int note_items(struct dump *dump, struct ftr_generation *gen)
{
	int err = 0;

	while (!err && dump->at->index * NOTE_PIECE < gen->parts.note.len)
		err = add_item(dump, put_piece(dump->message, gen, dump->at->index * NOTE_PIECE));
	return err;
}

int ftr_dump_notes(struct sk_buff *message, struct netlink_callback *cb)
{
	return run(message, cb, note_items);
}

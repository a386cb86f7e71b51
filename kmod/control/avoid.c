// SPDX-License-Identifier: GPL-2.0-only
#include "control/avoid.h"
#include "core/source/avoid.h"
#include "datapath/slowpath.h"
#include "node/events.h"
#include "node/extack.h"

#define PEERS_AT_ONCE 64

struct avoided {
	struct list_head list;
	struct ftr_blob label;
	struct ftr_avoid_index *index;
	struct ftr_fault_info info;
	size_t note_len;
	u8 note[];
};

static struct avoided *find(const struct ftr_generation *gen, u32 link)
{
	struct avoided *avoided;

	ASSERT_RTNL();
	list_for_each_entry(avoided, &gen->avoided, list)
		if (avoided->info.link == link)
			return avoided;
	return NULL;
}

struct ftr_bytes ftr_avoided_note(const struct ftr_generation *gen, u32 link)
{
	const struct avoided *avoided = find(gen, link);

	return avoided ? (struct ftr_bytes){ avoided->note, avoided->note_len } :
			 (struct ftr_bytes){};
}

/* Starts or stops avoiding the link in the routes that are planned from now on. */
static bool tell_source(struct ftr_generation *gen, const struct avoided *avoided, bool avoid)
{
	struct ftr_batch batch;
	bool done = true;

	ftr_slowpath_enter(&batch, gen->ftr);
	if (avoid) {
		done = ftr_avoided_add(gen->source, ftr_blob_bytes(avoided->label),
				       avoided->info.since);
		ftr_avoided_set_index(gen->source, avoided->info.link, avoided->index);
	} else {
		ftr_avoided_remove(gen->source, avoided->info.link);
	}
	ftr_slowpath_exit(&batch);
	return done;
}

/* Has every route planned again. The directory may be large, so the lock is dropped often. */
static void forget_routes(struct ftr_generation *gen)
{
	struct ftr_batch batch;
	u32 peer = 0;

	while (peer < gen->directory->count) {
		ftr_slowpath_enter(&batch, gen->ftr);
		do {
			ftr_source_forget(gen->source, peer++);
		} while (peer < gen->directory->count && peer % PEERS_AT_ONCE);
		ftr_slowpath_exit(&batch);
		cond_resched();
	}
}

static void release(struct avoided *avoided)
{
	list_del(&avoided->list);
	kvfree(avoided->label.data);
	kvfree(avoided->index);
	kfree(avoided);
}

/* Adds a link to the generation's list. It takes ownership of @label, unless it returns NULL. */
static struct avoided *create(struct ftr_generation *gen, struct ftr_blob *label,
			      struct ftr_bytes note)
{
	struct ftr_bytes bytes = ftr_blob_bytes(*label);
	struct avoided *avoided;

	avoided = kmalloc(struct_size(avoided, note, note.len), GFP_KERNEL_ACCOUNT);
	if (!avoided)
		return NULL;
	avoided->index = kvmalloc(ftr_avoid_index_size(bytes, gen->table), GFP_KERNEL_ACCOUNT);
	if (!avoided->index) {
		kfree(avoided);
		return NULL;
	}
	ftr_avoid_index(bytes, gen->table, avoided->index);
	avoided->label = *label;
	label->data = NULL;
	avoided->info = ftr_avoid_info(bytes, gen->table);
	avoided->info.since = ftr_now();
	avoided->note_len = note.len;
	if (note.len)
		memcpy(avoided->note, note.data, note.len);
	list_add_tail(&avoided->list, &gen->avoided);
	return avoided;
}

static int add(struct ftr_generation *gen, struct ftr_blob *label, struct ftr_bytes note,
	       struct netlink_ext_ack *extack)
{
	struct avoided *avoided;
	const char *problem;
	u32 link;

	problem = ftr_avoid_check(ftr_blob_bytes(*label), gen->table, &link);
	if (problem)
		return ftr_refuse(extack, -EINVAL, problem);
	if (find(gen, link))
		return 0;
	avoided = create(gen, label, note);
	if (!avoided)
		return ftr_no_memory(extack);
	if (!tell_source(gen, avoided, true)) {
		release(avoided);
		return ftr_refuse(extack, -ENOSPC,
				  __stringify(FTR_MAX_AVOIDED) " links are avoided already");
	}
	forget_routes(gen);
	ftr_event_fault(gen, &avoided->info, FTROUTE_FAULT_STATE_AVOIDED);
	return 0;
}

int ftr_avoid(struct ftr_generation *gen, struct ftr_blob label, struct ftr_bytes note,
	      struct netlink_ext_ack *extack)
{
	int err = add(gen, &label, note, extack);

	kvfree(label.data);
	return err;
}

void ftr_allow(struct ftr_generation *gen, const u32 *link)
{
	struct avoided *avoided, *next;
	bool changed = false;

	list_for_each_entry_safe(avoided, next, &gen->avoided, list) {
		if (link && avoided->info.link != *link)
			continue;
		tell_source(gen, avoided, false);
		ftr_event_fault(gen, &avoided->info, FTROUTE_FAULT_STATE_ALLOWED);
		release(avoided);
		changed = true;
	}
	if (changed)
		forget_routes(gen);
}

void ftr_avoided_move(struct ftr_generation *to, struct ftr_generation *from)
{
	struct avoided *avoided;

	list_splice_init(&from->avoided, &to->avoided);
	list_for_each_entry(avoided, &to->avoided, list)
		tell_source(to, avoided, true);
}

void ftr_avoided_free_all(struct ftr_generation *gen)
{
	struct avoided *avoided, *next;

	list_for_each_entry_safe(avoided, next, &gen->avoided, list)
		release(avoided);
}

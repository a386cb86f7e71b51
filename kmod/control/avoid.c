// SPDX-License-Identifier: GPL-2.0-only
#include "control/avoid.h"
#include "core/source/avoid.h"
#include "datapath/slowpath.h"
#include "node/events.h"
#include "node/extack.h"

struct avoided {
	struct list_head list;
	struct ftr_blob label;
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

/* Starts or stops avoiding the link. Packets that were held for a route ask again. */
static bool tell_source(struct ftr_generation *gen, const struct avoided *avoided, bool avoid)
{
	struct ftr_batch batch;
	bool done = true;

	ftr_slowpath_enter(&batch, gen->ftr);
	if (avoid)
		done = ftr_source_avoid(gen->source, ftr_blob_bytes(avoided->label),
					avoided->info.since);
	else
		ftr_source_allow(gen->source, avoided->info.link);
	ftr_slowpath_exit(&batch);
	return done;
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
	avoided = kmalloc(struct_size(avoided, note, note.len), GFP_KERNEL_ACCOUNT);
	if (!avoided)
		return ftr_no_memory(extack);
	avoided->label = *label;
	avoided->info = ftr_avoid_info(ftr_blob_bytes(*label), gen->table);
	avoided->info.since = ftr_now();
	avoided->note_len = note.len;
	if (note.len)
		memcpy(avoided->note, note.data, note.len);
	if (!tell_source(gen, avoided, true)) {
		kfree(avoided);
		return ftr_refuse(extack, -ENOSPC,
				  __stringify(FTR_MAX_AVOIDED) " links are avoided already");
	}
	label->data = NULL;
	list_add_tail(&avoided->list, &gen->avoided);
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

static void release(struct avoided *avoided)
{
	list_del(&avoided->list);
	kvfree(avoided->label.data);
	kfree(avoided);
}

void ftr_allow(struct ftr_generation *gen, const u32 *link)
{
	struct avoided *avoided, *next;

	list_for_each_entry_safe(avoided, next, &gen->avoided, list) {
		if (link && avoided->info.link != *link)
			continue;
		tell_source(gen, avoided, false);
		ftr_event_fault(gen, &avoided->info, FTROUTE_FAULT_STATE_ALLOWED);
		release(avoided);
	}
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

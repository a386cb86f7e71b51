/* SPDX-License-Identifier: GPL-2.0-only */
/* Forbidden-set routing (section 5.1): links whose labels the source is given. */
#ifndef FTR_CORE_SOURCE_AVOID_H
#define FTR_CORE_SOURCE_AVOID_H

#include "core/source/state.h"

/* Where each tree's entry is in a label, which may have an entry for every node. */
struct ftr_avoid_index {
	u32 count;
	struct ftr_avoid_entry {
		u32 tree;
		u32 offset;
	} entries[];
};

/* What an avoided link's label says of @tree; empty if the link is not in its subgraph. */
struct ftr_bytes ftr_avoided_cut(const struct ftr_avoided *avoided, u32 tree);

/* The link and the ends that a checked @label names. */
struct ftr_fault_info ftr_avoid_info(struct ftr_bytes label, const struct ftr_table *table);

/* Returns NULL, or what is wrong with a link's @label. It needs no lock. */
const char *ftr_avoid_check(struct ftr_bytes label, const struct ftr_table *table, u32 *link);

/* Builds the index of a checked @label in ftr_avoid_index_size() bytes. These need no lock. */
size_t ftr_avoid_index_size(struct ftr_bytes label, const struct ftr_table *table);
void ftr_avoid_index(struct ftr_bytes label, const struct ftr_table *table,
		     struct ftr_avoid_index *index);

/* Without an index, each lookup reads the link's label from its start. @index is borrowed. */
void ftr_avoided_set_index(struct ftr_source *source, u32 link,
			   const struct ftr_avoid_index *index);

/* These change the list of avoided links, and return false if it stays as it was. */
bool ftr_avoided_add(struct ftr_source *source, struct ftr_bytes label, u64 now);
bool ftr_avoided_remove(struct ftr_source *source, u32 link);

#endif

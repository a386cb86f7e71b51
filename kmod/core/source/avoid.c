// SPDX-License-Identifier: GPL-2.0-only
#include "core/source/avoid.h"

static const char *read_avoided(struct ftr_bytes label, const struct ftr_table *table,
				struct ftr_avoided *avoided)
{
	struct ftr_reader reader = ftr_reader(label);
	unsigned int version = ftr_read_magic(&reader, FTR_AVOID_MAGIC);

	*avoided = (struct ftr_avoided){ .info.avoided = true };
	if (version != FTR_AVOID_VERSION)
		return version ? "the label's format version is unknown" :
				 "this is not a link's label";
	if (ftr_read_u64(&reader) != table->params.fingerprint)
		return "the label belongs to another generation";
	avoided->info.link = ftr_read_varint(&reader, FTR_MAX_LINKS - 1);
	avoided->info.near = ftr_read_varint(&reader, table->params.nodes - 1);
	avoided->info.far = ftr_read_varint(&reader, table->params.nodes - 1);
	avoided->entries = ftr_read_bytes(&reader, reader.left);
	return reader.bad ? "the label is cut short or out of range" : NULL;
}

static bool read_entry(struct ftr_reader *reader, u32 *tree, struct ftr_bytes *cut)
{
	if (!reader->left)
		return false;
	*tree = ftr_read_varint(reader, U32_MAX);
	*cut = ftr_read_blob(reader, FTR_MAX_CUT_BYTES);
	return !reader->bad;
}

const char *ftr_avoid_check(struct ftr_bytes label, const struct ftr_table *table, u32 *link)
{
	struct ftr_avoided avoided;
	const char *problem = read_avoided(label, table, &avoided);
	struct ftr_reader reader = ftr_reader(avoided.entries);
	struct ftr_bytes cut;
	u64 least = 0;
	u32 tree;

	if (problem)
		return problem;
	if (label.len > FTR_MAX_AVOID_BYTES)
		return "the label is too large";
	for (; read_entry(&reader, &tree, &cut); least = tree + 1ULL)
		if (tree < least || !cut.len)
			ftr_read_fail(&reader);
	*link = avoided.info.link;
	return reader.bad ? "an entry of the label is damaged" : NULL;
}

struct ftr_fault_info ftr_avoid_info(struct ftr_bytes label, const struct ftr_table *table)
{
	struct ftr_avoided avoided;

	read_avoided(label, table, &avoided);
	return avoided.info;
}

/* Counts the entries of @label, and describes them in @entries unless that is NULL. */
static u32 list_entries(struct ftr_bytes label, const struct ftr_table *table,
			struct ftr_avoid_entry *entries)
{
	struct ftr_avoid_entry entry = {};
	struct ftr_avoided avoided;
	struct ftr_reader reader;
	struct ftr_bytes cut;
	u32 count;

	read_avoided(label, table, &avoided);
	reader = ftr_reader(avoided.entries);
	for (count = 0; read_entry(&reader, &entry.tree, &cut); count++) {
		if (entries)
			entries[count] = entry;
		entry.offset = avoided.entries.len - reader.left;
	}
	return count;
}

size_t ftr_avoid_index_size(struct ftr_bytes label, const struct ftr_table *table)
{
	return sizeof(struct ftr_avoid_index) +
	       list_entries(label, table, NULL) * sizeof(struct ftr_avoid_entry);
}

void ftr_avoid_index(struct ftr_bytes label, const struct ftr_table *table,
		     struct ftr_avoid_index *index)
{
	index->count = list_entries(label, table, index->entries);
}

/* The offset of the last entry that is not for a later tree than @tree, or 0. */
static u32 search_index(const struct ftr_avoid_index *index, u32 tree)
{
	u32 low = 0, high = index->count;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (index->entries[middle].tree <= tree)
			low = middle + 1;
		else
			high = middle;
	}
	return low ? index->entries[low - 1].offset : 0;
}

struct ftr_bytes ftr_avoided_cut(const struct ftr_avoided *avoided, u32 tree)
{
	struct ftr_reader reader = ftr_reader(avoided->entries);
	struct ftr_bytes cut;
	u32 found;

	if (avoided->index)
		ftr_read_bytes(&reader, search_index(avoided->index, tree));
	while (read_entry(&reader, &found, &cut) && found <= tree)
		if (found == tree)
			return cut;
	return (struct ftr_bytes){};
}

static struct ftr_avoided *find_avoided(struct ftr_source *source, u32 link)
{
	u32 i;

	for (i = 0; i < source->avoided_count; i++)
		if (source->avoided[i].info.link == link)
			return &source->avoided[i];
	return NULL;
}

bool ftr_avoided_add(struct ftr_source *source, struct ftr_bytes label, u64 now)
{
	struct ftr_avoided avoided;

	if (source->avoided_count == FTR_MAX_AVOIDED ||
	    read_avoided(label, source->table, &avoided) || find_avoided(source, avoided.info.link))
		return false;
	avoided.info.since = now;
	source->avoided[source->avoided_count++] = avoided;
	return true;
}

void ftr_avoided_set_index(struct ftr_source *source, u32 link,
			   const struct ftr_avoid_index *index)
{
	struct ftr_avoided *avoided = find_avoided(source, link);

	if (avoided)
		avoided->index = index;
}

bool ftr_avoided_remove(struct ftr_source *source, u32 link)
{
	struct ftr_avoided *avoided = find_avoided(source, link);

	if (avoided)
		*avoided = source->avoided[--source->avoided_count];
	return avoided;
}

// SPDX-License-Identifier: GPL-2.0-only
#include "core/source/dead_ends.h"

void ftr_samples_add(struct ftr_samples *samples, const struct ftr_header *header)
{
	unsigned int i;

	if (!ftr_spread_of(header) || samples->count == FTR_MAX_SAMPLES)
		return;
	for (i = 0; i < samples->count; i++)
		if (samples->flows[i] == ftr_flow(header))
			return;
	samples->flows[samples->count++] = ftr_flow(header);
}

void ftr_samples_rewind(struct ftr_samples *samples)
{
	samples->probed = 0;
	samples->met_fault = false;
}

bool ftr_samples_next(struct ftr_samples *samples)
{
	if (samples->probed >= samples->count)
		return false;
	if (samples->met_fault)
		samples->probed++;
	else
		samples->flows[samples->probed] = samples->flows[--samples->count];
	samples->met_fault = false;
	return samples->probed < samples->count;
}

struct interval {
	u32 first;
	u32 end;
};

static struct interval interval_of(const struct ftr_ranks *ranks)
{
	u32 first = be16_to_cpu(ranks->first);

	return (struct interval){ first, min_t(u32, first + be16_to_cpu(ranks->count), U16_MAX) };
}

/*
 * Joins the sorted intervals that touch. If there are still too many it joins the nearest two,
 * which moves some flows that need not move. Returns how many are left.
 */
static unsigned int coalesce(struct interval *all, unsigned int count)
{
	while (count > 1) {
		unsigned int nearest = 1, i;

		for (i = 2; i < count; i++)
			if ((int)(all[i].first - all[i - 1].end) <
			    (int)(all[nearest].first - all[nearest - 1].end))
				nearest = i;
		if (count <= FTR_MAX_DEAD_ENDS && all[nearest].first > all[nearest - 1].end)
			break;
		all[nearest - 1].end = max_t(u32, all[nearest - 1].end, all[nearest].end);
		for (i = nearest, count--; i < count; i++)
			all[i] = all[i + 1];
	}
	return count;
}

/* Returns false if @met is listed already. So the listed ranks only grow, and a round must end. */
static bool add(struct ftr_dead_ends *dead_ends, struct interval met)
{
	struct interval all[FTR_MAX_DEAD_ENDS + 1];
	unsigned int count, i;

	for (count = 0; count < FTR_MAX_DEAD_ENDS && dead_ends->all[count].count; count++) {
		all[count] = interval_of(&dead_ends->all[count]);
		if (all[count].first <= met.first && met.end <= all[count].end)
			return false;
	}
	for (i = count; i && all[i - 1].first > met.first; i--)
		all[i] = all[i - 1];
	all[i] = met;
	count = coalesce(all, count + 1);
	*dead_ends = (struct ftr_dead_ends){};
	for (i = 0; i < count; i++)
		dead_ends->all[i] = (struct ftr_ranks){ cpu_to_be16(all[i].first),
							cpu_to_be16(all[i].end - all[i].first) };
	return true;
}

bool ftr_dead_ends_learn(struct ftr_dead_ends *dead_ends, const struct ftr_table *table,
			 const struct ftr_header *header)
{
	const struct ftr_tree *tree = ftr_find_tree(table, be32_to_cpu(header->tree));
	const struct ftr_spread *spread = ftr_spread_of(header);
	struct interval met;

	if (!spread || !ftr_spread_is_long(header) || !tree ||
	    ftr_ranks_hold(&spread->met, tree->rank))
		return false;
	met = interval_of(&spread->met);
	return met.first < met.end && add(dead_ends, met);
}

void ftr_dead_ends_write(const struct ftr_dead_ends *dead_ends, struct ftr_header *header)
{
	__be16 mark = cpu_to_be16(FTR_LEG_SPREADS);

	memcpy((u8 *)header + ftr_word_offset(FTR_FIRST_LEG + FTR_LEG_PREVIOUS), &mark,
	       sizeof(mark));
	if (ftr_spread_is_long(header))
		ftr_spread_of(header)->dead_ends = *dead_ends;
}

// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "labels/chain.h"

static struct path_crossing crossing_of(const struct ftr_leg *leg)
{
	struct ftr_reader reader = ftr_reader(leg->crossing);
	struct ftr_crossing crossing;

	ftr_read_crossing(&reader, &crossing);
	return (struct path_crossing){
		.link = leg->link,
		.backwards = crossing.end[1].span.dfs == leg->to.span.dfs,
	};
}

enum ftr_answer find_chain(const struct ftr_query *query, u64 *length, struct label_result *result)
{
	size_t room = ftr_decode_room(query);
	void *work = xrealloc(NULL, room, 1);
	struct ftr_chain chain;
	enum ftr_answer answer = ftr_decode(query, work, room, &chain);

	if (answer == FTR_CONNECTED && chain.length < *length) {
		*length = chain.length;
		result->crossing_count = chain.leg_count - 1;
		result->crossings = xrealloc(result->crossings, result->crossing_count,
					     sizeof(*result->crossings));
		for (u32 i = 0; i < result->crossing_count; i++)
			result->crossings[i] = crossing_of(&chain.legs[i]);
	}
	free(work);
	return answer;
}

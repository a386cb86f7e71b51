// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "diff/changes.h"

/* Returns the facts of @facts that @other lacks, counting repeated ones. NULL ends the array. */
static const struct fact **subtract(const struct facts *facts, const struct facts *other)
{
	const struct fact **rest = xcalloc(facts->count + 1, sizeof(const struct fact *));
	size_t i = 0, j = 0, count = 0;

	while (i < facts->count) {
		int order = j == other->count ? -1 :
			    fact_compare_subjects(&facts->list[i], &other->list[j]) ?:
			    strcmp(facts->list[i].value, other->list[j].value);

		if (order < 0)
			rest[count++] = &facts->list[i];
		i += order <= 0;
		j += order >= 0;
	}
	return rest;
}

/* Every node has addresses, so they come and go only with their node. */
static bool is_implied(const struct change *change)
{
	enum fact_kind kind = (change->old ?: change->new)->kind;

	return (kind == FACT_ADDRESS6 || kind == FACT_ADDRESS4) && !(change->old && change->new);
}

struct change *changes_between(const struct facts *old, const struct facts *new, size_t *count)
{
	const struct fact **removed = subtract(old, new), **added = subtract(new, old);
	struct change *changes = NULL;

	*count = 0;
	for (size_t i = 0, j = 0; removed[i] || added[j];) {
		int order = !added[j] ? -1 : !removed[i] ? 1 :
			    fact_compare_subjects(removed[i], added[j]);
		struct change change = {
			.old = order <= 0 ? removed[i++] : NULL,
			.new = order >= 0 ? added[j++] : NULL,
		};

		if (!is_implied(&change))
			*array_push(changes, *count) = change;
	}
	free(removed);
	free(added);
	return changes;
}

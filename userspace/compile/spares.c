// SPDX-License-Identifier: GPL-2.0-only
/* Spare trees: a few more labelled spanning trees, among which probes find shorter detours. */
#include "base/memory.h"
#include "base/random.h"
#include "compile/plan.h"

void plan_spare_trees(struct plan *plan)
{
	const struct components *components = &plan->components;
	struct random random = { ~plan->options->seed };
	u32 nodes = plan->graph->node_count;
	u32 *tree_of = xcalloc(components->count, sizeof(u32));
	u32 *seen = xcalloc(components->count, sizeof(u32));

	for (u32 spare = 0; spare < plan->options->spares; spare++) {
		memset(seen, 0, components->count * sizeof(u32));
		for (u32 node = 0; node < nodes; node++) {
			const struct component *component = component_of(components, node);
			u32 number = components->of[node];

			/* Where there is no cycle there is no detour. */
			if (component->links < component->nodes)
				continue;
			if (!seen[number]++) {
				tree_of[number] = plan->tree_count;
				*array_push(plan->trees, plan->tree_count) = (struct labelled_tree){
					.count = component->nodes,
					.heaviest = component->heaviest,
					.scale = plan->scales - 1,
				};
			}
			if (!random_below(&random, seen[number]))
				plan->trees[tree_of[number]].root = node;
			plan_add_home(plan, node, (struct home){
				.tree = nodes + tree_of[number],
				.role = FTR_ROLE_SPARE,
				.scale = plan->scales - 1,
			});
		}
	}
	free(tree_of);
	free(seen);
}

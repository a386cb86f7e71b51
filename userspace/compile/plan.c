// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "compile/plan.h"

void plan_add_home(struct plan *plan, u32 node, struct home home)
{
	struct homes *homes = &plan->homes[node];

	for (u32 i = 0; i < homes->count; i++)
		if (homes->all[i].tree == home.tree)
			return;
	*array_push(homes->all, homes->count) = home;
}

void plan_init(struct plan *plan, const struct graph *graph, const struct compile_options *options)
{
	*plan = (struct plan){
		.graph = graph,
		.options = options,
		.homes = xcalloc(graph->node_count, sizeof(struct homes)),
		.level = xcalloc(graph->node_count, sizeof(u8)),
		.escape_labels = xcalloc(graph->node_count, sizeof(struct buffer)),
	};
	components_find(&plan->components, graph);
}

void plan_free(struct plan *plan)
{
	for (u32 node = 0; node < plan->graph->node_count; node++) {
		free(plan->homes[node].all);
		buffer_free(&plan->escape_labels[node]);
	}
	free(plan->escape_labels);
	bypasses_free(&plan->bypasses);
	for (u32 level = 0; level < plan->levels; level++)
		free(plan->reach[level]);
	for (u32 i = 0; i < plan->tree_count; i++)
		free(plan->trees[i].members);
	free(plan->trees);
	free(plan->homes);
	free(plan->level);
	components_free(&plan->components);
}

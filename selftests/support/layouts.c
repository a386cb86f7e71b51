// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "lab/layout/plan.h"
#include "support/layouts.h"
#include "topology/read.h"

void paper_lab_plan(struct paper_lab *lab, const char *topology, const struct paper_lab *old)
{
	static const struct layout nothing;
	struct layout *layout = &lab->layout;
	struct compile_options options;

	*lab = (struct paper_lab){};
	if (read_memory("topology", topology, strlen(topology), NULL, &layout->graph))
		abort();
	options = compile_defaults(layout->graph.node_count, 0);
	if (compile_in_memory(&lab->compiled, &layout->graph, &options))
		abort();
	layout->net = lab->compiled.net;
	plan_layout(layout, old ? &old->layout : &nothing, "ftr.paper.");
}

void paper_lab_free(struct paper_lab *lab)
{
	lab->layout.net = NULL;
	layout_free(&lab->layout);
	compiled_free(&lab->compiled);
}

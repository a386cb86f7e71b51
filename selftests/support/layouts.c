// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "compile/compile.h"
#include "lab/plan.h"
#include "read/read.h"
#include "support/layouts.h"

void paper_lab_plan(struct paper_lab *lab, const char *topology, const struct paper_lab *old)
{
	static const struct layout nothing;
	struct layout *layout = &lab->layout;
	struct compile_options options;
	size_t len;
	FILE *file;

	*lab = (struct paper_lab){};
	file = open_memstream(&lab->net, &len);
	if (!file || read_memory("topology", topology, strlen(topology), NULL, &layout->graph))
		abort();
	options = compile_defaults(layout->graph.node_count, 0);
	if (compile_graph(&layout->graph, &options, file) || fclose(file) ||
	    net_open_bytes("net", (struct ftr_bytes){ (u8 *)lab->net, len }, &layout->net))
		abort();
	plan_layout(layout, old ? &old->layout : &nothing, "ftr.paper.");
}

void paper_lab_free(struct paper_lab *lab)
{
	layout_free(&lab->layout);
	free(lab->net);
}

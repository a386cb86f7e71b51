// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "support/compiled.h"

int compile_in_memory(struct compiled *compiled, const struct graph *graph,
		      const struct compile_options *options)
{
	size_t len;
	FILE *file = open_memstream(&compiled->bytes, &len);
	int status = compile_graph(graph, options, file);

	fclose(file);
	return status ?: net_open_bytes("memory", (struct ftr_bytes){ (u8 *)compiled->bytes, len },
					&compiled->net);
}

void compiled_free(struct compiled *compiled)
{
	if (compiled->net)
		net_close(compiled->net);
	free(compiled->bytes);
	*compiled = (struct compiled){};
}

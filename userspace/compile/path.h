/* SPDX-License-Identifier: GPL-2.0-only */
/* A repair path, as it is put together hop by hop and written into a table. */
#ifndef COMPILE_PATH_H
#define COMPILE_PATH_H

#include "base/buffer.h"
#include "graph/graph.h"

struct path {
	u32 hops;
	u32 count;
	u16 ports[FTR_MAX_PATH_PORTS];
};

static inline void path_clear(struct path *path)
{
	path->hops = 0;
	path->count = 0;
}

/* Adds the hop out of @port of @node. Returns false if the path would be too long. */
static inline bool path_add(struct path *path, const struct graph *graph, u32 node, u16 port)
{
	/* A node of degree 2 sends the packet out of the port that it did not come in by. */
	if (!path->hops || graph_degree(graph, node) != 2) {
		if (path->count == FTR_MAX_PATH_PORTS)
			return false;
		path->ports[path->count++] = port;
	}
	return ++path->hops <= FTR_MAX_PATH_HOPS;
}

static inline void put_path(struct buffer *out, const struct path *path)
{
	put_varint(out, path->hops);
	put_varint(out, path->count);
	for (u32 i = 0; i < path->count; i++)
		put_varint(out, path->ports[i]);
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* A bypass is a short repair path from one end of a link to the other that avoids the link. */
#ifndef COMPILE_BYPASSES_H
#define COMPILE_BYPASSES_H

#include "base/buffer.h"
#include "compile/components.h"
#include "core/reader.h"

struct bypasses {
	struct ftr_bytes *of;	/* by arc; empty for a bridge, or if none is short enough */
	u32 most_ports;		/* in any of them */
	u32 nodes;
	struct buffer *stores;	/* by node: the bytes of those that its search found */
};

void bypasses_find(struct bypasses *bypasses, const struct graph *graph,
		   const struct components *components, u32 threads);
void bypasses_free(struct bypasses *bypasses);

#endif

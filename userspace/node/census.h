/* SPDX-License-Identifier: GPL-2.0-only */
/* Asks the network itself, by traces, which nodes a generation reaches. */
#ifndef NODE_CENSUS_H
#define NODE_CENSUS_H

#include "node/kernel.h"

enum finding {
	FOUND_REACHED,
	FOUND_LACKING,		/* it has not loaded the generation */
	FOUND_CUT_OFF,		/* it has, but answers only by the other one */
	FOUND_UNSURE,		/* it answers only by the other one, and is too old to say why */
	FOUND_SILENT,
};

struct missed_node {
	char *name;
	enum finding finding;
	const char *failure;	/* why the trace in the generation in question was not delivered */
};

struct census {
	u64 fingerprint;
	u32 nodes;			/* in the generation */
	u32 asked;			/* this node, and those in its directory */
	struct missed_node *missed;	/* those that were not reached */
	u32 missed_count;
};

/* Call census_free() in any case. */
int kernel_census(struct kernel *kernel, u64 fingerprint, struct census *census);
void census_free(struct census *census);

#endif

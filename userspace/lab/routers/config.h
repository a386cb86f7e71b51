/* SPDX-License-Identifier: GPL-2.0-only */
/* The daemons of each rival, and their configuration files. */
#ifndef LAB_ROUTERS_CONFIG_H
#define LAB_ROUTERS_CONFIG_H

#include <stdio.h>

#include "lab/layout/layout.h"

/* A rival's view of one node. */
struct rival_node {
	const struct layout *layout;
	const u32 *costs;	/* by link */
	u32 node;
};

struct rival_program {
	const char *name;
	const char *package;	/* in Debian */
	unsigned int routers;	/* a bit for each router that runs it */
	const char *const *argv;
	const char *socket;	/* if not NULL, the later daemons wait until this file exists */
	void (*configure)(const struct rival_node *config, FILE *file);
};

/* In the order in which they start. The last has no name. */
extern const struct rival_program rival_programs[];

/* The links' weights, scaled into the range of the rival's metric. free() them. */
u32 *config_costs(const struct layout *layout);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Which generations are loaded, and which is active. All of it needs RTNL. */
#ifndef FTR_CONTROL_GENERATIONS_H
#define FTR_CONTROL_GENERATIONS_H

#include "node/generation.h"

struct ftr_load {
	struct ftr_generation *gen;	/* set to NULL if it is kept */
	bool stage;
	unsigned int hello_interval;	/* 0 for no change */
	unsigned int hello_multiplier;
	int polls;			/* 1 or 0, or -1 for no change */
	bool changed;			/* the answer */
};

/* If it fails, all is as it was. */
int ftr_control_load(struct ftr_instance *ftr, struct ftr_load *load,
		     struct netlink_ext_ack *extack);

/* The generation that was active, if any, becomes @demoted. */
void ftr_control_activate(struct ftr_generation *gen, enum ftroute_generation_state demoted);

/* Unloads a generation that is neither active nor the last. */
void ftr_control_remove(struct ftr_generation *gen);

/* Frees all that the instance has. Its device is being unregistered. */
void ftr_control_stop(struct ftr_instance *ftr);

#endif

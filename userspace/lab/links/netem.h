/* SPDX-License-Identifier: GPL-2.0-only */
/* The delay, rate and loss of links. Each direction has a netem qdisc at its sending end. */
#ifndef LAB_LINKS_NETEM_H
#define LAB_LINKS_NETEM_H

#include "lab/links/netdev.h"

#define NETEM_ALL_LOST	1000000		/* a loss of 100% */

/* A change to what one end of a link sends. */
struct netem_change {
	u32 link;
	unsigned int end;
	unsigned int mask;	/* a bit for each quantity to set; the others keep their values */
	struct shape shape;
};

/* Gives all zeroes if the root qdisc of @netdev is not a netem. */
int netem_read(struct site *site, const char *interface, const struct netdev *netdev,
	       struct shape *shape);

/* Changes the end's netem, whoever has put it there, or adds one. Another qdisc is an error. */
int netem_set(const struct layout *layout, const struct netem_change *change);

/*
 * The same for links that are in use. A link falls silent for as long as its delay grows, so
 * a large increase is made in steps that hellos do not notice, and takes about twice its length.
 */
int netem_apply(const struct layout *layout, const struct netem_change *changes, u32 count);

#endif

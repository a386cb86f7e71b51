/* SPDX-License-Identifier: GPL-2.0-only */
/* Decides which links are tunnels, and gives each its UDP port and VNI. */
#ifndef COMPILE_TUNNELS_H
#define COMPILE_TUNNELS_H

#include "base/command.h"
#include "compile/options.h"

extern const struct flag tunnel_flags[];

/*
 * Sets the tunnel of each link of @graph, and fits the MTU of @options to them. A node runs two
 * generations at once, so a tunnel that @previous has keeps its number, and no other gets that.
 */
int tunnels_assign(const struct args *args, struct graph *graph, const struct graph *previous,
		   struct compile_options *options);

#endif

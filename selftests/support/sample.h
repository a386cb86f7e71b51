/* SPDX-License-Identifier: GPL-2.0-only */
/* The network that the core's fuzzers start from: a wheel, whose hub has light children. */
#ifndef SUPPORT_SAMPLE_H
#define SUPPORT_SAMPLE_H

#include "support/networks.h"

#define SAMPLE_NODES	12
#define SAMPLE_FROM	2
#define SAMPLE_TO	8

/* Compiles it, and adds to @dead three links that a packet between those two meets. */
void sample_network(struct network *network, bool sketches, struct link_set *dead);

#endif

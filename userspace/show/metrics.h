/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's state and counters in the text format of Prometheus. */
#ifndef SHOW_METRICS_H
#define SHOW_METRICS_H

#include <stdio.h>

#include "node/state.h"

/* @counters is from kernel_counters(), and is not read if no node is loaded. */
void metrics_write(FILE *file, const struct node_state *state, json_t *counters, size_t problems);

#endif

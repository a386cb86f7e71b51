/* SPDX-License-Identifier: GPL-2.0-only */
/* Says why a tunnel carries nothing. */
#ifndef NODE_TUNNEL_CHECK_H
#define NODE_TUNNEL_CHECK_H

#include "node/state.h"

/* Sets tunnel_cause for the ports and interfaces of @state on which nobody answers. */
void tunnels_diagnose(struct kernel *kernel, struct node_state *state);

#endif

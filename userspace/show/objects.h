/* SPDX-License-Identifier: GPL-2.0-only */
/* The JSON of `show` and `monitor`. docs/operating.md lists the keys. */
#ifndef SHOW_OBJECTS_H
#define SHOW_OBJECTS_H

#include "node/state.h"

/* @link_mtu is 0 if it is not known. */
json_t *port_object(const struct port_state *port, u32 link_mtu);
json_t *fault_object(const struct fault_state *fault);

/* Without its ports and faults. */
json_t *generation_object(const struct generation_state *generation);
json_t *node_object(const struct node_state *state);

#endif

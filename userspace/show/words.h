/* SPDX-License-Identifier: GPL-2.0-only */
/* The module's states in words: names for scripts, and sentences for people. */
#ifndef SHOW_WORDS_H
#define SHOW_WORDS_H

#include "node/state.h"

#define SPAN_BYTES 32

const char *state_name(enum ftroute_state state);

/* The same, but "suspect" or "drained" for such a port that is up. */
const char *port_state_name(const struct port_state *port);

/* These two return NULL for none. */
const char *suspicion_name(enum ftroute_suspicion suspicion);
const char *drain_name(enum ftroute_drain drain);

const char *cause_name(enum ftroute_cause cause);
const char *role_name(enum generation_role role);
const char *fault_state_name(enum ftroute_fault_state state);

/* "350 ms", "12 s", "3 min" and so on. Returns @text. */
const char *span_text(u64 ms, char text[SPAN_BYTES]);

/* These return a sentence to free(), or NULL if all is well. @link_mtu is 0 if unknown. */
char *port_problem(const struct port_state *port, u32 link_mtu);
char *interface_problem(const struct interface_state *interface);

/* "a -- b", with "#2" after one of several parallel links; free() it. */
char *fault_title(const struct fault_state *fault);

/* Why a learned link counts as dead; free() it. */
char *fault_cause_text(const struct fault_state *fault);

/* "drained: the node, eth1" or the like, to free(). NULL if nothing is drained here. */
char *drains_text(const struct node_state *state);

#endif

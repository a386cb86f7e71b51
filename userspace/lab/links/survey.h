/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a lab's links in the kernel, and of its ports in the module. */
#ifndef LAB_LINKS_SURVEY_H
#define LAB_LINKS_SURVEY_H

#include "lab/links/netem.h"
#include "node/state.h"

/* One end of a link, and what happens to the packets that it sends. */
struct link_end {
	struct netdev netdev;
	struct shape shape;
	bool muted;
};

struct survey {
	const struct layout *layout;
	struct link_end (*ends)[2];	/* by link */
	const char **node_states;	/* "up", "down" or "muted" */
	struct link_set dead;		/* that do not carry packets both ways */
};

/* Call survey_free() in any case. */
int survey_take(struct survey *survey, const struct layout *layout);
void survey_free(struct survey *survey);

/* "up", "down", "muted" or "missing", for what is sent at this end. */
const char *survey_state(const struct survey *survey, u32 link, unsigned int end);

/* Call node_state_free() in any case. */
int survey_node(const struct layout *layout, u32 node, struct node_state *state);

/* The layout's generation among those that a node has loaded, or NULL. */
const struct generation_state *survey_generation(const struct layout *layout,
						 const struct node_state *state);

/* The port of @link at @node, which is in @state; NULL if the layout is not loaded there. */
const struct port_state *survey_port(const struct layout *layout, const struct node_state *state,
				     u32 node, u32 link);

#endif

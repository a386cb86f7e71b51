/* SPDX-License-Identifier: GPL-2.0-only */
/* What can be done to a running lab. Doing it twice is the same as doing it once. */
#ifndef LAB_CONTROL_EVENT_H
#define LAB_CONTROL_EVENT_H

#include "lab/layout/layout.h"

enum event_kind {
	EVENT_LINK_DOWN,
	EVENT_LINK_UP,
	EVENT_MUTE,
	EVENT_UNMUTE,
	EVENT_NODE_DOWN,
	EVENT_NODE_UP,
	EVENT_AVOID,
	EVENT_ALLOW,
};

struct event {
	enum event_kind kind;
	struct named_links links;	/* free() their array in any case */
	u32 node;
	bool one_way;		/* from the end that was named first */
};

/* @words are U, V and the action, or V and the action, or U and V. */
int event_of_link(const struct layout *layout, char *const *words, bool one_way,
		  struct event *event);
int event_of_node(const struct layout *layout, char *const *words, struct event *event);
int event_of_avoid(const struct layout *layout, char *const *words, bool clear,
		   struct event *event);

int event_apply(const struct layout *layout, const struct event *event);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* What can be done to a running lab. Apart from a reboot, doing it twice changes nothing more. */
#ifndef LAB_CONTROL_EVENT_H
#define LAB_CONTROL_EVENT_H

#include "lab/layout/layout.h"

#define LINK_ACTIONS "down|cut|up|mute|unmute|delay TIME|rate RATE|loss PERCENT"
#define NODE_ACTIONS "down|cut|up|mute|unmute|reboot"

enum event_kind {
	EVENT_DOWN,
	EVENT_CUT,
	EVENT_UP,
	EVENT_MUTE,
	EVENT_UNMUTE,
	EVENT_REBOOT,		/* of a node */
	EVENT_SHAPE,		/* this and the rest are of links */
	EVENT_AVOID,
	EVENT_ALLOW,
};

/* Zero it before it is filled, and free() the array of links in any case. */
struct event {
	enum event_kind kind;
	struct named_links links;	/* none if the event is a node's */
	u32 node;
	bool one_way;			/* from the end that was named first */
	enum quantity quantity;		/* what EVENT_SHAPE sets, and to which value */
	u64 value;
};

/* Reads one of LINK_ACTIONS from @words, which end with NULL. The caller finds the links. */
int event_link_action(char *const *words, bool one_way, struct event *event);

/* @words are V and the action, or U and V. */
int event_of_node(const struct layout *layout, char *const *words, struct event *event);
int event_of_avoid(const struct layout *layout, char *const *words, bool clear,
		   struct event *event);

/* Adds the qdiscs that the event needs, so that this neither delays it nor disturbs traffic. */
int event_prepare(const struct layout *layout, const struct event *event);
int event_apply(const struct layout *layout, const struct event *event);

#endif

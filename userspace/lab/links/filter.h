/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Dropping all packets of an interface with tc filters, which leave its root qdisc alone.
 * A mute drops at the receiver's ingress, so the sender sees no error, and the packets that
 * are still in the sender's netem are lost as well.
 */
#ifndef LAB_LINKS_FILTER_H
#define LAB_LINKS_FILTER_H

#include "lab/layout/layout.h"

/* Each reason has a filter of its own, so that lifting one leaves the others in force. */
enum filter {
	FILTER_LINK,		/* the link is muted towards this interface */
	FILTER_NODE,		/* this interface's node is muted */
	FILTER_NEIGHBOR,	/* the node at the other end is muted */
	FILTER_EGRESS,		/* drops what is sent, and tells the sender so */
};

/*
 * Does the slow part of filter_set() in advance. The first call for an interface adds a
 * clsact qdisc, for which the kernel empties the interface's queue.
 */
int filter_prepare(struct site *site, const char *interface, enum filter filter);

/* Adds or removes a filter. It is no error if that has been done already. */
int filter_set(struct site *site, const char *interface, enum filter filter, bool on);

/* Whether a filter drops what arrives at the interface of this @index. */
int filter_mutes(struct site *site, const char *interface, u32 index, bool *muted);

/* Mutes or unmutes both directions of @link on behalf of the node at @end. */
int filter_node(const struct layout *layout, u32 link, unsigned int end, bool on);

#endif

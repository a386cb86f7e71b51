/* SPDX-License-Identifier: GPL-2.0-only */
/* Socket buffers that begin with the outer header. */
#ifndef FTR_NODE_PACKET_H
#define FTR_NODE_PACKET_H

#include "core/header.h"
#include "node/instance.h"

static inline struct ftr_header *ftr_header_of(const struct sk_buff *skb)
{
	return (struct ftr_header *)skb->data;
}

/* Allocates an IPv6 packet of @len uninitialised bytes. A failure is counted and returns NULL. */
struct sk_buff *ftr_packet_new(const struct ftr_instance *ftr, unsigned int headroom,
			       unsigned int len);

#endif

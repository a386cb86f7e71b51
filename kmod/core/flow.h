/* SPDX-License-Identifier: GPL-2.0-only */
/* The flow label of the outer header, which is all that the core knows of a packet's flow. */
#ifndef FTR_CORE_FLOW_H
#define FTR_CORE_FLOW_H

#include "core/header.h"

/* A label has 20 bits. Label 0 means that the packet belongs to no flow. */
#define FTR_MAX_FLOW 0xfffffU

static __always_inline u32 ftr_flow(const struct ftr_header *header)
{
	return be32_to_cpu(header->flow) & FTR_MAX_FLOW;
}

static inline void ftr_set_flow(struct ftr_header *header, u32 flow)
{
	header->flow = cpu_to_be32((be32_to_cpu(header->flow) & ~FTR_MAX_FLOW) | flow);
}

#endif

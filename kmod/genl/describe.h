/* SPDX-License-Identifier: GPL-2.0-only */
/* Put the attributes of an object, for dumps and events alike. Each returns 0 if they all fit. */
#ifndef FTR_GENL_DESCRIBE_H
#define FTR_GENL_DESCRIBE_H

#include "node/generation.h"

struct ftr_interface;

/* Puts @name as a string attribute, unless it is empty. */
int ftr_put_name(struct sk_buff *message, int type, struct ftr_bytes name);

/* These need RTNL. */
int ftr_describe_node(struct sk_buff *message, struct ftr_instance *ftr);
int ftr_describe_counters(struct sk_buff *message, struct ftr_instance *ftr);
int ftr_describe_generation(struct sk_buff *message, const struct ftr_generation *gen);
int ftr_describe_peer(struct sk_buff *message, const struct ftr_generation *gen, u32 peer);

/* These need port_lock. */
int ftr_describe_port(struct sk_buff *message, const struct ftr_generation *gen, u16 port);
int ftr_describe_port_counters(struct sk_buff *message, const struct ftr_generation *gen, u16 port);
int ftr_describe_interface(struct sk_buff *message, const struct ftr_interface *interface);

/* This needs RTNL if the link is avoided. */
int ftr_describe_fault(struct sk_buff *message, const struct ftr_generation *gen,
		       const struct ftr_fault_info *fault, enum ftroute_fault_state state);

#endif

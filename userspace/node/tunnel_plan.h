/* SPDX-License-Identifier: GPL-2.0-only */
/* The tunnels that one generation needs at one node. They are kept in the generation's note. */
#ifndef NODE_TUNNEL_PLAN_H
#define NODE_TUNNEL_PLAN_H

#include <net/if.h>

#include "graph/underlay.h"
#include "netfile/net.h"

/* The name of each tunnel's interface begins with this. */
#define TUNNEL_PREFIX "ftr-"

struct tunnel {
	struct link_tunnel id;
	struct underlay remote;
	char name[IF_NAMESIZE];
	char *neighbor;
};

/* All zeroes is a plan with no tunnels. */
struct tunnel_plan {
	struct tunnel *all;
	u32 count;
	u32 mtu;			/* as compiled */
	u8 public_key[KEY_BYTES];	/* of this node */
	char *key_path;			/* NULL if no tunnel is WireGuard */
};

/* Adds the tunnel at @node's end of @link, which must be one. */
int tunnel_plan_add(struct tunnel_plan *plan, struct net *net, u32 node, const struct link *link);

/* Returns NULL if no tunnel has that interface. */
const struct tunnel *tunnel_plan_find(const struct tunnel_plan *plan, const char *name);

void tunnel_plan_write(const struct tunnel_plan *plan, struct buffer *note);
void tunnel_plan_read(struct ftr_reader *reader, struct tunnel_plan *plan);
void tunnel_plan_free(struct tunnel_plan *plan);

#endif

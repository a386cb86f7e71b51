// SPDX-License-Identifier: GPL-2.0-only
#include <limits.h>
#include <stdio.h>

#include "base/memory.h"
#include "netfile/format.h"
#include "node/tunnel_plan.h"

static void name_interface(struct tunnel *tunnel)
{
	if (tunnel->id.kind == TUNNEL_VXLAN)
		snprintf(tunnel->name, sizeof(tunnel->name), TUNNEL_PREFIX "vx%u",
			 tunnel->id.vni & MAX_VNI);
	else
		snprintf(tunnel->name, sizeof(tunnel->name), TUNNEL_PREFIX "wg%u", tunnel->id.port);
}

int tunnel_plan_add(struct tunnel_plan *plan, struct net *net, u32 node, const struct link *link)
{
	struct node own = {}, other = {};
	int status = net_node(net, node, &own) ?:
		     net_node(net, link->end[link->end[0] == node], &other);

	if (!status && own.underlay && other.underlay) {
		struct tunnel *tunnel = array_push(plan->all, plan->count);

		tunnel->id = link->tunnel;
		tunnel->remote = *other.underlay;
		tunnel->neighbor = xstrdup(other.name);
		name_interface(tunnel);
		plan->mtu = net_summary(net)->params.mtu;
		memcpy(plan->public_key, own.underlay->key, KEY_BYTES);
	} else if (!status) {
		status = net_damaged(net, "a tunnel's end has no underlay address");
	}
	node_free(&own);
	node_free(&other);
	return status;
}

const struct tunnel *tunnel_plan_find(const struct tunnel_plan *plan, const char *name)
{
	for (u32 i = 0; i < plan->count; i++)
		if (!strcmp(plan->all[i].name, name))
			return &plan->all[i];
	return NULL;
}

void tunnel_plan_write(const struct tunnel_plan *plan, struct buffer *note)
{
	put_varint(note, plan->mtu);
	put_bytes(note, plan->public_key, KEY_BYTES);
	put_text(note, plan->key_path);
	put_varint(note, plan->count);
	for (u32 i = 0; i < plan->count; i++) {
		put_tunnel(note, &plan->all[i].id);
		put_underlay(note, &plan->all[i].remote);
		put_text(note, plan->all[i].neighbor);
	}
}

/* Returns NULL for an empty text. */
static char *read_text(struct ftr_reader *reader, size_t most)
{
	struct ftr_bytes text = ftr_read_blob(reader, most);

	return text.len ? xstrndup((const char *)text.data, text.len) : NULL;
}

void tunnel_plan_read(struct ftr_reader *reader, struct tunnel_plan *plan)
{
	plan->mtu = ftr_read_varint(reader, FTR_MAX_MTU);
	ftr_read_copy(reader, plan->public_key, KEY_BYTES);
	plan->key_path = read_text(reader, PATH_MAX);
	for (u32 left = ftr_read_varint(reader, U16_MAX); left && !reader->bad; left--) {
		struct tunnel *tunnel = array_push(plan->all, plan->count);

		read_tunnel(reader, &tunnel->id);
		read_underlay(reader, &tunnel->remote);
		tunnel->neighbor = read_text(reader, FTR_MAX_NAME);
		name_interface(tunnel);
		if (!tunnel->neighbor || (tunnel->id.kind != TUNNEL_VXLAN && !plan->key_path))
			ftr_read_fail(reader);
	}
}

void tunnel_plan_free(struct tunnel_plan *plan)
{
	for (u32 i = 0; i < plan->count; i++)
		free(plan->all[i].neighbor);
	free(plan->all);
	free(plan->key_path);
	*plan = (struct tunnel_plan){};
}

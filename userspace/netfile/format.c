// SPDX-License-Identifier: GPL-2.0-only
/* Each kind of record, written and read side by side. */
#include <math.h>

#include "base/memory.h"
#include "graph/underlay.h"
#include "netfile/format.h"

#define EXPONENT_BIAS 1024

void put_params(struct buffer *out, const struct ftr_params *params)
{
	put_bytes(out, FTR_TABLE_MAGIC, FTR_MAGIC_BYTES);
	put_varint(out, params->version);
	put_u64(out, params->fingerprint);
	put_u64(out, params->seed);
	put_varint(out, params->nodes);
	put_varint(out, params->siblings);
	put_varint(out, params->mtu);
	put_varint(out, params->header_bytes);
	put_varint(out, params->cut_bytes);
	if (params->version > 1) {
		put_varint(out, params->light_steps);
		put_varint(out, params->repairs);
		put_varint(out, params->first_twin_tree);
		if (params->first_twin_tree)
			put_u64(out, params->protected_classes);
	}
}

void put_directory_head(struct buffer *out, const struct ftr_params *params, u32 count)
{
	put_bytes(out, FTR_DIRECTORY_MAGIC, FTR_MAGIC_BYTES);
	put_varint(out, params->version);
	put_u64(out, params->fingerprint);
	put_varint(out, count);
}

static void put_prefix(struct buffer *out, const struct prefix *prefix)
{
	put_varint(out, prefix->family == AF_INET6);
	put_varint(out, prefix->len);
	put_bytes(out, prefix->address, prefix->family == AF_INET6 ? 16 : 4);
}

static void read_prefix(struct ftr_reader *reader, struct prefix *prefix)
{
	bool ipv6 = ftr_read_varint(reader, 1);

	*prefix = (struct prefix){ .family = ipv6 ? AF_INET6 : AF_INET };
	prefix->len = ftr_read_varint(reader, ipv6 ? 128 : 32);
	ftr_read_copy(reader, prefix->address, ipv6 ? 16 : 4);
}

static void put_tally(struct buffer *out, const struct tally *tally)
{
	put_varint(out, tally->count);
	put_varint(out, tally->sum);
	put_varint(out, tally->max);
}

static void read_tally(struct ftr_reader *reader, struct tally *tally)
{
	tally->count = ftr_read_varint(reader, INT64_MAX);
	tally->sum = ftr_read_varint(reader, INT64_MAX);
	tally->max = ftr_read_varint(reader, INT64_MAX);
}

void put_summary(struct buffer *out, const struct net_summary *summary)
{
	const u64 numbers[] = {
		summary->links, summary->components, summary->bridges, summary->k, summary->f,
		summary->header_faults, summary->spares, summary->scales, summary->cover_trees,
		summary->direct, summary->forced_sketches, summary->geographic,
		summary->exponent + EXPONENT_BIAS, summary->lightest, summary->sketches,
		summary->directory_bytes,
	};

	put_params(out, &summary->params);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		put_varint(out, numbers[i]);
	put_prefix(out, &summary->pool6);
	put_prefix(out, &summary->pool4);
	put_tally(out, &summary->table_bytes);
	put_tally(out, &summary->treeside_bytes);
	put_tally(out, &summary->node_label_bytes);
	put_tally(out, &summary->link_label_bytes);
	if (summary->params.version > 1) {
		put_varint(out, summary->escape_trees);
		put_varint(out, summary->survives_node);
		put_varint(out, summary->multipath);
		put_varint(out, 0);	/* extensions */
	}
}

void read_summary(struct ftr_reader *reader, struct net_summary *summary)
{
	if (ftr_read_params(reader, &summary->params))
		ftr_read_fail(reader);
	summary->links = ftr_read_varint(reader, FTR_MAX_LINKS);
	summary->components = ftr_read_varint(reader, summary->params.nodes);
	summary->bridges = ftr_read_varint(reader, summary->links);
	summary->k = ftr_read_varint(reader, U16_MAX);
	summary->f = ftr_read_varint(reader, FTR_MAX_F);
	summary->header_faults = ftr_read_varint(reader, summary->f);
	summary->spares = ftr_read_varint(reader, U16_MAX);
	summary->scales = ftr_read_varint(reader, FTR_MAX_SCALE + 1);
	summary->cover_trees = ftr_read_varint(reader, U32_MAX);
	summary->direct = ftr_read_varint(reader, DIRECT_NONE);
	summary->forced_sketches = ftr_read_varint(reader, 1);
	summary->geographic = ftr_read_varint(reader, 1);
	summary->exponent = (int)ftr_read_varint(reader, 2ULL * EXPONENT_BIAS) - EXPONENT_BIAS;
	summary->lightest = ftr_read_varint(reader, FTR_MAX_WEIGHT);
	summary->sketches = ftr_read_varint(reader, INT64_MAX);
	summary->directory_bytes = ftr_read_varint(reader, INT64_MAX);
	read_prefix(reader, &summary->pool6);
	read_prefix(reader, &summary->pool4);
	read_tally(reader, &summary->table_bytes);
	read_tally(reader, &summary->treeside_bytes);
	read_tally(reader, &summary->node_label_bytes);
	read_tally(reader, &summary->link_label_bytes);
	if (summary->params.version > 1) {
		summary->escape_trees = ftr_read_varint(reader, U16_MAX);
		summary->survives_node = ftr_read_varint(reader, 1);
		summary->multipath = ftr_read_varint(reader, 1);
	}
}

static void put_double(struct buffer *out, double value)
{
	u64 bits;

	memcpy(&bits, &value, sizeof(bits));
	put_u64(out, bits);
}

static double read_double(struct ftr_reader *reader)
{
	u64 bits = ftr_read_u64(reader);
	double value;

	memcpy(&value, &bits, sizeof(value));
	if (!isfinite(value))
		ftr_read_fail(reader);
	return value;
}

void put_underlay(struct buffer *out, const struct underlay *underlay)
{
	put_prefix(out, &underlay->address);
	put_varint(out, underlay->has_key);
	if (underlay->has_key)
		put_bytes(out, underlay->key, KEY_BYTES);
}

void read_underlay(struct ftr_reader *reader, struct underlay *underlay)
{
	read_prefix(reader, &underlay->address);
	if (underlay->address.len != family_bits(underlay->address.family))
		ftr_read_fail(reader);
	underlay->has_key = ftr_read_varint(reader, 1);
	if (underlay->has_key)
		ftr_read_copy(reader, underlay->key, KEY_BYTES);
}

void put_tunnel(struct buffer *out, const struct link_tunnel *tunnel)
{
	put_varint(out, tunnel->kind);
	if (tunnel->kind)
		put_varint(out, tunnel->port);
	if (tunnel->kind == TUNNEL_VXLAN)
		put_varint(out, tunnel->vni);
}

void read_tunnel(struct ftr_reader *reader, struct link_tunnel *tunnel)
{
	tunnel->kind = ftr_read_varint(reader, TUNNEL_KINDS - 1);
	if (tunnel->kind)
		tunnel->port = ftr_read_varint(reader, U16_MAX);
	if (tunnel->kind == TUNNEL_VXLAN)
		tunnel->vni = ftr_read_varint(reader, MAX_VNI);
}

/* The name is terminated, so that it can be used where it lies. */
void put_node(struct buffer *out, u32 version, const struct node *node, u32 component)
{
	put_text(out, node->name);
	put_u8(out, 0);
	put_varint(out, component);
	put_bytes(out, &node->address6, sizeof(node->address6));
	put_bytes(out, &node->address4, sizeof(node->address4));
	put_varint(out, node->placed);
	if (node->placed) {
		put_double(out, node->x);
		put_double(out, node->y);
	}
	put_varint(out, node->prefix_count);
	for (u32 i = 0; i < node->prefix_count; i++)
		put_prefix(out, &node->prefixes[i]);
	if (version == 1)
		return;
	put_varint(out, node->underlay && node->underlay->address.family);
	if (node->underlay && node->underlay->address.family)
		put_underlay(out, node->underlay);
}

void read_node_head(struct ftr_reader *reader, const char **name, u32 *component)
{
	u8 end;

	*name = (const char *)ftr_read_name(reader).data;
	ftr_read_copy(reader, &end, 1);
	if (end)
		ftr_read_fail(reader);
	*component = ftr_read_varint(reader, FTR_MAX_NODES - 1);
}

void read_node(struct ftr_reader *reader, u32 version, struct node *node)
{
	const char *name;
	u32 component, count;

	*node = (struct node){};
	read_node_head(reader, &name, &component);
	ftr_read_copy(reader, &node->address6, sizeof(node->address6));
	ftr_read_copy(reader, &node->address4, sizeof(node->address4));
	node->placed = ftr_read_varint(reader, 1);
	if (node->placed) {
		node->x = read_double(reader);
		node->y = read_double(reader);
	}
	for (count = ftr_read_varint(reader, reader->left); count && !reader->bad; count--)
		read_prefix(reader, array_push(node->prefixes, node->prefix_count));
	if (version > 1 && ftr_read_varint(reader, 1)) {
		node->underlay = xcalloc(1, sizeof(*node->underlay));
		read_underlay(reader, node->underlay);
	}
	if (!reader->bad) {
		node->name = xstrdup(name);
		return;
	}
	node_free(node);
	*node = (struct node){};
}

void put_link(struct buffer *out, u32 version, const struct link *link)
{
	put_varint(out, link->end[0]);
	put_varint(out, link->end[1]);
	put_varint(out, link->weight);
	put_text(out, link->interface[0]);
	put_text(out, link->interface[1]);
	if (version > 1) {
		put_varint(out, link->delay_us);
		put_varint(out, link->rate_bps);
		put_varint(out, link->loss_ppm);
		put_tunnel(out, &link->tunnel);
	}
}

void read_link(struct ftr_reader *reader, const struct ftr_params *params, struct link *link)
{
	struct ftr_bytes names[2];

	*link = (struct link){};
	link->end[0] = ftr_read_varint(reader, params->nodes - 1);
	link->end[1] = ftr_read_varint(reader, params->nodes - 1);
	link->weight = ftr_read_varint(reader, FTR_MAX_WEIGHT);
	names[0] = ftr_read_blob(reader, FTR_MAX_NAME);
	names[1] = ftr_read_blob(reader, FTR_MAX_NAME);
	if (params->version > 1) {
		link->delay_us = ftr_read_varint(reader, U32_MAX);
		link->rate_bps = ftr_read_varint(reader, INT64_MAX);
		link->loss_ppm = ftr_read_varint(reader, 1000000);
		read_tunnel(reader, &link->tunnel);
	}
	if (link->end[0] == link->end[1] || !link->weight)
		ftr_read_fail(reader);
	for (int side = 0; side < 2 && !reader->bad; side++)
		if (names[side].len)
			link->interface[side] = xstrndup((const char *)names[side].data,
							 names[side].len);
}

// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "graph/prefix.h"
#include "netfile/shares.h"

void put_shares(struct buffer *out, const struct node *node)
{
	struct buffer list = {};

	for (u32 i = 0; i < node->share_count; i++) {
		const struct share *share = &node->shares[i];

		put_varint(&list, share->number);
		put_varint(&list, share->prefix.family == AF_INET6);
		put_varint(&list, share->prefix.len);
		put_bytes(&list, share->prefix.address, family_bits(share->prefix.family) / 8);
		put_varint(&list, share->preference);
		put_text(&list, share->interface);
	}
	put_blob(out, list.data, list.len);
	buffer_free(&list);
}

void read_shares(struct ftr_reader *reader, struct node *node)
{
	struct ftr_reader list = ftr_reader(ftr_read_blob(reader, reader->left));
	struct ftr_share read;

	for (u32 least = 0; ftr_read_share(&list, &read); least = read.number + 1) {
		struct share *share = array_push(node->shares, node->share_count);

		if (read.number < least)
			ftr_read_fail(reader);
		share->prefix.family = read.prefix.ipv6 ? AF_INET6 : AF_INET;
		share->prefix.len = read.prefix.len;
		memcpy(share->prefix.address, read.prefix.address, sizeof(read.prefix.address));
		share->preference = read.preference;
		share->number = read.number;
		if (read.interface.len)
			memcpy(share->interface, read.interface.data, read.interface.len);
	}
	if (list.bad)
		ftr_read_fail(reader);
}

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The layout of a NET file, as docs/formats.md gives it:
 *
 *   magic and version | lists | the lists' indexes | checksums | trailer
 *
 * A list is a run of records, and its index holds their offsets and its end.
 * All before the checksums is covered by them, block by block.
 */
#ifndef NETFILE_FORMAT_H
#define NETFILE_FORMAT_H

#include "netfile/net.h"

#define NET_MAGIC	"FTRNET"
#define NET_BLOCK	16384

enum net_list {
	NET_NODES,
	NET_NAME_ORDER,		/* node numbers, by strcmp() of their names */
	NET_LINKS,
	NET_TABLES,		/* less the parameters, which the summary has */
	NET_PEERS,
	NET_SUMMARY,		/* one record */
	NET_LISTS,
};

struct net_head {
	char magic[6];
	__le16 version;
} __packed;

struct net_trailer {
	struct {
		__le64 index;
		__le64 count;
	} __packed lists[NET_LISTS];
	__le64 covered;		/* bytes before the checksums */
	__le64 checksum;	/* of the checksums and the fields above */
} __packed;

/* These write what ftr_read_params() reads, and the start of a directory. */
void put_params(struct buffer *out, const struct ftr_params *params);
void put_directory_head(struct buffer *out, const struct ftr_params *params, u32 count);

/* The records that only the tool reads. After a failed read there is nothing to free. */
void put_summary(struct buffer *out, const struct net_summary *summary);
void read_summary(struct ftr_reader *reader, struct net_summary *summary);
void put_node(struct buffer *out, u32 version, const struct node *node, u32 component);
void read_node_head(struct ftr_reader *reader, const char **name, u32 *component);
void read_node(struct ftr_reader *reader, u32 version, struct node *node);
void put_link(struct buffer *out, u32 version, const struct link *link);
void read_link(struct ftr_reader *reader, const struct ftr_params *params, struct link *link);
void put_underlay(struct buffer *out, const struct underlay *underlay);
void read_underlay(struct ftr_reader *reader, struct underlay *underlay);
void put_tunnel(struct buffer *out, const struct link_tunnel *tunnel);
void read_tunnel(struct ftr_reader *reader, struct link_tunnel *tunnel);

/* Record @index of @list, checked: as bytes, or to be read. */
int net_record(struct net *net, enum net_list list, u32 index, struct ftr_bytes *record);
int net_read(struct net *net, enum net_list list, u32 index, struct ftr_reader *reader);

/* Fails with the file's name, and @what is wrong with it. */
int net_damaged(const struct net *net, const char *what);

#endif

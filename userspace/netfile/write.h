/* SPDX-License-Identifier: GPL-2.0-only */
/* Writing a NET file, from start to end with no seeking. The caller checks the stream. */
#ifndef NETFILE_WRITE_H
#define NETFILE_WRITE_H

#include <stdio.h>

#include "netfile/format.h"

struct net_writer;

struct net_writer *net_write_begin(FILE *file, u32 version);

/* The lists of nodes and links. @component is by node. */
void net_write_topology(struct net_writer *writer, const struct graph *graph, const u32 *component);

/* Lists are written in their order. */
void net_write_record(struct net_writer *writer, enum net_list list, const struct buffer *record);

/* Gives @summary its fingerprint, a hash of all the content, and frees the writer. */
void net_write_end(struct net_writer *writer, struct net_summary *summary);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Two nodes and some dead links, as a command line or a line of JSON names them. */
#ifndef SIM_QUESTION_H
#define SIM_QUESTION_H

#include <jansson.h>

#include "base/command.h"
#include "graph/owner_set.h"
#include "netfile/net.h"

struct question {
	u32 from;
	u32 to;			/* NO_NODE for an address that has several owners, or none */
	u32 flow;		/* the flow label, or 0 */
	u32 flow_count;		/* with --all-paths, the labels from 1 to this are asked about */
	bool protect;		/* the packet is sent as twins */
	struct link_set dead;
	struct owner_set owners;	/* if it has several */
};

/* --fail and --fail-node. */
extern const struct flag fail_flags[];

/* --flow, --all-paths and --flows. */
extern const struct flag flow_flags[];
bool has_flow_flags(const struct args *args);

/* Sets *@flow and *@count as in a question. */
int flows_from_args(const struct args *args, u32 *flow, u32 *count);

/* Adds the links that those flags name. */
int dead_from_args(struct net *net, const struct args *args, struct link_set *dead);

/* The operands are NET S T. Free the dead links whatever it returns. */
int question_from_args(struct net *net, const struct args *args, struct question *question);

/* The same with --withdrawn, and T may be an address. These two always need question_free(). */
int question_from_trace_args(struct net *net, const struct graph *graph, const struct args *args,
			     struct question *question);

/* It needs "from", and "to" or "address". */
int question_from_json(struct net *net, const struct graph *graph, json_t *object,
		       struct question *question);

void question_free(struct question *question);

#endif

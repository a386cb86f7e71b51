/* SPDX-License-Identifier: GPL-2.0-only */
/* What a labelling scheme provides: the bodies of its labels, and their decoding. */
#ifndef LABELS_SCHEME_H
#define LABELS_SCHEME_H

#include "base/error.h"
#include "core/decode/decode.h"
#include "labels/envelope.h"
#include "netfile/net.h"

/* Where a succinct path leaves its tree for one link. */
struct jump {
	u32 link;		/* as the scheme numbers them */
	bool backwards;		/* from end 1 to end 0 */
};

struct finding {
	enum scheme scheme;
	enum ftr_answer answer;	/* never FTR_DAMAGED */
	/* If connected: */
	double distance;	/* distance labels only; in the units of the topology file */
	struct jump *jumps;	/* not with cycle labels */
	u32 jump_count;
};

/* The labels are sound, and of one network and scheme: two nodes', then links'. */
struct label_list {
	const struct label *labels;
	size_t count;
};

#define FIRST_FAULT 2

struct scheme_ops {
	/* Sets the state that the next four are given. */
	int (*open)(struct net *net, void **state);
	void (*close)(void *state);
	int (*put_node)(void *state, u32 node, struct buffer *out);
	int (*put_links)(void *state, const struct link_set *links, struct buffer *out);
	int (*link_ends)(void *state, u32 link, u32 ends[2]);
	/* The finding starts as FTR_DISCONNECTED. */
	int (*decode)(const struct label_list *question, struct finding *finding);
};

extern const struct scheme_ops cycle_scheme, sketch_scheme, distance_scheme;

/* Whether label @index is of the component that the question starts in. */
static inline bool within_reach(const struct label_list *question, size_t index)
{
	return question->labels[index].component == question->labels[0].component;
}

/* For a label whose checksum is right, but whose body is not. */
static inline int malformed_label(size_t index)
{
	error_set("the label is malformed");
	return blame_label(index);
}

static inline int labels_contradict(void)
{
	return fail(STATUS_INPUT, "the labels are malformed, or contradict each other");
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Each labelling scheme writes and decodes the bodies of its own labels. */
#ifndef LABELS_SCHEME_H
#define LABELS_SCHEME_H

#include "base/error.h"
#include "core/decode/decode.h"
#include "labels/envelope.h"
#include "netfile/net.h"

/* At a crossing, a succinct path leaves its tree for one link. */
struct path_crossing {
	u32 link;		/* This is a bundle's number, except in the distance scheme. */
	bool backwards;		/* The path goes from end 1 to end 0. */
};

struct label_result {
	enum scheme scheme;
	enum ftr_answer answer;	/* It is never FTR_DAMAGED, which is an error instead. */

	/* The remaining fields are set only if the nodes are connected. */
	double distance;	/* Distance labels give this, in the topology file's units. */
	struct path_crossing *crossings;	/* Cycle labels give none. */
	u32 crossing_count;
};

/*
 * The labels of the two nodes come first, followed by those of the dead links. All have valid
 * checksums, and belong to the same network and scheme.
 */
struct label_list {
	const struct label *labels;
	size_t count;
};

#define FIRST_FAULT 2

struct scheme_ops {
	/* This creates the state that is passed to the next four operations. */
	int (*open)(struct net *net, void **state);
	void (*close)(void *state);
	int (*put_node)(void *state, u32 node, struct buffer *out);
	int (*put_links)(void *state, const struct link_set *links, struct buffer *out);
	int (*link_ends)(void *state, u32 link, u32 ends[2]);
	/* On entry, the result's answer is FTR_DISCONNECTED. */
	int (*decode)(const struct label_list *question, struct label_result *result);
};

extern const struct scheme_ops cycle_scheme, sketch_scheme, distance_scheme;

/* Returns true if label @index belongs to the same component as the source. */
static inline bool in_source_component(const struct label_list *question, size_t index)
{
	return question->labels[index].component == question->labels[0].component;
}

/* Reports a label whose checksum is correct but whose body cannot be parsed. */
static inline int malformed_label(size_t index)
{
	error_set("the label is malformed");
	return fail_at_label(index);
}

static inline int labels_contradict(void)
{
	return fail(STATUS_INPUT, "the labels are malformed, or contradict each other");
}

#endif

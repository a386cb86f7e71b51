/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts that the labels of nodes and links are made of. See docs/formats.md. */
#ifndef FTR_CORE_LABEL_H
#define FTR_CORE_LABEL_H

#include "core/bounds.h"
#include "core/reader.h"

/* A light child has at most a fifth of its parent's nodes, so no path has more light steps. */
#define FTR_MAX_LIGHT		12
#define FTR_MAX_STEP_BYTES	(FTR_MAX_LIGHT * (1 + FTR_MAX_F) * 3)
#define FTR_MAX_SCALE		63
#define FTR_MAX_NODE_LABEL	(1U << 18)

/* An ancestry label: a node's subtree is the DFS numbers [dfs, dfs + size). */
struct ftr_span {
	u32 dfs;
	u32 size;
	u64 depth;		/* weights from the root */
};

/*
 * A Thorup-Zwick tree label. Each light step from the root is a port and, in a
 * labelled tree, its sibling ports, each as the difference from the one before.
 */
struct ftr_place {
	struct ftr_span span;
	struct ftr_bytes steps;
};

/* The extended identifier of a link outside the tree. */
struct ftr_crossing {
	struct ftr_bytes bytes;	/* all of it, as serialised */
	u32 link;
	u64 weight;
	u16 port[2];
	struct ftr_place end[2];
};

/* What a link's label says of one tree. */
enum ftr_form {
	FTR_FORM_LIST = 1,	/* two spans, then the crossings that leave the subtree */
	FTR_FORM_SKETCH,	/* two spans, then a sketch of those */
	FTR_FORM_CROSSING,	/* not a tree link: its own extended identifier */
	FTR_FORM_RANGE,		/* a direct tree's link: the span below it */
};

enum ftr_role {
	FTR_ROLE_DIRECT,
	FTR_ROLE_HOME,		/* holds the node's ball of some scale */
	FTR_ROLE_TOP,		/* the last home tree: holds the component and all its links */
	FTR_ROLE_SPARE,		/* does too */
};

/* A node's label is a run of these, by rising role and scale. */
struct ftr_home {
	enum ftr_role role;
	u8 scale;		/* the first at which this is the home tree */
	u32 tree;
	struct ftr_place place;
};

static inline bool ftr_span_holds(const struct ftr_span *span, u32 dfs)
{
	return dfs - span->dfs < span->size;
}

/* An upper bound on the length of the tree path between two nodes. */
static inline u64 ftr_span_distance(const struct ftr_span *a, const struct ftr_span *b)
{
	if (ftr_span_holds(a, b->dfs) || ftr_span_holds(b, a->dfs))
		return a->depth > b->depth ? a->depth - b->depth : b->depth - a->depth;
	return a->depth + b->depth;
}

/* A node's name: not empty, not too long, and free of control characters. */
bool ftr_name_valid(struct ftr_bytes name);
struct ftr_bytes ftr_read_name(struct ftr_reader *reader);

void ftr_read_span(struct ftr_reader *reader, struct ftr_span *span);
void ftr_read_place(struct ftr_reader *reader, struct ftr_place *place);
void ftr_read_crossing(struct ftr_reader *reader, struct ftr_crossing *crossing);

/* Returns false at the end of the label, or if it is damaged. */
bool ftr_read_home(struct ftr_reader *reader, struct ftr_home *home);

/* The number of light steps, or -1 if they don't parse. */
int ftr_count_steps(struct ftr_bytes steps, unsigned int siblings);

#endif

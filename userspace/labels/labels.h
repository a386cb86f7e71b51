/* SPDX-License-Identifier: GPL-2.0-only */
/* Labels that stand alone, and the decoder that sees nothing else. See docs/labels.md. */
#ifndef LABELS_LABELS_H
#define LABELS_LABELS_H

#include "labels/scheme.h"

/* Ends with NULL. */
extern const char *const scheme_names[];

/* Makes the labels of one network in one scheme. */
struct labeller;

int labeller_new(struct net *net, enum scheme scheme, struct labeller **labeller);
void labeller_free(struct labeller *labeller);

/* These replace what @label holds. @links is not empty, and all of them join the same two nodes. */
int label_node(struct labeller *labeller, u32 node, struct buffer *label);
int label_links(struct labeller *labeller, const struct link_set *links, struct buffer *label);

/* The nodes that @jump leaves and reaches. */
int jump_ends(struct labeller *labeller, const struct jump *jump, u32 ends[2]);

/*
 * @labels are those of the two nodes and then of the dead links, @count in all.
 * Free the finding's jumps in any case.
 */
int labels_decode(const struct ftr_bytes *labels, size_t count, struct finding *finding);

#endif

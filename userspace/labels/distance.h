/* SPDX-License-Identifier: GPL-2.0-only */
/* What the making and the decoding of distance labels (section 4) share. */
#ifndef LABELS_DISTANCE_H
#define LABELS_DISTANCE_H

#include "labels/scheme.h"

/* A power of ten is stored plus this, which is beyond the range of a double. */
#define EXPONENT_BIAS 1024

/* In place of a role: the tree holds the node, but is not among its own. */
#define ROLE_MEMBER 0

int distance_decode(const struct label_list *question, struct finding *finding);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder and the decoder of distance labels (section 4 of the paper) share this. */
#ifndef LABELS_DISTANCE_H
#define LABELS_DISTANCE_H

#include "labels/scheme.h"

/* The decimal exponent is stored with this bias, which exceeds the range of a double. */
#define EXPONENT_BIAS 1024

/* This role means that the node is in the tree, but its label does not list the tree. */
#define ROLE_MEMBER 0

int distance_decode(const struct label_list *question, struct label_result *result);

#endif

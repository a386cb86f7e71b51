/* SPDX-License-Identifier: GPL-2.0-only */
/* The core's decoder, as the sketch and distance schemes use it. */
#ifndef LABELS_CHAIN_H
#define LABELS_CHAIN_H

#include "labels/labels.h"

/*
 * Decodes @query. If that gives a chain shorter than *@length, it sets that and
 * the finding's jumps.
 */
enum ftr_answer find_chain(const struct ftr_query *query, u64 *length, struct finding *finding);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* The sketch and distance schemes call the routers' decoder through this wrapper. */
#ifndef LABELS_CHAIN_H
#define LABELS_CHAIN_H

#include "labels/labels.h"

/*
 * Decodes @query. If the resulting chain of legs is shorter than *@length, this updates *@length
 * and replaces the crossings in @result.
 */
enum ftr_answer find_chain(const struct ftr_query *query, u64 *length, struct label_result *result);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Limits reports, fetches and notices. Otherwise every packet at a dead link would cause one. */
#ifndef FTR_DATAPATH_RATELIMIT_H
#define FTR_DATAPATH_RATELIMIT_H

#include "core/header.h"
#include "node/instance.h"

#define FTR_REPORT_RATE		4000	/* packets a second */
#define FTR_REPORT_BURST	1000	/* packets; the pieces of one label may exceed it */
#define FTR_REPORT_REPEAT_MS	10

void ftr_ratelimit_init(struct ftr_ratelimit *ratelimit);

/* Whether the source of @header may be told of its dead link now. */
bool ftr_ratelimit_allows(struct ftr_instance *ftr, const struct ftr_header *header);
void ftr_ratelimit_charge(struct ftr_ratelimit *ratelimit, unsigned int packets);

#endif

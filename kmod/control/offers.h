/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Keeps the node's offers of its shared prefixes in step with requests and with its interfaces.
 * A prefix follows the interface that the directory names. If that names none, it follows any
 * interface with an address whose subnet is the prefix, once there has been one.
 */
#ifndef FTR_CONTROL_OFFERS_H
#define FTR_CONTROL_OFFERS_H

#include "node/offer.h"

int ftr_offers_start(void);
void ftr_offers_stop(void);

/* The other functions need RTNL. */

/* Fills in the offers of a generation that is about to be installed, from those that are loaded. */
void ftr_offers_prepare(struct ftr_generation *gen);

/* Withdraws or offers @prefix, or with NULL all, in both generations. False if none has it. */
bool ftr_offers_set(struct ftr_instance *ftr, const struct ftr_prefix *prefix, bool withdrawn);

#endif

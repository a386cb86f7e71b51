/* SPDX-License-Identifier: GPL-2.0-only */
/* The limit on reports and fetches, which a stream at a dead link would otherwise multiply. */
#ifndef FTR_LIMITER_H
#define FTR_LIMITER_H

#include <linux/spinlock.h>

#define FTR_REPORT_RATE		4000	/* packets a second */
#define FTR_REPORT_BURST	1000	/* packets; a label that is begun is finished */
#define FTR_REPORT_REPEAT_MS	10

struct ftr_header;
struct ftr_instance;

struct ftr_limiter {
	spinlock_t lock;	/* guards the rest; nothing is taken under it */
	long credit;		/* in packets times HZ */
	unsigned long credited;	/* jiffies */
	struct ftr_recent_report {
		u64 signature;
		unsigned long sent;
	} recent[64];
};

void ftr_limiter_init(struct ftr_limiter *limiter);

/* Whether the label that @header asks for may be sent now. */
bool ftr_limiter_allows(struct ftr_instance *ftr, const struct ftr_header *header);
void ftr_limiter_charge(struct ftr_limiter *limiter, unsigned int packets);

#endif

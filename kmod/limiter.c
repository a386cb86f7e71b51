// SPDX-License-Identifier: GPL-2.0-only
#include "core/hash.h"
#include "core/header.h"
#include "counters.h"
#include "limiter.h"

#define FULL ((long)FTR_REPORT_BURST * HZ)

void ftr_limiter_init(struct ftr_limiter *limiter)
{
	spin_lock_init(&limiter->lock);
	limiter->credit = FULL;
	limiter->credited = jiffies;
}

static bool has_credit(struct ftr_limiter *limiter, unsigned long now)
{
	long elapsed = min_t(unsigned long, now - limiter->credited, 60 * HZ);

	limiter->credit = min(limiter->credit + elapsed * FTR_REPORT_RATE, FULL);
	limiter->credited = now;
	return limiter->credit >= HZ;
}

static u64 signature_of(const struct ftr_header *header)
{
	u64 where = (u64)be32_to_cpu(header->tree) << 32 | be32_to_cpu(header->link);

	return ftr_hash_bytes(ftr_hash_word(be32_to_cpu(header->generation), where),
			      header->source, sizeof(header->source));
}

bool ftr_limiter_allows(struct ftr_instance *ftr, const struct ftr_header *header)
{
	/* A probe is a source asking again, and a fetch has passed this test at its sender. */
	bool may_repeat = header->kind == FTR_PROBE || header->kind == FTR_FETCH;
	struct ftr_limiter *limiter = &ftr->limiter;
	u64 signature = signature_of(header);
	struct ftr_recent_report *recent;
	bool allowed = false;
	unsigned long now;

	recent = &limiter->recent[signature % ARRAY_SIZE(limiter->recent)];
	spin_lock(&limiter->lock);
	now = jiffies;
	if (!may_repeat && recent->signature == signature &&
	    now - recent->sent < msecs_to_jiffies(FTR_REPORT_REPEAT_MS)) {
		ftr_count(ftr, FTR_C_REPORTS_SUPPRESSED);
	} else if (!has_credit(limiter, now)) {
		ftr_count(ftr, FTR_C_REPORTS_LIMITED);
	} else {
		*recent = (struct ftr_recent_report){ .signature = signature, .sent = now };
		allowed = true;
	}
	spin_unlock(&limiter->lock);
	return allowed;
}

void ftr_limiter_charge(struct ftr_limiter *limiter, unsigned int packets)
{
	spin_lock(&limiter->lock);
	limiter->credit -= (long)packets * HZ;
	spin_unlock(&limiter->lock);
}

// SPDX-License-Identifier: GPL-2.0-only
#include "core/hash.h"
#include "datapath/ratelimit.h"
#include "node/counters.h"

#define FULL ((long)FTR_REPORT_BURST * HZ)

void ftr_ratelimit_init(struct ftr_ratelimit *ratelimit)
{
	spin_lock_init(&ratelimit->lock);
	ratelimit->credit = FULL;
	ratelimit->credited = jiffies;
}

static bool has_credit(struct ftr_ratelimit *ratelimit, unsigned long now)
{
	long elapsed = min_t(unsigned long, now - ratelimit->credited, 60 * HZ);

	ratelimit->credit = min(ratelimit->credit + elapsed * FTR_REPORT_RATE, FULL);
	ratelimit->credited = now;
	return ratelimit->credit >= HZ;
}

static u64 signature_of(const struct ftr_header *header)
{
	u64 where = (u64)be32_to_cpu(header->tree) << 32 | be32_to_cpu(header->link);

	return ftr_hash_bytes(ftr_hash_word(be32_to_cpu(header->generation), where),
			      header->source, sizeof(header->source));
}

bool ftr_ratelimit_allows(struct ftr_instance *ftr, const struct ftr_header *header)
{
	/*
	 * Repeats are allowed for a probe, by which a source asks for a lost label again, and
	 * for a fetch, whose sender has already made this check.
	 */
	bool may_repeat = header->kind == FTR_PROBE || header->kind == FTR_FETCH;
	struct ftr_ratelimit *ratelimit = &ftr->ratelimit;
	u64 signature = signature_of(header);
	struct ftr_recent_report *recent;
	bool allowed = false;
	unsigned long now;

	recent = &ratelimit->recent[signature % ARRAY_SIZE(ratelimit->recent)];
	spin_lock(&ratelimit->lock);
	now = jiffies;
	if (!may_repeat && recent->signature == signature &&
	    now - recent->sent < msecs_to_jiffies(FTR_REPORT_REPEAT_MS)) {
		ftr_count(ftr, FTR_C_REPORTS_SUPPRESSED);
	} else if (!has_credit(ratelimit, now)) {
		ftr_count(ftr, FTR_C_REPORTS_LIMITED);
	} else {
		*recent = (struct ftr_recent_report){ .signature = signature, .sent = now };
		allowed = true;
	}
	spin_unlock(&ratelimit->lock);
	return allowed;
}

void ftr_ratelimit_charge(struct ftr_ratelimit *ratelimit, unsigned int packets)
{
	spin_lock(&ratelimit->lock);
	ratelimit->credit -= (long)packets * HZ;
	spin_unlock(&ratelimit->lock);
}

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

/* One report serves all packets of a source in a tree. A notice serves one destination. */
static u64 signature_of(const struct ftr_header *header)
{
	u64 where = (u64)be32_to_cpu(header->tree) << 32 | ftr_fault_link(header);
	const u8 *addresses = (const u8 *)header + offsetof(struct ftr_header, source);
	size_t len = (header->flags & FTR_BACK ? 1 : 2) * sizeof(header->source), at;
	u64 sum = where + be32_to_cpu(header->generation) * FTR_GOLDEN, word;

	/* Every repaired packet pays for this, so it is cheaper than a full hash. */
	for (at = 0; at < len; at += sizeof(word)) {
		memcpy(&word, addresses + at, sizeof(word));
		sum = rol64(sum * FTR_GOLDEN, 29) ^ word;
	}
	return ftr_mix(sum);
}

/*
 * Nearly every repaired packet is refused here, so a refusal takes no lock. A race with a writer
 * costs one report too many or too few, and the next packet asks again.
 */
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
	unsigned long now = jiffies;
	bool allowed = false;

	recent = &ratelimit->recent[signature % ARRAY_SIZE(ratelimit->recent)];
	/* A stale entry costs one repeated report, or delays one until the next packet. */
	if (!may_repeat && data_race(recent->signature == signature &&
				     now - recent->sent < msecs_to_jiffies(FTR_REPORT_REPEAT_MS))) {
		ftr_count_many(ftr, FTR_C_REPORTS_SUPPRESSED, !!(header->flags & FTR_BACK));
		return false;
	}
	/* This only spares the lock while there is no credit. The answer is checked under it. */
	if (data_race(ratelimit->credited != now || ratelimit->credit >= HZ)) {
		spin_lock(&ratelimit->lock);
		now = jiffies;
		allowed = has_credit(ratelimit, now);
		if (allowed)
			*recent = (struct ftr_recent_report){ .signature = signature, .sent = now };
		spin_unlock(&ratelimit->lock);
	}
	if (!allowed)
		ftr_count(ftr, FTR_C_REPORTS_LIMITED);
	return allowed;
}

void ftr_ratelimit_charge(struct ftr_ratelimit *ratelimit, unsigned int packets)
{
	spin_lock(&ratelimit->lock);
	ratelimit->credit -= (long)packets * HZ;
	spin_unlock(&ratelimit->lock);
}

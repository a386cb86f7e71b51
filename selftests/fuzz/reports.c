// SPDX-License-Identifier: GPL-2.0-only
/*
 * A source fed with reports, probes and returned data that were damaged or lost
 * on the way. Input: a byte of options, then edits of four bytes each.
 */
#include <stdlib.h>

#include "support/sample.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

struct edit {
	u8 skip;		/* packets at the source to leave alone first */
	u8 offset[2];
	u8 flip;		/* 0 loses the packet */
};

struct edits {
	struct ftr_reader reader;
	unsigned int skipped;
};

static bool tamper(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	struct edits *edits = context;
	bool keep = true;

	while (node == SAMPLE_FROM && header->flags & FTR_BACK &&
	       edits->reader.left >= sizeof(struct edit)) {
		const struct edit *edit = (const struct edit *)edits->reader.at;

		if (edits->skipped++ < edit->skip % 8U)
			break;
		((u8 *)header)[(edit->offset[0] << 8 | edit->offset[1]) % len] ^= edit->flip;
		keep &= edit->flip != 0;
		ftr_read_bytes(&edits->reader, sizeof(*edit));
		edits->skipped = 0;
	}
	return keep;
}

static enum outcome send_one(struct sim *sim, unsigned int then_wait)
{
	struct walk walk;
	enum outcome outcome;

	if (sim_send(sim, &walk) || sim_wait(sim, then_wait))
		abort();
	outcome = walk.outcome;
	walk_free(&walk);
	return outcome;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	static struct network networks[2];
	static struct link_set dead;
	struct edits edits = { .reader = { .at = data, .left = len } };
	struct sim *sim;
	u8 options;

	ftr_read_copy(&edits.reader, &options, 1);
	if (!networks[options & 1].net)
		sample_network(&networks[options & 1], options & 1, &dead);
	sim = networks[options & 1].sim;
	sim_tap(sim, tamper, &edits);
	if (sim_start(sim, SAMPLE_FROM, SAMPLE_TO, &dead, false))
		abort();
	send_one(sim, 600);
	send_one(sim, 0);

	/* Whatever it was told, it forgets in time, and then finds the way. */
	sim_tap(sim, NULL, NULL);
	if (sim_wait(sim, 20000) || ftr_source_busy(sim_source(sim)) ||
	    send_one(sim, 0) != OUTCOME_DELIVERED)
		abort();
	return 0;
}

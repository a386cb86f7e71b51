// SPDX-License-Identifier: GPL-2.0-only
/* Any answers, at any times, to a port's polls. An honest neighbour must then be trusted again. */
#include <stdlib.h>

#include "core/health.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

struct event {
	u8 kind;
	u8 wait;		/* the logarithm of the microseconds before it */
	u8 mark;
	u8 packets;
	u32 received[FTR_COLORS];
};

static void play(struct ftr_health *health, struct ftr_moment *moment, const struct event *event)
{
	u8 mark = 0;

	moment->now += 1ULL << event->wait % 36;
	moment->sent[health->color] += event->packets;
	moment->backlog = event->kind & 0x20;
	moment->congested = event->kind & 0x80;
	moment->wanted = event->kind & 0x40;
	if (event->kind & 1)
		ftr_health_answer(health, moment, event->mark, event->received);
	else if (event->kind & 2)
		ftr_health_test(health, moment, &mark);
	else
		ftr_health_mark(health, moment, event->mark * 8);
	if (ftr_health_loss(health) > 1000000 || health->color >= FTR_COLORS)
		abort();
}

static void answer_honestly(struct ftr_health *health, struct ftr_moment *moment)
{
	u8 mark = 0;

	moment->now += 100000;
	moment->backlog = 0;
	moment->congested = false;
	moment->sent[health->color] += 1000;
	if (ftr_health_test(health, moment, &mark) == FTR_NO_TEST)
		mark = ftr_health_mark(health, moment, 0);
	ftr_health_answer(health, moment, mark, moment->sent);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	struct ftr_moment moment = { .now = 1 };
	struct ftr_health health = {};
	struct event event;

	for (; len >= sizeof(event); len -= sizeof(event), data += sizeof(event)) {
		memcpy(&event, data, sizeof(event));
		play(&health, &moment, &event);
	}
	for (int round = 0; round < 400; round++)
		answer_honestly(&health, &moment);
	if (ftr_health_suspicion(&health))
		abort();
	return 0;
}

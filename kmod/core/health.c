// SPDX-License-Identifier: GPL-2.0-only
#include "core/health.h"

#define MS			1000U
#define SECOND			(1000 * MS)

/* A multiple of FTR_OPEN_POLLS that fits in a mark. */
#define POLL_NUMBERS		112

#define LEAST_INTERVAL		(3 * MS)
#define MOST_INTERVAL		(100 * MS)

/* An answer is 70 bytes, which is under 1% of six full-size packets. */
#define LARGE_PACKET		1000
#define PACKETS_PER_POLL	3
#define LARGE_PACKETS_PER_POLL	6

#define FIRST_TIMEOUT		(250 * MS)
#define TIMEOUT_SLACK		(2 * MS)
#define MAX_RTT			(2 * SECOND)
#define PEAK_DECAY_MS		4096U
#define CONFIRM_AFTER		(50 * MS)
#define FULL_MISSES		3

/*
 * A lost packet weighs as much as 200 that arrive, so the score drifts upwards above 0.5% of loss.
 * One block adds only so much, so that a single burst does not make a port lossy.
 */
#define LOSS_WEIGHT		200U
#define MOST_PER_BLOCK		300U
#define LOSSY_SCORE		1000U
#define LEAST_BLOCK		(50 * MS)

/* The clean packets that it takes to be trusted again. Each quick relapse doubles them. */
#define LEAST_PROBATION		500U
#define MOST_PROBATION		16000U
#define RELAPSE_WITHIN		(30ULL * SECOND)

#define RECENT_PACKETS		2048U
#define WANTED_FOR		(2ULL * SECOND)

static u32 total_sent(const struct ftr_moment *moment)
{
	return moment->sent[0] + moment->sent[1];
}

static u32 timeout(const struct ftr_health *health)
{
	return health->rtt ? TIMEOUT_SLACK + health->peak_rtt * 3 / 2 : FIRST_TIMEOUT;
}

/* On a slow link several polls are under way at once, so waiting for one more costs little. */
static bool is_silent(const struct ftr_health *health)
{
	return health->misses >= (health->rtt > 2 * LEAST_INTERVAL ? 3 : 2);
}

/* Polls slow down during a silence, so that even a very late answer still finds its poll. */
static u32 interval(const struct ftr_health *health, u64 now)
{
	u64 basis = max_t(u64, health->rtt, health->silenced ? now - health->silenced_at : 0);

	return max_t(u32, LEAST_INTERVAL, min_t(u64, basis / 4, MOST_INTERVAL));
}

static void miss(struct ftr_health *health, const struct ftr_poll *poll, u64 now)
{
	health->proven = false;
	if (poll->full && health->full_misses < FULL_MISSES)
		health->full_misses++;
	if (poll->sent > health->answered_poll_at && !is_silent(health))
		health->misses++;
	if (is_silent(health) && !health->silenced) {
		health->silenced = true;
		health->silenced_at = now;
	}
}

static void note_congestion(struct ftr_health *health, u64 now)
{
	health->congested_until = now + timeout(health) + MOST_INTERVAL;
}

static bool is_still_queued(const struct ftr_poll *poll, const struct ftr_moment *moment)
{
	return moment->backlog && moment->sent_bytes - poll->position <= moment->backlog;
}

/*
 * Counts one miss at most. If this machine was paused, all open polls look overdue while their
 * answers wait to be read, and that must not pass for a silence.
 */
static void advance(struct ftr_health *health, const struct ftr_moment *moment)
{
	if (moment->congested)
		note_congestion(health, moment->now);
	if (moment->wanted)
		health->wanted_at = moment->now;
	while (health->judged != health->next) {
		const struct ftr_poll *poll = &health->polls[health->judged % FTR_OPEN_POLLS];

		if (poll->number && moment->now - poll->sent < timeout(health))
			return;
		health->judged++;
		if (poll->number && is_still_queued(poll, moment))
			note_congestion(health, moment->now);
		if (poll->number && moment->now >= health->congested_until) {
			miss(health, poll, moment->now);
			return;
		}
	}
}

static bool has_room(const struct ftr_health *health)
{
	return health->next - health->judged < FTR_OPEN_POLLS;
}

static bool may_poll(const struct ftr_health *health, u64 now)
{
	return has_room(health) && now - health->polled_at >= interval(health, now);
}

static u8 start_poll(struct ftr_health *health, const struct ftr_moment *moment, bool full)
{
	u8 number = health->next % POLL_NUMBERS + 1;

	health->polls[health->next++ % FTR_OPEN_POLLS] = (struct ftr_poll){
		.sent = moment->now,
		.position = moment->sent_bytes,
		.number = number,
		.full = full,
	};
	health->polled_at = moment->now;
	health->polled_count = total_sent(moment);
	return number << 1 | health->color;
}

static u8 mark_packet(struct ftr_health *health, const struct ftr_moment *moment, unsigned int len)
{
	u32 packets = len > LARGE_PACKET ? LARGE_PACKETS_PER_POLL : PACKETS_PER_POLL;

	if (may_poll(health, moment->now) &&
	    (health->misses || total_sent(moment) - health->polled_count >= packets ||
	     moment->now - health->polled_at >= MOST_INTERVAL))
		return start_poll(health, moment, false);
	return health->color;
}

u8 ftr_health_mark(struct ftr_health *health, const struct ftr_moment *moment, unsigned int len)
{
	advance(health, moment);
	health->wanted_at = moment->now;
	/* During a silence the tests do the polling, since only they can end it. */
	return health->silenced ? health->color : mark_packet(health, moment, len);
}

static void measure_rtt(struct ftr_health *health, const struct ftr_poll *poll, u64 now)
{
	u32 rtt = min_t(u64, now - poll->sent, MAX_RTT) ?: 1;
	u32 elapsed_ms = 0;

	if (poll->sent > health->answered_poll_at) {
		elapsed_ms = (u32)min_t(u64, poll->sent - health->answered_poll_at, SECOND) / MS;
		health->answered_poll_at = poll->sent;
	}
	health->rtt = health->rtt ? (7 * health->rtt + rtt) / 8 : rtt;
	if (rtt >= health->peak_rtt)
		health->peak_rtt = rtt;
	else
		health->peak_rtt -= (health->peak_rtt - rtt) * elapsed_ms / PEAK_DECAY_MS;
}

static void start_probation(struct ftr_health *health, u64 now)
{
	bool relapsed = health->probation && now - health->cleared_at < RELAPSE_WITHIN;

	health->probation = relapsed ? min_t(u32, 2 * health->probation, MOST_PROBATION) :
				       LEAST_PROBATION;
	health->score = health->probation;
	health->lossy = true;
}

static void score_block(struct ftr_health *health, u32 sent, u32 lost, u64 now)
{
	u64 raised = health->score + (u64)LOSS_WEIGHT * lost;

	health->score = min_t(u64, raised > sent ? raised - sent : 0,
			      health->score + MOST_PER_BLOCK);
	health->proven &= !lost;
	health->recent_sent += sent;
	health->recent_lost += lost;
	while (health->recent_sent > RECENT_PACKETS) {
		health->recent_sent /= 2;
		health->recent_lost /= 2;
	}
	if (health->lossy && !health->score) {
		health->lossy = false;
		health->cleared_at = now;
		health->recent_lost = 0;
	} else if (health->lossy) {
		health->score = min_t(u32, health->score, health->probation);
	} else if (health->score >= LOSSY_SCORE) {
		start_probation(health, now);
	}
}

/* Accounts for the packets of @color, and scores them unless they are to be @excused. */
static void close_block(struct ftr_health *health, const struct ftr_moment *moment, u8 color,
			u32 received, bool excused)
{
	u32 sent = moment->sent[color] - health->counted[color];
	u32 lost = moment->sent[color] - received - health->missing[color];

	health->counted[color] += sent;
	health->missing[color] += lost;
	/* A link that duplicates packets makes the difference wrap round. */
	if (!excused)
		score_block(health, sent, lost <= sent ? lost : 0, moment->now);
}

static void count_loss(struct ftr_health *health, const struct ftr_moment *moment,
		       const struct ftr_poll *poll, const u32 received[FTR_COLORS])
{
	bool first = !health->color_since;

	/* The poll must have left so long after the old colour that it has overtaken none of it. */
	if (!first && poll->sent < health->color_since + max_t(u32, LEAST_BLOCK, health->rtt / 2))
		return;
	/* The first answer only shows where the neighbour's counts stand. */
	if (first)
		close_block(health, moment, health->color, received[health->color], true);
	health->color ^= 1;
	close_block(health, moment, health->color, received[health->color],
		    first || health->congested_until > health->old_color_since);
	health->old_color_since = health->color_since;
	health->color_since = moment->now;
}

void ftr_health_answer(struct ftr_health *health, const struct ftr_moment *moment, u8 mark,
		       const u32 received[FTR_COLORS])
{
	u8 number = mark >> 1;
	struct ftr_poll *poll = &health->polls[(u8)(number - 1) % FTR_OPEN_POLLS];

	if (number && poll->number == number) {
		poll->number = 0;
		/* Full tests that were lost with everything else say nothing about their size. */
		if (poll->full || is_silent(health))
			health->full_misses = 0;
		health->misses = 0;
		health->proven |= poll->full;
		health->silenced &= !poll->full;
		measure_rtt(health, poll, moment->now);
	}
	advance(health, moment);
	if (number && !poll->number)
		count_loss(health, moment, poll, received);
}

enum ftr_test ftr_health_test(struct ftr_health *health, const struct ftr_moment *moment, u8 *mark)
{
	bool idle = total_sent(moment) == health->tested_count;
	u64 now = moment->now, pause;
	enum ftr_test test = FTR_SMALL_TEST;

	advance(health, moment);
	/* During a silence full and small tests take turns. */
	pause = health->silenced ? 2 * interval(health, now) : MOST_INTERVAL;
	/* A full test does not wait for the interval, which busy traffic would always use up. */
	if (has_room(health) && !health->proven &&
	    (!health->full_test_at || now - health->full_test_at >= pause)) {
		health->full_test_at = now;
		*mark = start_poll(health, moment, true);
		test = FTR_FULL_TEST;
	} else if (may_poll(health, now) && (health->silenced || health->misses)) {
		*mark = start_poll(health, moment, false);
	} else if (health->score && idle && !health->silenced) {
		*mark = mark_packet(health, moment, 0);
	} else {
		test = FTR_NO_TEST;
	}
	health->tested_count = total_sent(moment) + (test != FTR_NO_TEST);
	return test;
}

u32 ftr_health_wait(const struct ftr_health *health, u64 now)
{
	if (health->silenced || health->misses)
		return interval(health, now);
	if (health->score && now - health->wanted_at < WANTED_FOR)
		return LEAST_INTERVAL;
	return health->score || !health->proven ? MOST_INTERVAL : 0;
}

enum ftr_suspicion ftr_health_suspicion(const struct ftr_health *health)
{
	if (health->full_misses == FULL_MISSES && !is_silent(health))
		return FTR_DROPS_LARGE;
	if (health->silenced && !(health->lossy && !is_silent(health)))
		return FTR_UNANSWERED;
	return health->lossy ? FTR_LOSSY : FTR_TRUSTED;
}

bool ftr_health_confirmed(const struct ftr_health *health, u64 now)
{
	return health->lossy || ftr_health_suspicion(health) == FTR_DROPS_LARGE ||
	       (health->silenced && now - health->silenced_at >= CONFIRM_AFTER + timeout(health));
}

u32 ftr_health_loss(const struct ftr_health *health)
{
	return health->recent_sent ? health->recent_lost * 1000000U / health->recent_sent : 0;
}

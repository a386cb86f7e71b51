// SPDX-License-Identifier: GPL-2.0-only
/* The suspicion of a port, on a simulated link that is driven as link/poll.c drives a real one. */
#include "base/random.h"
#include "core/health.h"

#include "kselftest_harness.h"

#define SEEDS		20
#define JIFFY_MS	4
#define HELLO_MS	100
#define MOST_UNDER_WAY	4096

struct flight {
	u64 arrives;
	u8 mark;
	bool is_answer;
	u32 received[FTR_COLORS];
};

struct wire {
	unsigned int delay_ms;
	unsigned int jitter_ms;
	unsigned int loss_ppm;	/* of packets to the neighbour */
	bool drops_large;
	bool queue_drops;	/* the loss is in the node's own queue */
	bool idle;

	struct ftr_health health;
	struct ftr_moment moment;
	struct random random;
	u64 ms;
	u64 test_due;
	u32 received[FTR_COLORS];
	struct flight flights[MOST_UNDER_WAY];
	unsigned int count;

	unsigned int lost;	/* data packets */
	unsigned int tests;
	unsigned int suspect_ms;
	unsigned int confirmed_ms;
};

static struct flight *launch(struct wire *wire, u8 mark)
{
	u64 delay = wire->delay_ms + random_below(&wire->random, wire->jitter_ms + 1);

	assert(wire->count < MOST_UNDER_WAY);
	wire->flights[wire->count] = (struct flight){ .arrives = wire->ms + delay, .mark = mark };
	return &wire->flights[wire->count++];
}

static bool transmit(struct wire *wire, u8 mark, bool large)
{
	wire->moment.sent[mark & FTR_MARK_COLOR]++;
	if (random_below(&wire->random, 1000000) < wire->loss_ppm || (large && wire->drops_large)) {
		wire->moment.congested = wire->queue_drops;
		return false;
	}
	launch(wire, mark);
	return true;
}

static void land(struct wire *wire, struct flight flight)
{
	struct flight *answer;

	if (flight.is_answer) {
		ftr_health_answer(&wire->health, &wire->moment, flight.mark, flight.received);
		return;
	}
	wire->received[flight.mark & FTR_MARK_COLOR]++;
	if (flight.mark <= FTR_MARK_COLOR)
		return;
	answer = launch(wire, flight.mark);
	answer->is_answer = true;
	memcpy(answer->received, wire->received, sizeof(answer->received));
}

static void send_data(struct wire *wire)
{
	u8 mark = wire->health.color;

	if (ftr_health_suspicion(&wire->health)) {
		wire->moment.wanted = true;
		return;
	}
	if (wire->ms % JIFFY_MS == 0)
		mark = ftr_health_mark(&wire->health, &wire->moment, 200);
	wire->lost += !transmit(wire, mark, wire->ms % 2);
}

static void run_task(struct wire *wire)
{
	u32 wait = ftr_health_wait(&wire->health, wire->moment.now) / 1000 ?: HELLO_MS;
	enum ftr_test test;
	u8 mark;

	wire->test_due = min_t(u64, wire->test_due, wire->ms + wait);
	if (wire->ms < wire->test_due || wire->ms % JIFFY_MS)
		return;
	wire->test_due = U64_MAX;
	test = ftr_health_test(&wire->health, &wire->moment, &mark);
	wire->moment.wanted = false;
	if (test != FTR_NO_TEST) {
		wire->tests++;
		transmit(wire, mark, test == FTR_FULL_TEST);
	}
}

/* One packet a millisecond. Returns the suspicion at the end; the counts are of this run alone. */
static enum ftr_suspicion run(struct wire *wire, unsigned int ms)
{
	wire->lost = 0;
	wire->tests = 0;
	wire->suspect_ms = 0;
	wire->confirmed_ms = 0;
	while (ms--) {
		wire->moment.now = ++wire->ms * 1000;
		if (!wire->idle)
			send_data(wire);
		run_task(wire);
		for (unsigned int i = 0; i < wire->count;) {
			struct flight flight = wire->flights[i];

			if (flight.arrives > wire->ms) {
				i++;
				continue;
			}
			wire->flights[i] = wire->flights[--wire->count];
			land(wire, flight);
		}
		wire->suspect_ms += ftr_health_suspicion(&wire->health) != FTR_TRUSTED;
		wire->confirmed_ms += ftr_health_confirmed(&wire->health, wire->moment.now);
	}
	return ftr_health_suspicion(&wire->health);
}

/* A link that has carried traffic for a while, the length of which varies with the seed. */
static struct wire *warm(u64 seed, unsigned int delay_ms, unsigned int jitter_ms)
{
	static struct wire wire;

	wire = (struct wire){ .random = { seed }, .delay_ms = delay_ms, .jitter_ms = jitter_ms };
	run(&wire, 1000 + seed);
	return &wire;
}

TEST(a_silence_is_found_within_a_few_round_trips_and_ends_with_an_answer)
{
	static const unsigned int delays[] = { 0, 1, 10, 100 };

	for (u64 seed = 0; seed < SEEDS * ARRAY_SIZE(delays); seed++) {
		struct wire *wire = warm(seed, delays[seed / SEEDS], 0);

		wire->loss_ppm = 1000000;
		ASSERT_EQ(FTR_UNANSWERED, run(wire, 1500));
		ASSERT_GE(16 + 3 * 2 * wire->delay_ms, wire->lost);
		ASSERT_LT(0, wire->confirmed_ms);
		wire->loss_ppm = 0;
		ASSERT_EQ(FTR_TRUSTED, run(wire, 1000));
	}
}

TEST(two_percent_of_loss_is_left_within_two_seconds_and_not_taken_back_too_soon)
{
	for (u64 seed = 0; seed < SEEDS; seed++) {
		struct wire *wire = warm(seed, 2, 0);

		wire->loss_ppm = 20000;
		run(wire, 2000);
		ASSERT_TRUE(wire->health.lossy);
		ASSERT_LT(5000, ftr_health_loss(&wire->health));
		ASSERT_GT(50000, ftr_health_loss(&wire->health));
		run(wire, 60000);
		ASSERT_LT(57000, wire->suspect_ms);
		wire->loss_ppm = 0;
		ASSERT_EQ(FTR_TRUSTED, run(wire, 20000));
	}
}

TEST(a_little_loss_moves_no_route)
{
	for (u64 seed = 0; seed < SEEDS; seed++) {
		struct wire *wire = warm(seed, 2, 0);

		wire->loss_ppm = 500;
		run(wire, 20000);
		ASSERT_EQ(0, wire->confirmed_ms);
	}
}

TEST(reordering_is_not_loss)
{
	for (u64 seed = 0; seed < SEEDS; seed++) {
		struct wire *wire = warm(seed, 2, 16);

		run(wire, 20000);
		ASSERT_EQ(0, wire->confirmed_ms);
		ASSERT_EQ(0, ftr_health_loss(&wire->health));
	}
}

TEST(congestion_is_not_loss)
{
	struct wire *wire = warm(1, 2, 0);

	wire->loss_ppm = 300000;
	wire->queue_drops = true;
	run(wire, 10000);
	ASSERT_LT(2000, wire->lost);
	ASSERT_EQ(0, wire->suspect_ms);
}

TEST(a_poll_that_waits_in_the_nodes_own_queue_is_not_late)
{
	struct wire *wire = warm(1, 0, 0);

	/* No bytes are counted here, so with any backlog every poll is still in it. */
	wire->delay_ms = 200;
	wire->moment.backlog = 1;
	run(wire, 2000);
	ASSERT_EQ(0, wire->suspect_ms);
}

TEST(a_link_that_drops_large_packets_is_named_so)
{
	for (u64 seed = 0; seed < SEEDS; seed++) {
		struct wire *wire = warm(seed, 0, 0);

		wire->drops_large = true;
		ASSERT_EQ(FTR_DROPS_LARGE, run(wire, 1000));
		run(wire, 10000);
		ASSERT_EQ(0, wire->lost);
		wire->drops_large = false;
		ASSERT_EQ(FTR_TRUSTED, run(wire, 5000));
	}
}

TEST(a_clean_link_gets_no_tests_whether_busy_or_idle)
{
	struct wire *wire = warm(1, 1, 0);

	run(wire, 5000);
	ASSERT_EQ(0, wire->tests);
	wire->idle = true;
	ASSERT_EQ(FTR_TRUSTED, run(wire, 5000));
	ASSERT_EQ(0, wire->tests);
}

TEST(a_pause_of_this_machine_raises_no_alarm)
{
	for (u64 seed = 0; seed < SEEDS; seed++) {
		struct wire *wire = warm(seed, 10, 0);

		wire->ms += 100;
		run(wire, 1000);
		ASSERT_EQ(0, wire->suspect_ms);
	}
}

TEST_HARNESS_MAIN

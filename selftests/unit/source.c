// SPDX-License-Identifier: GPL-2.0-only
/* The source over time: lost reports, healed links, refusals and forgetting. */
#include "base/memory.h"
#include "core/source/avoid.h"
#include "support/networks.h"

#include "kselftest_harness.h"

/* A ring: three hops from FROM to TO, and nine the other way round. */
#define RING	12
#define FROM	0
#define TO	3
#define SHORT	3U
#define LONG	9U

struct bench {
	struct network network;
	struct link_set dead;
	u32 lose[FTR_NOTICE + 1];	/* by kind: how many more to lose at the source */
	u32 seen[FTR_NOTICE + 1];	/* there */
	struct walk walk;	/* the last packet's */
};

static bool tap(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	struct bench *bench = context;

	if (node != FROM || !(header->flags & FTR_BACK))
		return true;
	bench->seen[header->kind]++;
	if (!bench->lose[header->kind])
		return true;
	bench->lose[header->kind]--;
	return false;
}

static void cut(struct bench *bench, u32 u, u32 v)
{
	link_set_add(&bench->dead, link_between(&bench->network.graph, u, v));
}

static void heal(struct bench *bench)
{
	bench->dead.count = 0;
}

/* Returns the hops that the packet took, or 0 if it did not arrive. */
static u32 send_packet(struct bench *bench)
{
	walk_free(&bench->walk);
	if (sim_send(bench->network.sim, &bench->walk))
		abort();
	return bench->walk.outcome == OUTCOME_DELIVERED ? bench->walk.hop_count - 1 : 0;
}

static void wait_ms(struct bench *bench, unsigned int ms)
{
	if (sim_wait(bench->network.sim, ms))
		abort();
}

static unsigned int faults(struct bench *bench, struct ftr_fault_info *first)
{
	return ftr_source_faults(sim_source(bench->network.sim), first, !!first);
}

FIXTURE(ring) {
	struct bench bench;
};

FIXTURE_SETUP(ring)
{
	struct bench *bench = memset(&self->bench, 0, sizeof(self->bench));

	network_generate(&bench->network, "ring", RING, 0, 1);
	bench->network.options.repairs = false;
	network_compile(&bench->network);
	sim_tap(bench->network.sim, tap, bench);
	ASSERT_EQ(0, sim_start(bench->network.sim, FROM, TO, &bench->dead, false));
	ASSERT_EQ(SHORT, send_packet(bench));
	cut(bench, 1, 2);
}

FIXTURE_TEARDOWN(ring)
{
	walk_free(&self->bench.walk);
	free(self->bench.dead.links);
	network_free(&self->bench.network);
}

TEST_F(ring, one_packet_teaches_the_source)
{
	struct ftr_fault_info fault;

	EXPECT_LT(LONG, send_packet(&self->bench));
	EXPECT_EQ(LONG, send_packet(&self->bench));
	ASSERT_EQ(1U, faults(&self->bench, &fault));
	EXPECT_EQ(self->bench.dead.links[0], fault.link);
	EXPECT_EQ(1U, fault.near);
	EXPECT_EQ(2U, fault.far);
}

TEST_F(ring, a_lost_report_is_asked_for_again)
{
	self->bench.lose[FTR_REPORT] = 3;
	EXPECT_LT(LONG, send_packet(&self->bench));
	EXPECT_EQ(0U, self->bench.lose[FTR_REPORT]);
	EXPECT_EQ(3U, self->bench.seen[FTR_PROBE]);
}

static bool flip_a_bit(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	struct bench *bench = context;

	if (node == FROM && header->kind == FTR_REPORT && !bench->seen[FTR_REPORT])
		((u8 *)header)[len - 3] ^= 1;
	return tap(context, node, header, len);
}

TEST_F(ring, a_damaged_report_is_asked_for_again)
{
	sim_tap(self->bench.network.sim, flip_a_bit, &self->bench);
	EXPECT_LT(LONG, send_packet(&self->bench));
	EXPECT_EQ(1U, self->bench.seen[FTR_PROBE]);
}

TEST_F(ring, without_any_report_the_answer_is_not_disconnected)
{
	self->bench.lose[FTR_REPORT] = U32_MAX;
	EXPECT_EQ(0U, send_packet(&self->bench));
	EXPECT_EQ(OUTCOME_UNDECIDED, self->bench.walk.outcome);
}

TEST_F(ring, a_healed_link_is_back_in_use_within_a_second)
{
	send_packet(&self->bench);
	wait_ms(&self->bench, 100);
	EXPECT_EQ(LONG, send_packet(&self->bench));
	heal(&self->bench);
	wait_ms(&self->bench, 1000);
	EXPECT_EQ(SHORT, send_packet(&self->bench));
}

TEST_F(ring, healing_survives_lost_probes)
{
	send_packet(&self->bench);
	heal(&self->bench);
	self->bench.lose[FTR_PROBE] = 2;
	wait_ms(&self->bench, 1000);
	EXPECT_EQ(SHORT, send_packet(&self->bench));
}

TEST_F(ring, probes_turn_no_data_and_call_for_no_reports)
{
	u32 reports;

	send_packet(&self->bench);
	reports = self->bench.seen[FTR_REPORT];
	for (int i = 0; i < 100; i++) {
		wait_ms(&self->bench, 300);
		ASSERT_EQ(LONG, send_packet(&self->bench));
	}
	/* One probe every half second, after the first round. */
	EXPECT_LT(50U, self->bench.seen[FTR_PROBE]);
	EXPECT_GT(70U, self->bench.seen[FTR_PROBE]);
	EXPECT_EQ(reports, self->bench.seen[FTR_REPORT]);
}

/* The first link heals and the detour dies, with no probe in between. */
TEST_F(ring, stale_faults_are_checked_before_a_refusal)
{
	send_packet(&self->bench);
	heal(&self->bench);
	cut(&self->bench, 7, 8);
	EXPECT_LT(SHORT, send_packet(&self->bench));
	EXPECT_EQ(SHORT, send_packet(&self->bench));
}

TEST_F(ring, a_refusal_is_kept_briefly)
{
	cut(&self->bench, 7, 8);
	send_packet(&self->bench);
	EXPECT_EQ(OUTCOME_UNREACHABLE, self->bench.walk.outcome);
	heal(&self->bench);
	EXPECT_EQ(0U, send_packet(&self->bench));
	EXPECT_EQ(0U, self->bench.walk.attempt_count);
	wait_ms(&self->bench, 250);
	EXPECT_EQ(SHORT, send_packet(&self->bench));
}

TEST_F(ring, an_idle_source_forgets_and_falls_silent)
{
	send_packet(&self->bench);
	wait_ms(&self->bench, 100);
	self->bench.seen[FTR_PROBE] = 0;
	wait_ms(&self->bench, 8900);
	EXPECT_EQ(0U, self->bench.seen[FTR_PROBE]);
	EXPECT_EQ(1U, faults(&self->bench, NULL));
	wait_ms(&self->bench, 5000);
	EXPECT_EQ(0U, faults(&self->bench, NULL));
	EXPECT_FALSE(ftr_source_busy(sim_source(self->bench.network.sim)));
}

TEST_F(ring, an_avoided_link_can_be_allowed_again)
{
	struct ftr_source *source = sim_source(self->bench.network.sim);
	u32 link = self->bench.dead.links[0];
	struct buffer label = {};

	heal(&self->bench);
	ASSERT_EQ(0, net_avoid_bytes(self->bench.network.net, link, &label));
	ASSERT_TRUE(ftr_source_avoid(source, (struct ftr_bytes){ label.data, label.len }, 0));
	EXPECT_FALSE(ftr_source_avoid(source, (struct ftr_bytes){ label.data, label.len }, 0));
	EXPECT_EQ(LONG, send_packet(&self->bench));
	ASSERT_TRUE(ftr_avoided_remove(source, link));
	ftr_source_forget(source, 0);
	EXPECT_EQ(SHORT, send_packet(&self->bench));
	buffer_free(&label);
}

TEST_HARNESS_MAIN

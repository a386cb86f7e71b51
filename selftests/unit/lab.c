// SPDX-License-Identifier: GPL-2.0-only
/* The parts of the lab that need no kernel. */
#include "base/clock.h"
#include "base/memory.h"
#include "lab/layout/hosts.h"
#include "lab/scenario/play.h"
#include "lab/scenario/words.h"
#include "lab/traffic/arrivals.h"
#include "lab/traffic/meter.h"
#include "support/layouts.h"

#include "kselftest_harness.h"

#define TRIANGLE "a b\nb \"New York\"\n\"New York\" a\n"

TEST(arrivals_tell_duplicates_from_reordered_packets)
{
	static const u32 numbers[] = { 0, 1, 3, 2, 3, 100, 2 };
	static const u64 times[] = { 10, 11, 15, 16, 40, 46, 500 };
	struct arrivals arrivals = {};

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		arrivals_add(&arrivals, numbers[i], times[i]);
	EXPECT_EQ(5, arrivals.received);
	EXPECT_EQ(2, arrivals.duplicated);
	EXPECT_EQ(1, arrivals.reordered);
	EXPECT_EQ(30, arrivals.longest_gap);
	arrivals_mark(&arrivals, 146);
	EXPECT_EQ(100, arrivals.longest_gap);
	arrivals_free(&arrivals);
}

TEST(only_the_host_of_a_network_program_is_translated)
{
	static const char *const cases[][2] = {
		{ "ping -c 3 3", "ping -c 3 n3" },
		{ "/bin/ping 3 -c 3", "/bin/ping n3 -c 3" },
		{ "ping -nc3 -q 3", "ping -nc3 -q n3" },
		{ "ping -qc 3 'New York'", "ping -qc 3 New-York" },
		{ "ping -- 3", "ping -- n3" },
		{ "ping -c", "ping -c" },
		{ "nc 3 3", "nc n3 3" },
		{ "mtr --count 3 3", "mtr --count 3 3" },
		{ "iperf3 -t 3 -c 3", "iperf3 -t 3 -c n3" },
		{ "getent hosts 3", "getent hosts n3" },
		{ "sleep 3", "sleep 3" },
		{ "pin 3", "pin 3" },
	};
	struct paper_lab lab;

	paper_lab_plan(&lab, "3 \"New York\"\n", NULL);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char *lines[2], *words[2][MAX_WORDS + 1];
		unsigned int count;

		for (unsigned int side = 0; side < 2; side++) {
			lines[side] = xstrdup(cases[i][side]);
			ASSERT_EQ(0, words_split(lines[side], words[side], &count));
		}
		hosts_translate(&lab.layout, words[0]);
		while (count--)
			EXPECT_STREQ(words[1][count], words[0][count]);
		free(lines[0]);
		free(lines[1]);
	}
	paper_lab_free(&lab);
}

TEST(what_stays_keeps_its_names)
{
	struct paper_lab old, new;

	paper_lab_plan(&old, TRIANGLE, NULL);
	paper_lab_plan(&new, "New-York b\n\"New York\" b\nb a\n", &old);
	EXPECT_STREQ("ftr.paper.New-York-2", new.layout.sites[0].netns);
	EXPECT_STREQ("ftr.paper.New-York", new.layout.sites[2].netns);
	EXPECT_STREQ("p2", layout_interface(&new.layout, 0, 1));
	EXPECT_STREQ("p1", layout_interface(&new.layout, 1, 1));
	EXPECT_STREQ("p0", layout_interface(&new.layout, 2, 1));
	EXPECT_EQ(3, new.layout.cables[0].serial);
	EXPECT_EQ(1, new.layout.cables[1].serial);
	EXPECT_EQ(0, new.layout.cables[2].serial);
	paper_lab_free(&old);
	paper_lab_free(&new);
}

/* Packets go each 1,000 us and take 3,500. Events come at 10,000 and 20,000. */
TEST(a_meter_blames_each_event_for_what_it_did)
{
	struct impact impacts[] = { { .start = 0 }, { .start = 10000 }, { .start = 20000 } };
	struct timeline timeline = { 5, 30000, impacts, 3, 10000, 3, NULL };
	struct sample samples[3] = {};
	struct meter meter = { .timeline = &timeline, .series = samples, .size = 64,
			       .slack = 2000 };

	for (u32 i = 0; i < 200; i++) {
		meter_sent(&meter, 5 + i * 1000);
		/* The first outage takes packets sent before it, and outlasts the next event. */
		if (i < 7 || (i > 22 && i != 25))
			meter_arrived(&meter, i, 5 + i * 1000 + (i == 24 ? 9000 : 3500), i == 24);
	}
	meter_gap(&meter, 5 + 9500, 5 + 26500);
	meter_finish(&meter);
	EXPECT_EQ(0, impacts[0].lost);
	EXPECT_EQ(16, impacts[1].lost);
	EXPECT_EQ(17000, impacts[1].gap);
	EXPECT_EQ(1, impacts[2].lost);
	EXPECT_EQ(1, impacts[2].reordered);
	EXPECT_EQ(5500, impacts[2].added_latency);
	EXPECT_EQ(3, samples[0].lost);
	EXPECT_EQ(7 * 64, samples[0].bytes);
	EXPECT_EQ(10, samples[1].lost);
	EXPECT_EQ(180, samples[2].sent);
	EXPECT_EQ(9000, samples[2].latency.max);
}

static int read_on(struct scenario *scenario, const char *text, const char *topology)
{
	struct buffer bytes = {};
	struct paper_lab lab;
	int status;

	put_bytes(&bytes, text, strlen(text));
	paper_lab_plan(&lab, topology, NULL);
	status = scenario_read(scenario, &bytes, "s", &lab.layout, NULL);
	paper_lab_free(&lab);
	buffer_free(&bytes);
	return status;
}

static int read_text(struct scenario *scenario, const char *text)
{
	return read_on(scenario, text, TRIANGLE);
}

TEST(all_pairs_and_groups_are_expanded)
{
	struct scenario scenario;
	unsigned int seen[3][3] = {};

	ASSERT_EQ(0, read_text(&scenario, "at 1 group duct delay 4ms one-way\ngroup duct b a\n"
					  "streams all flows 2 tcp\ngroup duct b 'New York'"));
	for (u32 i = 0; i < scenario.flow_count; i++)
		seen[scenario.flows[i].from][scenario.flows[i].to]++;
	for (u32 i = 0; i < 9; i++)
		EXPECT_EQ(i / 3 == i % 3 ? 0 : 2, seen[i / 3][i % 3]);
	EXPECT_TRUE(scenario.loads[0].tcp);
	EXPECT_EQ(2, scenario.steps[0].event.links.count);
	EXPECT_EQ(4000, scenario.steps[0].event.value);
	EXPECT_TRUE(scenario.steps[0].event.one_way);
	scenario_free(&scenario);
}

TEST(random_failures_have_their_means_and_can_be_repeated)
{
	static const char topology[] = "a b\na b\nb \"it's #1\"\n";
	struct scenario drawn, saved, other;
	u64 failed_at[3] = {}, down = 0;

	ASSERT_EQ(0, read_on(&drawn, "random links mttf 9s mttr 1s mute\nstreams random 3\n"
				     "seed 5\nend 10000s", topology));
	put_u8(&drawn.text, 0);
	ASSERT_EQ(0, read_on(&saved, (char *)drawn.text.data, topology));
	EXPECT_EQ(NULL, strstr((char *)drawn.text.data, "mttf"));
	ASSERT_EQ(drawn.step_count, saved.step_count);
	for (u32 i = 0; i < drawn.step_count; i++) {
		const struct step *step = &drawn.steps[i];
		u32 link = step->event.links.links[0].link;

		ASSERT_EQ(1, step->event.links.count);
		ASSERT_EQ(step->time, saved.steps[i].time);
		ASSERT_STREQ(step->text, saved.steps[i].text);
		ASSERT_EQ(failed_at[link] ? EVENT_UNMUTE : EVENT_MUTE, step->event.kind);
		down += failed_at[link] ? step->time - failed_at[link] : 0;
		failed_at[link] = failed_at[link] ? 0 : step->time;
	}
	EXPECT_EQ(0, failed_at[0] + failed_at[1] + failed_at[2]);
	/* Three links fail about 1,000 times each, for a second each time. */
	EXPECT_TRUE(drawn.step_count > 5600 && drawn.step_count < 6400);
	EXPECT_TRUE(down > 2750 * SECOND && down < 3250 * SECOND);
	ASSERT_EQ(3, saved.flow_count);
	EXPECT_EQ(0, memcmp(drawn.flows, saved.flows, 3 * sizeof(*drawn.flows)));
	ASSERT_EQ(0, read_on(&other, "random links mttf 9s mttr 1s mute\nstream a b\nend 10000s",
			     topology));
	EXPECT_NE(drawn.steps[0].time, other.steps[0].time);
	scenario_free(&drawn);
	scenario_free(&saved);
	scenario_free(&other);
}

TEST(a_scenario_is_put_in_order)
{
	struct scenario scenario;

	ASSERT_EQ(0, read_text(&scenario, "\xef\xbb\xbfstream a 'New York' ipv4 rate 5\r\n"
					  "at 1.5 link New\\ York b mute one-way # why\r\n"
					  "at 1s flap a b 2 500ms\nexpect gap 20ms"));
	EXPECT_EQ(2, scenario.flows[0].to);
	EXPECT_EQ(AF_INET, scenario.loads[0].family);
	EXPECT_EQ(5, scenario.loads[0].rate);
	ASSERT_EQ(5, scenario.step_count);
	EXPECT_EQ(1250 * MILLISECOND, scenario.steps[1].time);
	EXPECT_EQ(EVENT_UP, scenario.steps[1].event.kind);
	EXPECT_EQ(EVENT_MUTE, scenario.steps[2].event.kind);
	EXPECT_EQ(1, scenario.steps[2].event.links.links[0].end);
	EXPECT_EQ(2750 * MILLISECOND, scenario.end);
	EXPECT_EQ(20 * MILLISECOND, scenario.most[MEASURE_GAP]);
	scenario_free(&scenario);
}

TEST(a_bad_scenario_is_refused_with_its_line)
{
	static const char *const cases[][2] = {
		{ "end 1", "s has no line 'stream FROM TO'" },
		{ "version 2", "s:1: this ftroute reads version 1" },
		{ "\nstream a New York", "s:2: no node is named 'New'" },
		{ "stream a \"b", "s:1: a \" is not closed" },
		{ "stream a b rate 0", "s:1: rate must be" },
		{ "stream a b rate", "s:1: expected 'rate N'" },
		{ "at -1 node a up", "s:1: '-1' is not a time" },
		{ "at 1e3 node a up", "s:1: '1e3' is not a time" },
		{ "at 86401 node a up", "s:1: '86401' is not a time" },
		{ "at 1 node a", "s:1: expected: node V down|cut|up" },
		{ "at 1 cut a b", "s:1: expected link, group, node, avoid or flap, not 'cut'" },
		{ "at 1 link a b delay 5", "s:1: the delay '5' has no unit" },
		{ "at 1 link a b reboot", "s:1: expected down|cut|up" },
		{ "at 1 link a b cut now", "s:1: unexpected 'now'" },
		{ "at 1 group g cut", "s:1: no line 'group g" },
		{ "group g a b a", "s:1: the link at 'a' lacks" },
		{ "stream a b tcp rate 5", "s:1: TCP sends as fast" },
		{ "streams random 7", "s:1: the number of pairs must be" },
		{ "random links mttf 1 mttr 1", "s:1: random failures need a line 'end" },
		{ "end 1\nrandom links mttf 1 mttr 1 reboot", "s:2: expected down, cut or mute" },
		{ "end 1\nrandom node z mttf 86400 mttr 1", "s:2: no node is named 'z'" },
		{ "end 1\nrandom nodes mttf 0 mttr 1", "s:2: mttf and mttr must be" },
		{ "end 999\nrandom nodes mttf 1ms mttr 1ms", "s:2: a scenario has at most" },
		{ "at 1 link a b down one-way", "s:1: only mute, unmute" },
		{ "at 0 flap a b 50000 1\nat 1 node a up", "s:2: a scenario has at most" },
		{ "stream a b\nat 2 node a up\nend 1", "s:2: this comes after the end" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct scenario scenario;

		EXPECT_EQ(STATUS_INPUT, read_text(&scenario, cases[i][0]));
		EXPECT_EQ(0, strncmp(error_message(), cases[i][1], strlen(cases[i][1])))
			TH_LOG("%s", error_message());
		scenario_free(&scenario);
	}
}

/* Reads @start followed by @text so many times. */
static int read_repeated(const char *start, const char *text, unsigned int times)
{
	struct scenario scenario;
	struct buffer all = {};
	int status;

	put_bytes(&all, start, strlen(start));
	while (times--)
		put_bytes(&all, text, strlen(text));
	put_u8(&all, 0);
	status = read_text(&scenario, (char *)all.data);
	scenario_free(&scenario);
	buffer_free(&all);
	return status;
}

TEST(the_limits_hold_at_their_edges)
{
	for (unsigned int over = 0; over < 2; over++) {
		struct graph nodes = { .node_count = 4096 + over };
		struct graph links = { .link_count = 32768 + over };
		int status = over ? STATUS_INPUT : 0;

		EXPECT_EQ(status, layout_check_size(&nodes));
		EXPECT_EQ(status, layout_check_size(&links));
		EXPECT_EQ(status, read_repeated("", "stream a b\n", 4096 + over));
		EXPECT_EQ(status, read_repeated("stream a b\n", "#", 4096 + over));
		EXPECT_EQ(status, read_repeated("stream a b\nend 86400", ".001", over));
		EXPECT_EQ(status, read_repeated("stream a b\nat 0 flap a b 50000 1\n",
						"at 0 node a up", over));
	}
}

TEST(a_time_series_has_a_suitable_interval_and_a_limit)
{
	static const u64 cases[][2] = {
		{ 1, 10 }, { 10, 10 }, { 11, 20 }, { 21, 50 }, { 86400, 100000 },
	};
	struct scenario scenario = { .load_count = 1 };
	struct run run;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		scenario.end = cases[i][0] * SECOND;
		run_init(&run, &scenario, NULL);
		EXPECT_EQ(0, run_record_series(&run, 0));
		EXPECT_EQ(cases[i][1] * MILLISECOND, run.timeline.interval);
		run_free(&run);
	}
	scenario.end = (RUN_MAX_SAMPLES + 1) * MILLISECOND;
	run_init(&run, &scenario, NULL);
	EXPECT_EQ(STATUS_INPUT, run_record_series(&run, MILLISECOND));
	run_free(&run);
}

TEST_HARNESS_MAIN

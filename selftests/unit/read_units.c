// SPDX-License-Identifier: GPL-2.0-only
/* Delays, rates and losses, as flags and as the attributes of links. */
#include "graph/units.h"
#include "support/reading.h"

#include "kselftest_harness.h"

TEST(the_notation_of_tc)
{
	static const struct {
		enum quantity quantity;
		const char *text;
		u64 value;
		const char *printed;
	} cases[] = {
		{ QUANTITY_DELAY, "40ms", 40000, "40ms" },
		{ QUANTITY_DELAY, "1500usec", 1500, "1.5ms" },
		{ QUANTITY_DELAY, ".25s", 250000, "250ms" },
		{ QUANTITY_DELAY, "3600s", 3600000000, "3600s" },
		{ QUANTITY_DELAY, "0", 0, "0us" },
		{ QUANTITY_RATE, "100Mbit", 100000000, "100mbit" },
		{ QUANTITY_RATE, "1kibit", 1024, "1.024kbit" },
		{ QUANTITY_RATE, "1mbps", 8000000, "8mbit" },
		{ QUANTITY_RATE, "none", 0, "0bit" },
		{ QUANTITY_LOSS, "2%", 20000, "2%" },
		{ QUANTITY_LOSS, "0.0001", 1, "0.0001%" },
		{ QUANTITY_LOSS, "100%", 1000000, "100%" },
	};
	u64 value;

	warnings_mute(true);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(0, quantity_parse(cases[i].quantity, cases[i].text, &value));
		EXPECT_EQ(cases[i].value, value);
		EXPECT_EQ(0, strcmp(cases[i].printed,
				    quantity_format(cases[i].quantity, value).text));
	}
}

TEST(bad_values_are_refused_with_the_cause)
{
	static const struct {
		enum quantity quantity;
		const char *text, *complaint;
	} cases[] = {
		{ QUANTITY_DELAY, "40", "has no unit" },
		{ QUANTITY_DELAY, "", "is not a delay" },
		{ QUANTITY_DELAY, "nanms", "is not a delay" },
		{ QUANTITY_DELAY, "0x10ms", "is not a delay" },
		{ QUANTITY_DELAY, "1mbit", "not a unit of delay" },
		{ QUANTITY_DELAY, "-1ms", "not between 1us and 3600s" },
		{ QUANTITY_DELAY, "3601s", "not between" },
		{ QUANTITY_RATE, "7bit", "not between 8bit and 100tbit" },
		{ QUANTITY_LOSS, "100.1%", "not between 0.0001% and 100%" },
	};
	u64 value;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(STATUS_INPUT, quantity_parse(cases[i].quantity, cases[i].text, &value));
		EXPECT_NE(NULL, strstr(error_message(), cases[i].complaint))
			TH_LOG("%s", error_message());
	}
}

#define DOT(attributes) "graph {\na -- b [" attributes "] }"

TEST(attributes_of_links)
{
	EXPECT_READINGS(
		{ DOT("delay=\"4 ms\" bandwidth=\"1Gbps\" loss=\"0,5%\""), "a~b 4ms 1gbit 0.5%" },
		{ DOT("latency=4 bw=10 loss=1"), "a~b 4ms 10mbit 1%" },
		{ DOT("delay_us=4 rate=\"2 MB/s\""), "a~b 4us 16mbit" },
		{ DOT("speed=\"10G\" delay=\"3\u00b5s\""), "a~b 3us 10gbit" },
		{ DOT("\"delay\uff08us\uff09\"=4"), "a~b 4us" },
		{ DOT("speed=50 capacity=7"), "a~b" },
		{ DOT("delay=low"), "a~b", "t:2: ignored the delay of 1 link: 'low'" },
		{ DOT("delay=\"1,234\""), "a~b", "--decimal" },
		{ DOT("delay=low"), "2!'low' is not a delay", .options.delay = "delay" },
		{ DOT("delay=4 lag=2"), "a~b 2ms", .options.delay = "lag" },
		{ DOT("lag=2"), "a~b 2us", .options.delay = "lag:us" },
		{ DOT("delay=\"250us\""), "a~b=0.25 250us", .options.weight = "delay" },
		{ DOT("delay=4"), "a~b", .options.delay = "none" },
		{ DOT("LinkSpeedRaw=1000"), "a~b 1kbit", .options.rate = "LinkSpeedRaw" },
		{ DOT("delay=4"), "!'lag' that --delay names", .options.delay = "lag" },
		{ "graph { a [lon=0 lat=0] b [lon=1 lat=0] a -- b }",
		  "a~b 556us; a(0E,0N), b(1E,0N)", .options.delay = "distance" },
		{ DOT(""), "!'a' has none", .options.delay = "distance" },
		{ "a b {'delay': 1, 'bw': 5}\nb a {'delay': 2, 'bw': 7}\n", "a~b 2ms 5mbit" },
		{ "from;to;cost;Delay (us);Rate [Gbit/s];loss %\na;b;2;30;2,5;1\n",
		  "a~b=2 30us 2.5gbit 1%" });
}

TEST_HARNESS_MAIN

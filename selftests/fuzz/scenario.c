// SPDX-License-Identifier: GPL-2.0-only
/* Any bytes as a scenario, and as a time series: each is refused with a message, or is sound. */
#include <stdlib.h>

#include "lab/results/plot.h"
#include "support/layouts.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

static void try_scenario(struct buffer *bytes)
{
	static struct paper_lab lab;
	struct scenario scenario;

	if (!lab.layout.net)
		paper_lab_plan(&lab, "a b\na b\nb c\nc \"New York\"\n", NULL);
	if (scenario_read(&scenario, bytes, "scenario", &lab.layout, NULL)) {
		assert(*error_message());
	} else {
		for (u32 i = 0; i < scenario.step_count; i++) {
			assert(scenario.steps[i].time <= scenario.end);
			assert(!i || scenario.steps[i - 1].time <= scenario.steps[i].time);
		}
	}
	scenario_free(&scenario);
}

static void try_series(struct buffer *bytes)
{
	static FILE *nowhere;
	struct series series;

	nowhere = nowhere ?: fopen("/dev/null", "we");
	if (series_read(&series, bytes, "series"))
		assert(*error_message());
	else
		plot_write(&series, 1, nowhere);
	series_free(&series);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	warnings_mute(true);
	for (unsigned int i = 0; i < 2; i++) {
		struct buffer bytes = {};

		put_bytes(&bytes, data, len);
		error_clear();
		(i ? try_series : try_scenario)(&bytes);
		buffer_free(&bytes);
	}
	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/* Any bytes as a scenario: it is refused with a message, or its steps are sound. */
#include <stdlib.h>

#include "lab/scenario/scenario.h"
#include "support/layouts.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	FILE *file = fmemopen((void *)data, len, "r");
	static struct paper_lab lab;
	struct scenario scenario;

	if (!file)
		return 0;
	if (!lab.layout.net)
		paper_lab_plan(&lab, "a b\na b\nb c\nc \"New York\"\n", NULL);
	error_clear();
	if (scenario_read(&scenario, file, "scenario", &lab.layout)) {
		assert(*error_message());
	} else {
		for (u32 i = 0; i < scenario.step_count; i++) {
			assert(scenario.steps[i].time <= scenario.end);
			assert(!i || scenario.steps[i - 1].time <= scenario.steps[i].time);
		}
	}
	scenario_free(&scenario);
	fclose(file);
	return 0;
}

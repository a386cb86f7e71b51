// SPDX-License-Identifier: GPL-2.0-only
/* The configuration file, its lists, and the route plan that the module keeps for us. */
#include <stdlib.h>

#include "base/error.h"
#include "config/config.h"
#include "node/route_plan.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

static void split(const char *list)
{
	for (int status = 0; !status && *list;) {
		char *item;

		status = list_take(&list, ",", &item);
		free(item);
	}
}

static void try_config(const u8 *data, size_t size)
{
	struct buffer bytes = {};
	struct config config;

	put_bytes(&bytes, data, size);
	if (!config_parse(&config, "etc/ftroute.conf", &bytes))
		for (u32 i = 0; i < config.count; i++)
			split(config.settings[i].value);
	config_free(&config);
	buffer_free(&bytes);
}

static void try_route_plan(const u8 *data, size_t size)
{
	struct route_plan plan, merged;

	if (!route_plan_read(&plan, (struct ftr_bytes){ data, size })) {
		route_plan_merge(&merged, &plan, &plan);
		for (u32 i = 0; i < plan.count; i++)
			assert(route_plan_find(&merged, &plan.entries[i].prefix));
		route_plan_free(&merged);
	}
	route_plan_free(&plan);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	warnings_mute(true);
	try_config(data, size);
	try_route_plan(data, size);
	return 0;
}

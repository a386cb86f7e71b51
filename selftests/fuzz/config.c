// SPDX-License-Identifier: GPL-2.0-only
/* The configuration file, its lists, and the FIB that the module keeps for us. */
#include <stdlib.h>

#include "base/error.h"
#include "config/config.h"
#include "node/fib.h"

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

static void try_fib(const u8 *data, size_t size)
{
	struct fib fib, merged;

	if (!fib_read(&fib, (struct ftr_bytes){ data, size })) {
		fib_merge(&merged, &fib, &fib);
		for (u32 i = 0; i < fib.count; i++)
			assert(fib_find(&merged, &fib.entries[i].prefix));
		fib_free(&merged);
	}
	fib_free(&fib);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	warnings_mute(true);
	try_config(data, size);
	try_fib(data, size);
	return 0;
}

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A function that can fail returns an exit status: 0, or what fail() gave it.
 * The message waits until main() prints it, so that fuzzers and tests can call
 * the same code and go on.
 */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "core/env.h"

enum status {
	STATUS_OK,
	STATUS_NO,	/* the answer is no */
	STATUS_INPUT,	/* bad usage or bad input */
	STATUS_SYSTEM,	/* the system refused */
};

__printf(1, 2) void error_set(const char *format, ...);

/* Records this thread's message and yields @status. */
#define fail(status, ...) (error_set(__VA_ARGS__), (int)(status))

/* Puts "context: " before the recorded message. */
__printf(1, 2) void error_prefix(const char *format, ...);

/* Empty if nothing has failed. */
const char *error_message(void);
void error_clear(void);

/* Whether errno blames the user's path (missing, a directory) or the system. */
int status_of_errno(int error);

__printf(1, 2) void warning(const char *format, ...);
void warnings_mute(bool mute);

#endif

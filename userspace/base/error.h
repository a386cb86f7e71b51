/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A function that can fail returns an exit status, which is 0 on success. It records its error
 * message with fail(), and only main() prints that message. Fuzzers and tests can therefore call
 * the same code and continue after an error.
 */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "core/env.h"

enum status {
	STATUS_OK,
	STATUS_NO,	/* The command ran, and its answer is no. */
	STATUS_INPUT,	/* The usage or the input was invalid. */
	STATUS_SYSTEM,	/* The system refused an operation. */
};

__printf(1, 2) void error_set(const char *format, ...);

/* Records an error message for this thread and evaluates to @status. */
#define fail(status, ...) (error_set(__VA_ARGS__), (int)(status))

/* Puts the formatted text and ": " in front of the recorded message. */
__printf(1, 2) void error_prefix(const char *format, ...);

/* Returns the recorded message, which is empty if nothing has failed. */
const char *error_message(void);
void error_clear(void);

/* Returns STATUS_INPUT if @error means that the user gave a bad path, else STATUS_SYSTEM. */
int status_of_errno(int error);

__printf(1, 2) void warning(const char *format, ...);
void warnings_mute(bool mute);

#endif

// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"

#define MESSAGE_BYTES 2048

static __thread char message[MESSAGE_BYTES];
static bool muted;

void error_set(const char *format, ...)
{
	/* Format into a copy, because an argument may point into the current message. */
	char text[MESSAGE_BYTES];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	memcpy(message, text, strlen(text) + 1);
}

void error_prefix(const char *format, ...)
{
	char context[MESSAGE_BYTES];
	va_list args;

	va_start(args, format);
	vsnprintf(context, sizeof(context), format, args);
	va_end(args);
	error_set("%s: %s", context, message);
}

const char *error_message(void)
{
	return message;
}

void error_clear(void)
{
	message[0] = '\0';
}

int status_of_errno(int error)
{
	switch (error) {
	case ENOENT:
	case ENOTDIR:
	case EISDIR:
	case ELOOP:
	case ENAMETOOLONG:
		return STATUS_INPUT;
	default:
		return STATUS_SYSTEM;
	}
}

void warning(const char *format, ...)
{
	va_list args;

	if (muted)
		return;
	va_start(args, format);
	fputs("ftroute: warning: ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
	va_end(args);
}

void warnings_mute(bool mute)
{
	muted = mute;
}

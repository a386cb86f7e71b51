// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/json.h"

void json_print_line(json_t *value)
{
	json_dumpf(value, stdout, JSON_REAL_PRECISION(15));
	json_decref(value);
	putchar('\n');
	fflush(stdout);
}

int json_batch(int (*answer)(void *context, json_t *question, json_t **reply), void *context)
{
	size_t capacity = 0, number = 0;
	char *line = NULL;
	int status = 0;
	ssize_t len;

	while (!status && (len = getline(&line, &capacity, stdin)) >= 0) {
		size_t mark = !number++ && !strncmp(line, "\xef\xbb\xbf", 3) ? 3 : 0;
		json_t *question, *reply = NULL;
		json_error_t error;

		if (mark + strspn(line + mark, " \t\r\n") == (size_t)len)
			continue;
		question = json_loadb(line + mark, len - mark, JSON_REJECT_DUPLICATES, &error);
		if (!question)
			status = fail(STATUS_INPUT, "not JSON: %s", error.text);
		else if (!json_is_object(question))
			status = fail(STATUS_INPUT, "expected a JSON object");
		else
			status = answer(context, question, &reply);
		json_decref(question);
		if (status)
			error_prefix("standard input, line %zu", number);
		else
			json_print_line(reply);
	}
	free(line);
	if (!status && ferror(stdin))
		return fail(status_of_errno(errno), "standard input: %s", strerror(errno));
	return status;
}

int json_need_string(json_t *object, const char *key, const char **text)
{
	*text = json_string_value(json_object_get(object, key));
	return *text ? 0 : fail(STATUS_INPUT, "\"%s\" must be given, as a JSON string", key);
}

int json_only_keys(json_t *object, const char *const *keys)
{
	const char *key;
	json_t *value;

	json_object_foreach(object, key, value) {
		const char *const *known = keys;

		while (*known && strcmp(*known, key) != 0)
			known++;
		if (!*known)
			return fail(STATUS_INPUT, "unknown key \"%s\"", key);
	}
	return 0;
}

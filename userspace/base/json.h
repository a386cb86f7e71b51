/* SPDX-License-Identifier: GPL-2.0-only */
/* JSON on the standard streams. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include <jansson.h>

/* Prints @value on one line of standard output, and drops the reference. */
void json_print_line(json_t *value);

/*
 * Answers each object on standard input with a line, in order. The first line
 * that @answer fails on ends the batch, and the message gains its number.
 */
int json_batch(int (*answer)(void *context, json_t *question, json_t **reply), void *context);

/* The string under @key; it lives as long as @object. */
int json_need_string(json_t *object, const char *key, const char **text);

/* Refuses a key that is not in @keys, which ends with NULL: it is likely a misspelling. */
int json_only_keys(json_t *object, const char *const *keys);

#endif

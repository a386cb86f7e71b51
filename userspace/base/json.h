/* SPDX-License-Identifier: GPL-2.0-only */
/* These helpers read JSON from standard input and write it to standard output. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include <jansson.h>

/* Prints @value on one line of standard output, and drops the reference. */
void json_print_line(json_t *value);

/*
 * Calls @answer for the JSON object on each line of standard input, and prints each reply on a
 * line. The first error ends the batch, and the line number is added to its message.
 */
int json_batch(int (*answer)(void *context, json_t *question, json_t **reply), void *context);

/* Sets *@text to the string under @key, or fails. The string belongs to @object. */
int json_need_string(json_t *object, const char *key, const char **text);

/*
 * Fails if @object has a key that is not in @keys, because that is probably a misspelling. @keys
 * ends with NULL.
 */
int json_only_keys(json_t *object, const char *const *keys);

#endif

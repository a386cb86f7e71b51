/* SPDX-License-Identifier: GPL-2.0-only */
/* The words of a scenario's line, and the times among them. */
#ifndef LAB_SCENARIO_WORDS_H
#define LAB_SCENARIO_WORDS_H

#include "base/error.h"

#define MAX_WORDS 64

/*
 * Splits @line in place, up to a word that starts with #. Quotes and backslashes
 * work as in a shell. @words has room for MAX_WORDS and the NULL that ends them.
 */
int words_split(char *line, char **words, unsigned int *count);

/* The opposite: a line, for free(), that splits into @words, which end with NULL. */
char *words_join(char *const *words);

/* "1.5", "1.5s" or "1500ms", in microseconds. */
int words_time(const char *word, u64 most_seconds, u64 *time);

#endif

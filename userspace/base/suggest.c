// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdio.h>

#include "base/suggest.h"

/*
 * Returns the number of insertions, deletions, substitutions and swaps of adjacent characters that
 * turn @a into @b. A change of case costs nothing.
 */
static size_t edit_distance(const char *a, size_t a_len, const char *b, size_t b_len)
{
	size_t rows[3][FTR_MAX_NAME + 1], i, j;

	for (j = 0; j <= b_len; j++)
		rows[0][j] = j;
	for (i = 1; i <= a_len; i++) {
		size_t *row = rows[i % 3], *above = rows[(i - 1) % 3];

		row[0] = i;
		for (j = 1; j <= b_len; j++) {
			row[j] = above[j - 1] + (tolower((u8)a[i - 1]) != tolower((u8)b[j - 1]));
			row[j] = min_t(size_t, row[j], above[j] + 1);
			row[j] = min_t(size_t, row[j], row[j - 1] + 1);
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				row[j] = min_t(size_t, row[j], rows[(i - 2) % 3][j - 2] + 1);
		}
	}
	return rows[a_len % 3][b_len];
}

void suggest(struct suggestion *suggestion, const char *candidate)
{
	size_t word_len = strlen(suggestion->word), len = strlen(candidate);
	size_t tolerated = word_len / 3 + 1, distance;

	if (word_len > FTR_MAX_NAME || len > FTR_MAX_NAME)
		return;
	distance = edit_distance(suggestion->word, word_len, candidate, len);
	if (distance > tolerated && word_len >= 3 && strcasestr(candidate, suggestion->word))
		distance = tolerated;
	if (distance > tolerated || distance >= max_t(size_t, word_len, len) ||
	    (suggestion->hint[0] && distance >= suggestion->distance))
		return;
	suggestion->distance = distance;
	snprintf(suggestion->hint, sizeof(suggestion->hint), "; did you mean '%s'?", candidate);
}

// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdio.h>

#include "topology/column_names.h"
#include "topology/text.h"

#define WORD_BYTES 16

static const char *const sides[] = {
	("source src from origin start tail local left provider "
	 "von quelle origen origem"),
	("target tgt dst dest destination to end head remote right customer peer sink "
	 "neighbor neighbour nach ziel destino cible"),
};

static const char *const weak_sides[] = { "a u i x 1", "b z v j y 2" };

static const char fillers[] =
	"node vertex n name hostname host router switch device site pop city as asn "
	"end endpoint side link edge igp ospf isis knoten";

static const char measures[] =
	"w distance dist length len latency delay rtt km miles ms value capacity "
	"bandwidth bw speed relationship gewicht kosten poids peso";

static bool is_letter(char c)
{
	return isalpha((u8)c) || c & 0x80;
}

/* A run of letters, or of digits; in "FromNode" a capital begins another. NULL at a unit. */
static const char *next_word(const char *at, char word[WORD_BYTES])
{
	const char *end;

	while (*at && !is_letter(*at) && !isdigit((u8)*at) && !strchr("([", *at))
		at++;
	if (!*at || strchr("([", *at))
		return NULL;
	for (end = at + 1; is_letter(*at) ? is_letter(*end) : isdigit((u8)*end); end++)
		if (isupper((u8)*end) && islower((u8)end[-1]))
			break;
	snprintf(word, WORD_BYTES, "%.*s", (int)(end - at), at);
	return end;
}

/* 0 or 1, or -1 if @word is of neither side. */
static int side_in(const char *const words[2], const char *word)
{
	return is_among(word, words[0]) ? 0 : is_among(word, words[1]) ? 1 : -1;
}

static bool take_side(struct heading *heading, const char *word)
{
	if (heading->side >= 0)
		return false;
	heading->weak = side_in(weak_sides, word) >= 0;
	heading->side = side_in(heading->weak ? weak_sides : sides, word);
	return heading->side >= 0;
}

struct heading heading_of(const char *text)
{
	struct heading heading = { .side = -1 };
	bool unknown = false, interface = false, serial = !*text;
	char word[WORD_BYTES];

	while ((text = next_word(text, word))) {
		if (is_among(word, "weight weights cost costs metric"))
			heading.kind = HEADING_WEIGHT;
		else if (is_among(word, measures))
			heading.kind = heading.kind ?: HEADING_MEASURE;
		else if (is_among(word, "interface intf iface if port"))
			interface = true;
		else if (is_among(word, "id key index no nr unnamed"))
			serial = true;
		else if (!take_side(&heading, word))
			unknown |= !is_among(word, fillers);
	}
	if (heading.kind == HEADING_WEIGHT && unknown)
		heading.kind = HEADING_MEASURE;
	if (!heading.kind && heading.side >= 0 && !unknown)
		heading.kind = interface ? HEADING_INTERFACE : HEADING_END;
	if (!heading.kind && serial)
		heading.kind = HEADING_SERIAL;
	return heading;
}

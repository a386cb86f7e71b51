// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdio.h>

#include "topology/headings.h"
#include "topology/text.h"

#define WORD_BYTES 16
#define NO_SIDE 2

/* A heading is the set of the classes of its words. */
enum word_class {
	FROM, TO, WEAK_FROM, WEAK_TO, START, END, DEVICE, PLACE, AREA, PORT, NETBOX, NAME, SERIAL,
	FILLER, PROPERTY, NOT_COST, RATE, MEASURE, WEIGHT, UNKNOWN
};

#define HAS(word_class) (1U << (word_class))

static const char *const vocabulary[] = {
	[FROM] = ("source src from origin tail local left provider near parent upstream von quelle "
		  "origen origem origine desde d\u00e9part"),
	[TO] = ("target tgt dst dest destination to head remote right customer peer sink far "
		"child downstream neighbor neighbour nbr nach ziel destino cible hasta arriv\u00e9e"),
	[WEAK_FROM] = "a u i x 1",
	[WEAK_TO] = "b z v j y 2",
	[START] = "start",
	[END] = "end",
	[DEVICE] = ("node vertex hostname host router switch device dev system sys sysname "
		    "equipment server machine knoten"),
	[PLACE] = "site pop location rack room building",
	[AREA] = "city as asn",
	[PORT] = "interface intf iface intrfce int if ifname port",
	[NETBOX] = "side termination terminations",
	[NAME] = "name",
	[SERIAL] = "id key index no nr unnamed",
	[FILLER] = "n endpoint link edge igp ospf isis lldp cdp",
	[PROPERTY] = "lat latitude lon lng long longitude country region state type role",
	[NOT_COST] = "mtu vlan loss year area utilization relationship",
	[RATE] = "capacity bandwidth bw speed rate throughput kbps mbps gbps bandbreite",
	[MEASURE] = ("w distance dist length len latency delay rtt km miles ms value gewicht "
		     "kosten poids peso"),
	[WEIGHT] = "weight weights cost costs metric",
};

/* Of two columns for one end, the higher rank is the node: a device stands in a site. */
enum rank { RANK_LETTER, RANK_SITE, RANK_PLAIN, RANK_DEVICE, RANKS };

static bool is_letter(char c)
{
	return isalpha((u8)c) || c & 0x80;
}

/* Words are runs of letters or of digits, and "FromNode" is two. A bracket begins a unit. */
static u32 words_of(const char *at)
{
	u32 words = 0;

	for (const char *end; *at && !strchr("([", *at); at = end) {
		enum word_class found = 0;
		char word[WORD_BYTES];

		end = at + 1;
		if (!is_letter(*at) && !isdigit((u8)*at))
			continue;
		while ((is_letter(*at) ? is_letter(*end) : isdigit((u8)*end)) &&
		       !(isupper((u8)*end) && islower((u8)end[-1])))
			end++;
		snprintf(word, sizeof(word), "%.*s", (int)min_t(size_t, end - at, WORD_BYTES), at);
		while (found < UNKNOWN && !is_among(word, vocabulary[found]))
			found++;
		words |= HAS(found);
	}
	return words;
}

/* In "A end" and "End A", the letter gives the side. */
static int side_of(u32 words)
{
	for (enum word_class from = FROM; from <= START; from += 2)
		if (words & (HAS(from) | HAS(from + 1)))
			return !(words & HAS(from)) ? 1 : words & HAS(from + 1) ? NO_SIDE : 0;
	return NO_SIDE;
}

static enum heading_kind kind_of(u32 words)
{
	bool unknown = words & (HAS(UNKNOWN) | HAS(PROPERTY)), sided = side_of(words) != NO_SIDE;

	if (words & HAS(WEIGHT))
		return unknown ? HEADING_MEASURE : HEADING_WEIGHT;
	if (words & (HAS(NOT_COST) | HAS(RATE)))
		return words & HAS(RATE) ? HEADING_RATE : HEADING_NOT_COST;
	if (words & HAS(MEASURE))
		return HEADING_MEASURE;
	if (!unknown && words & HAS(PORT))
		return HEADING_INTERFACE;
	if (!unknown && (sided || words & HAS(DEVICE)))
		return HEADING_END;
	if (!words || words & HAS(SERIAL))
		return HEADING_SERIAL;
	return sided ? HEADING_DETAIL : HEADING_UNKNOWN;
}

enum heading_kind heading_kind(const char *text)
{
	return kind_of(words_of(text));
}

static enum rank rank_of(u32 words)
{
	if (words & (HAS(PLACE) | HAS(AREA)))
		return RANK_SITE;
	if (words & HAS(DEVICE))
		return RANK_DEVICE;
	return words & ~(HAS(WEAK_FROM) | HAS(WEAK_TO) | HAS(START) | HAS(END)) ? RANK_PLAIN :
										  RANK_LETTER;
}

static bool is_weak(u32 words)
{
	return !(words & (HAS(FROM) | HAS(TO))) &&
	       (words & (HAS(WEAK_FROM) | HAS(WEAK_TO)) || side_of(words) == NO_SIDE);
}

/* The columns that may hold one thing. Of several, the first with a sure heading wins. */
struct candidate {
	u32 count;
	u32 column, words;
	u32 second;		/* the column of the next one */
	bool tied;		/* with another that is not just its id or name */
};

static void propose(struct candidate *best, const struct row *header, u32 column, u32 words)
{
	const u32 aliases = HAS(NAME) | HAS(SERIAL);

	if (!best->count++ || is_weak(best->words) > is_weak(words)) {
		best->column = column;
		best->words = words;
		best->tied = false;
		return;
	}
	best->second = best->second ?: column;
	best->tied |= !((words | best->words) & aliases) &&
		      is_weak(best->words) == is_weak(words) &&
		      (words & HAS(DEVICE) ||
		       !strcasecmp(row_field(header, column), row_field(header, best->column)));
}

struct survey {
	struct candidate ends[NO_SIDE + 1][RANKS];
	struct candidate ports[NO_SIDE + 1];
	struct candidate terminations[NO_SIDE + 1];
	u32 details;		/* a bit for each side that has a column of unknown words */
};

static void survey_header(const struct row *header, struct survey *survey)
{
	for (u32 column = 0; column < header->count; column++) {
		u32 words = words_of(row_field(header, column));
		enum heading_kind kind = kind_of(words);
		int side = side_of(words);

		if (kind == HEADING_INTERFACE)
			propose(&survey->ports[side], header, column, words);
		if (kind == HEADING_END)
			propose(&survey->ends[side][rank_of(words)], header, column, words);
		if (kind == HEADING_END && rank_of(words) == RANK_PLAIN && words & HAS(NETBOX) &&
		    !(words & HAS(SERIAL)))
			propose(&survey->terminations[side], header, column, words);
		if (kind == HEADING_DETAIL && words & HAS(UNKNOWN))
			survey->details |= 1U << side;
	}
}

/* A heading with no side, as in "hostname,neighbor", stands for the side that lacks one. */
static void fill_sides(struct candidate *sides[2], const struct candidate *sideless, bool both)
{
	if (!sides[0]->count && !sides[1]->count && sideless->count == 2 && both) {
		*sides[0] = (struct candidate){ .count = 1, .column = sideless->column };
		*sides[1] = (struct candidate){ .count = 1, .column = sideless->second };
	} else if (!sides[0]->count != !sides[1]->count && sideless->count) {
		*sides[!sides[1]->count] = *sideless;
	}
}

static struct candidate *best_end(struct survey *survey, int side, enum rank least)
{
	for (enum rank rank = RANK_DEVICE; rank > least; rank--)
		if (survey->ends[side][rank].count)
			return &survey->ends[side][rank];
	return &survey->ends[side][least];
}

struct columns columns_of(const struct row *header)
{
	struct columns columns = no_columns;
	struct survey survey = {};
	struct candidate *ports[] = { &survey.ports[0], &survey.ports[1] }, *ends[2];
	const struct candidate *devices = &survey.ends[NO_SIDE][RANK_DEVICE];
	enum rank rank;

	survey_header(header, &survey);
	fill_sides(ports, &survey.ports[NO_SIDE], true);
	for (int side = 0; side < 2; side++)
		ends[side] = best_end(&survey, side, RANK_PLAIN);
	fill_sides(ends, devices, ports[0]->count && ports[1]->count);
	for (int side = 0; side < 2; side++)
		ends[side] = best_end(&survey, side, RANK_LETTER);
	rank = min_t(int, ends[0] - survey.ends[0], ends[1] - survey.ends[1]);
	/* A device at one end and only a site at the other do not make a link. */
	if (rank == RANK_SITE &&
	    (survey.ends[0][RANK_DEVICE].count || survey.ends[1][RANK_DEVICE].count))
		return columns;
	for (int side = 0; side < 2; side++) {
		if (survey.ends[0][rank].count && survey.ends[1][rank].count)
			ends[side] = &survey.ends[side][rank];
		/* NetBox calls the port the termination, or just the name. */
		if (!ports[side]->count && ends[side]->words & HAS(DEVICE))
			ports[side] = &survey.terminations[side];
		if (ports[side]->count)
			columns.interface[side] = ports[side]->column;
		/* "node,x,y" lists nodes. Beside two sites, other columns may hold devices. */
		if (ends[side]->count && !ends[side]->tied &&
		    !(is_among(row_field(header, ends[side]->column), "x y") && devices->count) &&
		    !(ends[side]->words & HAS(PLACE) &&
		      (survey.details == 3 || devices->count > 1)))
			columns.end[side] = ends[side]->column;
		columns.weak |= is_weak(ends[side]->words);
	}
	columns.weak &= !ports[0]->count || !ports[1]->count;
	return columns;
}

u32 spare_column(const struct columns *columns, u32 column)
{
	while (column == columns->end[0] || column == columns->end[1] ||
	       column == columns->interface[0] || column == columns->interface[1])
		column++;
	return column;
}

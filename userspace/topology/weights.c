// SPDX-License-Identifier: GPL-2.0-only
/* Gives every link a length: from the file, from the map, from its rate, or 1. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/suggest.h"
#include "topology/draft.h"

#define NO_WEIGHTS "--weight none counts every link as 1"
#define LISTED_ATTRIBUTES 12
#define DISTANCE_DIGITS 5

unsigned int draft_weight_rank(const struct draft *draft, const char *key)
{
	static const char *const usual[] = { "metric", "cost", "weight" };

	if (draft->weight)
		return !strcasecmp(key, draft->weight) + !strcmp(key, draft->weight);
	for (unsigned int i = 0; i < ARRAY_SIZE(usual); i++)
		if (!strcasecmp(key, usual[i]))
			return i + 1;
	return 0;
}

int draft_parse_weight(struct draft *draft)
{
	const char *delay = draft->quantities[QUANTITY_DELAY].key;
	struct number number;
	bool positive = number_parse(draft->weight_text, draft->decimal, &number) &&
			number.value > 0 && isfinite(number.value);

	/* With --weight delay, a delay such as 5ms is a weight of 5. */
	if (!positive && draft->weight && draft->link.link.delay_us && delay &&
	    !strcasecmp(draft->weight, delay)) {
		number = (struct number){ .value = draft->link.link.delay_us / 1e3 };
		positive = true;
	}
	if (positive && number.value >= READ_MIN_WEIGHT && number.value <= READ_MAX_WEIGHT) {
		draft->link.length = number.value;
		draft->link.spelling = number.spelling;
		tally_add(&draft->spellings[number.spelling], draft->weight_line);
		return 0;
	}
	draft->place.line = draft->weight_line;
	if (positive)
		return fail(STATUS_INPUT, "the weight %g is not between %g and %g; " NO_WEIGHTS,
			    number.value, READ_MIN_WEIGHT, READ_MAX_WEIGHT);
	return fail(STATUS_INPUT, "the weight '%.80s' is not a positive finite number; " NO_WEIGHTS,
		    draft->weight_text);
}

static int refuse_ambiguous(struct draft *draft, enum spelling spelling)
{
	const struct draft_link *link = draft->links;

	while (link->spelling != spelling)
		link++;
	draft->place.line = draft->spellings[spelling].line;
	return fail(STATUS_INPUT,
		    "this weight may be %.3f or %.0f; say which with --decimal comma or --decimal point",
		    link->length, 1000 * link->length);
}

/* 1,234 is read as the file's other weights suggest. 1.234 is refused among decimal commas. */
static int settle_marks(struct draft *draft)
{
	bool point = draft->spellings[SPELT_POINT].count;
	bool comma = draft->spellings[SPELT_COMMA].count;

	if (draft->spellings[SPELT_COMMA_OR_GROUP].count && point == comma)
		return refuse_ambiguous(draft, SPELT_COMMA_OR_GROUP);
	if (draft->spellings[SPELT_POINT_OR_GROUP].count && comma)
		return refuse_ambiguous(draft, SPELT_POINT_OR_GROUP);
	for (u32 i = 0; point && i < draft->link_count; i++)
		if (draft->links[i].spelling == SPELT_COMMA_OR_GROUP)
			draft->links[i].length = round(1000 * draft->links[i].length);
	return 0;
}

/* Distances are rounded, so that the weights do not depend on the last bits of sin(). */
static double rounded(double distance)
{
	char text[32];

	snprintf(text, sizeof(text), "%.*e", DISTANCE_DIGITS - 1, distance);
	return strtod(text, NULL);
}

static int measure_links(struct draft *draft, bool geographic)
{
	double shortest = INFINITY;

	for (u32 i = 0; i < draft->link_count; i++) {
		struct draft_link *link = &draft->links[i];
		const struct draft_node *a = &draft->nodes[link->link.end[0]];
		const struct draft_node *b = &draft->nodes[link->link.end[1]];

		if (!a->node.placed || !b->node.placed) {
			a = a->node.placed ? b : a;
			draft->place.line = a->line;
			return fail(STATUS_INPUT,
				    "--weight distance needs coordinates; '%s' has none",
				    a->node.name);
		}
		link->length = rounded(node_distance(&a->node, &b->node, geographic));
		if (link->length >= READ_MIN_WEIGHT)
			shortest = fmin(shortest, link->length);
	}
	draft_note(draft, "; weights are distances%s", geographic ? " in km" : "");
	/* A link within one site is as long as the shortest between two. */
	for (u32 i = 0; i < draft->link_count; i++)
		draft->links[i].length =
			fmax(draft->links[i].length, isinf(shortest) ? 1 : shortest);
	return 0;
}

static int refuse_attribute(struct draft *draft)
{
	struct suggestion near = { .word = draft->weight };

	error_set("no link has the attribute '%s' that --weight names", draft->weight);
	for (u32 i = 0; i < draft->attributes.count; i++)
		suggest(&near, lookup_key(&draft->attributes, i));
	for (u32 i = 0; !near.hint[0] && i < min_t(u32, draft->attributes.count, LISTED_ATTRIBUTES);
	     i++)
		error_set("%s%s%.80s", error_message(), i ? ", " : "; links have ",
			  lookup_key(&draft->attributes, i));
	return fail(STATUS_INPUT, "%s%s", error_message(), near.hint);
}

/* OSPF's rule: the reference bandwidth over the link's, rounded down, and at least 1. */
static int weigh_by_rate(struct draft *draft)
{
	for (u32 i = 0; i < draft->link_count; i++) {
		struct draft_link *link = &draft->links[i];
		u64 cost;

		if (!link->link.rate_bps) {
			draft->place.line = link->line;
			return fail(STATUS_INPUT,
				    "--reference-bandwidth needs a rate on this link; --rate names the attribute");
		}
		cost = draft->reference_rate / link->link.rate_bps;
		link->length = (double)(cost ?: 1);
	}
	draft_note(draft, "; weights are %s over the rate",
		   quantity_format(QUANTITY_RATE, draft->reference_rate).text);
	return 0;
}

static void note_weights(struct draft *draft, bool none)
{
	if (none && draft->link_count)
		draft_note(draft, "; every weight is 1");
	for (u32 i = 0; !none && i < draft->weight_keys.count; i++)
		draft_note(draft, "%s'%.80s'", i ? " and " : "; weights from ",
			   lookup_key(&draft->weight_keys, i));
}

int draft_weigh_links(struct draft *draft, bool geographic)
{
	struct tally bare = {};

	if (draft->reference_rate)
		return weigh_by_rate(draft);
	if (settle_marks(draft))
		return STATUS_INPUT;
	for (u32 i = 0; i < draft->link_count; i++) {
		if (!draft->links[i].length) {
			tally_add(&bare, draft->links[i].line);
			draft->links[i].length = 1;
		}
	}
	if (bare.count && bare.count < draft->link_count)
		place_warn(&draft->place, bare.line,
			   "no weight on %u of %u links, so each of those counts as 1", bare.count,
			   draft->link_count);
	else if (bare.count && draft->weight && !strcmp(draft->weight, "distance"))
		return measure_links(draft, geographic);
	else if (bare.count && draft->weight && strcmp(draft->weight, "none") != 0)
		return refuse_attribute(draft);
	if (draft->weight && is_among(draft->weight, "bandwidth bw capacity speed rate"))
		place_warn(&draft->place, 0,
			   "with --weight %s the slowest links are preferred; see --reference-bandwidth",
			   draft->weight);
	note_weights(draft, bare.count == draft->link_count);
	return 0;
}

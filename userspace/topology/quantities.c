// SPDX-License-Identifier: GPL-2.0-only
/* The delay, rate and loss of links, from their attributes or columns. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <utf8proc.h>

#include "base/memory.h"
#include "base/plural.h"
#include "topology/draft.h"

#define WORD_BYTES 64
#define FIBRE_US_PER_KM 5

static const struct {
	const char *names;
	const char *names_with_unit;	/* too vague unless a unit comes with them */
	const char *bare_unit;
} usual[] = {
	[QUANTITY_DELAY] = { "delay latency", "", "ms" },
	[QUANTITY_RATE] = { "rate bandwidth bw", "speed capacity", "mbit" },
	[QUANTITY_LOSS] = { "loss packet_loss packetloss", "", "%" },
};

struct word {
	char text[WORD_BYTES];
};

/* Outside tc, Mbps, Mb/s and a plain M count bits, and only a capital B counts bytes. */
static struct word unit_for_tc(enum quantity quantity, const char *unit)
{
	int prefix = *unit && strchr("kKmMgGtT", *unit);
	const char *rest = unit + prefix;
	struct word word;

	if (quantity == QUANTITY_RATE && (!strcmp(rest, "Bps") || !strcmp(rest, "B/s")))
		rest = "bps";
	else if (quantity == QUANTITY_RATE &&
		 (is_among(rest, "bps b/s bit/s bits bits/s") ||
		  (prefix && (!*rest || is_among(rest, "b e be")))))
		rest = "bit";
	else if (is_among(unit, "\u00b5s \u03bcs"))
		rest = "us";
	else if (is_among(unit, "pct percent"))
		rest = "%";
	snprintf(word.text, sizeof(word.text), "%.*s%s", prefix, unit, rest);
	return word;
}

/* Splits "delay (ms)", "delay_ms" or "Delay ms" into a name and a unit, which may be empty. */
static void split_key(enum quantity quantity, const char *key, struct word *name, struct word *unit)
{
	/* East Asian keyboards type full-width brackets, which NFKC turns into plain ones. */
	char *plain = strchr(key, '\xef') ? (char *)utf8proc_NFKC((const u8 *)key) : NULL;

	*stpncpy(name->text, plain ?: key, sizeof(name->text) - 1) = '\0';
	free(plain);
	for (char *at = name->text; *(at += strcspn(at, " _-([")); at++) {
		const char *rest = at + strspn(at, " _-([");

		snprintf(unit->text, sizeof(unit->text), "%.*s", (int)strcspn(rest, ")]"), rest);
		if (quantity_has_unit(quantity, unit_for_tc(quantity, unit->text).text)) {
			*at = '\0';
			return;
		}
	}
	/* The Internet Topology Zoo gives this attribute in bits a second. */
	strcpy(unit->text, strcasecmp(key, "LinkSpeedRaw") ? "" : "bit");
}

/* @unit is that of a bare number in @value, or empty if neither the key nor the user gives one. */
static bool key_matches(const struct draft *draft, enum quantity quantity, const char *key,
			const char *value, struct word *unit)
{
	const char *asked = draft->quantities[quantity].asked;
	const char *colon = asked ? strrchr(asked, ':') : NULL;
	struct word name, wanted;

	if (asked && !strcmp(asked, "none"))
		return false;
	split_key(quantity, key, &name, unit);
	if (!asked)
		return is_among(name.text, usual[quantity].names) ||
		       (is_among(name.text, usual[quantity].names_with_unit) &&
			(*unit->text || (isdigit((u8)*value) && !is_number(value))));
	if (colon && quantity_has_unit(quantity, unit_for_tc(quantity, colon + 1).text))
		snprintf(unit->text, sizeof(unit->text), "%s", colon + 1);
	else
		colon = strchr(asked, '\0');
	snprintf(wanted.text, sizeof(wanted.text), "%.*s", (int)(colon - asked), asked);
	return !strcasecmp(key, wanted.text) || !strcasecmp(name.text, wanted.text);
}

static int set_quantity(struct draft *draft, enum quantity quantity, const char *key,
			const char *value, const char *bare_unit)
{
	struct quantity_source *source = &draft->quantities[quantity];
	const char *unit = value + strspn(value, "0123456789.,' +-eE");
	struct number number;
	struct word digits;
	u64 result = 0;
	int status;

	source->key = source->key ?: xstrdup(key);
	snprintf(digits.text, sizeof(digits.text), "%.*s", (int)(unit - value), value);
	source->assumed |= !*unit && !*bare_unit && !source->unit;
	unit = *unit ? unit : *bare_unit ? bare_unit : source->unit ?: usual[quantity].bare_unit;
	if (!number_parse(digits.text, draft->decimal, &number))
		status = fail(STATUS_INPUT, "'%.40s' is not a %s", value, quantity_names[quantity]);
	else if (number.spelling == SPELT_COMMA_OR_GROUP)
		status = fail(STATUS_INPUT, "'%.40s' needs --decimal comma or --decimal point",
			      value);
	else
		status = quantity_convert(quantity, number.value, unit_for_tc(quantity, unit).text,
					  &result);
	link_set_quantity(&draft->link.link, quantity, result);
	if (!status || source->asked)
		return status;
	if (!source->bad.count)
		source->complaint = xstrdup(error_message());
	tally_add(&source->bad, draft->place.line);
	error_clear();
	return 0;
}

int draft_link_quantities(struct draft *draft, const char *key, const char *value)
{
	struct word unit;

	for (enum quantity quantity = 0; *value && quantity < QUANTITIES; quantity++)
		if (key_matches(draft, quantity, key, value, &unit) &&
		    (draft->quantities[quantity].asked ||
		     !link_quantity(&draft->link.link, quantity)) &&
		    set_quantity(draft, quantity, key, value, unit.text))
			return STATUS_INPUT;
	return 0;
}

static int delays_from_map(struct draft *draft, bool geographic)
{
	for (u32 i = 0; i < draft->link_count; i++) {
		struct link *link = &draft->links[i].link;
		const struct node *a = &draft->nodes[link->end[0]].node;
		const struct node *b = &draft->nodes[link->end[1]].node;

		if (!geographic || !a->placed || !b->placed)
			return fail(STATUS_INPUT,
				    "--delay distance needs longitudes and latitudes; '%s' has none",
				    (geographic && a->placed ? b : a)->name);
		link->delay_us = lround(FIBRE_US_PER_KM * node_distance(a, b, true));
	}
	draft_note(draft, "; delay from distances");
	return 0;
}

int draft_check_quantities(struct draft *draft, bool geographic)
{
	for (enum quantity quantity = 0; quantity < QUANTITIES; quantity++) {
		const struct quantity_source *source = &draft->quantities[quantity];
		const char *name = quantity_names[quantity];

		if (source->asked && !source->key && strcmp(source->asked, "none") != 0)
			return fail(STATUS_INPUT, "no link has the attribute '%s' that --%s names",
				    source->asked, name);
		if (source->key)
			draft_note(draft, "; %s from '%.80s'%s%s", name, source->key,
				   source->assumed ? ", bare numbers as " : "",
				   source->assumed ? usual[quantity].bare_unit : "");
		if (source->bad.count)
			place_warn(&draft->place, source->bad.line,
				   "ignored the %s of %u link%s: %s",
				   name, source->bad.count, plural(source->bad.count),
				   source->complaint);
	}
	return draft->delay_from_map ? delays_from_map(draft, geographic) : 0;
}

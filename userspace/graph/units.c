// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "graph/units.h"

struct unit {
	const char *name;
	double size;
};

/* In each list, the units that are printed come first, from the smallest up. */
static const struct unit times[] = {
	{ "us", 1 }, { "ms", 1e3 }, { "s", 1e6 },
	{ "usec", 1 }, { "usecs", 1 }, { "msec", 1e3 }, { "msecs", 1e3 },
	{ "sec", 1e6 }, { "secs", 1e6 }, { "ns", 1e-3 }, {}
};

static const struct unit rates[] = {
	{ "bit", 1 }, { "kbit", 1e3 }, { "mbit", 1e6 }, { "gbit", 1e9 }, { "tbit", 1e12 },
	{ "bps", 8 }, { "kbps", 8e3 }, { "mbps", 8e6 }, { "gbps", 8e9 }, { "tbps", 8e12 },
	{ "kibit", 0x1p10 }, { "mibit", 0x1p20 }, { "gibit", 0x1p30 }, { "tibit", 0x1p40 },
	{ "kibps", 0x1p13 }, { "mibps", 0x1p23 }, { "gibps", 0x1p33 }, { "tibps", 0x1p43 }, {}
};

static const struct unit percentages[] = { { "%", 1e4 }, { "ppm", 1 }, {} };

static const struct {
	const struct unit *units;
	const char *examples;
	u64 least, most;	/* apart from 0 */
} kinds[] = {
	[QUANTITY_DELAY] = { times, "250us, 40ms or 1s", 1, 3600000000 },
	[QUANTITY_RATE] = { rates, "64kbit, 100mbit or 1gbit", 8, 100000000000000 },
	[QUANTITY_LOSS] = { percentages, "0.1% or 2%", 1, 1000000 },
};

const char *const quantity_names[] = { "delay", "rate", "loss", NULL };

static const struct unit *find_unit(enum quantity quantity, const char *name)
{
	for (const struct unit *unit = kinds[quantity].units; unit->name; unit++)
		if (!strcasecmp(name, unit->name))
			return unit;
	return NULL;
}

bool quantity_has_unit(enum quantity quantity, const char *unit)
{
	return find_unit(quantity, unit);
}

int quantity_convert(enum quantity quantity, double number, const char *unit, u64 *value)
{
	const struct unit *known = find_unit(quantity, unit);
	u64 least = kinds[quantity].least, most = kinds[quantity].most;
	double scaled;

	if (!known)
		return fail(STATUS_INPUT, "'%.40s' is not a unit of %s; write, for example, %s",
			    unit, quantity_names[quantity], kinds[quantity].examples);
	scaled = round(number * known->size);
	if (number != 0 && !(scaled >= (double)least && scaled <= (double)most))
		return fail(STATUS_INPUT, "the %s %g%s is not between %s and %s",
			    quantity_names[quantity], number, unit,
			    quantity_format(quantity, least).text,
			    quantity_format(quantity, most).text);
	*value = (u64)scaled;
	return 0;
}

int quantity_parse(enum quantity quantity, const char *text, u64 *value)
{
	char *unit;
	double number = strtod(text, &unit);

	if (!strcmp(text, "none") || !strcmp(text, "0")) {
		*value = 0;
		return 0;
	}
	if (unit == text || text + strspn(text, "0123456789.eE+-") < unit)
		return fail(STATUS_INPUT, "'%.40s' is not a %s; write, for example, %s", text,
			    quantity_names[quantity], kinds[quantity].examples);
	if (!*unit && quantity != QUANTITY_LOSS)
		return fail(STATUS_INPUT, "the %s '%.40s' has no unit; write, for example, %s",
			    quantity_names[quantity], text, kinds[quantity].examples);
	if (quantity_convert(quantity, number, *unit ? unit : "%", value))
		return STATUS_INPUT;
	if (strcasestr(unit, "bps"))
		warning("as in tc, %s counts bytes, so it is %s", text,
			quantity_format(quantity, *value).text);
	return 0;
}

struct quantity_text quantity_format(enum quantity quantity, u64 value)
{
	const struct unit *unit = kinds[quantity].units;
	struct quantity_text out;

	while (unit[1].size > unit->size && unit[1].size <= (double)value)
		unit++;
	snprintf(out.text, sizeof(out.text), "%.15g%s", (double)value / unit->size, unit->name);
	return out;
}

u64 link_quantity(const struct link *link, enum quantity quantity)
{
	if (quantity == QUANTITY_DELAY)
		return link->delay_us;
	return quantity == QUANTITY_RATE ? link->rate_bps : link->loss_ppm;
}

void link_set_quantity(struct link *link, enum quantity quantity, u64 value)
{
	if (quantity == QUANTITY_DELAY)
		link->delay_us = value;
	else if (quantity == QUANTITY_RATE)
		link->rate_bps = value;
	else
		link->loss_ppm = value;
}

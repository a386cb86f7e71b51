/* SPDX-License-Identifier: GPL-2.0-only */
/* A link's delay, rate and loss as text, in the notation of tc(8): 40ms, 100mbit, 2%. */
#ifndef GRAPH_UNITS_H
#define GRAPH_UNITS_H

#include "graph/graph.h"

enum quantity {
	QUANTITY_DELAY,		/* in microseconds, up to an hour */
	QUANTITY_RATE,		/* in bits a second, from 8bit to 100tbit */
	QUANTITY_LOSS,		/* in parts per million */
	QUANTITIES
};

/* "delay", "rate" and "loss", then NULL. */
extern const char *const quantity_names[];

/*
 * Parses a number and its unit. "0" and "none" give 0. Any other time or rate
 * needs a unit, because tc's defaults (microseconds, bits) surprise people.
 */
int quantity_parse(enum quantity quantity, const char *text, u64 *value);

/* The same for a @number that has been parsed already. */
int quantity_convert(enum quantity quantity, double number, const char *unit, u64 *value);

bool quantity_has_unit(enum quantity quantity, const char *unit);

struct quantity_text {
	char text[32];
};

/* Uses the largest unit that keeps the number at 1 or more. The text parses back to @value. */
struct quantity_text quantity_format(enum quantity quantity, u64 value);

u64 link_quantity(const struct link *link, enum quantity quantity);
void link_set_quantity(struct link *link, enum quantity quantity, u64 value);

#endif

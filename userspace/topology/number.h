/* SPDX-License-Identifier: GPL-2.0-only */
/* Numbers as people write them: 1.5, 1,5, 1e3, 1,234.5, 1.234,5, 1 234 and 1'234. */
#ifndef TOPOLOGY_NUMBER_H
#define TOPOLOGY_NUMBER_H

#include "core/env.h"

/* Which decimal mark a number shows that its file uses. */
enum spelling {
	SPELT_PLAIN,
	SPELT_POINT,		/* 1.5 */
	SPELT_COMMA,		/* 1,5 */
	SPELT_POINT_OR_GROUP,	/* 1.234 */
	SPELT_COMMA_OR_GROUP,	/* 1,234 */
	SPELLINGS
};

struct number {
	double value;		/* an ambiguous mark is taken as the decimal mark */
	enum spelling spelling;
};

/* @mark is the decimal mark, '.' or ',', or 0 if it is not known. False if @text is no number. */
bool number_parse(const char *text, char mark, struct number *number);

bool is_number(const char *text);

struct id {
	char text[sizeof("18446744073709551615")];
};

/* The id of a node in a format that numbers its nodes. */
struct id id_of(u64 number);

/* One digit or more, and nothing else. */
bool is_digits(const char *text);

#endif

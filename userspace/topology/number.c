// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "topology/number.h"
#include "topology/text.h"

#define DIGITS "0123456789"
#define NUMBER_BYTES 400
#define GROUP 3

static bool can_lead_groups(const char *digits)
{
	size_t len = strspn(digits, DIGITS);

	return len >= 1 && len <= GROUP && digits[0] != '0';
}

static enum spelling spelling_of(const char *digits)
{
	const char *last = NULL;
	bool repeated;

	for (const char *at = digits; (at = strpbrk(at, ".,")); at++)
		last = at;
	if (!last)
		return SPELT_PLAIN;
	repeated = strchr(digits, *last) != last;
	if (!repeated && last == digits + strspn(digits, DIGITS) && can_lead_groups(digits) &&
	    strspn(last + 1, DIGITS) == GROUP && !*skip_blanks(last + 1 + GROUP))
		return *last == '.' ? SPELT_POINT_OR_GROUP : SPELT_COMMA_OR_GROUP;
	return (*last == '.') != repeated ? SPELT_POINT : SPELT_COMMA;
}

/* If @at begins a separator of thousands and a group of digits, the group; else NULL. */
static const char *next_group(const char *at, char mark)
{
	const char *group = skip_blanks(at);

	if (*at == '\'' || *at == (mark == '.' ? ',' : '.'))
		group = at + 1;
	else if (!strncmp(at, "\u2019", strlen("\u2019")))
		group = at + strlen("\u2019");
	return group != at && strspn(group, DIGITS) == GROUP ? group : NULL;
}

bool number_parse(const char *text, char mark, struct number *number)
{
	char plain[NUMBER_BYTES], *out = plain, *end;
	const char *at = skip_blanks(text), *group;
	bool grouped;

	if (strlen(at) >= sizeof(plain))
		return false;
	if (*at == '-' || *at == '+')
		*out++ = *at++;
	number->spelling = mark ? SPELT_PLAIN : spelling_of(at);
	if (!mark)
		mark = number->spelling == SPELT_COMMA ||
		       number->spelling == SPELT_COMMA_OR_GROUP ? ',' : '.';
	grouped = can_lead_groups(at);
	while (isdigit((u8)*at))
		*out++ = *at++;
	for (; grouped && (group = next_group(at, mark)); at = group + GROUP)
		out = mempcpy(out, group, GROUP);
	if (*at == mark) {
		*out++ = '.';
		at++;
	}
	while (*at && strchr(DIGITS "eE+-", *at))
		*out++ = *at++;
	*out = '\0';
	number->value = strtod(plain, &end);
	return end != plain && !*end && !*skip_blanks(at);
}

bool is_number(const char *text)
{
	struct number number;

	return number_parse(text, 0, &number);
}

bool is_digits(const char *text)
{
	return *text && !text[strspn(text, DIGITS)];
}

struct id id_of(u64 number)
{
	struct id id;

	snprintf(id.text, sizeof(id.text), "%llu", number);
	return id;
}

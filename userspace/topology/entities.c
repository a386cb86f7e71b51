// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "topology/entities.h"

#define LONGEST_REFERENCE sizeof("&#x0010ffff;")
#define FIRST_LATIN1 0xa0

/* Each name is followed by a space. */
static const char markup_names[] = "quot amp apos lt gt ";
static const char markup_characters[] = "\"&'<>";
static const char latin1_names[] =
	"nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr "
	"deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 "
	"frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc "
	"Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times "
	"Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml "
	"aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde "
	"ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn "
	"yuml ";

static int position_in(const char *names, const char *name, size_t len)
{
	for (int position = 0; *names; names = strchr(names, ' ') + 1, position++)
		if (strcspn(names, " ") == len && !memcmp(names, name, len))
			return position;
	return -1;
}

/* What the text between & and ; stands for, or 0. */
static u32 code_of(const char *name, const char *end)
{
	bool hex = tolower((u8)name[1]) == 'x';
	unsigned long code;
	int position;
	char *stop;

	if (*name == '#' && isxdigit((u8)name[1 + hex])) {
		code = strtoul(name + 1 + hex, &stop, hex ? 16 : 10);
		if (stop != end || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
			return 0;
		return code;
	}
	position = position_in(markup_names, name, end - name);
	if (position >= 0)
		return (u8)markup_characters[position];
	position = position_in(latin1_names, name, end - name);
	return position >= 0 ? FIRST_LATIN1 + position : 0;
}

void put_unescaped(struct buffer *text, const char *from, const char *to)
{
	for (const char *mark; (mark = memchr(from, '&', to - from));) {
		const char *end = memchr(mark, ';', min_t(size_t, to - mark, LONGEST_REFERENCE));
		u32 code = end ? code_of(mark + 1, end) : 0;
		u8 *room;

		put_bytes(text, from, mark - from);
		room = buffer_reserve(text, sizeof(code));
		text->len += utf8proc_encode_char((int32_t)(code ?: '&'), room);
		from = (code ? end : mark) + 1;
	}
	put_bytes(text, from, to - from);
}

// SPDX-License-Identifier: GPL-2.0-only
#include <utf8proc.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "graph/name.h"

bool name_is_plain(const char *text)
{
	const char *at = text;

	while (*at >= ' ' && *at <= '~')
		at++;
	return !*at && *text != ' ' && (at == text || at[-1] != ' ');
}

/* Soft hyphen, zero-width space, marks of direction, word joiner, byte-order mark. */
static bool is_invisible(utf8proc_int32_t code)
{
	return code == 0xad || code == 0x200b || code == 0x200e || code == 0x200f ||
	       code == 0x2060 || code == 0xfeff;
}

static bool is_break(utf8proc_int32_t code)
{
	return code == '\t' || code == '\n' || code == '\r' || code == 0x2028 || code == 0x2029;
}

static bool fold_spaces(const u8 *text, struct buffer *name)
{
	utf8proc_int32_t code;
	bool broken = false;
	size_t spaces = 0;

	for (utf8proc_ssize_t len; *text; text += len) {
		len = utf8proc_iterate(text, -1, &code);
		/* XML does not allow these two code points. */
		if (len < 0 || code == 0xfffe || code == 0xffff)
			return false;
		if (is_break(code) || utf8proc_category(code) == UTF8PROC_CATEGORY_ZS) {
			/* A line break and the indentation around it become one space. */
			broken |= is_break(code);
			spaces = broken ? 1 : spaces + 1;
		} else if (utf8proc_category(code) == UTF8PROC_CATEGORY_CC) {
			return false;
		} else if (!is_invisible(code)) {
			for (; name->len && spaces; spaces--)
				put_u8(name, ' ');
			put_bytes(name, text, len);
			broken = false;
			spaces = 0;
		}
	}
	put_u8(name, 0);
	return true;
}

char *name_normalize(const char *text)
{
	struct buffer folded = {};
	char *name = NULL;

	if (name_is_plain(text))
		return xstrdup(text);
	if (fold_spaces((const u8 *)text, &folded))
		name = (char *)utf8proc_NFC(folded.data);
	buffer_free(&folded);
	return name;
}

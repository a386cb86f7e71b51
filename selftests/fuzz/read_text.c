// SPDX-License-Identifier: GPL-2.0-only
/* All that comes before a reader: gzip, encodings, and telling the format. */
#include "topology/file.h"
#include "topology/formats.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

static void check_text(const struct buffer *bytes)
{
	const char *text = (char *)bytes->data;
	const struct format *format;

	assert(strlen(text) == bytes->len && !strchr(text, '\r'));
	assert(utf8_span(bytes->data, bytes->len) == bytes->len);
	format_choose(NULL, "fuzz", text, &format);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	struct place place = { .file = "fuzz" };
	struct buffer bytes = {};

	warnings_mute(true);
	put_bytes(&bytes, data, len);
	if (!file_unpack(&bytes) && !text_decode(&bytes, NULL, &place))
		check_text(&bytes);
	buffer_free(&bytes);
	return 0;
}

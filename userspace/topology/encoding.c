// SPDX-License-Identifier: GPL-2.0-only
/* Turns bytes into text. ICU recognizes the encoding, and iconv converts from it. */
#include <dlfcn.h>
#include <errno.h>
#include <iconv.h>
#include <unicode/ucsdet.h>
#include <utf8proc.h>

#include "base/error.h"
#include "topology/text.h"

#define SAMPLE_BYTES 4096
#define LATIN1 "WINDOWS-1252"	/* as Windows saves it */
#define DOS_END_OF_FILE 0x1a

/* ICU gives UTF-16 a confidence of 10 on any input, and 10 more for each ASCII character. */
#define LEAST_CONFIDENCE 40

/* ICU's headers add its version to each name, so @function must be expanded first. */
#define ICU_SYMBOL(function) ((typeof(&(function)))dlsym(icu, #function))
#define ICU(function) ICU_SYMBOL(function)

size_t utf8_span(const u8 *bytes, size_t len)
{
	size_t at = 0;
	int32_t code;

	for (ssize_t step; at < len && bytes[at]; at += step) {
		step = 1;
		if (bytes[at] >= 0x80)
			step = utf8proc_iterate(bytes + at, (ssize_t)(len - at), &code);
		if (step < 0)
			break;
	}
	return at;
}

/*
 * Asks ICU whether @bytes are UTF-16 or UTF-32. Its guesses among the 8-bit
 * encodings need prose, and are wrong on lists of names, so they are not used.
 * ICU is loaded only now, because linking it doubles the time that every
 * command takes to start.
 */
static int detect(const struct buffer *bytes, const char **encoding)
{
	void *icu = dlopen("libicui18n.so." U_ICU_VERSION_SHORT, RTLD_LAZY);
	enum UErrorCode error = U_ZERO_ERROR;
	const struct UCharsetMatch **matches;
	struct UCharsetDetector *detector;
	int32_t count = 0;

	if (!icu)
		return fail(STATUS_SYSTEM, "this is not UTF-8; name its --encoding (%s)",
			    dlerror());
	detector = ICU(ucsdet_open)(&error);
	ICU(ucsdet_setText)(detector, (char *)bytes->data, min_t(size_t, bytes->len, SAMPLE_BYTES),
			    &error);
	matches = ICU(ucsdet_detectAll)(detector, &count, &error);
	for (int32_t i = 0; !*encoding && i < count; i++) {
		const char *name = ICU(ucsdet_getName)(matches[i], &error);

		if ((starts_with(name, "UTF-16") || starts_with(name, "UTF-32")) &&
		    ICU(ucsdet_getConfidence)(matches[i], &error) >= LEAST_CONFIDENCE)
			*encoding = name;
	}
	ICU(ucsdet_close)(detector);
	return 0;
}

static u32 line_at(const struct buffer *bytes, size_t offset)
{
	return 1 + count_newlines((char *)bytes->data, (char *)bytes->data + offset);
}

static int convert(struct buffer *bytes, const char *encoding, struct place *place)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *in = (char *)bytes->data;
	struct buffer text = {};
	size_t left = bytes->len;

	if ((intptr_t)converter == -1)
		return fail(STATUS_INPUT, "unknown encoding '%s'; 'iconv -l' lists them", encoding);
	for (bool stuck = false; left && !stuck;) {
		size_t room = left + SAMPLE_BYTES;
		char *out = (char *)buffer_reserve(&text, room);

		stuck = iconv(converter, &in, &left, &out, &room) == (size_t)-1 && errno != E2BIG;
		text.len = (u8 *)out - text.data;
	}
	iconv_close(converter);
	buffer_free(bytes);
	*bytes = text;
	if (!left)
		return 0;
	place->line = line_at(bytes, bytes->len);
	return fail(STATUS_INPUT, "this is not %s text, or is cut short; name its --encoding",
		    encoding);
}

static int refuse_binary(const struct buffer *bytes, struct place *place)
{
	for (size_t i = 0; i < bytes->len; i++) {
		u8 c = bytes->data[i];

		if (c >= ' ' || (c && strchr("\t\n\r\f", c)) ||
		    (c == DOS_END_OF_FILE && i + 1 == bytes->len))
			continue;
		place->line = line_at(bytes, i);
		return fail(STATUS_INPUT, "this is not a text file: it holds the byte 0x%02x", c);
	}
	return 0;
}

/* A file that is partly UTF-8 would spell one name in two ways, so it is refused. */
static int convert_latin1(struct buffer *bytes, struct place *place)
{
	int32_t code;

	place->line = line_at(bytes, utf8_span(bytes->data, bytes->len));
	for (size_t i = 0; i < bytes->len; i++)
		if (utf8proc_iterate(bytes->data + i, (ssize_t)(bytes->len - i), &code) > 1)
			return fail(STATUS_INPUT,
				    "this line is not UTF-8, but other text is; mend it, or name the --encoding");
	place_warn(place, place->line, "not UTF-8, so read as Latin-1; --encoding names another");
	return convert(bytes, LATIN1, place);
}

/* Byte-order marks are dropped everywhere, because files that are joined with cat keep theirs. */
static void normalize(struct buffer *bytes)
{
	static const char *const replacements[][2] = {
		{ "\ufeff", "" }, { "\x1a", "" }, { "\r\n", "\n" }, { "\r", "\n" }, { "\f", " " },
		{ "\u00a0", " " }, { "\u202f", " " }, { "\u3000", " " },
	};
	char *out;

	*buffer_reserve(bytes, 1) = 0;
	out = (char *)bytes->data;
	for (const char *in = out; *in;) {
		size_t i = *in >= ' ' && *in <= '~' ? ARRAY_SIZE(replacements) : 0;

		while (i < ARRAY_SIZE(replacements) && !starts_with(in, replacements[i][0]))
			i++;
		if (i == ARRAY_SIZE(replacements)) {
			*out++ = *in++;
		} else {
			in += strlen(replacements[i][0]);
			out = mempcpy(out, replacements[i][1], strlen(replacements[i][1]));
		}
	}
	*out = '\0';
	bytes->len = (u8 *)out - bytes->data;
}

int text_decode(struct buffer *bytes, const char *encoding, struct place *place)
{
	bool utf8 = utf8_span(bytes->data, bytes->len) == bytes->len;
	int status = encoding || utf8 ? 0 : detect(bytes, &encoding);

	if (!status && encoding)
		status = convert(bytes, encoding, place);
	status = status ?: refuse_binary(bytes, place);
	if (!status && !encoding && !utf8)
		status = convert_latin1(bytes, place);
	/* iconv passes code points that Unicode does not have. */
	if (!status && encoding && utf8_span(bytes->data, bytes->len) < bytes->len)
		status = fail(STATUS_INPUT, "this is not valid text; name its --encoding");
	if (status)
		return status;
	place->line = 0;
	normalize(bytes);
	return 0;
}

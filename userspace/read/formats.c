// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "read/formats.h"

/* Those that are surest of recognizing their files come first; the last is the default. */
static const struct format *const formats[] = {
	&gml_format, &edges_format,
};

static int by_name(const char *name, const struct format **format)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		*format = formats[i];
		if (!strcasecmp(name, formats[i]->name) || is_among(name, formats[i]->extensions))
			return 0;
	}
	error_set("--format must be one of");
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		error_set("%s %s,", error_message(), formats[i]->name);
	return fail(STATUS_INPUT, "%s not '%s'", error_message(), name);
}

static const struct format *by_extension(const char *path)
{
	const struct format *format = formats[ARRAY_SIZE(formats) - 1];
	char *copy = xstrdup(path), *dot = strrchr(copy, '.');

	if (dot && !strcasecmp(dot, ".gz")) {
		*dot = '\0';
		dot = strrchr(copy, '.');
	}
	for (size_t i = 0; dot && i < ARRAY_SIZE(formats); i++)
		if (is_among(dot + 1, formats[i]->extensions))
			format = formats[i];
	free(copy);
	return format;
}

int format_choose(const char *name, const char *path, const char *text,
		  const struct format **format)
{
	if (name)
		return by_name(name, format);
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		*format = formats[i];
		if (formats[i]->recognizes && formats[i]->recognizes(text))
			return 0;
	}
	*format = by_extension(path);
	return 0;
}

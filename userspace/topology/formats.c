// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "topology/formats.h"

/* Those that are surest of recognizing their files come first; the last is the default. */
static const struct format *const formats[] = {
	&graphml_format, &json_format, &dot_format, &gml_format, &containerlab_format,
	&dimacs_format, &rocketfuel_format, &caida_format, &csv_format, &edges_format,
};

/* Formats that are not read, but would pass for edge lists. */
static const char lookalike_extensions[] = "adjlist tgf metis lgl";
static const char *const lookalike_openings[] = { "*Vertices", "*Network", "?SNDlib", "nodedef>" };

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

/* What follows the last dot, looking past .gz. */
static char *extension_of(const char *path)
{
	size_t len = strlen(path);
	const char *dot;

	if (len > 3 && !strcasecmp(path + len - 3, ".gz"))
		len -= 3;
	dot = memrchr(path, '.', len);
	return dot ? xstrndup(dot + 1, path + len - dot - 1) : xstrdup("");
}

static int by_extension(const char *path, const char *text, const struct format **format)
{
	char *extension = extension_of(path);
	bool lookalike = is_among(extension, lookalike_extensions);

	text = skip_preamble(text);
	for (size_t i = 0; i < ARRAY_SIZE(lookalike_openings); i++)
		lookalike |=
			!strncasecmp(text, lookalike_openings[i], strlen(lookalike_openings[i]));
	*format = formats[ARRAY_SIZE(formats) - 1];
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (is_among(extension, formats[i]->extensions))
			*format = formats[i];
	free(extension);
	if (lookalike)
		return fail(STATUS_INPUT,
			    "this seems to be in a format that is not read; if it has one link a line, say --format edges");
	return 0;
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
	return by_extension(path, text, format);
}

// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <expat.h>

#include "base/error.h"
#include "base/memory.h"
#include "topology/xml.h"

#define CHUNK_BYTES (16U << 20)
#define DECLARATION_BYTES 256

struct xml {
	const struct xml_handlers *handlers;
	struct place *place;
	XML_Parser parser;
	u32 lines_before;
	int status;	/* expat may make a few more calls after it is stopped */
};

static void locate(struct xml *xml)
{
	xml->place->line = xml->lines_before + XML_GetCurrentLineNumber(xml->parser);
}

static void stop_on(struct xml *xml, int status)
{
	xml->status = status;
	if (status)
		XML_StopParser(xml->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes)
{
	const char *colon = strchr(name, ':');
	struct xml *xml = context;

	if (xml->status)
		return;
	locate(xml);
	stop_on(xml, xml->handlers->open(xml->handlers->context, colon ? colon + 1 : name,
					 attributes));
}

static void on_end(void *context, const char *name)
{
	struct xml *xml = context;

	if (!xml->status)
		stop_on(xml, xml->handlers->close(xml->handlers->context));
}

static void on_text(void *context, const char *text, int len)
{
	struct xml *xml = context;

	xml->handlers->text(xml->handlers->context, text, len);
}

/* An entity may only stand for plain text. expat limits how far such entities expand. */
static void on_entity(void *context, const char *name, int is_parameter, const char *value,
		      int len, const char *base, const char *system_id, const char *public_id,
		      const char *notation)
{
	if (!is_parameter && value && !memchr(value, '&', len))
		return;
	locate(context);
	stop_on(context,
		fail(STATUS_INPUT, "the entity '%.80s' is external or made of others", name));
}

static void on_unknown_entity(void *context, const char *name, int is_parameter)
{
	locate(context);
	stop_on(context,
		fail(STATUS_INPUT, "the entity '%.80s' is not defined in this file", name));
}

static int feed(struct xml *xml, const char *text)
{
	for (size_t len = CHUNK_BYTES; len; text += len) {
		len = strnlen(text, CHUNK_BYTES);
		if (XML_Parse(xml->parser, text, (int)len, !len) == XML_STATUS_OK)
			continue;
		if (xml->status)
			return xml->status;
		locate(xml);
		return fail(STATUS_INPUT, "malformed XML: %s%s",
			    XML_ErrorString(XML_GetErrorCode(xml->parser)),
			    len ? "" : "; is the file cut short?");
	}
	return 0;
}

int xml_parse(const char *text, const struct xml_handlers *handlers, struct place *place)
{
	const char *start = skip_preamble(text);
	struct xml xml = {
		.handlers = handlers,
		.place = place,
		.parser = XML_ParserCreate("UTF-8"),
		.lines_before = count_newlines(text, start),
	};
	int status;

	if (!xml.parser)
		return fail(STATUS_SYSTEM, "out of memory");
	XML_SetUserData(xml.parser, &xml);
	XML_SetElementHandler(xml.parser, on_start, on_end);
	XML_SetCharacterDataHandler(xml.parser, on_text);
	XML_SetEntityDeclHandler(xml.parser, on_entity);
	XML_SetSkippedEntityHandler(xml.parser, on_unknown_entity);
	status = feed(&xml, start);
	XML_ParserFree(xml.parser);
	return status;
}

bool is_xml(const char *text)
{
	static const char *const openings[] = {
		"<?xml", "<!", "<graphml", "<gexf", "<html", "<mxfile", "<lab ", "<graph ",
	};

	text = skip_preamble(text);
	for (size_t i = 0; i < ARRAY_SIZE(openings); i++)
		if (!strncmp(text, openings[i], strlen(openings[i])))
			return true;
	return false;
}

const char *xml_attribute(const char **attributes, const char *name)
{
	for (; *attributes; attributes += 2)
		if (!strcmp(attributes[0], name))
			return attributes[1];
	return NULL;
}

const char *xml_trimmed(struct buffer *text)
{
	while (text->len && isspace(text->data[text->len - 1]))
		text->len--;
	*buffer_reserve(text, 1) = 0;
	return (char *)text->data + strspn((char *)text->data, " \t\n");
}

static void on_declaration(void *result, const char *version, const char *encoding, int standalone)
{
	if (encoding && strncasecmp(encoding, "UTF", 3) != 0)
		*(char **)result = xstrdup(encoding);
}

char *xml_declared_encoding(const struct buffer *bytes)
{
	XML_Parser parser;
	char *encoding = NULL;

	if (bytes->len < 2 || memcmp(bytes->data, "<?", 2) != 0)
		return NULL;
	parser = xcheck(XML_ParserCreate(NULL));
	XML_SetUserData(parser, &encoding);
	XML_SetXmlDeclHandler(parser, on_declaration);
	XML_Parse(parser, (char *)bytes->data, (int)min_t(size_t, bytes->len, DECLARATION_BYTES),
		  false);
	XML_ParserFree(parser);
	return encoding;
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* XML through expat, which here opens no other file and expands no entity within another. */
#ifndef TOPOLOGY_XML_H
#define TOPOLOGY_XML_H

#include "topology/text.h"

/* A handler that fails ends the parsing. */
struct xml_handlers {
	void *context;
	/* @name has no namespace; @attributes are names and values in turn, then NULL. */
	int (*open)(void *context, const char *name, const char **attributes);
	int (*close)(void *context);
	void (*text)(void *context, const char *text, size_t len);
};

bool is_xml(const char *text);

/* The encoding that the XML declaration of @bytes names, unless it is Unicode; or NULL. */
char *xml_declared_encoding(const struct buffer *bytes);

/* NULL if the element has no such attribute. */
const char *xml_attribute(const char **attributes, const char *name);

/* An element's @text as a string, without the white space around it. */
const char *xml_trimmed(struct buffer *text);

/* @place is at an element's line when it opens. */
int xml_parse(const char *text, const struct xml_handlers *handlers, struct place *place);

#endif

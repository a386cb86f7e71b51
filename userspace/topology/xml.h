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

/* @place is at an element's line when it opens. */
int xml_parse(const char *text, const struct xml_handlers *handlers, struct place *place);

#endif

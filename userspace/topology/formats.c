// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "topology/formats.h"

/* Those that are surest of recognizing their files come first. The last is the default. */
static const struct format *const formats[] = {
	&sndlib_format, &graphml_format, &gns3_format, &json_format, &dot_format, &gml_format,
	&containerlab_format, &netlab_format, &kathara_format, &repetita_format, &dimacs_format,
	&rocketfuel_format, &caida_format, &csv_format, &edges_format,
};

/* Formats that are not read. Most of them would pass for tables. */
static const struct {
	const char *name;
	const char *extensions;
	const char *pattern;	/* for text_matches() */
} unread[] = {
	{ "Pajek", "paj", "^ *\\*(vertices|network) " },
	{ "Matrix Market", "mtx", "^%%MatrixMarket" },
	{ "GDF", "gdf", "^nodedef>" },
	{ "TGF", "tgf", NULL },
	{ "LGL", "lgl", NULL },
	{ "METIS", "metis", NULL },
	{ "an adjacency list", "adjlist", NULL },
	{ "SIF", "sif", NULL },
	{ "LEDA", "", "^LEDA\\.GRAPH" },
	{ "UCINET DL", "", "^dl[ ,]+n *=" },
	{ "TSPLIB", "", "^(NODE_COORD|EDGE_WEIGHT)_SECTION" },
	{ "BRITE", "brite", "^Topology: *\\( *[0-9]+ Nodes" },
	{ "a Rocketfuel map (.cch)", "cch", NULL },
	{ "Mermaid", "mmd", "^ *(```mermaid|(graph|flowchart) (TB|TD|BT|LR|RL);? *\n.*(--|==))" },
	{ "PlantUML", "", "^@startuml" },
	{ "a Mininet script", "", "^ *(from|import) mininet|^[^#]*\\.addLink\\(" },
	{ "Mininet's output", "", "^mininet>|^[^ #]+ [^ ]+-eth[0-9]+:[^ ]+-eth|-eth[0-9]+<->" },
	{ "a Mininet configuration", "", "^\\[(switches|links)\\] *$" },
	{ "an ns-2 script", "", "^\\$ns_? duplex-link " },
	{ "CORE or IMUNES", "imn", "^node n[0-9]+ \\{$" },
	{ "the text of lldpctl", "", "^LLDP neighbors:" },
};

static int by_name(const char *name, const struct format **format)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		*format = formats[i];
		if (!strcasecmp(name, formats[i]->name) || is_among(name, formats[i]->extensions))
			return 0;
	}
	if (!strcasecmp(name, "lldp"))
		return fail(STATUS_INPUT,
			    "--format lldp reads a folder, with a file for each machine");
	error_set("--format must be one of");
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		error_set("%s %s,", error_message(), formats[i]->name);
	return fail(STATUS_INPUT, "%s lldp, not '%s'", error_message(), name);
}

/* What follows the last dot, apart from .gz. */
static char *extension_of(const char *path)
{
	size_t len = strlen(path);
	const char *dot;

	if (len > 3 && !strcasecmp(path + len - 3, ".gz"))
		len -= 3;
	dot = memrchr(path, '.', len);
	return dot ? xstrndup(dot + 1, path + len - dot - 1) : xstrdup("");
}

static int by_extension(const char *extension, const char *text, const struct format **format)
{
	for (size_t i = 0; i < ARRAY_SIZE(unread); i++)
		if (is_among(extension, unread[i].extensions) ||
		    (unread[i].pattern && text_matches(text, unread[i].pattern)))
			return fail(STATUS_INPUT,
				    "this is %s, which is not read; convert it to one of the formats of --format",
				    unread[i].name);
	*format = formats[ARRAY_SIZE(formats) - 1];
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (is_among(extension, formats[i]->extensions))
			*format = formats[i];
	return 0;
}

int format_choose(const char *name, const char *path, const char *text,
		  const struct format **format)
{
	char *extension;
	int status;

	if (name)
		return by_name(name, format);
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		*format = formats[i];
		if (formats[i]->recognizes && formats[i]->recognizes(text))
			return 0;
	}
	extension = extension_of(path);
	status = by_extension(extension, text, format);
	free(extension);
	return status;
}

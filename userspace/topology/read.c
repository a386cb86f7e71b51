// SPDX-License-Identifier: GPL-2.0-only
#include <unistd.h>

#include "base/memory.h"
#include "graph/addresses.h"
#include "graph/build.h"
#include "graph/prefix.h"
#include "topology/file.h"
#include "topology/formats.h"
#include "topology/given.h"
#include "topology/read.h"
#include "topology/xml.h"

const struct flag read_flags[] = {
	{ .name = "--format", .values = "NAME",
	  .help = "csv, edges, gml, graphml, dot, json, containerlab, netlab, kathara, gns3, ..." },
	{ .name = "--weight", .values = "ATTRIBUTE",
	  .help = "the attribute or column of weights; 'distance' by coordinates; or 'none'" },
	{ .name = "--reference-bandwidth", .values = "RATE",
	  .help = "weights as in OSPF: RATE, such as 100gbit, over each link's bandwidth" },
	{ .name = "--coordinates", .values = "degrees",
	  .help = "take x and y, or pos, as longitude and latitude" },
	{ .name = "--encoding", .values = "NAME",
	  .help = "the file's encoding, as iconv names it" },
	{ .name = "--decimal", .values = "point|comma", .help = "the decimal mark in weights" },
	{ .name = "--separator", .values = "CHAR",
	  .help = "between a table's fields: a character, 'tab' or 'space'" },
	{ .name = "--columns", .values = "FROM,TO",
	  .help = "a table's node columns, by header or number; two more are interfaces" },
	{ .name = "--ends", .values = "names|interfaces",
	  .help = "whether r1:eth0 in a table is a name, or a node and its interface" },
	{ .name = "--skip-lines", .values = "N", .help = "the lines of title above a table" },
	{ .name = "--addresses", .values = "FILE",
	  .help = "lines of a node's name, addresses, prefixes, underlay= and public-key=" },
	{ .name = "--pool6", .values = "PREFIX",
	  .help = "for nodes with no IPv6 address (" DEFAULT_POOL6 ")" },
	{ .name = "--pool4", .values = "PREFIX",
	  .help = "for nodes with no IPv4 address (" DEFAULT_POOL4 ")" },
	{}
};

static int parse_pool(const char *flag, const char *text, u8 family, struct prefix *pool)
{
	/* A shorter prefix would include addresses that cannot be routed. */
	const unsigned int shortest = family == AF_INET ? 8 : 7;
	int status;

	if (!text)
		return 0;
	status = prefix_parse(text, pool) ?: prefix_check_routable(pool);
	if (!status && (pool->family != family || pool->len < shortest))
		status = fail(STATUS_INPUT, "%s is not an IPv%c prefix of /%u or longer", text,
			      family == AF_INET ? '4' : '6', shortest);
	if (status)
		error_prefix("%s", flag);
	return status;
}

static int parse_separator(const char *text, char *separator)
{
	if (is_among(text, "tab \\t"))
		*separator = '\t';
	else if (is_among(text, "space"))
		*separator = ' ';
	else if (strlen(text) == 1 && strchr(" \t,;|:/!~^&*=>", *text))
		*separator = *text;
	else
		return fail(STATUS_INPUT,
			    "--separator must be 'tab', 'space' or a mark such as ';', not '%s'",
			    text);
	return 0;
}

static int parse_columns(const char *text, char *columns[4])
{
	unsigned int count = 0;
	bool bad = false;

	for (const char *end; text && count < 4; text = *end ? end + 1 : NULL) {
		text = skip_blanks(text);
		end = strchrnul(text, ',');
		bad |= end == text;
		columns[count++] = xstrndup(text, end - text);
	}
	if (bad || text || count % 2)
		return fail(STATUS_INPUT,
			    "--columns takes two names or numbers, as in 1,2, and perhaps two more for the interfaces");
	return 0;
}

static int parse_reference(const struct read_options *options, struct draft *draft)
{
	if (options->weight)
		return fail(STATUS_INPUT, "--reference-bandwidth and --weight exclude each other");
	draft->weight = "none";
	if (!quantity_parse(QUANTITY_RATE, options->reference_bandwidth, &draft->reference_rate))
		return draft->reference_rate ? 0 : fail(STATUS_INPUT, "--reference-bandwidth is 0");
	error_prefix("--reference-bandwidth");
	return STATUS_INPUT;
}

static int apply_options(const struct read_options *options, struct draft *draft,
			 struct graph *graph)
{
	draft->weight = options->weight;
	draft->ends = options->ends;
	draft->skip_lines_given = options->skip_lines;
	draft->delay_from_map = options->delay && !strcmp(options->delay, "distance");
	draft->quantities[QUANTITY_DELAY].asked = draft->delay_from_map ? "none" : options->delay;
	draft->quantities[QUANTITY_RATE].asked = options->rate;
	draft->quantities[QUANTITY_LOSS].asked = options->loss;
	draft->on_earth = options->coordinates;
	if (options->coordinates && !is_among(options->coordinates, "degrees"))
		return fail(STATUS_INPUT, "--coordinates must be 'degrees', not '%s'",
			    options->coordinates);
	if (options->ends && strcmp(options->ends, "names") && strcmp(options->ends, "interfaces"))
		return fail(STATUS_INPUT, "--ends must be 'names' or 'interfaces', not '%s'",
			    options->ends);
	if (parse_columns(options->columns, draft->columns) ||
	    (options->reference_bandwidth && parse_reference(options, draft)))
		return STATUS_INPUT;
	if (options->decimal && !is_among(options->decimal, "point comma . ,"))
		return fail(STATUS_INPUT, "--decimal must be 'point' or 'comma', not '%s'",
			    options->decimal);
	if (options->decimal)
		draft->decimal = is_among(options->decimal, "point .") ? '.' : ',';
	if (options->separator && parse_separator(options->separator, &draft->separator))
		return STATUS_INPUT;
	if (options->skip_lines &&
	    parse_number("--skip-lines", options->skip_lines, 0, READ_MAX_BYTES,
			 &draft->skip_lines))
		return STATUS_INPUT;
	return parse_pool("--pool6", options->pool6, AF_INET6, &graph->pool6) ?:
	       parse_pool("--pool4", options->pool4, AF_INET, &graph->pool4);
}

static int read_addresses(const char *path, struct lookup *given, struct graph *graph)
{
	struct place place = { .file = file_title(path) };
	struct buffer bytes = {};
	int status;

	status = file_load(path, &bytes) ?: file_unpack(&bytes) ?:
		 text_decode(&bytes, NULL, &place) ?:
		 give_from_text(given, graph, (char *)bytes.data, &place);
	buffer_free(&bytes);
	return place_blame(&place, status);
}

static int decode(struct buffer *bytes, const char *encoding, struct place *place)
{
	/* Editors save XML as UTF-8 without changing its declaration, so valid UTF-8 wins. */
	bool utf8 = utf8_span(bytes->data, bytes->len) == bytes->len;
	char *declared = encoding || utf8 ? NULL : xml_declared_encoding(bytes);
	int status = text_decode(bytes, encoding ?: declared, place);

	free(declared);
	return status;
}

static int read_text(struct draft *draft, struct buffer *bytes, const struct read_options *options)
{
	int status = file_unpack(bytes) ?: decode(bytes, options->encoding, &draft->place);
	const char *text = (char *)bytes->data;
	const struct format *format;

	if (status)
		return status;
	if (!text[strspn(text, " \t\n")])
		return fail(STATUS_INPUT, "the file is empty");
	if (format_choose(options->format, draft->place.file, text, &format))
		return STATUS_INPUT;
	draft->format = format->name;
	return format->read(draft, text);
}

/* Reads @path, or @bytes if that is NULL. A folder that is not a Kathará lab is lldpctl's. */
static int read_draft(struct draft *draft, const char *path, struct buffer *bytes,
		      const struct read_options *options)
{
	if (!path || !file_is_folder(path))
		return (path ? file_load(path, bytes) : 0) ?: read_text(draft, bytes, options);
	if (options->format && strcasecmp(options->format, "lldp") != 0)
		return fail(STATUS_INPUT, "this is a folder, and --format %s reads a file",
			    options->format);
	draft->format = "lldp";
	return read_lldp_folder(draft, path, options->encoding);
}

/* Frees @bytes as soon as they are read. */
static int read_graph(const char *name, const char *path, struct buffer *bytes,
		      const struct read_options *options, struct graph *graph)
{
	struct draft draft = { .place.file = name };
	int status;

	*graph = (struct graph){};
	status = apply_options(options, &draft, graph) ?:
		 place_blame(&draft.place, read_draft(&draft, path, bytes, options));
	buffer_free(bytes);
	if (!status)
		status = place_blame(&draft.place, draft_finish(&draft, graph));
	if (!status && options->addresses)
		status = read_addresses(options->addresses, &draft.given, graph);
	if (!status)
		status = place_blame(&draft.place, graph_finish(graph, options->previous));
	if (!status && options->report)
		draft_report(&draft, graph, options->report);
	draft_free(&draft);
	if (status)
		graph_free(graph);
	return status;
}

int read_memory(const char *name, const void *data, size_t len,
		const struct read_options *options, struct graph *graph)
{
	static const struct read_options defaults;
	struct buffer bytes = {};

	put_bytes(&bytes, data, len);
	return read_graph(name, NULL, &bytes, options ?: &defaults, graph);
}

static const char *attribute_flag(const struct args *args, const char *flag)
{
	const char *text = args_text(args, flag);

	return text && !strchr("0123456789.+-", *text) ? text : NULL;
}

struct read_options read_options_of(const struct args *args)
{
	return (struct read_options){
		.format = args_text(args, "--format"),
		.weight = args_text(args, "--weight"),
		.encoding = args_text(args, "--encoding"),
		.separator = args_text(args, "--separator"),
		.decimal = args_text(args, "--decimal"),
		.columns = args_text(args, "--columns"),
		.ends = args_text(args, "--ends"),
		.reference_bandwidth = args_text(args, "--reference-bandwidth"),
		.skip_lines = args_text(args, "--skip-lines"),
		.coordinates = args_text(args, "--coordinates"),
		.addresses = args_text(args, "--addresses"),
		.pool6 = args_text(args, "--pool6"),
		.pool4 = args_text(args, "--pool4"),
		.delay = attribute_flag(args, "--delay"),
		.rate = attribute_flag(args, "--rate"),
		.loss = attribute_flag(args, "--loss"),
		.report = stderr,
	};
}

int read_path(const char *path, const struct read_options *options, struct graph *graph)
{
	char *lab = xasprintf("%s/lab.conf", path);
	struct buffer bytes = {};
	int status;

	if (file_is_folder(path) && !access(lab, F_OK))
		path = lab;
	status = read_graph(file_title(path), path, &bytes, options, graph);
	free(lab);
	return status;
}

int read_topology(const struct args *args, const char *path, const struct graph *previous,
		  struct graph *graph)
{
	struct read_options options = read_options_of(args);

	options.previous = previous;
	return read_path(path, &options, graph);
}

// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/memory.h"
#include "graph/lookup.h"
#include "graph/name.h"
#include "graph/prefix.h"
#include "graph/units.h"
#include "support/reading.h"

#define WARNING_BYTES 4096

static void describe_link(FILE *out, const struct graph *graph, const struct link *link)
{
	double length = graph_length(graph->exponent, link->weight);

	for (int side = 0; side < 2; side++)
		fprintf(out, "%s%s%s%s", side ? "~" : "", graph->nodes[link->end[side]].name,
			link->interface[side] ? ":" : "", link->interface[side] ?: "");
	if (length != 1)
		fprintf(out, "=%.12g", length);
	for (enum quantity quantity = 0; quantity < QUANTITIES; quantity++)
		if (link_quantity(link, quantity))
			fprintf(out, " %s",
				quantity_format(quantity, link_quantity(link, quantity)).text);
}

char *graph_describe(const struct graph *graph)
{
	const char *separator = "; ";
	char *text;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	for (u32 link = 0; link < graph->link_count; link++) {
		fputs(link ? ", " : "", out);
		describe_link(out, graph, &graph->links[link]);
	}
	for (u32 i = 0; i < graph->node_count; i++) {
		const struct node *node = &graph->nodes[i];

		if (!node->placed && graph_degree(graph, i))
			continue;
		fprintf(out, "%s%s", separator, node->name);
		if (node->placed)
			fprintf(out, graph->geographic ? "(%gE,%gN)" : "(%g,%g)", node->x, node->y);
		separator = ", ";
	}
	fclose(out);
	return text;
}

static int read_warned(const struct reading *reading, const char *name, struct graph *graph,
		       char warnings[WARNING_BYTES])
{
	int saved = dup(STDERR_FILENO), caught = memfd_create("warnings", 0), status;

	dup2(caught, STDERR_FILENO);
	status = read_memory(name, reading->text, reading->len ?: strlen(reading->text),
			     &reading->options, graph);
	dup2(saved, STDERR_FILENO);
	warnings[max_t(ssize_t, pread(caught, warnings, WARNING_BYTES - 1, 0), 0)] = '\0';
	close(saved);
	close(caught);
	return status;
}

static bool is_refusal(const char *name, const char *expected)
{
	int digits = (int)strspn(expected, "0123456789");
	char *place = xasprintf("%s%s%.*s: ", name, digits ? ":" : "", digits, expected);
	bool placed = !strncmp(error_message(), place, strlen(place)) ||
		      (!digits && !strncmp(error_message(), "--", 2));

	free(place);
	return expected[digits] == '!' && placed && strstr(error_message(), expected + digits + 1);
}

static bool advice_is_right(const struct reading *reading, char *message)
{
	struct reading next = *reading;
	struct read_options *options = &next.options;
	const struct {
		const char *flag;
		const char **value;
	} flags[] = {
		{ "--columns", &options->columns }, { "--decimal", &options->decimal },
		{ "--ends", &options->ends }, { "--separator", &options->separator },
		{ "--skip-lines", &options->skip_lines }, { "--weight", &options->weight },
	};
	char *rest = strstr(message, " --") ?: message, *flag = strtok_r(rest, " ", &rest);
	char *value = strtok_r(NULL, " '", &rest);

	next.expected = reading->advised;
	next.advised = NULL;
	next.warning = reading->warning ?: "";
	for (size_t i = 0; value && i < ARRAY_SIZE(flags); i++) {
		if (!strcmp(flag, flags[i].flag)) {
			*flags[i].value = value;
			return reads_as_expected(&next);
		}
	}
	return false;
}

bool reads_as_expected(const struct reading *reading)
{
	const char *name = reading->name ?: "t";
	char warnings[WARNING_BYTES], *got;
	struct graph graph;
	int status = read_warned(reading, name, &graph, warnings);
	bool right;

	got = status ? xstrdup(error_message()) : graph_describe(&graph);
	if (status)
		right = status == STATUS_INPUT && is_refusal(name, reading->expected) &&
			(!reading->advised || advice_is_right(reading, strdupa(got)));
	else
		right = !strcmp(got, reading->expected) &&
			(reading->warning ? !!strstr(warnings, reading->warning) : !*warnings);
	if (!right)
		fprintf(stderr, "read: %.300s\n  expected: %.300s (warning: %s)\n  got: %.300s\n%s",
			reading->text, reading->expected, reading->warning ?: "none", got,
			warnings);
	free(got);
	graph_free(&graph);
	return right;
}

unsigned int count_misreadings(const struct reading *readings, size_t count)
{
	unsigned int wrong = 0;

	for (size_t i = 0; i < count; i++)
		wrong += !reads_as_expected(&readings[i]);
	return wrong;
}

static void check_node(const struct node *node, struct lookup *seen)
{
	char *normal = name_normalize(node->name);
	struct prefix address;

	assert(normal && !strcmp(normal, node->name));
	assert(*node->name && strlen(node->name) <= FTR_MAX_NAME);
	assert(lookup_add(seen, node->name, strlen(node->name), NULL));
	assert(node_address(node, AF_INET, &address));
	assert(lookup_add(seen, &address, sizeof(address), NULL));
	assert(node_address(node, AF_INET6, &address));
	assert(lookup_add(seen, &address, sizeof(address), NULL));
	assert(isfinite(node->x) && isfinite(node->y));
	free(normal);
}

void fuzz_reading(const u8 *data, size_t len, const struct read_options *options)
{
	struct lookup seen = {};
	struct graph graph;

	warnings_mute(true);
	error_clear();
	if (read_memory("fuzz", data, len, options, &graph)) {
		assert(*error_message() && !graph.node_count);
		return;
	}
	assert(graph.node_count);
	for (u32 node = 0; node < graph.node_count; node++)
		check_node(&graph.nodes[node], &seen);
	for (const struct link *link = graph.links; link && link < graph.links + graph.link_count;
	     link++) {
		assert(link->end[0] != link->end[1]);
		assert(link->end[0] < graph.node_count && link->end[1] < graph.node_count);
		assert(link->weight && link->weight <= FTR_MAX_WEIGHT);
	}
	lookup_free(&seen);
	graph_free(&graph);
}

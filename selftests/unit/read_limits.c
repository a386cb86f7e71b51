// SPDX-License-Identifier: GPL-2.0-only
/* Each limit of the readers at its edge. The large ones are in slow/read_limits.sh. */
#include "base/memory.h"
#include "support/reading.h"
#include "topology/bounds.h"

#include "kselftest_harness.h"

/* A file of @head, then @open many times, then @close as often, then @tail. */
struct pattern {
	const char *head;
	const char *open;	/* a @ in it stands for a count */
	const char *close;
	const char *tail;
	unsigned int most;	/* times, that are within the limit */
	const char *complaint;
};

static int read_repeated(const struct pattern *pattern, unsigned int times)
{
	struct graph graph;
	char *text;
	size_t len;
	FILE *out = open_memstream(&text, &len);
	int status;

	fputs(pattern->head, out);
	for (unsigned int i = 0; i < times; i++)
		for (const char *at = pattern->open; *at; at++)
			fprintf(out, *at == '@' ? "%u" : "%c", *at == '@' ? i : (u8)*at);
	for (unsigned int i = 0; i < times; i++)
		fputs(pattern->close, out);
	fputs(pattern->tail, out);
	fclose(out);
	warnings_mute(true);
	status = read_memory("t", text, len, NULL, &graph);
	graph_free(&graph);
	free(text);
	return status;
}

FIXTURE(limit) {};
FIXTURE_SETUP(limit) {}
FIXTURE_TEARDOWN(limit) {}

FIXTURE_VARIANT(limit) {
	struct pattern pattern;
};

#define LIMIT(name, ...) FIXTURE_VARIANT_ADD(limit, name) { { __VA_ARGS__ } }

#define NESTED "nested deeper than the limit"
#define LAB "topology: {nodes: {a: }}\n"
#define PREFIX "prefixes \"fd00:@::/32\" "
#define NODE "<graph><node id='a'/></graph></graphml>"

LIMIT(gml_nesting, "graph [ node [ id 1 ] ", "x [ ", "] ", "]", READ_MAX_NESTING - 1, NESTED);
LIMIT(graphml_nesting, "<graphml>", "<x>", "</x>", NODE, READ_MAX_NESTING - 1, NESTED);
LIMIT(dot_nesting, "graph { a ", "{ ", "} ", "}", READ_MAX_NESTING - 1, NESTED);
LIMIT(json_nesting, "{\"links\": [[1, 2]], \"x\": ", "[", "]", "}", READ_MAX_NESTING - 1, NESTED);
LIMIT(yaml_nesting, LAB "x: ", "[", "]", "", READ_MAX_NESTING - 1, NESTED);
LIMIT(columns, "a b", " 1", "", "", READ_MAX_COLUMNS - 2, "more fields than the limit");
LIMIT(graphml_keys, "<graphml>", "<key id='k@'/>", "", NODE, READ_MAX_COLUMNS, "more keys");
LIMIT(dot_attributes, "graph {\n", "a [k@=1]\n", "", "}", READ_MAX_COLUMNS, "more attributes");
LIMIT(yaml_anchors, LAB, "k@: &a@ x\n", "", "", READ_MAX_ANCHORS, "more anchors");
LIMIT(name_bytes, "a ", "x", "", "", FTR_MAX_NAME, "256 bytes; the limit is 255");
LIMIT(degree, "", "hub n@\n", "", "", FTR_MAX_DEGREE, "65536 links; the limit is 65535");
LIMIT(prefixes, "graph [ node [ id 1 ", PREFIX, "", "] ]", READ_MAX_PREFIXES, "more prefixes");
LIMIT(largest_weight, "a b 1", "0", "", "", 100, "not between 1e-100 and 1e+100");
LIMIT(least_weight, "a b 0.", "0", "", "1", 99, "not between 1e-100 and 1e+100");

TEST_F(limit, holds_at_its_edge)
{
	const struct pattern *pattern = &variant->pattern;

	EXPECT_EQ(0, read_repeated(pattern, pattern->most))
		TH_LOG("%s", error_message());
	EXPECT_EQ(STATUS_INPUT, read_repeated(pattern, pattern->most + 1));
	EXPECT_NE(NULL, strstr(error_message(), pattern->complaint))
		TH_LOG("%s", error_message());
}

TEST(yaml_aliases_do_not_multiply)
{
	char *text = xstrdup("m0: &m0 {a: }\n"), *longer;

	for (int level = 1; level <= 30; level++) {
		longer = xasprintf("%sm%d: &m%d {<<: [*m%d, *m%d]}\n", text, level, level,
				   level - 1, level - 1);
		free(text);
		text = longer;
	}
	for (int level = 10; level <= 30; level += 20) {
		struct graph graph;

		longer = xasprintf("%stopology: {nodes: *m%d}\n", text, level);
		EXPECT_EQ(level > 10 ? STATUS_INPUT : 0,
			  read_memory("t", longer, strlen(longer), NULL, &graph));
		graph_free(&graph);
		free(longer);
	}
	EXPECT_NE(NULL, strstr(error_message(), "aliases expand this file past the limit"));
	EXPECT_READINGS({ "topology: &t {<<: *t}\n", "1!" NESTED });
	free(text);
}

TEST(long_labels_that_repeat_stay_within_the_limit)
{
	char label[FTR_MAX_NAME + 1] = "", *text;
	struct graph graph;

	while (strlen(label) < FTR_MAX_NAME)
		strcat(label, "\u20ac");
	text = xasprintf("graph [ node [ id 1 label \"%s\" ] node [ id 2 label \"%s\" ] ]", label,
			 label);
	warnings_mute(true);
	ASSERT_EQ(0, read_memory("t", text, strlen(text), NULL, &graph));
	EXPECT_STREQ("\u20ac-2", graph.nodes[1].name + FTR_MAX_NAME - 2 * strlen("\u20ac"));
	graph_free(&graph);
	free(text);
}

TEST_HARNESS_MAIN
